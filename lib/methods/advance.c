#include "methods/advance.h"

#include "geometry/cover.h"
#include "methods/feasibility.h"
#include "methods/objective.h"
#include "methods/path.h"
#include "methods/rows.h"
#include "methods/start.h"

/* Up to FEW spheres get POLISH_STEPS in which to reach the exact solution; it costs them nothing.
 */
enum { FEW = 64, POLISH_STEPS = 300, WARM_STEPS = 250, MOST_ANCHORS = 40, COVER_INTERVAL = 32 };

static packing_status take_wishes(pk_problem *problem, const double *wishes)
{
    const pk_spheres *spheres = &problem->world.spheres;
    const size_t dimension = spheres->dimension;
    if (wishes == NULL) {
        PK_TRY(pk_objective_check(problem));
        PK_TRY(pk_objective_update(problem, spheres->position));
    }
    for (size_t slot = 0; slot < spheres->count; slot++) {
        const double mobility = pk_mobility(spheres, slot);
        for (size_t axis = 0; axis < dimension; axis++) {
            const double wish = wishes == NULL
                                    ? -mobility * spheres->gradient[slot * dimension + axis]
                                    : wishes[spheres->index[slot] * dimension + axis];
            spheres->kept[slot * dimension + axis] = mobility > 0 ? wish : 0;
        }
    }
    return PACKING_OK;
}

static double fastest(const pk_world *world, const double *velocities)
{
    const size_t dimension = world->space.dimension;
    double square = 0;
    for (size_t slot = 0; slot < world->moving; slot++) {
        square = pk_max(square, pk_dot(dimension, velocities + slot * dimension,
                                       velocities + slot * dimension));
    }
    return sqrt(square);
}

static pk_cover cover_of(const pk_problem *problem, double dt)
{
    pk_cover cover = pk_cover_positions(&problem->world, PK_LIST_FORCES);
    cover.base = problem->world.spheres.anchor;
    cover.motion = problem->world.spheres.motion;
    cover.stretch = dt;
    return cover;
}

static packing_status restart_ascent(pk_problem *problem, pk_advance *advance)
{
    advance->run = 0;
    advance->ascent.momentum = 0;
    advance->best_error = PK_LARGEST;
    return pk_rows_prime(problem, advance->ascent.dt);
}

static packing_status start_cold(pk_problem *problem, pk_advance *advance)
{
    pk_world_clear_forces(&problem->world);
    PK_TRY(pk_pairs_load_zeros(&problem->world));
    advance->warm = false;
    advance->ascent.pace = 1;
    advance->watch = pk_watch_start();
    return restart_ascent(problem, advance);
}

static packing_status linearise(pk_problem *problem, pk_advance *advance)
{
    const pk_restraints *restraints = &problem->world.restraints;
    PK_TRY(pk_rows_linearise(problem, &advance->first_overlap));
    advance->bend_error = 0;
    for (size_t k = 0; k < restraints->count; k++) {
        advance->bend_error = restraints->items[k].safe ? advance->bend_error : 0.05;
    }
    advance->watch = pk_watch_start();
    advance->bend_watch = pk_watch_start();
    return restart_ascent(problem, advance);
}

/* Linearises at `spheres.spare` instead. The wishes shrink by the way already made, so that the
   step as a whole still obeys v = wish + mobility * force. */
static packing_status move_anchor(pk_problem *problem, pk_advance *advance)
{
    pk_world *world = &problem->world;
    pk_spheres *spheres = &world->spheres;
    const pk_layout layout = pk_world_layout(world);
    pk_dense_add(layout, spheres->spare, -1, spheres->anchor, spheres->motion);
    pk_dense_add(layout, spheres->kept, -1 / advance->ascent.dt, spheres->motion, spheres->kept);
    pk_swap(&spheres->anchor, &spheres->spare);
    pk_world_clear_forces(world);
    pk_cover cover = pk_cover_positions(world, PK_LIST_FORCES);
    cover.base = spheres->anchor;
    PK_TRY(pk_cover_relist(world, &cover));
    advance->anchors++;
    return linearise(problem, advance);
}

/* The goals follow the size of the step, so that a slow host is not solved to nothing. The margin
   aims at the middle of the band between the two tolerances, which is reached long before its edge.
 */
