#include "methods/solve.h"

#include "methods/auto/finishing.h"
#include "problem/certificate.h"
#include "problem/feasibility.h"
#include "problem/objective.h"
#include "problem/undo.h"
#include "starts/rehouse.h"
#include "starts/start.h"
#include "support/memory.h"

#include <limits.h>

/* A finishing pass is tried at an overlap and a residual of these shares of the tolerance. The next
   must wait until the overlap has shrunk by the last. */
static const double finishing_overlap = 0.25, finishing_residual = 0.8, finishing_progress = 0.4;

/* Wedged spheres get this many new starts; more than FEW_SPHERES get one. */
enum { MOST_RETRIES = 3, FEW_SPHERES = 1000 };

const pk_method *pk_method_in_use(const pk_problem *problem, const pk_solve *solve)
{
#define METHOD(name) &pk_##name##_method,
    static const pk_method *const methods[] = {PK_ALGORITHMS(METHOD)};
    const pk_method *method =
        solve->handed_over ? &pk_auto_method : methods[problem->settings.algorithm];
    const bool replaced = method->without_objective != NULL && pk_problem_objective(problem)->zero;
    return replaced ? method->without_objective : method;
}

static void close_workspace(pk_problem *problem, pk_workspace *workspace)
{
    if (workspace->method != NULL) {
        pk_contacts_detach(&problem->contacts, workspace->memory, workspace->method->size);
        if (workspace->method->release != NULL) {
            workspace->method->release(workspace->memory);
        }
        pk_free(workspace->memory);
        *workspace = (pk_workspace){0};
    }
}

static packing_status open_workspace(pk_problem *problem, pk_workspace *workspace,
                                     const pk_method *method)
{
    if (workspace->method != method) {
        close_workspace(problem, workspace);
        workspace->memory = pk_allocate_zeroed(1, method->size);
        if (workspace->memory == NULL) {
            return PK_NO_MEMORY(problem->error, "the method");
        }
        workspace->method = method;
    }
    return PACKING_OK;
}

void pk_solve_release(pk_problem *problem, pk_solve *solve)
{
    close_workspace(problem, &solve->own);
    close_workspace(problem, &solve->finishing);
}

static const pk_workspace *at_work(const pk_solve *solve)
{
    return solve->phase == PK_FINISHING ? &solve->finishing : &solve->own;
}

static void interrupt(const pk_solve *solve)
{
    const pk_workspace *workspace = at_work(solve);
    if (solve->phase != PK_UNSTARTED && workspace->method->interrupt != NULL) {
        workspace->method->interrupt(workspace->memory);
    }
}

void pk_solve_end(pk_solve *solve)
{
    solve->phase = PK_UNSTARTED;
    solve->retries = 0;
    solve->handed_over = false;
}

void pk_solve_restart(pk_problem *problem, pk_solve *solve)
{
    pk_solve_end(solve);
    problem->outcome.measured = false;
}

void pk_solve_retune(pk_problem *problem, pk_solve *solve, bool tolerances)
{
    if (solve->phase != PK_UNSTARTED && at_work(solve)->method->tunable) {
        interrupt(solve);
        solve->phase = tolerances ? PK_REOPENED : solve->phase;
    } else if (tolerances || solve->handed_over) {
        pk_solve_restart(problem, solve);
    }
}

/* Takes exact residuals as the certificate of the present state. */
static bool certified(pk_problem *problem, const pk_residuals *residuals)
{
    problem->outcome.certificate = pk_certificate_of(problem, residuals);
    problem->outcome.measured = true;
    return pk_certificate_holds(problem, problem->outcome.certificate);
}

/* Whether they are within this share of the tolerances, without leaning on the residual's floor. */
static bool within(const pk_problem *problem, const pk_residuals *residuals, double share)
{
    return residuals->overlap <= share * problem->settings.overlap_tolerance &&
           pk_strict_residual(problem, residuals) <= share * problem->settings.tolerance;
}

