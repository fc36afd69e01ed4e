/* clang-format off */
/* Finds forces for frozen positions, on all the rows that the certificate lets carry one:
       minimise |grad W - J^T f|  over  f >= 0.
   The problem is convex. The iterates are in the rows' notes, so a failure leaves the forces. */
/* clang-format on */
#ifndef PK_METHODS_AUTO_BALANCE_H
#define PK_METHODS_AUTO_BALANCE_H

#include "methods/ascent.h"
#include "methods/method.h"

typedef struct pk_balance {
    unsigned steps; /* 0 starts it from the forces */
    pk_ascent ascent;
    double earlier;    /* the residual at the last review */
    double *imbalance; /* of the iterate before */
    double *crowding;  /* by body */
} pk_balance;

/* The report is PK_WORTH_MEASURING once it has set the forces. PACKING_STALLED if they do not
   exist, or are approached too slowly. */
packing_status pk_balance_step(pk_problem *problem, pk_balance *balance, pk_report *report);

void pk_archive_balance(pk_archive *archive, pk_problem *problem, pk_balance *balance);

#endif
