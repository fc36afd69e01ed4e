/* The loaded pairs, wherever their forces are at present. */
#ifndef PK_CONTACTS_FORCE_CACHE_H
#define PK_CONTACTS_FORCE_CACHE_H

#include "contacts/operator.h"

typedef packing_status (*pk_pair_force_visitor)(void *context, const pk_pair_force *entry);

/* Visits each pair with a force or a multiplier, those of removed spheres too, until the visitor
   returns something else than PACKING_OK. */
packing_status pk_cache_visit(const pk_contacts *contacts, pk_pair_force_visitor visit,
                              void *context);

/* Replaces the entries of `copy` with those pairs. */
bool pk_cache_copy(const pk_contacts *contacts, pk_force_cache *copy);

/* Moves the forces from the list into the cache, unless they are there. */
packing_status pk_cache_store(pk_contacts *contacts);

/* Gives stored entries their spheres' new slots, and drops those with PK_NONE. */
void pk_cache_rename(pk_force_cache *cache, const uint32_t *new_slot);

/* Sorts stored entries by first, then second slot, with first < second, and fills `start`. */
bool pk_cache_sort(pk_force_cache *cache, const pk_spheres *spheres, pk_team *team);

/* Writes the offset of an entry's first sphere from the image of the second that it is about. The
   entry knows that offset roughly, in reaches, which outlasts a tilt of the cell, a change of scale
   and a wrapping of the positions. 0 stands for the nearest image. */
void pk_cache_offset(const pk_world *world, const double *positions, const pk_pair_force *entry,
                     double *offset);

/* Where bodies turn, the upper half of an entry's `image` holds the features. */
enum { PK_FEATURE_SHIFT = 32 };

static inline pk_features pk_entry_features(const pk_pair_force *entry)
{
    const uint64_t both = entry->image >> PK_FEATURE_SHIFT;
    return (pk_features){{(uint16_t)both, (uint16_t)(both >> 16)}};
}

/* False if an edit has taken one of them away. */
static inline bool pk_entry_has_features(const pk_world *world, const pk_pair_force *entry)
{
    const pk_features features = pk_entry_features(entry);
    return !pk_turns(&world->spheres) || (pk_has_feature(world, entry->first, features.of[0]) &&
                                          pk_has_feature(world, entry->second, features.of[1]));
}

void pk_cache_trim(pk_force_cache *cache);
void pk_cache_release(pk_force_cache *cache);

typedef struct pk_entries {
    const pk_pair_force *begin, *end;
} pk_entries;

/* Of a sorted cache: those whose first sphere is in this slot. */
static inline pk_entries pk_cache_entries_of(const pk_force_cache *cache, size_t slot)
{
    return (pk_entries){cache->entries + cache->start[slot],
                        cache->entries + cache->start[slot + 1]};
}

/* Whether a sorted cache has the pair. */
static inline bool pk_cache_has(const pk_force_cache *cache, uint32_t a, uint32_t b)
{
    const uint32_t first = a < b ? a : b;
    const uint32_t second = a < b ? b : a;
    const pk_pair_force *entry = cache->entries + cache->start[first];
    size_t count = cache->start[first + 1] - cache->start[first];
    while (count > 1) {
        const size_t half = count / 2;
        entry += entry[half].second <= second ? half : 0;
        count -= half;
    }
    return count == 1 && entry->second == second;
}

#endif
