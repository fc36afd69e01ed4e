/* Telling a handle the shapes of a problem, and reading them back. */
#include "problem.h"

#include <stdlib.h>

packing_status problem_load_shapes(const problem *task, packing_solver *solver)
{
    const packing_property names[] = {PACKING_ORIENTATION, PACKING_LENGTH,
                                      PACKING_SEMI_AXES,   PACKING_CLUMP,
                                      PACKING_SPIN,        PACKING_ROTATIONAL_MOBILITY};
    const double *values[] = {task->orientations, task->lengths, task->semi_axes,
                              task->clumps,       task->spins,   task->rotational_mobilities};
    packing_status status = PACKING_OK;
    for (size_t k = 0; k < sizeof names / sizeof *names && status == PACKING_OK; ++k) {
        if (values[k] != NULL) {
            status = packing_set_property(solver, names[k], task->count, NULL, values[k]);
        }
    }
    return status;
}

packing_status problem_load_clumps(const problem *task, packing_solver *solver)
{
    packing_status status = PACKING_OK;
    for (size_t k = 0; k < task->clump_count && status == PACKING_OK; ++k) {
        const problem_clump *clump = &task->clump_shapes[k];
        status =
            packing_add_clump(solver, clump->count, clump->centres, clump->radii, &(size_t){0});
    }
    return status;
}

double *read_property(const packing_solver *solver, packing_property property)
{
    const size_t count = packing_get_sphere_count(solver);
    double *values = filled(count * MAX_AXES, 0);
    if (packing_get_property(solver, property, count, NULL, values) != PACKING_OK) {
        abort();
    }
    return values;
}

double *read_contact_points(const packing_solver *solver, size_t count)
{
    double *points = filled(2 * count * (size_t)packing_get_dimension(solver), 0);
    size_t listed = 0;
    if (packing_list_contact_points(solver, count, points, &listed) != PACKING_OK ||
        listed != count) {
        abort();
    }
    return points;
}

void problem_read_bodies(problem *task, const packing_solver *solver)
{
    const packing_property names[] = {PACKING_POSITION, PACKING_RADIUS,    PACKING_ORIENTATION,
                                      PACKING_LENGTH,   PACKING_SEMI_AXES, PACKING_CLUMP,
                                      PACKING_SPIN};
    double **arrays[] = {&task->positions, &task->radii,  &task->orientations, &task->lengths,
                         &task->semi_axes, &task->clumps, &task->spins};
    task->count = packing_get_sphere_count(solver);
    for (size_t k = 0; k < sizeof names / sizeof *names; ++k) {
        free(*arrays[k]);
        *arrays[k] = read_property(solver, names[k]);
    }
}
