#include "judge.h"
#include "impossible.h"
#include "solving.h"
#include "witness.h"

#include <fenv.h>

const char *const prospect_names[PROSPECTS] = {
    "open run",    "clear run", "hindered run", "paper's run", "aha's run", "clear step",
    "linked step", "open step", "tangled step", "unknown",     "impossible"};

/* Up to this relative overlap, no centre lies within a sphere of its own size. */
static const double shallow_overlap = 0.5;
/* Only an overlap above this may call for a move that is too long for a periodic box. */
static const double far_reaching_overlap = 0.1;
/* Keeps the paper's algorithms from taking most of the test's time. */
static const char paper_iterations[] = "3000";

static bool is_open(const trial *drawn)
{
    const problem *task = &drawn->task;
    const double row = floor(drawn->side / LOOSE_CELL + 1e-9);
    bool open = task->link_count == 0 && (double)task->count <= pow(row, task->dimension);
    for (size_t i = 0; i < task->count; ++i) {
        open = open && problem_mobility(task, i) > 0 && task->locks[i] == 0;
    }
    for (size_t k = 0; k < task->wall_count; ++k) {
        open = open && task->walls[k].shape != PACKING_SOLID &&
               (task->walls[k].inside || task->walls[k].shape == PACKING_HALF_SPACE);
    }
    return open;
}

static prospect prospect_of(trial *drawn, bool by_time_step)
{
    const problem *task = &drawn->task;
    if (is_impossible(task)) {
        return IMPOSSIBLE;
    }
    if (!witness_find(drawn)) {
        return UNKNOWN;
    }
    if (!by_time_step && drawn->algorithm != AUTO) {
        return drawn->algorithm == AHA ? AHA_RUN : PAPER_RUN;
    }
    if (!by_time_step && is_open(drawn)) {
        return OPEN_RUN;
    }
    const double overlap = check_overlap(task, task->positions);
    if (overlap <= task->overlap_tolerance) {
        const prospect step = task->link_count > 0 ? LINKED_STEP : CLEAR_STEP;
        return by_time_step ? step : CLEAR_RUN;
    }
    if (!by_time_step) {
        return HINDERED_RUN;
    }
    return overlap <= shallow_overlap && is_open(drawn) ? OPEN_STEP : TANGLED_STEP;
}

/* The certificate's denominator depends on the largest gradient met, so the checker watches too. */
static int watch_gradient(void *user, const packing_solver *solver)
{
    problem *task = user;
    double x[MOST_SPHERES * MAX_AXES];
    assert_ok(solver, packing_get_positions(solver, task->count, x));
    fenv_t flags;
    feholdexcept(&flags);
    task->largest_gradient = fmax(task->largest_gradient, check_gradient_norm(task, x));
    fesetenv(&flags);
    return 0;
}

static const char *fault_of(const trial *drawn, const outcome *end, const double *x,
                            const call *next)
{
    const bool by_time_step = next->by_time_step;
    const packing_status status = end->status;
    const size_t size = problem_coordinates(&drawn->task);
    for (size_t k = 0; k < size; ++k) {
        if (!isfinite(x[k])) {
            return "a position is not finite";
        }
    }
    const bool stays = status == PACKING_INFEASIBLE || status == PACKING_DIVERGED;
    if (by_time_step && stays && memcmp(x, drawn->task.positions, size * sizeof *x) != 0) {
        return "a step that failed has moved spheres";
    }
    if (by_time_step && !stays && status > 0) {
        const char *broken = check_unfinished(
            &drawn->task, x, &(time_step){drawn->task.positions, next->dt, next->wishes},
            check_overlap(&drawn->task, drawn->task.positions), false);
        if (broken != NULL) {
            return broken;
        }
    }
    /* Deep overlap can call for a move that a small periodic box refuses, by name. */
    if (by_time_step && status == PACKING_ERROR_STATE && drawn->task.periodic[0] &&
        check_overlap(&drawn->task, drawn->task.positions) > far_reaching_overlap) {
        return strstr(packing_get_error_message(drawn->solver), "second image") ? NULL : "an error";
    }
    if (status < 0 || (status > 0 && packing_get_error_message(drawn->solver)[0] == '\0')) {
        return "an error, or no message";
    }
    if (status == PACKING_INFEASIBLE && end->known != IMPOSSIBLE) {
        return end->known == UNKNOWN ? "the test finds no proof" : "a witness contradicts it";
    }
    return status == PACKING_OK && end->known == IMPOSSIBLE ? "the test has a disproof" : NULL;
}

outcome trial_solve(trial *drawn, const call *next, bool verbose)
{
    problem *task = &drawn->task;
    packing_solver *solver = drawn->solver;
    const bool by_time_step = next->by_time_step;
    outcome end = {.known = prospect_of(drawn, by_time_step)};
    set_word(solver, "max_iterations",
             by_time_step || drawn->algorithm == AUTO ? "auto" : paper_iterations);
    watch_gradient(task, solver);
    assert_ok(solver, packing_set_progress(solver, by_time_step ? NULL : watch_gradient, task));
    const int64_t evaluations = packing_get_evaluations(solver);
    feclearexcept(FE_ALL_EXCEPT);
    end.status = by_time_step ? packing_advance(solver, next->dt, task->count, next->wishes)
                              : packing_run(solver);
    const bool would_trap = fetestexcept(FE_INVALID | FE_DIVBYZERO) != 0;
    end.evaluations = packing_get_evaluations(solver) - evaluations;

    double *x = read_positions(solver);
    const char *fault = would_trap ? "a floating-point exception" : fault_of(drawn, &end, x, next);
    verdict found = {.certified = true};
    if (end.status == PACKING_OK) {
        found = by_time_step ? check_advance(task, solver, task->positions, next->dt, next->wishes)
                             : check_run(task, solver);
    }
    fault = found.certified ? fault : found.text;
    end.faulty = fault != NULL;
    if (end.faulty || (verbose && end.status != PACKING_OK && end.known < UNKNOWN)) {
        print_message("%s: %s, %s after %lld evaluations: [%s] %s\n", drawn->summary,
                      prospect_names[end.known], packing_status_name(end.status),
                      (long long)end.evaluations, end.faulty ? fault : "no fault",
                      packing_get_error_message(solver));
    }
    memcpy(task->positions, x, problem_coordinates(task) * sizeof *x);
    free(x);
    return end;
}
