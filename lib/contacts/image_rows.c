#include "contacts/image_rows.h"

#include "contacts/force_cache.h"
#include "contacts/pair_rows.h"
#include "support/memory.h"

#include <string.h>

bool pk_images_reserve(const pk_contacts *contacts, pk_pair_block *block, size_t count)
{
    const size_t needed = (count / PK_CHUNK + 1) * contacts->world->space.dimension;
    const size_t had = block->shift_capacity;
    if (needed <= had) {
        return true;
    }
    if (!pk_reserve(&block->shifts, &block->shift_capacity, had, needed + had / 2,
                    sizeof *block->shifts)) {
        return false;
    }
    memset(block->shifts + had, 0, (block->shift_capacity - had) * sizeof *block->shifts);
    return true;
}

static bool append(const pk_contacts *contacts, pk_pair_block *block, uint32_t first,
                   uint32_t second, const double *offset)
{
    const size_t dimension = contacts->world->space.dimension;
    const size_t k = block->pairs.count;
    if (!pk_found_reserve(&block->pairs, k + 1) || !pk_images_reserve(contacts, block, k + 1)) {
        return false;
    }
    block->pairs.first[k] = first;
    block->pairs.second[k] = second;
    block->pairs.count++;
    for (size_t axis = 0; axis < dimension; axis++) {
        *pk_shift_of(contacts, block, k, axis) =
            offset[axis] - (contacts->reference[first * dimension + axis] -
                            contacts->reference[second * dimension + axis]);
    }
    return true;
}

/* Whether the entry's pair counts, and no entry before it has come to be about the same image. */
static bool makes_row(const pk_contacts *contacts, const pk_pair_force *begin,
                      const pk_pair_force *entry)
{
    const pk_world *world = contacts->world;
    bool repeated = false;
    for (const pk_pair_force *next = entry;
         !repeated && next > begin && next[-1].first == entry->first &&
         next[-1].second == entry->second;
         next--) {
        double offsets[2][PK_AXES];
        pk_cache_offset(world, contacts->reference, entry, offsets[0]);
        pk_cache_offset(world, contacts->reference, next - 1, offsets[1]);
        repeated = pk_same_image(&world->space, offsets[0], offsets[1]);
    }
    return !repeated && pk_pair_counts(contacts, entry->first, entry->second);
}

bool pk_images_list_cached(const pk_contacts *contacts, pk_pair_block *block,
                           const pk_pair_force *begin, const pk_pair_force *end)
{
    for (const pk_pair_force *entry = begin; entry < end; entry++) {
        double offset[PK_AXES];
        pk_cache_offset(contacts->world, contacts->reference, entry, offset);
        if (makes_row(contacts, begin, entry) &&
            !append(contacts, block, entry->first, entry->second, offset)) {
            return false;
        }
    }
    return true;
}

void pk_images_load_cached(const pk_contacts *contacts, pk_pair_block *block,
                           const pk_pair_force *begin, const pk_pair_force *end)
{
    size_t k = 0;
    for (const pk_pair_force *entry = begin; entry < end; entry++) {
        if (makes_row(contacts, begin, entry)) {
            block->multiplier[k] = entry->multiplier;
            block->force[k++] = entry->force;
        }
    }
}

static bool is_cached(const pk_contacts *contacts, const pk_force_cache *cache, uint32_t first,
                      uint32_t second, const double *offset)
{
    const pk_entries entries = pk_cache_entries_of(cache, first < second ? first : second);
    for (const pk_pair_force *entry = entries.begin; entry < entries.end; entry++) {
        if (entry->second == (first < second ? second : first)) {
            double own[PK_AXES];
            pk_cache_offset(contacts->world, contacts->reference, entry, own);
            for (size_t axis = 0; first > second && axis < contacts->world->space.dimension;
                 axis++) {
                own[axis] = -own[axis];
            }
            if (pk_same_image(&contacts->world->space, own, offset)) {
                return true;
            }
        }
    }
    return false;
}

static bool list_pair(const pk_contacts *contacts, pk_pair_block *block, uint32_t first,
                      uint32_t second, const pk_force_cache *cache)
{
    const pk_space *space = &contacts->world->space;
    const double reach = pk_pair_reach(contacts->world, first, second);
    const double extents = reach + contacts->skin[first] + contacts->skin[second];
    const double radius =
        pk_min(extents, reach + (2 * PK_IMAGE_DRIFT + PK_IMAGE_TRAVEL) * space->shortest);
    double offset[PK_AXES];
    const double nearest = pk_offset(space, contacts->reference + first * space->dimension,
                                     contacts->reference + second * space->dimension, offset);
    if (nearest > extents) {
        return true;
    }
    if (nearest > radius || nearest + radius < space->shortest) {
        return (cache != NULL && is_cached(contacts, cache, first, second, offset)) ||
               append(contacts, block, first, second, offset);
    }
    pk_image_walk walk;
    (void)pk_images_begin(&walk, space, offset, radius); /* the spheres fit between their images */
    while (pk_images_next(&walk)) {
        if ((cache == NULL || !is_cached(contacts, cache, first, second, walk.offset)) &&
            !append(contacts, block, first, second, walk.offset)) {
            return false;
        }
    }
    return true;
}

bool pk_images_list(const pk_contacts *contacts, pk_pair_block *block, size_t begin,
                    const pk_force_cache *cache)
{
    const size_t count = block->pairs.count - begin;
    uint32_t *found = pk_allocate(count, 2 * sizeof *found);
    bool listed = found != NULL;
    if (listed) {
        memcpy(found, block->pairs.first + begin, count * sizeof *found);
        memcpy(found + count, block->pairs.second + begin, count * sizeof *found);
        block->pairs.count = begin;
    }
    for (size_t k = 0; listed && k < count; k++) {
        listed = list_pair(contacts, block, found[k], found[count + k], cache);
    }
    pk_free(found);
    return listed && pk_images_reserve(contacts, block, block->pairs.count);
}
