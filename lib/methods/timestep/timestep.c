#include "methods/timestep/timestep.h"

#include "problem/certificate.h"
#include "problem/feasibility.h"
#include "problem/objective.h"
#include "starts/start.h"

/* Up to FEW bodies get POLISH_STEPS to reach gaps of this share of the usual; it costs them
 * nothing. */
enum { FEW = 64, POLISH_STEPS = 300 };
static const double polished_share = 1e-6;

enum { MOST_ORIGINS = 40, LIST_INTERVAL = 32 /* iterations between looks for missing rows */ };

/* With more momentum, contacts that open and close keep ringing, which outlasts the rest of a good
   guess's error. */
enum { WARM_STEPS = 250 };
static const double warm_momentum = 0.97;

/* In diameters: the longest move that doubles resolve, and the longest that the first list follows.
 */
static const double longest_move = 1e13, listed_move = 2;

/* The band of loaded gaps, as a share of the move; the share of the overlap tolerance that the rows
   aim at; and the error of a blow-up. */
static const double band_per_move = 0.05, overlap_share = 0.9, greatest_error = 1e30;

/* A guess is dropped if it moves a body this many times as far as the step calls for. */
static const double misleading_guess = 50;

/* Curved rows are taken to be this far off at first, and refitted when the error is this share. */
static const double first_fit_error = 0.05, refit_share = 0.1;
static const pk_stall_rule no_better_fit = {.share = 0.9, .patience = 200, .growth = 1};

/* A margin without room shrinks by this factor until it is negligible. */
static const double margin_shrinkage = 32, negligible_margin = 1e-6;

/* A start is deep while its overlap and the error exceed these. Its rows may contradict each other,
   so it is given up sooner. An iterate is worth keeping at this share of the best error. */
static const double deep_overlap = 0.05, deep_error = 0.01, better_share = 0.7;

static pk_stall_rule stall_rule(const pk_problem *problem, const pk_timestep *step)
{
    const double breadth = pk_problem_sizes(problem)->breadth;
    return step->first_overlap > deep_overlap && step->error > deep_error
               ? (pk_stall_rule){.share = 0.7, .patience = 50 + breadth}
               : (pk_stall_rule){.share = 0.9, .patience = 400 + 20 * breadth, .growth = 1};
}

static packing_status take_desired(pk_problem *problem, pk_dual *dual, const double *by_index)
{
    const pk_layout layout = pk_problem_layout(problem);
    const double *mobilities = pk_contacts_mobilities(&problem->contacts);
    if (by_index != NULL) {
        pk_contacts_import(&problem->contacts, by_index, dual->desired);
    } else {
        PK_TRY(pk_objective_check(problem));
        PK_TRY(pk_objective_update(problem, pk_positions(&problem->contacts)));
        for (size_t at = 0; at < pk_length(layout); at++) {
            dual->desired[at] =
                -(mobilities == NULL ? 1 : mobilities[at / layout.width]) * problem->gradient[at];
        }
    }
    pk_contacts_mask(&problem->contacts, dual->desired);
    return PACKING_OK;
}

/* In diameters. */
static double move_of(const pk_problem *problem, const pk_timestep *step, const double *velocity)
{
    return step->dual.ascent.dt * pk_contacts_longest_move(&problem->contacts, velocity) /
           pk_problem_sizes(problem)->unit;
}

static pk_list_request rows_for(const pk_timestep *step, const double *velocity)
{
    return (pk_list_request){step->origin, velocity, step->dual.ascent.dt, .forces = true};
}

/* Writes the ends of the paths to the trial positions. */
static pk_path follow(const pk_problem *problem, const pk_timestep *step, const double *velocity,
                      double share)
{
    const pk_path path = {step->origin, velocity, share * step->dual.ascent.dt};
    pk_dense_add(pk_problem_layout(problem), path.from, path.dt, velocity,
                 pk_trial(&problem->contacts));
    pk_contacts_hold(&problem->contacts);
    return path;
}

static packing_status restart_ascent(pk_problem *problem, pk_timestep *step)
{
    step->best_error = PK_LARGEST;
    step->stall = PK_NO_STALL;
    return pk_dual_prime(problem, &step->dual);
}

