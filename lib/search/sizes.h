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

#endif
