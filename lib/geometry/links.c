#include "geometry/links.h"

#include "support/memory.h"

static pk_key key_of(uint64_t first, uint64_t second)
{
    return first < second ? (pk_key){first, second} : (pk_key){second, first};
}

static size_t exempts(const pk_link *link)
{
    return (link->flags & PACKING_LINK_NO_COLLISION) != 0;
}

bool pk_links_reserve(pk_links *links, size_t count)
{
    return count < PK_NONE &&
           pk_reserve(&links->items, &links->capacity, links->count, count, sizeof *links->items) &&
           pk_map_reserve(&links->place, count);
}

const pk_link *pk_links_find(const pk_links *links, uint64_t first, uint64_t second)
{
    const uint32_t place = pk_map_get(&links->place, key_of(first, second));
    return place == PK_NONE ? NULL : &links->items[place];
}

void pk_links_put(pk_links *links, uint64_t first, uint64_t second, double length, unsigned flags)
{
    const pk_key key = key_of(first, second);
    uint32_t place = pk_map_get(&links->place, key);
    if (place == PK_NONE) {
        place = (uint32_t)links->count++;
        pk_map_put(&links->place, key, place);
    } else {
        links->exempt_count -= exempts(&links->items[place]);
    }
    links->items[place] = (pk_link){key.high, key.low, length, flags};
    links->exempt_count += exempts(&links->items[place]);
}

void pk_links_remove(pk_links *links, uint64_t first, uint64_t second)
{
    const uint32_t place = pk_map_get(&links->place, key_of(first, second));
    if (place == PK_NONE) {
        return;
    }
    const pk_link last = links->items[--links->count];
    links->exempt_count -= exempts(&links->items[place]);
    links->items[place] = last;
    pk_map_put(&links->place, key_of(last.first, last.second), place);
    pk_map_remove(&links->place, key_of(first, second));
}

void pk_links_purge(pk_links *links, const pk_spheres *spheres)
{
    for (size_t place = links->count; place-- > 0;) {
        const pk_link link = links->items[place];
        if (pk_spheres_find(spheres, link.first) == PK_NONE ||
            pk_spheres_find(spheres, link.second) == PK_NONE) {
            pk_links_remove(links, link.first, link.second);
        }
    }
}

void pk_links_release(pk_links *links)
{
    pk_free(links->items);
    pk_map_release(&links->place);
    *links = (pk_links){0};
}
