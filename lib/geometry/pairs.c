#include "geometry/pairs.h"

#include "geometry/ledger.h"
#include "support/memory.h"

#include <string.h>

typedef struct listing {
    const pk_world *world;
    bool with_forces, from_ledger;
    bool filtered;  /* some pairs do not collide, or cannot move */
    double allowed; /* pairs a sphere */
} listing;

enum { OUT_OF_MEMORY, CROWDED };

static bool in_block(size_t b, uint32_t slot)
{
    return slot / PK_BLOCK == b;
}

static size_t block_end(const pk_world *world, size_t b)
{
    return pk_fewer((b + 1) * PK_BLOCK, world->awake);
}

bool pk_pair_counts(const pk_world *world, uint32_t first, uint32_t second)
{
    return pk_collide(world, first, second) &&
           !(pk_is_held(world, first) && pk_is_held(world, second));
}

/* The ledger's pairs lead the block, those within it first, so that later branches are predictable.
   Writes the spheres or, on a second call, the forces. Returns their number. */
static size_t copy_ledger(const listing *with, size_t b, bool forces)
{
    const pk_world *world = with->world;
    pk_pair_block *block = &world->pairs.blocks[b];
    const pk_entry *begin = world->ledger.entries + world->ledger.start[b * PK_BLOCK];
    const pk_entry *end = world->ledger.entries + world->ledger.start[block_end(world, b)];
    const double *radius = world->spheres.radius;
    size_t count = 0;
    for (int within = 1; within >= (world->pairs.block_count == 1); within--) {
        for (const pk_entry *entry = begin; entry < end; entry++) {
            if (forces) {
                block->multiplier[count] = entry->multiplier;
                block->force[count] = entry->force;
            } else {
                block->pairs.first[count] = entry->first;
                block->pairs.second[count] = entry->second;
            }
            const bool counts = with->filtered ? pk_pair_counts(world, entry->first, entry->second)
                                               : radius[entry->first] + radius[entry->second] > 0;
            count += (size_t)(in_block(b, entry->second) == within) * counts;
        }
    }
    if (forces) {
        block->multiplier[count] = 0;
        block->force[count] = 0;
    }
    return count;
}

static void note_conflict(const pk_world *world, pk_pair_block *block, uint32_t first,
                          uint32_t second)
{
    const pk_spheres *spheres = &world->spheres;
    double offset[PK_AXES];
    const double distance =
        pk_offset(&world->space, pk_centre(spheres, first), pk_centre(spheres, second), offset);
    const double overlap = 1 - distance / (spheres->radius[first] + spheres->radius[second]);
    if (overlap > block->conflict) {
        block->conflict = overlap;
        block->conflict_first = first;
        block->conflict_second = second;
    }
}

/* Drops the found pairs, from `begin` on, that do not count or that the ledger supplied. */
static void sift(const listing *with, pk_pair_block *block, size_t begin)
{
    const pk_world *world = with->world;
    pk_found *pairs = &block->pairs;
    size_t kept = begin;
    for (size_t k = begin; k < pairs->count; k++) {
        const uint32_t first = pairs->first[k];
        const uint32_t second = pairs->second[k];
        if (with->filtered && !pk_pair_counts(world, first, second)) {
            if (pk_collide(world, first, second)) {
                note_conflict(world, block, first, second);
            }
            continue;
        }
        pairs->first[kept] = first;
        pairs->second[kept] = second;
        kept += !(with->from_ledger && pk_ledger_has(&world->ledger, first, second));
    }
    pairs->count = kept;
}

static void put_crossing_last(pk_found *pairs, size_t b, size_t begin)
{
    uint32_t *restrict firsts = pairs->first;
    uint32_t *restrict seconds = pairs->second;
    size_t within = begin;
    for (size_t k = begin; k < pairs->count; k++) {
        const uint32_t first = firsts[k];
        const uint32_t second = seconds[k];
        firsts[k] = firsts[within];
        seconds[k] = seconds[within];
        firsts[within] = first;
        seconds[within] = second;
        within += in_block(b, second);
    }
}

