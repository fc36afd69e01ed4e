/* The algorithms of Degond, Ferreira and Motsch (J. Comput. Phys. 332, 2017) as printed: every
   pair, a dense table of multipliers, and no neighbour list. */
#ifndef TESTS_REFERENCE_H
#define TESTS_REFERENCE_H

#include "problem.h"

typedef enum algorithm { AHA, DAHA, NAP, NAV } algorithm;

typedef struct method {
    algorithm algorithm;
    bool smooth;
    double alpha, beta;
    double damping;
    double gamma; /* 0: the root of alpha beta */
    double tau;
    int inner_iterations;
    double inner_tolerance;
    double step_tolerance;
} method;

typedef struct reference {
    const problem *task;
    method method;
    double *x;        /* X^n; for NAV, X^p + tau V */
    double *earlier;  /* X^(n-1); for NAP and NAV, X^p */
    double *velocity; /* V */
    double *lambda;   /* row i, column j > i; for NAV, mu */
    double *force;    /* lambda |grad phi|, laid out alike */
    int inner;
} reference;

reference reference_start(const problem *task, method settings);
void reference_free(reference *run);
/* One iteration, which for NAP and NAV is an inner one. True when the stopping rule fires. */
bool reference_step(reference *run);

/* A handle with the same settings, and with the certificate off. */
packing_solver *paper_solver(problem *task, method settings);

#endif
