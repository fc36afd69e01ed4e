/* The contact functions of a convex part and a wall. The part is the first of the two. */
#ifndef PK_GEOMETRY_WALL_TOUCH_H
#define PK_GEOMETRY_WALL_TOUCH_H

#include "geometry/touch.h"

/* A flat or a hollow wall touches a capsule at its two ends, and a hollow one an ellipsoid on
   either side. A facet touches a capsule at its ends, and along its length with each of its rims:
   the edges of a triangle, or the ends of a segment. Their features follow the ends'. */
enum { PK_FIRST_RIM = PK_UPPER_END + 1 };

typedef struct pk_feature_range {
    unsigned begin, end;
} pk_feature_range;

/* `wall` is NULL for a face of the box. */
pk_feature_range pk_wall_features(const pk_world *world, const pk_wall *wall, size_t slot);

typedef struct pk_wall_touch {
    pk_touch touch;
    /* The facet cuts the line from the body's centre to this end or sphere, and pushes it back. */
    bool pierced;
    double spoke; /* at most the distance from the facet to that line; or infinity */
} pk_wall_touch;

typedef struct pk_wall_site {
    uint64_t id;
    const pk_wall *wall;
    uint32_t facet;
    pk_vec shift; /* is added to the place of the body, for a periodic image */
} pk_wall_site;

pk_wall_touch pk_touch_wall(const pk_world *world, const double *unknowns, size_t slot,
                            unsigned feature, const pk_wall_site *site);

#endif
