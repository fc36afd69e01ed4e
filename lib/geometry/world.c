#include "geometry/world.h"

#include "geometry/shapes.h"
#include "support/memory.h"

#include <string.h>

void pk_world_init(pk_world *world, size_t dimension, pk_error *error)
{
    *world = (pk_world){.error = error,
                        .kernels = pk_kernels_fastest(dimension),
                        .space.dimension = dimension,
                        .stretch = 1,
                        .swelling = 1};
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
    pk_clumps_release(&world->clumps);
    pk_walls_release(&world->walls);
    pk_drives_release(&world->drives);
    pk_links_release(&world->links);
}

static void measure_shapes(const pk_world *world, pk_sizes *sizes)
{
    const pk_spheres *spheres = &world->spheres;
    double bounds = 0;
    for (size_t slot = 0; slot < spheres->used; slot++) {
        if (spheres->index[slot] != PK_NONE) {
            sizes->solid_volume += pk_body_volume(world, slot, 0, sizes->unit);
            sizes->volume += pk_body_volume(world, slot, world->clearance / 2, sizes->unit);
            bounds += pk_body_bound(world, slot) + world->clearance / 2;
        }
    }
    sizes->elongation = pk_max(pk_ratio(2 * bounds / sizes->unit, (double)spheres->count), 1);
}

pk_sizes pk_world_sizes(const pk_world *world, double stand_in)
{
    const pk_spheres *spheres = &world->spheres;
    pk_sizes sizes = {.count = spheres->count,
                      .dimension = spheres->dimension,
                      .breadth = pow((double)spheres->count, 1 / (double)spheres->dimension),
                      .smallest = INFINITY,
                      .elongation = 1};
    double sum = 0;
    for (size_t slot = 0; slot < spheres->used; slot++) {
        const double radius = spheres->radius[slot] + world->clearance / 2;
        if (spheres->index[slot] == PK_NONE) {
            continue;
        }
        sum += radius;
        sizes.locked |= pk_locks(spheres, slot) != 0;
        sizes.pinned |= sizes.locked || pk_is_pinned(spheres, slot);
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
    if (pk_turns(spheres)) {
        measure_shapes(world, &sizes);
        return sizes;
    }
    const double per_unit = 1 / sizes.unit;
    for (size_t slot = 0; slot < spheres->used; slot++) {
        if (spheres->index[slot] != PK_NONE) {
            const double radius = spheres->radius[slot];
            const double solid = pk_power(radius * per_unit, spheres->dimension);
            sizes.solid_volume += solid;
            sizes.volume +=
                world->clearance == 0
                    ? solid
                    : pk_power((radius + world->clearance / 2) * per_unit, spheres->dimension);
        }
    }
    sizes.volume *= pk_ball_volume(spheres->dimension);
    sizes.solid_volume *= pk_ball_volume(spheres->dimension);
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
    if (!pk_groups_collide(world, first, second) || pk_pair_reach(world, first, second) == 0) {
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

static bool has_ellipsoids(const pk_spheres *spheres)
{
    bool found = false;
    for (size_t index = 0; index < spheres->count && !found; index++) {
        found = pk_kind_of(spheres, spheres->slot[index]) == PACKING_BODY_ELLIPSOID;
    }
    return found;
}

/* In shortest periods. The images that a pair can meet through grow as the cube of this. */
static const double longest_body = 8;

packing_status pk_check_turning(const pk_world *world)
{
    const pk_spheres *spheres = &world->spheres;
    if (!pk_turns(spheres)) {
        return PACKING_OK;
    }
    bool linked = false;
    for (size_t k = 0; k < world->links.count; k++) {
        linked |= pk_spheres_find(spheres, world->links.items[k].first) != PK_NONE &&
                  pk_spheres_find(spheres, world->links.items[k].second) != PK_NONE;
    }
    const bool faceted = pk_has_wall(world, PACKING_FACETS) || pk_has_wall(world, PACKING_SOLID);
    const char *refusal =
        linked ? "bodies that turn do not go with links, and all turn once any has had a shape or "
                 "a spin"
        : pk_has_wall(world, PACKING_DISTANCE)
            ? "bodies that turn do not go with a wall that is given by a distance function"
        : world->clearance > 0 && has_ellipsoids(spheres) ? "ellipsoids do not go with a clearance"
        : world->wall_clearance > 0 && faceted && has_ellipsoids(spheres)
            ? "ellipsoids do not go with a wall_clearance from facets or a solid"
            : NULL;
    for (size_t index = 0; world->space.periodic && index < spheres->count; index++) {
        const double periods =
            2 * pk_body_bound(world, spheres->slot[index]) / world->space.shortest;
        if (periods > longest_body &&
            pk_kind_of(spheres, spheres->slot[index]) != PACKING_BODY_SPHERE) {
            return PK_FAIL(
                world->error, PACKING_ERROR_STATE,
                "body %zu is %.3g times as long as the periodic cell, and may be %g times", index,
                periods, longest_body);
        }
    }
    return refusal == NULL ? PACKING_OK : PK_FAIL(world->error, PACKING_ERROR_STATE, "%s", refusal);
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
