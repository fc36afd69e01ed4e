/* Small arithmetic. fmax and fmin are library calls, because of how they must treat NaN. */
#ifndef PK_SUPPORT_SCALAR_H
#define PK_SUPPORT_SCALAR_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* Lengths and forces stay below this, so that their squares and cubes are finite. */
#define PK_LARGEST 1e100

static inline double pk_max(double a, double b)
{
    return a > b ? a : b;
}

static inline double pk_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double pk_clamp(double value, double lowest, double highest)
{
    return pk_min(pk_max(value, lowest), highest);
}

static inline size_t pk_fewer(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* False for NaN, without the exception that `<` would raise on it. */
static inline bool pk_moderate(double value)
{
    return isfinite(value) && fabs(value) <= PK_LARGEST;
}

/* What a radius, a length or a mobility may be. */
static inline bool pk_is_size(double value)
{
    return isfinite(value) && (value == 0 || (value >= 1e-50 && value <= 1e50));
}

/* The first value that is not moderate, or `count`. */
static inline size_t pk_first_wild(size_t count, const double *values)
{
    size_t at = 0;
    while (at < count && pk_moderate(values[at])) {
        at++;
    }
    return at;
}

/* A ratio of norms: 0/0 is 0, and no exception is raised. */
static inline double pk_ratio(double part, double whole)
{
    if (part == 0) {
        return 0;
    }
    return whole > 0 ? part / whole : INFINITY;
}

static inline double pk_dot(size_t dimension, const double *a, const double *b)
{
    double sum = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        sum += a[axis] * b[axis];
    }
    return sum;
}

/* Scales to length 1 and returns the old length. A zero vector becomes the first axis. */
static inline double pk_normalise(size_t dimension, double *vector)
{
    const double length = sqrt(pk_dot(dimension, vector, vector));
    for (size_t axis = 0; axis < dimension; axis++) {
        vector[axis] = length > 0 ? vector[axis] / length : (double)(axis == 0);
    }
    return length;
}

/* Some unit vector at right angles to the unit vector `direction`, in two dimensions or more. */
static inline void pk_perpendicular(size_t dimension, const double *direction, double *out)
{
    const size_t pivot = fabs(direction[0]) < fabs(direction[1]) ? 0 : 1;
    for (size_t axis = 0; axis < dimension; axis++) {
        out[axis] = (double)(axis == pivot) - direction[pivot] * direction[axis];
    }
    pk_normalise(dimension, out);
}

#endif
