/* Checks the certificate from a problem, positions and reported forces. It shares no code with the
   library. Any value that is not finite fails the check. */
#ifndef TESTS_CHECKER_H
#define TESTS_CHECKER_H

#include "problem.h"

typedef struct verdict {
    bool certified; /* within the problem's two tolerances, and pinned spheres have not moved */
    double overlap;
    double residual;
    char text[200]; /* the figures, or what is wrong, for a failure's message */
} verdict;

/* The state of a handle after packing_run() or packing_step(). */
verdict check_run(const problem *task, const packing_solver *solver);

/* The state after packing_advance() from `before`; `wishes` may be NULL as in that call.
   Bodies began with the problem's orientations. */
verdict check_advance(const problem *task, const packing_solver *solver, const double *before,
                      double dt, const double *wishes);

/* The worst relative overlap of any pair, wall or link, or 0. It tries all pairs of up to 2,000
   spheres, and beyond that walks a tree: O(N log N) at any spread of radii. */
double check_overlap(const problem *task, const double *positions);

/* The same for bodies in these orientations, where check_overlap() takes the problem's. It is right
   to about 2e-12. Cores that cross, and a body on the wrong side of a wall, give 1 or more. */
double check_body_overlap(const problem *task, const double *positions, const double *orientations);

/* Writes grad W if `gradient` is not NULL, and returns W; NaN for a custom objective without one.
 */
double check_objective(const problem *task, const double *positions, double *gradient);

/* |grad W| over the movable spheres. */
double check_gradient_norm(const problem *task, const double *positions);

typedef struct answer {
    const double *positions;
    size_t contact_count;
    const packing_contact *contacts;
} answer;

typedef struct time_step {
    const double *before;
    double dt;
    const double *wishes;
} time_step;

/* check_run() on bare arrays or, with a `step`, check_advance(). */
verdict check_answer(const problem *task, const answer *given, const time_step *step);

typedef struct body_answer {
    const double *positions, *orientations;
    size_t contact_count;
    const packing_contact *contacts;
    const double *points; /* two a contact */
} body_answer;

/* The same for bodies. For spheres it reads no orientation and no point. */
verdict check_body_answer(const problem *task, const body_answer *given, const time_step *step);

/* What an uncertified step promises: NULL, or what is broken. The wishes are given, and
   `overlap` is the worst before it. A `driven` step may go farther than was wished. */
const char *check_unfinished(const problem *task, const double *positions, const time_step *step,
                             double overlap, bool driven);

/* The two ways to the worst overlap of a pair. */
double overlap_of_all_pairs(const problem *task, const double *positions);
double overlap_by_tree(const problem *task, const double *positions);

#endif
