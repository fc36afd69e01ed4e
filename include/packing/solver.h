/** @file
 *  The solver handle: its life, its solves and their control.
 *
 *  These rules hold for every function of the library unless its own text says otherwise.
 *  - **Ownership.** Arrays, structs and strings belong to the caller and are copied during the
 * call.
 *  - **Units.** Lengths are in any one unit of the caller's choice, and forces in the unit of the
 *    objective's gradient. Overlaps, gaps and residuals are ratios. Vectors are interleaved:
 *    `x0 y0 z0 x1 y1 z1 ...`.
 *  - **Errors.** A NULL handle or required pointer gives #PACKING_ERROR_ARGUMENT (from a getter
 * that returns a number: NaN or 0). Any call may give #PACKING_ERROR_MEMORY. A callback may read
 * its handle and call packing_cancel(); a change from there gives #PACKING_ERROR_STATE.
 *  - **Threads.** One thread at a time may use a handle, packing_cancel() aside. Handles are
 *    independent of each other. Callbacks run on the thread that called the library. */
#ifndef PACKING_SOLVER_H
#define PACKING_SOLVER_H

#include <packing/status.h>
#include <stddef.h>

/** The most axes that a problem can have. */
#define PACKING_MAX_DIMENSION 8

/** A problem, its parameters and the state of the method that solves it. */
typedef struct packing_solver packing_solver;

/** Makes a handle with no spheres, for 1 to #PACKING_MAX_DIMENSION axes. The caller ends it with
 *  packing_destroy(). On an error `*solver` is NULL. */
PACKING_API packing_status packing_create(packing_solver **solver, int dimension);

/** Frees a handle. NULL is fine. */
PACKING_API void packing_destroy(packing_solver *solver);

/** Makes an independent copy that goes on with the same bits, also in mid-solve. Callbacks and
 * their `user` pointers are shared. The caller destroys the copy; on an error `*copy` is NULL. */
PACKING_API packing_status packing_clone(const packing_solver *solver, packing_solver **copy);

/** The number of axes. */
PACKING_API int packing_get_dimension(const packing_solver *solver);

/** One iteration. Returns #PACKING_RUNNING, or why the solve stopped. Settings that do not go
 *  together give #PACKING_ERROR_STATE, and a failed callback #PACKING_ERROR_CALLBACK. A failure
 *  that comes after the spheres have moved, while they are checked, is reported by the next call.
 */
PACKING_API packing_status packing_step(packing_solver *solver);

/** Calls packing_step() until it returns something else than #PACKING_RUNNING, and returns that. */
PACKING_API packing_status packing_run(packing_solver *solver);

/** Moves each sphere by `dt v`, where v is the velocity nearest to its wish, weighted by 1 /
 * mobility, that lets nothing overlap or pass through anything else. The forces that result satisfy
 *  `v = wish + mobility * sum(force * normal)`, and are the starting guess of the next call.
 *
 *  After #PACKING_LIMIT, #PACKING_STALLED or #PACKING_CANCELLED the spheres have made as much of
 * the move as is safe: the worst overlap is within `overlap_tolerance`, or no worse than before.
 * After an error, #PACKING_DIVERGED or #PACKING_INFEASIBLE nothing has moved; nor after
 * #PACKING_STALLED if a wall or a pinned sphere was forced to move.
 *  @param solver     the handle
 *  @param dt         the time step, above 0
 *  @param count      the number of spheres in the handle
 *  @param velocities a wish for each sphere, or NULL for `-mobility * grad W` */
PACKING_API packing_status packing_advance(packing_solver *solver, double dt, size_t count,
                                           const double *velocities);

/** Hears of each iteration that does not end the solve. Returns 0 to go on, or else to cancel. */
typedef int (*packing_progress)(void *user, const packing_solver *solver);

/** Sets the callback that step, run and advance report to. NULL removes it. */
PACKING_API packing_status packing_set_progress(packing_solver *solver, packing_progress progress,
                                                void *user);

/** Makes the running solve, or else the next one, return #PACKING_CANCELLED at its next iteration.
 *  Safe from another thread and from a signal handler, while the handle lives. */
PACKING_API void packing_cancel(packing_solver *solver);

/** The cause of the latest error or uncertified stop; empty after a solve that returned
 *  #PACKING_OK, and never NULL. The text is the handle's, and holds until the next call on it. */
PACKING_API const char *packing_get_error_message(const packing_solver *solver);

#endif
