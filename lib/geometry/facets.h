/* Segments in 2D or triangles in 3D, in a tree of bounding boxes. */
#ifndef PK_GEOMETRY_FACETS_H
#define PK_GEOMETRY_FACETS_H

#include "kernels/space.h"
#include "support/error.h"

#include <stdint.h>

typedef struct pk_bounds {
    double centre[3], half[3];
} pk_bounds;

enum { PK_DEEPEST_TREE = 32 };

typedef struct pk_facets {
    size_t count, capacity;
    double *vertices;
    double (*faces)[3]; /* unit normals; 0 for a triangle that is all edge */
    /* A range of `order` splits at its middle, and has its bounds at that place in `tree`. */
    uint32_t *order;
    pk_bounds *tree;
} pk_facets;

/* On an error the facets are as they were. */
packing_status pk_facets_set(pk_facets *facets, size_t dimension, size_t count,
                             const double *vertices, pk_error *error);
void pk_facets_release(pk_facets *facets);

/* Makes them the `given` ones, which are as many and may be the same, divided by `size`. */
void pk_facets_shrink(const pk_facets *given, size_t dimension, double size, pk_facets *facets);

/* Of two facets or more. */
static inline const pk_bounds *pk_facets_bounds(const pk_facets *facets)
{
    return &facets->tree[facets->count / 2];
}

/* To the nearest point of the facet's nearest image; `normal` points away from it. */
double pk_facets_distance(const pk_facets *facets, const pk_space *space, const double *point,
                          uint32_t facet, double *normal);

/* The same for a lone facet with these corners, and no images. */
double pk_facet_distance(size_t dimension, const double *corners, const double *point,
                         double *normal);

/* The same for the nearest facet; infinity if none is `within` that distance. */
double pk_facets_nearest(const pk_facets *facets, const pk_space *space, const double *point,
                         double within, double *normal);

typedef packing_status (*pk_facet_visitor)(void *context, uint32_t facet);

/* Visits every facet within `extent` of the box, and perhaps a few more. */
packing_status pk_facets_near(const pk_facets *facets, const pk_space *space, const pk_bounds *box,
                              double extent, pk_facet_visitor visit, void *context);

#endif
