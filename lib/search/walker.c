#include "search/walker.h"

#include "problem/certificate.h"
#include "problem/feasibility.h"
#include "problem/objective.h"
#include "problem/undo.h"
#include "search/annealing.h"
#include "starts/rehouse.h"
#include "starts/start.h"

/* Apart from the streams that a solve draws. */
static const uint64_t first_stream = (uint64_t)1 << 48;

/* One calibration changes the response by at most this factor. */
static const double most_correction = 30;

/* The patience is some steps, and more for each unit of the span. A hardening solve gets several.
 */
enum { LEAST_PATIENCE = 300, PATIENCE_PER_SPAN = 150, HARDENING_PATIENCES = 4 };

/* The last slow rearrangements must end between these strains, which get the finer tolerance. At a
   lower one they would crawl, as a step can be no longer than the root of the strain. */
static const double lowest_middle = 5e-7, highest_middle = 5e-4, fine_tolerance = 3e-4,
                    usual_tolerance = 3e-3;

/* Tightening divides the strain by this. An estimate is steady within this share of the strain. */
static const double tightening = 10, steady_share = 0.2;

/* In diameters: the usual limit of a step, and the greatest under an objective. */
static const double step_limit = 0.3, greatest_step = 1e6;

/* The lists are complete every so many steps; in between, one sphere in so many may outrun them. */
enum { COMPLETE_INTERVAL = 16, STRAY_DIVISOR = 20 };

/* Below this strain the certificate comes next. The residual aims at a share of its tolerance, or
   of the default, which the hardening solve then improves on. */
static const double last_strain = 1e-8, residual_share = 0.3, default_tolerance = 1e-3;

/* The imbalance, over the forces, of a settled minimum; and the strain below which a pressure
 * holds. */
static const double settled_imbalance = 0.02, pressure_strain = 5e-3;

static packing_status guess_response(pk_walker *walker)
{
    pk_problem *problem = walker->problem;
    PK_TRY(pk_objective_update(problem, problem->world.spheres.position));
    /* Pulls add up along chains of contacts, which reach from the surface to the middle. */
    walker->response =
        pk_max(pk_objective_stiffness(problem),
               pk_objective_pull(problem) * pk_problem_sizes(problem)->breadth / 2 / walker->unit);
    return PACKING_OK;
}

packing_status pk_walker_open(pk_walker *walker, pk_problem *problem, const pk_goal *goal,
                              uint64_t stream)
{
    *walker = (pk_walker){
        .problem = problem,
        .goal = goal,
        .random = pk_random_stream((uint64_t)problem->settings.seed, first_stream + stream),
        .size = goal->first_size,
        .unit = goal->first_size * goal->sizes.unit,
        .response = 1,
        .candidate = PK_NO_CANDIDATE};
    problem->settings.algorithm = PK_ALGORITHM_auto;
    problem->settings.constraint = PK_CONSTRAINT_nonsmooth;
    problem->settings.step_tolerance = 0;
    problem->contacts.evaluations = 0;
    pk_contacts_clear_forces(&problem->contacts);
    pk_energy_resize(walker);
    bool shrunk = false;
    PK_TRY(pk_problem_open(problem, &shrunk));
    PK_TRY(pk_contacts_prepare_trial(&problem->contacts));
    PK_TRY(pk_contacts_attach(&problem->contacts, &walker->motion, PK_WORK_VECTOR));
    PK_TRY(pk_contacts_attach(&problem->contacts, &walker->earlier, PK_STATE_VECTOR));
    PK_TRY(pk_contacts_attach(&problem->contacts, &walker->round_best, PK_STATE_VECTOR));
    return goal->sizing ? PACKING_OK : guess_response(walker);
}

void pk_walker_release(pk_walker *walker)
{
    if (walker->problem != NULL) {
        pk_solve_release(walker->problem, &walker->solve);
        pk_history_release(&walker->lbfgs.history);
    }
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
    if (walker->goal->sizing) {
        walker->unit = walker->size * walker->goal->sizes.unit;
    } else if (walker->virial > 0) {
        walker->response *=
            pk_clamp(walker->virial / pk_walker_load(walker), 1 / most_correction, most_correction);
    }
}

double pk_walker_cost_scale(const pk_walker *walker)
{
    return walker->goal->sizing ? 1
                                : walker->response * count_of(walker) * walker->unit * walker->unit;
}

