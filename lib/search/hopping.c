#include "search/hopping.h"

#include "search/moves.h"

/* Imbalances over the forces: on the way down, and at a minimum that is compared. */
static const double loose_tolerance = 0.05, hop_tolerance = 3e-3;

typedef struct range {
    double lowest, highest;
} range;

/* A coarse round begins with a scramble. This share of the rounds is fine: they stay near the best
   packing, at low strains, and each hop in them is softened first. Shakes are in diameters. */
static const double scrambling_strain = 0.05, fine_share = 0.3;
static const range coarse_strain = {3e-3, 0.3}, fine_strain = {1e-5, 1e-3},
                   softened_strain = {3e-4, 0.03};
static const range coarse_shake = {0.1, 0.4}, fine_shake = {0.01, 0.3};

/* Half the scrambles of this many spheres are annealed, for these steps times the root of the
   count, from a fluid to a glass. */
static const double annealed_count = 100;
static const range annealing_steps = {200, 2000};
static const pk_cooling cooling = {.strain = 0.15, .from = 8, .to = 30};

/* Shares of a round's softness: a loss that is still a near miss, the difference that tells two
   minima apart, and the gain that counts. */
static const double near_miss = 0.01, resolution_share = 1e-5, least_gain = 1e-4;

/* A round ends after this many failures, and more for each sphere; unequal ones have far more
   arrangements to try. */
enum { LEAST_FAILURES = 20, FAILURES_PER_UNEQUAL = 8, EQUAL_PER_FAILURE = 4 };

/* Polishing waits for this many failures, as a run of improvements would make it void. */
enum { FAILURES_BEFORE_POLISH = 4 };

/* Of an annealing. The first is short, so that there is soon a result. */
enum { MOST_FIRST_STEPS = 3000, MOST_STEPS = 50000 };

/* Even on a logarithmic scale. */
static double draw_between(pk_walker *walker, range within)
{
    return within.lowest * pow(within.highest / within.lowest, pk_random_uniform(&walker->random));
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
    pk_contacts *contacts = &walker->problem->contacts;
    pk_contacts_import(contacts, walker->goal->best_positions, pk_contacts_layout(contacts).width,
                       pk_positions(contacts));
    walker->size = walker->goal->best.size;
    pk_contacts_scatter(contacts);
}

static void go_to_round_best(const pk_hopping *hopping, pk_walker *walker)
{
    pk_dense_copy(pk_problem_layout(walker->problem), walker->round_best,
                  pk_positions(&walker->problem->contacts));
    walker->size = hopping->size;
}

static void begin_round(pk_hopping *hopping, pk_walker *walker)
{
    const pk_goal *goal = walker->goal;
    hopping->bound = INFINITY;
    hopping->failures = 0;
    hopping->seen_count = 0;
    hopping->unpolished = false;
    hopping->fine = hopping->rounds++ > 0 && isfinite(goal->best.cost) &&
                    pk_random_uniform(&walker->random) < fine_share;
    if (hopping->fine) {
        hopping->strain = draw_between(walker, fine_strain);
        go_to_best(walker);
        descend(hopping, walker, hopping->strain);
        return;
    }
    hopping->strain = draw_between(walker, coarse_strain);
    hopping->phase = PK_SCRAMBLED;
    pk_move_scramble(walker);
    pk_walker_relax(walker, scrambling_strain, loose_tolerance, pk_walker_patience(walker) / 8);
}

