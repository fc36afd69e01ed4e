#include "geometry/world.h"

#include "support/memory.h"

#include <string.h>

void pk_world_init(pk_world *world, size_t dimension, pk_error *error)
{
    *world = (pk_world){.error = error,
                        .kernels = pk_kernels_fastest(dimension),
                        .threads = 1,
                        .space.dimension = dimension};
    pk_spheres_init(&world->spheres, dimension);
    for (size_t axis = 0; axis < dimension; axis++) {
        world->lower[axis] = -INFINITY;
        world->upper[axis] = INFINITY;
    }
}

void pk_world_release(pk_world *world)
{
    pk_world_release_scratch(world);
    pk_spheres_release(&world->spheres);
    pk_walls_release(&world->walls);
    pk_drives_release(&world->drives);
    pk_links_release(&world->links);
}

packing_status pk_world_set_box(pk_world *world, const double *lower, const double *upper,
                                const int *periodic)
{
    pk_space space = {.dimension = world->space.dimension};
    for (size_t axis = 0; axis < space.dimension; axis++) {
        const bool finite = pk_moderate(lower[axis]) && pk_moderate(upper[axis]);
        const bool valid = (pk_moderate(lower[axis]) || isinf(lower[axis])) &&
                           (pk_moderate(upper[axis]) || isinf(upper[axis]));
        if (!valid || lower[axis] >= upper[axis] || upper[axis] - lower[axis] < 1 / PK_LARGEST) {
            return PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                           "the box needs lower < upper on axis %zu, each infinite or within "
                           "1e100, not %g and %g",
                           axis, lower[axis], upper[axis]);
        }
        if (periodic != NULL && periodic[axis] != 0) {
            if (!finite) {
                return PK_FAIL(world->error, PACKING_ERROR_ARGUMENT,
                               "the periodic axis %zu of the box needs finite bounds", axis);
            }
            space.periodic = true;
            space.period[axis] = upper[axis] - lower[axis];
            space.inverse[axis] = 1 / space.period[axis];
        }
    }
    world->space = space;
    for (size_t axis = 0; axis < space.dimension; axis++) {
        world->lower[axis] = lower[axis];
        world->upper[axis] = upper[axis];
    }
    return PACKING_OK;
}

bool pk_is_face(const pk_world *world, uint64_t id)
{
    return id / 2 < world->space.dimension && world->space.period[id / 2] == 0 &&
           isfinite((id % 2 == 0 ? world->lower : world->upper)[id / 2]);
}

void pk_world_locate_wall(const pk_world *world, uint64_t id, double *point)
{
    const size_t size = world->space.dimension * sizeof *point;
    if (id < PK_FIRST_WALL) {
        memset(point, 0, size);
        point[id / 2] = (id % 2 == 0 ? world->lower : world->upper)[id / 2];
    } else {
        memcpy(point, pk_walls_find(&world->walls, id)->form.point, size);
    }
}

void pk_world_place_wall(pk_world *world, uint64_t id, const double *point)
{
    if (id < PK_FIRST_WALL) {
        (id % 2 == 0 ? world->lower : world->upper)[id / 2] = point[id / 2];
    } else {
        memcpy(pk_walls_find(&world->walls, id)->form.point, point,
               world->space.dimension * sizeof *point);
    }
}

pk_sizes pk_world_sizes(const pk_world *world, double stand_in)
{
    const pk_spheres *spheres = &world->spheres;
    pk_sizes sizes = {.count = spheres->count,
                      .dimension = spheres->dimension,
                      .breadth = pow((double)spheres->count, 1 / (double)spheres->dimension),
                      .smallest = INFINITY};
    double sum = 0;
    for (size_t slot = 0; slot < spheres->used; slot++) {
        const double radius = spheres->radius[slot];
        if (spheres->index[slot] == PK_NONE) {
            continue;
        }
        sum += radius;
        sizes.pinned |= pk_is_pinned(spheres, slot);
        if (radius > sizes.second_largest) {
            sizes.largest_slot = radius > sizes.largest ? slot : sizes.largest_slot;
            sizes.second_largest = pk_min(radius, sizes.largest);
            sizes.largest = pk_max(radius, sizes.largest);
        }
        if (radius < sizes.smallest && radius > 0) {
            sizes.smallest = radius;
        }
    }
    sizes.mean = pk_ratio(sum, (double)spheres->count);
    sizes.unit = sum > 0 ? 2 * sizes.mean : stand_in;
    sizes.smallest = sum > 0 ? sizes.smallest : stand_in / 2;
    const double per_unit = 1 / sizes.unit;
    for (size_t slot = 0; slot < spheres->used; slot++) {
        if (spheres->index[slot] != PK_NONE) {
            sizes.volume += pk_power(spheres->radius[slot] * per_unit, spheres->dimension);
        }
    }
    sizes.volume *= pk_ball_volume(spheres->dimension);
    return sizes;
}

