#include "search/moves.h"

#include "contacts/near_rows.h"
#include "search/scatter.h"

#include <string.h>

enum { MOST_TRIED_HOLES = 400 };

/* The objective's weight beside the springs when holes are compared, as a strain. */
static const double hole_strain = 0.1;

/* Of a swap; failing that, of a jump to a hole, which gains less in a container; and of one more.
 */
static const double swap_chance = 0.6, jump_chance = 0.7, sizing_jump_chance = 0.3,
                    further_jump_chance = 0.25;

static pk_world *world_of(const pk_walker *walker)
{
    return &walker->problem->world;
}

static size_t any_slot(pk_walker *walker)
{
    return pk_random_index(&walker->random, world_of(walker)->spheres.count);
}

static bool chance(pk_walker *walker, double probability)
{
    return pk_random_uniform(&walker->random) < probability;
}

/* Of variance 1, and far cheaper than a Gaussian. */
static double noise(pk_walker *walker)
{
    return (pk_random_uniform(&walker->random) - pk_random_uniform(&walker->random)) * sqrt(6);
}

/* Displaces every sphere by about this many diameters on each axis. */
static void shake(pk_walker *walker, double diameters)
{
    const pk_spheres *spheres = &world_of(walker)->spheres;
    for (size_t slot = 0; slot < spheres->count; slot++) {
        const size_t unknowns =
            pk_kind_of(spheres, slot) == PACKING_BODY_SPHERE ? spheres->dimension : spheres->width;
        for (size_t axis = 0; axis < unknowns && !pk_is_pinned(spheres, slot); axis++) {
            pk_centre(spheres, slot)[axis] += diameters * walker->unit * noise(walker);
        }
    }
}

static void exchange(const pk_spheres *spheres, size_t first, size_t second)
{
    if (pk_is_pinned(spheres, first) || pk_is_pinned(spheres, second)) {
        return;
    }
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        const double held = pk_centre(spheres, first)[axis];
        pk_centre(spheres, first)[axis] = pk_centre(spheres, second)[axis];
        pk_centre(spheres, second)[axis] = held;
    }
}

/* A linked sphere cannot go far alone. */
static bool may_jump(const pk_walker *walker)
{
    return world_of(walker)->links.count == 0;
}

void pk_move_scramble(pk_walker *walker)
{
    pk_world *world = world_of(walker);
    if (pk_goal_is_unequal(walker->goal) && may_jump(walker)) {
        for (size_t left = world->spheres.count; left > 1; left--) {
            exchange(&world->spheres, left - 1, pk_random_index(&walker->random, left));
        }
        pk_contacts_scatter(&walker->problem->contacts);
    }
    shake(walker, 1);
}

/* Sizes that differ little trade places most readily; equal spheres, if they are near. */
static void swap(pk_walker *walker)
{
    const pk_world *world = world_of(walker);
    const pk_spheres *spheres = &world->spheres;
    const size_t first = any_slot(walker);
    size_t second = first;
    double least = INFINITY;
    for (size_t tries = 1 + any_slot(walker); tries > 0 || second == first; tries -= tries > 0) {
        const size_t other = any_slot(walker);
        double offset[PK_AXES];
        const double difference = pk_goal_is_unequal(walker->goal)
                                      ? fabs(spheres->radius[other] - spheres->radius[first])
                                      : pk_offset(&world->space, pk_centre(spheres, first),
                                                  pk_centre(spheres, other), offset);
        if (other != first && (difference > 0 || tries == 0) && difference < least) {
            least = difference;
            second = other;
        }
    }
    exchange(spheres, first, second);
}

/* What W gains as a sphere goes from the place of slot `from` to that of `to`, by the trapezoid
   rule. That is exact for a field and for a quadratic well. */
static double climb(const pk_walker *walker, size_t from, size_t to)
{
    const pk_spheres *spheres = &world_of(walker)->spheres;
    const size_t dimension = spheres->dimension;
    const double *gradient = walker->problem->gradient;
    double gain = 0;
    for (size_t axis = 0; axis < dimension && !walker->goal->sizing; axis++) {
        gain += (gradient[from * spheres->width + axis] + gradient[to * spheres->width + axis]) /
                2 * (pk_centre(spheres, to)[axis] - pk_centre(spheres, from)[axis]);
    }
    return gain;
}