static packing_status start_method(pk_problem *problem, pk_solve *solve, const pk_residuals *found)
{
    const pk_method *method = pk_method_in_use(problem, solve);
    PK_TRY(open_workspace(problem, &solve->own, method));
    PK_TRY(pk_objective_probe(problem));
    PK_TRY(method->start(problem, solve->own.memory, found));
    return pk_problem_check_conflict(problem);
}

packing_status pk_solve_open_problem(pk_problem *problem, pk_solve *solve)
{
    bool shrunk = false;
    interrupt(solve);
    PK_TRY(pk_undo_keep_forces(problem));
    const packing_status status = pk_problem_open(problem, &shrunk);
    if (shrunk) {
        pk_solve_release(problem, solve);
        solve->phase = PK_UNSTARTED;
    }
    return status;
}

static packing_status open_solve(pk_problem *problem, pk_solve *solve)
{
    PK_TRY(pk_solve_open_problem(problem, solve));
    const bool starting = solve->phase == PK_UNSTARTED;
    if (starting && (problem->outcome.failed || pk_problem_objective(problem)->zero)) {
        pk_contacts_clear_forces(&problem->contacts);
    }
    problem->outcome.failed = false;
    pk_contacts_unanchor(&problem->contacts);
    PK_TRY(pk_undo_set_arms(problem, false));
    pk_contacts_forget_link_pushes(&problem->contacts);
    problem->wedgings = solve->retries;
    pk_residuals found;
    const packing_status listed = pk_certificate_measure(problem, true, &found);
    if (listed != PACKING_LIMIT) {
        PK_TRY(listed);
        PK_TRY(pk_problem_check_conflict(problem));
        if (certified(problem, &found)) {
            return PACKING_OK;
        }
    }
    problem->outcome.measured = false;
    PK_TRY(starting ? start_method(problem, solve, listed == PACKING_OK ? &found : NULL)
                    : PACKING_OK);
    solve->goal = finishing_overlap * problem->settings.tolerance;
    solve->pause = 0;
    solve->judged = true;
    solve->phase = PK_ITERATING;
    return PACKING_RUNNING;
}

/* While its springs are soft, a method can press a few spheres into a row that is too long for
   their container, and that no stiffer spring undoes. */
static bool try_again(pk_problem *problem, pk_solve *solve)
{
    const unsigned retries = solve->retries + 1;
    if (!solve->own.method->may_wedge || problem->settings.tolerance == 0 ||
        retries > (pk_problem_sizes(problem)->count > FEW_SPHERES ? 1 : MOST_RETRIES)) {
        return false;
    }
    pk_contacts_clear_forces(&problem->contacts);
    (void)pk_rehouse_crowded(problem, &(bool){false});
    pk_start_shake(problem, (double)retries / MOST_RETRIES);
    problem->outcome.measured = false;
    solve->phase = PK_UNSTARTED;
    solve->retries = retries;
    return true;
}

/* The method has ended by a rule of its own, at a point that is not certified. */
static packing_status stop(pk_problem *problem, pk_solve *solve)
{
    if (solve->report.step_ratio < problem->settings.step_tolerance) {
        pk_problem_explain(problem,
                           "the step fell below step_tolerance before the certificate held");
        return PACKING_SMALL_STEP;
    }
    problem->outcome.failed = solve->report.residuals.overlap > problem->settings.tolerance;
    if (problem->outcome.failed && try_again(problem, solve)) {
        return PACKING_RUNNING;
    }
    pk_problem_explain(
        problem, "no more progress: the spheres are jammed, or the tolerances are beyond rounding");
    return PACKING_STALLED;
}

static bool method_has_ended(const pk_problem *problem, const pk_solve *solve)
{
    return solve->phase == PK_ITERATING &&
           (solve->stalled || solve->report.step_ratio < problem->settings.step_tolerance);
}

