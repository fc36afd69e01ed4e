#include "search/walker.h"

#include "geometry/pairs.h"
#include "methods/feasibility.h"
#include "methods/objective.h"
#include "methods/start.h"

#include <string.h>

/* Apart from the streams that a solve draws. */
static const uint64_t first_stream = (uint64_t)1 << 48;

static packing_status guess_response(pk_walker *walker)
{
    pk_problem *problem = walker->problem;
    PK_TRY(pk_objective_update(problem, problem->world.spheres.position));
    /* Pulls add up along chains of contacts, which reach from the surface to the middle. */
    const double pull = problem->gradient_norm / sqrt((double)problem->world.spheres.count);
    walker->response = pk_max(pk_objective_stiffness(problem),
                              pull * pk_problem_breadth(problem) / 2 / walker->unit);
    return PACKING_OK;
}

packing_status pk_walker_open(pk_walker *walker, pk_problem *problem, const pk_quest *quest,
                              uint64_t stream)
{
    *walker = (pk_walker){
        .problem = problem,
        .quest = quest,
        .random = pk_random_stream((uint64_t)problem->settings.seed, first_stream + stream),
        .size = quest->first_size,
        .unit = quest->first_size * quest->sizes.unit,
        .response = 1,
        .find = PK_NO_FIND};
    problem->settings.algorithm = PK_AUTO;
    problem->settings.constraint = PK_NONSMOOTH;
    problem->settings.step_tolerance = 0;
    problem->evaluations = 0;
    pk_world_clear_forces(&problem->world);
    pk_springs_resize(walker);
    PK_TRY(pk_problem_open(problem));
    /* The size is one more unknown, which lives in the slot after the last sphere. */
    if (!pk_spheres_reserve(&problem->world.spheres, problem->world.spheres.count + 1)) {
        return PK_NO_MEMORY(problem->world.error, "the search");
    }
    PK_TRY(pk_problem_require(problem,
                              (pk_column_name[]){PK_ANCHOR, PK_MOTION, PK_KEPT, PK_SPARE,
                                                 PK_GRADIENT, PK_IMBALANCE, PK_COLUMN_COUNT}));
    return quest->sizing ? PACKING_OK : guess_response(walker);
}

static double count_of(const pk_walker *walker)
{
    return (double)walker->problem->world.spheres.count;
}

/* The root of the number of coordinates. */
static double span_of(const pk_walker *walker)
{
    return sqrt(count_of(walker) * (double)walker->problem->world.space.dimension);
}

void pk_walker_calibrate(pk_walker *walker)
{
    if (walker->quest->sizing) {
        walker->unit = walker->size * walker->quest->sizes.unit;
    } else if (walker->virial > 0) {
        walker->response *= pk_clamp(walker->virial / pk_walker_load(walker), 0.03, 30);
    }
}

double pk_walker_cost_scale(const pk_walker *walker)
{
    return walker->quest->sizing
               ? 1
               : walker->response * count_of(walker) * walker->unit * walker->unit;
}

int64_t pk_walker_patience(const pk_walker *walker)
{
    return 300 + (int64_t)(150 * span_of(walker));
}

static void set_activity(pk_walker *walker, pk_activity activity, int64_t most_steps)
{
    walker->activity = activity;
    walker->begun = false;
    walker->steps = 0;
    walker->most_steps = most_steps;
}

void pk_walker_relax(pk_walker *walker, double strain, double tolerance, int64_t most_steps)
{
    set_activity(walker, PK_RELAXING, most_steps);
    walker->strain = strain;
    walker->tolerance = tolerance;
    walker->on_course = false;
}

void pk_walker_anneal(pk_walker *walker, pk_cooling cooling)
{
    set_activity(walker, PK_ANNEALING, cooling.steps);
    walker->strain = cooling.strain;
    walker->cooling = cooling;
}

/* The last slow rearrangements must end at middling strains. At a lower one they would crawl, as a
   step can be no longer than the root of the strain. */
static double polishing_tolerance(double strain)
{
    return strain > 5e-7 && strain < 5e-4 ? 3e-4 : 3e-3;
}

/* While the contacts stay the same, a minimum moves in proportion to the strain, and its estimate
   stays put. Then the next one can be foreseen. */
static void extrapolate(pk_walker *walker)
{
    const pk_spheres *spheres = &walker->problem->world.spheres;
    const bool steady = walker->on_course && walker->settled &&
                        fabs(walker->estimate - walker->earlier_estimate) <
                            0.2 * walker->strain * pk_walker_cost_scale(walker);
    for (size_t k = 0; k < spheres->count * spheres->dimension; k++) {
        const double here = spheres->position[k];
        if (steady && here != spheres->anchor[k]) {
            spheres->position[k] += (here - spheres->anchor[k]) / 10;
        }
        spheres->anchor[k] = here;
    }
    walker->earlier_estimate = walker->estimate;
}

