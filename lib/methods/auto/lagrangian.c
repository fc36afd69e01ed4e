/* `auto` under an objective: an augmented Lagrangian with L-BFGS inside.

   The springs are kept as soft as will do, since spheres roll past each other ever more slowly as
   they stiffen. A cold solve begins with springs alone: multipliers taken while the spheres still
   change partners would push pairs that have long since parted. */
#include "methods/auto/separation.h"
#include "methods/descent/descent.h"
#include "methods/stall.h"
#include "problem/certificate.h"
#include "problem/objective.h"
#include "starts/start.h"

#include <limits.h>

enum { FEW = 100 };

/* The strain is the relative overlap that springs alone would allow the most loaded contact. */
static const double first_update_strain = 0.3;
static const double warm_strain = 0.03;
static const double least_strain = 1e-3;

typedef struct lagrangian {
    pk_descent descent;
    struct {
        double error;              /* of the constraints, at the last update of the multipliers */
        double overlap, stiffness; /* when the overlap last fell markedly */
    } progress;
    pk_stall stall;
    unsigned inner, lags;
    bool settling;      /* the contacts have come near the tolerances */
    bool springs_alone; /* the multipliers are not yet in play */
    bool margin_tried;
} lagrangian;

static double cold_stiffness(const pk_problem *problem, bool ordered)
{
    const pk_sizes *sizes = pk_problem_sizes(problem);
    const double own = pk_objective_stiffness(problem);
    /* Pulls add up along a chain of contacts, which may cross the whole packing. */
    const double load =
        pk_min(pk_objective_pull(problem) / sizes->unit, own * sizes->breadth) * sizes->breadth;
    /* A lattice must not slip, nor a sphere be squeezed past an obstacle. A heap is to keep its
       order, and a disordered cluster packs better for being crushed first. */
    const bool firm = ordered || pk_contacts_have_obstacles(&problem->contacts);
    const double crushing = pk_problem_objective(problem)->cohesive ? 0.5 : 6;
    return pk_max(3 * own, (firm ? 30 : crushing) * load);
}

static packing_status start(pk_problem *problem, void *workspace, const pk_residuals *found)
{
    lagrangian *state = workspace;
    const double warm = found == NULL ? 0 : found->load / warm_strain;
    bool ordered = false;
    PK_TRY(pk_start_arrange(problem, found, &ordered));
    PK_TRY(pk_objective_update(problem, pk_positions(&problem->contacts)));
    const double stiffness = pk_max(cold_stiffness(problem, ordered), warm);
    *state = (lagrangian){.descent = state->descent,
                          .progress = {.error = PK_LARGEST, .stiffness = stiffness},
                          .stall = PK_NO_STALL,
                          .springs_alone = warm == 0};
    state->descent.spring = (pk_spring){stiffness, 0};
    state->descent.phase = PK_DESCENT_NEW;
    pk_contacts_adopt_forces(&problem->contacts);
    return PACKING_OK;
}

static bool ran_long(const pk_problem *problem, const lagrangian *state)
{
    return state->inner >=
           (state->settling ? 5 : 1) * (800 + 10 * pk_problem_sizes(problem)->breadth);
}

static bool inner_is_done(const pk_problem *problem, lagrangian *state)
{
    const pk_residuals *residuals = &state->descent.residuals;
    const double tolerance = problem->settings.tolerance;
    /* Once the contacts are near the tolerances, what is left is for the loose spheres to come to
       rest. They bump about as they do, and an update would only upset the balance again. */
    state->settling = !state->springs_alone && residuals->overlap < 0.02 * tolerance &&
                      residuals->gap < tolerance;

    /* An error that spans the whole packing leaves little imbalance on any one sphere. */
    const double accuracy =
        pk_min(state->springs_alone ? 0.02 : 0.1, 2 / pk_problem_sizes(problem)->breadth);
    const pk_residuals balance = {.imbalance = residuals->imbalance};
    const bool converged =
        residuals->imbalance <= accuracy * sqrt(residuals->change_squares) &&
        (!state->settling || pk_strict_residual(problem, &balance) <= 0.7 * tolerance);
    return pk_descent_settled(&state->descent) && state->inner >= 2 &&
           (converged || ran_long(problem, state));
}

/* Aiming at the middle of the gaps that the certificate allows ends a large solve without a
   finishing pass. The margin raises W by margin * virial, so it is cut where that would show. */
static double margin_for(const pk_problem *problem, const pk_residuals *residuals)
{
    const double cost = problem->curvature * residuals->virial;
    const double share =
        cost > 0 ? pk_min(2.5 * pk_power(problem->gradient_norm, 2) / cost, 0.45) : 0.45;
    return pk_problem_sizes(problem)->count > FEW ? share * problem->settings.tolerance : 0;
}

