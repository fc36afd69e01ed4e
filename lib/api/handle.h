/* The solver handle, and the checks that its functions share. */
#ifndef PK_API_HANDLE_H
#define PK_API_HANDLE_H

#include "api/sized.h"
#include "methods/solve.h"
#include "methods/timestep/timestep.h"

#include <stdatomic.h>

struct packing_solver {
    pk_problem *problem;
    pk_solve solve;
    pk_timestep *timestep;        /* NULL before the first */
    pk_error error, late_message; /* the second goes with `solve.late_error` */
    uint64_t edits;               /* and iterations, so that a search notices them */

    /* The solve that the limits count for. */
    bool under_way;
    int64_t first_iteration;
    double seconds;

    atomic_int cancelled;
    packing_progress progress;
    void *progress_user;
    unsigned busy; /* calls under way that may reach a callback */
};

/* Getters take a const handle, but may leave a message and must fend off changes from a callback.
 */
static inline packing_solver *pk_handle_for_reading(const packing_solver *solver)
{
    const union {
        const packing_solver *given;
        packing_solver *own;
    } handle = {solver};
    return handle.own;
}

#define PK_REFUSE(solver, ...) \
    PK_FAIL((solver)->problem->error, PACKING_ERROR_ARGUMENT, __VA_ARGS__)

/* Returns from the caller if the pointer is NULL. The handle is not. */
#define PK_NEED(solver, pointer)                              \
    do {                                                      \
        if ((pointer) == NULL) {                              \
            return PK_REFUSE(solver, "%s is NULL", #pointer); \
        }                                                     \
    } while (0)

/* The same for an array, which may be NULL when it is empty. */
#define PK_NEED_ARRAY(solver, count, pointer) \
    do {                                      \
        if ((count) > 0) {                    \
            PK_NEED(solver, pointer);         \
        }                                     \
    } while (0)

/* The first line of every call that changes a handle. */
#define PK_BEGIN_CHANGE(solver)                                                                   \
    do {                                                                                          \
        if ((solver) == NULL) {                                                                   \
            return PACKING_ERROR_ARGUMENT;                                                        \
        }                                                                                         \
        if ((solver)->busy > 0) {                                                                 \
            return PK_FAIL(&(solver)->error, PACKING_ERROR_STATE,                                 \
                           "a handle cannot be changed or stepped from within its own callback"); \
        }                                                                                         \
    } while (0)

/* After an edit: the next step begins a new solve, and the method anew. */
void pk_handle_changed(packing_solver *solver);

/* After an edit that also voids the neighbour lists. */
void pk_handle_reshaped(packing_solver *solver);

/* After the objective was replaced: its forces mean nothing to the new one. */
void pk_handle_new_objective(packing_solver *solver);

/* Before and after a step of a search: PACKING_CANCELLED if the host wants to stop. */
packing_status pk_search_heed_cancel(packing_solver *solver);
packing_status pk_search_tell_progress(packing_solver *solver);

/* Refuses a count that is not the number of spheres. */
packing_status pk_handle_check_count(const packing_solver *solver, size_t count);

/* Refuses an id that names no sphere. */
packing_status pk_handle_find(const packing_solver *solver, uint64_t id, size_t *index);

/* Refuses a value that is not finite, naming its sphere. `width` values belong to each. */
packing_status pk_handle_check_finite(const packing_solver *solver, const char *what, size_t count,
                                      size_t width, const double *values);

#endif
