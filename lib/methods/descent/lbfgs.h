/* Limited-memory BFGS, one evaluation a step, that needs gradients alone.

   The two-loop recursion runs on inner products, so a step takes just two passes over the history.
   Every trial point becomes the present one; if the slope there shows an overshoot, the next step
   goes part of the way back. */
#ifndef PK_METHODS_LBFGS_H
#define PK_METHODS_LBFGS_H

#include "kernels/history.h"
#include "support/archive.h"

/* A zeroed struct has no memory; pk_history_reserve gives it some. */
typedef struct pk_lbfgs {
    pk_history history;
    double length, force;   /* the units of steps and gradients in the history */
    double scale;           /* of the first inverse Hessian */
    double limit;           /* on each entry of a step; it follows the steps' success, and */
    double usual, most;     /* returns to the first of these, and never passes the second */
    double least;           /* to which retreats may shorten it; at the start, the usual */
    unsigned count, newest; /* of the stored pairs */
    double sy[PK_DEPTH][PK_DEPTH], yy[PK_DEPTH][PK_DEPTH];
    pk_terms dots;     /* of the rows with the accepted gradient */
    double slope;      /* of the trial step, at its start */
    bool limited;      /* the trial step was */
    double retreat;    /* above 0: the share of the trial step to keep */
    unsigned retreats; /* in a row */
} pk_lbfgs;

/* Empties the history. The limits are in units of `length`. */
void pk_lbfgs_start(pk_lbfgs *lbfgs, double length, double force, double usual_limit,
                    double greatest_limit);

/* Takes the gradient at the present point, which is new or has a changed function. Keeps the pairs.
 */
void pk_lbfgs_rebase(pk_lbfgs *lbfgs, pk_layout layout, const double *gradient);

/* Writes the next point. pk_lbfgs_observe then takes the gradient there. */
void pk_lbfgs_propose(pk_lbfgs *lbfgs, pk_layout layout, const double *from, double *to);
void pk_lbfgs_observe(pk_lbfgs *lbfgs, pk_layout layout, const double *gradient);

/* After a rebase or an observation, or else with `proposed`. */
void pk_archive_lbfgs(pk_archive *archive, pk_lbfgs *lbfgs, pk_layout layout, bool proposed);

/* Where `history.scaled` is set, each body needs a factor on its steps; 0 pins it. */
static inline void pk_lbfgs_scale_body(pk_lbfgs *lbfgs, pk_layout layout, size_t body,
                                       double factor)
{
    for (size_t k = 0; k < layout.width; k++) {
        lbfgs->history.scaling[body * layout.width + k] = (float)factor;
    }
}

/* The norm of the scaled gradient at the last accepted point. */
static inline double pk_lbfgs_gradient_norm(const pk_lbfgs *lbfgs)
{
    return sqrt(lbfgs->dots.gradient) * lbfgs->force;
}

#endif
