/* The end of a solve under any algorithm: removes the last overlap with the forces frozen and, if
   the certificate does not hold then, balances the forces with the positions frozen. */
#ifndef PK_METHODS_AUTO_FINISHING_H
#define PK_METHODS_AUTO_FINISHING_H

#include "methods/method.h"

/* Its report is PK_WORTH_MEASURING after each of the two. It stalls when it has no more to try. */
extern const pk_method pk_finishing_method;

/* Takes the bodies back to where the pass began. */
void pk_finishing_abandon(pk_problem *problem, const void *workspace);

#endif
