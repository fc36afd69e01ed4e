#include "geometry/poses.h"

#include "kernels/specialise.h"
#include "support/memory.h"

/* The radius of a point, as a share of its partner's size: far below any tolerance. */
static const double token_radius = 1e-13;

pk_quadric pk_ball_quadric(double radius, double size)
{
    const double square = pk_power(pk_max(radius, token_radius * size), 2);
    return (pk_quadric){.matrix = {square, square, square, 0, 0, 0}};
}

/* Writes `count` parts from the one numbered `first`. */
PK_INLINE void pose(size_t axes, const pk_world *world, const double *unknowns, size_t slot,
                    size_t first, size_t count, double padding, pk_part *parts, pk_quadric *quadric)
{
    const pk_spheres *spheres = &world->spheres;
    const double *own = unknowns + slot * spheres->width;
    const pk_quaternion turn = pk_quaternion_of(axes, own + axes);
    const pk_frame frame = pk_frame_of(turn);
    const packing_body_kind kind = pk_kind_of(spheres, slot);
    const double swelling = world->swelling;
    const pk_part body = {.centre = pk_vec_of(axes, own),
                          .radius = swelling * (spheres->radius[slot] + padding),
                          .per_arm = 2 / sqrt(pk_quaternion_square(turn))};
    parts[0] = body;
    if (kind == PACKING_BODY_CAPSULE) {
        const double half = swelling * pk_extent_of(world, slot).x;
        parts[0].half = pk_vec_scale(half, frame.axis[0]);
        parts[0].per_square = 1 / (half * half);
    } else if (kind == PACKING_BODY_ELLIPSOID) {
        const pk_vec extent = pk_vec_scale(swelling, pk_extent_of(world, slot));
        pk_symmetric matrix =
            pk_symmetric_add((pk_symmetric){0}, pk_vec_scale(extent.x, frame.axis[0]));
        matrix = pk_symmetric_add(matrix, pk_vec_scale(extent.y, frame.axis[1]));
        *quadric =
            (pk_quadric){.matrix = pk_symmetric_add(matrix, pk_vec_scale(extent.z, frame.axis[2]))};
    } else if (kind == PACKING_BODY_CLUMP) {
        const pk_clump *clump = pk_clump_of(world, slot);
        const double scale = swelling * spheres->radius[slot] / clump->largest;
        for (size_t k = 0; k < count; k++) {
            const pk_vec lever = pk_to_world(
                &frame, pk_vec_scale(scale, pk_vec_of(axes, clump->centres + (first + k) * axes)));
            parts[k] = (pk_part){.centre = pk_vec_add(body.centre, 1, lever),
                                 .radius = scale * clump->radii[first + k] + swelling * padding,
                                 .lever = lever,
                                 .per_arm = body.per_arm};
        }
    }
}

pk_pose pk_pose_of(const pk_world *world, const double *unknowns, size_t slot, unsigned feature,
                   double padding)
{
    const packing_body_kind kind = pk_kind_of(&world->spheres, slot);
    pk_pose found = {.kind = kind == PACKING_BODY_CLUMP ? PACKING_BODY_SPHERE : kind};
    pose(world->space.dimension, world, unknowns, slot, feature, 1, padding, &found.part,
         &found.quadric);
    found.end = kind == PACKING_BODY_CAPSULE ? pk_end_of(feature) : 0;
    return found;
}

pk_pose pk_fixed_pose(pk_vec centre, pk_vec half, double radius)
{
    const double square = pk_vec_dot(half, half);
    const bool ball = square < 1 / PK_LARGEST / PK_LARGEST;
    return (pk_pose){.part = {centre, radius, half, .per_square = ball ? 0 : 1 / square},
                     .kind = ball ? PACKING_BODY_SPHERE : PACKING_BODY_CAPSULE};
}

bool pk_poses_reserve(pk_poses *poses, const pk_world *world, size_t count)
{
    if (!pk_reserve(&poses->first_part, &poses->body_capacity, 0, count + 1, sizeof(uint32_t))) {
        return false;
    }
    size_t parts = 0;
    poses->count = count;
    poses->kinds = 0;
    for (size_t slot = 0; slot < count; slot++) {
        poses->first_part[slot] = (uint32_t)parts;
        poses->kinds |= 1U << pk_kind_of(&world->spheres, slot);
        parts += pk_part_count(world, slot);
    }
    poses->first_part[count] = (uint32_t)parts;
    return parts <= PK_MOST_SPHERES &&
           pk_reserve(&poses->parts, &poses->part_capacity, 0, parts + 1, sizeof(pk_part)) &&
           (!pk_poses_have(poses, PACKING_BODY_ELLIPSOID) ||
            pk_reserve(&poses->quadrics, &poses->quadric_capacity, 0, parts, sizeof(pk_quadric)));
}

void pk_poses_release(pk_poses *poses)
{
    pk_free(poses->parts);
    pk_free(poses->quadrics);
    pk_free(poses->first_part);
    *poses = (pk_poses){0};
}

PK_INLINE void set_bodies(size_t axes, const pk_poses *poses, const pk_world *world,
                          const double *unknowns, size_t begin, size_t end)
{
    const bool ellipsoids = pk_poses_have(poses, PACKING_BODY_ELLIPSOID);
    for (size_t slot = begin; slot < end; slot++) {
        const size_t first = poses->first_part[slot];
        pk_quadric unused;
        pose(axes, world, unknowns, slot, 0, poses->first_part[slot + 1] - first,
             world->clearance / 2, poses->parts + first,
             ellipsoids ? poses->quadrics + first : &unused);
    }
}

typedef struct posing {
    const pk_poses *poses;
    const pk_world *world;
    const double *unknowns;
} posing;

static void pose_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const posing *with = context;
    (void)totals;
    if (with->world->space.dimension == 3) {
        set_bodies(3, with->poses, with->world, with->unknowns, begin, end);
    } else {
        set_bodies(2, with->poses, with->world, with->unknowns, begin, end);
    }
}

void pk_poses_set_body(const pk_poses *poses, const pk_world *world, const double *unknowns,
                       size_t slot)
{
    pose_task(&(posing){poses, world, unknowns}, slot, slot + 1, NULL);
}

void pk_poses_set(const pk_poses *poses, const pk_world *world, const double *unknowns,
                  pk_team *team)
{
    pk_parallel(team, poses->count, pk_block_size(poses->count), pose_task,
                &(posing){poses, world, unknowns});
}
