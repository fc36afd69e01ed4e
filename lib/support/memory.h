/* Every allocation of the library goes through here. Blocks are aligned to a cache line, so that a
   BLAS kernel takes the same path, and gives the same bits, wherever a vector lies. */
#ifndef PK_SUPPORT_MEMORY_H
#define PK_SUPPORT_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

/* A vector load may read this many bytes past the end of a block; they are zero. */
enum { PK_OVERREAD = 64 };

/* NULL when memory or size_t runs out, and never otherwise. */
void *pk_allocate(size_t count, size_t size);
void *pk_allocate_zeroed(size_t count, size_t size);
void pk_free(void *block);

/* `array` is the address of a pointer. Gives it room for `count` items and keeps the first `kept`.
   False leaves it as it was. */
bool pk_resize(void *array, size_t kept, size_t count, size_t size);

/* pk_resize with headroom, when `*capacity` is below `count`. */
bool pk_reserve(void *array, size_t *capacity, size_t kept, size_t count, size_t size);

/* A capacity for `count` items that leaves room to grow. */
static inline size_t pk_headroom(size_t count)
{
    const size_t more = count + count / 4 + 16;
    return more > count ? more : count;
}

#endif
