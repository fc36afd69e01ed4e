/* Looks at the contacts of the present positions without the neighbour lists, and changes nothing.
   It works at any time, also between an edit and the next solve. */
#ifndef PK_GEOMETRY_SURVEY_H
#define PK_GEOMETRY_SURVEY_H

#include "geometry/world.h"

typedef packing_status (*pk_touch_visitor)(void *context, const pk_touch *touch);

/* Visits everything with a relative gap of at most `widest`, with force 0. */
packing_status pk_survey_near(const pk_world *world, const pk_sizes *sizes, double widest,
                              pk_touch_visitor visit, void *context);

/* Visits everything that carries force. Allocates nothing. */
packing_status pk_survey_loaded(const pk_world *world, const pk_sizes *sizes,
                                pk_touch_visitor visit, void *context);

/* The worst overlap; a gap of 0 if there is none. */
packing_status pk_survey_worst(const pk_world *world, const pk_sizes *sizes, pk_touch *worst);

/* Names the bodies, as in "spheres 3 and 7". */
void pk_touch_describe(const pk_world *world, const pk_touch *touch, char *text, size_t capacity);

#endif
