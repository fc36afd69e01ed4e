#include "heap.h"

#include <stdlib.h>

heap_state heap;

static struct {
    void *start;
    size_t size;
} live[1 << 14];

void *__real_malloc(size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void __wrap_free(void *block);

void *__wrap_malloc(size_t size)
{
    void *block = NULL;
#pragma omp critical(heap)
    {
        if (heap.blocks == sizeof live / sizeof *live) {
            abort();
        }
        block = ++heap.calls == heap.fails_at ? NULL : __real_malloc(size);
        if (block != NULL) {
            live[heap.blocks].start = block;
            live[heap.blocks++].size = size;
            heap.bytes += size;
            heap.peak = heap.bytes > heap.peak ? heap.bytes : heap.peak;
        }
    }
    return block;
}

void __wrap_free(void *block)
{
#pragma omp critical(heap)
    for (size_t k = heap.blocks; k-- > 0;) {
        if (live[k].start == block) {
            heap.bytes -= live[k].size;
            live[k] = live[--heap.blocks];
            break;
        }
    }
    __real_free(block);
}
