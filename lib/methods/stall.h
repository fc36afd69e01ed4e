/* Notices when a figure has stopped falling. */
#ifndef PK_METHODS_STALL_H
#define PK_METHODS_STALL_H

#include "support/scalar.h"

typedef struct pk_stall {
    double best;
    double steps, steps_at_best;
} pk_stall;

#define PK_NO_STALL ((pk_stall){.best = PK_LARGEST})

/* A stall: the figure has not fallen below `share` of its best for `patience` steps, plus `growth`
   times as many as it took to get there. */
typedef struct pk_stall_rule {
    double share, patience, growth;
} pk_stall_rule;

/* Counts a step. */
static inline bool pk_has_stalled(pk_stall *stall, double figure, pk_stall_rule rule)
{
    stall->steps++;
    if (figure < rule.share * stall->best) {
        stall->best = figure;
        stall->steps_at_best = stall->steps;
    }
    return stall->steps - stall->steps_at_best > rule.patience + rule.growth * stall->steps_at_best;
}

#endif
