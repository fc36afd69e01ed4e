/* The axes, and which of them wrap. */
#ifndef PK_KERNELS_SPACE_H
#define PK_KERNELS_SPACE_H

#include "support/scalar.h"

#include <float.h>
#include <packing/solver.h>

enum { PK_AXES = PACKING_MAX_DIMENSION };

/* A cell whose edges are not along the axes. */
typedef struct pk_cell {
    double origin[PK_AXES], edges[PK_AXES][PK_AXES];  /* as given; an edge of 0 is an open side */
    double normal[PK_AXES][PK_AXES], height[PK_AXES]; /* of its pairs of faces */
    double skew;                                      /* its volume over the product of those */
    /* The periodic edges, reduced until they are short and nearly at right angles, so that a cell
       at any strain costs the same; and in the other rows, unit vectors across them. */
    double basis[PK_AXES][PK_AXES], dual[PK_AXES][PK_AXES];
    double contraction; /* see pk_make_upright */
} pk_cell;

typedef struct pk_space {
    size_t dimension;
    bool periodic;           /* on any axis */
    double period[PK_AXES];  /* 0 on an axis that does not wrap; if tilted, a height of `basis` */
    double inverse[PK_AXES]; /* 1 / period, or 0 */
    double shortest;         /* the distance from a point to its nearest image, if periodic */
    const pk_cell *tilted;   /* NULL for a box */
} pk_space;

/* The nearest whole number. Adding 1.5 * 2^52 drops the fraction without a library call. */
static inline double pk_round(double value)
{
#if FLT_EVAL_METHOD == 0
    return (value + 0x1.8p52) - 0x1.8p52;
#else
    return rint(value);
#endif
}

/* In a box. */
static inline double pk_nearest_image(const pk_space *space, size_t axis, double difference)
{
    return difference - space->period[axis] * pk_round(difference * space->inverse[axis]);
}

/* pk_shorten in a tilted cell. */
void pk_shorten_tilted(const pk_space *space, double *offset);

/* Replaces an offset with the shortest of its images. */
static inline void pk_shorten(const pk_space *space, double *offset)
{
    if (space->tilted != NULL) {
        pk_shorten_tilted(space, offset);
        return;
    }
    for (size_t axis = 0; axis < space->dimension; axis++) {
        offset[axis] = pk_nearest_image(space, axis, offset[axis]);
    }
}

/* Writes the vector to `a` from the nearest image of `b`, and returns its length. */
static inline double pk_offset(const pk_space *space, const double *a, const double *b,
                               double *offset)
{
    for (size_t axis = 0; axis < space->dimension; axis++) {
        offset[axis] = a[axis] - b[axis];
    }
    pk_shorten(space, offset);
    return sqrt(pk_dot(space->dimension, offset, offset));
}

/* The volume of a ball of radius 1. */
static inline double pk_ball_volume(size_t dimension)
{
    double volume = dimension % 2 == 0 ? 1 : 2;
    for (size_t axes = 2 + dimension % 2; axes <= dimension; axes += 2) {
        volume *= 6.28318530717958647692 / (double)axes;
    }
    return volume;
}

static inline double pk_power(double base, size_t exponent)
{
    double product = 1;
    for (size_t k = 0; k < exponent; k++) {
        product *= base;
    }
    return product;
}

#endif
