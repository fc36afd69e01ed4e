/* The spheres, and what confines and joins them. */
#ifndef PK_GEOMETRY_WORLD_H
#define PK_GEOMETRY_WORLD_H

#include "geometry/clumps.h"
#include "geometry/drives.h"
#include "geometry/links.h"
#include "geometry/spheres.h"
#include "geometry/walls.h"
#include "kernels/dense.h"
#include "kernels/images.h"
#include "kernels/kernels.h"

#include <packing/spheres.h>

/* Figures of the live spheres, each larger by half the clearance. Of another shape, the radius
   tells how thick it is. */
typedef struct pk_sizes {
    size_t count, dimension;
    double breadth;                       /* about how many lie across a packing of them */
    double mean, largest, second_largest; /* radii */
    double smallest;                      /* above 0, unless all are points */
    double unit;                          /* the mean diameter, or else a stand-in above 0 */
    double volume, solid_volume; /* in units of unit^dimension; the second without clearance */
    size_t largest_slot;
    double elongation; /* the mean of a body's bound over its radius */
    bool pinned;       /* some sphere is, or else has a locked axis */
    bool locked;       /* the latter */
} pk_sizes;

/* It points into itself, and so must not move in memory. */
typedef struct pk_world {
    pk_error *error; /* the owner's */
    const pk_kernels *kernels;
    pk_team *team; /* the owner's; NULL for one thread */

    pk_space space;
    double lower[PK_AXES], upper[PK_AXES]; /* in a tilted cell, along the normals of its faces */
    pk_cell cell;                          /* if the space is tilted */
    double clearance, wall_clearance;
    pk_spheres spheres;
    pk_clumps clumps;
    /* Factors by which a search sizes bodies that turn: the first on their extents, to go with the
       radii that it has set, and the second on the whole for one evaluation. */
    double stretch, swelling;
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

/* `stand_in` is the unit where all spheres are points. */
pk_sizes pk_world_sizes(const pk_world *world, double stand_in);

/* The distances at which two spheres touch, and a centre and a wall. */
static inline double pk_pair_reach(const pk_world *world, size_t first, size_t second)
{
    return world->spheres.radius[first] + world->spheres.radius[second] + world->clearance;
}

static inline double pk_wall_reach(const pk_world *world, size_t slot)
{
    return world->spheres.radius[slot] + world->wall_clearance;
}

/* Whether two live slots may not overlap: by their groups alone, and all things considered. */
bool pk_groups_collide(const pk_world *world, size_t first, size_t second);
bool pk_collide(const pk_world *world, size_t first, size_t second);

/* Whether every two spheres of radius above 0 collide. */
bool pk_all_collide(const pk_world *world);

/* PACKING_ERROR_STATE if bodies turn, and something does not go with that. */
packing_status pk_check_turning(const pk_world *world);

/* Whether there is any wall, face of the box or periodic axis. */
bool pk_is_confined(const pk_world *world);

/* Whether there is a wall of this shape. */
bool pk_has_wall(const pk_world *world, packing_shape shape);

/* Lengths in units stay within this, so that no product of eight is 0 times infinity. */
#define PK_WIDEST_RATIO 1e35

/* `words` 32-bit words for each slot, good until the next call; NULL without memory. */
uint32_t *pk_world_scratch(pk_world *world, size_t words);
void pk_world_release_scratch(pk_world *world);

#endif
