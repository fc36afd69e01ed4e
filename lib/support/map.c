#include "support/map.h"

#include "support/memory.h"
#include "support/random.h"

static size_t home(const pk_map *map, pk_key key)
{
    return (size_t)pk_mix(pk_mix(key.high) + key.low) & (map->capacity - 1);
}

/* The key's place, or the empty one where it would go. */
static size_t locate(const pk_map *map, pk_key key)
{
    size_t at = home(map, key);
    while (map->entries[at].value != PK_NONE &&
           (map->entries[at].key.high != key.high || map->entries[at].key.low != key.low)) {
        at = (at + 1) & (map->capacity - 1);
    }
    return at;
}

bool pk_map_reserve(pk_map *map, size_t count)
{
    if (count <= map->capacity / 2) {
        return true;
    }
    if (count > SIZE_MAX / 8) {
        return false;
    }
    pk_map larger = {NULL, 16};
    while (larger.capacity / 2 < count) {
        larger.capacity *= 2;
    }
    larger.entries = pk_allocate(larger.capacity, sizeof *larger.entries);
    if (larger.entries == NULL) {
        return false;
    }
    pk_map_clear(&larger);
    for (size_t at = 0; at < map->capacity; at++) {
        if (map->entries[at].value != PK_NONE) {
            pk_map_put(&larger, map->entries[at].key, map->entries[at].value);
        }
    }
    pk_map_release(map);
    *map = larger;
    return true;
}

void pk_map_put(pk_map *map, pk_key key, uint32_t value)
{
    map->entries[locate(map, key)] = (pk_map_entry){key, value};
}

uint32_t pk_map_get(const pk_map *map, pk_key key)
{
    return map->capacity == 0 ? PK_NONE : map->entries[locate(map, key)].value;
}

/* Shifts later entries back instead of leaving a marker, so that endless edits never fill it. */
void pk_map_remove(pk_map *map, pk_key key)
{
    if (pk_map_get(map, key) == PK_NONE) {
        return;
    }
    const size_t mask = map->capacity - 1;
    size_t hole = locate(map, key);
    for (size_t at = (hole + 1) & mask; map->entries[at].value != PK_NONE; at = (at + 1) & mask) {
        if (((at - home(map, map->entries[at].key)) & mask) >= ((at - hole) & mask)) {
            map->entries[hole] = map->entries[at];
            hole = at;
        }
    }
    map->entries[hole].value = PK_NONE;
}

void pk_map_clear(pk_map *map)
{
    for (size_t at = 0; at < map->capacity; at++) {
        map->entries[at].value = PK_NONE;
    }
}

void pk_map_release(pk_map *map)
{
    pk_free(map->entries);
    *map = (pk_map){0};
}
