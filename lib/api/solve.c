/* Step, run and advance, with the limits and the cancelling that they share. */
#include "api/handle.h"
#include "methods/timestep/unfinished.h"
#include "problem/feasibility.h"
#include "problem/undo.h"
#include "support/clock.h"
#include "support/memory.h"

/* The default of max_iterations, unless the method has its own: news must cross the packing. Under
   an objective, a run gets more by the cube root of how much finer its tolerance is, up to a
   factor. */
static const double ample_iterations = 100000, ample_per_breadth = 1000;
static const double usual_tolerance = 1e-3, most_factor = 10;

/* `method` is NULL for a time step. */
static void begin_solve(packing_solver *solver, const pk_method *method)
{
    pk_problem *problem = solver->problem;
    const double count = (double)problem->world.spheres.count;
    const double breadth = pow(count, 1 / (double)problem->world.space.dimension);
    const double tolerance = problem->settings.tolerance;
    const bool fine = method != NULL && !method->separates && tolerance > 0;
    const double factor =
        fine ? pk_clamp(round(cbrt(usual_tolerance / pk_max(tolerance, DBL_EPSILON))), 1,
                        most_factor)
             : 1;
    const double given = problem->settings.max_iterations;
    problem->in_use.max_iterations =
        !isnan(given) ? given
        : method != NULL && method->ample_iterations != NULL
            ? method->ample_iterations(count)
            : factor * (ample_iterations + ample_per_breadth * ceil(breadth));
    solver->first_iteration = problem->iterations;
    solver->seconds = 0;
    solver->under_way = true;
}

static double now_if_limited(const packing_solver *solver)
{
    return isinf(solver->problem->settings.max_seconds) ? 0 : pk_clock();
}

static bool take_cancel(packing_solver *solver)
{
    return atomic_load(&solver->cancelled) != 0 && atomic_exchange(&solver->cancelled, 0) != 0;
}

/* After an iteration that did not end the solve. The time is up when `reserve` more seconds would
   not fit. */
static packing_status supervise(packing_solver *solver, double took, double reserve,
                                const char **reason)
{
    const pk_problem *problem = solver->problem;
    solver->seconds += took;
    const bool declined =
        solver->progress != NULL && solver->progress(solver->progress_user, solver) != 0;
    if (take_cancel(solver) || declined) {
        *reason = "the host cancelled the solve";
        return PACKING_CANCELLED;
    }
    if ((double)(problem->iterations - solver->first_iteration) >= problem->in_use.max_iterations) {
        *reason = "max_iterations was reached";
        return PACKING_LIMIT;
    }
    if (solver->seconds + reserve >= problem->settings.max_seconds) {
        *reason = "max_seconds was reached";
        return PACKING_LIMIT;
    }
    return PACKING_RUNNING;
}

/* Naming the worst pair takes a neighbour search, which a host in a hurry should not wait for. */
static void explain_stop(const packing_solver *solver, const char *reason)
{
    const pk_problem *problem = solver->problem;
    pk_error_write(problem->error, "%s, after %lld iterations", reason,
                   (long long)(problem->iterations - solver->first_iteration));
}

static packing_status step(packing_solver *solver)
{
    const double began = now_if_limited(solver);
    const char *reason = "the host cancelled the solve";
    if (solver->solve.late_error != PACKING_OK) {
        const packing_status error = solver->solve.late_error;
        solver->solve.late_error = PACKING_OK;
        solver->error = solver->late_message;
        return error;
    }
    if (!solver->under_way) {
        PK_TRY(pk_solve_resume(solver->problem, &solver->solve));
        begin_solve(solver, pk_method_in_use(solver->problem, &solver->solve));
    }
    packing_status status =
        take_cancel(solver) ? PACKING_CANCELLED : pk_solve_step(solver->problem, &solver->solve);
    if (solver->solve.late_error != PACKING_OK) {
        solver->late_message = solver->error;
    } else if (status == PACKING_RUNNING) {
        const double took = now_if_limited(solver) - began;
        status = supervise(solver, took, took, &reason);
    }
    if (status == PACKING_LIMIT || status == PACKING_CANCELLED) {
        explain_stop(solver, reason);
    }
    return status;
}

/* What a call notes before it begins. */
typedef struct entry {
    int64_t iterations;
    double limit;
} entry;

static entry enter(packing_solver *solver)
{
    solver->busy++;
    return (entry){solver->problem->iterations, solver->problem->in_use.max_iterations};
}