/* Grows two arrays that share a capacity; their content is lost. */
static bool reserve_both(void *a, size_t a_size, void *b, size_t b_size, size_t *capacity,
                         size_t count)
{
    size_t grown = *capacity;
    return pk_reserve(a, &grown, 0, count, a_size) && pk_reserve(b, capacity, 0, count, b_size);
}

static bool zero_forces(pk_pair_block *block)
{
    const size_t padded = block->pairs.count + PK_WIDEST;
    if (!reserve_both(&block->multiplier, sizeof(double), &block->force, sizeof(double),
                      &block->force_capacity, padded)) {
        return false;
    }
    memset(block->multiplier, 0, padded * sizeof(double));
    memset(block->force, 0, padded * sizeof(double));
    return true;
}

bool pk_pairs_complete_block(const pk_world *world, size_t b, bool loaded)
{
    pk_pair_block *block = &world->pairs.blocks[b];
    const size_t count = block->pairs.count;
    if (!pk_found_reserve(&block->pairs, count + PK_WIDEST) ||
        !pk_reserve(&block->reach, &block->reach_capacity, 0, count + PK_WIDEST, sizeof(double))) {
        return false;
    }
    const uint32_t *first = block->pairs.first;
    const uint32_t *second = block->pairs.second;
    const double *radius = world->spheres.radius;
    double *restrict reach = block->reach;
    size_t crossing = 0;
    uint32_t lowest = PK_NONE;
    uint32_t highest = 0;
    for (size_t k = 0; k < count; k++) {
        reach[k] = radius[first[k]] + radius[second[k]];
        if (!in_block(b, second[k])) {
            crossing++;
            lowest = second[k] < lowest ? second[k] : lowest;
            highest = second[k] > highest ? second[k] : highest;
        }
    }
    for (size_t k = count; k < count + PK_WIDEST; k++) {
        block->pairs.first[k] = 0;
        block->pairs.second[k] = 0;
        reach[k] = world->sizes.unit;
    }
    block->crossing = crossing;
    block->lowest = lowest;
    block->highest = highest;
    return (crossing == 0 ||
            reserve_both(&block->outbox_sphere, sizeof(uint32_t), &block->outbox_push,
                         world->space.dimension * sizeof(double), &block->outbox_capacity,
                         crossing)) &&
           (!loaded || zero_forces(block));
}

static packing_status list_block(const listing *with, size_t b)
{
    const pk_world *world = with->world;
    pk_pair_block *block = &world->pairs.blocks[b];
    const size_t begin = b * PK_BLOCK;
    const size_t end = block_end(world, b);
    const size_t loaded =
        with->from_ledger ? world->ledger.start[end] - world->ledger.start[begin] : 0;
    block->pairs.count = 0;
    block->conflict = 0;
    if (!pk_found_reserve(&block->pairs,
                          loaded + (end - begin) * 3 * world->space.dimension + 32)) {
        return PACKING_ERROR_MEMORY;
    }
    const size_t leading = with->from_ledger ? copy_ledger(with, b, false) : 0;
    const double most = (double)leading + with->allowed * (double)(end - begin);
    block->pairs.count = leading;
    for (size_t slot = begin; slot < end && world->sizes.largest > 0; slot++) {
        if (!pk_grid_search(&world->grid, (uint32_t)slot, &block->pairs)) {
            return PACKING_ERROR_MEMORY;
        }
        if ((double)(int64_t)block->pairs.count > most) {
            return PACKING_LIMIT;
        }
    }
    if (with->filtered || with->from_ledger) {
        sift(with, block, leading);
    }
    if (world->pairs.block_count > 1) {
        put_crossing_last(&block->pairs, b, leading);
    }
    if (!pk_pairs_complete_block(world, b, with->with_forces)) {
        return PACKING_ERROR_MEMORY;
    }
    if (with->from_ledger) {
        copy_ledger(with, b, true);
    }
    return PACKING_OK;
}

static void list_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    for (size_t b = begin; b < end; b++) {
        const packing_status status = list_block(context, b);
        if (status != PACKING_OK) {
            totals->max[status == PACKING_LIMIT ? CROWDED : OUT_OF_MEMORY] = 1;
            return;
        }
    }
}

