/* The checker's geometry. */
#ifndef TESTS_DISTANCES_H
#define TESTS_DISTANCES_H

#include "problem.h"

#include <math.h>

static inline double dot(int dimension, const double *a, const double *b)
{
    double sum = 0;
    for (int axis = 0; axis < dimension; ++axis) {
        sum += a[axis] * b[axis];
    }
    return sum;
}

/* The shortest of a difference's periodic images. */
static inline double shortest(const problem *task, int axis, double difference)
{
    const double side = task->upper[axis] - task->lower[axis];
    return task->periodic[axis] && fabs(difference) > side / 2 ? remainder(difference, side)
                                                               : difference;
}

static inline double wrapped(const problem *task, int axis, double x)
{
    const double side = task->upper[axis] - task->lower[axis];
    return task->periodic[axis] ? x - side * floor((x - task->lower[axis]) / side) : x;
}

/* Writes the vector from the nearest image of `second` to `first`, and returns its length. */
static inline double separation(const problem *task, const double *positions, size_t first,
                                size_t second, double *vector)
{
    const int dimension = task->dimension;
    for (int axis = 0; axis < dimension; ++axis) {
        vector[axis] = shortest(
            task, axis, positions[first * dimension + axis] - positions[second * dimension + axis]);
    }
    return sqrt(dot(dimension, vector, vector));
}

/* How a point lies to a wall, or to one facet of it. */
typedef struct clearance {
    double distance;         /* positive on the spheres' side */
    double normal[MAX_AXES]; /* zero where it is not defined */
    /* The distance to the plane that touches the wall and has the normal given as `direction`.
       -HUGE_VAL for a host's own wall, of which the checker knows no such plane. */
    double linearised;
} clearance;

/* Of the wall's periodic images it takes the nearest or, with a `direction`, the nearest of those
   that can push that way. */
clearance wall_clearance(const problem *task, const packing_wall *wall, size_t facet,
                         const double *point, const double *direction);

/* A face of the box as a half-space. False if that face is no wall. */
bool box_face(const problem *task, uint64_t id, packing_wall *face);

bool may_collide(const problem *task, size_t first, size_t second);
const problem_link *find_link(const problem *task, size_t first, size_t second);

/* What a depth in a wall is divided by: the radius, or for a point the mean radius. */
double wall_scale(const problem *task, size_t sphere);

#endif
