/* Discs that press toward a centre: the cost of a time step once they are packed. */
#include "checker.h"
#include "commands.h"
#include "measure.h"
#include "scenes.h"
#include "steps.h"
#include "uzawa.h"

#include <math.h>
#include <stdlib.h>

static const double speed = 0.05;
static const double uzawa_seconds = 5;
enum { MEASURED_STEPS = 40, FRESH_EVERY = 8, TIGHTENING_STEPS = 5, TIGHT_STEPS = 10 };

static void press(problem *task, packing_solver *solver, size_t steps, step_tally *tally)
{
    double *wishes = filled(problem_coordinates(task), 0);
    for (size_t step = 0; step < steps; ++step) {
        wish_for_centre(task, task->positions, speed, wishes);
        checked_advance(task, solver, wishes, tally);
    }
    free(wishes);
}

/* A quarter more steps than the farthest disc needs to reach the rim of the packed crowd. */
static size_t steps_until_packed(const problem *task)
{
    double farthest = 0;
    double squares = 0;
    for (size_t i = 0; i < task->count; ++i) {
        farthest = fmax(farthest, hypot(task->positions[2 * i], task->positions[2 * i + 1]));
        squares += task->radii[i] * task->radii[i];
    }
    return (size_t)(1.25 * fmax(1, farthest - sqrt(squares / 0.85)) / speed);
}

/* These steps only make the start, and are neither timed nor checked. */
static void gather(problem *task, packing_solver *solver)
{
    double *wishes = filled(problem_coordinates(task), 0);
    for (size_t left = steps_until_packed(task); left > 0; --left) {
        wish_for_centre(task, task->positions, speed, wishes);
        expect_ok(packing_advance(solver, 1, task->count, wishes), solver);
        expect_ok(packing_get_positions(solver, task->count, task->positions), solver);
    }
    free(wishes);
}

static void press_fresh(const problem *task, const request *asked, step_tally *tally)
{
    problem copy = *task;
    copy.positions = copy_of(task->positions, problem_coordinates(task));
    packing_solver *solver = prepare_solver(&copy, asked);
    press(&copy, solver, 1, tally);
    packing_destroy(solver);
    free(copy.positions);
}

static bool report(const char *name, const step_tally *tally)
{
    record_open(name);
    record_tally(tally);
    record_close();
    return tally->failures == 0;
}

/* Uzawa takes over the handle's positions and forces, and goes its own way until its time is up. */
static bool press_by_uzawa(const problem *task, const packing_solver *solver)
{
    const size_t size = problem_coordinates(task);
    uzawa baseline = {0};
    baseline.contacts = read_contacts(solver, &baseline.contact_count);
    double *positions = copy_of(task->positions, size);
    double *wishes = filled(size, 0);
    step_tally tally = {0};
    for (; tally.steps < MEASURED_STEPS && baseline.seconds < uzawa_seconds; ++tally.steps) {
        double *before = copy_of(positions, size);
        wish_for_centre(task, before, speed, wishes);
        const bool done = uzawa_advance(&baseline, task, wishes, 10 * uzawa_seconds, positions);
        const answer given = {positions, baseline.contact_count, baseline.contacts};
        const time_step step = {before, 1, wishes};
        tally.failures += !done || !check_answer(task, &given, &step).certified;
        free(before);
    }
    tally.evaluations = (double)baseline.iterations;
    tally.seconds = baseline.seconds;
    free(wishes);
    free(positions);
    free(baseline.contacts);
    return report("uzawa", &tally);
}

static bool measure_crowd(const request *asked, bool with_uzawa)
{
    problem task = scene_crowd(2, asked->count, asked->seed);
    task.overlap_tolerance = 1e-3;
    packing_solver *solver = prepare_solver(&task, asked);
    gather(&task, solver);
    bool certified = !with_uzawa || press_by_uzawa(&task, solver);

    step_tally warm = {0};
    step_tally fresh = {0};
    while (warm.steps < MEASURED_STEPS) {
        press_fresh(&task, asked, &fresh);
        press(&task, solver, FRESH_EVERY, &warm);
    }
    certified = report("warm", &warm) && certified;
    certified = report("fresh", &fresh) && certified;

    task.overlap_tolerance = 1e-9;
    expect_ok(packing_set_parameter(solver, "overlap_tolerance", task.overlap_tolerance), solver);
    step_tally tightening = {0};
    press(&task, solver, TIGHTENING_STEPS, &tightening);
    certified = report("tightening", &tightening) && certified;
    step_tally tight = {0};
    press(&task, solver, TIGHT_STEPS, &tight);
    certified = report("tight", &tight) && certified;

    packing_destroy(solver);
    problem_free(&task);
    return certified;
}

bool bench_crowd(const request *asked)
{
    return measure_crowd(asked, false);
}

bool bench_crowd_with_uzawa(const request *asked)
{
    return measure_crowd(asked, true);
}
