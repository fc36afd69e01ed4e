#include "geometry/shapes.h"

/* Relative: an arm that is off by less is left, so that a body at rest keeps its bits. */
static const double arm_rounding = 1e-13;

/* A rotational mobility makes an arm at most this much longer or shorter than the usual. */
static const double widest_arm_ratio = 1e6;

packing_status pk_check_can_turn(const pk_world *world)
{
    const size_t dimension = world->space.dimension;
    return dimension == 2 || dimension == 3
               ? PACKING_OK
               : PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                         "shapes and orientations need 2 or 3 dimensions, not %zu", dimension);
}

bool pk_are_semi_axes(size_t dimension, const double *values)
{
    for (size_t axis = 0; axis < dimension; axis++) {
        if (!pk_is_size(values[axis]) || values[axis] == 0) {
            return false;
        }
    }
    const pk_vec axes = {values[0], values[1], values[dimension - 1]};
    return pk_vec_greatest(axes) <= PK_WIDEST_ELLIPSOID * pk_vec_least(axes);
}

static void set_shape(const pk_spheres *spheres, size_t slot, size_t shape, pk_vec extent)
{
    spheres->shape[slot] = (uint32_t)shape;
    pk_vec_put(3, extent, spheres->extent + 3 * slot);
}

void pk_make_capsule(const pk_spheres *spheres, size_t slot, double length)
{
    set_shape(spheres, slot, length > 0 ? PACKING_BODY_CAPSULE : PACKING_BODY_SPHERE,
              (pk_vec){length / 2, 0, 0});
}

void pk_make_ellipsoid(const pk_spheres *spheres, size_t slot, pk_vec semi_axes)
{
    set_shape(spheres, slot, PACKING_BODY_ELLIPSOID, semi_axes);
    spheres->radius[slot] = pk_vec_least(semi_axes);
    spheres->follows[slot] = 0;
}

void pk_make_clump(const pk_spheres *spheres, size_t slot, size_t clump)
{
    set_shape(spheres, slot, PACKING_BODY_CLUMP + clump - 1, (pk_vec){0});
}

void pk_resize_body(const pk_spheres *spheres, size_t slot, double radius)
{
    if (pk_kind_of(spheres, slot) == PACKING_BODY_ELLIPSOID && radius != spheres->radius[slot]) {
        set_shape(
            spheres, slot, radius > 0 ? PACKING_BODY_ELLIPSOID : PACKING_BODY_SPHERE,
            pk_vec_scale(radius / spheres->radius[slot], pk_vec_of(3, spheres->extent + 3 * slot)));
    }
    spheres->radius[slot] = radius;
    spheres->follows[slot] = 0;
}

void pk_orient(const pk_world *world, size_t slot, pk_quaternion turn)
{
    pk_put_turn(&world->spheres, turn, slot, world->spheres.position);
    pk_set_arm(&world->spheres, pk_usual_arm(world, slot, 1), slot, world->spheres.position);
}

double pk_body_bound(const pk_world *world, size_t slot)
{
    const double radius = world->spheres.radius[slot];
    switch (pk_kind_of(&world->spheres, slot)) {
    case PACKING_BODY_CAPSULE:
        return radius + pk_extent_of(world, slot).x;
    case PACKING_BODY_ELLIPSOID:
        return pk_vec_greatest(pk_extent_of(world, slot));
    case PACKING_BODY_CLUMP:
        return radius * pk_clump_of(world, slot)->bound;
    case PACKING_BODY_SPHERE:
        break;
    }
    return radius;
}

double pk_body_lever(const pk_world *world, size_t slot)
{
    const double radius = world->spheres.radius[slot];
    return pk_kind_of(&world->spheres, slot) == PACKING_BODY_CLUMP
               ? radius * pk_clump_of(world, slot)->lever
               : pk_max(pk_body_bound(world, slot) - radius, 0);
}

double pk_body_volume(const pk_world *world, size_t slot, double padding, double unit)
{
    const size_t dimension = world->space.dimension;
    const packing_body_kind kind = pk_kind_of(&world->spheres, slot);
    if (kind == PACKING_BODY_CLUMP) {
        return pk_power(world->spheres.radius[slot] / unit, dimension) *
               pk_clump_of(world, slot)->volume;
    }
    const pk_vec extent = kind == PACKING_BODY_SPHERE
                              ? (pk_vec){0}
                              : pk_vec_scale(1 / unit, pk_extent_of(world, slot));
    if (kind == PACKING_BODY_ELLIPSOID) {
        return pk_ball_volume(dimension) * extent.x * extent.y * (dimension == 3 ? extent.z : 1);
    }
    const double radius = (world->spheres.radius[slot] + padding) / unit;
    return pk_power(radius, dimension - 1) *
           (pk_ball_volume(dimension) * radius + pk_ball_volume(dimension - 1) * 2 * extent.x);
}

