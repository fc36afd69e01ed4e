/* Chooses the parameters that the caller left open, from the contacts as they are. The rules are
   the stability limits of the linearised iteration; docs/methods.md derives them. */
#include "geometry/sweep.h"
#include "methods/constraint.h"
#include "methods/objective.h"
#include "methods/paper.h"

#include <string.h>

/* Contacts change fast at first, and then slowly. */
enum { EARLY_STEPS = 100, LATE_INTERVAL = 32 };

typedef struct census {
    double *contacts, *load; /* by slot */
    double unit_slope;
} census;

static void count_contact(const census *sums, size_t slot, double weight, double force,
                          double reach)
{
    sums->contacts[slot] += weight;
    sums->load[slot] += fabs(force) / reach;
}

static packing_status count_span(void *context, const pk_span *span, pk_pushes *measured)
{
    for (size_t k = 0; k < span->count; k++) {
        if (span->force[k] > 0 || measured->distance[k] < span->reach[k]) {
            /* A pair whose phi is steeper than usual, as that of S is far apart, counts as several.
             */
            const census *sums = context;
            const double usual = span->multiplier[k] * sums->unit_slope;
            const double weight =
                usual > 0 ? pk_power(pk_clamp(pk_ratio(span->force[k], usual), 1, 1e50), 2) : 1;
            count_contact(sums, span->first[k], weight, span->force[k], span->reach[k]);
            count_contact(sums, span->second[k], weight, span->force[k], span->reach[k]);
        }
    }
    return PACKING_OK;
}

static packing_status take_census(pk_world *world, pk_paper *paper)
{
    const size_t count = world->spheres.count;
    double *memory = (void *)pk_world_scratch(world, 4);
    if (memory == NULL) {
        return PK_NO_MEMORY(world->error, "the method's vectors");
    }
    census sums = {memset(memory, 0, 2 * count * sizeof *memory), memory + count,
                   paper->unit_slope};
    PK_TRY(pk_sweep_in_order(world, world->spheres.position, count_span, &sums));
    for (size_t k = 0; k < world->restraints.count; k++) {
        const pk_restraint *restraint = &world->restraints.items[k];
        count_contact(&sums, restraint->sphere, 1, restraint->force, world->sizes.unit);
        if (restraint->wall == PK_LINK) {
            count_contact(&sums, restraint->part, 1, restraint->force, world->sizes.unit);
        }
    }
    paper->degree = 1;
    paper->load = 0;
    for (size_t slot = 0; slot < count; slot++) {
        paper->degree = pk_max(paper->degree, sums.contacts[slot]);
        paper->load = pk_max(paper->load, sums.load[slot]);
    }
    return PACKING_OK;
}

static double given_or(double given, double chosen)
{
    return isnan(given) ? chosen : given;
}

/* The scales of the problem, all as force per length. */
typedef struct scales {
    double own;     /* of the objective */
    double load;    /* of the contact forces on one sphere */
    double crowd;   /* no unit: the largest eigenvalue of the contacts' Gram matrix */
    double squared; /* |grad phi|^2, which turns beta into force per length */
} scales;

static void choose_daha(const pk_problem *problem, const pk_paper *paper, scales at,
                        pk_settings *use)
{
    const pk_settings *given = &problem->settings;
    const double firmness =
        6 * paper->caution; /* a contact's stiffness over its force per diameter */
    const double inertia = pk_clamp(given->damping, 0.01, 2);
    const double stiffest =
        at.own + firmness * (at.load + at.own) * at.crowd / pk_max(paper->degree, 2);
    use->alpha = given_or(given->alpha, sqrt(1.2 * inertia / stiffest));
    const double rate = 0.2 * (at.own + at.load) / at.crowd / sqrt(paper->caution);
    use->beta = given_or(given->beta, rate / at.squared);
    const bool both_given = !isnan(given->alpha) && !isnan(given->beta);
    use->gamma = given_or(
        given->gamma,
        both_given ? sqrt(use->alpha * use->beta)
                   : use->alpha * sqrt(firmness / (paper->unit_slope * problem->world.sizes.unit)));
}

/* The inner loops are Arrow-Hurwicz on a convex problem, stable while alpha beta crowd < 4 - 2
 * alpha. */
static void choose_nested(const pk_problem *problem, const pk_paper *paper, scales at,
                          pk_settings *use)
{
    const pk_settings *given = &problem->settings;
    const double breadth = pk_problem_breadth(problem);
    const double share = pk_min(1.5 / breadth, 0.6);
    const double product = 1.5 / (at.crowd * at.squared);
    if (given->algorithm == PK_NAV) {
        use->tau = given_or(given->tau, 0.5 / at.own);
        use->alpha = given_or(given->alpha, share);
        use->beta = given_or(given->beta, product / (use->alpha * use->tau * use->tau));
    } else {
        use->alpha = given_or(given->alpha, share / at.own);
        use->beta = given_or(given->beta, product / use->alpha);
    }
    use->inner_iterations = given_or(given->inner_iterations, ceil(8 * paper->caution / share));
    use->inner_tolerance = given_or(given->inner_tolerance, given->step_tolerance / 1000);
}

/* Contacts that buckle drive the iteration round a cycle, unless DAHA's springs are stiffer or the
   inner loops longer. A cycle shows as no progress with overlap left; a slow slide has none. */
static void update_caution(const pk_problem *problem, pk_paper *paper)
{
    const double period = 50 + 2 * (double)problem->world.spheres.count;
    const bool cycling =
        paper->reading.overlap >
        0.1 * pk_ratio(paper->reading.imbalance,
                       pk_max(problem->gradient_norm, sqrt(paper->reading.force_squares)));
    if (paper->watch.steps - paper->watch.steps_at_best > period) {
        paper->caution = pk_clamp(paper->caution + (cycling ? 1 : -0.3) / period, 1, 32);
    }
}

packing_status pk_paper_choose(pk_problem *problem, pk_paper *paper)
{
    const pk_settings *given = &problem->settings;
    pk_settings *use = &problem->in_use;
    pk_world *world = &problem->world;
    const bool open = isnan(given->alpha) || isnan(given->beta);
    const bool nested = given->algorithm == PK_NAP || given->algorithm == PK_NAV;
    const bool due = paper->steps < EARLY_STEPS || fmod(paper->steps, LATE_INTERVAL) == 0 ||
                     paper->degree == 0 || (nested && given->constraint != PK_NONSMOOTH);
    update_caution(problem, paper);
    PK_TRY(open && due && world->listed && world->pairs.loaded ? take_census(world, paper)
                                                               : PACKING_OK);
    const scales at = {
        .own = pk_objective_stiffness(problem),
        .load = paper->load,
        .crowd = pk_max(paper->degree * pk_max(2 / (double)world->space.dimension, 1), 2) + 1,
        .squared = paper->unit_slope * paper->unit_slope};
    if (at.load > 1e30 * at.own) {
        return PK_FAIL(world->error, PACKING_DIVERGED,
                       "the forces grew without bound: choose the algorithm auto");
    }
    const double limit = use->max_iterations;
    *use = *given;
    use->max_iterations = limit;
    if (given->algorithm == PK_DAHA) {
        choose_daha(problem, paper, at, use);
    } else if (given->algorithm == PK_AHA) {
        use->alpha = given_or(given->alpha, 0.1 / (at.own + at.load));
        use->beta = given_or(given->beta, 0.25 * at.own / (at.crowd * at.squared));
    } else {
        choose_nested(problem, paper, at, use);
    }
    return PACKING_OK;
}
