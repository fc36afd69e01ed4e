/* Stands in for the library's allocator, whose padding would hide small overruns from ASan. */
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

void *pk_allocate_zeroed(size_t count, size_t size)
{
    return calloc(count, size);
}

void *pk_allocate(size_t count, size_t size)
{
    return reallocarray(NULL, count, size);
}

void pk_free(void *block)
{
    free(block);
}

bool pk_resize(void *array, size_t kept, size_t count, size_t size)
{
    void **slot = array;
    void *moved = pk_allocate(count, size);
    if (moved != NULL) {
        memcpy(moved, kept > 0 ? *slot : "", kept * size);
        free(*slot);
        *slot = moved;
    }
    return moved != NULL;
}

bool pk_reserve(void *array, size_t *capacity, size_t kept, size_t count, size_t size)
{
    const bool enough = count <= *capacity || pk_resize(array, kept, count, size);
    *capacity = enough && count > *capacity ? count : *capacity;
    return enough;
}
