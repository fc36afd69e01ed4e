/* A parallelepiped that holds all the room which the container leaves. */
#ifndef PK_GEOMETRY_HULL_H
#define PK_GEOMETRY_HULL_H

#include "geometry/container.h"

typedef struct pk_hull {
    double origin[PK_AXES], edges[PK_AXES * PK_AXES];
    double volume; /* in units of unit^dimension */
} pk_hull;

/* False if the room is open, or found to be empty. */
bool pk_hull_find(const pk_world *world, double unit, pk_hull *hull);

/* The point at these shares of the edges. */
void pk_hull_point(const pk_hull *hull, size_t dimension, const double *shares, double *point);

/* Writes the bounds of what a wall's surface encloses; infinite where there are none. */
void pk_wall_bounds(const pk_wall *wall, size_t dimension, double *lower, double *upper);

/* Lengths in units stay within PK_WIDEST_RATIO. */
static inline double pk_in_units(double length, double unit)
{
    return isinf(length) ? length : pk_clamp(length / unit, 1 / PK_WIDEST_RATIO, PK_WIDEST_RATIO);
}

#endif
