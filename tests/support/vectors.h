/* Vectors of three components, by value. In 2D the last is 0, and a rotation has only the last. */
#ifndef TESTS_VECTORS_H
#define TESTS_VECTORS_H

#include <math.h>

typedef struct vec {
    double x, y, z;
} vec;

static inline vec vec_load(int dimension, const double *values)
{
    return (vec){values[0], values[1], dimension == 3 ? values[2] : 0};
}

static inline void vec_store(int dimension, vec a, double *values)
{
    values[0] = a.x;
    values[1] = a.y;
    if (dimension == 3) {
        values[2] = a.z;
    }
}

static inline vec vec_add(vec a, vec b)
{
    return (vec){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec vec_sub(vec a, vec b)
{
    return (vec){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline vec vec_times(double factor, vec a)
{
    return (vec){factor * a.x, factor * a.y, factor * a.z};
}

/* a + factor * b */
static inline vec vec_along(vec a, double factor, vec b)
{
    return vec_add(a, vec_times(factor, b));
}

static inline double vec_dot(vec a, vec b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec vec_cross(vec a, vec b)
{
    return (vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec_length(vec a)
{
    return sqrt(vec_dot(a, a));
}

/* 0 stays 0. */
static inline vec vec_unit(vec a)
{
    const double length = vec_length(a);
    return length > 0 ? vec_times(1 / length, a) : a;
}

/* What is left of a vector without its part along a unit vector. */
static inline vec vec_across(vec a, vec unit)
{
    return vec_along(a, -vec_dot(a, unit), unit);
}

/* A unit vector at a right angle to another, and in the plane if that is. */
static inline vec vec_beside(vec unit)
{
    return vec_unit(vec_cross(unit, fabs(unit.z) < 0.9 ? (vec){0, 0, 1} : (vec){1, 0, 0}));
}

#endif
