#include "methods/timestep/dual.h"

#include "kernels/specialise.h"

#include <string.h>

/* A row counts toward the masses if it is loaded, or within this relative gap. */
static const double close_gap = 0.05;

/* In reaches: how much deeper a row may go that is already half a reach deep. */
static const double least_room = 1e-3;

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

static void update_velocities(const pk_problem *problem, const pk_dual *dual)
{
    const pk_layout layout = pk_problem_layout(problem);
    pk_parallel(layout.threads, layout.count, PK_BLOCK, velocity_task, &(moving){problem, dual});
}

static void count_close(void *by_body, const pk_batch *rows, pk_totals *totals)
{
    (void)totals;
    for (size_t k = 0; k < rows->count; k++) {
        pk_tally(rows, k, (rows->force[k] != 0) | (rows->gap[k] < close_gap * rows->reach[k]),
                 by_body);
    }
}

static void prime_rows(void *context, const pk_batch *rows, pk_totals *totals)
{
    const pk_dual *dual = context;
    (void)totals;
    for (size_t k = 0; k < rows->count; k++) {
        rows->notes[PK_STEP_NOTE][k] =
            1 / (dual->ascent.dt * pk_sum_over_bodies(rows, k, dual->inverse_mass));
        rows->notes[PK_EXCESS_NOTE][k] = 0;
        rows->multiplier[k] = rows->push[k] = rows->force[k];
    }
}

packing_status pk_dual_prime(pk_problem *problem, pk_dual *dual)
{
    const size_t count = pk_problem_layout(problem).count;
    const double *mobilities = pk_contacts_mobilities(&problem->contacts);
    const size_t dimension = pk_problem_sizes(problem)->dimension;
    PK_TRY(pk_contacts_require_notes(&problem->contacts, PK_ASCENT_NOTES));
    memset(dual->inverse_mass, 0, count * sizeof(double));
    pk_contacts_sweep_in_place(
        &problem->contacts,
        (pk_sweep){.kernel = count_close, .context = dual->inverse_mass, .serial = true});
    for (size_t body = 0; body < count; body++) {
        dual->inverse_mass[body] = (mobilities == NULL ? 1 : mobilities[body]) *
                                   pk_ascent_crowding(dual->inverse_mass[body], dimension);
    }
    pk_contacts_sweep_in_place(
        &problem->contacts,
        (pk_sweep){.kernel = prime_rows, .context = dual, .imbalance = problem->imbalance});
    update_velocities(problem, dual);
    dual->ascent.run = 0;
    dual->ascent.momentum = 0;
    return PACKING_OK;
}

static void ascend_rows(void *context, const pk_batch *rows, pk_totals *totals)
{
    const moving *with = context;
    pk_problem_kernels(with->problem)->ascend(rows, &with->dual->ascent, totals);
}

pk_totals pk_dual_ascend(pk_problem *problem, pk_dual *dual)
{
    return pk_contacts_sweep_in_place(
        &problem->contacts, (pk_sweep){NULL, dual->velocity, ascend_rows, &(moving){problem, dual},
                                       .imbalance = problem->imbalance});
}

void pk_dual_proceed(pk_problem *problem, pk_dual *dual, const pk_totals *totals,
                     double most_momentum)
{
    pk_contacts_swap_forces(&problem->contacts);
    update_velocities(problem, dual);
    pk_ascent_adapt(&dual->ascent, totals, most_momentum);
}

static void find_unsafe_share(void *dt, const pk_batch *rows, pk_totals *totals)
{
    for (size_t k = 0; k < rows->count; k++) {
        const double room = pk_max(rows->gap[k] + rows->reach[k] / 2, least_room * rows->reach[k]);
        const double closing = -*(const double *)dt * rows->rate[k];
        totals->max[0] = pk_max(totals->max[0], closing > room ? 1 - room / closing : 0);
    }
}

double pk_dual_safe_share(pk_problem *problem, const double *velocity, double dt)
{
    return 1 -
           pk_contacts_sweep_in_place(&problem->contacts,
                                      (pk_sweep){NULL, velocity, find_unsafe_share, .context = &dt})
               .max[0];
}