/* The highest of a few in the objective, or the smallest of a few for a container. */
static size_t choose_mover(pk_walker *walker)
{
    const pk_spheres *spheres = &world_of(walker)->spheres;
    size_t mover = any_slot(walker);
    for (size_t tries = walker->goal->sizing ? 1 : any_slot(walker); tries > 0; tries--) {
        const size_t other = any_slot(walker);
        const bool better = walker->goal->sizing ? spheres->radius[other] < spheres->radius[mover]
                                                 : climb(walker, mover, other) > 0;
        mover = better && !pk_is_pinned(spheres, other) ? other : mover;
    }
    return mover;
}

typedef struct hole {
    double centre[PK_AXES];
    double radius;
    double radius_of_first; /* the walls measure the hole as if it were the sphere in slot 0 */
    double energy;
} hole;

static packing_status add_wall_energy(void *context, const pk_row *row)
{
    hole *tried = context;
    const double depth = pk_max(tried->radius - tried->radius_of_first - row->measured.gap, 0);
    tried->energy += depth * depth / 2;
    return PACKING_OK;
}

/* Adds the energy of the hole's overlaps, and gives up beyond `enough`. */
static void measure_hole(const pk_world *world, hole *tried, double enough)
{
    const pk_spheres *spheres = &world->spheres;
    for (size_t slot = 0; slot < spheres->count && tried->energy < enough; slot++) {
        double offset[PK_AXES];
        const double depth =
            tried->radius + spheres->radius[slot] + world->clearance -
            pk_offset(&world->space, tried->centre, pk_centre(spheres, slot), offset);
        tried->energy += depth > 0 ? depth * depth / 2 : 0;
    }
    const pk_vicinity vicinity = {1, tried->centre, &tried->radius, world->sizes.unit / 2, false};
    if (tried->energy < enough &&
        pk_rows_near(world, &vicinity, add_wall_energy, tried) != PACKING_OK) {
        tried->energy = INFINITY; /* the next evaluation reports the wall's failure */
    }
}

/* Tries places that touch some sphere, and takes the one of least energy. */
static void relocate(pk_walker *walker)
{
    const pk_world *world = world_of(walker);
    const pk_spheres *spheres = &world->spheres;
    const size_t dimension = spheres->dimension;
    const size_t mover = choose_mover(walker);
    const size_t most = pk_fewer(2 * dimension * spheres->count, MOST_TRIED_HOLES);
    hole best = {.energy = INFINITY};
    for (size_t tries = most / 8 + pk_random_index(&walker->random, most); tries > 0; tries--) {
        const size_t host = any_slot(walker);
        hole tried = {.radius = spheres->radius[mover], .radius_of_first = spheres->radius[0]};
        double gain = climb(walker, mover, host);
        for (size_t axis = 0; axis < dimension; axis++) {
            tried.centre[axis] = noise(walker);
        }
        pk_normalise(dimension, tried.centre);
        for (size_t axis = 0; axis < dimension; axis++) {
            const double offset = tried.centre[axis] * pk_pair_reach(world, mover, host);
            gain += walker->goal->sizing
                        ? 0
                        : offset * walker->problem->gradient[host * dimension + axis];
            tried.centre[axis] = pk_centre(spheres, host)[axis] + offset;
        }
        tried.energy = hole_strain / walker->response * gain;
        measure_hole(world, &tried, best.energy);
        best = tried.energy < best.energy ? tried : best;
    }
    if (isfinite(best.energy) && !pk_is_pinned(spheres, mover)) {
        memcpy(pk_centre(spheres, mover), best.centre, dimension * sizeof(double));
    }
}

void pk_move_at_random(pk_walker *walker, double diameters)
{
    const bool alike =
        !pk_goal_is_unequal(walker->goal) && pk_problem_objective(walker->problem)->interchangeable;
    const bool jumps = may_jump(walker) && world_of(walker)->spheres.count > 1;
    if (jumps && !alike && chance(walker, swap_chance)) {
        swap(walker);
    } else if (jumps &&
               !pk_turns(&world_of(walker)->spheres) && /* holes are measured for spheres */
               chance(walker, walker->goal->sizing ? sizing_jump_chance : jump_chance)) {
        do {
            relocate(walker);
        } while (chance(walker, further_jump_chance));
    } else {
        shake(walker, diameters);
    }
}
