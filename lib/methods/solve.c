#include "methods/solve.h"

#include "geometry/order.h"
#include "geometry/pairs.h"
#include "geometry/survey.h"
#include "methods/feasibility.h"
#include "methods/objective.h"
#include "methods/paper.h"
#include "methods/separation.h"
#include "methods/start.h"

static const pk_method *method_of(const pk_settings *settings)
{
    static const pk_method *const methods[] = {[PK_AUTO] = &pk_lagrangian_method,
                                               [PK_DAHA] = &pk_daha_method,
                                               [PK_AHA] = &pk_aha_method,
                                               [PK_NAP] = &pk_nap_method,
                                               [PK_NAV] = &pk_nav_method};
    const bool overlap_only =
        settings->algorithm == PK_AUTO && settings->objective == PK_NO_OBJECTIVE;
    return overlap_only ? &pk_separation_method : methods[settings->algorithm];
}

void pk_solve_restart(pk_solve *solve)
{
    solve->opened = false;
    solve->started = false;
    solve->finishing = false;
    solve->measured = false;
    solve->retries = 0;
}

void pk_solve_explain(const pk_problem *problem, const char *reason)
{
    const pk_world *world = &problem->world;
    pk_touch worst = {0};
    char bodies[128];
    if (pk_survey_worst(world, &world->sizes, &worst) != PACKING_OK) {
        pk_error_write(world->error, "%s", reason);
    } else if (-worst.gap <= problem->settings.overlap_tolerance) {
        pk_error_write(world->error, "%s; nothing overlaps, but %s", reason,
                       problem->settings.tolerance > 0
                           ? "the residual is not known to be within tolerance"
                           : "tolerance 0 turns the certificate off");
    } else {
        pk_touch_describe(world, &worst, bodies, sizeof bodies);
        pk_error_write(world->error, "%s; the worst overlap is %g, at %s", reason, -worst.gap,
                       bodies);
    }
}

/* Takes an exact reading as the certificate of the present state. */
static bool certified(const pk_problem *problem, pk_solve *solve, const pk_reading *reading)
{
    solve->certificate = pk_certificate_of(problem, reading);
    solve->measured = true;
    return pk_certificate_holds(problem, solve->certificate);
}

/* The same, with room for a checker's rounding, and without leaning on the residual's floor. */
static bool clearly_certified(const pk_problem *problem, pk_solve *solve, const pk_reading *reading)
{
    const pk_settings *settings = &problem->settings;
    return certified(problem, solve, reading) &&
           reading->overlap <= 0.99 * settings->overlap_tolerance &&
           pk_strict_residual(problem, reading) <= 0.99 * settings->tolerance;
}

static packing_status open_solve(pk_problem *problem, pk_solve *solve)
{
    pk_world *world = &problem->world;
    const bool pulled = problem->settings.objective != PK_NO_OBJECTIVE;
    PK_TRY(pk_problem_open(problem));
    const pk_column_name columns[] = {PK_GRADIENT, PK_IMBALANCE, PK_COLUMN_COUNT};
    PK_TRY(pk_problem_require(problem, pulled ? columns : columns + 1));
    if (!solve->started && (solve->blown || !pulled)) {
        pk_world_clear_forces(world);
    }
    solve->blown = false;
    world->anchored = false;
    world->listed &= !world->planes_added;
    pk_reading reading;
    const packing_status listed = pk_certificate_read(problem, PK_LIST_SPARSE, &reading);
    if (listed != PACKING_LIMIT) {
        PK_TRY(listed);
        PK_TRY(pk_problem_check_conflict(problem));
        if (certified(problem, solve, &reading)) {
            return PACKING_OK;
        }
    }
    solve->measured = false;
    if (!solve->started) {
        PK_TRY(pk_objective_probe(problem));
        /* The first springs are made for this load: stiffer ones will not wedge the same way. */
        if (solve->retries > 0) {
            reading.load = pk_objective_stiffness(problem) * pk_problem_breadth(problem) *
                           solve->retries * solve->retries;
        }
        PK_TRY(method_of(&problem->settings)
                   ->start(problem, &solve->state, listed == PACKING_OK ? &reading : NULL));
        PK_TRY(pk_problem_check_conflict(problem));
        solve->started = true;
    }
    solve->goal = 0.25 * problem->settings.tolerance;
    solve->pause = 0;
    solve->opened = true;
    return PACKING_RUNNING;
}

