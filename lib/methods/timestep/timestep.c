#include "methods/timestep/timestep.h"

#include "methods/timestep/progress.h"
#include "problem/certificate.h"
#include "problem/feasibility.h"
#include "problem/objective.h"
#include "problem/undo.h"
#include "starts/start.h"

/* Up to FEW bodies get POLISH_STEPS to reach gaps of this share of the usual; it costs them
 * nothing. */
enum { FEW = 64, POLISH_STEPS = 300 };
static const double polished_share = 1e-6;

enum { MOST_ORIGINS = 40 };

/* Iterations between looks for missing rows, and between looks at the lengths of the bonds. */
enum { LIST_INTERVAL = 32, BOND_INTERVAL = 8 };

/* Between two looks, the ascent leaves out the pairs that are further apart than this relative gap
   plus so many times its error. Where bodies move far together, that is most of the list. */
static const double working_gap = 0.05, working_errors = 2;

/* Halfway to the heavy ball, the steps are half as long again, and still stable without momentum.
 */
static const double heaviness = 0.5;

/* Newton's method has this many steps to give the bonds their lengths. While the ascent goes on,
   they may be off by this share of its error. */
enum { MOST_NEWTON_STEPS = 60 };
static const double bond_share = 0.3;

/* Shares of the goal for gaps: the range of a link that counts as a bond, and a bond's error. */
static const double bond_range = 0.7, bond_error = 0.25;

/* In diameters: the longest move that doubles resolve, and the longest that the first list follows.
 */
static const double longest_move = 1e13, listed_move = 2;

/* The band of loaded gaps, as a share of the move; the share of the overlap tolerance that bonds
   aim at; and the error of a blow-up. */
static const double band_per_move = 0.05, length_share = 0.9, greatest_error = 1e30;

/* A guess is dropped if it moves a body this many times as far as the step calls for. */
static const double misleading_guess = 50;

/* Curved rows are taken to be this far off at first, and refitted when the error is this share. */
static const double first_fit_error = 0.05, refit_share = 0.1;
static const pk_stall_rule no_better_fit = {.share = 0.9, .patience = 200, .growth = 1};

/* Where bodies turn, the origin moves much sooner: by at most this many diameters at a time, and
   not into more overlap than this, beyond which a body could slip through. */
enum { MOST_HALVINGS = 12 };
static const pk_stall_rule no_better_turn = {.share = 0.9, .patience = 24, .growth = 1};
static const double relaxing_move = 0.15, relaxing_overlap = 0.2;

/* A margin without room shrinks by this factor until it is negligible. */
static const double margin_shrinkage = 32, negligible_margin = 1e-6;

/* A wall's jitter is an error in the load that it carries, so the band is then this share of the
   tolerance, of the wall's free move; and at least the second, of any move. */
static const double load_share = 0.25, least_load_share = 0.01;

static packing_status give_up(const pk_problem *problem, const pk_timestep *step)
{
    pk_problem_explain_strain(problem,
                              pk_timestep_may_stand(problem, step)
                                  ? "this step could not be solved, and a shorter dt may help"
                                  : "the constraints cannot all hold in this step");
    return PACKING_STALLED;
}

static packing_status take_desired(pk_problem *problem, pk_timestep *step, const double *by_index)
{
    pk_dual *dual = &step->dual;
    const pk_layout layout = pk_problem_layout(problem);
    const double *mobilities = pk_contacts_mobilities(&problem->contacts);
    if (by_index != NULL) {
        pk_contacts_import(&problem->contacts, by_index, pk_problem_sizes(problem)->dimension,
                           dual->desired);
    } else {
        PK_TRY(pk_objective_check(problem));
        PK_TRY(pk_objective_update(problem, pk_positions(&problem->contacts)));
        for (size_t at = 0; at < pk_length(layout); at++) {
            dual->desired[at] =
                -(mobilities == NULL ? 1 : mobilities[at / layout.width]) * problem->gradient[at];
        }
    }
    pk_contacts_add_spins(&problem->contacts, dual->desired);
    step->pins_move = false;
    pk_contacts_mask(&problem->contacts,
                     problem->settings.move_pinned == 0 ? PK_PINS_AND_LOCKS : PK_LOCKS_ALONE,
                     dual->desired);
    for (size_t at = 0; pk_problem_sizes(problem)->pinned && at < pk_length(layout); at++) {
        step->pins_move |=
            mobilities != NULL && mobilities[at / layout.width] == 0 && dual->desired[at] != 0;
    }
    return PACKING_OK;
}

