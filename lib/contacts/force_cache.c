#include "contacts/force_cache.h"

#include "support/memory.h"

#include <string.h>

/* An image is a signed byte an axis, in these parts of the reach. */
enum { PARTS = 32, MOST_PARTS = 127 };

static double part_of(uint64_t image, size_t axis)
{
    const int byte = (int)(image >> 8 * axis & 0xff);
    return byte > MOST_PARTS ? byte - 256 : byte;
}

static uint64_t with_part(uint64_t image, size_t axis, double part)
{
    return image | (uint64_t)((int)pk_round(part) & 0xff) << 8 * axis;
}

static uint64_t image_of_features(pk_features features)
{
    return ((uint64_t)features.of[1] << 16 | features.of[0]) << PK_FEATURE_SHIFT;
}

/* The image of an entry whose spheres trade places. */
static uint64_t turned_round(const pk_spheres *spheres, const pk_pair_force *entry)
{
    const pk_features features = pk_entry_features(entry);
    uint64_t turned =
        pk_turns(spheres) ? image_of_features((pk_features){{features.of[1], features.of[0]}}) : 0;
    for (size_t axis = 0; axis < spheres->dimension; axis++) {
        turned = with_part(turned, axis, -part_of(entry->image, axis));
    }
    return turned;
}

/* The distance that the parts of an image are parts of. */
static double image_unit(const pk_world *world, size_t first, size_t second)
{
    return pk_turns(&world->spheres)
               ? pk_body_bound(world, first) + pk_body_bound(world, second) + world->clearance
               : pk_pair_reach(world, first, second);
}

void pk_cache_offset(const pk_world *world, const double *positions, const pk_pair_force *entry,
                     double *offset)
{
    const size_t dimension = world->space.dimension;
    const size_t width = world->spheres.width;
    const double part = image_unit(world, entry->first, entry->second) / PARTS;
    for (size_t axis = 0; axis < dimension; axis++) {
        offset[axis] = positions[entry->first * width + axis] -
                       positions[entry->second * width + axis] - part * part_of(entry->image, axis);
    }
    pk_shorten(&world->space, offset);
    for (size_t axis = 0; entry->image != 0 && axis < dimension; axis++) {
        offset[axis] += part * part_of(entry->image, axis);
    }
}

static bool is_within_skin(const pk_contacts *contacts, size_t slot)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    double square = 0;
    for (size_t at = slot * spheres->width; at < slot * spheres->width + spheres->dimension; at++) {
        square += pk_power(spheres->position[at] - contacts->reference[at], 2);
    }
    return square <= pk_power(contacts->skin[slot], 2);
}

/* A sphere that has left its skin may have been put at another image, so then the list's own
   positions count. The force of an image that is far out of reach passes to the nearest. */
static uint64_t image_at(const pk_contacts *contacts, const pk_pair_block *block, size_t k)
{
    const size_t dimension = contacts->world->space.dimension;
    const uint32_t first = block->pairs.first[k];
    const uint32_t second = block->pairs.second[k];
    const double *at = is_within_skin(contacts, first) && is_within_skin(contacts, second)
                           ? pk_positions(contacts)
                           : contacts->reference;
    const size_t width = contacts->world->spheres.width;
    const double unit =
        width > dimension ? image_unit(contacts->world, first, second) : block->reach[k];
    uint64_t image = 0;
    for (size_t axis = 0; unit > 0 && axis < dimension; axis++) {
        const double offset = at[first * width + axis] - at[second * width + axis] +
                              *pk_shift_of(contacts, block, k, axis);
        const double part = PARTS * offset / unit;
        if (fabs(part) > MOST_PARTS) {
            return 0;
        }
        image = with_part(image, axis, part);
    }
    return image;
}

static pk_pair_force entry_at(const pk_contacts *contacts, const pk_pair_block *block, size_t k)
{
    const uint64_t features =
        pk_turns(&contacts->world->spheres) ? image_of_features(block->features[k]) : 0;
    return (pk_pair_force){block->pairs.first[k], block->pairs.second[k], block->multiplier[k],
                           block->force[k],
                           features | (contacts->pairs.imaged ? image_at(contacts, block, k) : 0)};
}

static bool is_loaded(const pk_pair_block *block, size_t k)
{
    return block->multiplier[k] + block->force[k] > 0;
}

packing_status pk_cache_visit(const pk_contacts *contacts, pk_pair_force_visitor visit,
                              void *context)
{
    for (size_t k = 0; !contacts->pairs.loaded && k < contacts->cache.count; k++) {
        PK_TRY(visit(context, &contacts->cache.entries[k]));
    }
    for (size_t b = 0; contacts->pairs.loaded && b < contacts->pairs.block_count; b++) {
        const pk_pair_block *block = &contacts->pairs.blocks[b];
        for (size_t k = 0; k < block->pairs.count; k++) {
            if (is_loaded(block, k)) {
                const pk_pair_force entry = entry_at(contacts, block, k);
                PK_TRY(visit(context, &entry));
            }
        }
    }
    return PACKING_OK;
}

