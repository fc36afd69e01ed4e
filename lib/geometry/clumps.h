/* The rigid clumps of spheres that bodies may be. */
#ifndef PK_GEOMETRY_CLUMPS_H
#define PK_GEOMETRY_CLUMPS_H

#include "support/error.h"

#include <stddef.h>

typedef struct pk_clump {
    size_t count;
    double *radii, *centres; /* as given; the first owns the memory of both */
    double largest;          /* of the radii. The rest is in units of it: */
    double lever, bound;     /* from the origin to the farthest centre, and to the farthest point */
    double volume;           /* of the union */
} pk_clump;

typedef struct pk_clumps {
    pk_clump *items;
    size_t count, capacity;
} pk_clumps;

/* Checks the spheres, and appends their clump. */
packing_status pk_clumps_add(pk_clumps *clumps, size_t dimension, size_t count,
                             const double *centres, const double *radii, pk_error *error);
void pk_clumps_release(pk_clumps *clumps);

#endif