static double length_goal(const pk_problem *problem, const pk_timestep *step)
{
    const double tolerance =
        pk_min(problem->settings.overlap_tolerance, bond_error * problem->settings.tolerance);
    return pk_max(length_share * tolerance - step->rounding, step->rounding);
}

static packing_status correct_bonds(pk_problem *problem, pk_timestep *step)
{
    pk_contacts *contacts = &problem->contacts;
    const double goal = length_goal(problem, step);
    const pk_correction made =
        pk_linkage_correct(contacts, step->dual.velocity, goal, MOST_NEWTON_STEPS);
    pk_dual_note_correction(&step->dual, made);
    if (made.error > goal) {
        pk_problem_explain_link(problem, made.worst);
        return PACKING_STALLED;
    }
    return PACKING_OK;
}

static packing_status restart_ascent(pk_problem *problem, pk_timestep *step)
{
    step->stall = step->deep_stall = PK_NO_STALL;
    return pk_dual_prime(problem, &step->dual);
}

static void expect_curves(const pk_problem *problem, pk_timestep *step)
{
    step->fit_error = pk_contacts_have_curved_rows(&problem->contacts) ? first_fit_error : 0;
    step->fit_stall = PK_NO_STALL;
}

/* The rows are listed. */
static packing_status start_ascent(pk_problem *problem, pk_timestep *step, bool resumed)
{
    pk_dual *dual = &step->dual;
    if (!pk_linkage_begin(&problem->contacts, step->origin, dual->ascent.dt, step->bond_band)) {
        return PK_NO_MEMORY(problem->error, "the links");
    }
    expect_curves(problem, step);
    dual->ascent.step_factor = pk_ascent_stride(&dual->ascent);
    step->stall = step->deep_stall = PK_NO_STALL;
    step->origin_steps = 0;
    return resumed ? pk_dual_resume(problem, dual, pk_progress_momentum(step))
                   : pk_dual_prime(problem, dual);
}

static packing_status start_cold(pk_problem *problem, pk_timestep *step)
{
    pk_contacts_clear_forces(&problem->contacts);
    PK_TRY(pk_timestep_list(problem, step, pk_timestep_rows(step, NULL)));
    step->warm = false;
    return start_ascent(problem, step, false);
}

/* Linearises at the trial positions instead. The desired velocities shrink by the way already made,
   so that the step as a whole still obeys v = desired + mobility * force. */
static packing_status move_origin(pk_problem *problem, pk_timestep *step)
{
    pk_dual *dual = &step->dual;
    const pk_layout layout = pk_problem_layout(problem);
    pk_contacts_way(&problem->contacts, step->origin, pk_trial(&problem->contacts), dual->velocity);
    pk_dense_add(layout, dual->desired, -1 / dual->ascent.dt, dual->velocity, dual->desired);
    pk_dense_copy(layout, pk_trial(&problem->contacts), step->origin);
    pk_drives_move_origin(&problem->contacts);
    pk_contacts_invalidate(&problem->contacts);
    step->origins++;
    return start_cold(problem, step);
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
    step->bond_band = bond_range * step->gap_goal;
    *margin = step->rounding > settings->overlap_tolerance / 4 ? step->rounding : 0;
    if (pk_problem_sizes(problem)->count > FEW || step->steps > 0) {
        *margin = pk_max(*margin, (step->gap_goal - settings->overlap_tolerance) / 2);
    }
}

static packing_status attach_vectors(pk_contacts *contacts, pk_timestep *step)
{
    PK_TRY(pk_contacts_prepare_trial(contacts));
    PK_TRY(pk_contacts_prepare_anchor(contacts));
    PK_TRY(pk_contacts_attach(contacts, &step->origin, PK_STATE_VECTOR));
    PK_TRY(pk_contacts_attach(contacts, &step->share, PK_WORK_SCALARS));
    PK_TRY(pk_contacts_attach(contacts, &step->dual.desired, PK_WORK_VECTOR));
    PK_TRY(pk_contacts_attach(contacts, &step->dual.velocity, PK_WORK_VECTOR));
    return pk_contacts_attach(contacts, &step->dual.inverse_mass, PK_WORK_SCALARS);
}

