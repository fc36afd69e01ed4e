/* Containers and obstacles, behind one table of shapes. The faces of the box are not among them. */
#ifndef PK_GEOMETRY_WALLS_H
#define PK_GEOMETRY_WALLS_H

#include "geometry/solid.h"
#include "support/error.h"
#include "support/rotation.h"

#include <packing/walls.h>
#include <string.h>

/* The ids below this are the faces of the box. */
enum { PK_FIRST_WALL = 2 * PK_AXES };

typedef struct pk_wall {
    uint64_t id;
    /* As given, but with a direction of length 1 and no vertices. Where the shape reads no point,
       that is how far a drive has moved the wall. */
    packing_wall form;
    pk_facets facets;
    pk_solid solid;
} pk_wall;

typedef struct pk_walls {
    pk_wall *items; /* by rising id */
    size_t count, capacity;
    uint64_t added;
} pk_walls;

/* A body that turns has three axes at most, and needs more than the normal. */
typedef struct pk_turning_plane {
    pk_vec normal;
    pk_vec lever; /* from its centre to the contact */
    double per_arm;
    double first_gap; /* before any refit */
} pk_turning_plane;

typedef struct pk_plane {
    double gap;
    union {
        double normal[PK_AXES];
        pk_turning_plane turning;
    };
} pk_plane;

enum { PK_PROBES = 128 };

/* Points, and for each the signed distance to a part of a wall and its gradient.

   A solid's parts are its facets, which count for a point on the right side, and after them its
   *side*, which counts for a point on the wrong one. A part that does not count is infinitely far,
   and has the normal 0. */
typedef struct pk_probes {
    size_t count;
    double points[PK_PROBES * PK_AXES];
    uint32_t parts[PK_PROBES];
    bool sided[PK_PROBES]; /* known to be on the right side of a solid */
    double distances[PK_PROBES];
    double normals[PK_PROBES * PK_AXES];
} pk_probes;

static inline void pk_probes_add(pk_probes *probes, size_t dimension, const double *point,
                                 uint32_t part, bool sided)
{
    memcpy(probes->points + probes->count * dimension, point, dimension * sizeof *point);
    probes->sided[probes->count] = sided;
    probes->parts[probes->count++] = part;
}

/* `lower` is the corner of the box, for a shape that wants its points wrapped. */
packing_status pk_wall_measure(const pk_wall *wall, const pk_space *space, const double *lower,
                               pk_probes *probes, pk_error *error);

/* The same for one point and a half-space, a ball or a cylinder. */
double pk_wall_distance(const pk_wall *wall, const pk_space *space, const double *point,
                        double *normal);

/* Visits the facets that may be within `extent` of a box. */
packing_status pk_wall_facets_near(const pk_wall *wall, const pk_space *space, pk_bounds box,
                                   double extent, pk_facet_visitor visit, void *context);

/* To the nearest facet; infinity if none is `within` that distance. */
double pk_wall_nearest_facet(const pk_wall *wall, const pk_space *space, const double *point,
                             double within, double *normal);

/* Whether the wall is a solid, and the point on its wrong side. */
bool pk_wall_excludes(const pk_wall *wall, const pk_space *space, const double *point);

/* No wider sphere fits in it; infinity unless it is a container. */
double pk_wall_width(const pk_wall *wall, size_t dimension);

/* Makes a wall the `given` one, which may be the same, divided by `size` about the origin. */
void pk_wall_shrink(const pk_wall *given, size_t dimension, double size, pk_wall *wall);

/* Whether each part is known to be convex, so that a step that respects one tangent stays out. */
bool pk_wall_is_convex(const pk_wall *wall);

/* Whether the room that it leaves is convex, so that a sphere beyond it has one way back. */
bool pk_wall_is_container(const pk_wall *wall);

/* The checks that depend on the box, or on a callback being attached. */
packing_status pk_wall_check_use(const pk_wall *wall, const pk_space *space, pk_error *error);

pk_wall *pk_walls_find(const pk_walls *walls, uint64_t id);

/* Checks the form, then replaces the wall with this id or, for a new highest id, appends it. */
packing_status pk_walls_put(pk_walls *walls, size_t dimension, uint64_t id,
                            const packing_wall *form, pk_error *error);
void pk_walls_remove(pk_walls *walls, pk_wall *wall);
void pk_walls_release(pk_walls *walls);

#endif