void pk_walker_tighten(pk_walker *walker, int64_t most_steps)
{
    const double strain = walker->strain / 10;
    extrapolate(walker);
    if (walker->quest->sizing) {
        /* Nine tenths of the way to the estimate. */
        walker->size *= exp(-0.9 * 2 * walker->energy / pk_walker_load(walker));
    }
    pk_walker_relax(walker, strain, polishing_tolerance(strain), most_steps);
    walker->on_course = walker->settled;
}

void pk_walker_appraise(pk_walker *walker)
{
    set_activity(walker, PK_APPRAISING, 1);
}

void pk_walker_solve(pk_walker *walker, int64_t most_steps)
{
    set_activity(walker, PK_SOLVING, most_steps);
    walker->size = 1;
    walker->find = PK_NO_FIND;
    walker->solve = (pk_solve){0};
    pk_springs_resize(walker);
    pk_world_clear_forces(&walker->problem->world);
}

static pk_layout unknowns(const pk_walker *walker)
{
    pk_layout layout = pk_world_layout(&walker->problem->world);
    layout.count += walker->quest->sizing;
    return layout;
}

/* The gradient of energy - load * log(size), or of energy + weight * W. The logarithm is scaled to
   be as stiff as one coordinate. */
static packing_status evaluate(pk_walker *walker, const double *positions, size_t tolerated)
{
    const pk_spheres *spheres = &walker->problem->world.spheres;
    if (!walker->quest->sizing) {
        return pk_springs_evaluate(walker, positions, tolerated);
    }
    const size_t last = spheres->count * spheres->dimension;
    const double per_length = 1 / (walker->unit * span_of(walker));
    walker->size = walker->opening_size * exp(per_length * positions[last]);
    PK_TRY(pk_springs_evaluate(walker, positions, tolerated));
    memset(spheres->imbalance + last, 0, spheres->dimension * sizeof(double));
    spheres->imbalance[last] = per_length * (walker->virial - pk_walker_load(walker));
    return PACKING_OK;
}

/* The caller's start may be crowded, symmetric or outside the container. */
static packing_status untangle(pk_walker *walker)
{
    pk_problem *problem = walker->problem;
    pk_reading reading;
    pk_springs_resize(walker);
    PK_TRY(pk_springs_prepare(walker));
    const packing_status listed = pk_certificate_read(problem, PK_LIST_SPARSE, &reading);
    PK_TRY(listed == PACKING_LIMIT ? PACKING_OK : listed);
    const packing_status status =
        pk_start_untangle(problem, listed == PACKING_OK ? &reading : NULL);
    (void)pk_start_conclude(problem, status != PACKING_OK);
    PK_TRY(status);
    pk_start_shake(problem, 0.02);
    walker->untangled = true;
    return PACKING_OK;
}

static packing_status begin_relaxing(pk_walker *walker)
{
    pk_problem *problem = walker->problem;
    const pk_spheres *spheres = &problem->world.spheres;
    PK_TRY(walker->untangled ? PACKING_OK : untangle(walker));
    PK_TRY(pk_springs_prepare(walker));
    memset(pk_centre(spheres, spheres->count), 0, spheres->dimension * sizeof(double));
    walker->opening_size = walker->size;
    PK_TRY(evaluate(walker, spheres->position, 0));
    const double limit = 0.3;
    walker->lbfgs = pk_lbfgs_start(walker->unit, walker->unit * sqrt(walker->strain), limit,
                                   walker->quest->sizing ? limit : 1e6);
    pk_lbfgs_rebase(&walker->lbfgs, &problem->history, unknowns(walker), spheres->imbalance);
    return PACKING_OK;
}

static packing_status step_downhill(pk_walker *walker)
{
    pk_problem *problem = walker->problem;
    pk_spheres *spheres = &problem->world.spheres;
    pk_lbfgs_propose(&walker->lbfgs, &problem->history, unknowns(walker), spheres->position,
                     spheres->spare);
    PK_TRY(evaluate(walker, spheres->spare, walker->steps % 16 == 0 ? 0 : spheres->count / 20));
    pk_swap(&spheres->position, &spheres->spare);
    pk_lbfgs_observe(&walker->lbfgs, &problem->history, unknowns(walker), spheres->imbalance);
    return PACKING_OK;
}

/* The norm of the contact forces, about. */
static double forces_of(const pk_walker *walker)
{
    return pk_walker_load(walker) / (walker->unit * span_of(walker));
}

