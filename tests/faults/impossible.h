/* Proofs that a problem has no solution. They share no code with the library. */
#ifndef TESTS_IMPOSSIBLE_H
#define TESTS_IMPOSSIBLE_H

#include "problem.h"

/* True if no positions can be within the overlap tolerance, for one of the reasons that the manual
   gives for PACKING_INFEASIBLE. False proves nothing. */
bool is_impossible(const problem *task);

#endif
