#include "starts/spread.h"

#include "starts/lattice.h"
#include "support/memory.h"
#include "support/select.h"

#include <string.h>

enum { FEWEST_IN_CROWD = 32 }; /* fewer are quickly pushed apart */

/* Of the jamming fraction: a region is crowded above the first, and is spread to the second. */
static const double crowded_share = 3, spread_share = 0.8;

static const double token_size = 1e-9; /* in diameters, in place of a size of 0 */

typedef struct region {
    double lower[PK_AXES], upper[PK_AXES];
} region;

typedef struct spreading {
    pk_world *world;
    pk_random random;
    bool spread;
} spreading;

double pk_jammed_fraction(size_t dimension)
{
    static const double fractions[PK_AXES] = {1, 0.84, 0.64, 0.46, 0.31, 0.2, 0.12, 0.073};
    return fractions[pk_fewer(dimension - 1, PK_AXES - 1)];
}

/* In units of unit^dimension; never 0, so that points get some room too. */
static double volume_of(const pk_world *world, const uint32_t *slots, size_t count)
{
    double sum = 0;
    const size_t dimension = world->space.dimension;
    for (size_t k = 0; k < count; k++) {
        const double radius = world->spheres.radius[slots[k]] + world->clearance / 2;
        sum += (pk_turns(&world->spheres)
                    ? pk_body_volume(world, slots[k], world->clearance / 2, world->sizes.unit) *
                          pk_looseness(world->sizes.elongation) / pk_ball_volume(dimension)
                    : pk_power(radius / world->sizes.unit, dimension)) +
               token_size;
    }
    return sum * pk_ball_volume(world->space.dimension);
}

static size_t longest_axis(size_t dimension, const region *room)
{
    size_t longest = 0;
    for (size_t axis = 1; axis < dimension; axis++) {
        if (room->upper[axis] - room->lower[axis] > room->upper[longest] - room->lower[longest]) {
            longest = axis;
        }
    }
    return longest;
}

/* Halves the spheres and the room in turn, until each sphere is in the middle half of a cell. */
static void bisect(spreading *with, uint32_t *slots, size_t count, region room)
{
    const pk_spheres *spheres = &with->world->spheres;
    if (count == 1) {
        for (size_t axis = 0; axis < spheres->dimension; axis++) {
            const double place = 0.5 + 0.5 * (pk_random_uniform(&with->random) - 0.5);
            pk_centre(spheres, slots[0])[axis] =
                room.lower[axis] + place * (room.upper[axis] - room.lower[axis]);
        }
        return;
    }
    const size_t axis = longest_axis(spheres->dimension, &room);
    const size_t half = count / 2;
    pk_select(slots, count, half, spheres->position + axis, spheres->width);
    const double below = volume_of(with->world, slots, half);
    const double above = volume_of(with->world, slots + half, count - half);
    region first = room;
    first.upper[axis] =
        room.lower[axis] + (room.upper[axis] - room.lower[axis]) * below / (below + above);
    room.lower[axis] = first.upper[axis];
    bisect(with, slots, half, first);
    bisect(with, slots + half, count - half, room);
}

/* A box of this volume about the middle of the crowd, as near to a cube as the world's box allows.
 */
static region room_for(const pk_world *world, const region *crowd, double volume)
{
    const size_t dimension = world->space.dimension;
    double lowest[PK_AXES];
    double highest[PK_AXES];
    pk_world_get_box(world, lowest, highest);
    double side = 0;
    for (size_t round = 0; round < dimension; round++) {
        double rest = volume;
        double free_axes = 0;
        for (size_t axis = 0; axis < dimension; axis++) {
            const double length = (highest[axis] - lowest[axis]) / world->sizes.unit;
            rest /= length <= side ? pk_max(length, token_size) : 1;
            free_axes += length > side;
        }
        side = free_axes > 0 ? pow(rest, 1 / free_axes) : side;
    }
    region room;
    for (size_t axis = 0; axis < dimension; axis++) {
        const double length = pk_min(side * world->sizes.unit, highest[axis] - lowest[axis]);
        const double lower = (crowd->lower[axis] + crowd->upper[axis] - length) / 2;
        room.lower[axis] = world->space.period[axis] > 0 || world->space.tilted != NULL
                               ? lower
                               : pk_clamp(lower, lowest[axis], highest[axis] - length);
        room.upper[axis] = room.lower[axis] + length;
    }
    return room;
}

