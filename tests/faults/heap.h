/* Watches the library's heap. The linker sends its calls of malloc and free here; the tests' own
   blocks come from calloc, and are not counted. */
#ifndef TESTS_HEAP_H
#define TESTS_HEAP_H

#include <stddef.h>

typedef struct heap_state {
    size_t calls;         /* of malloc, so far */
    size_t fails_at;      /* the call that returns NULL, counted from 1; or 0 */
    size_t blocks, bytes; /* in use */
    size_t peak;          /* of `bytes` */
} heap_state;

extern heap_state heap;

#endif
