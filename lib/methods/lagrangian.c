/* `auto` under an objective: an augmented Lagrangian with L-BFGS inside. */
#include "methods/certificate.h"
#include "methods/method.h"
#include "methods/objective.h"
#include "methods/start.h"

static double first_stiffness(const pk_problem *problem, const pk_reading *reading)
{
    const pk_world *world = &problem->world;
    const double own = pk_objective_stiffness(problem);
    const double typical_pull =
        pk_ratio(problem->gradient_norm, sqrt((double)world->spheres.count));
    /* Pulls add up along a chain of contacts, which may cross the whole packing. */
    const double cold =
        pk_min(typical_pull / world->sizes.unit, own * pk_problem_breadth(problem)) *
        pk_problem_breadth(problem);
    const double warm = reading == NULL ? 0 : reading->load * 20;
    return pk_max(pk_max(2 * own, 0.5 * cold), warm);
}

static packing_status start(pk_problem *problem, pk_state *state, const pk_reading *reading)
{
    PK_TRY(pk_start_arrange(problem, reading));
    PK_TRY(pk_objective_update(problem, problem->world.spheres.position));
    state->lagrangian = (pk_lagrangian){
        .descent = {.kind = PK_LAGRANGIAN, .spring = {first_stiffness(problem, reading), 1}},
        .progress = {.error = PK_LARGEST, .overlap = PK_LARGEST},
        .watch = pk_watch_start()};
    pk_penalty_adopt_forces(&problem->world);
    return PACKING_OK;
}

static bool inner_is_done(const pk_problem *problem, const pk_lagrangian *state)
{
    const pk_reading *reading = &state->descent.reading;
    (void)problem;
    return pk_descent_settled(&state->descent) && state->inner >= 3 &&
           (reading->imbalance <= 0.1 * sqrt(reading->change_squares) || state->inner >= 200);
}

static packing_status update_multipliers(pk_problem *problem, pk_lagrangian *state)
{
    pk_descent *descent = &state->descent;
    const pk_reading *reading = &descent->reading;
    const double error =
        sqrt(reading->change_squares) / descent->spring.stiffness / problem->world.sizes.unit;
    const double strain = reading->load / descent->spring.stiffness;
    if (reading->overlap < 0.8 * state->progress.overlap ||
        reading->overlap <= problem->settings.overlap_tolerance) {
        state->progress.overlap = reading->overlap;
        state->progress.load = pk_max(reading->load, descent->spring.stiffness * reading->overlap);
    } else if (reading->load > 1e5 * state->progress.load) {
        return PACKING_STALLED;
    }
    if (error > 0.5 * state->progress.error && strain > 1e-3) {
        descent->spring.stiffness *= 1.5;
    }
    const double tolerance = problem->settings.tolerance;
    if (descent->spring.inflation == 1 && reading->overlap < 10 * tolerance) {
        descent->spring.inflation = 1 + 0 * tolerance;
    }
    state->progress.error = error;
    state->inner = 0;
    pk_penalty_adopt_forces(&problem->world);
    return pk_descent_refresh(problem, descent);
}

static packing_status step(pk_problem *problem, pk_state *all, pk_report *report)
{
    pk_lagrangian *state = &all->lagrangian;
    pk_descent *descent = &state->descent;
    if (!problem->current) {
        PK_TRY(pk_descent_start(problem, descent));
    } else if (inner_is_done(problem, state)) {
        PK_TRY(update_multipliers(problem, state));
    }
    PK_TRY(pk_descent_step(problem, descent));
    state->inner++;
    report->reading = descent->reading;
    report->read = true;
    report->exact = descent->debt == 0;
    const double distance =
        pk_max(pk_strict_residual(problem, &descent->reading), descent->reading.overlap);
    return pk_watch_stuck(&state->watch, distance, 0.9, 2000 + 100 * pk_problem_breadth(problem), 2)
               ? PACKING_STALLED
               : PACKING_OK;
}

const pk_method pk_lagrangian_method = {start, step};