packing_status pk_timestep_begin(pk_problem *problem, pk_timestep *step, double dt,
                                 const double *desired)
{
    pk_contacts *contacts = &problem->contacts;
    pk_dual *dual = &step->dual;
    dual->ascent = (pk_ascent){.dt = dt, .heaviness = heaviness};
    PK_TRY(pk_undo_set_arms(problem, true));
    pk_progress_begin(problem, step);
    PK_TRY(attach_vectors(contacts, step));
    PK_TRY(take_desired(problem, step, desired));
    const pk_drive_speeds walls = pk_drives_measure(contacts);
    const double per_speed = dt / pk_problem_sizes(problem)->unit;
    const double move =
        pk_max(pk_timestep_move(problem, step, dual->desired), per_speed * walls.wished);
    const double loaded_move = per_speed * walls.loaded;
    if (pk_max(move, loaded_move) > longest_move) {
        return PK_FAIL(
            problem->error, PACKING_ERROR_ARGUMENT,
            "dt times the fastest desired velocity is %g diameters, which doubles cannot resolve",
            pk_max(move, loaded_move));
    }
    PK_TRY(pk_drives_begin(contacts));
    step->forced = step->pins_move || walls.forced > 0;
    if (problem->outcome.failed) {
        pk_contacts_clear_forces(contacts);
    }
    problem->outcome.failed = false;
    step->warm = pk_contacts_have_forces(contacts);
    const bool resumed = step->warm && contacts->anchored;
    pk_contacts_unanchor(contacts);
    pk_dense_copy(pk_problem_layout(problem), pk_positions(contacts), step->origin);
    PK_TRY(pk_timestep_list(problem, step,
                            pk_timestep_rows(step, move < listed_move ? dual->desired : NULL)));
    step->start_overlap = step->first_overlap;
    const double scale = pk_max(pk_max(move, loaded_move), step->start_overlap);
    set_goals(problem, step,
              loaded_move > 0 ? problem->settings.tolerance *
                                    pk_max(load_share * loaded_move, least_load_share * scale)
                              : band_per_move * scale);
    if (step->start_overlap >= 1) {
        pk_dense_copy(pk_problem_layout(problem), step->origin, pk_trial(contacts));
        if (pk_start_part_coincident(problem, pk_trial(contacts))) {
            return move_origin(problem, step);
        }
    }
    PK_TRY(start_ascent(problem, step, resumed));
    /* The forces that just removed a deep overlap would throw the spheres far apart. */
    const bool misled =
        step->warm && pk_timestep_move(problem, step, dual->velocity) > misleading_guess * scale;
    return misled ? start_cold(problem, step) : PACKING_OK;
}

/* The reach of the lists grows by degrees, since a body that would go far is mostly stopped much
   sooner. */
static pk_list_request wider_rows(const pk_timestep *step)
{
    pk_list_request request = pk_timestep_rows(step, step->dual.velocity);
    request.gradual = true;
    return request;
}

static bool misses_rows(const pk_problem *problem, const pk_timestep *step)
{
    const pk_list_request request = wider_rows(step);
    return pk_contacts_strays(&problem->contacts, &request) > 0;
}

static packing_status widen(pk_problem *problem, pk_timestep *step)
{
    PK_TRY(pk_timestep_list(problem, step, wider_rows(step)));
    pk_linkage_mute_rows(&problem->contacts);
    expect_curves(problem, step);
    step->stall = step->deep_stall = PK_NO_STALL;
    return pk_dual_reweigh(problem, &step->dual);
}

/* A body that rocks under a load turns past its place of rest if its torque is that of the start,
   and the fit then runs away. Ever smaller shares of that turn lead the origin toward where it
   rests: Mann's iteration. */
static packing_status relax_origin(pk_problem *problem, pk_timestep *step)
{
    const double move = pk_timestep_move(problem, step, step->dual.velocity);
    const double allowed = pk_max(step->first_overlap, relaxing_overlap);
    double share = pk_min(1.0 / (2 + step->origins), pk_ratio(relaxing_move, move));
    double overlap = HUGE_VAL;
    for (int tries = 0; tries < MOST_HALVINGS && overlap > allowed; tries++) {
        pk_timestep_follow(problem, step, share);
        PK_TRY(pk_overlap_at(problem, pk_trial(&problem->contacts), &overlap));
        share /= 2;
    }
    return move_origin(problem, step);
}