int64_t pk_walker_patience(const pk_walker *walker)
{
    return LEAST_PATIENCE + (int64_t)(PATIENCE_PER_SPAN * span_of(walker));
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

/* While the contacts stay the same, a minimum moves in proportion to the strain, and its estimate
   stays put. Then the next one can be foreseen. */
static void extrapolate(pk_walker *walker)
{
    const pk_spheres *spheres = &walker->problem->world.spheres;
    const bool steady = walker->on_course && walker->settled &&
                        fabs(walker->estimate - walker->earlier_estimate) <
                            steady_share * walker->strain * pk_walker_cost_scale(walker);
    for (size_t k = 0; k < spheres->count * spheres->width; k++) {
        const double here = spheres->position[k];
        if (steady && here != walker->earlier[k]) {
            spheres->position[k] += (here - walker->earlier[k]) / tightening;
        }
        walker->earlier[k] = here;
    }
    walker->earlier_estimate = walker->estimate;
}

void pk_walker_tighten(pk_walker *walker, int64_t most_steps)
{
    const double strain = walker->strain / tightening;
    extrapolate(walker);
    if (walker->goal->sizing) {
        walker->size *= exp((1 / tightening - 1) * 2 * walker->energy / pk_walker_load(walker));
    }
    pk_walker_relax(walker, strain,
                    strain > lowest_middle && strain < highest_middle ? fine_tolerance
                                                                      : usual_tolerance,
                    most_steps);
    walker->on_course = walker->settled;
}

void pk_walker_harden(pk_walker *walker)
{
    set_activity(walker, PK_HARDENING, 1);
}

void pk_walker_solve(pk_walker *walker, int64_t most_steps)
{
    set_activity(walker, PK_SOLVING, most_steps);
    walker->size = 1;
    walker->candidate = PK_NO_CANDIDATE;
    pk_solve_restart(walker->problem, &walker->solve);
    walker->problem->outcome.failed = false;
    pk_energy_resize(walker);
    pk_contacts_clear_forces(&walker->problem->contacts);
}

/* The logarithm of the size is the one that belongs to no body. */
static pk_layout unknowns(const pk_walker *walker)
{
    pk_layout layout = pk_problem_layout(walker->problem);
    layout.global = walker->goal->sizing;
    return layout;
}

/* The gradient of energy - load * log(size), or of energy + weight * W. The logarithm is scaled to
   be as stiff as one coordinate. */
static packing_status evaluate(pk_walker *walker, const double *positions, size_t tolerated)
{
    if (!walker->goal->sizing) {
        return pk_energy_evaluate(walker, positions, tolerated);
    }
    const size_t last = pk_length(pk_problem_layout(walker->problem));
    const double per_length = 1 / (walker->unit * span_of(walker));
    walker->size = walker->opening_size * exp(per_length * positions[last]);
    PK_TRY(pk_energy_evaluate(walker, positions, tolerated));
    walker->problem->imbalance[last] = per_length * (walker->virial - pk_walker_load(walker));
    return PACKING_OK;
}

/* The caller's start may be crowded, symmetric or outside the container. */
static packing_status untangle(pk_walker *walker)
{
    pk_problem *problem = walker->problem;
    pk_residuals residuals;
    pk_energy_resize(walker);
    PK_TRY(pk_energy_prepare(walker));
    const packing_status listed = pk_certificate_measure(problem, true, &residuals);
    PK_TRY(listed == PACKING_LIMIT ? PACKING_OK : listed);
    pk_undo_begin(problem);
    const packing_status status =
        pk_start_untangle(problem, listed == PACKING_OK ? &residuals : NULL);
    pk_undo_end(problem, status, true);
    PK_TRY(status);
    pk_start_shake(problem, PK_SLIGHT_SHAKE);
    walker->untangled = true;
    return PACKING_OK;
}

static packing_status begin_relaxing(pk_walker *walker)
{
    pk_problem *problem = walker->problem;
    PK_TRY(walker->untangled ? PACKING_OK : untangle(walker));
    /* A sphere that has grown tight in a pocket would bear the whole load. */
    if (walker->goal->sizing && pk_has_wall(&problem->world, PACKING_SOLID)) {
        pk_energy_resize(walker);
        PK_TRY(pk_rehouse_strays(problem));
    }
    PK_TRY(pk_energy_prepare(walker));
    pk_positions(&problem->contacts)[pk_length(pk_problem_layout(problem))] = 0;
    walker->opening_size = walker->size;
    PK_TRY(evaluate(walker, pk_positions(&problem->contacts), 0));
    pk_lbfgs_start(&walker->lbfgs, walker->unit, walker->unit * sqrt(walker->strain), step_limit,
                   walker->goal->sizing ? step_limit : greatest_step);
    pk_lbfgs_rebase(&walker->lbfgs, unknowns(walker), problem->imbalance);
    return PACKING_OK;
}

static packing_status step_downhill(pk_walker *walker)
{
    pk_contacts *contacts = &walker->problem->contacts;
    const pk_layout layout = unknowns(walker);
    pk_lbfgs_propose(&walker->lbfgs, layout, pk_positions(contacts), pk_trial(contacts));
    PK_TRY(evaluate(walker, pk_trial(contacts),
                    walker->steps % COMPLETE_INTERVAL == 0 ? 0 : layout.count / STRAY_DIVISOR));
    pk_contacts_accept(contacts);
    pk_lbfgs_observe(&walker->lbfgs, layout, walker->problem->imbalance);
    if (walker->lbfgs.retreat == 0) {
        pk_contacts_keep_arms(contacts);
    }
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
    if (!walker->goal->sizing && walker->strain < last_strain && walker->energy > 0) {
        /* The certificate measures against the pull, not the contact forces. */
        const double residual =
            residual_share * pk_max(problem->settings.tolerance, default_tolerance);
        allowed = pk_min(allowed, residual * pk_walker_weight(walker) * problem->gradient_norm);
    }
    return walker->lbfgs.retreat == 0 && pk_lbfgs_gradient_norm(&walker->lbfgs) <= allowed &&
           pk_energy_is_complete(walker);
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
    PK_TRY(walker->goal->sizing ? PACKING_OK : pk_objective_value(walker->problem, &cost));
    /* A hard packing has no energy in its springs, so it cannot undercut the soft minimum. Making
       the springs hard costs their energy once more. */
    const double stored = walker->energy / pk_walker_load(walker) * pk_walker_cost_scale(walker);
    walker->bound = cost + stored;
    walker->estimate = cost + 2 * stored;
    walker->settled =
        pk_lbfgs_gradient_norm(&walker->lbfgs) <= settled_imbalance * forces_of(walker);
    walker->activity = PK_IDLE;
    return PACKING_OK;
}

static void conclude(pk_walker *walker, pk_candidate candidate)
{
    walker->candidate = candidate;
    walker->has_best = candidate.cost < walker->goal->best.cost;
    walker->activity = PK_IDLE;
}

/* Shrinking the radii by the worst overlap leaves none. */
static packing_status harden_size(pk_walker *walker)
{
    const pk_goal *goal = walker->goal;
    pk_problem *problem = walker->problem;
    const double dimension = (double)problem->world.space.dimension;
    pk_residuals residuals;
    /* A jammed packing bears any load; this one makes the mean force about 1. */
    PK_TRY(pk_energy_load(walker, dimension / (walker->strain * walker->unit), &residuals));
    const double rounding = pk_contacts_rounding(&problem->contacts);
    const double size =
        pk_min(walker->size * (1 - residuals.overlap), goal->most_size) * (1 - rounding);
    const double allowance = problem->settings.overlap_tolerance / 2;
    pk_candidate candidate = PK_NO_CANDIDATE;
    if (goal->fitting && size >= 1 - allowance) {
        candidate = (pk_candidate){.cost = 0, .size = 1, .pressure = NAN, .polished = true};
    } else if (size > 0) {
        candidate = (pk_candidate){.cost = -log(size), .size = size, .pressure = NAN};
        const double bound =
            walker->settled ? pk_max(walker->bound, goal->least_cost) : goal->least_cost;
        const bool may_fit = goal->fitting && bound < allowance;
        candidate.polished = candidate.cost - bound <= goal->precision + rounding && !may_fit;
        if (walker->strain < pressure_strain) {
            candidate.pressure =
                dimension /
                -expm1(-dimension * pk_max(candidate.cost - walker->estimate, DBL_EPSILON));
        }
    }
    if (isnan(candidate.pressure)) {
        pk_contacts_clear_forces(&problem->contacts);
    }
    conclude(walker, candidate);
    return PACKING_OK;
}

/* The springs' forces are those of the certificate, or else a close guess for a solve. */
static packing_status harden_objective(pk_walker *walker)
{
    pk_residuals residuals;
    pk_walker_solve(walker, HARDENING_PATIENCES * pk_walker_patience(walker));
    return pk_energy_load(walker, 1 / pk_walker_weight(walker), &residuals);
}

static packing_status solve(pk_walker *walker)
{
    const packing_status status = pk_solve_step(walker->problem, &walker->solve);
    pk_candidate candidate = {.size = 1, .pressure = NAN, .polished = true};
    if (status == PACKING_OK) {
        PK_TRY(walker->goal->sizing ? PACKING_OK
                                    : pk_objective_value(walker->problem, &candidate.cost));
        conclude(walker, candidate);
    } else if (status < 0 || status == PACKING_DIVERGED ||
               (status == PACKING_INFEASIBLE && !walker->goal->sizing)) {
        return status;
    } else if (status != PACKING_RUNNING || ++walker->steps >= walker->most_steps) {
        conclude(walker, PK_NO_CANDIDATE);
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
    case PK_HARDENING:
        return walker->goal->sizing ? harden_size(walker) : harden_objective(walker);
    case PK_SOLVING:
        return solve(walker);
    case PK_IDLE:
        break;
    }
    return PACKING_OK;
}
