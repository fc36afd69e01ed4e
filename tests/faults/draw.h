/* Random problems, settings and calls. */
#ifndef TESTS_DRAW_H
#define TESTS_DRAW_H

#include "trial.h"

/* The second adds tilted and small cells, solids, clearances and locked axes. */
typedef enum geometry_kind { PLAIN_GEOMETRY, GENERAL_GEOMETRY } geometry_kind;

/* Gives an open trial. */
void trial_draw(trial *drawn, uint64_t seed, geometry_kind geometry);
/* Draws the algorithm and the constraint anew, without telling the handle. */
void trial_draw_method(trial *drawn);
void trial_draw_point(trial *drawn, double *point);
call trial_draw_call(trial *drawn, bool by_time_step);

#endif
