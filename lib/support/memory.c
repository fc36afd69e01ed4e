#include "support/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#if defined(__linux__)
#include <sys/mman.h>
#endif

enum { LINE = 64, PAGE = 4096, MIDDLING = 64 << 10, LARGE = 4 << 20 };

/* Page faults are a fifth of a short solve. A large block gets huge pages, and a middling one its
   pages in a single call. */
static void prepare_pages(char *block, size_t bytes)
{
#if defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)
    if (bytes >= MIDDLING) {
        const size_t skip = PAGE - (uintptr_t)block % PAGE;
        (void)madvise(block + skip, (bytes - skip) / PAGE * PAGE,
                      bytes >= LARGE ? MADV_HUGEPAGE : MADV_POPULATE_WRITE);
    }
#else
    (void)block;
    (void)bytes;
#endif
}

/* Aligned by hand: malloc is several times faster than aligned_alloc on small blocks. The byte
   before the block holds the distance back to malloc's pointer. */
void *pk_allocate(size_t count, size_t size)
{
    if (size != 0 && count > (PTRDIFF_MAX - LINE - PK_OVERREAD) / size) {
        return NULL;
    }
    const size_t bytes = count * size;
    char *raw = malloc(bytes + LINE + PK_OVERREAD);
    if (raw == NULL) {
        return NULL;
    }
    const size_t skip = LINE - (uintptr_t)raw % LINE;
    char *block = raw + skip;
    prepare_pages(block, bytes);
    block[-1] = (char)skip;
    memset(block + bytes, 0, PK_OVERREAD);
    return block;
}

void *pk_allocate_zeroed(size_t count, size_t size)
{
    void *block = pk_allocate(count, size);
    return block == NULL ? NULL : memset(block, 0, count * size);
}

void pk_free(void *block)
{
    if (block != NULL) {
        char *start = block;
        free(start - start[-1]);
    }
}

bool pk_resize(void *array, size_t kept, size_t count, size_t size)
{
    void *fresh = pk_allocate(count, size);
    if (fresh == NULL) {
        return false;
    }
    void *old = NULL;
    memcpy(&old, array, sizeof old);
    if (old != NULL) {
        memcpy(fresh, old, kept * size);
    }
    pk_free(old);
    memcpy(array, &fresh, sizeof fresh);
    return true;
}

bool pk_reserve(void *array, size_t *capacity, size_t kept, size_t count, size_t size)
{
    if (count <= *capacity && *capacity > 0) {
        return true;
    }
    const size_t room = pk_headroom(count);
    if (!pk_resize(array, kept, room, size)) {
        return false;
    }
    *capacity = room;
    return true;
}