/* Whether the last step is to be judged by the certificate's own measurement. */
static bool needs_measuring(const pk_problem *problem, const pk_solve *solve)
{
    const pk_report *report = &solve->report;
    const bool promising = report->accuracy == PK_WORTH_MEASURING ||
                           (report->accuracy == PK_ROUGH && solve->pause == 0 &&
                            within(problem, &report->residuals, 1));
    return method_has_ended(problem, solve) || (problem->settings.tolerance > 0 && promising);
}

static bool is_time_to_finish(const pk_problem *problem, const pk_solve *solve)
{
    const pk_settings *settings = &problem->settings;
    const pk_residuals *residuals = &solve->report.residuals;
    return solve->report.advice == PK_TRY_FINISHING ||
           (solve->report.accuracy >= PK_ROUGH && !solve->own.method->separates &&
            residuals->overlap <= solve->goal &&
            residuals->overlap > PK_CLEARLY * settings->overlap_tolerance &&
            residuals->gap <= settings->tolerance &&
            pk_strict_residual(problem, &(pk_residuals){.imbalance = residuals->imbalance}) <=
                finishing_residual * settings->tolerance);
}

/* If a finishing pass fails, the method goes on from where it was. */
static packing_status steer(pk_problem *problem, pk_solve *solve)
{
    const pk_residuals *residuals = &solve->report.residuals;
    if (solve->phase == PK_FINISHING) {
        if (solve->stalled) {
            pk_finishing_abandon(problem, solve->finishing.memory);
            problem->outcome.measured = false;
            solve->phase = PK_ITERATING;
        }
    } else if (solve->report.advice == PK_HAND_OVER) {
        solve->handed_over = true;
        solve->phase = PK_UNSTARTED;
    } else if (is_time_to_finish(problem, solve)) {
        PK_TRY(open_workspace(problem, &solve->finishing, &pk_finishing_method));
        PK_TRY(pk_finishing_method.start(problem, solve->finishing.memory, residuals));
        interrupt(solve);
        solve->goal = solve->report.advice == PK_GO_ON ? finishing_progress * residuals->overlap
                                                       : solve->goal;
        solve->phase = PK_FINISHING;
    }
    return PACKING_RUNNING;
}

/* After an error it can be called again. */
static packing_status judge(pk_problem *problem, pk_solve *solve)
{
    pk_report *report = &solve->report;
    const bool ended = method_has_ended(problem, solve);
    if (needs_measuring(problem, solve)) {
        interrupt(solve);
        PK_TRY(ended ? pk_contacts_tidy(&problem->contacts) : PACKING_OK);
        PK_TRY(pk_certificate_measure(problem, false, &report->residuals));
        report->accuracy = PK_EXACT;
        solve->pause = solve->own.method->pause;
    }
    if (report->accuracy == PK_EXACT && certified(problem, &report->residuals) &&
        (ended || within(problem, &report->residuals, PK_CLEARLY))) {
        return PACKING_OK;
    }
    const packing_status status = ended ? stop(problem, solve) : steer(problem, solve);
    solve->judged = status >= 0;
    return status;
}

static packing_status iterate(pk_problem *problem, pk_solve *solve)
{
    pk_contacts *contacts = &problem->contacts;
    problem->outcome.measured = false;
    if (!pk_contacts_are_focused(contacts) && pk_contacts_sort_is_due(contacts)) {
        interrupt(solve);
        PK_TRY(pk_contacts_tidy(contacts));
    }
    const pk_workspace *workspace = at_work(solve);
    solve->report = (pk_report){.step_ratio = INFINITY};
    const packing_status status =
        workspace->method->step(problem, workspace->memory, &solve->report);
    problem->iterations += status >= 0;
    if (status < 0 || (status == PACKING_DIVERGED && solve->phase != PK_FINISHING)) {
        return status;
    }
    solve->stalled = status != PACKING_OK;
    solve->pause -= solve->pause > 0;
    solve->judged = false;
    const packing_status verdict = judge(problem, solve);
    solve->late_error = verdict < 0 ? verdict : PACKING_OK;
    return verdict < 0 ? PACKING_RUNNING : verdict;
}