static packing_status start_cold(pk_problem *problem, pk_timestep *step)
{
    const pk_list_request request = rows_for(step, NULL);
    pk_contacts_clear_forces(&problem->contacts);
    PK_TRY(pk_contacts_update(&problem->contacts, &request));
    step->warm = false;
    step->dual.ascent.step_factor = 1;
    return restart_ascent(problem, step);
}

static packing_status linearise(pk_problem *problem, pk_timestep *step, pk_list_request request)
{
    PK_TRY(pk_contacts_update(&problem->contacts, &request));
    PK_TRY(pk_problem_check_conflict(problem));
    PK_TRY(pk_contacts_linearise(&problem->contacts, step->origin, &step->first_overlap));
    step->fit_error = pk_contacts_have_curved_rows(&problem->contacts) ? first_fit_error : 0;
    step->fit_stall = PK_NO_STALL;
    return restart_ascent(problem, step);
}

/* Linearises at the trial positions instead. The desired velocities shrink by the way already made,
   so that the step as a whole still obeys v = desired + mobility * force. */
static packing_status move_origin(pk_problem *problem, pk_timestep *step)
{
    pk_dual *dual = &step->dual;
    const pk_layout layout = pk_problem_layout(problem);
    pk_dense_add(layout, pk_trial(&problem->contacts), -1, step->origin, dual->velocity);
    pk_dense_add(layout, dual->desired, -1 / dual->ascent.dt, dual->velocity, dual->desired);
    pk_dense_copy(layout, pk_trial(&problem->contacts), step->origin);
    pk_contacts_clear_forces(&problem->contacts);
    pk_contacts_invalidate(&problem->contacts);
    step->origins++;
    return linearise(problem, step, rows_for(step, NULL));
}

/* The goals follow the size of the step, so that a slow host is not solved to nothing. The margin
   aims at the middle of the band between the two tolerances, which is reached long before its edge.
 */
static void set_goals(const pk_problem *problem, pk_timestep *step, double band)
{
    const pk_settings *settings = &problem->settings;
    double *margin = &step->dual.ascent.margin;
    step->rounding = pk_min(pk_contacts_rounding(&problem->contacts), settings->tolerance / 4);
    step->gap_goal = pk_min(pk_max(band, 4 * step->rounding), settings->tolerance);
    *margin = step->rounding > settings->overlap_tolerance / 4 ? step->rounding : 0;
    if (pk_problem_sizes(problem)->count > FEW || step->steps > 0) {
        *margin = pk_max(*margin, (step->gap_goal - settings->overlap_tolerance) / 2);
    }
}

packing_status pk_timestep_begin(pk_problem *problem, pk_timestep *step, double dt,
                                 const double *desired)
{
    pk_contacts *contacts = &problem->contacts;
    pk_dual *dual = &step->dual;
    dual->ascent = (pk_ascent){.dt = dt, .step_factor = 1};
    step->steps = step->origins = 0;
    PK_TRY(pk_contacts_prepare_trial(contacts));
    PK_TRY(pk_contacts_prepare_anchor(contacts));
    PK_TRY(pk_contacts_attach(contacts, &step->origin, PK_STATE_VECTOR));
    PK_TRY(pk_contacts_attach(contacts, &step->best_velocity, PK_WORK_VECTOR));
    PK_TRY(pk_contacts_attach(contacts, &dual->desired, PK_WORK_VECTOR));
    PK_TRY(pk_contacts_attach(contacts, &dual->velocity, PK_WORK_VECTOR));
    PK_TRY(pk_contacts_attach(contacts, &dual->inverse_mass, PK_WORK_SCALARS));
    PK_TRY(take_desired(problem, dual, desired));
    const double move = move_of(problem, step, dual->desired);
    if (move > longest_move) {
        return PK_FAIL(
            problem->error, PACKING_ERROR_ARGUMENT,
            "dt times the fastest desired velocity is %g diameters, which doubles cannot resolve",
            move);
    }
    if (problem->outcome.failed || move == 0) {
        pk_contacts_clear_forces(contacts);
    }
    problem->outcome.failed = false;
    step->warm = pk_contacts_have_forces(contacts);
    pk_contacts_unanchor(contacts);
    pk_dense_copy(pk_problem_layout(problem), pk_positions(contacts), step->origin);
    PK_TRY(linearise(problem, step, rows_for(step, move < listed_move ? dual->desired : NULL)));
    if (step->first_overlap >= 1) {
        pk_dense_copy(pk_problem_layout(problem), step->origin, pk_trial(contacts));
        PK_TRY(pk_start_part_coincident(problem, pk_trial(contacts)) ? move_origin(problem, step)
                                                                     : PACKING_OK);
    }
    const double scale = pk_max(move, step->first_overlap);
    set_goals(problem, step, band_per_move * scale);
    /* The forces that just removed a deep overlap would throw the spheres far apart. */
    const bool misled =
        step->warm && move_of(problem, step, dual->velocity) > misleading_guess * scale;
    return misled ? start_cold(problem, step) : PACKING_OK;
}

