#include "kernels/parallel.h"

#include "support/clock.h"
#include "support/scalar.h"

#include <stdatomic.h>

#ifdef _OPENMP
#include <omp.h>
#endif

/* Below FEWEST_SHARED parts, waking a thread costs more than it saves. */
enum { MOST_PARTS = 128, FEWEST_SHARED = 4 };

typedef struct loop {
    size_t parts, count, grain;
    pk_task task;
    const void *context;
    pk_totals *results;
} loop;

static void combine(pk_totals *all, const pk_totals *part)
{
    for (size_t k = 0; k < PK_SUMS; k++) {
        all->sum[k] += part->sum[k];
    }
    for (size_t k = 0; k < PK_MAXIMA; k++) {
        all->max[k] = pk_max(all->max[k], part->max[k]);
    }
}

static void run_part(const loop *work, size_t part)
{
    const size_t grains = (work->count + work->grain - 1) / work->grain;
    const size_t begin = grains * part / work->parts * work->grain;
    const size_t end = pk_fewer(grains * (part + 1) / work->parts * work->grain, work->count);
    pk_totals totals = {0};
    work->task(work->context, begin, end, &totals);
    work->results[part] = totals;
}

/* The parts of a thread's share that nobody has begun. It has a cache line of its own. */
typedef struct share {
    _Alignas(64) atomic_size_t left;
    size_t begin, end; /* the owner's next, and one past the last */
    atomic_size_t stolen;
} share;

static bool claim(share *from)
{
    size_t left = atomic_load_explicit(&from->left, memory_order_relaxed);
    while (left > 0 && !atomic_compare_exchange_weak(&from->left, &left, left - 1)) {
    }
    return left > 0;
}

/* A thread takes the same spheres in every loop, as they are in its cache. Then it helps the
   others from the ends of their shares. Returns the parts that it ran. */
static size_t work_off(const loop *work, share *shares, size_t count, size_t own)
{
    size_t done = 0;
    for (size_t k = 0; k < count; k++) {
        share *from = &shares[(own + k) % count];
        for (; claim(from); done++) {
            run_part(work,
                     k == 0 ? from->begin++ : from->end - 1 - atomic_fetch_add(&from->stolen, 1));
        }
    }
    return done;
}

static void run_loop(pk_team *team, size_t threads, const loop *work)
{
    if (threads == 1) {
        for (size_t part = 0; part < work->parts; part++) {
            run_part(work, part);
        }
        return;
    }
    share shares[PK_MOST_THREADS];
    for (size_t k = 0; k < threads; k++) {
        shares[k].begin = work->parts * k / threads;
        shares[k].end = work->parts * (k + 1) / threads;
        atomic_init(&shares[k].left, shares[k].end - shares[k].begin);
        atomic_init(&shares[k].stolen, 0);
    }
    const double began = pk_clock();
    double alone = 0; /* what the whole would have taken at the first thread's pace */
#pragma omp parallel num_threads((int)threads)
    {
        size_t own = 0;
#ifdef _OPENMP
        own = (size_t)omp_get_thread_num();
#endif
        const double started = own == 0 ? pk_clock() : 0;
        const size_t done = work_off(work, shares, threads, own);
        if (own == 0 && done > 0) {
            alone = (pk_clock() - started) * (double)work->parts / (double)done;
        }
    }
    pk_team_account(team, alone - (pk_clock() - began));
}

static size_t threads_for(pk_team *team, size_t parts)
{
    return parts < FEWEST_SHARED ? 1 : pk_fewer(pk_team_available(team), parts);
}

pk_totals pk_parallel(pk_team *team, size_t count, size_t grain, pk_task task, const void *context)
{
    pk_totals all = {0};
    if (count <= grain) {
        task(context, 0, count, &all);
        return all;
    }
    pk_totals results[MOST_PARTS];
    const loop work = {
        pk_fewer((count + grain - 1) / grain, MOST_PARTS), count, grain, task, context, results};
    run_loop(team, threads_for(team, work.parts), &work);
    for (size_t part = 0; part < work.parts; part++) {
        combine(&all, &results[part]);
    }
    return all;
}

void pk_parallel_ranges(pk_team *team, size_t blocks, pk_task task, const void *context)
{
    pk_totals results[PK_MOST_THREADS];
    const size_t threads = threads_for(team, blocks);
    run_loop(team, threads, &(loop){threads, blocks, 1, task, context, results});
}
