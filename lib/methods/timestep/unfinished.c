/* First the bodies that would run into something are stopped, with those linked to them. Then all
   fall into islands that cannot meet however much each is slowed, and each island makes the share
   of what is left that is safe for it. So trouble in one place holds up little else. */
#include "methods/timestep/unfinished.h"

#include "problem/certificate.h"

#include <string.h>

/* An island goes this share of the way to its first new overlap, which leaves the next step room.
   Where curved rows make that too far, it tries again with the second share of it. */
static const double way_share = 0.9, retry_share = 0.25;
enum { MOST_HOLDS = 12, MOST_TRIES = 3, MOST_HALVINGS = 20, NEWTON_STEPS = 8 };

typedef struct islands {
    const pk_problem *problem;
    const pk_timestep *step;
    uint32_t *parent; /* by body: a forest whose roots stand for the islands */
    double *share;    /* by root */
    double allowed;   /* overlap */
    bool by_contacts; /* they join bodies, as links do */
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
static bool slow_down(const islands *of, double least, double *wall_share)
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
    *wall_share *= layout.count == 0 ? 1 : of->share[root_of(of, 0)];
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

/* Stopping one body may put it in the way of the next. */
static void hold_back(pk_problem *problem, islands *of)
{
    bool held = true;
    double no_wall = 1;
    if (problem->world.links.count > 0) {
        sweep(problem, of, NULL, join_rows);
    }
    for (unsigned pass = 0; held && pass < MOST_HOLDS; pass++) {
        limit_by_wishes(of, false);
        sweep(problem, of, of->step->dual.velocity, limit_by_tangents);
        held = slow_down(of, 1, &no_wall);
    }
    of->by_contacts = true;
    sweep(problem, of, NULL, join_rows);
}

/* Leaves the safe positions in the trial. A chord of a bond's arc is too short, so the bonds are
   corrected after each slowing but the last, which stops whole islands. */
static packing_status shorten(pk_problem *problem, pk_timestep *step, islands *of, double *overlap)
{
    pk_contacts *contacts = &problem->contacts;
    double *velocity = step->dual.velocity;
    const size_t count = pk_problem_layout(problem).count;
    const bool driven = step->forced || contacts->driving;
    const bool bounded = !driven && step->start_overlap <= problem->settings.overlap_tolerance;
    const double listed = listed_share(problem, step);
    double wall_share = 1;
    for (uint32_t body = 0; body < count; body++) {
        of->parent[body] = driven ? 0 : body;
    }
    if (!driven) {
        hold_back(problem, of);
    }
    limit_by_wishes(of, bounded);
    for (size_t body = 0; body < count; body++) {
        of->share[body] = pk_min(of->share[body], listed);
    }
    sweep(problem, of, velocity, limit_by_tangents);
    slow_down(of, 0, &wall_share);
    for (unsigned tries = 1;; tries++) {
        if (tries <= MOST_TRIES) {
            pk_linkage_adopt(contacts, velocity);
            pk_linkage_correct(contacts, velocity, way_share * of->allowed, NEWTON_STEPS);
        }
        pk_timestep_follow(problem, step, 1);
        pk_drives_place(contacts, wall_share * step->dual.ascent.dt);
        limit_by_wishes(of, bounded);
        pk_totals totals;
        PK_TRY(pk_contacts_sweep(
            contacts, &(pk_sweep){pk_trial(contacts), NULL, limit_by_overlap, of, .serial = true},
            &totals));
        *overlap = totals.max[PK_OVERLAP];
        if (tries > MOST_TRIES) {
            return PACKING_OK;
        }
        if (!slow_down(of, tries == MOST_TRIES ? 1 : 0, &wall_share)) {
            return PACKING_OK;
        }
    }
}

packing_status pk_timestep_settle(pk_problem *problem, pk_timestep *step)
{
    pk_contacts *contacts = &problem->contacts;
    const pk_layout layout = pk_problem_layout(problem);
    const pk_dual *dual = &step->dual;
    const double tolerance = problem->settings.overlap_tolerance;
    islands of = {problem,
                  step,
                  pk_world_scratch(&problem->world, 1),
                  step->share,
                  pk_max(step->first_overlap, tolerance),
                  false};
    if (of.parent == NULL && layout.count > 0) {
        return PK_NO_MEMORY(problem->error, "the time step");
    }
    (void)pk_dual_ascend(problem, &step->dual); /* for the next step to go on from */
    double *iterate = problem->imbalance;
    pk_dense_copy(layout, dual->velocity, iterate);
    double overlap = 0;
    PK_TRY(shorten(problem, step, &of, &overlap));
    const pk_list_request taken = pk_timestep_rows(step, dual->velocity);
    const bool unlisted = contacts->linkage.count > 0 && !contacts->driving &&
                          pk_contacts_strays(contacts, &taken) > 0;
    if (overlap > pk_max(step->start_overlap, tolerance) || unlisted ||
        (step->origins > 0 && step->start_overlap <= tolerance)) {
        pk_dense_copy(layout, pk_positions(contacts), pk_trial(contacts));
        pk_dense_add(layout, pk_positions(contacts), -1, step->origin, dual->velocity);
        pk_dense_scale(layout, 1 / dual->ascent.dt, dual->velocity);
        pk_drives_end(contacts, false);
        overlap = step->start_overlap;
    }
    const double scale =
        pk_max(pk_dense_square(layout, dual->desired),
               pk_max(pk_dense_square(layout, iterate), pk_dense_square(layout, dual->velocity)));
    const double misfit =
        sqrt(pk_ratio(pk_dense_add(layout, dual->velocity, -1, iterate, NULL), scale));
    overlap = pk_max(overlap, -pk_contacts_conflict(contacts)->gap);
    return pk_timestep_arrive(problem, step, (pk_certificate){overlap, pk_max(misfit, step->gap)});
}
