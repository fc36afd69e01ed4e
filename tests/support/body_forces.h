/* The second half of the certificate, as far as it differs for bodies. */
#ifndef TESTS_BODY_FORCES_H
#define TESTS_BODY_FORCES_H

#include "checker.h"
#include "pieces.h"

/* What turning adds to the norms of the residual. */
typedef struct turning {
    double misfit, wished, made;
} turning;

/* Sums the contact forces on each body, and returns the widest gap that carries force. What is
   wrong with a contact or a turn goes into the verdict's text. */
double sum_body_forces(const problem *task, const body_answer *given, const time_step *step,
                       double *forces, turning *turns, verdict *result);

/* The bodies' way in a time step. A run has `start` and `end` alike, and no `turns`. */
typedef struct motion {
    pose start, end;
    const vec *turns;
} motion;

/* Writes the relative gap of a contact with these two points. Returns what is wrong with it, or
   NULL. If `anew`, its normal and points may be those of any pose on the way. The gap is then that
   along the normal at the end. */
const char *measure_body_contact(const problem *task, const motion *way,
                                 const packing_contact *contact, const vec points[2], bool anew,
                                 double *gap);

#endif