bool pk_groups_collide(const pk_world *world, size_t first, size_t second)
{
    const pk_spheres *spheres = &world->spheres;
    const unsigned first_group = spheres->group == NULL ? 0 : spheres->group[first];
    const unsigned second_group = spheres->group == NULL ? 0 : spheres->group[second];
    return (world->apart[first_group] >> second_group & 1) == 0;
}

bool pk_collide(const pk_world *world, size_t first, size_t second)
{
    const pk_spheres *spheres = &world->spheres;
    if (!pk_groups_collide(world, first, second) ||
        spheres->radius[first] + spheres->radius[second] == 0) {
        return false;
    }
    if (world->links.exempt_count == 0) {
        return true;
    }
    const pk_link *link = pk_links_find(&world->links, spheres->id[spheres->index[first]],
                                        spheres->id[spheres->index[second]]);
    return link == NULL || (link->flags & PACKING_LINK_NO_COLLISION) == 0;
}

bool pk_all_collide(const pk_world *world)
{
    uint64_t apart = 0;
    for (size_t group = 0; group < PACKING_GROUP_COUNT; group++) {
        apart |= world->apart[group];
    }
    return apart == 0 && world->links.exempt_count == 0;
}

bool pk_is_confined(const pk_world *world)
{
    bool confined = world->walls.count > 0;
    for (size_t axis = 0; axis < world->space.dimension; axis++) {
        confined |= isfinite(world->lower[axis]) || isfinite(world->upper[axis]);
    }
    return confined;
}

bool pk_has_wall(const pk_world *world, packing_shape shape)
{
    bool found = false;
    for (size_t k = 0; k < world->walls.count; k++) {
        found |= world->walls.items[k].form.shape == shape;
    }
    return found;
}

static double in_units(double length, double unit)
{
    return isinf(length) ? length : pk_clamp(length / unit, 1 / PK_WIDEST_RATIO, PK_WIDEST_RATIO);
}

double pk_world_room(const pk_world *world, double unit)
{
    const size_t dimension = world->space.dimension;
    double room = 1;
    for (size_t axis = 0; axis < dimension; axis++) {
        room *= in_units(world->upper[axis] - world->lower[axis], unit);
    }
    for (size_t k = 0; k < world->walls.count; k++) {
        const packing_wall *form = &world->walls.items[k].form;
        const double radius = in_units(form->radius, unit);
        if (form->shape == PACKING_BALL && form->inside) {
            room = pk_min(room, pk_ball_volume(dimension) * pk_power(radius, dimension));
        }
        for (size_t axis = 0; form->shape == PACKING_CYLINDER && axis < dimension; axis++) {
            if (form->inside && fabs(form->direction[axis]) == 1) {
                const double base = pk_ball_volume(dimension - 1) * pk_power(radius, dimension - 1);
                room = pk_min(room, base * in_units(world->upper[axis] - world->lower[axis], unit));
            }
        }
    }
    return room;
}

uint32_t *pk_world_scratch(pk_world *world, size_t words)
{
    return pk_reserve(&world->scratch, &world->scratch_capacity, 0, words * world->spheres.used,
                      sizeof *world->scratch)
               ? world->scratch
               : NULL;
}

void pk_world_release_scratch(pk_world *world)
{
    pk_free(world->scratch);
    world->scratch = NULL;
    world->scratch_capacity = 0;
}
