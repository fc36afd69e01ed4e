#include "search/hopping.h"

#include "search/moves.h"

#include <string.h>

static const double loose_tolerance = 0.05;
static const double hop_tolerance = 3e-3;
static const double scrambling_strain = 0.05;

/* Polishing waits for this many failures, as a run of improvements would make it void. */
enum { FAILURES_BEFORE_POLISH = 4 };

/* Of an annealing. The first is short, so that there is soon a result. */
enum { MOST_FIRST_STEPS = 3000, MOST_STEPS = 50000 };

/* Even on a logarithmic scale. */
static double draw_between(pk_walker *walker, double lowest, double highest)
{
    return lowest * pow(highest / lowest, pk_random_uniform(&walker->random));
}

static void descend(pk_hopping *hopping, pk_walker *walker, double strain)
{
    hopping->phase = PK_DESCENDED;
    if (strain > 3 * hopping->strain) {
        pk_walker_relax(walker, strain, loose_tolerance, pk_walker_patience(walker) / 4);
    } else {
        pk_walker_relax(walker, hopping->strain, hop_tolerance, pk_walker_patience(walker));
    }
}

static void go_to_best(pk_walker *walker)
{
    const pk_spheres *spheres = &walker->problem->world.spheres;
    for (size_t index = 0; index < spheres->count; index++) {
        memcpy(pk_centre(spheres, spheres->slot[index]),
               walker->quest->best_positions + index * spheres->dimension,
               spheres->dimension * sizeof(double));
    }
    walker->size = walker->quest->best.size;
    walker->problem->world.scattered = true;
}

static void go_to_kept(const pk_hopping *hopping, pk_walker *walker)
{
    const pk_world *world = &walker->problem->world;
    pk_dense_copy(pk_world_layout(world), world->spheres.kept, world->spheres.position);
    walker->size = hopping->size;
}

static void begin_round(pk_hopping *hopping, pk_walker *walker)
{
    const pk_quest *quest = walker->quest;
    hopping->bound = INFINITY;
    hopping->failures = 0;
    hopping->seen_count = 0;
    hopping->owed = false;
    hopping->fine = hopping->rounds++ > 0 && isfinite(quest->best.cost) &&
                    pk_random_uniform(&walker->random) < 0.3;
    if (hopping->fine) {
        hopping->strain = draw_between(walker, 1e-5, 1e-3);
        go_to_best(walker);
        descend(hopping, walker, hopping->strain);
        return;
    }
    hopping->strain = draw_between(walker, 3e-3, 0.3);
    hopping->phase = PK_SCRAMBLED;
    pk_move_scramble(walker);
    pk_walker_relax(walker, scrambling_strain, loose_tolerance, pk_walker_patience(walker) / 8);
}

/* Many spheres do not find a crystal by hops alone, but freeze into one. */
static void leave_scramble(pk_hopping *hopping, pk_walker *walker)
{
    const double count = (double)walker->problem->world.spheres.count;
    pk_walker_calibrate(walker);
    if (pk_random_uniform(&walker->random) < count / (count + 100)) {
        const double most = hopping->rounds == 1 ? MOST_FIRST_STEPS : MOST_STEPS;
        const double steps = pk_min(draw_between(walker, 200, 2000) * sqrt(count), most);
        hopping->phase = PK_DESCENDED;
        pk_walker_anneal(walker, (pk_cooling){0.15, 8, 30, (int64_t)steps});
        walker->tolerance = loose_tolerance;
    } else {
        descend(hopping, walker, hopping->strain);
    }
}

static void polish(pk_hopping *hopping, pk_walker *walker)
{
    hopping->phase = PK_POLISHED;
    pk_walker_tighten(walker, pk_walker_patience(walker));
}

/* Unequal spheres have far more arrangements to try. */
static size_t most_failures(const pk_walker *walker)
{
    const size_t count = walker->problem->world.spheres.count;
    return 20 + (pk_quest_is_unequal(walker->quest) ? 8 * count : count / 4);
}