static packing_status take_step(pk_problem *problem, pk_solve *solve)
{
    PK_TRY(pk_objective_check(problem));
    PK_TRY(pk_problem_check_modules(problem));
    const pk_phase phase = solve->phase;
    const packing_status status = phase < PK_ITERATING ? open_solve(problem, solve)
                                  : solve->judged      ? PACKING_RUNNING
                                                       : judge(problem, solve);
    /* A judgement that leads back to an earlier phase has moved the bodies. */
    return status != PACKING_RUNNING || solve->phase < phase ? status : iterate(problem, solve);
}

packing_status pk_solve_step(pk_problem *problem, pk_solve *solve)
{
    pk_undo_begin(problem);
    if (solve->objective_changed) {
        solve->objective_changed = false;
        pk_solve_restart(problem, solve);
    }
    const bool starting = solve->phase == PK_UNSTARTED;
    const packing_status status = take_step(problem, solve);
    pk_undo_end(problem, status, starting);
    if (status == PACKING_OK && pk_problem_objective(problem)->zero) {
        pk_contacts_clear_forces(&problem->contacts);
    }
    if (status < 0 && starting) {
        solve->phase = PK_UNSTARTED;
    } else if (status >= 0 && status != PACKING_RUNNING && status != PACKING_SMALL_STEP) {
        pk_solve_end(solve);
        problem->outcome.failed |= status == PACKING_DIVERGED;
    }
    return status;
}

packing_status pk_solve_resume(pk_problem *problem, pk_solve *solve)
{
    if (solve->phase == PK_UNSTARTED) {
        return PACKING_OK;
    }
    PK_TRY(pk_objective_check(problem));
    bool changed = false;
    const packing_status status = pk_objective_recheck(problem, &changed);
    solve->objective_changed |= changed || status != PACKING_OK;
    return status;
}

static void archive_workspace(pk_archive *archive, pk_problem *problem, pk_workspace *workspace,
                              const pk_method *method)
{
    if (archive->fault == NULL &&
        pk_archive_allocated(archive, open_workspace(problem, workspace, method) == PACKING_OK) &&
        method->archive != NULL) {
        method->archive(archive, problem, workspace->memory);
    }
}

void pk_archive_solve(pk_archive *archive, pk_problem *problem, pk_solve *solve)
{
    pk_archive_flag(archive, &solve->handed_over);
    const pk_method *method = pk_method_in_use(problem, solve);
    pk_archive_number(archive, &solve->retries, INT_MAX);
    pk_archive_number(archive, &solve->phase, method->separates ? PK_ITERATING : PK_FINISHING);
    if (solve->phase == PK_UNSTARTED ||
        !pk_archive_check(archive, pk_contacts_are_ready(&problem->contacts, method->separates),
                          "a bad order")) {
        return;
    }
    PK_ARCHIVE_DOUBLES(archive, solve->report.residuals);
    pk_archive_number(archive, &solve->report.accuracy, PK_EXACT);
    pk_archive_number(archive, &solve->report.advice, method->separates ? PK_GO_ON : PK_HAND_OVER);
    pk_archive_items(archive, &solve->report.step_ratio, 1, sizeof(double));
    pk_archive_check(archive, !isnan(solve->report.step_ratio), "a bad step");
    pk_archive_flag(archive, &solve->stalled);
    pk_archive_flag(archive, &solve->judged);
    pk_archive_flag(archive, &solve->objective_changed);
    PK_ARCHIVE_REALS(archive, &solve->goal);
    pk_archive_number(archive, &solve->pause, INT_MAX);
    pk_archive_objective(archive, problem);
    pk_archive_vector(archive, &problem->contacts, &problem->imbalance, PK_WORK_VECTOR);
    archive_workspace(archive, problem, &solve->own, method);
    if (solve->phase == PK_FINISHING) {
        archive_workspace(archive, problem, &solve->finishing, &pk_finishing_method);
    }
}
