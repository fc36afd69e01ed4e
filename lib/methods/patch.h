/* Confines the work to where the overlaps are, when they are few. */
#ifndef PK_METHODS_PATCH_H
#define PK_METHODS_PATCH_H

#include "methods/problem.h"

/* If overlaps are rare, leaves only their surroundings awake, within a rim that is held still. Each
   `attempt` doubles how far the surroundings reach. pk_order_tidy wakes the rest. */
packing_status pk_patch_focus(pk_problem *problem, unsigned attempt);

#endif
