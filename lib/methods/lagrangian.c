/* `auto` under an objective: an augmented Lagrangian with L-BFGS inside.

   The springs are kept as soft as will do, since spheres roll past each other ever more slowly as
   they stiffen. A cold solve begins with springs alone: multipliers taken while the spheres still
   change partners would push pairs that have long since parted. */
#include "methods/certificate.h"
#include "methods/method.h"
#include "methods/objective.h"
#include "methods/start.h"

enum { FEW = 100 };

/* The strain is the relative overlap that springs alone would allow the most loaded contact. */
static const double first_update_strain = 0.3;
static const double warm_strain = 0.03;
static const double least_strain = 1e-3;

static bool has_obstacles(const pk_world *world)
{
    bool found = world->sizes.pinned;
    for (size_t k = 0; k < world->walls.count; k++) {
        found |= !pk_wall_is_container(&world->walls.items[k]);
    }
    return found;
}

static double cold_stiffness(const pk_problem *problem, bool ordered)
{
    const pk_world *world = &problem->world;
    const double own = pk_objective_stiffness(problem);
    const double breadth = pk_problem_breadth(problem);
    const double pull = pk_ratio(problem->gradient_norm, sqrt((double)world->spheres.count));
    /* Pulls add up along a chain of contacts, which may cross the whole packing. */
    const double load = pk_min(pull / world->sizes.unit, own * breadth) * breadth;
    /* A lattice must not slip, nor a sphere be squeezed past an obstacle. A heap is to keep its
       order, and a disordered cluster packs better for being crushed first. */
    const bool firm = ordered || has_obstacles(world);
    const double crushing = problem->settings.objective == PK_QUADRATIC ? 0.5 : 6;
    return pk_max(3 * own, (firm ? 30 : crushing) * load);
}

static packing_status start(pk_problem *problem, pk_state *state, const pk_reading *reading)
{
    const double warm = reading == NULL ? 0 : reading->load / warm_strain;
    bool ordered = false;
    PK_TRY(pk_start_arrange(problem, reading, &ordered));
    PK_TRY(pk_objective_update(problem, problem->world.spheres.position));
    const double stiffness = pk_max(cold_stiffness(problem, ordered), warm);
    state->lagrangian =
        (pk_lagrangian){.descent = {.kind = PK_LAGRANGIAN, .spring = {stiffness, 1}},
                        .progress = {.error = PK_LARGEST, .stiffness = stiffness},
                        .watch = pk_watch_start(),
                        .springs_alone = warm == 0};
    pk_penalty_adopt_forces(&problem->world);
    return PACKING_OK;
}

static bool ran_long(const pk_problem *problem, const pk_lagrangian *state)
{
    return state->inner >= (state->settling ? 5 : 1) * (800 + 10 * pk_problem_breadth(problem));
}

static bool inner_is_done(const pk_problem *problem, pk_lagrangian *state)
{
    const pk_reading *reading = &state->descent.reading;
    const double tolerance = problem->settings.tolerance;
    /* Once the contacts are near the tolerances, what is left is for the loose spheres to come to
       rest. They bump about as they do, and an update would only upset the balance again. */
    state->settling =
        !state->springs_alone && reading->overlap < 0.02 * tolerance && reading->gap < tolerance;

    /* An error that spans the whole packing leaves little imbalance on any one sphere. */
    const double accuracy =
        pk_min(state->springs_alone ? 0.02 : 0.1, 2 / pk_problem_breadth(problem));
    const pk_reading balance = {.imbalance = reading->imbalance};
    const bool converged =
        reading->imbalance <= accuracy * sqrt(reading->change_squares) &&
        (!state->settling || pk_strict_residual(problem, &balance) <= 0.7 * tolerance);
    return pk_descent_settled(&state->descent) && state->inner >= 2 &&
           (converged || ran_long(problem, state));
}

/* Aiming at the middle of the gaps that the certificate allows ends a large solve without a
   finishing pass. The margin raises W by margin * virial, so it is cut where that would show. */
static double margin_for(const pk_problem *problem, const pk_reading *reading)
{
    const double cost = problem->curvature * reading->virial;
    const double share =
        cost > 0 ? pk_min(2.5 * pk_power(problem->gradient_norm, 2) / cost, 0.45) : 0.45;
    return problem->world.spheres.count > FEW ? share * problem->settings.tolerance : 0;
}

