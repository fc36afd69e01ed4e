/* The spheres, and what confines and joins them. */
#ifndef PK_GEOMETRY_WORLD_H
#define PK_GEOMETRY_WORLD_H

#include "geometry/drives.h"
#include "geometry/links.h"
#include "geometry/spheres.h"
#include "geometry/walls.h"
#include "kernels/dense.h"
#include "kernels/kernels.h"

#include <packing/spheres.h>

/* Figures of the live spheres. */
typedef struct pk_sizes {
    size_t count, dimension;
    double breadth;                       /* about how many lie across a packing of them */
    double mean, largest, second_largest; /* radii */
    double smallest;                      /* above 0, unless all are points */
    double unit;                          /* the mean diameter, or else a stand-in above 0 */
    double volume;                        /* in units of unit^dimension */
    size_t largest_slot;
    bool pinned; /* some sphere is */
} pk_sizes;

typedef struct pk_world {
    pk_error *error; /* the owner's */
    const pk_kernels *kernels;
    int threads;

    pk_space space;
    double lower[PK_AXES], upper[PK_AXES];
    pk_spheres spheres;
    pk_walls walls;
    pk_drives drives;
    pk_links links;
    uint64_t apart[PACKING_GROUP_COUNT]; /* bit b of entry a: groups a and b do not collide */
    pk_sizes sizes;                      /* as of the start of the solve */

    uint32_t *scratch;
    size_t scratch_capacity;
} pk_world;

void pk_world_init(pk_world *world, size_t dimension, pk_error *error);
void pk_world_release(pk_world *world);

/* Checks the bounds, and changes nothing if they are bad. `periodic` may be NULL. */
packing_status pk_world_set_box(pk_world *world, const double *lower, const double *upper,
                                const int *periodic);

/* Whether the id is that of a side of the box which is a wall. */
bool pk_is_face(const pk_world *world, uint64_t id);

/* Read and set where a wall or a face is, as packing_get_wall_position tells it. */
void pk_world_locate_wall(const pk_world *world, uint64_t id, double *point);
void pk_world_place_wall(pk_world *world, uint64_t id, const double *point);

/* `stand_in` is the unit where all spheres are points. */
pk_sizes pk_world_sizes(const pk_world *world, double stand_in);

/* Whether two live slots may not overlap: by their groups alone, and all things considered. */
bool pk_groups_collide(const pk_world *world, size_t first, size_t second);
bool pk_collide(const pk_world *world, size_t first, size_t second);

/* Whether every two spheres of radius above 0 collide. */
bool pk_all_collide(const pk_world *world);

/* Whether there is any wall, face of the box or periodic axis. */
bool pk_is_confined(const pk_world *world);

/* Whether there is a wall of this shape. */
bool pk_has_wall(const pk_world *world, packing_shape shape);

/* Lengths in units stay within this, so that no product of eight is 0 times infinity. */
#define PK_WIDEST_RATIO 1e35

/* The least room that a container is known to leave, in units of unit^dimension; or infinity. */
double pk_world_room(const pk_world *world, double unit);

/* `words` 32-bit words for each slot, good until the next call; NULL without memory. */
uint32_t *pk_world_scratch(pk_world *world, size_t words);
void pk_world_release_scratch(pk_world *world);

#endif
