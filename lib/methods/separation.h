/* Removes overlap and nothing else: `auto` under the objective `none`, and the finishing pass. */
#ifndef PK_METHODS_SEPARATION_H
#define PK_METHODS_SEPARATION_H

#include "methods/method.h"

/* Sets up a finishing pass, whose steps are those of pk_separation_method. It leaves the forces as
   they are, and opens gaps well within the tolerance. */
void pk_finishing_start(pk_problem *problem, pk_separation *separation, double overlap);

#endif
