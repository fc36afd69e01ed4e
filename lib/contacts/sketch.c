#include "contacts/sketch.h"

#include "contacts/wall_link_rows.h"
#include "support/memory.h"

#include <string.h>

/* Coordinates are kept modulo a lap, which is a whole fraction of the period if there is one. It is
   at least so many of the largest radius, so that no listed pair is half a lap apart. */
static const double lap_radii = 16;

/* Of the radii. A lap has 2^32 steps, so the smallest is still resolved to 1e-5. */
static const double widest_ratio = 1e3;

/* In mean diameters: a wall pushes no harder beyond this, which keeps the floats finite. */
static const double deepest = 1e6;

typedef struct sketching {
    const pk_contacts *contacts;
    const pk_sketch *sketch;
    double per_lap[PK_QUAD];
} sketching;

bool pk_sketch_suits(const pk_contacts *contacts)
{
    const pk_world *world = contacts->world;
    const pk_sizes *sizes = &world->sizes;
    return world->space.dimension > 1 && world->space.dimension < PK_QUAD &&
           world->links.count == 0 && !pk_turns(&world->spheres) &&
           !pk_needs_images(&world->space, sizes->largest + sizes->second_largest) &&
           sizes->largest > 0 && sizes->largest <= widest_ratio * sizes->smallest;
}

static void fix_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const sketching *with = context;
    const pk_world *world = with->contacts->world;
    (void)totals;
    world->kernels->fix(world->space.dimension, end - begin, pk_centre(&world->spheres, begin),
                        world->spheres.radius + begin, world->clearance / 2, with->per_lap,
                        with->sketch->spheres + begin);
}

static inline void add_quad(pk_quad *restrict sum, pk_quad term)
{
    for (size_t k = 0; k < PK_QUAD; k++) {
        sum->value[k] += term.value[k];
    }
}

/* The outbox has room for a quad, as it has for two doubles. */
static pk_quad *outbox_of(const pk_pair_block *block)
{
    return (void *)block->outbox_push;
}

static void sweep_block(const sketching *with, size_t b, pk_totals *totals)
{
    const pk_contacts *contacts = with->contacts;
    pk_pair_block *block = &contacts->pairs.blocks[b];
    pk_push_sums sums = {with->sketch->pushes, block->begin,         block->end,
                         outbox_of(block),     block->outbox_sphere, 0};
    memset(sums.by_sphere + block->begin, 0, (block->end - block->begin) * sizeof(pk_quad));
    for (size_t at = 0; at < block->pairs.count; at += PK_CHUNK) {
        const pk_batch pairs = {.count = pk_fewer(PK_CHUNK, block->pairs.count - at),
                                .first = block->pairs.first + at,
                                .second = block->pairs.second + at};
        contacts->world->kernels->repel(&with->sketch->repulsion, &pairs, &sums, totals);
    }
    block->sent = sums.sent;
}

static void block_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    for (size_t b = begin; b < end; b++) {
        sweep_block(context, b, totals);
    }
}

/* A sphere gets the pushes in the order of the blocks, however the spheres are shared out. */
static void deliver_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const sketching *with = context;
    const pk_pairs *pairs = &with->contacts->pairs;
    pk_quad *restrict sums = with->sketch->pushes;
    const size_t lowest = pairs->blocks[begin].begin;
    const size_t beyond = pairs->blocks[end - 1].end;
    (void)totals;
    for (size_t b = 0; b < pairs->block_count; b++) {
        const pk_pair_block block = pairs->blocks[b];
        const size_t sent = block.lowest < beyond && block.highest >= lowest ? block.sent : 0;
        for (size_t k = 0; k < sent; k++) {
            if (block.outbox_sphere[k] - lowest < beyond - lowest) {
                add_quad(&sums[block.outbox_sphere[k]], outbox_of(&block)[k]);
            }
        }
    }
}

