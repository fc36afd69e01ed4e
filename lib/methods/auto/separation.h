/* Removes overlap and nothing else: `auto` under the objective `none`, and part of the finishing
 * pass. */
#ifndef PK_METHODS_AUTO_SEPARATION_H
#define PK_METHODS_AUTO_SEPARATION_H

#include "methods/auto/relaxation.h"
#include "methods/descent/descent.h"
#include "methods/stall.h"

typedef struct pk_separation {
    pk_descent descent;
    pk_relaxation relaxation; /* comes first, while it is at work */
    double least_margin;
    pk_stall stall;
    unsigned since_margin, shakes, throws, patches;
    bool patch_is_done;
} pk_separation;

extern const pk_method pk_separation_method;

/* In place of the method's start, where the start needs no mending. */
void pk_separation_begin(const pk_problem *problem, pk_separation *own, double margin,
                         bool may_shake);

#endif
