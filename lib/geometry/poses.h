/* The convex parts of the bodies at given unknowns: one for each sphere of a clump, and else one.
 */
#ifndef PK_GEOMETRY_POSES_H
#define PK_GEOMETRY_POSES_H

#include "geometry/shapes.h"
#include "kernels/parts.h"

/* A *feature* is what a row takes of a body: a clump's sphere by its number, or one of these. */
enum { PK_WHOLE, PK_LOWER_END, PK_UPPER_END, PK_BETWEEN_ENDS };

static inline bool pk_is_between_ends(const pk_spheres *spheres, size_t slot, unsigned feature)
{
    return feature == PK_BETWEEN_ENDS && pk_kind_of(spheres, slot) == PACKING_BODY_CAPSULE;
}

/* What the kernels are told of a capsule's feature. */
static inline double pk_end_of(unsigned feature)
{
    return feature == PK_WHOLE       ? 0
           : feature == PK_LOWER_END ? -1
           : feature == PK_UPPER_END ? 1
                                     : PK_NEITHER_END;
}

static inline size_t pk_part_count(const pk_world *world, size_t slot)
{
    return pk_kind_of(&world->spheres, slot) == PACKING_BODY_CLUMP ? pk_clump_of(world, slot)->count
                                                                   : 1;
}

/* False if an edit has taken the feature away. */
static inline bool pk_has_feature(const pk_world *world, size_t slot, unsigned feature)
{
    return feature < (pk_kind_of(&world->spheres, slot) == PACKING_BODY_CAPSULE
                          ? PK_BETWEEN_ENDS + 1
                          : pk_part_count(world, slot));
}

/* One part, with what the contact functions need to know of it. */
typedef struct pk_pose {
    pk_part part;
    pk_quadric quadric;
    packing_body_kind kind; /* a clump's sphere is a sphere */
    double end;             /* as in pk_part_pairs */
} pk_pose;

/* Round parts are thicker by `padding`. */
pk_pose pk_pose_of(const pk_world *world, const double *unknowns, size_t slot, unsigned feature,
                   double padding);

/* A segment that does not move. */
pk_pose pk_fixed_pose(pk_vec centre, pk_vec half, double radius);

/* The quadric of a ball. A point gets a token radius beside `size`. */
pk_quadric pk_ball_quadric(double radius, double size);

/* The parts of many bodies, each thicker by half the clearance. */
typedef struct pk_poses {
    size_t count;   /* of the bodies */
    unsigned kinds; /* a bit for each packing_body_kind among them */
    pk_part *parts;
    pk_quadric *quadrics; /* by part, if there are ellipsoids */
    uint32_t *first_part; /* by body, and one more */
    size_t part_capacity, quadric_capacity, body_capacity;
} pk_poses;

static inline bool pk_poses_have(const pk_poses *poses, packing_body_kind kind)
{
    return (poses->kinds >> kind & 1) != 0;
}

/* Makes room for the first `count` slots, whose shapes then stay as they are. */
bool pk_poses_reserve(pk_poses *poses, const pk_world *world, size_t count);
void pk_poses_release(pk_poses *poses);

void pk_poses_set_body(const pk_poses *poses, const pk_world *world, const double *unknowns,
                       size_t slot);
void pk_poses_set(const pk_poses *poses, const pk_world *world, const double *unknowns,
                  pk_team *team);

#endif
