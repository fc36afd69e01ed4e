/* What closed facets enclose. A point is inside if a ray from it crosses them an odd number of
   times, so their winding does not matter. */
#ifndef PK_GEOMETRY_SOLID_H
#define PK_GEOMETRY_SOLID_H

#include "geometry/facets.h"

typedef struct pk_solid {
    /* For each corner, the one that stands for it and all that are at the same place. Rays see
       these, and so find no crack where a mesh meets itself only to within rounding. */
    uint32_t *welded;
    double simple_volume; /* see solid.c */
} pk_solid;

/* Fills a zeroed solid, which is to be released in any case. Refuses facets that are not closed. */
packing_status pk_solid_open(pk_solid *solid, const pk_facets *facets, size_t dimension,
                             pk_error *error);
void pk_solid_release(pk_solid *solid);

/* The side of a cube of its volume. That is exact unless facets cross or partly coincide; then it
   is a guess or, if `precise`, which takes some milliseconds, a close estimate. */
double pk_solid_side(const pk_solid *solid, const pk_facets *facets, size_t dimension,
                     bool precise);

/* Whether any image of the point is inside. */
bool pk_solid_contains(const pk_solid *solid, const pk_facets *facets, const pk_space *space,
                       const double *point);

#endif