static void set_goals(const pk_problem *problem, pk_advance *advance, double movement)
{
    const pk_settings *settings = &problem->settings;
    const double band = pk_min(settings->tolerance, 0.05 * movement);
    advance->rounding = pk_min(pk_problem_rounding(problem), settings->tolerance / 4);
    advance->gap_goal = pk_min(pk_max(band, 4 * advance->rounding), settings->tolerance);
    advance->ascent.margin =
        advance->rounding > settings->overlap_tolerance / 4 ? advance->rounding : 0;
    if (problem->world.spheres.count > FEW || advance->steps > 0) {
        advance->ascent.margin =
            pk_max(advance->ascent.margin, (advance->gap_goal - settings->overlap_tolerance) / 2);
    }
}

packing_status pk_advance_begin(pk_problem *problem, pk_solve *solve, pk_advance *advance,
                                double dt, const double *wishes)
{
    pk_world *world = &problem->world;
    pk_spheres *spheres = &world->spheres;
    *advance = (pk_advance){.ascent = {.dt = dt, .pace = 1}};
    pk_solve_restart(solve);
    PK_TRY(pk_problem_open(problem));
    PK_TRY(pk_problem_require(problem,
                              (pk_column_name[]){PK_ANCHOR, PK_MOTION, PK_KEPT, PK_SPARE,
                                                 PK_GRADIENT, PK_IMBALANCE, PK_COLUMN_COUNT}));
    PK_TRY(take_wishes(problem, wishes));
    const double movement = dt * fastest(world, spheres->kept) / world->sizes.unit;
    if (movement > 1e13) {
        return PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                       "dt times the fastest wish is %g diameters, which doubles cannot resolve",
                       movement);
    }
    if (solve->blown || movement == 0) {
        pk_world_clear_forces(world);
    }
    solve->blown = false;
    advance->warm = pk_world_has_forces(world);
    world->anchored = false;
    world->listed &= !world->planes_added;
    pk_dense_copy(pk_world_layout(world), spheres->position, spheres->anchor);
    /* The first guess at how far each sphere goes is its wish, unless that is far. */
    pk_cover cover = cover_of(problem, dt);
    cover.motion = movement < 2 ? spheres->kept : NULL;
    PK_TRY(pk_cover_ensure(world, &cover));
    PK_TRY(pk_problem_check_conflict(problem));
    PK_TRY(linearise(problem, advance));
    if (advance->first_overlap >= 1) {
        pk_dense_copy(pk_world_layout(world), spheres->anchor, spheres->spare);
        PK_TRY(pk_start_part_coincident(problem, spheres->spare) ? move_anchor(problem, advance)
                                                                 : PACKING_OK);
    }
    const double scale = pk_max(movement, advance->first_overlap);
    set_goals(problem, advance, scale);
    /* The forces that just removed a deep overlap would throw the spheres far apart. */
    const bool misled =
        advance->warm && dt * fastest(world, spheres->motion) > 50 * scale * world->sizes.unit;
    return misled ? start_cold(problem, advance) : PACKING_OK;
}

static void find_ends(const pk_problem *problem, double dt)
{
    const pk_spheres *spheres = &problem->world.spheres;
    pk_dense_add(pk_world_layout(&problem->world), spheres->anchor, dt, spheres->motion,
                 spheres->spare);
    pk_problem_hold(problem, spheres->spare);
}

static void arrive(pk_problem *problem, pk_solve *solve, pk_certificate certificate)
{
    pk_swap(&problem->world.spheres.position, &problem->world.spheres.spare);
    problem->world.anchored = true;
    solve->certificate = certificate;
    solve->measured = true;
}

/* Lists the rows that the present velocities could break, if any is missing. The reach of the lists
   grows by degrees, since a sphere with a far wish is mostly stopped much sooner. */
static packing_status widen(pk_problem *problem, pk_advance *advance, bool *widened)
{
    pk_cover cover = cover_of(problem, advance->ascent.dt);
    *widened = pk_cover_escapes(&problem->world, &cover) > 0;
    if (!*widened) {
        return PACKING_OK;
    }
    cover.gradual = true;
    PK_TRY(pk_cover_relist(&problem->world, &cover));
    return linearise(problem, advance);
}

