/* Random points and random choices. */
#ifndef PK_SEARCH_SCATTER_H
#define PK_SEARCH_SCATTER_H

#include "support/error.h"
#include "support/random.h"

#include <packing/generate.h>

/* In 0 to count - 1. */
static inline size_t pk_random_index(pk_random *random, size_t count)
{
    return count > 1 ? (size_t)(pk_random_bits(random) % count) : 0;
}

packing_status pk_region_check(const packing_region *region, int dimension, pk_error *error);

/* Draws one point of a region that passed the check. */
void pk_region_draw(const packing_region *region, int dimension, pk_random *random, double *point);

#endif
