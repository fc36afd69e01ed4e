#include "api/handle.h"

#include "api/parameter_table.h"
#include "support/memory.h"

#include <inttypes.h>

packing_status packing_create(packing_solver **solver, int dimension)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    *solver = NULL;
    if (dimension < 1 || dimension > PACKING_MAX_DIMENSION) {
        return PACKING_ERROR_ARGUMENT;
    }
    packing_solver *made = pk_allocate_zeroed(1, sizeof *made);
    pk_problem *problem = made == NULL ? NULL : pk_problem_create((size_t)dimension, &made->error);
    if (problem == NULL) {
        pk_free(made);
        return PACKING_ERROR_MEMORY;
    }
    pk_settings_reset(&problem->settings);
    problem->in_use = problem->settings;
    made->problem = problem;
    atomic_init(&made->cancelled, 0);
    *solver = made;
    return PACKING_OK;
}

void packing_destroy(packing_solver *solver)
{
    if (solver != NULL) {
        pk_solve_release(solver->problem, &solver->solve);
        pk_problem_destroy(solver->problem);
        pk_free(solver->timestep);
        pk_free(solver);
    }
}

int packing_get_dimension(const packing_solver *solver)
{
    return solver == NULL ? 0 : (int)solver->problem->world.space.dimension;
}

const char *packing_get_error_message(const packing_solver *solver)
{
    return solver == NULL
               ? "the handle is NULL: packing_create needs a dimension from 1 to 8, and memory"
               : solver->error.text;
}

void pk_handle_changed(packing_solver *solver)
{
    pk_solve_restart(solver->problem, &solver->solve);
    solver->edits++;
    solver->under_way = false;
}

void pk_handle_reshaped(packing_solver *solver)
{
    pk_handle_changed(solver);
    pk_contacts_invalidate(&solver->problem->contacts);
}

void pk_handle_new_objective(packing_solver *solver)
{
    pk_handle_changed(solver);
    pk_contacts_clear_forces(&solver->problem->contacts);
    solver->problem->peak_gradient = 0;
}

packing_status pk_handle_check_count(const packing_solver *solver, size_t count)
{
    const size_t held = solver->problem->world.spheres.count;
    return count == held
               ? PACKING_OK
               : PK_REFUSE(solver, "count is %zu, but the handle has %zu spheres", count, held);
}

packing_status pk_handle_find(const packing_solver *solver, uint64_t id, size_t *index)
{
    const uint32_t found = pk_spheres_find(&solver->problem->world.spheres, id);
    if (found == PK_NONE) {
        return PK_REFUSE(
            solver, "no sphere has the id %" PRIu64 ": it was removed, or never given out", id);
    }
    *index = found;
    return PACKING_OK;
}

packing_status pk_handle_check_finite(const packing_solver *solver, const char *what, size_t count,
                                      size_t width, const double *values)
{
    const size_t wild = pk_first_wild(count * width, values);
    if (wild == count * width) {
        return PACKING_OK;
    }
    return PK_REFUSE(solver, "the %s of sphere %zu is %g, but must be finite and within 1e100",
                     what, wild / width, values[wild]);
}

static packing_status cancel_search(packing_solver *solver)
{
    return PK_FAIL(&solver->error, PACKING_CANCELLED, "the host cancelled the search");
}

packing_status pk_search_heed_cancel(packing_solver *solver)
{
    return atomic_exchange(&solver->cancelled, 0) != 0 ? cancel_search(solver) : PACKING_OK;
}

packing_status pk_search_tell_progress(packing_solver *solver)
{
    solver->busy++;
    const bool stop =
        solver->progress != NULL && solver->progress(solver->progress_user, solver) != 0;
    solver->busy--;
    return stop ? cancel_search(solver) : PACKING_OK;
}
