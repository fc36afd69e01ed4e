#include "search/mixing.h"

#include "kernels/specialise.h"
#include "search/shifting.h"
#include "support/memory.h"

/* Enough for the pair correlation of a fluid at freezing to settle to about a percent, and far too
   few for a denser one to crystallise. Steps adapt in the first rounds alone, since adapting is a
   bias. */
enum { ROUNDS = 30, SWEEPS = 16, ADAPTING_ROUNDS = 10 };

/* Other shapes take fewer: each costs several times as much, and their orientations stay anyway. */
enum { BODY_SWEEPS = 6 };

/* The share of moves that succeed where spheres diffuse fastest; the bounds on one correction. */
static const double best_acceptance = 0.3, least_factor = 0.1, most_factor = 2.5;
static const double first_stride = 0.25;

/* A cage's half side, in steps; and in radii, how far beyond contact the walls are looked for. */
static const double cage_steps = 2, wall_range = 2;

/* Apart from the streams of solves and walkers. */
static const uint64_t stream = (uint64_t)1 << 49;

static double size_of(const pk_world *world, size_t slot)
{
    return pk_max(world->spheres.radius[slot] + world->clearance / 2, world->sizes.smallest);
}

static size_t class_of(const pk_world *world, size_t slot)
{
    return pk_fewer((size_t)ilogb(size_of(world, slot) / world->sizes.smallest),
                    PK_SIZE_CLASSES - 1);
}

packing_status pk_mixing_open(pk_mixing *mixing, pk_problem *problem, double effort)
{
    pk_world *world = &problem->world;
    const size_t count = world->spheres.count;
    const size_t length = count * world->space.dimension;
    world->sizes = pk_problem_measure_sizes(problem);
    PK_TRY(pk_contacts_tidy(&problem->contacts));
    mixing->random = pk_random_stream((uint64_t)problem->settings.seed, stream + problem->draws);
    mixing->most_rounds = (int64_t)ceil(effort * ROUNDS);
    mixing->cages = pk_allocate_zeroed(2 * length + 3 * count, sizeof(double));
    mixing->start = pk_allocate(count + 2, sizeof *mixing->start);
    if (mixing->cages == NULL || mixing->start == NULL) {
        return PK_NO_MEMORY(world->error, "randomising the spheres");
    }
    problem->draws++;
    mixing->probed = mixing->cages + length;
    mixing->skin = mixing->probed + length;
    mixing->step = mixing->skin + count;
    mixing->slack = mixing->step + count;
    for (size_t k = 0; k < PK_SIZE_CLASSES; k++) {
        mixing->stride[k] = first_stride;
    }
    return PACKING_OK;
}

void pk_mixing_release(pk_mixing *mixing)
{
    pk_pair_search_release(&mixing->search);
    pk_free(mixing->cages);
    pk_free(mixing->start);
    pk_free(mixing->pairs);
    pk_free(mixing->neighbours);
    pk_free(mixing->shifts);
    *mixing = (pk_mixing){0};
}

/* A cage reaches a radius from its middle at most; and less in many dimensions, where that would
   make neighbours of most spheres. */
static double longest_step(const pk_world *world, size_t slot)
{
    const double dimension = (double)world->space.dimension;
    return size_of(world, slot) * pk_min(3 / dimension, 1) / sqrt(dimension);
}

static void place_cages(pk_mixing *mixing, const pk_world *world)
{
    const pk_spheres *spheres = &world->spheres;
    for (size_t slot = 0; slot < spheres->count; slot++) {
        const double longest = longest_step(world, slot);
        mixing->step[slot] = mixing->stride[class_of(world, slot)] * longest;
        const double half = pk_min(cage_steps * mixing->step[slot], longest);
        mixing->skin[slot] = half * sqrt((double)spheres->dimension);
        for (size_t axis = 0; axis < spheres->dimension; axis++) {
            mixing->cages[slot * spheres->dimension + axis] =
                pk_centre(spheres, slot)[axis] +
                half * (2 * pk_random_uniform(&mixing->random) - 1);
        }
    }
}

typedef struct listing {
    pk_mixing *mixing;
    const pk_world *world;
    bool all_collide;
} listing;

static bool add_shift(pk_mixing *mixing, size_t dimension, const double *shift)
{
    const size_t used = mixing->shift_count * dimension;
    if (mixing->shift_count + 2 >= PK_NONE ||
        !pk_reserve(&mixing->shifts, &mixing->shift_capacity, used, used + 2 * dimension,
                    sizeof(double))) {
        return false;
    }
    for (size_t axis = 0; axis < dimension; axis++) {
        mixing->shifts[used + axis] = shift[axis];
        mixing->shifts[used + dimension + axis] = -shift[axis];
    }
    mixing->shift_count += 2;
    return true;
}

