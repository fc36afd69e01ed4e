#include "contacts/pair_rows.h"

#include "contacts/force_cache.h"
#include "contacts/image_rows.h"
#include "contacts/turning_pairs.h"
#include "support/memory.h"

#include <string.h>

typedef struct listing {
    const pk_contacts *contacts;
    bool with_forces, from_cache;
    bool filtered;  /* some pairs do not collide, or cannot move */
    size_t allowed; /* pairs a sphere; 0 for any number */
} listing;

enum { OUT_OF_MEMORY, CROWDED };

/* crowd_pairs * crowd_growth^dimension is about ten times the pairs of a sphere in a jam. */
static const double crowd_pairs = 12, crowd_growth = 1.7;

/* A first guess at a block's pairs: this many for each sphere and axis, and a few. */
enum { USUAL_PAIRS = 2, FEW_PAIRS = 32 };

bool pk_pair_counts(const pk_contacts *contacts, uint32_t first, uint32_t second)
{
    return pk_collide(contacts->world, first, second) &&
           !(pk_is_held(contacts, first) && pk_is_held(contacts, second));
}

/* The cache's pairs lead the block, those within it first, so that later branches are predictable.
   Writes the spheres or, on a second call, the forces. Returns their number. */
static size_t copy_cached(const listing *with, size_t b, bool forces)
{
    const pk_contacts *contacts = with->contacts;
    pk_pair_block *block = &contacts->pairs.blocks[b];
    const pk_pair_force *begin = contacts->cache.entries + contacts->cache.start[block->begin];
    const pk_pair_force *end = contacts->cache.entries + contacts->cache.start[block->end];
    size_t count = 0;
    for (int within = 1; within >= (contacts->pairs.block_count == 1); within--) {
        for (const pk_pair_force *entry = begin; entry < end; entry++) {
            if (forces) {
                block->multiplier[count] = entry->multiplier;
                block->force[count] = entry->force;
            } else {
                block->pairs.first[count] = entry->first;
                block->pairs.second[count] = entry->second;
            }
            const bool counts =
                with->filtered ? pk_pair_counts(contacts, entry->first, entry->second)
                               : pk_pair_reach(contacts->world, entry->first, entry->second) > 0;
            /* A cell that was smaller may have left several images of a pair. */
            const bool repeated = entry->image != 0 && entry > begin &&
                                  entry[-1].first == entry->first &&
                                  entry[-1].second == entry->second;
            count += (size_t)(pk_in_block(block, entry->second) == within) * (counts & !repeated);
        }
    }
    if (forces) {
        block->multiplier[count] = 0;
        block->force[count] = 0;
    }
    return count;
}

static void note_conflict(const pk_contacts *contacts, pk_pair_block *block, uint32_t first,
                          uint32_t second)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    double offset[PK_AXES];
    const double distance = pk_offset(&contacts->world->space, pk_centre(spheres, first),
                                      pk_centre(spheres, second), offset);
    pk_block_note_conflict(block, first, second,
                           1 - distance / pk_pair_reach(contacts->world, first, second));
}

/* Drops the found pairs, from `begin` on, that do not count or that the cache supplied. */
static void sift(const listing *with, pk_pair_block *block, size_t begin)
{
    const pk_contacts *contacts = with->contacts;
    pk_found *pairs = &block->pairs;
    size_t kept = begin;
    for (size_t k = begin; k < pairs->count; k++) {
        const uint32_t first = pairs->first[k];
        const uint32_t second = pairs->second[k];
        if (with->filtered && !pk_pair_counts(contacts, first, second)) {
            if (pk_collide(contacts->world, first, second)) {
                note_conflict(contacts, block, first, second);
            }
            continue;
        }
        pairs->first[kept] = first;
        pairs->second[kept] = second;
        kept += !(with->from_cache && !contacts->pairs.imaged &&
                  pk_cache_has(&contacts->cache, first, second));
    }
    pairs->count = kept;
}

