#include "geometry/ledger.h"

#include "support/memory.h"

#include <string.h>

static pk_entry entry_at(const pk_pair_block *block, size_t k)
{
    return (pk_entry){block->pairs.first[k], block->pairs.second[k], block->multiplier[k],
                      block->force[k]};
}

static bool is_loaded(const pk_pair_block *block, size_t k)
{
    return block->multiplier[k] + block->force[k] > 0;
}

packing_status pk_ledger_visit(const pk_world *world, pk_entry_visitor visit, void *context)
{
    for (size_t k = 0; !world->pairs.loaded && k < world->ledger.count; k++) {
        PK_TRY(visit(context, &world->ledger.entries[k]));
    }
    for (size_t b = 0; world->pairs.loaded && b < world->pairs.block_count; b++) {
        const pk_pair_block *block = &world->pairs.blocks[b];
        for (size_t k = 0; k < block->pairs.count; k++) {
            if (is_loaded(block, k)) {
                const pk_entry entry = entry_at(block, k);
                PK_TRY(visit(context, &entry));
            }
        }
    }
    return PACKING_OK;
}

packing_status pk_ledger_park(pk_world *world)
{
    pk_ledger *ledger = &world->ledger;
    if (!world->pairs.loaded) {
        return PACKING_OK;
    }
    size_t count = 0;
    for (size_t b = 0; b < world->pairs.block_count; b++) {
        const pk_pair_block *block = &world->pairs.blocks[b];
        if (count + block->pairs.count >= UINT32_MAX ||
            !pk_reserve(&ledger->entries, &ledger->capacity, count, count + block->pairs.count,
                        sizeof *ledger->entries)) {
            return PK_NO_MEMORY(world->error, "the contacts");
        }
        pk_entry *entries = ledger->entries;
        for (size_t k = 0; k < block->pairs.count; k++) {
            entries[count] = entry_at(block, k);
            count += is_loaded(block, k);
        }
    }
    ledger->count = count;
    world->pairs.loaded = false;
    return PACKING_OK;
}

void pk_ledger_rename(pk_ledger *ledger, const uint32_t *new_slot)
{
    size_t kept = 0;
    for (size_t k = 0; k < ledger->count; k++) {
        pk_entry entry = ledger->entries[k];
        entry.first = new_slot[entry.first];
        entry.second = new_slot[entry.second];
        ledger->entries[kept] = entry;
        kept += entry.first != PK_NONE && entry.second != PK_NONE;
    }
    ledger->count = kept;
}

/* One stable pass of a counting sort. Each entry is turned round as it is moved, so the second pass
   sorts by the other end, and leaves them as they were. */
static void sort_by_second(const pk_ledger *ledger, size_t slots, const pk_entry *from,
                           pk_entry *to)
{
    uint32_t *start = ledger->start;
    memset(start, 0, (slots + 1) * sizeof *start);
    for (size_t k = 0; k < ledger->count; k++) {
        start[from[k].second]++;
    }
    for (size_t slot = 0; slot < slots; slot++) {
        start[slot + 1] += start[slot];
    }
    for (size_t k = ledger->count; k-- > 0;) {
        to[--start[from[k].second]] =
            (pk_entry){from[k].second, from[k].first, from[k].multiplier, from[k].force};
    }
}

bool pk_ledger_sort(pk_ledger *ledger, size_t slots)
{
    if (!pk_reserve(&ledger->start, &ledger->start_capacity, 0, slots + 1, sizeof *ledger->start) ||
        !pk_reserve(&ledger->spare, &ledger->spare_capacity, 0, ledger->count,
                    sizeof *ledger->spare)) {
        return false;
    }
    for (size_t k = 0; k < ledger->count; k++) {
        pk_entry *entry = &ledger->entries[k];
        const uint32_t a = entry->first;
        const uint32_t b = entry->second;
        entry->first = a < b ? a : b;
        entry->second = a < b ? b : a;
    }
    sort_by_second(ledger, slots, ledger->entries, ledger->spare);
    sort_by_second(ledger, slots, ledger->spare, ledger->entries);
    return true;
}

void pk_ledger_trim(pk_ledger *ledger)
{
    pk_free(ledger->spare);
    pk_free(ledger->start);
    *ledger = (pk_ledger){
        .entries = ledger->entries, .count = ledger->count, .capacity = ledger->capacity};
    if (pk_resize(&ledger->entries, ledger->count, ledger->count, sizeof *ledger->entries)) {
        ledger->capacity = ledger->count;
    }
}

void pk_ledger_release(pk_ledger *ledger)
{
    pk_free(ledger->entries);
    pk_free(ledger->spare);
    pk_free(ledger->start);
    *ledger = (pk_ledger){0};
}
