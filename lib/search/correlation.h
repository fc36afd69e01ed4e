/* The pair correlation function g(r). */
#ifndef PK_SEARCH_CORRELATION_H
#define PK_SEARCH_CORRELATION_H

#include "geometry/world.h"

/* Writes it for `count` equal bins of distance from 0 to `range`; nothing after an error. */
packing_status pk_pair_correlation(const pk_world *world, double unit, double range, size_t count,
                                   double *values);

#endif
