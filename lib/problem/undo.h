/* Lets a call that fails leave the problem as it was. */
#ifndef PK_PROBLEM_UNDO_H
#define PK_PROBLEM_UNDO_H

#include "problem/problem.h"

/* Comes first in a call, and notes the figures that a caller can read. */
void pk_undo_begin(pk_problem *problem);

/* Each comes before a change that something fallible follows. The second keeps the forces too. */
packing_status pk_undo_keep_forces(pk_problem *problem);
packing_status pk_undo_keep_positions(pk_problem *problem);

/* pk_contacts_set_arms, which rounds the orientations. */
packing_status pk_undo_set_arms(pk_problem *problem, bool for_time_step);

/* Puts back the forces alone, and what is known of them, after a time step that moved nothing. */
void pk_undo_forces(pk_problem *problem);

/* Comes last. If the status is an error, it puts back the figures and, if `wholly`, the forces and
   positions that were kept. */
void pk_undo_end(pk_problem *problem, packing_status status, bool wholly);

#endif