static bool add_pair(void *context, uint32_t first, uint32_t second, const double *offset)
{
    const listing *with = context;
    pk_mixing *mixing = with->mixing;
    const size_t dimension = with->world->space.dimension;
    if (!with->all_collide && !pk_collide(with->world, first, second)) {
        return true;
    }
    double shift[PK_AXES];
    for (size_t axis = 0; axis < dimension; axis++) {
        shift[axis] = offset[axis] - (mixing->cages[first * dimension + axis] -
                                      mixing->cages[second * dimension + axis]);
    }
    const bool shifted = pk_dot(dimension, shift, shift) > 0;
    const pk_caged_pair pair = {first, {second, shifted ? (uint32_t)mixing->shift_count : 0}};
    if ((shifted && !add_shift(mixing, dimension, shift)) ||
        (mixing->pair_count == mixing->pair_capacity &&
         !pk_reserve(&mixing->pairs, &mixing->pair_capacity, mixing->pair_count,
                     2 * mixing->pair_count + 1, sizeof pair))) {
        return false;
    }
    mixing->pairs[mixing->pair_count++] = pair;
    mixing->start[first + 2]++;
    mixing->start[second + 2]++;
    return true;
}

static bool list_neighbours(pk_mixing *mixing, const pk_world *world)
{
    const pk_spheres *spheres = &world->spheres;
    const pk_grid_input input = {&world->space,  world->kernels,      world->team,
                                 spheres->count, mixing->cages,       spheres->radius,
                                 mixing->skin,   world->clearance / 2};
    size_t *start = memset(mixing->start, 0, (spheres->count + 2) * sizeof *start);
    mixing->pair_count = mixing->shift_count = 0;
    if (!add_shift(mixing, spheres->dimension, (const double[PK_AXES]){0}) ||
        !pk_visit_pairs(&mixing->search, &input, add_pair,
                        &(listing){mixing, world, pk_all_collide(world)}) ||
        !pk_reserve(&mixing->neighbours, &mixing->neighbour_capacity, 0, 2 * mixing->pair_count,
                    sizeof *mixing->neighbours)) {
        return false;
    }
    for (size_t slot = 0; slot < spheres->count; slot++) {
        start[slot + 2] += start[slot + 1];
    }
    for (size_t k = 0; k < mixing->pair_count; k++) {
        const pk_caged_pair pair = mixing->pairs[k];
        mixing->neighbours[start[pair.first + 1]++] = pair.second;
        mixing->neighbours[start[pair.second.sphere + 1]++] =
            (pk_neighbour){pair.first, pair.second.shift + 1};
    }
    return true;
}

typedef struct sweeping {
    pk_mixing *mixing;
    const pk_world *world;
    double inflation;   /* 1, and a margin for rounding */
    bool walled, exact; /* the second: a wall's distance can be trusted from afar */
    double moves[PK_SIZE_CLASSES], tries[PK_SIZE_CLASSES];
} sweeping;

/* A step that would leave the cage is reflected, which keeps the way back as likely. */
PK_INLINE void propose(size_t axes, const sweeping *with, size_t slot, double *trial)
{
    enum { BITS = 21, AXES_PER_DRAW = 64 / BITS };
    pk_mixing *mixing = with->mixing;
    const double *centre = pk_centre(&with->world->spheres, slot);
    const double half = mixing->skin[slot] * (1 / sqrt((double)axes));
    const unsigned locks = pk_locks(&with->world->spheres, slot);
    uint64_t bits = 0;
    UNROLL
    for (size_t axis = 0; axis < axes; axis++) {
        bits = axis % AXES_PER_DRAW == 0 ? pk_random_bits(&mixing->random) : bits >> BITS;
        const double share =
            ((double)(int32_t)(bits & ((1 << BITS) - 1)) + 0.5) / (1 << (BITS - 1)) - 1;
        const double middle = mixing->cages[slot * axes + axis];
        const double wanted = centre[axis] + share * mixing->step[slot] - middle;
        const double reflected = pk_max(pk_min(wanted, 2 * half - wanted), -2 * half - wanted);
        trial[axis] = (locks >> axis & 1) != 0 ? centre[axis] : middle + reflected;
    }
}

PK_INLINE bool clears_spheres(size_t axes, const sweeping *with, size_t slot, const double *trial)
{
    const pk_mixing *mixing = with->mixing;
    const pk_spheres *spheres = &with->world->spheres;
    const double own = spheres->radius[slot] + with->world->clearance;
    double least = 0;
    for (size_t k = mixing->start[slot]; k < mixing->start[slot + 1]; k++) {
        const pk_neighbour other = mixing->neighbours[k];
        const double reach = with->inflation * (own + spheres->radius[other.sphere]);
        double excess = -reach * reach;
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            const double offset = trial[axis] - spheres->position[other.sphere * axes + axis] +
                                  mixing->shifts[other.shift * axes + axis];
            excess += offset * offset;
        }
        least = pk_min(least, excess);
    }
    return least >= 0;
}