/* Removing the last overlap upsets the balance of forces, so the certificate comes after it. If
   that fails, the method goes on from where it was, and must get closer before the next try. */
static packing_status finish_step(pk_problem *problem, pk_solve *solve)
{
    pk_world *world = &problem->world;
    pk_report report = {0};
    const packing_status status = pk_separation_method.step(problem, &solve->state, &report);
    if (status < 0) {
        return status;
    }
    const bool apart =
        report.read && report.reading.overlap <= 0.99 * problem->settings.overlap_tolerance;
    const double patience = 200 + (double)problem->iterations / 8;
    if (status == PACKING_OK && !apart && solve->state.separation.watch.steps < patience) {
        return PACKING_RUNNING;
    }
    PK_TRY(apart ? pk_certificate_read(problem, 0, &report.reading) : PACKING_OK);
    if (apart && clearly_certified(problem, solve, &report.reading)) {
        return PACKING_OK;
    }
    pk_dense_copy(pk_world_layout(world), world->spheres.anchor, world->spheres.position);
    solve->measured = false;
    solve->finishing = false;
    problem->current = false;
    return PACKING_RUNNING;
}

static bool looks_certified(const pk_problem *problem, const pk_reading *reading)
{
    return reading->overlap <= problem->settings.overlap_tolerance &&
           pk_strict_residual(problem, reading) <= problem->settings.tolerance;
}

static bool worth_finishing(const pk_problem *problem, const pk_solve *solve,
                            const pk_reading *reading)
{
    const pk_settings *settings = &problem->settings;
    return method_of(settings) != &pk_separation_method && reading->overlap <= solve->goal &&
           reading->overlap > 0.99 * settings->overlap_tolerance &&
           pk_strict_residual(problem, reading) <= 0.8 * settings->tolerance;
}

static packing_status judge(pk_problem *problem, pk_solve *solve, pk_report *report)
{
    pk_world *world = &problem->world;
    solve->pause = pk_max(solve->pause - 1, 0);
    if (problem->settings.tolerance > 0 && !report->exact &&
        (report->worth_reading ||
         (report->read && solve->pause == 0 && looks_certified(problem, &report->reading)))) {
        PK_TRY(pk_certificate_read(problem, 0, &report->reading));
        report->read = true;
        report->exact = true;
        solve->pause = problem->settings.algorithm == PK_AUTO ? 0 : 8;
    }
    if (!report->read) {
        return PACKING_RUNNING;
    }
    if (report->exact && clearly_certified(problem, solve, &report->reading)) {
        return PACKING_OK;
    }
    if (problem->settings.tolerance > 0 && worth_finishing(problem, solve, &report->reading)) {
        PK_TRY(pk_problem_require(problem, (pk_column_name[]){PK_ANCHOR, PK_COLUMN_COUNT}));
        pk_dense_copy(pk_world_layout(world), world->spheres.position, world->spheres.anchor);
        pk_finishing_start(problem, &solve->state.separation, report->reading.overlap);
        solve->goal = report->reading.overlap * 0.4;
        solve->finishing = true;
    }
    return PACKING_RUNNING;
}

/* The method has ended by a rule of its own, which may still be at a certified point. */
static packing_status stop_uncertain(pk_problem *problem, pk_solve *solve, packing_status status)
{
    pk_reading reading;
    PK_TRY(pk_order_tidy(&problem->world));
    PK_TRY(pk_certificate_read(problem, 0, &reading));
    if (certified(problem, solve, &reading)) {
        return PACKING_OK;
    }
    solve->blown = status == PACKING_STALLED && reading.overlap > problem->settings.tolerance;
    pk_solve_explain(
        problem,
        status == PACKING_STALLED
            ? "no more progress: the spheres are jammed, or the tolerances are beyond rounding"
            : "the step fell below step_tolerance before the certificate held");
    return status;
}

/* While its springs are soft, `auto` can press a few spheres into a row that is too long for their
   container, and that no stiffer spring undoes. So the spheres are shaken and it begins again:
   once, or a few times where that is cheap. */
static bool try_again(pk_problem *problem, pk_solve *solve)
{
    enum { MOST_RETRIES = 3, SMALL = 1000 };
    const unsigned retries = solve->retries + 1;
    if (method_of(&problem->settings) != &pk_lagrangian_method ||
        retries > (problem->world.spheres.count > SMALL ? 1 : MOST_RETRIES) ||
        problem->settings.tolerance == 0) {
        return false;
    }
    pk_world_clear_forces(&problem->world);
    pk_start_shake(problem, (double)retries / MOST_RETRIES);
    pk_solve_restart(solve);
    solve->retries = retries;
    return true;
}