static void hop(pk_hopping *hopping, pk_walker *walker)
{
    if (hopping->owed && hopping->failures >= FAILURES_BEFORE_POLISH) {
        hopping->owed = false;
        hopping->phase = PK_POLISHED;
        go_to_kept(hopping, walker);
        pk_walker_relax(walker, hopping->strain, hop_tolerance, pk_walker_patience(walker));
    } else if (hopping->failures >= most_failures(walker)) {
        begin_round(hopping, walker);
    } else if (!walker->quest->sizing && hopping->phase != PK_RETURNED) {
        /* The moves go by the objective's gradient, which takes one evaluation. */
        hopping->phase = PK_RETURNED;
        go_to_kept(hopping, walker);
        pk_walker_relax(walker, hopping->strain, hop_tolerance, 1);
    } else {
        hopping->failures++;
        go_to_kept(hopping, walker);
        pk_move_at_random(walker, hopping->fine ? draw_between(walker, 0.01, 0.3)
                                                : draw_between(walker, 0.1, 0.4));
        descend(hopping, walker,
                hopping->fine ? draw_between(walker, 3e-4, 0.03) : hopping->strain);
    }
}

/* Whether the minimum may still beat the best when it is hard. New contacts only ever add to its
   cost, and lost ones take little off. */
static bool is_promising(const pk_walker *walker)
{
    const pk_quest *quest = walker->quest;
    const double margin = quest->precision * pk_walker_cost_scale(walker);
    const double hoped = (walker->bound + walker->estimate) / 2;
    return (quest->fitting && walker->bound < quest->precision * 1e-5) ||
           hoped < quest->best.cost + (quest->best.polished ? -margin : margin);
}

static bool is_new(pk_hopping *hopping, double bound, double resolution)
{
    for (size_t k = 0; k < pk_fewer(hopping->seen_count, PK_REMEMBERED); k++) {
        if (fabs(hopping->seen[k] - bound) < resolution) {
            return false;
        }
    }
    hopping->seen[hopping->seen_count++ % PK_REMEMBERED] = bound;
    return true;
}

static void judge(pk_hopping *hopping, pk_walker *walker)
{
    const pk_world *world = &walker->problem->world;
    const double softness = hopping->strain * pk_walker_cost_scale(walker);
    const double gain = hopping->bound - walker->bound;
    const bool worth_polishing = gain > -0.01 * softness &&
                                 is_new(hopping, walker->bound, 1e-5 * softness) &&
                                 is_promising(walker);
    hopping->minima++;
    if (gain > 1e-4 * softness) {
        pk_dense_copy(pk_world_layout(world), world->spheres.position, world->spheres.kept);
        hopping->bound = walker->bound;
        hopping->size = walker->size;
        hopping->failures = 0;
        hopping->owed = worth_polishing && walker->quest->best.polished;
    }
    const bool deferred = hopping->owed && hopping->failures < FAILURES_BEFORE_POLISH;
    if (worth_polishing && !deferred) {
        polish(hopping, walker);
    } else {
        hop(hopping, walker);
    }
}

/* A rough size is better than none. Only its finder improves on it, for if all did, each polish
   would be given up for a newer rough find. */
static bool is_time_to_appraise(const pk_walker *walker)
{
    const pk_quest *quest = walker->quest;
    if (!quest->sizing) {
        const double wanted = pk_min(quest->precision, walker->problem->settings.overlap_tolerance);
        return walker->strain < pk_max(wanted / 10, 100 * PK_LEAST_STRAIN);
    }
    const bool rough_will_do =
        !quest->best.polished && (isinf(quest->best.cost) || walker->find.cost == quest->best.cost);
    return walker->strain < quest->precision || rough_will_do ||
           (quest->fitting && walker->estimate < 0);
}

void pk_hopping_plan(pk_hopping *hopping, pk_walker *walker)
{
    const bool can_tighten = walker->strain > 10 * PK_LEAST_STRAIN;
    switch (hopping->phase) {
    case PK_BETWEEN_ROUNDS:
        begin_round(hopping, walker);
        break;
    case PK_SCRAMBLED:
        leave_scramble(hopping, walker);
        break;
    case PK_DESCENDED:
        if (walker->tolerance == loose_tolerance) {
            descend(hopping, walker, walker->strain / 10);
        } else {
            judge(hopping, walker);
        }
        break;
    case PK_POLISHED:
        if (!is_promising(walker)) {
            hop(hopping, walker);
        } else if (is_time_to_appraise(walker) || !can_tighten) {
            hopping->phase = PK_APPRAISED;
            pk_walker_appraise(walker);
        } else {
            polish(hopping, walker);
        }
        break;
    case PK_APPRAISED:
        if (walker->quest->sizing && !walker->find.polished && can_tighten) {
            polish(hopping, walker);
        } else {
            hop(hopping, walker);
        }
        break;
    case PK_RETURNED:
        hop(hopping, walker);
        break;
    }
}