static bool may_relax(const pk_problem *problem, const pk_timestep *step)
{
    return pk_contacts_turn(&problem->contacts) && step->origins < MOST_ORIGINS;
}

static packing_status refit(pk_problem *problem, pk_timestep *step, bool *changed)
{
    const pk_path path = pk_timestep_follow(problem, step, 1);
    double error = 0;
    PK_TRY(pk_contacts_refit(&problem->contacts, &path,
                             PK_CLEARLY * problem->settings.overlap_tolerance,
                             PK_CLEARLY * problem->settings.tolerance, &error, changed));
    const bool passing = pk_contacts_may_pass(&problem->contacts);
    *changed |= passing;
    if (!*changed) {
        return PACKING_OK;
    }
    step->fit_error =
        pk_max(pk_min(error + step->dual.ascent.margin, step->fit_error), DBL_EPSILON);
    const bool relaxing = may_relax(problem, step);
    if (passing ||
        pk_has_stalled(&step->fit_stall, error, relaxing ? no_better_turn : no_better_fit)) {
        return relaxing ? relax_origin(problem, step) : give_up(problem, step);
    }
    return restart_ascent(problem, step);
}

/* Where bodies turn, every row is curved. Its fit then follows the ascent, which keeps its
 * momentum. */
static packing_status refit_under_way(pk_problem *problem, pk_timestep *step)
{
    const pk_path path = pk_timestep_follow(problem, step, 1);
    bool changed = false;
    PK_TRY(pk_contacts_refit(&problem->contacts, &path, 0, 0, &(double){0}, &changed));
    step->dual.shifted |= changed;
    return PACKING_OK;
}

static bool is_within_goals(const pk_problem *problem, const pk_timestep *step,
                            const pk_totals *totals)
{
    const bool polishing = pk_problem_sizes(problem)->count <= FEW && step->steps < POLISH_STEPS;
    const double share = polishing ? polished_share : 1;
    const double gap_goal =
        pk_min(pk_max(share * step->gap_goal, 4 * step->rounding), step->gap_goal);
    const double overlap_goal =
        pk_min(problem->settings.overlap_tolerance, pk_max(gap_goal, step->rounding));
    return totals->max[PK_GAP] <= PK_CLEARLY * gap_goal &&
           totals->max[PK_OVERLAP] <= PK_CLEARLY * overlap_goal;
}

/* The rows hold, and none is missing. So do the true constraints, unless a row was curved or not
   conservative. */
static packing_status try_to_end(pk_problem *problem, pk_timestep *step)
{
    pk_contacts *contacts = &problem->contacts;
    bool again = false;
    PK_TRY(step->fit_error > 0 ? refit(problem, step, &again) : PACKING_OK);
    if (again) {
        return PACKING_RUNNING;
    }
    const pk_path path = pk_timestep_follow(problem, step, 1);
    double overlap = 0;
    PK_TRY(step->origins == 0 ? pk_contacts_check_images(contacts, &path) : PACKING_OK);
    PK_TRY(pk_overlap_at(problem, pk_trial(contacts), &overlap));
    if (overlap <= problem->settings.overlap_tolerance &&
        !pk_contacts_push_across(contacts, problem->settings.overlap_tolerance) &&
        (step->origins == 0 || pk_contacts_keep_images(contacts, &path))) {
        const double gap = pk_max(step->gap, pk_linkage_widest_gap(contacts));
        return pk_timestep_arrive(problem, step, (pk_certificate){overlap, gap});
    }
    PK_TRY(step->origins == MOST_ORIGINS ? give_up(problem, step) : move_origin(problem, step));
    return PACKING_RUNNING;
}

/* The rows of an overlapping start are best met by long detours, which the true constraints do not
   call for. */
static packing_status move_origin_partway(pk_problem *problem, pk_timestep *step)
{
    const double move = pk_timestep_move(problem, step, step->dual.velocity);
    pk_timestep_follow(problem, step, pk_min(1, pk_ratio(pk_max(step->first_overlap, 1), move)));
    return move_origin(problem, step);
}

