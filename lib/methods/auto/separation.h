/* Removes overlap and nothing else: `auto` under the objective `none`, and the finishing pass. */
#ifndef PK_METHODS_AUTO_SEPARATION_H
#define PK_METHODS_AUTO_SEPARATION_H

#include "methods/method.h"

extern const pk_method pk_separation_method;

/* It leaves the forces as they are, and opens gaps well within the tolerance. Its report is
   PK_WORTH_MEASURING once the bodies are apart. */
extern const pk_method pk_finishing_method;

/* Takes the bodies back to where the pass began. */
void pk_finishing_abandon(pk_problem *problem, const void *workspace);

#endif