static packing_status arrive(pk_problem *problem, pk_timestep *step, pk_certificate certificate)
{
    pk_contacts_accept(&problem->contacts);
    pk_contacts_anchor(&problem->contacts, &step->origin);
    problem->outcome.certificate = certificate;
    problem->outcome.measured = true;
    return PACKING_OK;
}

/* Lists the rows that the present velocities could break, if any is missing. The reach of the lists
   grows by degrees, since a body that would go far is mostly stopped much sooner. */
static packing_status widen(pk_problem *problem, pk_timestep *step, bool *widened)
{
    pk_list_request request = rows_for(step, step->dual.velocity);
    request.gradual = true;
    *widened = pk_contacts_strays(&problem->contacts, &request) > 0;
    return *widened ? linearise(problem, step, request) : PACKING_OK;
}

static packing_status refit(pk_problem *problem, pk_timestep *step, bool *changed)
{
    const pk_path path = follow(problem, step, step->dual.velocity, 1);
    double error = 0;
    PK_TRY(pk_contacts_refit(&problem->contacts, &path,
                             overlap_share * problem->settings.overlap_tolerance,
                             PK_CLEARLY * problem->settings.tolerance, &error, changed));
    if (!*changed) {
        return PACKING_OK;
    }
    step->fit_error =
        pk_max(pk_min(error + step->dual.ascent.margin, step->fit_error), DBL_EPSILON);
    return pk_has_stalled(&step->fit_stall, error, no_better_fit) ? PACKING_STALLED
                                                                  : restart_ascent(problem, step);
}

/* The rows hold. So do the true constraints, unless a row was missing, curved or not conservative.
 */
static packing_status try_to_end(pk_problem *problem, pk_timestep *step)
{
    pk_contacts *contacts = &problem->contacts;
    bool again = false;
    PK_TRY(widen(problem, step, &again));
    PK_TRY(!again && step->fit_error > 0 ? refit(problem, step, &again) : PACKING_OK);
    if (again) {
        return PACKING_RUNNING;
    }
    const pk_path path = follow(problem, step, step->dual.velocity, 1);
    double overlap = 0;
    PK_TRY(step->origins == 0 ? pk_contacts_check_images(contacts, &path) : PACKING_OK);
    PK_TRY(pk_overlap_at(problem, pk_trial(contacts), &overlap));
    if (overlap <= problem->settings.overlap_tolerance &&
        (step->origins == 0 || pk_contacts_keep_images(contacts, &path))) {
        return arrive(problem, step, (pk_certificate){overlap, step->gap});
    }
    PK_TRY(step->origins == MOST_ORIGINS ? PACKING_STALLED : move_origin(problem, step));
    return PACKING_RUNNING;
}

/* Either the margin leaves no room, or the first guess left a stress that drains too slowly, or the
   rows of an overlapping start contradict each other. */
static packing_status get_unstuck(pk_problem *problem, pk_timestep *step)
{
    double *margin = &step->dual.ascent.margin;
    if (*margin > 2 * step->rounding && step->error < 4 * *margin) {
        *margin = *margin > negligible_margin ? *margin / margin_shrinkage : step->rounding;
        return restart_ascent(problem, step);
    }
    if (step->warm && step->origins == 0 && step->gap > step->gap_goal) {
        return start_cold(problem, step);
    }
    if (step->first_overlap <= problem->settings.overlap_tolerance ||
        step->origins == MOST_ORIGINS) {
        return PACKING_STALLED;
    }
    /* Such rows are best met by long detours, which the true constraints do not call for. */
    const double *velocity = step->dual.velocity;
    follow(problem, step, velocity,
           pk_min(1, pk_ratio(pk_max(step->first_overlap, 1), move_of(problem, step, velocity))));
    return move_origin(problem, step);
}