bool pk_cache_copy(const pk_contacts *contacts, pk_force_cache *copy)
{
    const pk_pairs *pairs = &contacts->pairs;
    const size_t most = pairs->loaded ? pairs->count : contacts->cache.count;
    if (most >= UINT32_MAX ||
        !pk_reserve(&copy->entries, &copy->capacity, 0, most, sizeof *copy->entries)) {
        return false;
    }
    pk_pair_force *entries = copy->entries;
    size_t count = 0;
    for (; !pairs->loaded && count < most; count++) {
        entries[count] = contacts->cache.entries[count];
    }
    for (size_t b = 0; pairs->loaded && b < pairs->block_count; b++) {
        const pk_pair_block *block = &pairs->blocks[b];
        for (size_t k = 0; k < block->pairs.count; k++) {
            entries[count] = entry_at(contacts, block, k);
            count += is_loaded(block, k);
        }
    }
    copy->count = count;
    return true;
}

packing_status pk_cache_store(pk_contacts *contacts)
{
    if (contacts->pairs.loaded && !pk_cache_copy(contacts, &contacts->cache)) {
        return PK_NO_MEMORY(contacts->world->error, "the contacts");
    }
    contacts->pairs.loaded = false;
    return PACKING_OK;
}

void pk_cache_rename(pk_force_cache *cache, const uint32_t *new_slot)
{
    size_t kept = 0;
    for (size_t k = 0; k < cache->count; k++) {
        pk_pair_force entry = cache->entries[k];
        entry.first = new_slot[entry.first];
        entry.second = new_slot[entry.second];
        cache->entries[kept] = entry;
        kept += entry.first != PK_NONE && entry.second != PK_NONE;
    }
    cache->count = kept;
}

/* Shell's sort, since a sphere has a few entries as a rule, but may have thousands. */
static void sort_by_second(pk_pair_force *entries, size_t count)
{
    for (size_t gap = count / 9 + 1;; gap = (gap + 2) / 3) {
        for (size_t k = gap; k < count; k++) {
            const pk_pair_force entry = entries[k];
            size_t place = k;
            for (; place >= gap && entries[place - gap].second > entry.second; place -= gap) {
                entries[place] = entries[place - gap];
            }
            entries[place] = entry;
        }
        if (gap == 1) {
            return;
        }
    }
}

static void sort_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const pk_force_cache *cache = context;
    const size_t first = cache->start[begin];
    (void)totals;
    memcpy(cache->entries + first, cache->sorting + first,
           (cache->start[end] - first) * sizeof *cache->entries);
    for (size_t slot = begin; slot < end; slot++) {
        sort_by_second(cache->entries + cache->start[slot],
                       cache->start[slot + 1] - cache->start[slot]);
    }
}

static uint32_t lower_slot(const pk_pair_force *entry)
{
    return entry->first < entry->second ? entry->first : entry->second;
}

bool pk_cache_sort(pk_force_cache *cache, const pk_spheres *spheres, pk_team *team)
{
    const size_t slots = spheres->used;
    if (!pk_reserve(&cache->start, &cache->start_capacity, 0, slots + 1, sizeof *cache->start) ||
        !pk_reserve(&cache->sorting, &cache->sorting_capacity, 0, cache->count,
                    sizeof *cache->sorting)) {
        return false;
    }
    const pk_force_cache given = *cache;
    memset(given.start, 0, (slots + 1) * sizeof *given.start);
    for (size_t k = 0; k < given.count; k++) {
        given.start[lower_slot(&given.entries[k])]++;
    }
    for (size_t slot = 0; slot < slots; slot++) {
        given.start[slot + 1] += given.start[slot];
    }
    for (size_t k = given.count; k-- > 0;) {
        const pk_pair_force entry = given.entries[k];
        const uint32_t lower = lower_slot(&entry);
        given.sorting[--given.start[lower]] = (pk_pair_force){
            lower, entry.first ^ entry.second ^ lower, entry.multiplier, entry.force,
            entry.image != 0 && lower != entry.first ? turned_round(spheres, &entry) : entry.image};
    }
    pk_parallel(team, slots, pk_block_size(slots), sort_task, cache);
    return true;
}

void pk_cache_trim(pk_force_cache *cache)
{
    pk_free(cache->sorting);
    pk_free(cache->start);
    *cache = (pk_force_cache){
        .entries = cache->entries, .count = cache->count, .capacity = cache->capacity};
    if (pk_resize(&cache->entries, cache->count, cache->count, sizeof *cache->entries)) {
        cache->capacity = cache->count;
    }
}

void pk_cache_release(pk_force_cache *cache)
{
    pk_free(cache->entries);
    pk_free(cache->sorting);
    pk_free(cache->start);
    *cache = (pk_force_cache){0};
}