static bool is_balanced(const pk_walker *walker)
{
    const pk_problem *problem = walker->problem;
    double allowed = walker->tolerance * forces_of(walker);
    if (!walker->quest->sizing && walker->strain < 1e-8 && walker->energy > 0) {
        /* The certificate comes next, and measures against the pull, not the contact forces. */
        const double residual = 0.3 * pk_max(problem->settings.tolerance, 1e-3);
        allowed = pk_min(allowed, residual * pk_walker_weight(walker) * problem->gradient_norm);
    }
    return walker->lbfgs.retreat == 0 && pk_lbfgs_gradient_norm(&walker->lbfgs) <= allowed &&
           pk_springs_are_complete(walker);
}

static packing_status relax(pk_walker *walker)
{
    const packing_status status = walker->begun ? step_downhill(walker) : begin_relaxing(walker);
    walker->begun = status == PACKING_OK;
    PK_TRY(status);
    if (++walker->steps < walker->most_steps && !is_balanced(walker)) {
        return PACKING_OK;
    }
    double cost = -log(walker->size);
    PK_TRY(walker->quest->sizing ? PACKING_OK : pk_objective_value(walker->problem, &cost));
    /* A hard packing has no energy in its springs, so it cannot undercut the soft minimum. Making
       the springs hard costs their energy once more. */
    const double stored = walker->energy / pk_walker_load(walker) * pk_walker_cost_scale(walker);
    walker->bound = cost + stored;
    walker->estimate = cost + 2 * stored;
    walker->settled = pk_lbfgs_gradient_norm(&walker->lbfgs) <= 0.02 * forces_of(walker);
    walker->activity = PK_IDLE;
    return PACKING_OK;
}

static void conclude(pk_walker *walker, pk_find find)
{
    walker->find = find;
    walker->holding = find.cost < walker->quest->best.cost;
    walker->activity = PK_IDLE;
}

/* Shrinking the radii by the worst overlap leaves none. */
static packing_status appraise_size(pk_walker *walker)
{
    const pk_quest *quest = walker->quest;
    pk_problem *problem = walker->problem;
    const double dimension = (double)problem->world.space.dimension;
    pk_reading reading;
    /* A jammed packing bears any load; this one makes the mean force about 1. */
    PK_TRY(pk_springs_load(walker, dimension / (walker->strain * walker->unit), &reading));
    const double rounding = pk_problem_rounding(problem);
    const double size =
        pk_min(walker->size * (1 - reading.overlap), quest->most_size) * (1 - rounding);
    const double allowance = problem->settings.overlap_tolerance / 2;
    pk_find find = PK_NO_FIND;
    if (quest->fitting && size >= 1 - allowance) {
        find = (pk_find){.cost = 0, .size = 1, .pressure = NAN, .polished = true};
    } else if (size > 0) {
        find = (pk_find){.cost = -log(size), .size = size, .pressure = NAN};
        const double bound =
            walker->settled ? pk_max(walker->bound, quest->least_cost) : quest->least_cost;
        const bool may_fit = quest->fitting && bound < allowance;
        find.polished = find.cost - bound <= quest->precision + rounding && !may_fit;
        if (walker->strain < 5e-3) {
            find.pressure =
                dimension / -expm1(-dimension * pk_max(find.cost - walker->estimate, DBL_EPSILON));
        }
    }
    if (isnan(find.pressure)) {
        pk_world_clear_forces(&problem->world);
    }
    conclude(walker, find);
    return PACKING_OK;
}

/* The springs' forces are those of the certificate, or else a close guess for a solve. */
static packing_status appraise_objective(pk_walker *walker)
{
    pk_reading reading;
    pk_walker_solve(walker, 4 * pk_walker_patience(walker));
    return pk_springs_load(walker, 1 / pk_walker_weight(walker), &reading);
}

static packing_status solve(pk_walker *walker)
{
    const packing_status status = pk_solve_step(walker->problem, &walker->solve);
    pk_find find = {.size = 1, .pressure = NAN, .polished = true};
    if (status == PACKING_OK) {
        PK_TRY(walker->quest->sizing ? PACKING_OK
                                     : pk_objective_value(walker->problem, &find.cost));
        conclude(walker, find);
    } else if (status < 0 || status == PACKING_DIVERGED ||
               (status == PACKING_INFEASIBLE && !walker->quest->sizing)) {
        return status;
    } else if (status != PACKING_RUNNING || ++walker->steps >= walker->most_steps) {
        conclude(walker, PK_NO_FIND);
    }
    return PACKING_OK;
}

packing_status pk_walker_tick(pk_walker *walker)
{
    switch (walker->activity) {
    case PK_RELAXING:
        return relax(walker);
    case PK_ANNEALING:
        return pk_annealing_tick(walker);
    case PK_APPRAISING:
        return walker->quest->sizing ? appraise_size(walker) : appraise_objective(walker);
    case PK_SOLVING:
        return solve(walker);
    case PK_IDLE:
        break;
    }
    return PACKING_OK;
}
