/* First the bodies that would run into something are held back, with those linked to them, or moved
   as one body if only their own links are in the way. Then all fall into islands that cannot meet
   however much each is slowed, and each island makes the share of what is left that is safe for it.
   So trouble in one place holds up little else. */
#include "methods/timestep/unfinished.h"

#include "problem/certificate.h"

#include <string.h>

/* An island goes this share of the way to its first new overlap, which leaves the next step room.
   Where curved rows make that too far, it tries again with the second share of it. */
static const double way_share = 0.9, retry_share = 0.25;
/* In diameters, beyond the longest wish: a move that no step calls for. */
static const double thrown_move = 2;

enum { SLOWING_PASSES = 4, MOST_HOLDS = 16, MOST_TRIES = 3, MOST_HALVINGS = 20, NEWTON_STEPS = 8 };

typedef struct islands {
    const pk_problem *problem;
    const pk_timestep *step;
    uint32_t *parent;  /* by body: a forest whose roots stand for the islands */
    double *share;     /* by root */
    double allowed;    /* overlap */
    double wall_share; /* of the driven walls' move */
    bool bounded;      /* by the wishes */
    bool by_contacts;  /* they join bodies, as links do */
} islands;

static uint32_t root_of(const islands *of, uint32_t body)
{
    while (of->parent[body] != body) {
        body = of->parent[body] = of->parent[of->parent[body]];
    }
    return body;
}

static double square_of(const islands *of, const double *vector, size_t body)
{
    const size_t width = pk_problem_layout(of->problem).width;
    return pk_dot(width, vector + body * width, vector + body * width);
}

static double mobility_of(const islands *of, size_t body)
{
    const double *mobilities = pk_contacts_mobilities(&of->problem->contacts);
    return mobilities == NULL ? 1 : mobilities[body];
}

static void join_rows(void *context, const pk_batch *rows, pk_totals *totals)
{
    const islands *of = context;
    const pk_dual *dual = &of->step->dual;
    (void)totals;
    for (size_t k = 0;
         rows->second != NULL && (of->by_contacts || rows->kind == PK_LINK) && k < rows->count;
         k++) {
        const uint32_t a = rows->first[k];
        const uint32_t b = rows->second[k];
        const double travel = dual->ascent.dt * (sqrt(square_of(of, dual->velocity, a)) +
                                                 sqrt(square_of(of, dual->velocity, b)));
        if ((rows->kind == PK_LINK || (of->by_contacts && travel > 0 && rows->gap[k] < travel)) &&
            mobility_of(of, a) > 0 && mobility_of(of, b) > 0) {
            of->parent[root_of(of, a)] = root_of(of, b);
        }
    }
}

static void limit_bodies(const islands *of, const pk_batch *rows, size_t k, double share)
{
    double *first = &of->share[root_of(of, rows->first[k])];
    double *second = &of->share[root_of(of, pk_partners(rows)[k])];
    *first = pk_min(*first, share);
    *second = pk_min(*second, share);
}

static void limit_by_tangents(void *context, const pk_batch *rows, pk_totals *totals)
{
    const islands *of = context;
    (void)totals;
    for (size_t k = 0; k < rows->count; k++) {
        const double least = rows->least == NULL ? 0 : rows->least[k];
        const double opening = of->step->dual.ascent.dt * rows->rate[k];
        const double room = opening < 0 ? rows->gap[k] + of->allowed * rows->reach[k]
                            : least > 0 ? rows->reach[k] - rows->gap[k] - (1 - of->allowed) * least
                                        : PK_LARGEST;
        if (fabs(opening) > pk_max(room, 0)) {
            limit_bodies(of, rows, k, way_share * pk_max(room, 0) / fabs(opening));
        }
    }
}

static void limit_by_overlap(void *context, const pk_batch *rows, pk_totals *totals)
{
    const islands *of = context;
    for (size_t k = 0; k < rows->count; k++) {
        const double overlap =
            (rows->bilateral ? fabs(rows->gap[k]) : -rows->gap[k]) / rows->reach[k];
        totals->max[PK_OVERLAP] = pk_max(totals->max[PK_OVERLAP], overlap);
        if (overlap > of->allowed) {
            limit_bodies(of, rows, k, retry_share);
        }
    }
}

/* Starts each island's share at the most that its wishes allow, if they bound the exact step. */
static void limit_by_wishes(const islands *of, bool bounded)
{
    const size_t count = pk_problem_layout(of->problem).count;
    const pk_dual *dual = &of->step->dual;
    double *wished = of->share;
    double *made = dual->inverse_mass;
    memset(wished, 0, count * sizeof *wished);
    memset(made, 0, count * sizeof *made);
    for (uint32_t body = 0; bounded && body < count; body++) {
        const double mobility = mobility_of(of, body);
        wished[root_of(of, body)] += pk_ratio(square_of(of, dual->desired, body), mobility);
        made[root_of(of, body)] += pk_ratio(square_of(of, dual->velocity, body), mobility);
    }
    for (size_t body = 0; body < count; body++) {
        of->share[body] =
            made[body] > wished[body] ? way_share * sqrt(wished[body] / made[body]) : 1;
    }
}

