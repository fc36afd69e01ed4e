/* What the paper's four algorithms share: the gradient of the Lagrangian, and the multiplier update
       lambda <- max(0, lambda + beta phi).
   Degond, Ferreira and Motsch, J. Comput. Phys. 332 (2017) 47-65. */
#ifndef PK_METHODS_PAPER_H
#define PK_METHODS_PAPER_H

#include "methods/method.h"

typedef struct pk_paper_pass {
    const double *positions; /* where phi is evaluated, or linearised */
    const double *motion;    /* NULL, or the displacement at which the linearised phi is taken */
    const double *pulled_at; /* where to evaluate grad W; NULL keeps `spheres.gradient` */
    double beta;             /* 0 leaves the multipliers */
    double stiffening;       /* DAHA's gamma^2 / alpha^2 */
} pk_paper_pass;

/* Updates the multipliers, then writes grad W + sum lambda (1 + stiffening phi) grad phi to
   `spheres.imbalance`. After anything but PACKING_OK the multipliers are as they were. */
packing_status pk_paper_evaluate(pk_problem *problem, pk_paper *paper, const pk_paper_pass *pass);

packing_status pk_paper_start(pk_problem *problem, pk_state *state, const pk_reading *reading);

/* Fills `problem->in_use` for the coming step. */
packing_status pk_paper_choose(pk_problem *problem, pk_paper *paper);

/* PACKING_DIVERGED if a new iterate with this squared norm is out of all proportion. */
packing_status pk_paper_check(const pk_problem *problem, double square);

/* Counts a step, and tells whether the certificate has long come no nearer. */
bool pk_paper_is_stuck(const pk_problem *problem, pk_paper *paper);

/* |a - b| / |b| */
double pk_paper_ratio(const pk_problem *problem, const double *a, const double *b);

#endif
