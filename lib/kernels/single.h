/* The kernels in single precision. Their shapes differ by instruction set, unlike those of
 * loops.inc. */
#ifndef PK_KERNELS_SINGLE_H
#define PK_KERNELS_SINGLE_H

#include "kernels/kernels.h"

/* Of a squared distance: it keeps the quotients of coincident centres finite. */
#define PK_LEAST_SQUARE 1e-20F

/* A push is divided by the most that can resist it: twice the stiffness for a lone pair, or for a
   sphere among its like; and in a crowd, this share of the sum for each axis. */
#define PK_PAIR_FIRMNESS 2.0F
#define PK_CROWD_FIRMNESS 0.8F

static inline float pk_braked(float speed, float top)
{
    const float floored = speed > -top ? speed : -top;
    return floored < top ? floored : top;
}

size_t pk_portable_scan(const pk_cloud *cloud, const pk_run *runs, size_t run_count,
                        uint32_t *first, uint32_t *second);
void pk_portable_fix(size_t dimension, size_t count, const double *positions, const double *radii,
                     double padding, const double *per_lap, pk_fixed *spheres);
void pk_portable_repel(const pk_repulsion *repulsion, const pk_batch *pairs, pk_push_sums *sums,
                       pk_totals *totals);
void pk_portable_yield(const pk_repulsion *repulsion, size_t dimension, size_t count,
                       const pk_quad *pushes, pk_brake brake, float *moves, float *velocity);

#ifdef PK_X86_KERNELS
size_t pk_avx2_scan(const pk_cloud *cloud, const pk_run *runs, size_t run_count, uint32_t *first,
                    uint32_t *second);
void pk_avx2_fix(size_t dimension, size_t count, const double *positions, const double *radii,
                 double padding, const double *per_lap, pk_fixed *spheres);
void pk_avx2_repel(const pk_repulsion *repulsion, const pk_batch *pairs, pk_push_sums *sums,
                   pk_totals *totals);
void pk_avx2_yield(const pk_repulsion *repulsion, size_t dimension, size_t count,
                   const pk_quad *pushes, pk_brake brake, float *moves, float *velocity);
#endif

#endif
