#include "kernels/parallel.h"

#include "support/scalar.h"

#ifdef _OPENMP
#include <omp.h>
#endif

/* Below FEWEST_SHARED parts, waking a thread costs more than it saves. */
enum { MOST_PARTS = 128, FEWEST_SHARED = 4 };

static void combine(pk_totals *all, const pk_totals *part)
{
    for (size_t k = 0; k < PK_SUMS; k++) {
        all->sum[k] += part->sum[k];
    }
    for (size_t k = 0; k < PK_MAXIMA; k++) {
        all->max[k] = pk_max(all->max[k], part->max[k]);
    }
}

static pk_totals run_part(size_t part, size_t parts, size_t count, size_t grain, pk_task task,
                          const void *context)
{
    const size_t grains = (count + grain - 1) / grain;
    const size_t begin = grains * part / parts * grain;
    const size_t end = pk_fewer(grains * (part + 1) / parts * grain, count);
    pk_totals totals = {0};
    task(context, begin, end, &totals);
    return totals;
}

pk_totals pk_parallel(int threads, size_t count, size_t grain, pk_task task, const void *context)
{
    pk_totals all = {0};
    if (count <= grain) {
        task(context, 0, count, &all);
        return all;
    }
    const size_t parts = pk_fewer((count + grain - 1) / grain, MOST_PARTS);
    pk_totals results[MOST_PARTS];
    if (threads > 1 && parts >= FEWEST_SHARED) {
#ifdef _OPENMP
#pragma omp parallel for schedule(guided) num_threads(threads)
#endif
        for (size_t part = 0; part < parts; part++) {
            results[part] = run_part(part, parts, count, grain, task, context);
        }
    } else {
        for (size_t part = 0; part < parts; part++) {
            results[part] = run_part(part, parts, count, grain, task, context);
        }
    }
    for (size_t part = 0; part < parts; part++) {
        combine(&all, &results[part]);
    }
    return all;
}

size_t pk_shares(int threads, size_t blocks)
{
    return blocks >= FEWEST_SHARED ? (size_t)threads : 1;
}

void pk_parallel_shares(size_t shares, pk_task task, const void *context)
{
    if (shares == 1) {
        run_part(0, 1, 1, 1, task, context);
        return;
    }
#ifdef _OPENMP
#pragma omp parallel for schedule(static) num_threads((int)shares)
#endif
    for (size_t share = 0; share < shares; share++) {
        run_part(share, shares, shares, 1, task, context);
    }
}

int pk_thread_count(int wanted)
{
#ifdef _OPENMP
    const int threads = wanted == 0 ? omp_get_num_procs() : wanted;
    return threads < MOST_PARTS ? threads : MOST_PARTS;
#else
    (void)wanted;
    return 1;
#endif
}
