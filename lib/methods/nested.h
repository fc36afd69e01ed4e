/* The outer loop of the nested algorithms. `spheres.anchor` is X^p, where phi is linearised. */
#ifndef PK_METHODS_NESTED_H
#define PK_METHODS_NESTED_H

#include "methods/paper.h"

/* Ends an inner iteration whose iterate, in `spheres.spare`, differs from the one before by
   `change`. When the inner loop is over, the iterate becomes X^(p+1). */
void pk_nested_conclude(pk_problem *problem, pk_paper *paper, double change, pk_report *report);

#endif