/* Scales the velocities by the shares, or by 0 where a share is below `least`. True if any is
   below 1. */
static bool slow_down(islands *of, double least)
{
    const pk_layout layout = pk_problem_layout(of->problem);
    bool slowed = false;
    for (uint32_t body = 0; body < layout.count; body++) {
        double *share = &of->share[root_of(of, body)];
        *share = *share < least ? 0 : *share;
        slowed |= *share < 1;
        for (size_t at = body * layout.width; at < (body + 1) * layout.width; at++) {
            of->step->dual.velocity[at] *= *share;
        }
    }
    of->wall_share *= layout.count == 0 ? 1 : of->share[root_of(of, 0)];
    return slowed;
}

static double listed_share(const pk_problem *problem, const pk_timestep *step)
{
    pk_list_request listed = pk_timestep_rows(step, step->dual.velocity);
    for (size_t k = 0; k < MOST_HALVINGS; k++) {
        if (pk_contacts_strays(&problem->contacts, &listed) == 0) {
            return listed.stretch / step->dual.ascent.dt;
        }
        listed.stretch /= 2;
    }
    return 0;
}

static void sweep(pk_problem *problem, islands *of, const double *velocity, pk_row_kernel kernel)
{
    pk_contacts_sweep_in_place(&problem->contacts,
                               (pk_sweep){NULL, velocity, kernel, of, .serial = true});
}

/* Gives each island whose share is below 1 its mean velocity, by drag. */
static void move_as_one(const islands *of)
{
    const pk_layout layout = pk_problem_layout(of->problem);
    double *velocity = of->step->dual.velocity;
    double *drag = of->step->dual.inverse_mass;
    double *sum = pk_trial(&of->problem->contacts);
    memset(drag, 0, layout.count * sizeof *drag);
    memset(sum, 0, pk_length(layout) * sizeof *sum);
    for (uint32_t body = 0; body < layout.count; body++) {
        const uint32_t root = root_of(of, body);
        const double own = mobility_of(of, body) > 0 ? 1 / mobility_of(of, body) : 0;
        drag[root] += own;
        for (size_t axis = 0; axis < layout.width; axis++) {
            sum[root * layout.width + axis] += own * velocity[body * layout.width + axis];
        }
    }
    for (uint32_t body = 0; body < layout.count; body++) {
        const uint32_t root = root_of(of, body);
        for (size_t axis = 0; of->share[root] < 1 && axis < layout.width; axis++) {
            velocity[body * layout.width + axis] =
                pk_ratio(sum[root * layout.width + axis], drag[root]);
        }
    }
    pk_contacts_mask(&of->problem->contacts, PK_LOCKS_ALONE, velocity);
}

/* Corrects the bonds, whose chords are too short, and lowers the shares of the islands that would
   overlap. Leaves those positions in the trial. */
static packing_status try_out(pk_problem *problem, islands *of, bool correcting, double *overlap)
{
    pk_contacts *contacts = &problem->contacts;
    const pk_timestep *step = of->step;
    if (correcting) {
        pk_linkage_adopt(contacts, step->dual.velocity);
        pk_linkage_correct(contacts, step->dual.velocity,
                           pk_max(step->first_overlap, way_share * of->allowed), NEWTON_STEPS);
    }
    pk_timestep_follow(problem, step, 1);
    pk_drives_place(contacts, of->wall_share * step->dual.ascent.dt);
    limit_by_wishes(of, of->by_contacts && of->bounded);
    const pk_sweep at_end = {pk_trial(contacts), NULL, limit_by_overlap, of, .serial = true};
    pk_totals totals;
    PK_TRY(pk_contacts_sweep(contacts, &at_end, &totals));
    *overlap = totals.max[PK_OVERLAP];
    return PACKING_OK;
}

/* Slowing one body may put it in the way of the next, so after a few passes they are stopped. */
static packing_status hold_back(pk_problem *problem, islands *of)
{
    double overlap = 0;
    sweep(problem, of, NULL, join_rows);
    if (pk_linkage_turn(&problem->contacts) <= 1 ||
        pk_contacts_have_curved_rows(&problem->contacts)) {
        PK_TRY(try_out(problem, of, true, &overlap));
        sweep(problem, of, of->step->dual.velocity, limit_by_tangents);
        move_as_one(of);
        PK_TRY(try_out(problem, of, false, &overlap));
        slow_down(of, 1);
    }
    bool held = true;
    for (unsigned pass = 0; held && pass < MOST_HOLDS; pass++) {
        limit_by_wishes(of, false);
        sweep(problem, of, of->step->dual.velocity, limit_by_tangents);
        held = slow_down(of, pass < SLOWING_PASSES ? 0 : 1);
    }
    of->wall_share = 1;
    of->by_contacts = true;
    sweep(problem, of, NULL, join_rows);
    return PACKING_OK;
}