/* Many spheres do not find a crystal by hops alone, but freeze into one. */
static void leave_scramble(pk_hopping *hopping, pk_walker *walker)
{
    const double count = (double)walker->problem->world.spheres.count;
    pk_walker_calibrate(walker);
    if (pk_random_uniform(&walker->random) < count / (count + annealed_count)) {
        const double most = hopping->rounds == 1 ? MOST_FIRST_STEPS : MOST_STEPS;
        const double steps = pk_min(draw_between(walker, annealing_steps) * sqrt(count), most);
        hopping->phase = PK_DESCENDED;
        pk_walker_anneal(walker,
                         (pk_cooling){cooling.strain, cooling.from, cooling.to, (int64_t)steps});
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

static size_t most_failures(const pk_walker *walker)
{
    const size_t count = walker->problem->world.spheres.count;
    return LEAST_FAILURES + (pk_goal_is_unequal(walker->goal) ? FAILURES_PER_UNEQUAL * count
                                                              : count / EQUAL_PER_FAILURE);
}

static void hop(pk_hopping *hopping, pk_walker *walker)
{
    if (hopping->unpolished && hopping->failures >= FAILURES_BEFORE_POLISH) {
        hopping->unpolished = false;
        hopping->phase = PK_POLISHED;
        go_to_round_best(hopping, walker);
        pk_walker_relax(walker, hopping->strain, hop_tolerance, pk_walker_patience(walker));
    } else if (hopping->failures >= most_failures(walker)) {
        begin_round(hopping, walker);
    } else if (!walker->goal->sizing && hopping->phase != PK_RETURNED) {
        /* The moves go by the objective's gradient, which takes one evaluation. */
        hopping->phase = PK_RETURNED;
        go_to_round_best(hopping, walker);
        pk_walker_relax(walker, hopping->strain, hop_tolerance, 1);
    } else {
        hopping->failures++;
        go_to_round_best(hopping, walker);
        pk_move_at_random(walker, draw_between(walker, hopping->fine ? fine_shake : coarse_shake));
        descend(hopping, walker,
                hopping->fine ? draw_between(walker, softened_strain) : hopping->strain);
    }
}

/* Whether the minimum may still beat the best when it is hard. New contacts only ever add to its
   cost, and lost ones take little off. */
static bool is_promising(const pk_walker *walker)
{
    const pk_goal *goal = walker->goal;
    const double margin = goal->precision * pk_walker_cost_scale(walker);
    const double hoped = (walker->bound + walker->estimate) / 2;
    return (goal->fitting && walker->bound < goal->precision * resolution_share) ||
           hoped < goal->best.cost + (goal->best.polished ? -margin : margin);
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
    const double softness = hopping->strain * pk_walker_cost_scale(walker);
    const double gain = hopping->bound - walker->bound;
    const bool worth_polishing = gain > -near_miss * softness &&
                                 is_new(hopping, walker->bound, resolution_share * softness) &&
                                 is_promising(walker);
    hopping->minima++;
    if (gain > least_gain * softness) {
        pk_dense_copy(pk_problem_layout(walker->problem), pk_positions(&walker->problem->contacts),
                      walker->round_best);
        hopping->bound = walker->bound;
        hopping->size = walker->size;
        hopping->failures = 0;
        hopping->unpolished = worth_polishing && walker->goal->best.polished;
    }
    const bool deferred = hopping->unpolished && hopping->failures < FAILURES_BEFORE_POLISH;
    if (worth_polishing && !deferred) {
        polish(hopping, walker);
    } else {
        hop(hopping, walker);
    }
}

/* A rough size is better than none. Only its finder improves on it, for if all did, each polish
   would be given up for a newer rough candidate. */
static bool is_time_to_harden(const pk_walker *walker)
{
    const pk_goal *goal = walker->goal;
    if (!goal->sizing) {
        const double wanted = pk_min(goal->precision, walker->problem->settings.overlap_tolerance);
        return walker->strain < pk_max(wanted / 10, 100 * PK_LEAST_STRAIN);
    }
    const bool rough_will_do = !goal->best.polished && (isinf(goal->best.cost) ||
                                                        walker->candidate.cost == goal->best.cost);
    return walker->strain < goal->precision || rough_will_do ||
           (goal->fitting && walker->estimate < 0);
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
        } else if (is_time_to_harden(walker) || !can_tighten) {
            hopping->phase = PK_HARDENED;
            pk_walker_harden(walker);
        } else {
            polish(hopping, walker);
        }
        break;
    case PK_HARDENED:
        if (walker->goal->sizing && !walker->candidate.polished && can_tighten) {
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
