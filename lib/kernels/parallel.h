/* The one place where work is shared out and partial results are combined. The parts depend on the
   count alone and are added in order, so the result has the same bits at any thread count. */
#ifndef PK_KERNELS_PARALLEL_H
#define PK_KERNELS_PARALLEL_H

#include <stddef.h>

/* Spheres in a block: the unit of work in every loop over spheres or their pairs. */
enum { PK_BLOCK = 4096 };

enum { PK_SUMS = 20, PK_MAXIMA = 4 };

/* All start at 0. */
typedef struct pk_totals {
    double sum[PK_SUMS];
    double max[PK_MAXIMA];
} pk_totals;

typedef void (*pk_task)(const void *context, size_t begin, size_t end, pk_totals *totals);

/* Runs the task over [0, count) in ranges that start on multiples of `grain`. */
pk_totals pk_parallel(int threads, size_t count, size_t grain, pk_task task, const void *context);

/* For work whose result does not depend on how it is cut: how many shares `blocks` blocks are
   worth, and the task run once on each, [k, k + 1), with a thread of its own. */
size_t pk_shares(int threads, size_t blocks);
void pk_parallel_shares(size_t shares, pk_task task, const void *context);

/* The threads to use when `wanted` are asked for, 0 meaning every core. */
int pk_thread_count(int wanted);

#endif