/* No driven wall goes faster than its drive and the fastest wish together. */
static double wall_limit(const pk_problem *problem, const pk_timestep *step)
{
    const pk_drive_speeds walls = pk_drives_measure(&problem->contacts);
    const double most = walls.wished + walls.loaded +
                        pk_contacts_longest_move(&problem->contacts, step->dual.desired);
    return walls.present > most ? most / walls.present : 1;
}

/* Leaves the safe positions in the trial. The last slowing stops whole islands. */
static packing_status shorten(pk_problem *problem, pk_timestep *step, double *overlap)
{
    pk_contacts *contacts = &problem->contacts;
    const size_t count = pk_problem_layout(problem).count;
    const bool driven = step->forced || pk_drives_are_moving(contacts);
    islands of = {problem,
                  step,
                  pk_contacts_scratch(contacts),
                  step->share,
                  .allowed = pk_max(step->first_overlap, problem->settings.overlap_tolerance),
                  .wall_share = 1,
                  .bounded = !driven && pk_timestep_may_stand(problem, step)};
    if (of.parent == NULL) {
        return PK_NO_MEMORY(problem->error, "the time step");
    }
    for (uint32_t body = 0; body < count; body++) {
        of.parent[body] = driven ? 0 : body;
    }
    PK_TRY(driven ? PACKING_OK : hold_back(problem, &of));
    const double most = pk_min(listed_share(problem, step), wall_limit(problem, step));
    limit_by_wishes(&of, of.bounded);
    for (size_t body = 0; body < count; body++) {
        of.share[body] = pk_min(of.share[body], most);
    }
    sweep(problem, &of, step->dual.velocity, limit_by_tangents);
    slow_down(&of, 0);
    for (unsigned tries = 1;; tries++) {
        PK_TRY(try_out(problem, &of, tries <= MOST_TRIES, overlap));
        if (tries > MOST_TRIES || !slow_down(&of, tries == MOST_TRIES ? 1 : 0)) {
            return PACKING_OK;
        }
    }
}

/* Makes the whole move so far one from the start of the step, where its safety is judged. A body
   that the iteration has thrown stays. */
static packing_status rewind_origin(pk_problem *problem, pk_timestep *step)
{
    pk_contacts *contacts = &problem->contacts;
    const pk_layout layout = pk_problem_layout(problem);
    pk_dual *dual = &step->dual;
    const double dt = dual->ascent.dt;
    pk_contacts_way(contacts, pk_positions(contacts), step->origin, step->origin);
    pk_dense_add(layout, dual->desired, 1 / dt, step->origin, dual->desired);
    pk_dense_add(layout, dual->velocity, 1 / dt, step->origin, dual->velocity);
    pk_dense_copy(layout, pk_positions(contacts), step->origin);
    const double most = pk_contacts_longest_move(contacts, dual->desired) +
                        thrown_move * pk_problem_sizes(problem)->unit / dt;
    for (size_t at = 0; at < pk_length(layout); at += layout.width) {
        if (pk_dot(layout.width, dual->velocity + at, dual->velocity + at) > most * most) {
            memset(dual->velocity + at, 0, layout.width * sizeof(double));
        }
    }
    pk_drives_rewind(contacts);
    pk_drives_steer(contacts, dt);
    PK_TRY(pk_timestep_list(problem, step, pk_timestep_rows(step, dual->velocity)));
    return pk_linkage_begin(contacts, step->origin, dt, step->bond_band)
               ? PACKING_OK
               : PK_NO_MEMORY(problem->error, "the links");
}

packing_status pk_timestep_settle(pk_problem *problem, pk_timestep *step, bool in_haste)
{
    pk_contacts *contacts = &problem->contacts;
    const pk_layout layout = pk_problem_layout(problem);
    pk_dual *dual = &step->dual;
    (void)pk_dual_ascend(problem, dual); /* for the next step to go on from */
    PK_TRY(step->origins > 0 || !in_haste ? rewind_origin(problem, step) : PACKING_OK);
    double *iterate = problem->imbalance;
    pk_dense_copy(layout, dual->velocity, iterate);
    double overlap = 0;
    PK_TRY(shorten(problem, step, &overlap));
    /* Correcting the bonds may have undone what the islands were judged by. */
    const pk_list_request taken = pk_timestep_rows(step, dual->velocity);
    const bool unlisted =
        !pk_drives_are_moving(contacts) && pk_contacts_strays(contacts, &taken) > 0;
    if (unlisted || overlap > pk_max(step->start_overlap, problem->settings.overlap_tolerance)) {
        pk_dense_copy(layout, pk_positions(contacts), pk_trial(contacts));
        pk_dense_scale(layout, 0, dual->velocity);
        pk_drives_end(contacts, false);
        overlap = step->start_overlap;
    }
    const double scale =
        pk_max(pk_dense_square(layout, dual->desired), pk_dense_square(layout, iterate));
    const double misfit = sqrt(pk_min(
        pk_ratio(pk_dense_add(layout, dual->velocity, -1, iterate, NULL), scale), PK_LARGEST));
    overlap = pk_max(overlap, -pk_contacts_conflict(contacts)->gap);
    return pk_timestep_arrive(problem, step, (pk_certificate){overlap, pk_max(misfit, step->gap)});
}
