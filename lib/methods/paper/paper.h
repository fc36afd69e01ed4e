/* What the paper's four algorithms share: the gradient of the Lagrangian, and the update
   lambda <- max(0, lambda + beta phi). Degond, Ferreira and Motsch, J. Comput. Phys. 332 (2017). */
#ifndef PK_METHODS_PAPER_PAPER_H
#define PK_METHODS_PAPER_PAPER_H

#include "methods/method.h"
#include "methods/stall.h"

/* The beginning of each one's workspace. */
typedef struct pk_paper {
    bool evaluated; /* `imbalance` and `residuals` are those of the present iterate */
    bool fresh;     /* the multipliers are yet to be taken from the forces */
    pk_residuals residuals;
    double unit_slope;
    double degree, load; /* of the busiest body, for the parameters that are chosen */
    pk_stall stall;
    double *degrees, *loads; /* by body */
} pk_paper;

typedef struct pk_paper_pass {
    const double *positions; /* where phi is evaluated, or linearised */
    const double *motion;    /* NULL, or the displacement at which the linearised phi is taken */
    const double *pulled_at; /* where to evaluate grad W; NULL keeps the last */
    double beta;             /* 0 leaves the multipliers and the forces */
    double stiffening;       /* DAHA's gamma^2 / alpha^2 */
} pk_paper_pass;

/* Updates the multipliers, then writes grad W + sum lambda (1 + stiffening phi) grad phi to
   `imbalance`. After anything but PACKING_OK the multipliers are as they were. */
packing_status pk_paper_evaluate(pk_problem *problem, pk_paper *paper, const pk_paper_pass *pass);

/* Takes the squared norm of a new iterate in the trial positions, and holds the pinned bodies
   there. PACKING_DIVERGED if it is out of all proportion. */
packing_status pk_paper_check(const pk_problem *problem, double square);

/* Moves to the trial positions and reports. PACKING_STALLED if the certificate has long come no
 * nearer. */
packing_status pk_paper_conclude(pk_problem *problem, pk_paper *paper, pk_accuracy accuracy,
                                 pk_report *report);

/* Entries of a pk_method. */
packing_status pk_paper_start(pk_problem *problem, void *workspace, const pk_residuals *found);
void pk_paper_interrupt(void *workspace);
void pk_archive_paper(pk_archive *archive, pk_problem *problem, void *workspace);
double pk_paper_ample_iterations(double count);

/* Residuals that are rough mislead for several steps in a row. */
#define PK_PAPER_TRAITS                                                                         \
    .interrupt = pk_paper_interrupt, .ample_iterations = pk_paper_ample_iterations, .pause = 8, \
    .tunable = true

/* The parameters that the caller left open come from the stability limits of the linearised
   iteration, which docs/methods.md derives from these scales. */
typedef struct pk_scales {
    double own, load; /* force per length: of the objective, and of the contacts of one body */
    double crowd;     /* no unit: the largest eigenvalue of the contacts' Gram matrix */
    double squared;   /* |grad phi|^2, which turns beta into force per length */
} pk_scales;

/* Measures them where phi is evaluated or linearised: now and then or, with `often`, at each step.
   Resets `in_use` to the settings. */
packing_status pk_paper_scales(pk_problem *problem, pk_paper *paper, const double *at, bool often,
                               pk_scales *scales);

/* Whether the caller left a step size to be chosen. */
static inline bool pk_paper_is_open(const pk_problem *problem)
{
    return isnan(problem->settings.alpha) || isnan(problem->settings.beta);
}

static inline void pk_choose(double *parameter, double value)
{
    *parameter = isnan(*parameter) ? value : *parameter;
}

#endif
