/* Basin hopping among the minima of the soft spheres, in rounds. Each round draws its own strain: a
   high one smooths the landscape, and a low one tells near rivals apart. Only a minimum that could
   beat the best is followed down to hard spheres. */
#ifndef PK_SEARCH_HOPPING_H
#define PK_SEARCH_HOPPING_H

#include "search/walker.h"

enum { PK_REMEMBERED = 32 };

/* What the walker has just done. */
typedef enum pk_hopping_phase {
    PK_BETWEEN_ROUNDS,
    PK_SCRAMBLED,
    PK_DESCENDED,
    PK_POLISHED,
    PK_HARDENED,
    PK_RETURNED
} pk_hopping_phase;

typedef struct pk_hopping {
    pk_hopping_phase phase;
    int64_t rounds, minima;
    double strain;
    bool fine;                  /* the round stays near the best packing */
    double bound, size;         /* of the round's lowest minimum */
    bool unpolished;            /* that one is yet to be polished */
    size_t failures;            /* hops since it was found */
    double seen[PK_REMEMBERED]; /* bounds of the minima that were polished */
    size_t seen_count;
} pk_hopping;

/* Gives an idle walker its next activity. */
void pk_hopping_plan(pk_hopping *hopping, pk_walker *walker);

#endif
