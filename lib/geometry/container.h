/* The box or the tilted cell, and the walls, taken together. */
#ifndef PK_GEOMETRY_CONTAINER_H
#define PK_GEOMETRY_CONTAINER_H

#include "geometry/world.h"

/* These check what they are given, and change nothing if it is bad. `periodic` may be NULL. */
packing_status pk_world_set_box(pk_world *world, const double *lower, const double *upper,
                                const int *periodic);
packing_status pk_world_set_cell(pk_world *world, const double *origin, const double *edges,
                                 const int *periodic);

/* As packing_get_cell. */
void pk_world_get_cell(const pk_world *world, double *origin, double *edges);

/* The box, or the bounds of the tilted cell. */
void pk_world_get_box(const pk_world *world, double *lower, double *upper);

/* Gives a world the container of one with the same walls, divided by `size` about the origin. The
   two may be the same. */
packing_status pk_world_shrink(const pk_world *given, double size, pk_world *world);

/* Whether the id is that of a side of the box which is a wall. */
bool pk_is_face(const pk_world *world, uint64_t id);

/* Whether there is any wall, or such a side. */
bool pk_has_walls(const pk_world *world);

/* From a side of the box, positive within. */
static inline double pk_face_distance(const pk_world *world, uint64_t face, const double *point)
{
    const size_t axis = face / 2;
    const pk_cell *cell = world->space.tilted;
    const double place =
        cell == NULL ? point[axis] : pk_dot(world->space.dimension, cell->normal[axis], point);
    return face % 2 == 0 ? place - world->lower[axis] : world->upper[axis] - place;
}

/* Writes PK_AXES entries. */
static inline void pk_face_normal(const pk_world *world, uint64_t face, double *normal)
{
    const pk_cell *cell = world->space.tilted;
    const double sign = face % 2 == 0 ? 1 : -1;
    memset(normal, 0, PK_AXES * sizeof *normal);
    normal[face / 2] = sign;
    for (size_t axis = 0; cell != NULL && axis < world->space.dimension; axis++) {
        normal[axis] = sign * cell->normal[face / 2][axis];
    }
}

/* Read and set where a wall or a face is, as packing_get_wall_position tells it. */
void pk_world_locate_wall(const pk_world *world, uint64_t id, double *point);
void pk_world_place_wall(pk_world *world, uint64_t id, const double *point);

/* The least width that walls are known to leave; or infinity. */
double pk_world_width(const pk_world *world);

#endif