/* Returns where they begin. */
static size_t put_crossing_last(const pk_pair_block *block, size_t begin)
{
    const pk_found *pairs = &block->pairs;
    uint32_t *restrict firsts = pairs->first;
    uint32_t *restrict seconds = pairs->second;
    const pk_pair_block range = {block->begin, .end = block->end};
    const size_t count = pairs->count;
    size_t within = begin;
    for (size_t k = begin; k < count; k++) {
        const uint32_t first = firsts[k];
        const uint32_t second = seconds[k];
        firsts[k] = firsts[within];
        seconds[k] = seconds[within];
        firsts[within] = first;
        seconds[within] = second;
        within += pk_in_block(&range, second);
    }
    return within;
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

void pk_pairs_find_reaches(const pk_world *world, const pk_found *pairs, size_t begin, size_t end,
                           double *restrict reach)
{
    const uint32_t *first = pairs->first + begin;
    const uint32_t *second = pairs->second + begin;
    const double *radius = world->spheres.radius;
    const double clearance = world->clearance;
    for (size_t k = 0; k < end - begin; k++) {
        reach[k] = radius[first[k]] + radius[second[k]] + clearance;
    }
    for (size_t k = end - begin; k % PK_WIDEST > 0; k++) {
        reach[k] = world->sizes.unit;
    }
}

static bool store_reaches(const pk_contacts *contacts, pk_pair_block *block)
{
    const size_t count = block->pairs.count;
    if (pk_turns(&contacts->world->spheres)) {
        for (size_t k = count; k < pk_padded(count); k++) {
            block->reach[k] = contacts->world->sizes.unit; /* the others came with the rows */
        }
        return true;
    }
    if (!pk_reserve(&block->reach, &block->reach_capacity, 0, count + PK_WIDEST, sizeof(double))) {
        return false;
    }
    pk_pairs_find_reaches(contacts->world, &block->pairs, 0, count, block->reach);
    return true;
}

bool pk_pairs_complete_block(const pk_contacts *contacts, size_t b, size_t within, bool loaded)
{
    pk_pair_block *block = &contacts->pairs.blocks[b];
    const size_t count = block->pairs.count;
    if (!pk_found_reserve(&block->pairs, count + PK_WIDEST)) {
        return false;
    }
    const uint32_t *second = block->pairs.second;
    size_t crossing = 0;
    uint32_t lowest = PK_NONE;
    uint32_t highest = 0;
    for (size_t k = within; k < count; k++) {
        if (!pk_in_block(block, second[k])) {
            crossing++;
            lowest = second[k] < lowest ? second[k] : lowest;
            highest = second[k] > highest ? second[k] : highest;
        }
    }
    memset(block->pairs.first + count, 0, PK_WIDEST * sizeof(uint32_t));
    memset(block->pairs.second + count, 0, PK_WIDEST * sizeof(uint32_t));
    block->crossing = crossing;
    block->lowest = lowest;
    block->highest = highest;
    return (crossing == 0 ||
            reserve_both(&block->outbox_sphere, sizeof(uint32_t), &block->outbox_push,
                         contacts->world->spheres.width * sizeof(double), &block->outbox_capacity,
                         crossing)) &&
           (contacts->pairs.bare || store_reaches(contacts, block)) &&
           (!loaded || zero_forces(block));
}

static packing_status list_block(const listing *with, size_t b)
{
    const pk_contacts *contacts = with->contacts;
    pk_pair_block *block = &contacts->pairs.blocks[b];
    const size_t begin = block->begin;
    const size_t end = block->end;
    const bool imaged = contacts->pairs.imaged;
    const size_t loaded =
        with->from_cache ? contacts->cache.start[end] - contacts->cache.start[begin] : 0;
    const pk_pair_force *cached =
        loaded > 0 ? pk_cache_entries_of(&contacts->cache, begin).begin : NULL;
    block->pairs.count = 0;
    block->conflict = 0;
    if (!pk_found_reserve(&block->pairs,
                          loaded + (end - begin) * USUAL_PAIRS * contacts->world->space.dimension +
                              FEW_PAIRS)) {
        return PACKING_ERROR_MEMORY;
    }
    if (imaged && loaded > 0 && !pk_images_list_cached(contacts, block, cached, cached + loaded)) {
        return PACKING_ERROR_MEMORY;
    }
    const size_t leading =
        with->from_cache && !imaged ? copy_cached(with, b, false) : block->pairs.count;
    const size_t most = with->allowed > 0 ? leading + with->allowed * (end - begin) : SIZE_MAX;
    block->pairs.count = leading;
    if (contacts->world->sizes.largest > 0 &&
        !pk_grid_search(&contacts->grid, begin, end, most, &block->pairs)) {
        return PACKING_ERROR_MEMORY;
    }
    if (block->pairs.count > most) {
        return PACKING_LIMIT;
    }
    if (with->filtered || with->from_cache) {
        sift(with, block, leading);
    }
    if (imaged &&
        !pk_images_list(contacts, block, leading, with->from_cache ? &contacts->cache : NULL)) {
        return PACKING_ERROR_MEMORY;
    }
    size_t within = contacts->pairs.block_count == 1 ? block->pairs.count : 0;
    if (contacts->pairs.block_count > 1 && !imaged) {
        const size_t crossing = put_crossing_last(block, leading);
        within = leading == 0 ? crossing : 0;
    }
    if (!pk_pairs_complete_block(contacts, b, within, with->with_forces)) {
        return PACKING_ERROR_MEMORY;
    }
    if (imaged && loaded > 0) {
        pk_images_load_cached(contacts, block, cached, cached + loaded);
    } else if (with->from_cache && !imaged) {
        copy_cached(with, b, true);
    }
    return PACKING_OK;
}

static packing_status list_turning_block(const listing *with, size_t b)
{
    const pk_contacts *contacts = with->contacts;
    pk_pair_block *block = &contacts->pairs.blocks[b];
    block->pairs.count = 0;
    block->conflict = 0;
    PK_TRY(pk_turning_list_block(contacts, b, with->allowed));
    if (!pk_pairs_complete_block(contacts, b, 0, with->with_forces)) {
        return PACKING_ERROR_MEMORY;
    }
    if (with->from_cache) {
        pk_turning_load_block(contacts, block);
    }
    return PACKING_OK;
}

static void list_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const listing *with = context;
    for (size_t b = begin; b < end; b++) {
        const packing_status status =
            (pk_turns(&with->contacts->world->spheres) ? list_turning_block : list_block)(with, b);
        if (status != PACKING_OK) {
            totals->max[status == PACKING_LIMIT ? CROWDED : OUT_OF_MEMORY] = 1;
            return;
        }
    }
}

