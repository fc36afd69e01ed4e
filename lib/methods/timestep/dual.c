#include "methods/timestep/dual.h"

#include "kernels/specialise.h"

#include <string.h>

/* A row counts toward the masses if it is loaded, or within this relative gap. */
static const double close_gap = 0.05;

typedef struct moving {
    const pk_problem *problem;
    const pk_dual *dual;
} moving;

PK_INLINE void set_velocities(size_t width, const moving *with, size_t begin, size_t end)
{
    const double *mobilities = pk_contacts_mobilities(&with->problem->contacts);
    const double *restrict desired = with->dual->desired;
    const double *restrict imbalance = with->problem->imbalance;
    double *restrict velocity = with->dual->velocity;
    for (size_t body = begin; body < end; body++) {
        const double mobility = mobilities == NULL ? 1 : mobilities[body];
        UNROLL
        for (size_t at = body * width; at < (body + 1) * width; at++) {
            velocity[at] = desired[at] - mobility * imbalance[at];
        }
    }
}

static void velocity_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const moving *with = context;
    (void)totals;
    PK_WITH_AXES(pk_problem_layout(with->problem).width, set_velocities(axes, with, begin, end));
}

static void update_velocities(pk_problem *problem, const pk_dual *dual)
{
    const pk_layout layout = pk_problem_layout(problem);
    pk_parallel(layout.team, layout.count, pk_block_size(layout.count), velocity_task,
                &(moving){problem, dual});
    pk_contacts_mask(&problem->contacts, PK_LOCKS_ALONE, dual->velocity);
    pk_drives_steer(&problem->contacts, dual->ascent.dt);
    pk_linkage_respond(&problem->contacts, dual->velocity);
}

typedef struct counting {
    double *by_body;
    double time; /* after which the gaps count; 0 in a sweep without velocities */
} counting;

static void count_close(void *context, const pk_batch *rows, pk_totals *totals)
{
    const counting *with = context;
    (void)totals;
    for (size_t k = 0; k < rows->count; k++) {
        const double gap = rows->gap[k] + (with->time > 0 ? with->time * rows->rate[k] : 0);
        pk_tally(rows, k, (rows->force[k] != 0) | (gap < close_gap * rows->reach[k]),
                 with->by_body);
    }
}

static void set_steps(void *context, const pk_batch *rows, pk_totals *totals)
{
    const pk_dual *dual = context;
    (void)totals;
    for (size_t k = 0; k < rows->count; k++) {
        const double wall = rows->wall_mobility == NULL ? 0 : rows->wall_mobility[k];
        rows->notes[PK_STEP_NOTE][k] =
            1 / (dual->ascent.dt * (pk_sum_over_bodies(rows, k, dual->inverse_mass) + wall));
        rows->notes[PK_EXCESS_NOTE][k] = 0;
        rows->push[k] = rows->force[k];
        rows->multiplier[k] = dual->shifted ? rows->multiplier[k] : rows->force[k];
    }
}

/* In mid-ascent, the rows count as they are under the present velocities. */
static packing_status weigh(pk_problem *problem, pk_dual *dual, bool in_ascent)
{
    pk_contacts *contacts = &problem->contacts;
    const size_t count = pk_problem_layout(problem).count;
    const double *mobilities = pk_contacts_mobilities(contacts);
    const size_t dimension = pk_problem_sizes(problem)->dimension;
    PK_TRY(pk_contacts_require_notes(contacts, PK_ASCENT_NOTES));
    dual->scope = PK_ALL_PAIRS;
    memset(dual->inverse_mass, 0, count * sizeof(double));
    pk_drives_steer(contacts, dual->ascent.dt);
    pk_contacts_sweep_in_place(
        contacts, (pk_sweep){NULL, in_ascent ? dual->velocity : NULL, count_close,
                             &(counting){dual->inverse_mass, in_ascent ? dual->ascent.dt : 0},
                             .serial = true});
    for (size_t body = 0; body < count; body++) {
        dual->inverse_mass[body] = (mobilities == NULL ? 1 : mobilities[body]) *
                                   pk_ascent_crowding(dual->inverse_mass[body], dimension);
    }
    pk_contacts_sweep_in_place(
        contacts,
        (pk_sweep){.kernel = set_steps, .context = dual, .imbalance = problem->imbalance});
    update_velocities(problem, dual);
    return PACKING_OK;
}

packing_status pk_dual_prime(pk_problem *problem, pk_dual *dual)
{
    dual->ascent.run = 0;
    dual->ascent.momentum = 0;
    dual->shifted = false;
    return weigh(problem, dual, false);
}

packing_status pk_dual_resume(pk_problem *problem, pk_dual *dual, double momentum)
{
    /* So long that the momentum stays at its cap. */
    static const double long_run = 100;
    pk_contacts_swap_forces(&problem->contacts);
    dual->ascent.run = long_run;
    dual->ascent.momentum = momentum;
    dual->shifted = true;
    return weigh(problem, dual, false);
}

packing_status pk_dual_reweigh(pk_problem *problem, pk_dual *dual)
{
    dual->ascent.step_factor = pk_ascent_stride(&dual->ascent);
    dual->shifted = true;
    return weigh(problem, dual, true);
}

typedef struct choosing {
    double dt, gap;
} choosing;

