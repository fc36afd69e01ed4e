/* Measures the certificate, and judges it. */
#ifndef PK_PROBLEM_CERTIFICATE_H
#define PK_PROBLEM_CERTIFICATE_H

#include "problem/problem.h"

/* The share of a tolerance that a method must reach, which leaves room for a checker's rounding. */
#define PK_CLEARLY 0.99

pk_certificate pk_certificate_of(const pk_problem *problem, const pk_residuals *residuals);
bool pk_certificate_holds(const pk_problem *problem, pk_certificate certificate);

/* The residual that a method works toward. It leans on the floor under |grad W| only where the
   gradient is negligible at the spheres' own scale, not merely beside a distant start. */
double pk_strict_residual(const pk_problem *problem, const pk_residuals *residuals);

/* Measures the present positions and forces, over complete lists; `sparse` is as in
   pk_list_request. Without an objective, `force_squares` is the sum of the squared depths. */
packing_status pk_certificate_measure(pk_problem *problem, bool sparse, pk_residuals *residuals);

/* The worst overlap at other positions, for which the lists hold. */
packing_status pk_overlap_at(pk_problem *problem, const double *positions, double *overlap);

/* From the loaded contacts alone, at any time, changing nothing. */
packing_status pk_query_residual(const pk_problem *problem, const pk_sizes *sizes,
                                 double *residual);

#endif
