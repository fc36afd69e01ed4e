/* A hash map from two 64-bit keys to an index. A zeroed struct is an empty map. */
#ifndef PK_SUPPORT_MAP_H
#define PK_SUPPORT_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The index of nothing. */
#define PK_NONE UINT32_MAX

typedef struct pk_key {
    uint64_t high, low;
} pk_key;

typedef struct pk_map_entry {
    pk_key key;
    uint32_t value; /* PK_NONE in an empty place */
} pk_map_entry;

typedef struct pk_map {
    pk_map_entry *entries;
    size_t capacity; /* 0 or a power of two */
} pk_map;

/* Makes room for `count` keys in all, so that pk_map_put cannot fail. */
bool pk_map_reserve(pk_map *map, size_t count);
void pk_map_put(pk_map *map, pk_key key, uint32_t value);
uint32_t pk_map_get(const pk_map *map, pk_key key);
void pk_map_remove(pk_map *map, pk_key key);
void pk_map_clear(pk_map *map);
void pk_map_release(pk_map *map);

#endif
