#include "problem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void *allocate_zeroed(size_t count, size_t size)
{
    void *block = calloc(count + 1, size);
    if (block == NULL) {
        abort();
    }
    return block;
}

double *filled(size_t count, double value)
{
    double *values = allocate_zeroed(count, sizeof *values);
    for (size_t k = 0; k < count; ++k) {
        values[k] = value;
    }
    return values;
}

double *copy_of(const double *values, size_t count)
{
    return memcpy(allocate_zeroed(count, sizeof *values), values, count * sizeof *values);
}

problem problem_empty(int dimension)
{
    problem task = {.dimension = dimension, .tolerance = 1e-3, .overlap_tolerance = 1e-9};
    problem_set_cube(&task, -HUGE_VAL, HUGE_VAL, false);
    return task;
}

problem problem_create(int dimension, size_t count)
{
    problem task = problem_empty(dimension);
    task.count = count;
    task.positions = filled(problem_coordinates(&task), 0);
    task.radii = filled(count, 0.5);
    return task;
}

void problem_free(problem *task)
{
    free(task->positions);
    free(task->radii);
    free(task->targets);
    free(task->mobilities);
    free(task->weights);
    free(task->groups);
    free(task->locks);
    free(task->links);
    free(task->orientations);
    free(task->lengths);
    free(task->semi_axes);
    free(task->clumps);
    free(task->spins);
    free(task->rotational_mobilities);
    for (size_t k = 0; k < task->clump_count; ++k) {
        free(task->clump_shapes[k].centres);
        free(task->clump_shapes[k].radii);
    }
    *task = problem_empty(task->dimension);
}

void problem_set_cube(problem *task, double lower, double upper, bool periodic)
{
    for (int axis = 0; axis < MAX_AXES; ++axis) {
        task->lower[axis] = lower;
        task->upper[axis] = upper;
        task->periodic[axis] = periodic;
    }
}

packing_wall *problem_add_wall(problem *task, packing_shape shape)
{
    if (task->wall_count == MAX_WALLS) {
        abort();
    }
    packing_wall *wall = &task->walls[task->wall_count++];
    *wall = (packing_wall){.size = sizeof *wall, .shape = shape};
    return wall;
}

void problem_add_link(problem *task, size_t first, size_t second, double length, unsigned flags)
{
    problem_link *links = realloc(task->links, (task->link_count + 1) * sizeof *links);
    if (links == NULL) {
        abort();
    }
    links[task->link_count++] = (problem_link){first, second, length, flags};
    task->links = links;
}

void problem_exempt(problem *task, int first_group, int second_group)
{
    task->exempt[first_group] |= UINT64_C(1) << second_group;
    task->exempt[second_group] |= UINT64_C(1) << first_group;
}

void problem_set_mobility(problem *task, size_t sphere, double mobility)
{
    if (task->mobilities == NULL) {
        task->mobilities = filled(task->count, 1);
    }
    task->mobilities[sphere] = mobility;
}

void problem_make_bodies(problem *task)
{
    task->orientations = filled(task->count * problem_orientation_width(task), 0);
    for (size_t i = 0; i < task->count && task->dimension == 3; ++i) {
        task->orientations[4 * i] = 1;
    }
    task->lengths = filled(task->count, 0);
    task->semi_axes = filled(problem_coordinates(task), 0);
    task->clumps = filled(task->count, 0);
    task->spins = filled(task->count * (task->dimension == 3 ? 3 : 1), 0);
}

void problem_set_ellipsoid(problem *task, size_t body, const double *semi_axes)
{
    task->lengths[body] = task->clumps[body] = 0;
    task->radii[body] = HUGE_VAL;
    for (int axis = 0; axis < task->dimension; ++axis) {
        task->semi_axes[body * task->dimension + axis] = semi_axes[axis];
        task->radii[body] = fmin(task->radii[body], semi_axes[axis]);
    }
}

double problem_add_clump(problem *task, size_t count, const double *centres, const double *radii)
{
    if (task->clump_count == MAX_CLUMPS) {
        abort();
    }
    problem_clump *clump = &task->clump_shapes[task->clump_count++];
    *clump =
        (problem_clump){count, copy_of(centres, count * task->dimension), copy_of(radii, count), 0};
    for (size_t k = 0; k < count; ++k) {
        clump->largest = fmax(clump->largest, radii[k]);
    }
    return (double)task->clump_count;
}