/* A jam shows as an overlap that stiffer and stiffer springs do not reduce. */
static packing_status stiffen(pk_lagrangian *state, double factor)
{
    const double overlap = state->descent.reading.overlap;
    double *stiffness = &state->descent.spring.stiffness;
    if (overlap < 0.7 * state->progress.overlap) {
        state->progress.overlap = overlap;
        state->progress.stiffness = *stiffness;
    }
    /* The worst overlap of a jam wavers by a factor of two, which must not pass for progress. */
    if (overlap > 4 * state->progress.overlap) {
        state->progress.overlap = overlap;
    }
    *stiffness *= factor;
    return *stiffness > 1e4 * state->progress.stiffness ? PACKING_STALLED : PACKING_OK;
}

static packing_status update_multipliers(pk_problem *problem, pk_lagrangian *state, double strain)
{
    pk_spring *spring = &state->descent.spring;
    const pk_reading *reading = &state->descent.reading;
    const double tolerance = problem->settings.tolerance;
    const double error =
        sqrt(reading->change_squares) / spring->stiffness / problem->world.sizes.unit;
    const double violation = pk_max(reading->overlap, reading->gap);
    const bool lagging = error > 0.7 * state->progress.error && !ran_long(problem, state);
    state->progress.error = error;
    const double inflation = 1 + margin_for(problem, reading);
    if (spring->inflation == 1 && inflation > 1 && violation < 10 * tolerance) {
        spring->inflation = inflation;
        state->progress.error = PK_LARGEST;
    } else if (reading->overlap < 2 * (spring->inflation - 1) &&
               spring->stiffness > 30 * state->progress.stiffness) {
        /* The spheres fit exactly, and have no room for the margin. */
        spring->inflation = 1 + DBL_EPSILON;
    } else if (lagging) {
        const bool persists = ++state->lags % 4 == 0;

        /* Nearly isostatic contacts buckle under any but very stiff springs, round after round. */
        const double insistence = pk_max(pk_power((double)state->lags / 48, 2), 1);
        const bool due = persists || violation > 0.3 * tolerance;
        PK_TRY(due && strain * insistence > least_strain ? stiffen(state, 1.5) : PACKING_OK);
    }
    pk_penalty_adopt_forces(&problem->world);
    return PACKING_OK;
}

/* Springs that stiffened against a wedge, or were made for a far start, can outlast their cause.
   Spheres that are free again then bounce on them, and a whole round ends nowhere near balance. */
static bool is_bouncing(const pk_problem *problem, const pk_lagrangian *state)
{
    const pk_world *world = &problem->world;
    const double pull = pk_ratio(problem->gradient_norm, sqrt((double)world->spheres.count));
    const double needed = pk_max(pull / world->sizes.unit * pk_problem_breadth(problem),
                                 problem->settings.objective < PK_FIELD);
    return ran_long(problem, state) && needed > 0 &&
           state->descent.spring.stiffness > 100 * needed &&
           state->descent.reading.imbalance > 0.5 * problem->gradient_norm;
}

static packing_status next_round(pk_problem *problem, pk_lagrangian *state)
{
    pk_descent *descent = &state->descent;
    const pk_reading *reading = &descent->reading;
    const double strain = reading->load / descent->spring.stiffness;
    state->springs_alone &= strain > first_update_strain;
    if (is_bouncing(problem, state)) {
        descent->spring.stiffness /= 10;
    } else {
        PK_TRY(state->springs_alone ? stiffen(state, 2)
                                    : update_multipliers(problem, state, strain));
    }
    state->inner = 0;
    state->settling = false;
    return pk_descent_refresh(problem, descent);
}

static packing_status step(pk_problem *problem, pk_state *all, pk_report *report)
{
    pk_lagrangian *state = &all->lagrangian;
    pk_descent *descent = &state->descent;
    if (!problem->current) {
        PK_TRY(pk_descent_start(problem, descent));
    } else if (inner_is_done(problem, state)) {
        PK_TRY(next_round(problem, state));
    }
    PK_TRY(pk_descent_step(problem, descent));
    state->inner++;
    report->reading = descent->reading;
    report->read = true;
    report->exact = descent->debt == 0;
    /* A pile can creep for thousands of steps before it settles, so this is a last resort. */
    const double distance =
        pk_max(pk_strict_residual(problem, &descent->reading), descent->reading.overlap);
    const double patience = 2000 + 1000 * pk_problem_breadth(problem);
    return pk_watch_stuck(&state->watch, distance, 0.9, 3 * patience, 2) ? PACKING_STALLED
                                                                         : PACKING_OK;
}

const pk_method pk_lagrangian_method = {start, step};
