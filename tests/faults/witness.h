/* A witness shows that a problem is solvable: positions in which the checker finds no overlap, with
   each pinned sphere in its place. The library has no part in finding it. */
#ifndef TESTS_WITNESS_H
#define TESTS_WITNESS_H

#include "trial.h"

/* Keeps the trial's witness if it still holds, and else tries to mend it. False proves nothing. */
bool witness_find(trial *drawn);

#endif
