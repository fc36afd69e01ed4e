#ifndef PK_SUPPORT_SELECT_H
#define PK_SUPPORT_SELECT_H

#include <stddef.h>
#include <stdint.h>

/* Reorders `items` so that none before `rank` has a greater key than any from `rank` on. The key of
   an item is keys[item * stride]. Linear on average, and allocates nothing. */
void pk_select(uint32_t *items, size_t count, size_t rank, const double *keys, size_t stride);

#endif
