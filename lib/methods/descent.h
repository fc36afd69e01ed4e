/* L-BFGS on a penalty, with the lists kept up along the way. */
#ifndef PK_METHODS_DESCENT_H
#define PK_METHODS_DESCENT_H

#include "methods/lbfgs.h"
#include "methods/penalty.h"

typedef struct pk_descent {
    pk_penalty_kind kind;
    pk_spring spring;
    pk_lbfgs lbfgs;
    pk_reading reading; /* at the present positions */
    double debt;        /* 0 if the lists were complete for it; grows while they are not */
    bool pending;       /* `spheres.spare` holds a point whose evaluation failed */
} pk_descent;

/* Evaluates the present positions, with an empty history. `kind` and `spring` are set. */
packing_status pk_descent_start(pk_problem *problem, pk_descent *descent);

/* Evaluates them again after the multipliers or the spring changed, and keeps the history. */
packing_status pk_descent_refresh(pk_problem *problem, pk_descent *descent);

/* One step and one evaluation. After anything but PACKING_OK the spheres have not moved. */
packing_status pk_descent_step(pk_problem *problem, pk_descent *descent);

/* Whether the present point is one that the line search has accepted. */
static inline bool pk_descent_settled(const pk_descent *descent)
{
    return descent->lbfgs.retreat == 0 && !descent->pending;
}

#endif
