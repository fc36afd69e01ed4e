/* What most tests of the public API do with a handle. A failure fails the test. */
#ifndef TESTS_SOLVING_H
#define TESTS_SOLVING_H

#include "checker.h"
#include "scenes.h"
#include "testing.h"

#include <string.h>

#define assert_message_has(solver, words)                                                  \
    do {                                                                                   \
        if (strstr(packing_get_error_message(solver), words) == NULL) {                    \
            fail_msg("\"%s\" is not in \"%s\"", words, packing_get_error_message(solver)); \
        }                                                                                  \
    } while (0)

#define assert_refused(solver, call, status, words) \
    do {                                            \
        assert_status(solver, call, status);        \
        assert_message_has(solver, words);          \
    } while (0)

#define assert_solves(task, solver)                \
    do {                                           \
        assert_ok(solver, packing_run(solver));    \
        assert_certified(check_run(task, solver)); \
    } while (0)

#define assert_same_state(a, b)                                                                   \
    do {                                                                                          \
        if (hash_of_state(a) != hash_of_state(b)) {                                               \
            fail_msg("%s and %s differ, at iterations %lld and %lld", #a, #b,                     \
                     (long long)packing_get_iterations(a), (long long)packing_get_iterations(b)); \
        }                                                                                         \
    } while (0)

static inline void set_number(packing_solver *solver, const char *name, double value)
{
    assert_ok(solver, packing_set_parameter(solver, name, value));
}

static inline void set_word(packing_solver *solver, const char *name, const char *word)
{
    assert_ok(solver, packing_set_parameter_text(solver, name, word));
}

static inline double parameter(const packing_solver *solver, const char *name)
{
    double value = 0;
    assert_ok(solver, packing_get_parameter(solver, name, &value));
    return value;
}

static inline uint64_t id_at(const packing_solver *solver, size_t index)
{
    uint64_t id = 0;
    assert_ok(solver, packing_get_id(solver, index, &id));
    return id;
}

/* One component of a property of the sphere at an index. */
static inline double property_at(const packing_solver *solver, packing_property property,
                                 size_t index, int axis)
{
    double values[MAX_AXES] = {0};
    const uint64_t id = id_at(solver, index);
    assert_ok(solver, packing_get_property(solver, property, 1, &id, values));
    return values[axis];
}

static inline double position_at(const packing_solver *solver, size_t index, int axis)
{
    return property_at(solver, PACKING_POSITION, index, axis);
}

static inline void step_times(packing_solver *solver, int steps)
{
    for (int k = 0; k < steps; ++k) {
        assert_status(solver, packing_step(solver), PACKING_RUNNING);
    }
}

/* The problem's start becomes where the handle is. */
static inline void follow_handle(problem *task, const packing_solver *solver)
{
    assert_ok(solver, packing_get_positions(solver, task->count, task->positions));
    if (problem_has_bodies(task)) {
        assert_ok(solver, packing_get_property(solver, PACKING_ORIENTATION, task->count, NULL,
                                               task->orientations));
    }
}

/* A time step that must be certified. The problem follows it. */
static inline void advance_checked(problem *task, packing_solver *solver, double dt,
                                   const double *wishes)
{
    assert_ok(solver, packing_advance(solver, dt, task->count, wishes));
    assert_certified(check_advance(task, solver, task->positions, dt, wishes));
    follow_handle(task, solver);
}

/* The caller frees the checkpoint. */
static inline unsigned char *save_to_memory(const packing_solver *solver, size_t *size)
{
    assert_ok(solver, packing_save(solver, 0, NULL, size));
    unsigned char *bytes = allocate_zeroed(*size, 1);
    assert_ok(solver, packing_save(solver, *size, bytes, size));
    return bytes;
}

static inline void finish(problem *task, packing_solver *solver)
{
    packing_destroy(solver);
    problem_free(task);
}

/* Solves a problem with default parameters, checks it, frees it and returns W. */
static inline double solve_and_free(problem task)
{
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    const double value = packing_get_objective_value(solver);
    finish(&task, solver);
    return value;
}

#endif