/* True if the margin may be all that is in the way. */
static bool shrink_margin(pk_timestep *step)
{
    double *margin = &step->dual.ascent.margin;
    const bool hinders = *margin > 2 * step->rounding && step->error < 4 * *margin;
    if (hinders) {
        *margin = *margin > negligible_margin ? *margin / margin_shrinkage : step->rounding;
    }
    return hinders;
}

/* Either the margin leaves no room, or the first guess left a stress that drains too slowly, or the
   rows of an overlapping start contradict each other. */
static packing_status get_unstuck(pk_problem *problem, pk_timestep *step)
{
    if (shrink_margin(step)) {
        return restart_ascent(problem, step);
    }
    if (step->warm && step->origins == 0 && step->gap > step->gap_goal) {
        return start_cold(problem, step);
    }
    if (step->first_overlap <= problem->settings.overlap_tolerance ||
        step->origins == MOST_ORIGINS ||
        (may_relax(problem, step) && pk_timestep_may_stand(problem, step))) {
        return may_relax(problem, step) ? relax_origin(problem, step) : give_up(problem, step);
    }
    return move_origin_partway(problem, step);
}

static packing_status go_on(pk_problem *problem, pk_timestep *step, const pk_totals *totals,
                            bool missing)
{
    const pk_progress progress = pk_progress_judge(problem, step, totals);
    if (progress == PK_JAMMED) {
        pk_problem_explain_strain(problem, "the spheres are jammed, and the forces keep growing");
        return PACKING_STALLED;
    }
    if (progress == PK_MISLINEARISED && step->origins < MOST_ORIGINS) {
        if (step->origins > 1) {
            (void)shrink_margin(step);
        }
        return move_origin_partway(problem, step);
    }
    if (progress != PK_GAINING) {
        return get_unstuck(problem, step);
    }
    const bool turning = pk_contacts_turn(&problem->contacts);
    if (!turning && !missing && step->error < refit_share * step->fit_error) {
        bool restarted = false;
        step->fit_error /= 2;
        PK_TRY(refit(problem, step, &restarted));
        if (restarted) {
            return PACKING_OK;
        }
    }
    pk_dual_proceed(problem, &step->dual, totals, pk_progress_momentum(step));
    const bool due = missing || fmod(step->steps, LIST_INTERVAL) == 0;
    PK_TRY(due && misses_rows(problem, step) ? widen(problem, step) : PACKING_OK);
    PK_TRY(due && turning ? refit_under_way(problem, step) : PACKING_OK);
    if (due) {
        pk_dual_narrow(problem, &step->dual, working_gap + working_errors * step->error);
    }
    return PACKING_OK;
}

packing_status pk_timestep_iterate(pk_problem *problem, pk_timestep *step)
{
    pk_dual *dual = &step->dual;
    if (pk_problem_sizes(problem)->count <= FEW && step->steps == POLISH_STEPS) {
        set_goals(problem, step, step->gap_goal);
        PK_TRY(pk_dual_prime(problem, dual));
    }
    if (fmod(step->steps, BOND_INTERVAL) == 0) {
        const double goal = bond_share * (step->steps == 0 ? step->gap_goal : step->error);
        pk_dual_note_correction(dual,
                                pk_linkage_correct(&problem->contacts, dual->velocity,
                                                   pk_max(goal, length_goal(problem, step)), 1));
    }
    pk_totals totals = pk_dual_ascend(problem, dual);
    const double margin = dual->ascent.margin;
    const double overlap = totals.max[PK_OVERLAP];
    problem->iterations++;
    step->steps++;
    step->gap = totals.max[PK_GAP];
    step->error = pk_max(overlap > 0 ? overlap + margin : 0, step->gap - margin);
    if (!pk_moderate(step->error) || step->error > greatest_error) {
        return PK_FAIL(problem->error, PACKING_DIVERGED,
                       "the forces of the time step grew without bound");
    }
    bool within = is_within_goals(problem, step, &totals);
    PK_TRY(within ? correct_bonds(problem, step) : PACKING_OK);
    if (within && (dual->shifted || dual->scope == PK_SHORTLIST)) {
        const pk_totals corrected = pk_dual_measure(problem, dual);
        step->gap = corrected.max[PK_GAP];
        within = is_within_goals(problem, step, &corrected);
    }
    if (within && !misses_rows(problem, step)) {
        return try_to_end(problem, step);
    }
    PK_TRY(go_on(problem, step, &totals, within));
    return PACKING_RUNNING;
}