static void push_from_walls(const pk_contacts *contacts, const pk_sketch *sketch, double margin,
                            pk_totals *totals)
{
    const pk_world *world = contacts->world;
    for (size_t k = 0; k < contacts->rows.count; k++) {
        const pk_row *row = &contacts->rows.items[k];
        const double depth = (margin * row->reach - row->measured.gap) / world->sizes.unit;
        if (depth > 0) {
            const double stiffness =
                2 *
                pk_max(world->spheres.radius[row->sphere] + world->clearance / 2,
                       world->sizes.smallest) /
                world->sizes.unit;
            pk_quad push = {{[PK_QUAD - 1] = (float)stiffness}};
            for (size_t axis = 0; axis < world->space.dimension; axis++) {
                push.value[axis] =
                    (float)(stiffness * pk_min(depth, deepest) * row->measured.normal[axis]);
            }
            add_quad(&sketch->pushes[row->sphere], push);
            totals->sum[PK_FORCE_SQUARES] += stiffness * depth * depth;
            totals->max[PK_OVERLAP] = pk_max(totals->max[PK_OVERLAP], pk_row_overlap(row));
        }
    }
}

packing_status pk_sketch_sweep(pk_contacts *contacts, pk_sketch *sketch, double margin,
                               pk_totals *totals)
{
    const pk_world *world = contacts->world;
    const size_t room = contacts->awake + 1;
    if (!pk_reserve(&sketch->spheres, &sketch->sphere_capacity, 0, room, sizeof(pk_fixed)) ||
        !pk_reserve(&sketch->pushes, &sketch->push_capacity, 0, room, sizeof(pk_quad))) {
        return PK_NO_MEMORY(world->error, "the method's vectors");
    }
    PK_TRY(
        pk_rows_measure(world, pk_positions(contacts), contacts->rows.items, contacts->rows.count));
    sketching with = {contacts, sketch, {0}};
    sketch->spheres[contacts->awake] = (pk_fixed){{0}};
    sketch->pushes[contacts->awake] = (pk_quad){{0}};
    sketch->repulsion =
        (pk_repulsion){sketch->spheres, .inflation = (float)(1 + margin),
                       .least_stiffness = (float)(2 * world->sizes.smallest / world->sizes.unit)};
    for (size_t k = 0; k < PK_QUAD; k++) {
        const double least = lap_radii * world->sizes.largest;
        const double period = k < world->space.dimension ? world->space.period[k] : 0;
        const double lap = period > 0 ? period / pk_max(floor(period / least), 1) : least;
        with.per_lap[k] = 1 / lap;
        sketch->repulsion.step.value[k] = (float)(0x1p-32 * lap / world->sizes.unit);
    }
    pk_parallel(world->team, contacts->awake, pk_block_size(contacts->awake), fix_task, &with);
    *totals = pk_parallel(world->team, contacts->pairs.block_count, 1, block_task, &with);
    if (contacts->pairs.crossing > 0) {
        pk_parallel_ranges(world->team, contacts->pairs.block_count, deliver_task, &with);
    }
    totals->max[PK_OVERLAP] = 1 - 1 / pk_max(totals->max[PK_OVERLAP], 1 / (1 + margin));
    push_from_walls(contacts, sketch, margin, totals);
    contacts->evaluations++;
    return PACKING_OK;
}

void pk_sketch_yield(const pk_contacts *contacts, const pk_sketch *sketch, size_t first,
                     size_t count, pk_brake brake, float *moves, float *velocity)
{
    pk_repulsion from_first = sketch->repulsion;
    from_first.spheres += first;
    contacts->world->kernels->yield(&from_first, contacts->world->space.dimension, count,
                                    sketch->pushes + first, brake, moves, velocity);
}

void pk_sketch_release(pk_sketch *sketch)
{
    pk_free(sketch->spheres);
    pk_free(sketch->pushes);
    *sketch = (pk_sketch){0};
}
