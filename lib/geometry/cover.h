/* Keeps the neighbour lists ahead of the spheres. Each sphere has its own slack, so that neither a
   large sphere nor a fast one lengthens the lists of the others. */
#ifndef PK_GEOMETRY_COVER_H
#define PK_GEOMETRY_COVER_H

#include "geometry/pairs.h"

/* Where the spheres may be: within `stretch * |motion|` of `base`. */
typedef struct pk_cover {
    const double *base;
    const double *motion; /* NULL for none */
    double stretch;
    double skin;      /* the least slack in a new list, as a share of the radius */
    double growth;    /* the slack that an inflation of the radii uses up, likewise */
    bool gradual;     /* a sphere's slack is to grow fourfold at most */
    unsigned options; /* pk_list_option */
} pk_cover;

/* Of the present positions, with the usual skin. */
pk_cover pk_cover_positions(const pk_world *world, unsigned options);

/* How many spheres the lists fail to cover; SIZE_MAX if there are no lists of the kind asked for.
 */
size_t pk_cover_escapes(const pk_world *world, const pk_cover *cover);

/* Makes the lists anew. The world has no holes. PACKING_LIMIT: see PK_LIST_SPARSE. */
packing_status pk_cover_relist(pk_world *world, const pk_cover *cover);

/* Makes them anew if any sphere has escaped. */
packing_status pk_cover_ensure(pk_world *world, const pk_cover *cover);

#endif