/* A jam shows as an overlap that stiffer and stiffer springs do not reduce. */
static packing_status stiffen(lagrangian *state, double factor)
{
    const double overlap = state->descent.residuals.overlap;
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

static packing_status update_multipliers(pk_problem *problem, lagrangian *state, double strain)
{
    pk_spring *spring = &state->descent.spring;
    const pk_residuals *residuals = &state->descent.residuals;
    const double tolerance = problem->settings.tolerance;
    const double error =
        sqrt(residuals->change_squares) / spring->stiffness / pk_problem_sizes(problem)->unit;
    const double violation = pk_max(residuals->overlap, residuals->gap);
    const bool lagging = error > 0.7 * state->progress.error && !ran_long(problem, state);
    state->progress.error = error;
    const double margin = margin_for(problem, residuals);
    if (!state->margin_tried && margin > 0 && violation < 10 * tolerance) {
        spring->margin = margin;
        state->margin_tried = true;
        state->progress.error = PK_LARGEST;
    } else if (residuals->overlap < 2 * spring->margin &&
               spring->stiffness > 30 * state->progress.stiffness) {
        /* The spheres fit exactly, and have no room for the margin. */
        spring->margin = 0;
    } else if (lagging) {
        const bool persists = ++state->lags % 4 == 0;

        /* Nearly isostatic contacts buckle under any but very stiff springs, round after round. */
        const double insistence = pk_max(pk_power((double)state->lags / 48, 2), 1);
        const bool due = persists || violation > 0.3 * tolerance;
        PK_TRY(due && strain * insistence > least_strain ? stiffen(state, 1.5) : PACKING_OK);
    }
    pk_contacts_adopt_forces(&problem->contacts);
    return PACKING_OK;
}

/* Springs that stiffened against a wedge, or were made for a far start, can outlast their cause.
   Spheres that are free again then bounce on them, and a whole round ends nowhere near balance. */
static bool is_bouncing(const pk_problem *problem, const lagrangian *state)
{
    const pk_sizes *sizes = pk_problem_sizes(problem);
    const double needed = pk_max(pk_objective_pull(problem) / sizes->unit * sizes->breadth,
                                 pk_problem_objective(problem)->curvature);
    return ran_long(problem, state) && needed > 0 &&
           state->descent.spring.stiffness > 100 * needed &&
           state->descent.residuals.imbalance > 0.5 * problem->gradient_norm;
}

static packing_status next_round(pk_problem *problem, lagrangian *state)
{
    pk_descent *descent = &state->descent;
    const pk_residuals *residuals = &descent->residuals;
    const double strain = residuals->load / descent->spring.stiffness;
    state->springs_alone &= strain > first_update_strain;
    if (is_bouncing(problem, state)) {
        descent->spring.stiffness /= 10;
    } else {
        PK_TRY(state->springs_alone ? stiffen(state, 2)
                                    : update_multipliers(problem, state, strain));
    }
    state->inner = 0;
    state->settling = false;
    descent->phase = PK_DESCENT_CHANGED;
    return PACKING_OK;
}

static packing_status step(pk_problem *problem, void *workspace, pk_report *report)
{
    lagrangian *state = workspace;
    pk_descent *descent = &state->descent;
    if (descent->phase == PK_DESCENT_EVALUATED && inner_is_done(problem, state)) {
        PK_TRY(next_round(problem, state));
    }
    PK_TRY(pk_descent_step(problem, descent, PK_SPRINGS_LOADED, report));
    state->inner++;
    /* A pile can creep for thousands of steps before it settles, so this is a last resort. */
    const pk_stall_rule rule = {0.9, 6000 + 3000 * pk_problem_sizes(problem)->breadth, 2};
    const double distance =
        pk_max(pk_strict_residual(problem, &descent->residuals), descent->residuals.overlap);
    return pk_has_stalled(&state->stall, distance, rule) ? PACKING_STALLED : PACKING_OK;
}

static void archive_lagrangian(pk_archive *archive, pk_problem *problem, void *workspace)
{
    lagrangian *state = workspace;
    pk_archive_descent(archive, problem, &state->descent);
    PK_ARCHIVE_DOUBLES(archive, state->progress);
    PK_ARCHIVE_DOUBLES(archive, state->stall);
    pk_archive_number(archive, &state->inner, INT_MAX);
    pk_archive_number(archive, &state->lags, INT_MAX);
    pk_archive_flag(archive, &state->springs_alone);
    pk_archive_flag(archive, &state->settling);
    pk_archive_flag(archive, &state->margin_tried);
}

const pk_method pk_auto_method = {sizeof(lagrangian),
                                  start,
                                  step,
                                  pk_descent_interrupt,
                                  archive_lagrangian,
                                  pk_descent_release,
                                  .without_objective = &pk_separation_method,
                                  .may_wedge = true};
