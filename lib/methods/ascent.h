/* The step sizes and the momentum of accelerated projected ascent on the forces. */
#ifndef PK_METHODS_ASCENT_H
#define PK_METHODS_ASCENT_H

#include "kernels/kernels.h"

/* About the largest eigenvalue of the sum of normal normal^T over this many rows of one body. */
double pk_ascent_crowding(double rows, size_t dimension);

/* How much longer than Nesterov's the steps may be. */
double pk_ascent_stride(const pk_ascent *ascent);

/* Prepares the next iteration from the totals of the `ascend` kernel. */
void pk_ascent_adapt(pk_ascent *ascent, const pk_totals *totals, double most_momentum);

#endif