static packing_status method_step(pk_problem *problem, pk_solve *solve)
{
    const pk_spheres *spheres = &problem->world.spheres;
    const pk_settings *settings = &problem->settings;
    pk_report report = {.step_ratio = PK_LARGEST};
    const packing_status status = method_of(settings)->step(problem, &solve->state, &report);
    if (status == PACKING_STALLED) {
        const packing_status end = stop_uncertain(problem, solve, status);
        return end == PACKING_STALLED && solve->blown && try_again(problem, solve) ? PACKING_RUNNING
                                                                                   : end;
    }
    PK_TRY(status);
    if (settings->step_tolerance > 0 && report.step_ratio == PK_LARGEST && problem->current) {
        report.step_ratio = pk_paper_ratio(problem, spheres->position, spheres->spare);
    }
    if (report.step_ratio >= 0 && report.step_ratio < settings->step_tolerance) {
        return stop_uncertain(problem, solve, PACKING_SMALL_STEP);
    }
    if (settings->algorithm != PK_AUTO && settings->tolerance > 0 &&
        pk_paper_is_stuck(problem, &solve->state.paper)) {
        return stop_uncertain(problem, solve, PACKING_STALLED);
    }
    return judge(problem, solve, &report);
}

static packing_status iterate(pk_problem *problem, pk_solve *solve)
{
    pk_world *world = &problem->world;
    PK_TRY(pk_objective_check(problem));
    PK_TRY(pk_problem_check_modules(problem));
    if (!solve->opened) {
        const packing_status status = open_solve(problem, solve);
        if (status != PACKING_RUNNING) {
            return status;
        }
    }
    solve->measured = false;
    if (world->moving == world->spheres.count && pk_order_is_due(world)) {
        problem->current = false;
        PK_TRY(pk_order_tidy(world));
    }
    const packing_status status =
        solve->finishing ? finish_step(problem, solve) : method_step(problem, solve);
    problem->iterations += status >= 0;
    return status;
}

packing_status pk_solve_step(pk_problem *problem, pk_solve *solve)
{
    if (solve->objective_changed) {
        solve->objective_changed = false;
        pk_solve_restart(solve);
    }
    const uint64_t draws = problem->draws;
    const packing_status status = iterate(problem, solve);
    if (pk_start_conclude(problem, status < 0)) {
        problem->draws = draws;
        pk_solve_restart(solve);
    }
    /* A list that ran out of memory holds all that there was, and is of no use. */
    if (status == PACKING_ERROR_MEMORY && !problem->world.listed && !problem->world.pairs.loaded) {
        (void)pk_world_release_lists(&problem->world);
    }
    if (status == PACKING_OK && problem->settings.objective == PK_NO_OBJECTIVE) {
        pk_world_clear_forces(&problem->world);
    }
    if (status >= 0 && status != PACKING_RUNNING && status != PACKING_SMALL_STEP) {
        const bool measured = solve->measured;
        pk_solve_restart(solve);
        solve->measured = measured;
        solve->blown |= status == PACKING_DIVERGED;
    }
    return status;
}

packing_status pk_solve_resume(pk_problem *problem, pk_solve *solve)
{
    const pk_spheres *spheres = &problem->world.spheres;
    if (!solve->opened || problem->settings.objective != PK_CUSTOM_OBJECTIVE) {
        return PACKING_OK;
    }
    PK_TRY(pk_objective_check(problem));
    /* In any other state the method is about to evaluate anew. */
    if (problem->current && !solve->finishing) {
        const double before = problem->gradient_norm;
        const double projected = pk_dense_add(pk_world_layout(&problem->world), spheres->gradient,
                                              1, spheres->imbalance, NULL);
        PK_TRY(pk_objective_update(
            problem, problem->settings.algorithm == PK_NAV ? spheres->anchor : spheres->position));
        if (before != problem->gradient_norm ||
            projected != pk_dense_add(pk_world_layout(&problem->world), spheres->gradient, 1,
                                      spheres->imbalance, NULL)) {
            pk_solve_restart(solve);
        }
    }
    return PACKING_OK;
}
