/* The one place where work is shared out and partial results are combined. The parts depend on the
   count alone and are added in order, so the result has the same bits at any thread count. */
#ifndef PK_KERNELS_PARALLEL_H
#define PK_KERNELS_PARALLEL_H

#include "kernels/team.h"

/* The most spheres in a block: the unit of work in every loop over spheres or their pairs. */
enum { PK_BLOCK = 2560 };

/* The blocks of so many spheres are alike, and come in fours, so that two or four threads end
   together. Each starts on a cache line in every array. */
static inline size_t pk_block_size(size_t count)
{
    enum { ALIGNED = 64 };
    const size_t fewest = (count + PK_BLOCK - 1) / PK_BLOCK;
    const size_t blocks = fewest > 2 ? (fewest + 3) / 4 * 4 : fewest;
    return blocks < 2 ? PK_BLOCK : (count + blocks * ALIGNED - 1) / (blocks * ALIGNED) * ALIGNED;
}

enum { PK_SUMS = 20, PK_MAXIMA = 4 };

/* All start at 0. */
typedef struct pk_totals {
    double sum[PK_SUMS];
    double max[PK_MAXIMA];
} pk_totals;

typedef void (*pk_task)(const void *context, size_t begin, size_t end, pk_totals *totals);

/* Runs the task over [0, count) in ranges that start on multiples of `grain`. */
pk_totals pk_parallel(pk_team *team, size_t count, size_t grain, pk_task task, const void *context);

/* For work whose result does not depend on how it is cut: runs the task on one range of
   [0, blocks) for each thread. */
void pk_parallel_ranges(pk_team *team, size_t blocks, pk_task task, const void *context);

#endif