/* The bounds of the centres, and the volume of the bounds of the spheres. */
static double enclose(const pk_world *world, const uint32_t *slots, size_t count, region *bounds)
{
    const pk_spheres *spheres = &world->spheres;
    double largest = world->sizes.smallest;
    memcpy(bounds->lower, pk_centre(spheres, slots[0]), spheres->dimension * sizeof(double));
    memcpy(bounds->upper, bounds->lower, spheres->dimension * sizeof(double));
    for (size_t k = 0; k < count; k++) {
        largest = pk_max(largest, spheres->radius[slots[k]]);
        for (size_t axis = 0; axis < spheres->dimension; axis++) {
            bounds->lower[axis] = pk_min(bounds->lower[axis], pk_centre(spheres, slots[k])[axis]);
            bounds->upper[axis] = pk_max(bounds->upper[axis], pk_centre(spheres, slots[k])[axis]);
        }
    }
    double volume = 1;
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        volume *= (bounds->upper[axis] - bounds->lower[axis] + 2 * largest) / world->sizes.unit;
    }
    return volume;
}

/* Cuts at the middle of the room, not of the spheres, which sheds far strays at once. */
static void find_crowds(spreading *with, uint32_t *slots, size_t count)
{
    const pk_world *world = with->world;
    const size_t dimension = world->space.dimension;
    const double jammed = pk_jammed_fraction(dimension);
    while (count >= FEWEST_IN_CROWD) {
        region bounds;
        const double room = enclose(world, slots, count, &bounds);
        const double volume = volume_of(world, slots, count);
        if (volume > crowded_share * jammed * room) {
            bisect(with, slots, count, room_for(world, &bounds, volume / (spread_share * jammed)));
            with->spread = true;
            return;
        }
        const size_t axis = longest_axis(dimension, &bounds);
        const double middle = (bounds.lower[axis] + bounds.upper[axis]) / 2;
        size_t below = 0;
        for (size_t k = 0; k < count; k++) {
            const uint32_t slot = slots[k];
            slots[k] = slots[below];
            slots[below] = slot;
            below += pk_centre(&world->spheres, slot)[axis] < middle;
        }
        if (below == 0 || below == count) {
            return;
        }
        /* The smaller side gets the call, which keeps the depth logarithmic. */
        const bool lower_is_smaller = below < count - below;
        find_crowds(with, lower_is_smaller ? slots : slots + below,
                    lower_is_smaller ? below : count - below);
        slots += lower_is_smaller ? below : 0;
        count = lower_is_smaller ? count - below : below;
    }
}

static uint32_t *movable_slots(pk_world *world, size_t *count)
{
    uint32_t *slots = pk_world_scratch(world, 1);
    *count = 0;
    for (size_t slot = 0; slots != NULL && slot < world->spheres.count; slot++) {
        slots[*count] = (uint32_t)slot;
        *count += !pk_is_pinned(&world->spheres, slot) &&
                  pk_locks(&world->spheres, slot) % (1U << world->space.dimension) == 0;
    }
    return slots;
}

static void note_moves(pk_problem *problem)
{
    pk_contacts_invalidate(&problem->contacts);
    pk_contacts_scatter(&problem->contacts);
}

packing_status pk_spread_crowds(pk_problem *problem, bool *spread)
{
    spreading with = {&problem->world, pk_problem_random(problem), false};
    size_t count = 0;
    uint32_t *slots = movable_slots(with.world, &count);
    if (slots == NULL) {
        return PK_NO_MEMORY(with.world->error, "spreading the spheres");
    }
    find_crowds(&with, slots, count);
    *spread = with.spread;
    if (with.spread) {
        note_moves(problem);
    }
    return PACKING_OK;
}

