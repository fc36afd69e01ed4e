/* Plays a scenario once untouched, and then once for each of its allocations, which fails.

   The failure must come back as one PACKING_ERROR_MEMORY, the same call must then work, and nothing
   may leak. A step that has already moved the spheres may count as done, and leave the error to a
   later call. */
#ifndef TESTS_ATTEMPT_H
#define TESTS_ATTEMPT_H

#include "problem.h"

/* Returns how many of the failures lost something, and prints each. */
size_t fail_each_allocation(void (*scenario)(void));

/* Makes a call, and makes it again after an error of memory. It must give `expected`.
   `watched` is the handle that must lose nothing, or NULL. */
#define ATTEMPT_WITH(watched, message, call, expected)               \
    do {                                                             \
        packing_status status_;                                      \
        do {                                                         \
            attempt_begin(watched);                                  \
            status_ = (call);                                        \
        } while (attempt_failed(status_, expected, #call, message)); \
    } while (0)

#define ATTEMPT(solver, call) \
    ATTEMPT_WITH(solver, packing_get_error_message(solver), call, PACKING_OK)
#define ATTEMPT_TO_CREATE(watched, call) \
    ATTEMPT_WITH(watched, "no handle, so no memory", call, PACKING_OK)

/* None of these may end the solve. */
void attempt_steps(packing_solver *solver, int steps);
/* Step by step, as an error leaves a run at its last whole step. */
void attempt_run(packing_solver *solver);
/* Runs, checks the result out of reach of the failure, and frees both. */
void attempt_conclude(problem *task, packing_solver *solver);

/* For the macros. */
void attempt_begin(const packing_solver *watched);
bool attempt_failed(packing_status status, packing_status expected, const char *call,
                    const char *message);

#endif