bool pk_pairs_prepare_blocks(pk_contacts *contacts)
{
    pk_pairs *pairs = &contacts->pairs;
    const size_t size = pk_block_size(contacts->awake);
    const size_t count = (contacts->awake + size - 1) / size;
    pairs->block_count = 0;
    if (count > pairs->block_capacity) {
        if (!pk_resize(&pairs->blocks, pairs->block_capacity, count, sizeof *pairs->blocks)) {
            return false;
        }
        memset(pairs->blocks + pairs->block_capacity, 0,
               (count - pairs->block_capacity) * sizeof *pairs->blocks);
        pairs->block_capacity = count;
    }
    for (size_t b = 0; b < count; b++) {
        pairs->blocks[b].begin = b * size;
        pairs->blocks[b].end = pk_fewer((b + 1) * size, contacts->awake);
    }
    pairs->block_count = count;
    return true;
}

static void sum_up(pk_contacts *contacts)
{
    pk_pairs *pairs = &contacts->pairs;
    pairs->count = 0;
    pairs->crossing = 0;
    for (size_t b = 0; b < pairs->block_count; b++) {
        const pk_pair_block *block = &pairs->blocks[b];
        pairs->count += block->pairs.count;
        pairs->crossing += block->crossing;
        if (-block->conflict < contacts->conflict.gap) {
            contacts->conflict = (pk_contact){.kind = PK_PAIR,
                                              .first = block->conflict_first,
                                              .second = block->conflict_second,
                                              .gap = -block->conflict};
        }
    }
}

