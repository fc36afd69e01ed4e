/* Radii that follow a distribution. */
#ifndef PK_SEARCH_SIZES_H
#define PK_SEARCH_SIZES_H

#include "support/error.h"
#include "support/random.h"

#include <packing/generate.h>

packing_status pk_radii_check(const packing_sizes *sizes, pk_error *error);

/* `sizes` has passed the check. */
void pk_radii_draw(const packing_sizes *sizes, int dimension, pk_random *random, size_t count,
                   double *radii);

/* A typical diameter. Volumes are in units of unit^dimension. */
double pk_radii_unit(const packing_sizes *sizes, size_t dimension);
double pk_radii_volume(size_t dimension, size_t count, const double *radii, double unit);

/* The count, 1 or more, whose volume is nearest to this one. */
packing_status pk_radii_count(const packing_sizes *sizes, size_t dimension, double unit,
                              double volume, size_t *count, pk_error *error);

#endif
