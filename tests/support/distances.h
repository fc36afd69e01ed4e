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

/* The vector whose product with an offset gives how many times that holds this edge. */
void dual_edge(const problem *task, int edge, double *dual);

/* Visits each periodic image of a vector that is no longer than `radius`. */
typedef void (*image_visitor)(void *context, const double *image);
void visit_images(const problem *task, const double *vector, double radius, image_visitor visit,
                  void *context);

/* Replaces a vector with its shortest image. */
void shorten(const problem *task, double *vector);

/* The distance from a point to its nearest image; or infinity. */
double shortest_period(const problem *task);

/* Writes the vector from the nearest image of `second` to `first`, and returns its length. */
static inline double separation(const problem *task, const double *positions, size_t first,
                                size_t second, double *vector)
{
    const int dimension = task->dimension;
    for (int axis = 0; axis < dimension; ++axis) {
        vector[axis] = positions[first * dimension + axis] - positions[second * dimension + axis];
        vector[axis] = task->tilted ? vector[axis] : shortest(task, axis, vector[axis]);
    }
    if (task->tilted) {
        shorten(task, vector);
    }
    return sqrt(dot(dimension, vector, vector));
}

static inline double pair_contact(const problem *task, size_t first, size_t second)
{
    return task->radii[first] + task->radii[second] + task->clearance;
}

static inline double wall_contact(const problem *task, size_t sphere)
{
    return task->radii[sphere] + task->wall_clearance;
}

static inline bool has_facets(const packing_wall *wall)
{
    return wall->shape == PACKING_FACETS || wall->shape == PACKING_SOLID;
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

/* The greatest depth of a sphere in a wall of facets or a solid, over its wall_scale(); or 0. */
double overlap_of_facets(const problem *task, const double *positions, const packing_wall *wall);

/* Whether the wall is a solid, and the point on its wrong side. */
bool is_astray(const problem *task, const packing_wall *wall, const double *point);

/* A face of the box as a half-space. False if that face is no wall. */
bool box_face(const problem *task, uint64_t id, packing_wall *face);

/* A wall or a face by its id. False if there is none. */
bool find_wall(const problem *task, uint64_t id, packing_wall *wall);

static inline bool groups_collide(const problem *task, size_t first, size_t second)
{
    const int a = task->groups != NULL ? (int)task->groups[first] : 0;
    const int b = task->groups != NULL ? (int)task->groups[second] : 0;
    return !(task->exempt[a] >> b & 1);
}

bool may_collide(const problem *task, size_t first, size_t second);
const problem_link *find_link(const problem *task, size_t first, size_t second);

/* What a depth in a wall is divided by: wall_contact(), or for a point the mean radius. */
double wall_scale(const problem *task, size_t sphere);

#endif
