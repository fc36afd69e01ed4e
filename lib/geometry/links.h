/* The links, by the ids of their spheres. */
#ifndef PK_GEOMETRY_LINKS_H
#define PK_GEOMETRY_LINKS_H

#include "geometry/spheres.h"

#include <packing/links.h>

typedef struct pk_link {
    uint64_t first, second; /* first < second */
    double length;
    unsigned flags;
} pk_link;

enum { PK_LINK_FLAGS = PACKING_LINK_FIXED | PACKING_LINK_NO_COLLISION | PACKING_LINK_RELATIVE };

/* As a distance, between spheres whose radii add up to `reach`. */
static inline double pk_link_length(const pk_link *link, double reach)
{
    return (link->flags & PACKING_LINK_RELATIVE) != 0 ? link->length * reach : link->length;
}

typedef struct pk_links {
    pk_link *items;
    size_t count, capacity;
    size_t exempt_count; /* those with PACKING_LINK_NO_COLLISION */
    pk_map place;
} pk_links;

bool pk_links_reserve(pk_links *links, size_t count);
const pk_link *pk_links_find(const pk_links *links, uint64_t first, uint64_t second);

/* Adds or replaces; the room is reserved. */
void pk_links_put(pk_links *links, uint64_t first, uint64_t second, double length, unsigned flags);
void pk_links_remove(pk_links *links, uint64_t first, uint64_t second);

/* Removing a sphere leaves its links behind until this drops them. */
void pk_links_purge(pk_links *links, const pk_spheres *spheres);
void pk_links_release(pk_links *links);

#endif
