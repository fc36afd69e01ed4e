/* Finds the rows between bodies that turn. The grid holds them in *pieces*: a clump's spheres, and
   short lengths of a capsule, whose one bounding sphere would meet everything. */
#ifndef PK_GEOMETRY_NEAR_BODIES_H
#define PK_GEOMETRY_NEAR_BODIES_H

#include "geometry/grid.h"
#include "geometry/touch.h"

/* It must not move in memory, and may be opened again. */
typedef struct pk_near_bodies {
    const pk_world *world;
    const double *skin;
    pk_poses poses;
    pk_grid grid;
    uint32_t *first_piece; /* by body, and one more */
    uint32_t *owner;       /* by piece */
    double *pieces;        /* their centres, then their radii, then their skins */
    size_t body_capacity, owner_capacity, piece_capacity;
} pk_near_bodies;

/* For the first `count` slots, no point of which goes beyond its `skin`. False without memory. */
bool pk_near_bodies_open(pk_near_bodies *near, const pk_world *world, size_t count,
                         const double *unknowns, const double *skin, pk_team *team);
void pk_near_bodies_release(pk_near_bodies *near);

/* Which rows two capsules get. Their nearest points alone tell whether they overlap, but jump from
   one end to the other as the two pass through parallel. The rows of the ends are smooth there. */
typedef enum pk_capsule_rows {
    PK_NEAREST_POINTS,
    /* In 2D the four ends, which are enough; in 3D those and the nearest points between them,
       where the two could become parallel while each turns by up to PK_LISTED_TURN. */
    PK_ENDS_TOO
} pk_capsule_rows;

#define PK_LISTED_TURN 0.3

/* Row k of the batch may close within the skins. */
typedef packing_status (*pk_near_visitor)(void *context, const pk_body_pairs *rows,
                                          const pk_touches *touches, size_t k);

typedef struct pk_near_request {
    pk_capsule_rows capsule_rows;
    size_t most_neighbours; /* of a piece, on average; beyond, the search gives PACKING_LIMIT */
    bool with_levers;
    pk_near_visitor visit;
    void *context;
} pk_near_request;

/* Visits the rows that the bodies from `begin` to `end` are to find, each with its finder first.
   They are of live bodies that collide. It writes no message, and may run on any thread. */
packing_status pk_near_bodies_search(const pk_near_bodies *near, size_t begin, size_t end,
                                     const pk_near_request *request);

#endif