bool pk_pairs_prepare_blocks(pk_world *world)
{
    pk_pairs *pairs = &world->pairs;
    const size_t count = (world->awake + PK_BLOCK - 1) / PK_BLOCK;
    pairs->block_count = 0;
    pairs->note_columns = 0;
    if (count > pairs->block_capacity) {
        if (!pk_resize(&pairs->blocks, pairs->block_capacity, count, sizeof *pairs->blocks)) {
            return false;
        }
        memset(pairs->blocks + pairs->block_capacity, 0,
               (count - pairs->block_capacity) * sizeof *pairs->blocks);
        pairs->block_capacity = count;
    }
    pairs->block_count = count;
    return true;
}

static void sum_up(pk_world *world)
{
    pk_pairs *pairs = &world->pairs;
    pairs->count = 0;
    pairs->crossing = 0;
    for (size_t b = 0; b < pairs->block_count; b++) {
        const pk_pair_block *block = &pairs->blocks[b];
        pairs->count += block->pairs.count;
        pairs->crossing += block->crossing;
        if (-block->conflict < world->conflict.gap) {
            world->conflict = (pk_touch){.pair = true,
                                         .first = block->conflict_first,
                                         .second = block->conflict_second,
                                         .gap = -block->conflict};
        }
    }
}

packing_status pk_pairs_list(pk_world *world, unsigned options)
{
    const pk_spheres *spheres = &world->spheres;
    PK_TRY(pk_ledger_park(world));
    const bool with_forces = (options & PK_LIST_FORCES) != 0;
    const listing with = {
        .world = world,
        .with_forces = with_forces,
        .from_ledger = with_forces && world->ledger.count > 0,
        .filtered = !pk_all_collide(world) || world->sizes.pinned || world->moving < world->awake,
        /* About ten times the pairs of a jammed packing. */
        .allowed =
            (options & PK_LIST_SPARSE) != 0 ? 12 * pk_power(1.7, spheres->dimension) : INFINITY};
    const pk_grid_input input = {&world->space,      world->kernels,  world->threads, world->awake,
                                 spheres->reference, spheres->radius, spheres->slack};
    if (!pk_pairs_prepare_blocks(world) || !pk_grid_build(&world->grid, &input) ||
        (with.from_ledger && !pk_ledger_sort(&world->ledger, spheres->used))) {
        return PK_NO_MEMORY(world->error, "the neighbour search");
    }
    const pk_totals outcome =
        pk_parallel(world->threads, world->pairs.block_count, 1, list_task, &with);
    if (outcome.max[OUT_OF_MEMORY] > 0) {
        return PK_NO_MEMORY(world->error, "the list of near pairs");
    }
    if (outcome.max[CROWDED] > 0) {
        return PACKING_LIMIT;
    }
    world->pairs.loaded = with_forces;
    sum_up(world);
    return PACKING_OK;
}

packing_status pk_pairs_load_zeros(pk_world *world)
{
    for (size_t b = 0; b < world->pairs.block_count; b++) {
        if (!zero_forces(&world->pairs.blocks[b])) {
            return PK_NO_MEMORY(world->error, "the contacts");
        }
    }
    world->pairs.loaded = true;
    return PACKING_OK;
}

packing_status pk_pairs_require_notes(pk_world *world, size_t columns)
{
    pk_pairs *pairs = &world->pairs;
    pairs->note_columns = 0;
    for (size_t b = 0; b < pairs->block_count; b++) {
        pk_pair_block *block = &pairs->blocks[b];
        if (!pk_reserve(&block->notes, &block->note_capacity, 0,
                        (block->pairs.count / PK_CHUNK + 1) * columns, sizeof *block->notes)) {
            return PK_NO_MEMORY(world->error, "the contacts");
        }
    }
    pairs->note_columns = columns;
    return PACKING_OK;
}

void pk_pairs_release(pk_pairs *pairs)
{
    for (size_t b = 0; b < pairs->block_capacity; b++) {
        const pk_pair_block *block = &pairs->blocks[b];
        pk_free(block->pairs.first);
        pk_free(block->pairs.second);
        pk_free(block->reach);
        pk_free(block->multiplier);
        pk_free(block->force);
        pk_free(block->notes);
        pk_free(block->outbox_sphere);
        pk_free(block->outbox_push);
    }
    pk_free(pairs->blocks);
    *pairs = (pk_pairs){0};
}