/* A row that is left out forgets its excess, which would be stale on its return. */
static void choose_rows(void *context, const pk_batch *rows, pk_totals *totals)
{
    const choosing with = *(const choosing *)context;
    (void)totals;
    for (size_t k = 0; rows->kind == PK_PAIR && k < rows->count; k++) {
        const bool chosen = (rows->force[k] + rows->multiplier[k] > 0) |
                            (rows->gap[k] + with.dt * rows->rate[k] < with.gap * rows->reach[k]);
        rows->push[k] = chosen;
        rows->notes[PK_EXCESS_NOTE][k] *= chosen;
    }
}

void pk_dual_narrow(pk_problem *problem, pk_dual *dual, double gap)
{
    pk_contacts_sweep_in_place(&problem->contacts, (pk_sweep){NULL, dual->velocity, choose_rows,
                                                              &(choosing){dual->ascent.dt, gap},
                                                              .scope = PK_NEW_SHORTLIST});
    dual->scope = PK_SHORTLIST;
}

/* Notes how far row k is violated, or carries force across a gap, at either end of its range. */
static void track(const pk_batch *rows, size_t k, double gap, pk_totals *totals)
{
    const double least = rows->least == NULL ? 0 : rows->least[k];
    const double pulling = gap / rows->reach[k];
    const double pushing = least > 0 ? (rows->reach[k] - gap - least) / least : PK_LARGEST;
    const double overlap = pk_max(-pk_min(pulling, pushing), 0);
    const double force = rows->force[k];
    totals->sum[PK_OVERLAP_SQUARES] += overlap * overlap;
    totals->sum[PK_VIRIAL] += fabs(force) * rows->reach[k];
    totals->max[PK_OVERLAP] = pk_max(totals->max[PK_OVERLAP], overlap);
    totals->max[PK_GAP] = pk_max(totals->max[PK_GAP], force > 0   ? pulling
                                                      : force < 0 ? pushing
                                                                  : 0);
}

/* The `ascend` kernel for rows with two ends: a force above 0 holds the gap at 0, and one below 0
   holds it at reach - least. The margins take at most the room between those. */
static void ascend_links(const pk_batch *rows, const pk_ascent *ascent, pk_totals *totals)
{
    for (size_t k = 0; k < rows->count; k++) {
        const double least = rows->least[k];
        const double range = rows->reach[k] - least;
        const double margin = pk_min(ascent->margin, range / (rows->reach[k] + least));
        const double room = range - margin * (rows->reach[k] + least);
        const double gap = rows->gap[k] + ascent->dt * rows->rate[k];
        const double excess = margin * rows->reach[k] - gap;
        const double growth = excess - rows->notes[PK_EXCESS_NOTE][k];
        const double force = rows->force[k];
        const double change = force - rows->multiplier[k];
        const double step = ascent->step_factor * rows->notes[PK_STEP_NOTE][k];
        const double free = force + step * excess +
                            ascent->momentum * (change + (1 - ascent->heaviness) * step * growth);
        rows->notes[PK_EXCESS_NOTE][k] = excess;
        rows->multiplier[k] = rows->push[k] =
            pk_max(free, 0) + (least > 0 ? pk_min(free + step * room, 0) : 0);
        totals->sum[PK_ASCENT] +=
            change * (force < 0 || (force == 0 && change > 0) ? excess + room : excess);
        totals->sum[PK_CURVATURE] -= change * growth;
        totals->sum[PK_CURVATURE_ALLOWED] += change * change / step;
        track(rows, k, gap, totals);
    }
}

static void ascend_rows(void *context, const pk_batch *rows, pk_totals *totals)
{
    const moving *with = context;
    pk_ascent ascent = with->dual->ascent;
    ascent.heaviness = with->dual->shifted ? 1 : ascent.heaviness;
    if (rows->kind == PK_LINK) {
        ascend_links(rows, &ascent, totals);
    } else {
        pk_problem_kernels(with->problem)->ascend(rows, &ascent, totals);
    }
}

/* Across a shift, the change of the gaps says nothing of the curvature. */
pk_totals pk_dual_ascend(pk_problem *problem, pk_dual *dual)
{
    pk_totals totals = pk_contacts_sweep_in_place(
        &problem->contacts, (pk_sweep){NULL, dual->velocity, ascend_rows, &(moving){problem, dual},
                                       .imbalance = problem->imbalance, .scope = dual->scope});
    totals.sum[PK_CURVATURE] = dual->shifted ? 0 : totals.sum[PK_CURVATURE];
    dual->shifted = false;
    return totals;
}

static void measure_rows(void *context, const pk_batch *rows, pk_totals *totals)
{
    const moving *with = context;
    for (size_t k = 0; k < rows->count; k++) {
        track(rows, k, rows->gap[k] + with->dual->ascent.dt * rows->rate[k], totals);
    }
}

pk_totals pk_dual_measure(pk_problem *problem, const pk_dual *dual)
{
    return pk_contacts_sweep_in_place(
        &problem->contacts,
        (pk_sweep){NULL, dual->velocity, measure_rows, .context = &(moving){problem, dual}});
}

void pk_dual_proceed(pk_problem *problem, pk_dual *dual, const pk_totals *totals,
                     double most_momentum)
{
    pk_contacts_swap_forces(&problem->contacts);
    update_velocities(problem, dual);
    pk_ascent_adapt(&dual->ascent, totals, most_momentum);
}
