/* Containers and obstacles, behind one table of shapes. The faces of the box are not among them. */
#ifndef PK_GEOMETRY_WALLS_H
#define PK_GEOMETRY_WALLS_H

#include "geometry/facets.h"
#include "support/error.h"

#include <packing/walls.h>

/* The ids below this are the faces of the box. */
enum { PK_FIRST_WALL = 2 * PK_AXES };

typedef struct pk_wall {
    uint64_t id;
    /* As given, but with a direction of length 1 and no vertices. Where the shape reads no point,
       that is how far a drive has moved the wall. */
    packing_wall form;
    pk_facets facets;
} pk_wall;

typedef struct pk_walls {
    pk_wall *items; /* by rising id */
    size_t count, capacity;
    uint64_t added;
} pk_walls;

enum { PK_PROBES = 128 };

/* Points, and for each the signed distance to a part of a wall and its gradient. */
typedef struct pk_probes {
    size_t count;
    double points[PK_PROBES * PK_AXES];
    uint32_t parts[PK_PROBES];
    double distances[PK_PROBES];
    double normals[PK_PROBES * PK_AXES];
} pk_probes;

/* `lower` is the corner of the box, for a shape that wants its points wrapped. */
packing_status pk_wall_measure(const pk_wall *wall, const pk_space *space, const double *lower,
                               pk_probes *probes, pk_error *error);

/* The same for one point and a half-space, a ball or a cylinder. */
double pk_wall_distance(const pk_wall *wall, const pk_space *space, const double *point,
                        double *normal);

/* Visits the parts that may be within `extent` of the point: facets, or else part 0. */
packing_status pk_wall_parts_near(const pk_wall *wall, const pk_space *space, const double *point,
                                  double extent, pk_facet_visitor visit, void *context);

/* Whether the solid is known to be convex, so that a step that respects one tangent stays out. */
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
