#include "methods/problem.h"

#include "support/memory.h"

#include <string.h>

void pk_problem_release(pk_problem *problem)
{
    pk_world_release(&problem->world);
    pk_history_release(&problem->history);
    pk_free(problem->by_index);
}

pk_reading pk_problem_read(pk_problem *problem, const pk_totals *totals)
{
    problem->evaluations++;
    return (pk_reading){.overlap = totals->max[PK_OVERLAP],
                        .gap = totals->max[PK_GAP],
                        .force_squares = totals->sum[PK_FORCE_SQUARES],
                        .change_squares = totals->sum[PK_CHANGE_SQUARES],
                        .virial = totals->sum[PK_VIRIAL],
                        .load = totals->max[PK_LOAD]};
}

void pk_reading_add(pk_reading *reading, const pk_restraint *restraint, double force)
{
    const double overlap = pk_restraint_overlap(restraint);
    reading->overlap = pk_max(reading->overlap, overlap);
    if (force != 0) {
        reading->gap = pk_max(reading->gap, -overlap);
        reading->force_squares += force * force;
        reading->virial += restraint->two_sided ? 0 : force * restraint->length;
        reading->load = pk_max(reading->load, fabs(force) / restraint->length);
    }
}

double pk_problem_balance(pk_problem *problem)
{
    const pk_spheres *spheres = &problem->world.spheres;
    pk_problem_mask(problem, spheres->imbalance);
    return sqrt(pk_dense_add(pk_world_layout(&problem->world), spheres->imbalance, 1,
                             spheres->gradient, spheres->imbalance));
}

void pk_problem_mask(const pk_problem *problem, double *vector)
{
    const pk_world *world = &problem->world;
    const size_t dimension = world->space.dimension;
    for (size_t slot = 0; world->sizes.pinned && slot < world->moving; slot++) {
        if (pk_is_pinned(&world->spheres, slot)) {
            memset(vector + slot * dimension, 0, dimension * sizeof *vector);
        }
    }
}

void pk_problem_hold(const pk_problem *problem, double *positions)
{
    const pk_world *world = &problem->world;
    const size_t dimension = world->space.dimension;
    for (size_t slot = 0; world->sizes.pinned && slot < world->moving; slot++) {
        if (pk_is_pinned(&world->spheres, slot)) {
            memcpy(positions + slot * dimension, pk_centre(&world->spheres, slot),
                   dimension * sizeof *positions);
        }
    }
}

double pk_problem_rounding(const pk_problem *problem)
{
    const pk_world *world = &problem->world;
    const pk_layout layout = pk_world_layout(world);
    double farthest = world->sizes.largest;
    if (layout.count > 0) {
        double lowest[PK_AXES];
        double highest[PK_AXES];
        pk_dense_bounds(layout, world->spheres.position, lowest, highest);
        for (size_t axis = 0; axis < layout.dimension; axis++) {
            farthest = pk_max(farthest, pk_max(-lowest[axis], highest[axis]));
        }
    }
    return 4 * DBL_EPSILON * farthest / world->sizes.smallest;
}

double pk_problem_breadth(const pk_problem *problem)
{
    const pk_spheres *spheres = &problem->world.spheres;
    return pow((double)spheres->count, 1 / (double)spheres->dimension);
}

packing_status pk_problem_require(pk_problem *problem, const pk_column_name *columns)
{
    for (; *columns != PK_COLUMN_COUNT; columns++) {
        if (!pk_spheres_require(&problem->world.spheres, *columns)) {
            return PK_NO_MEMORY(problem->world.error, "the method's vectors");
        }
    }
    return PACKING_OK;
}
