#include "methods/timestep/progress.h"

/* A number of iterations, which grows with the breadth that news has to cross. */
typedef struct span {
    double base, per_breadth;
} span;

/* How long the error may stand still: usually; for a deep start; and this many times as long where
   standing still is allowed and the forces are not running away, so that an answer exists. */
static const span usual_patience = {400, 20}, deep_patience = {50, 2};
static const double sure_patience = 8, runaway_growth = 1.5;

/* A start is deep if its overlap exceeds the first, until the error has once been below the second.
 */
static const double deep_overlap = 0.05, deep_error = 0.01;

/* Forces settle within the first span, unless the rows contradict each other: then they grow by
   more than the factor in each further one. After the second span, that is a jam. */
static const span settling = {150, 5}, jamming = {3000, 40};
static const double settled_growth = 1.2;

/* A bond has turned far beyond this cosine, of 26 degrees, once it has had this many iterations. */
static const double far_turn = 0.9, turning_steps = 16;
enum { MOST_BOND_ORIGINS = 6 }; /* where standing still is allowed */

/* The momentum is at most 1 - 1 / memory. With a longer memory, contacts that open and close keep
   ringing, which outlasts the rest of a good guess's error. It grows for the slow modes, and faster
   once the error has stood still for a while, as it does while a self-stress drains. */
static const double first_memory = 16, memory_per_step = 0.1, still_steps = 100,
                    memory_per_still = 4;

static double steps_of(span length, const pk_timestep *step)
{
    return ceil(length.base + length.per_breadth * step->breadth);
}

void pk_progress_begin(const pk_problem *problem, pk_timestep *step)
{
    const pk_sizes *sizes = pk_problem_sizes(problem);
    const pk_layout layout = pk_problem_layout(problem);
    double lowest[PK_AXES] = {0};
    double highest[PK_AXES] = {0};
    if (layout.count > 0) {
        pk_dense_bounds(layout, pk_positions(&problem->contacts), lowest, highest);
    }
    step->breadth = sizes->breadth;
    for (size_t axis = 0; axis < layout.width; axis++) {
        const double across = (highest[axis] - lowest[axis]) / sizes->unit;
        step->breadth = pk_max(step->breadth, pk_min(across, (double)sizes->count));
    }
    step->steps = step->origins = 0;
    step->contradicted = false;
}

static bool rows_contradict(pk_timestep *step, double virial)
{
    const double period = steps_of(settling, step);
    if (fmod(step->origin_steps, period) != 0) {
        return false;
    }
    const double before = step->virial;
    step->virial = virial;
    return step->origin_steps > period && virial > settled_growth * before;
}

/* Bonds that overlap swings far round, or that are pushed where they nearly lock, need tangents
   from nearer the end. Each origin gets longer, since the first iterates from any are far off.
   Without overlap at the start, the way there must be clear. */
static bool bonds_need_origin(const pk_problem *problem, const pk_timestep *step)
{
    const double turn = pk_linkage_turn(&problem->contacts);
    const double so_far = step->origin_steps / (1 + step->origins);
    const bool slow = turn <= 1 && so_far >= steps_of(usual_patience, step);
    if (pk_timestep_may_stand(problem, step)) {
        return slow && step->error < deep_overlap && step->origins < MOST_BOND_ORIGINS;
    }
    return slow || (turn < far_turn && so_far >= turning_steps);
}

pk_progress pk_progress_judge(const pk_problem *problem, pk_timestep *step, const pk_totals *totals)
{
    const double virial = totals->sum[PK_VIRIAL];
    const bool may_stand = pk_timestep_may_stand(problem, step);
    step->origin_steps++;
    if (step->contradicted && step->steps >= steps_of(jamming, step)) {
        return PK_JAMMED;
    }
    if (!may_stand && rows_contradict(step, virial)) {
        step->contradicted = true;
        return PK_MISLINEARISED;
    }
    if (bonds_need_origin(problem, step)) {
        return PK_MISLINEARISED;
    }
    step->best_virial = step->stall.steps == step->stall.steps_at_best ? virial : step->best_virial;
    const bool sure = may_stand && virial < runaway_growth * step->best_virial;
    const double patience = (sure ? sure_patience : 1) * steps_of(usual_patience, step);
    const bool at_all =
        pk_has_stalled(&step->stall, step->error, (pk_stall_rule){0.9, patience, .growth = 1});
    const bool soon =
        pk_has_stalled(&step->deep_stall, sqrt(totals->sum[PK_OVERLAP_SQUARES]),
                       (pk_stall_rule){0.7, .patience = steps_of(deep_patience, step)});
    const bool deep = step->first_overlap > deep_overlap && step->stall.best > deep_error;
    return (deep ? soon : at_all) ? PK_STUCK : PK_GAINING;
}

double pk_progress_momentum(const pk_timestep *step)
{
    const double still = pk_max(step->stall.steps - step->stall.steps_at_best - still_steps, 0);
    const double memory = first_memory + memory_per_step * step->steps + memory_per_still * still;
    return step->warm ? 1 - 1 / memory : 1;
}