static double ball_radius(const pk_world *world, double volume)
{
    const size_t dimension = world->space.dimension;
    const double room = volume / pk_jammed_fraction(dimension);
    return world->sizes.unit * pow(room / pk_ball_volume(dimension), 1 / (double)dimension);
}

double pk_spread_ball_moment(const pk_world *world)
{
    const double dimension = (double)world->space.dimension;
    return pk_power(ball_radius(world, world->sizes.volume * pk_looseness(world->sizes.elongation)),
                    2) *
           dimension / (dimension + 2);
}

/* Winitzki's approximation to the inverse error function. */
static double inverse_erf(double x)
{
    const double a = 0.147;
    const double logarithm = log(pk_max(1 - x * x, DBL_MIN));
    const double middle = 2 / (PK_PI * a) + logarithm / 2;
    return copysign(sqrt(pk_max(sqrt(middle * middle - logarithm / a) - middle, 0)), x);
}

/* Gives the spheres, nearest first, the distances from the origin that fill a ball evenly. */
static void fill_shells(pk_world *world, uint32_t *slots, size_t count, const double *distances,
                        double *volume)
{
    if (count > 1) {
        pk_select(slots, count, count / 2, distances, 1);
        fill_shells(world, slots, count / 2, distances, volume);
        fill_shells(world, slots + count / 2, count - count / 2, distances, volume);
        return;
    }
    const double own = volume_of(world, slots, 1);
    const double distance = ball_radius(world, *volume + own / 2);
    for (size_t axis = 0; axis < world->space.dimension; axis++) {
        pk_centre(&world->spheres, slots[0])[axis] *= distance;
    }
    *volume += own;
}

/* An even cube becomes a Gaussian cloud axis by axis, which becomes a ball along rays. */
static packing_status fill_ball(pk_problem *problem, uint32_t *slots)
{
    pk_world *world = &problem->world;
    const pk_spheres *spheres = &world->spheres;
    region cube = {0};
    double *distances = pk_allocate(spheres->count, sizeof *distances);
    if (distances == NULL) {
        return PK_NO_MEMORY(world->error, "spreading the spheres");
    }
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        cube.lower[axis] = -1;
        cube.upper[axis] = 1;
    }
    bisect(&(spreading){world, pk_problem_random(problem), false}, slots, spheres->count, cube);
    for (size_t slot = 0; slot < spheres->count; slot++) {
        double *centre = pk_centre(spheres, slot);
        for (size_t axis = 0; axis < spheres->dimension; axis++) {
            centre[axis] = inverse_erf(centre[axis]);
        }
        distances[slot] = pk_normalise(spheres->dimension, centre);
    }
    fill_shells(world, slots, spheres->count, distances, &(double){0});
    pk_free(distances);
    return PACKING_OK;
}

static void find_mean(const pk_problem *problem, double *mean)
{
    const pk_spheres *spheres = &problem->world.spheres;
    pk_dense_shift(pk_problem_layout(problem), spheres->position, spheres->position, NULL, mean);
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        mean[axis] = spheres->position[axis] + mean[axis] / (double)spheres->count;
    }
}

packing_status pk_spread_into_ball(pk_problem *problem)
{
    pk_world *world = &problem->world;
    size_t count = 0;
    uint32_t *slots = movable_slots(world, &count);
    if (slots == NULL) {
        return PK_NO_MEMORY(world->error, "spreading the spheres");
    }
    double before[PK_AXES] = {0};
    double excess[PK_AXES] = {0};
    find_mean(problem, before);
    PK_TRY(pk_lattice_suits(problem) ? pk_lattice_fill(problem, slots) : fill_ball(problem, slots));
    find_mean(problem, excess);
    for (size_t axis = 0; axis < PK_AXES; axis++) {
        excess[axis] -= before[axis];
    }
    pk_dense_shift(pk_problem_layout(problem), world->spheres.position, excess,
                   world->spheres.position, before);
    note_moves(problem);
    return PACKING_OK;
}
