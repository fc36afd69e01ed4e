/* L-BFGS on springs, with the lists kept up along the way. */
#ifndef PK_METHODS_DESCENT_DESCENT_H
#define PK_METHODS_DESCENT_DESCENT_H

#include "methods/descent/lbfgs.h"
#include "methods/descent/springs.h"
#include "methods/method.h"

typedef enum pk_descent_phase {
    PK_DESCENT_NEW,     /* the next step evaluates the present positions, with an empty history */
    PK_DESCENT_CHANGED, /* it evaluates them for new multipliers or springs, and keeps the history
                         */
    PK_DESCENT_EVALUATED,
    PK_DESCENT_PROPOSED /* the trial positions are a point whose evaluation failed */
} pk_descent_phase;

typedef struct pk_descent {
    pk_descent_phase phase;
    pk_spring spring;
    pk_residuals residuals; /* at the present positions */
    pk_lbfgs lbfgs;
    double rebased; /* the imbalance when the function last changed */
    /* By body. A method under an objective attaches and sets both: the factors as in springs.h, and
       how much stiffer than usual each body is held. Without factors, the springs act alone. */
    double *factors, *firmness;
} pk_descent;

/* One step and its report. After anything but PACKING_OK the bodies have not moved. */
packing_status pk_descent_step(pk_problem *problem, pk_descent *descent, pk_report *report);

void pk_archive_descent(pk_archive *archive, pk_problem *problem, pk_descent *descent);

/* The entries of a pk_method whose workspace begins with a descent. */
void pk_descent_interrupt(void *descent);
void pk_descent_release(void *descent);

/* Whether the present point is one that the line search has accepted. */
static inline bool pk_descent_settled(const pk_descent *descent)
{
    return descent->phase == PK_DESCENT_EVALUATED && descent->lbfgs.retreat == 0;
}

#endif
