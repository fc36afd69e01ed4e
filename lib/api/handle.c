#include "api/handle.h"

#include "api/parameter_table.h"
#include "support/memory.h"

#include <inttypes.h>
#include <string.h>

void pk_handle_init(packing_solver *solver, size_t dimension)
{
    memset(solver, 0, sizeof *solver);
    atomic_init(&solver->cancelled, 0);
    pk_world_init(&solver->problem.world, dimension, &solver->error);
    pk_settings_reset(&solver->problem.settings);
    solver->problem.in_use = solver->problem.settings;
}

packing_status packing_create(packing_solver **solver, int dimension)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    *solver = NULL;
    if (dimension < 1 || dimension > PACKING_MAX_DIMENSION) {
        return PACKING_ERROR_ARGUMENT;
    }
    *solver = pk_allocate(1, sizeof **solver);
    if (*solver == NULL) {
        return PACKING_ERROR_MEMORY;
    }
    pk_handle_init(*solver, (size_t)dimension);
    return PACKING_OK;
}

void packing_destroy(packing_solver *solver)
{
    if (solver != NULL) {
        pk_problem_release(&solver->problem);
        pk_free(solver);
    }
}

int packing_get_dimension(const packing_solver *solver)
{
    return solver == NULL ? 0 : (int)solver->problem.world.space.dimension;
}

const char *packing_get_error_message(const packing_solver *solver)
{
    return solver == NULL
               ? "the handle is NULL: packing_create needs a dimension from 1 to 8, and memory"
               : solver->error.text;
}

void pk_handle_changed(packing_solver *solver)
{
    pk_solve_restart(&solver->solve);
    solver->edits++;
    solver->under_way = false;
}

void pk_handle_reshaped(packing_solver *solver)
{
    pk_handle_changed(solver);
    solver->problem.world.listed = false;
}

void pk_handle_new_objective(packing_solver *solver)
{
    pk_handle_changed(solver);
    pk_world_clear_forces(&solver->problem.world);
    solver->problem.peak_gradient = 0;
}

packing_status pk_handle_check_count(const packing_solver *solver, size_t count)
{
    const size_t held = solver->problem.world.spheres.count;
    return count == held
               ? PACKING_OK
               : PK_REFUSE(solver, "count is %zu, but the handle has %zu spheres", count, held);
}

packing_status pk_handle_find(const packing_solver *solver, uint64_t id, size_t *index)
{
    const uint32_t found = pk_spheres_find(&solver->problem.world.spheres, id);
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

packing_status pk_handle_read_sized(const packing_solver *solver, const char *what,
                                    const void *given, size_t least, void *copy, size_t size)
{
    size_t given_size = 0;
    if (given == NULL) {
        return PK_REFUSE(solver, "the %s is NULL", what);
    }
    memcpy(&given_size, given, sizeof given_size);
    if (given_size < least) {
        return PK_REFUSE(solver,
                         "the size of the %s is %zu, but must be at least %zu: set it with sizeof",
                         what, given_size, least);
    }
    memset(copy, 0, size);
    memcpy(copy, given, pk_fewer(given_size, size) / sizeof(size_t) * sizeof(size_t));
    return PACKING_OK;
}

pk_sizes pk_handle_sizes(const packing_solver *solver)
{
    return pk_world_sizes(&solver->problem.world, pk_stand_in(&solver->problem.settings));
}
