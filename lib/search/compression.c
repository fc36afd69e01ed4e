#include "search/compression.h"

/* A fit anneals in rounds, each three times as long as the last, and stops at the first that is
   enough. */
enum { JAMMING_STEPS = 500, FIRST_FITTING_STEPS = 250, FITTING_ROUNDS = 4 };
enum { PLAIN_STEPS = 200, SPREADING_STEPS = 100, MOST_EXTENSIONS = 6 };

static const double quench_strain = 1e-2;

/* The spheres start at the edge of the glass. Any hotter, equal ones begin to crystallise. */
static void anneal(pk_compression *compression, pk_walker *walker)
{
    const pk_quest *quest = walker->quest;
    const double steps =
        quest->fitting ? FIRST_FITTING_STEPS * pk_power(3, compression->annealings) : JAMMING_STEPS;
    compression->annealings++;
    compression->phase = PK_ANNEALED;
    pk_walker_calibrate(walker);
    pk_walker_anneal(walker, (pk_cooling){0.25, 26, 50, (int64_t)ceil(quest->effort * steps)});
}

static void quench(pk_walker *walker, int64_t most_steps)
{
    pk_walker_relax(walker, quench_strain, 0.05, most_steps);
}

static bool tighten(pk_compression *compression, pk_walker *walker)
{
    if (walker->find.polished || walker->strain < 5 * PK_LEAST_STRAIN) {
        return false;
    }
    compression->phase = PK_TIGHTENED;
    const int64_t most_steps = 3 * pk_walker_patience(walker);
    /* What is still moving would only move more slowly under less strain. */
    if (!walker->settled && compression->extensions < MOST_EXTENSIONS) {
        compression->extensions++;
        pk_walker_relax(walker, walker->strain, pk_min(walker->tolerance, 0.01), most_steps);
    } else {
        pk_walker_tighten(walker, most_steps);
    }
    return true;
}

static bool may_anneal_again(const pk_compression *compression, const pk_walker *walker)
{
    /* No round gains a tenth in size. */
    return walker->quest->fitting && compression->annealings < FITTING_ROUNDS &&
           walker->estimate < 0.1;
}

static void appraise(pk_compression *compression, pk_walker *walker, pk_compression_phase next)
{
    compression->phase = next;
    pk_walker_appraise(walker);
}

bool pk_compression_plan(pk_compression *compression, pk_walker *walker)
{
    const pk_quest *quest = walker->quest;
    if (compression->phase == PK_NOT_STARTED && quest->fitting) {
        compression->phase = PK_TRIED_PLAINLY;
        pk_walker_solve(walker, PLAIN_STEPS);
        return true;
    }
    switch (compression->phase) {
    case PK_NOT_STARTED:
    case PK_TRIED_PLAINLY:
        compression->phase = PK_SPREAD;
        walker->size = quest->first_size;
        quench(walker, SPREADING_STEPS);
        return true;
    case PK_SPREAD:
        appraise(compression, walker, PK_READY_TO_ANNEAL);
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
        appraise(compression, walker, PK_READY_TO_FIT);
        return true;
    case PK_READY_TO_FIT:
        /* The estimate is a little too hopeful at this strain. */
        if (quest->fitting && walker->estimate < -0.03 * quench_strain) {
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
        appraise(compression, walker, PK_READY_TO_TIGHTEN);
        return true;
    case PK_READY_TO_TIGHTEN:
        break;
    }
    return tighten(compression, walker);
}
