/* Points and vectors in the caller's units. Missing axes are 0. */
#ifndef PICTURE_POINT_H
#define PICTURE_POINT_H

#include "picture.h"
#include <math.h>

typedef struct point {
    double at[PICTURE_MAX_DIMENSION];
} point;

static inline point to_point(int dimension, const double *values)
{
    point p = {{0}};
    for (int axis = 0; axis < dimension; axis++) {
        p.at[axis] = values[axis];
    }
    return p;
}

static inline point moved(point p, double distance, point direction)
{
    for (int axis = 0; axis < PICTURE_MAX_DIMENSION; axis++) {
        p.at[axis] += distance * direction.at[axis];
    }
    return p;
}

static inline double dot(point a, point b)
{
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

static inline point cross(point a, point b)
{
    return (point){{a.at[1] * b.at[2] - a.at[2] * b.at[1], a.at[2] * b.at[0] - a.at[0] * b.at[2],
                    a.at[0] * b.at[1] - a.at[1] * b.at[0]}};
}

static inline double distance_between(point a, point b)
{
    const point step = moved(b, -1, a);
    return sqrt(dot(step, step));
}

/* A zero vector stays zero, here and in dual_of(). */
static inline point unit_vector(point a)
{
    return dot(a, a) > 0 ? moved((point){{0}}, 1 / sqrt(dot(a, a)), a) : a;
}

/* The vector along `a` whose product with it is 1. */
static inline point dual_of(point a)
{
    return dot(a, a) > 0 ? moved((point){{0}}, 1 / dot(a, a), a) : a;
}

/* What is left of `a` across `b`. */
static inline point without(point a, point b)
{
    return moved(a, -dot(a, dual_of(b)), b);
}

#endif
