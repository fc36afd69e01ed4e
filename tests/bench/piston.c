/* A piston on loose discs in a box: under a load until it rests, and forced until it is refused. */
#include "checker.h"
#include "commands.h"
#include "drives.h"
#include "measure.h"
#include "scenes.h"
#include "steps.h"

#include <math.h>
#include <stdlib.h>

static const double free_speed = 0.1, forced_speed = 0.02; /* a step, in diameters */
static const double pressure = 10;
static const double wall_rounding = 1e-9;
enum { MOST_STEPS = 5000, RESTING_STEPS = 100, REFUSALS = 5 };

static bool load_piston(const request *asked)
{
    problem task = scene_boxed_crowd(asked->count, asked->seed);
    packing_solver *solver = prepare_solver(&task, asked);
    const double load = pressure * (task.upper[0] - task.lower[0]);
    driven_wall piston = {.id = PACKING_BOX_WALL(1, 1),
                          .drive = {.load = {0, -load}, .mobility = free_speed / load}};
    expect_ok(drive_wall(solver, &piston), solver);
    double *at_rest = filled(problem_coordinates(&task), 0);
    step_tally tally = {0};
    size_t resting = 0;
    double worst = 0;
    while (resting < RESTING_STEPS && tally.steps < MOST_STEPS) {
        const packing_status status = timed_advance(&task, solver, at_rest, &tally);
        tally.failures += follow_wall(&task, solver, &piston, 1) > wall_rounding;
        check_step(&task, solver, at_rest, status, &tally);
        const double miss = fabs(carried_share(solver, &piston) - 1);
        resting = miss <= task.tolerance ? resting + 1 : 0;
        worst = resting > 0 ? fmax(worst, miss) : 0;
    }
    tally.failures += resting < RESTING_STEPS;
    record_open("loaded");
    record_tally(&tally);
    record_number("miss", worst);
    record_number("height", task.upper[1] - task.lower[1]);
    record_close();
    packing_destroy(solver);
    problem_free(&task);
    free(at_rest);
    return tally.failures == 0;
}

static bool force_piston(const request *asked)
{
    problem task = scene_boxed_crowd(asked->count, asked->seed);
    packing_solver *solver = prepare_solver(&task, asked);
    driven_wall piston = {.id = PACKING_BOX_WALL(1, 1), .drive = {.velocity = {0, -forced_speed}}};
    expect_ok(drive_wall(solver, &piston), solver);
    double *at_rest = filled(problem_coordinates(&task), 0);
    step_tally tally = {0};
    size_t refusals = 0;
    while (refusals < REFUSALS && tally.failures == 0) {
        const packing_status status = timed_advance(&task, solver, at_rest, &tally);
        if (status == PACKING_STALLED) {
            ++refusals;
            continue;
        }
        tally.failures += refusals > 0 || follow_wall(&task, solver, &piston, 1) > wall_rounding;
        check_step(&task, solver, at_rest, status, &tally);
    }
    record_open("forced");
    record_tally(&tally);
    record_number("height", task.upper[1] - task.lower[1]);
    record_close();
    packing_destroy(solver);
    problem_free(&task);
    free(at_rest);
    return tally.failures == 0;
}

bool bench_piston(const request *asked)
{
    const bool certified = load_piston(asked);
    return force_piston(asked) && certified;
}
