/* What ctypes cannot do for the Python package: carry an exception out of a callback, heed signals
   during a solve, and loop quickly.

   A callback's exception stays set in its thread, and ctypes raises it when the outer call ends. */
#include <packing/packing.h>
#include <stdbool.h>
#include <time.h>

#ifdef _OPENMP
#include <omp.h>
#endif

/* From CPython's stable ABI. Without its headers, one build serves every version. */
typedef struct PyObject PyObject;
typedef struct PyThreadState PyThreadState;
PyObject *PyObject_CallMethod(PyObject *object, const char *name, const char *format, ...);
int PyObject_IsTrue(PyObject *object);
void Py_DecRef(PyObject *object);
PyObject *PyErr_Occurred(void);
int PyErr_CheckSignals(void);
PyThreadState *PyEval_SaveThread(void);
void PyEval_RestoreThread(PyThreadState *state);
int PyGILState_Ensure(void);
void PyGILState_Release(int state);

#define BRIDGE __attribute__((visibility("default")))

/* What `solve` is to do. */
typedef enum bridge_task { BRIDGE_STEP, BRIDGE_RUN, BRIDGE_ADVANCE, BRIDGE_SEARCH } bridge_task;

BRIDGE packing_status bridge_solve(packing_solver *solver, bridge_task task, PyObject *listener,
                                   packing_search *search, double dt, size_t count,
                                   const double *velocities);
BRIDGE int bridge_gradient(void *user, int dimension, size_t count, const double *positions,
                           double *gradient);
BRIDGE int bridge_value(void *user, int dimension, size_t count, const double *positions,
                        double *value);
BRIDGE int bridge_constraint(void *user, size_t count, const double *distances,
                             const double *contact_distances, double *values, double *slopes);
BRIDGE int bridge_distance(void *user, int dimension, size_t count, const double *points,
                           double *distances, double *gradients);
BRIDGE packing_status bridge_get_ids(const packing_solver *solver, size_t count, uint64_t *ids);
BRIDGE packing_status bridge_get_indices(const packing_solver *solver, size_t count,
                                         const uint64_t *ids, size_t *indices);
BRIDGE void bridge_end_threads(void);

/* Between two looks at the signals. Each waits for the GIL, up to 5 ms if another thread has it. */
static const double signal_seconds = 0.1;

static unsigned long long address(const void *pointer)
{
    return (uintptr_t)pointer;
}

/* Calls a method with a count and four addresses. Returns 1 if it raises or returns true. */
static int call(PyObject *object, const char *method, size_t count, const void *first,
                const void *second, const void *third, const void *fourth)
{
    const int lock = PyGILState_Ensure();
    PyObject *result =
        PyErr_Occurred() != NULL
            ? NULL
            : PyObject_CallMethod(object, method, "KKKKK", (unsigned long long)count,
                                  address(first), address(second), address(third), address(fourth));
    const bool stops = result == NULL || PyObject_IsTrue(result) != 0;
    Py_DecRef(result);
    PyGILState_Release(lock);
    return stops;
}

int bridge_gradient(void *user, int dimension, size_t count, const double *positions,
                    double *gradient)
{
    (void)dimension;
    return call(user, "write_gradient", count, positions, gradient, NULL, NULL);
}

int bridge_value(void *user, int dimension, size_t count, const double *positions, double *value)
{
    (void)dimension;
    return call(user, "write_value", count, positions, value, NULL, NULL);
}

int bridge_constraint(void *user, size_t count, const double *distances,
                      const double *contact_distances, double *values, double *slopes)
{
    return call(user, "write", count, distances, contact_distances, values, slopes);
}

int bridge_distance(void *user, int dimension, size_t count, const double *points,
                    double *distances, double *gradients)
{
    (void)dimension;
    return call(user, "write", count, points, distances, gradients, NULL);
}

static double seconds_now(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int heed_signals(void *user, const packing_solver *solver)
{
    double *due = user;
    (void)solver;
    if (seconds_now() < *due) {
        return 0;
    }
    const int lock = PyGILState_Ensure();
    const bool raised = PyErr_Occurred() != NULL || PyErr_CheckSignals() != 0;
    PyGILState_Release(lock);
    *due = seconds_now() + signal_seconds;
    return raised;
}

/* Python heeds the signals itself whenever it runs. */
static int tell_listener(void *user, const packing_solver *solver)
{
    (void)solver;
    return call(user, "hear", 0, NULL, NULL, NULL, NULL);
}

/* Works without the GIL. `listener` hears of each iteration, and may be NULL. */
packing_status bridge_solve(packing_solver *solver, bridge_task task, PyObject *listener,
                            packing_search *search, double dt, size_t count,
                            const double *velocities)
{
    double due = seconds_now() + signal_seconds;
    packing_status status = listener != NULL ? packing_set_progress(solver, tell_listener, listener)
                                             : packing_set_progress(solver, heed_signals, &due);
    if (status != PACKING_OK) {
        return status;
    }
    PyThreadState *thread = PyEval_SaveThread();
    status = task == BRIDGE_STEP      ? packing_step(solver)
             : task == BRIDGE_RUN     ? packing_run(solver)
             : task == BRIDGE_ADVANCE ? packing_advance(solver, dt, count, velocities)
                                      : packing_search_run(search);
    PyEval_RestoreThread(thread);
    /* A failure after the spheres have moved waits for the next step, and is being raised now. */
    if (status == PACKING_RUNNING && PyErr_Occurred() != NULL) {
        status = packing_step(solver);
    }
    (void)packing_set_progress(solver, NULL, NULL);
    return status;
}

packing_status bridge_get_ids(const packing_solver *solver, size_t count, uint64_t *ids)
{
    packing_status status = PACKING_OK;
    for (size_t i = 0; i < count && status == PACKING_OK; i++) {
        status = packing_get_id(solver, i, &ids[i]);
    }
    return status;
}

packing_status bridge_get_indices(const packing_solver *solver, size_t count, const uint64_t *ids,
                                  size_t *indices)
{
    packing_status status = PACKING_OK;
    for (size_t i = 0; i < count && status == PACKING_OK; i++) {
        status = packing_get_index(solver, ids[i], &indices[i]);
    }
    return status;
}

/* Before a fork: the child of a thread with an idle OpenMP team would wait for that team. */
void bridge_end_threads(void)
{
#ifdef _OPENMP
    (void)omp_pause_resource_all(omp_pause_soft);
#endif
}