static packing_status bend(pk_problem *problem, pk_advance *advance, bool always, bool *changed)
{
    double error = 0;
    find_ends(problem, advance->ascent.dt);
    PK_TRY(pk_path_bend_rows(problem, advance->ascent.dt, 0.9 * problem->settings.overlap_tolerance,
                             always, &error, changed));
    if (!*changed) {
        return PACKING_OK;
    }
    advance->bend_error =
        pk_max(pk_min(error + advance->ascent.margin, advance->bend_error), DBL_EPSILON);
    advance->watch = pk_watch_start();
    if (pk_watch_stuck(&advance->bend_watch, error, 0.9, 200, 1)) {
        return PACKING_STALLED;
    }
    return restart_ascent(problem, advance);
}

/* The rows hold. So do the true constraints, unless a row was missing, curved or not conservative.
 */
static packing_status try_to_end(pk_problem *problem, pk_solve *solve, pk_advance *advance)
{
    const double dt = advance->ascent.dt;
    bool again = false;
    PK_TRY(widen(problem, advance, &again));
    PK_TRY(!again && advance->bend_error > 0 ? bend(problem, advance, false, &again) : PACKING_OK);
    if (again) {
        return PACKING_RUNNING;
    }
    double overlap = 0;
    find_ends(problem, dt);
    const pk_world *world = &problem->world;
    const packing_status images =
        world->space.periodic
            ? pk_path_check_images(problem, dt * fastest(world, world->spheres.motion),
                                   advance->anchors > 0)
            : PACKING_OK;
    if (images < 0) {
        return images;
    }
    PK_TRY(pk_overlap_at(problem, problem->world.spheres.spare, &overlap));
    if (images == PACKING_OK && overlap <= problem->settings.overlap_tolerance) {
        arrive(problem, solve, (pk_certificate){overlap, advance->gap});
        return PACKING_OK;
    }
    if (advance->anchors == MOST_ANCHORS) {
        return PACKING_STALLED;
    }
    PK_TRY(move_anchor(problem, advance));
    return PACKING_RUNNING;
}

/* Either the first guess left a stress that drains too slowly, or the margin leaves no room, or the
 * rows of an overlapping start contradict each other. */
static packing_status get_unstuck(pk_problem *problem, pk_advance *advance)
{
    const double margin = advance->ascent.margin;
    if (margin > 2 * advance->rounding && advance->error < 4 * margin) {
        advance->ascent.margin = margin > 1e-6 ? margin / 32 : advance->rounding;
        advance->watch = pk_watch_start();
        return restart_ascent(problem, advance);
    }
    if (advance->warm && advance->anchors == 0 && advance->gap > advance->gap_goal) {
        return start_cold(problem, advance);
    }
    if (advance->first_overlap <= problem->settings.overlap_tolerance ||
        advance->anchors == MOST_ANCHORS) {
        return PACKING_STALLED;
    }
    /* Such rows are best met by long detours, which the true constraints do not call for. */
    const double allowed = problem->world.sizes.unit * pk_max(advance->first_overlap, 1);
    const double longest =
        advance->ascent.dt * fastest(&problem->world, problem->world.spheres.motion);
    find_ends(problem, advance->ascent.dt * pk_min(1, pk_ratio(allowed, longest)));
    return move_anchor(problem, advance);
}

/* O'Donoghue and Candes: momentum starts again when it has carried past the top. */
static void adapt(pk_advance *advance, const pk_totals *totals)
{
    const bool too_long = totals->sum[PK_BEND] > 1.25 * totals->sum[PK_BEND_ALLOWED];
    if (too_long) {
        advance->ascent.pace *=
            pk_max(1.1 * totals->sum[PK_BEND_ALLOWED] / totals->sum[PK_BEND], 0.1);
    }
    if (too_long || totals->sum[PK_ASCENT] < 0) {
        advance->run = 0;
    }
    /* Nesterov's k / (k + 3) is too cautious for the few dozen iterations of a warm step. */
    advance->ascent.momentum = advance->run / (advance->run + 1.7);
    /* With more, contacts that open and close keep ringing, which outlasts the rest of a good
     * guess's error. */
    if (advance->warm && advance->steps < WARM_STEPS) {
        advance->ascent.momentum = pk_min(advance->ascent.momentum, 0.97);
    }
    advance->run++;
}

static bool rows_hold(const pk_problem *problem, const pk_advance *advance, const pk_totals *totals)
{
    const bool polishing = problem->world.spheres.count <= FEW && advance->steps < POLISH_STEPS;
    const double gap_goal =
        polishing
            ? pk_min(pk_max(1e-6 * advance->gap_goal, 4 * advance->rounding), advance->gap_goal)
            : advance->gap_goal;
    const double overlap_goal =
        pk_min(problem->settings.overlap_tolerance, pk_max(gap_goal, advance->rounding));
    return totals->max[PK_GAP] <= 0.99 * gap_goal && totals->max[PK_OVERLAP] <= 0.9 * overlap_goal;
}

