#include "contacts/force_cache.h"

#include "support/memory.h"

#include <string.h>

static pk_pair_force entry_at(const pk_pair_block *block, size_t k)
{
    return (pk_pair_force){block->pairs.first[k], block->pairs.second[k], block->multiplier[k],
                           block->force[k]};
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
                const pk_pair_force entry = entry_at(block, k);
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
            entries[count] = entry_at(block, k);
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

/* One stable pass of a counting sort. Each entry is turned round as it is moved, so the second pass
   sorts by the other end, and leaves them as they were. */
static void sort_by_second(const pk_force_cache *cache, size_t slots, const pk_pair_force *from,
                           pk_pair_force *to)
{
    uint32_t *start = cache->start;
    memset(start, 0, (slots + 1) * sizeof *start);
    for (size_t k = 0; k < cache->count; k++) {
        start[from[k].second]++;
    }
    for (size_t slot = 0; slot < slots; slot++) {
        start[slot + 1] += start[slot];
    }
    for (size_t k = cache->count; k-- > 0;) {
        to[--start[from[k].second]] =
            (pk_pair_force){from[k].second, from[k].first, from[k].multiplier, from[k].force};
    }
}

bool pk_cache_sort(pk_force_cache *cache, size_t slots)
{
    if (!pk_reserve(&cache->start, &cache->start_capacity, 0, slots + 1, sizeof *cache->start) ||
        !pk_reserve(&cache->sorting, &cache->sorting_capacity, 0, cache->count,
                    sizeof *cache->sorting)) {
        return false;
    }
    for (size_t k = 0; k < cache->count; k++) {
        pk_pair_force *entry = &cache->entries[k];
        const uint32_t a = entry->first;
        const uint32_t b = entry->second;
        entry->first = a < b ? a : b;
        entry->second = a < b ? b : a;
    }
    sort_by_second(cache, slots, cache->entries, cache->sorting);
    sort_by_second(cache, slots, cache->sorting, cache->entries);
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
