/* One pass over the listed pairs. */
#ifndef PK_GEOMETRY_SWEEP_H
#define PK_GEOMETRY_SWEEP_H

#include "geometry/pairs.h"

/* Decides what the pairs of a span do. It may run on any thread. */
typedef void (*pk_law)(const void *context, const pk_span *span, pk_pushes *pushes,
                       pk_totals *totals);

/* Applies the law to every pair. Unless it is NULL, `imbalance` receives minus the sum of the
   pushes on each awake sphere. */
pk_totals pk_sweep(const pk_world *world, pk_law law, const void *context, double *imbalance);

/* The same on the calling thread and in order, with the spheres' offsets at `positions` measured.
 */
typedef packing_status (*pk_span_visitor)(void *context, const pk_span *span, pk_pushes *measured);
packing_status pk_sweep_in_order(const pk_world *world, const double *positions,
                                 pk_span_visitor visit, void *context);

#endif
