#include "steps.h"
#include "checker.h"
#include "measure.h"

#include <stdio.h>

void checked_advance(problem *task, packing_solver *solver, const double *wishes, step_tally *tally)
{
    const int64_t evaluations = packing_get_evaluations(solver);
    const double began = wall_seconds();
    const packing_status status = packing_advance(solver, 1, task->count, wishes);
    tally->seconds += wall_seconds() - began;
    tally->evaluations += (double)(packing_get_evaluations(solver) - evaluations);
    ++tally->steps;

    const verdict found = check_advance(task, solver, task->positions, 1, wishes);
    if ((status != PACKING_OK || !found.certified) && ++tally->failures <= 3) {
        (void)fprintf(stderr, "bench: step %zu of %zu spheres: status %s (%s); checker: %s\n",
                      tally->steps, task->count, packing_status_name(status),
                      packing_get_error_message(solver), found.text);
    }
    expect_ok(packing_get_positions(solver, task->count, task->positions), solver);
}

void record_tally(const step_tally *tally)
{
    record_number("certified", tally->failures == 0);
    record_number("steps", (double)tally->steps);
    record_number("evaluations", tally->evaluations / (double)tally->steps);
    record_number("seconds", tally->seconds / (double)tally->steps);
}
