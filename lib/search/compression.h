/* Anneals the spheres, then lowers the strain until they are hard and jammed, or until they fit. */
#ifndef PK_SEARCH_COMPRESSION_H
#define PK_SEARCH_COMPRESSION_H

#include "search/walker.h"

/* What the walker has just done. */
typedef enum pk_compression_phase {
    PK_NOT_STARTED,
    PK_TRIED_PLAINLY,
    PK_SPREAD,
    PK_READY_TO_ANNEAL,
    PK_ANNEALED,
    PK_QUENCHED,
    PK_READY_TO_FIT,
    PK_TRIED_TO_FIT,
    PK_TIGHTENED,
    PK_READY_TO_TIGHTEN
} pk_compression_phase;

typedef struct pk_compression {
    pk_compression_phase phase;
    unsigned annealings;
    unsigned extensions; /* of relaxations that had not settled */
} pk_compression;

/* Gives an idle walker its next activity; false if there is no more to do. */
bool pk_compression_plan(pk_compression *compression, pk_walker *walker);

#endif