static packing_status go_on(pk_problem *problem, pk_advance *advance, const pk_totals *totals)
{
    const pk_spheres *spheres = &problem->world.spheres;
    const bool deep = advance->first_overlap > 0.05 && advance->error > 0.01;
    const double patience =
        deep ? 50 + pk_problem_breadth(problem) : 400 + 20 * pk_problem_breadth(problem);
    bool restarted = false;
    if (advance->error < 0.7 * advance->best_error) {
        advance->best_error = advance->error;
        pk_dense_copy(pk_world_layout(&problem->world), spheres->motion, spheres->gradient);
    }
    if (pk_watch_stuck(&advance->watch, advance->error, deep ? 0.7 : 0.9, patience, deep ? 0 : 1)) {
        return get_unstuck(problem, advance);
    }
    if (advance->error < 0.1 * advance->bend_error) {
        advance->bend_error *= 0.5;
        PK_TRY(bend(problem, advance, false, &restarted));
    }
    PK_TRY(!restarted && fmod(advance->steps, COVER_INTERVAL) == 0
               ? widen(problem, advance, &restarted)
               : PACKING_OK);
    if (!restarted) {
        pk_rows_proceed(problem);
        adapt(advance, totals);
    }
    return PACKING_OK;
}

packing_status pk_advance_iterate(pk_problem *problem, pk_solve *solve, pk_advance *advance)
{
    if (advance->steps == POLISH_STEPS && problem->world.spheres.count <= FEW) {
        set_goals(problem, advance, 20 * advance->gap_goal);
        PK_TRY(restart_ascent(problem, advance));
    }
    const pk_totals totals = pk_rows_ascend(problem, &advance->ascent);
    const double margin = advance->ascent.margin;
    problem->iterations++;
    advance->steps++;
    advance->gap = totals.max[PK_GAP];
    advance->error = pk_max(totals.max[PK_OVERLAP] + (totals.max[PK_OVERLAP] > 0 ? margin : 0),
                            advance->gap - margin);
    if (!pk_moderate(advance->error) || advance->error > 1e30) {
        solve->blown = true;
        return PK_FAIL(problem->world.error, PACKING_DIVERGED,
                       "the forces of the time step grew without bound");
    }
    if (rows_hold(problem, advance, &totals)) {
        return try_to_end(problem, solve, advance);
    }
    PK_TRY(go_on(problem, advance, &totals));
    return PACKING_RUNNING;
}

/* The share of the step within which the lists hold. */
static double covered_share(const pk_problem *problem, double dt)
{
    double share = 1;
    pk_cover cover = cover_of(problem, dt);
    while (share > 0x1p-20 && pk_cover_escapes(&problem->world, &cover) > 0) {
        cover.stretch /= 2;
        share /= 2;
    }
    return share;
}

packing_status pk_advance_settle(pk_problem *problem, pk_solve *solve, pk_advance *advance)
{
    const pk_spheres *spheres = &problem->world.spheres;
    const pk_layout layout = pk_world_layout(&problem->world);
    const double dt = advance->ascent.dt;
    /* The imbalance is free now, and keeps the velocities that go with the forces. */
    pk_dense_copy(layout, spheres->motion, spheres->imbalance);
    if (advance->best_error < advance->error / 2) {
        pk_dense_copy(layout, spheres->gradient, spheres->motion);
    }
    /* An unfinished step may overlap, but nothing may pass through anything. */
    pk_dense_scale(layout, pk_min(pk_rows_safe_share(problem, dt), covered_share(problem, dt)),
                   spheres->motion);
    const double scale =
        pk_max(pk_dense_square(layout, spheres->kept), pk_dense_square(layout, spheres->motion));
    const double misfit =
        sqrt(pk_ratio(pk_dense_add(layout, spheres->motion, -1, spheres->imbalance, NULL), scale));
    double overlap = 0;
    find_ends(problem, dt);
    PK_TRY(pk_overlap_at(problem, spheres->spare, &overlap));
    arrive(problem, solve, (pk_certificate){overlap, pk_max(misfit, advance->gap)});
    return PACKING_OK;
}