static packing_status leave(packing_solver *solver, entry before, packing_status status)
{
    solver->busy--;
    solver->edits += solver->problem->iterations != before.iterations;
    solver->under_way &= status == PACKING_RUNNING;
    if (status == PACKING_OK) {
        solver->error.text[0] = '\0';
    } else if (status < 0) {
        solver->problem->in_use.max_iterations = before.limit;
    }
    return status;
}

packing_status packing_step(packing_solver *solver)
{
    PK_BEGIN_CHANGE(solver);
    const entry before = enter(solver);
    return leave(solver, before, step(solver));
}

packing_status packing_run(packing_solver *solver)
{
    packing_status status = PACKING_RUNNING;
    while (status == PACKING_RUNNING) {
        status = packing_step(solver);
    }
    return status;
}

static packing_status advance(packing_solver *solver, double dt, const double *velocities)
{
    /* Settling for an unfinished step costs what it did last time, or else about this many of its
       quickest iterations. */
    static const double settling = 16;
    pk_problem *problem = solver->problem;
    const char *reason = NULL;
    const double began = now_if_limited(solver);
    begin_solve(solver, NULL);
    PK_TRY(pk_solve_open_problem(problem, &solver->solve));
    solver->timestep = solver->timestep != NULL ? solver->timestep
                                                : pk_allocate_zeroed(1, sizeof *solver->timestep);
    if (solver->timestep == NULL) {
        return PK_NO_MEMORY(problem->error, "the time step");
    }
    problem->outcome.measured = false;
    PK_TRY(pk_timestep_begin(problem, solver->timestep, dt, velocities));
    solver->seconds = now_if_limited(solver) - began;
    packing_status status = PACKING_RUNNING;
    for (double quickest = INFINITY; status == PACKING_RUNNING;) {
        const double iteration_began = now_if_limited(solver);
        status = pk_timestep_iterate(problem, solver->timestep);
        const double took = now_if_limited(solver) - iteration_began;
        quickest = pk_min(quickest, took);
        const double known = solver->timestep->settling_seconds;
        const double reserve = pk_min(known > 0 ? known : HUGE_VAL, settling * quickest);
        status = status == PACKING_RUNNING ? supervise(solver, took, reserve, &reason) : status;
    }
    const pk_error cause = solver->error;
    if (status == PACKING_STALLED && solver->timestep->forced) {
        pk_error_write(problem->error, "%.800s; nothing has moved", cause.text);
        return status;
    }
    if (status == PACKING_LIMIT || status == PACKING_CANCELLED || status == PACKING_STALLED) {
        const double stopped = now_if_limited(solver);
        PK_TRY(pk_timestep_settle(problem, solver->timestep, status != PACKING_STALLED));
        solver->timestep->settling_seconds = now_if_limited(solver) - stopped;
    }
    if (status == PACKING_STALLED) {
        pk_problem_explain(problem, cause.text);
    } else if (reason != NULL) {
        explain_stop(solver, reason);
    }
    problem->outcome.failed = status == PACKING_STALLED;
    return status;
}

packing_status packing_advance(packing_solver *solver, double dt, size_t count,
                               const double *velocities)
{
    PK_BEGIN_CHANGE(solver);
    if (!pk_is_size(dt) || dt == 0) {
        return PK_REFUSE(solver, "dt is %g, but must be from 1e-50 to 1e50", dt);
    }
    PK_TRY(pk_handle_check_count(solver, count));
    if (velocities != NULL) {
        PK_TRY(pk_handle_check_finite(solver, "velocity", count,
                                      solver->problem->world.space.dimension, velocities));
    }
    const entry before = enter(solver);
    pk_undo_begin(solver->problem);
    const packing_status status = advance(solver, dt, velocities);
    pk_drives_end(&solver->problem->contacts, false);
    if (status > 0 && !solver->problem->outcome.measured) {
        pk_undo_forces(solver->problem);
    }
    pk_undo_end(solver->problem, status, true);
    if (status >= 0) {
        pk_solve_end(&solver->solve);
    }
    return leave(solver, before, status);
}

packing_status packing_set_progress(packing_solver *solver, packing_progress progress, void *user)
{
    PK_BEGIN_CHANGE(solver);
    solver->progress = progress;
    solver->progress_user = user;
    return PACKING_OK;
}

void packing_cancel(packing_solver *solver)
{
    if (solver != NULL) {
        atomic_store(&solver->cancelled, 1);
    }
}
