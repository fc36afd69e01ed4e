#include "steps.h"
#include "checker.h"
#include "measure.h"

#include <math.h>
#include <stdio.h>

packing_status timed_advance(const problem *task, packing_solver *solver, const double *wishes,
                             step_tally *tally)
{
    const int64_t before = packing_get_evaluations(solver);
    const double began = wall_seconds();
    const packing_status status = packing_advance(solver, 1, task->count, wishes);
    tally->seconds += wall_seconds() - began;
    const double evaluations = (double)(packing_get_evaluations(solver) - before);
    tally->evaluations += evaluations;
    tally->most_evaluations = fmax(tally->most_evaluations, evaluations);
    ++tally->steps;
    return status;
}

void check_step(problem *task, const packing_solver *solver, const double *wishes,
                packing_status status, step_tally *tally)
{
    const verdict found = check_advance(task, solver, task->positions, 1, wishes);
    if ((status != PACKING_OK || !found.certified) && ++tally->failures <= 3) {
        (void)fprintf(stderr, "bench: step %zu of %zu spheres: status %s (%s); checker: %s\n",
                      tally->steps, task->count, packing_status_name(status),
                      packing_get_error_message(solver), found.text);
    }
    expect_ok(packing_get_positions(solver, task->count, task->positions), solver);
    if (problem_has_bodies(task)) {
        expect_ok(packing_get_property(solver, PACKING_ORIENTATION, task->count, NULL,
                                       task->orientations),
                  solver);
    }
}

void checked_advance(problem *task, packing_solver *solver, const double *wishes, step_tally *tally)
{
    check_step(task, solver, wishes, timed_advance(task, solver, wishes, tally), tally);
}

void record_tally(const step_tally *tally)
{
    record_number("certified", tally->failures == 0);
    record_number("steps", (double)tally->steps);
    record_number("evaluations", tally->evaluations / (double)tally->steps);
    record_number("most_evaluations", tally->most_evaluations);
    record_number("seconds", tally->seconds / (double)tally->steps);
}
