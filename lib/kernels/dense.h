/* Dense vector work over all spheres, done by BLAS. */
#ifndef PK_KERNELS_DENSE_H
#define PK_KERNELS_DENSE_H

#include "kernels/space.h"
#include "kernels/team.h"

/* Elements in one BLAS call: they fit the first cache, and OpenBLAS starts no threads of its own
   below 10,000. */
enum { PK_TILE = 2048 };

/* The shape of a vector of unknowns, and the threads that may work on it. */
typedef struct pk_layout {
    size_t count, width; /* the bodies, and the unknowns of each */
    size_t global;       /* 0 or 1 unknowns of no body, after those: the container's size */
    pk_team *team;
} pk_layout;

static inline size_t pk_length(pk_layout layout)
{
    return layout.count * layout.width + layout.global;
}

void pk_dense_copy(pk_layout layout, const double *from, double *to);

/* out = base + factor * x, where `out` may be `base` or NULL. Returns |out|^2. */
double pk_dense_add(pk_layout layout, const double *base, double factor, const double *x,
                    double *out);

void pk_dense_scale(pk_layout layout, double factor, double *x);

/* |x|^2 */
double pk_dense_square(pk_layout layout, const double *x);

/* out_i = x_i - point for each sphere, where `out` may be `x` or NULL. Writes the sum of the out_i
   to `sum`, and returns |out|^2. */
double pk_dense_shift(pk_layout layout, const double *x, const double *point, double *out,
                      double *sum);

/* The least and the greatest entry on each axis; the layout is not empty. */
void pk_dense_bounds(pk_layout layout, const double *x, double *lowest, double *highest);

#endif