static double square_between(size_t dimension, const double *a, const double *b)
{
    double square = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        square += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    return square;
}

static packing_status check_walls(const sweeping *with, size_t slot, const double *trial,
                                  bool *clear)
{
    const pk_world *world = with->world;
    const size_t dimension = world->space.dimension;
    double *probed = with->mixing->probed + slot * dimension;
    double *slack = &with->mixing->slack[slot];
    if (square_between(dimension, trial, probed) < *slack * *slack) {
        return PACKING_OK;
    }
    const double reach = with->inflation * pk_wall_reach(world, slot);
    const double within = reach + wall_range * size_of(world, slot);
    const bool sided =
        square_between(dimension, trial, pk_centre(&world->spheres, slot)) < reach * reach;
    pk_plane wall;
    PK_TRY(pk_room_clearance(world, trial, within, sided, &wall));
    *clear = wall.gap >= reach;
    if (*clear && with->exact) {
        *slack = pk_min(wall.gap, within) - reach;
        memcpy(probed, trial, dimension * sizeof *trial);
    }
    return PACKING_OK;
}

static void count_move(void *context, size_t slot, bool moved)
{
    sweeping *with = context;
    const size_t size_class = class_of(with->world, slot);
    with->moves[size_class] += moved;
    with->tries[size_class] += with->mixing->rounds < ADAPTING_ROUNDS;
}

PK_INLINE packing_status sweep(size_t axes, sweeping *with, bool counting)
{
    const pk_spheres *spheres = &with->world->spheres;
    for (size_t slot = 0; slot < spheres->count; slot++) {
        if (pk_is_pinned(spheres, slot)) {
            continue;
        }
        double trial[PK_AXES] = {0};
        propose(axes, with, slot, trial);
        bool clear = clears_spheres(axes, with, slot, trial);
        PK_TRY(with->walled && clear ? check_walls(with, slot, trial, &clear) : PACKING_OK);
        double *centre = spheres->position + slot * axes;
        const double *const ends[] = {centre, trial}; /* a branch here would be mispredicted */
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            centre[axis] = ends[clear][axis];
        }
        if (counting) {
            count_move(with, slot, clear);
        }
    }
    return PACKING_OK;
}

static packing_status mix_spheres(sweeping *with)
{
    /* Few spheres need all the sweeps to tell how many moves succeed. */
    enum { ENOUGH_TRIES = 1000 };
    pk_mixing *mixing = with->mixing;
    const pk_world *world = with->world;
    if (!list_neighbours(mixing, world)) {
        return PK_NO_MEMORY(world->error, "randomising the spheres");
    }
    packing_status status = PACKING_OK;
    for (size_t k = 0; k < SWEEPS && status == PACKING_OK; k++) {
        const bool counting =
            mixing->rounds < ADAPTING_ROUNDS && k * world->spheres.count < ENOUGH_TRIES;
        PK_WITH_AXES(world->space.dimension, status = sweep(axes, with, counting));
        mixing->sweeps++;
    }
    return status;
}

static void propose_shift(void *context, size_t slot, double *trial)
{
    const sweeping *with = context;
    propose(with->world->space.dimension, with, slot, trial);
}

static packing_status mix_bodies(sweeping *with, pk_problem *problem)
{
    pk_mixing *mixing = with->mixing;
    PK_TRY(pk_shift_bodies(problem, &(pk_shifting){mixing->cages, mixing->skin, BODY_SWEEPS,
                                                   propose_shift, count_move, with}));
    mixing->sweeps += BODY_SWEEPS;
    return PACKING_OK;
}

packing_status pk_mixing_step(pk_mixing *mixing, pk_problem *problem)
{
    const pk_world *world = &problem->world;
    const pk_random before = mixing->random;
    place_cages(mixing, world);
    sweeping with = {mixing, world, 1 + pk_contacts_rounding(&problem->contacts),
                     pk_has_walls(world), .exact = !pk_has_wall(world, PACKING_DISTANCE)};
    const packing_status status =
        pk_turns(&world->spheres) ? mix_bodies(&with, problem) : mix_spheres(&with);
    if (status == PACKING_ERROR_MEMORY) {
        mixing->random = before;
        return status;
    }
    for (size_t k = 0; k < PK_SIZE_CLASSES; k++) {
        if (with.tries[k] > 0) {
            const double factor = with.moves[k] / with.tries[k] / best_acceptance;
            mixing->stride[k] =
                pk_min(mixing->stride[k] * pk_clamp(sqrt(factor), least_factor, most_factor), 1);
        }
    }
    mixing->rounds += status == PACKING_OK;
    return status;
}
