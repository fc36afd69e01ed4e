/* What the tests of bodies share. */
#ifndef TESTS_BODIES_CASES_H
#define TESTS_BODIES_CASES_H

#include "body_scenes.h"
#include "pieces.h"
#include "solving.h"

#include <stdio.h>

#define QUARTER_TURN 1.5707963267948966

static inline const char *kind_name(int kind)
{
    static const char *const names[] = {"spheres", "capsules", "ellipsoids", "clumps", "mixed"};
    return names[kind];
}

static inline void pull_down(problem *task)
{
    task->objective = OBJECTIVE_FIELD;
    task->field[task->dimension - 1] = -1;
}

/* Whether a solve that gave this status is certified, and rightly. If not, it prints why. */
static inline bool has_passed(const char *name, const packing_solver *solver, packing_status status,
                              verdict found)
{
    if (status != PACKING_OK || !found.certified) {
        print_message("%s, %dD: %s after %lld iterations: %s [%s]\n", name,
                      packing_get_dimension(solver), packing_status_name(status),
                      (long long)packing_get_iterations(solver), packing_get_error_message(solver),
                      found.text);
    }
    return status == PACKING_OK && found.certified;
}

/* The certificate's denominator depends on the largest gradient met, so the checker watches too. */
static inline packing_status run_watched(problem *task, packing_solver *solver)
{
    packing_status status = PACKING_RUNNING;
    while (status == PACKING_RUNNING) {
        status = packing_step(solver);
        double *positions = read_positions(solver);
        task->largest_gradient = fmax(task->largest_gradient, check_gradient_norm(task, positions));
        free(positions);
    }
    return status;
}

static inline bool run_passes(const char *name, problem *task, packing_solver *solver)
{
    const packing_status status = run_watched(task, solver);
    return has_passed(name, solver, status, check_run(task, solver));
}

/* The problem follows the step. */
static inline bool step_passes(const char *name, problem *task, packing_solver *solver, double dt,
                               const double *wishes)
{
    const packing_status status = packing_advance(solver, dt, task->count, wishes);
    const bool passed =
        has_passed(name, solver, status, check_advance(task, solver, task->positions, dt, wishes));
    follow_handle(task, solver);
    return passed;
}

/* Runs a problem and frees it. Returns 1 if that fails, so that a test can try all its cases. */
static inline int failed_run(const char *name, problem task)
{
    packing_solver *solver = problem_solver(&task);
    const bool passed = run_passes(name, &task, solver);
    finish(&task, solver);
    return !passed;
}

static inline void set_one(packing_solver *solver, packing_property property, size_t index,
                           const double *values)
{
    const uint64_t id = id_at(solver, index);
    assert_ok(solver, packing_set_property(solver, property, 1, &id, values));
}

#endif