/* Methods may inflate the reach by a quarter. A bare list need only show the true overlaps. */
static bool needs_images(const pk_world *world, bool bare)
{
    static const double inflation = 1.25;
    return pk_needs_images(&world->space, (bare ? 1 : inflation) *
                                              (world->sizes.largest + world->sizes.second_largest));
}

packing_status pk_pairs_list(pk_contacts *contacts, const pk_list_request *request)
{
    const pk_world *world = contacts->world;
    const pk_spheres *spheres = &world->spheres;
    const bool with_forces = request->forces;
    const bool turns = pk_turns(spheres);
    contacts->pairs.bare = request->bare && !with_forces && !turns;
    contacts->pairs.imaged =
        turns ? world->space.periodic : needs_images(world, contacts->pairs.bare);
    contacts->pairs.capsule_rows = pk_pairs_capsule_rows(world, with_forces);
    PK_TRY(turns ? pk_turning_attach(contacts) : PACKING_OK);
    const listing with = {
        .contacts = contacts,
        .with_forces = with_forces,
        .from_cache = with_forces && contacts->cache.count > 0,
        .filtered =
            !pk_all_collide(world) || world->sizes.pinned || contacts->moving < contacts->awake,
        .allowed = request->sparse
                       ? (size_t)(crowd_pairs * pk_power(crowd_growth, spheres->dimension))
                       : 0};
    const pk_grid_input input = {&world->space,   world->kernels,      world->team,
                                 contacts->awake, contacts->reference, spheres->radius,
                                 contacts->skin,  world->clearance / 2};
    if (!pk_pairs_prepare_blocks(contacts) ||
        !(turns ? pk_near_bodies_open(&contacts->near, world, contacts->awake, contacts->reference,
                                      contacts->skin, world->team)
                : pk_grid_build(&contacts->grid, &input)) ||
        (with.from_cache && !pk_cache_sort(&contacts->cache, spheres, world->team))) {
        return PK_NO_MEMORY(world->error, "the neighbour search");
    }
    const pk_totals outcome =
        pk_parallel(world->team, contacts->pairs.block_count, 1, list_task, &with);
    if (outcome.max[OUT_OF_MEMORY] > 0) {
        return PK_NO_MEMORY(world->error, "the list of near pairs");
    }
    if (outcome.max[CROWDED] > 0) {
        return PACKING_LIMIT;
    }
    contacts->pairs.loaded = with_forces;
    sum_up(contacts);
    return PACKING_OK;
}

packing_status pk_pairs_complete_bare(pk_contacts *contacts)
{
    if (needs_images(contacts->world, false) != contacts->pairs.imaged) {
        pk_contacts_invalidate(contacts);
        return PACKING_OK;
    }
    for (size_t b = 0; b < contacts->pairs.block_count; b++) {
        if (!store_reaches(contacts, &contacts->pairs.blocks[b])) {
            return PK_NO_MEMORY(contacts->world->error, "the contacts");
        }
    }
    contacts->pairs.bare = false;
    return PACKING_OK;
}

packing_status pk_pairs_load_zeros(pk_contacts *contacts)
{
    for (size_t b = 0; b < contacts->pairs.block_count; b++) {
        if (!zero_forces(&contacts->pairs.blocks[b])) {
            return PK_NO_MEMORY(contacts->world->error, "the contacts");
        }
    }
    contacts->pairs.loaded = true;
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
        pk_free(block->tangents);
        pk_free(block->shifts);
        pk_free(block->features);
        pk_free(block->outbox_sphere);
        pk_free(block->outbox_push);
    }
    pk_free(pairs->blocks);
    *pairs = (pk_pairs){0};
}