double pk_body_width(const pk_world *world, size_t slot, pk_vec normal)
{
    const pk_spheres *spheres = &world->spheres;
    const packing_body_kind kind = pk_kind_of(spheres, slot);
    if (kind == PACKING_BODY_SPHERE) {
        return spheres->radius[slot];
    }
    const pk_frame frame = pk_frame_of(pk_turn_of(spheres, spheres->position, slot));
    const pk_vec own = pk_to_frame(&frame, normal);
    if (kind != PACKING_BODY_CLUMP) {
        const pk_vec extent = pk_extent_of(world, slot);
        return pk_vec_length((pk_vec){extent.x * own.x, extent.y * own.y, extent.z * own.z}) +
               (kind == PACKING_BODY_CAPSULE ? spheres->radius[slot] : 0);
    }
    const pk_clump *clump = pk_clump_of(world, slot);
    double width = -INFINITY;
    for (size_t k = 0; k < clump->count; k++) {
        const pk_vec centre =
            pk_vec_of(spheres->dimension, clump->centres + k * spheres->dimension);
        width = pk_max(width, pk_vec_dot(centre, own) + clump->radii[k]);
    }
    return width * (spheres->radius[slot] / clump->largest);
}

double pk_usual_arm(const pk_world *world, size_t slot, double unit)
{
    const double bound = pk_body_bound(world, slot);
    return (bound > 0 ? bound : unit) / 2;
}

double pk_turning_mobility(const pk_world *world, size_t slot, double unit)
{
    const pk_spheres *spheres = &world->spheres;
    if (pk_locks(spheres, slot) >> spheres->dimension != 0) {
        return 0;
    }
    return spheres->turning != NULL && spheres->turning[slot] > 0
               ? spheres->turning[slot]
               : pk_mobility(spheres, slot) / pk_power(pk_usual_arm(world, slot, unit), 2);
}

void pk_set_arm(const pk_spheres *spheres, double arm, size_t slot, double *unknowns)
{
    const pk_quaternion turn = pk_turn_of(spheres, unknowns, slot);
    const double square = pk_quaternion_square(turn);
    if (fabs(square - 4 * arm * arm) > arm_rounding * square) {
        pk_put_turn(spheres,
                    square > 0 ? pk_quaternion_scale(2 * arm / sqrt(square), turn)
                               : (pk_quaternion){.w = 2 * arm},
                    slot, unknowns);
    }
}

void pk_set_arms(pk_world *world, pk_arms arms)
{
    const pk_spheres *spheres = &world->spheres;
    for (size_t slot = 0; pk_turns(spheres) && slot < spheres->used; slot++) {
        double arm = pk_usual_arm(world, slot, world->sizes.unit);
        if (arms == PK_ARMS_BY_MOBILITY && spheres->turning != NULL && spheres->turning[slot] > 0 &&
            !pk_is_pinned(spheres, slot)) {
            arm = pk_clamp(sqrt(pk_mobility(spheres, slot) / spheres->turning[slot]),
                           arm / widest_arm_ratio, arm * widest_arm_ratio);
        }
        pk_set_arm(spheres, arm, slot, spheres->position);
    }
}

double pk_orientation_tensor(const pk_world *world, pk_symmetric *tensor)
{
    const pk_spheres *spheres = &world->spheres;
    const double dimension = (double)spheres->dimension;
    double count = 0;
    *tensor = (pk_symmetric){0};
    for (size_t index = 0; index < spheres->count; index++) {
        count += pk_kind_of(spheres, spheres->slot[index]) != PACKING_BODY_SPHERE;
    }
    for (size_t index = 0; index < spheres->count; index++) {
        const size_t slot = spheres->slot[index];
        if (pk_kind_of(spheres, slot) != PACKING_BODY_SPHERE) {
            const pk_vec axis = pk_frame_of(pk_turn_of(spheres, spheres->position, slot)).axis[0];
            *tensor = pk_symmetric_add(*tensor, pk_vec_scale(1 / sqrt(count), axis));
        }
    }
    double values[3];
    (void)pk_symmetric_axes(*tensor, values);
    return count > 0 ? (dimension * values[0] - 1) / (dimension - 1) : 0;
}