static packing_status go_on(pk_problem *problem, pk_timestep *step, const pk_totals *totals)
{
    bool restarted = false;
    if (step->error < better_share * step->best_error) {
        step->best_error = step->error;
        pk_dense_copy(pk_problem_layout(problem), step->dual.velocity, step->best_velocity);
    }
    if (pk_has_stalled(&step->stall, step->error, stall_rule(problem, step))) {
        return get_unstuck(problem, step);
    }
    if (step->error < refit_share * step->fit_error) {
        step->fit_error /= 2;
        PK_TRY(refit(problem, step, &restarted));
    }
    PK_TRY(!restarted && fmod(step->steps, LIST_INTERVAL) == 0 ? widen(problem, step, &restarted)
                                                               : PACKING_OK);
    if (!restarted) {
        pk_dual_proceed(problem, &step->dual, totals,
                        step->warm && step->steps < WARM_STEPS ? warm_momentum : 1);
    }
    return PACKING_OK;
}

packing_status pk_timestep_iterate(pk_problem *problem, pk_timestep *step)
{
    const bool few = pk_problem_sizes(problem)->count <= FEW;
    if (few && step->steps == POLISH_STEPS) {
        const pk_stall stall = step->stall;
        set_goals(problem, step, step->gap_goal);
        PK_TRY(restart_ascent(problem, step));
        step->stall = stall;
    }
    const pk_totals totals = pk_dual_ascend(problem, &step->dual);
    const double margin = step->dual.ascent.margin;
    const double overlap = totals.max[PK_OVERLAP];
    problem->iterations++;
    step->steps++;
    step->gap = totals.max[PK_GAP];
    step->error = pk_max(overlap > 0 ? overlap + margin : 0, step->gap - margin);
    if (!pk_moderate(step->error) || step->error > greatest_error) {
        return PK_FAIL(problem->error, PACKING_DIVERGED,
                       "the forces of the time step grew without bound");
    }
    const double share = few && step->steps < POLISH_STEPS ? polished_share : 1;
    const double gap_goal =
        pk_min(pk_max(share * step->gap_goal, 4 * step->rounding), step->gap_goal);
    const double overlap_goal =
        pk_min(problem->settings.overlap_tolerance, pk_max(gap_goal, step->rounding));
    if (step->gap <= PK_CLEARLY * gap_goal && overlap <= overlap_share * overlap_goal) {
        return try_to_end(problem, step);
    }
    PK_TRY(go_on(problem, step, &totals));
    return PACKING_RUNNING;
}

packing_status pk_timestep_settle(pk_problem *problem, pk_timestep *step)
{
    enum { MOST_HALVINGS = 20 };
    const pk_layout layout = pk_problem_layout(problem);
    const pk_dual *dual = &step->dual;
    double *taken = step->best_velocity;
    if (step->best_error >= step->error / 2) {
        pk_dense_copy(layout, dual->velocity, taken);
    }
    /* An unfinished step may overlap, but nothing may pass through anything, or leave the lists. */
    pk_list_request listed = rows_for(step, taken);
    for (size_t k = 0; k < MOST_HALVINGS && pk_contacts_strays(&problem->contacts, &listed) > 0;
         k++) {
        listed.stretch /= 2;
    }
    pk_dense_scale(layout,
                   pk_min(pk_dual_safe_share(problem, taken, dual->ascent.dt),
                          listed.stretch / dual->ascent.dt),
                   taken);
    const double scale =
        pk_max(pk_dense_square(layout, dual->desired), pk_dense_square(layout, taken));
    const double misfit =
        sqrt(pk_ratio(pk_dense_add(layout, taken, -1, dual->velocity, NULL), scale));
    double overlap = 0;
    follow(problem, step, taken, 1);
    PK_TRY(pk_overlap_at(problem, pk_trial(&problem->contacts), &overlap));
    return arrive(problem, step, (pk_certificate){overlap, pk_max(misfit, step->gap)});
}
