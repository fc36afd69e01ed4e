/* The two figures that PACKING_OK vouches for. */
#ifndef PK_METHODS_CERTIFICATE_H
#define PK_METHODS_CERTIFICATE_H

#include "methods/problem.h"

typedef struct pk_certificate {
    double overlap, residual;
} pk_certificate;

pk_certificate pk_certificate_of(const pk_problem *problem, const pk_reading *reading);
bool pk_certificate_holds(const pk_problem *problem, pk_certificate certificate);

/* The residual that a method works toward. It leans on the floor under |grad W| only where the
   gradient is negligible at the spheres' own scale, not merely beside a distant start. */
double pk_strict_residual(const pk_problem *problem, const pk_reading *reading);

/* Measures the present positions and forces, over lists that are sure to be complete. With
   PK_LIST_SPARSE among the options it may give PACKING_LIMIT. Under the objective `none`,
   `force_squares` is the sum of the pairs' squared depths. */
packing_status pk_certificate_read(pk_problem *problem, unsigned options, pk_reading *reading);

/* The worst overlap at other positions, which the lists cover. */
packing_status pk_overlap_at(pk_problem *problem, const double *positions, double *overlap);

/* For the getters: from the loaded contacts alone, changing nothing. */
packing_status pk_residual_aside(const pk_problem *problem, const pk_sizes *sizes,
                                 double *residual);

#endif
