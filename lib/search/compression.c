#include "search/compression.h"

/* A fit anneals in rounds, each three times as long as the last, and stops at the first that is
   enough. */
enum { JAMMING_STEPS = 500, FIRST_FITTING_STEPS = 250, FITTING_ROUNDS = 4 };
enum { PLAIN_STEPS = 200, SPREADING_STEPS = 100, MOST_EXTENSIONS = 6 };

/* The strain and the imbalance of a quench, and the imbalance that an extension aims at. */
static const double quench_strain = 1e-2, quench_tolerance = 0.05, extension_tolerance = 0.01;

/* No annealing gains more in cost; and a quench's estimate is too hopeful by this share of its
 * strain. */
static const double most_gain = 0.1, hopeful_share = 0.03;

/* The spheres start at the edge of the glass. Any hotter, equal ones begin to crystallise. */
static const pk_cooling cooling = {.strain = 0.25, .from = 26, .to = 50};

static void anneal(pk_compression *compression, pk_walker *walker)
{
    const pk_goal *goal = walker->goal;
    const double steps =
        goal->fitting ? FIRST_FITTING_STEPS * pk_power(3, compression->annealings) : JAMMING_STEPS;
    compression->annealings++;
    compression->phase = PK_ANNEALED;
    pk_walker_calibrate(walker);
    pk_walker_anneal(walker, (pk_cooling){cooling.strain, cooling.from, cooling.to,
                                          (int64_t)ceil(goal->effort * steps)});
}

static void quench(pk_walker *walker, int64_t most_steps)
{
    pk_walker_relax(walker, quench_strain, quench_tolerance, most_steps);
}

static bool tighten(pk_compression *compression, pk_walker *walker)
{
    if (walker->candidate.polished || walker->strain < 5 * PK_LEAST_STRAIN) {
        return false;
    }
    compression->phase = PK_TIGHTENED;
    const int64_t most_steps = 3 * pk_walker_patience(walker);
    /* What is still moving would only move more slowly under less strain. */
    if (!walker->settled && compression->extensions < MOST_EXTENSIONS) {
        compression->extensions++;
        pk_walker_relax(walker, walker->strain, pk_min(walker->tolerance, extension_tolerance),
                        most_steps);
    } else {
        pk_walker_tighten(walker, most_steps);
    }
    return true;
}

static bool may_anneal_again(const pk_compression *compression, const pk_walker *walker)
{
    return walker->goal->fitting && compression->annealings < FITTING_ROUNDS &&
           walker->estimate < most_gain;
}

static void harden(pk_compression *compression, pk_walker *walker, pk_compression_phase next)
{
    compression->phase = next;
    pk_walker_harden(walker);
}

bool pk_compression_plan(pk_compression *compression, pk_walker *walker)
{
    const pk_goal *goal = walker->goal;
    if (compression->phase == PK_NOT_STARTED && goal->fitting) {
        compression->phase = PK_TRIED_PLAINLY;
        pk_walker_solve(walker, PLAIN_STEPS);
        return true;
    }
    switch (compression->phase) {
    case PK_NOT_STARTED:
    case PK_TRIED_PLAINLY:
        compression->phase = PK_SPREAD;
        walker->size = goal->first_size;
        quench(walker, SPREADING_STEPS);
        return true;
    case PK_SPREAD:
        harden(compression, walker, PK_READY_TO_ANNEAL);
        return true;
    case PK_READY_TO_ANNEAL:
        anneal(compression, walker);
        return true;
    case PK_ANNEALED:
        compression->phase = PK_QUENCHED;
        pk_walker_calibrate(walker);
        quench(walker, pk_walker_patience(walker) / 8);
        return true;
    case PK_QUENCHED:
        harden(compression, walker, PK_READY_TO_FIT);
        return true;
    case PK_READY_TO_FIT:
        if (goal->fitting && walker->estimate < -hopeful_share * quench_strain) {
            compression->phase = PK_TRIED_TO_FIT;
            pk_walker_solve(walker, pk_walker_patience(walker) / 8);
            return true;
        }
        if (may_anneal_again(compression, walker)) {
            anneal(compression, walker);
            return true;
        }
        return tighten(compression, walker);
    case PK_TRIED_TO_FIT:
        if (may_anneal_again(compression, walker)) {
            anneal(compression, walker);
        } else {
            compression->phase = PK_TIGHTENED;
            quench(walker, pk_walker_patience(walker));
        }
        return true;
    case PK_TIGHTENED:
        harden(compression, walker, PK_READY_TO_TIGHTEN);
        return true;
    case PK_READY_TO_TIGHTEN:
        break;
    }
    return tighten(compression, walker);
}
