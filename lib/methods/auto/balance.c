#include "methods/auto/balance.h"

#include "problem/certificate.h"
#include "problem/objective.h"

#include <limits.h>
#include <string.h>

/* The last two iterates, which trade places at each step. */
enum { ITERATE_NOTE = PK_ASCENT_NOTES, NOTES = ITERATE_NOTE + 2 };

/* The share of the tolerance to reach. */
static const double goal_share = 0.95;

/* It gives up if, at the rate of the last REVIEW_STEPS, that would take more than these steps for
   each body across the packing, and more than this share of the iterations so far. */
enum { REVIEW_STEPS = 50 };
static const double steps_per_breadth = 35, iteration_share = 0.1;

typedef struct balancing {
    const pk_problem *problem;
    const pk_balance *balance;
} balancing;

static bool may_carry(const balancing *with, const pk_batch *rows, size_t k)
{
    return rows->gap[k] <= PK_CLEARLY * with->problem->settings.tolerance * rows->reach[k];
}

static void count_rows(void *context, const pk_batch *rows, pk_totals *totals)
{
    const balancing *with = context;
    (void)totals;
    for (size_t k = 0; k < rows->count; k++) {
        pk_tally(rows, k, may_carry(with, rows, k), with->balance->crowding);
    }
}

static void prime_rows(void *context, const pk_batch *rows, pk_totals *totals)
{
    const balancing *with = context;
    (void)totals;
    for (size_t k = 0; k < rows->count; k++) {
        rows->push[k] = may_carry(with, rows, k) ? rows->force[k] : 0;
        rows->notes[PK_STEP_NOTE][k] = 1 / pk_sum_over_bodies(rows, k, with->balance->crowding);
        rows->notes[PK_EXCESS_NOTE][k] = 0;
        rows->notes[ITERATE_NOTE][k] = rows->notes[ITERATE_NOTE + 1][k] = rows->push[k];
    }
}

/* This is the dual of a time step from rest in which each row either touches or is far away. */
static void ascend_rows(void *context, const pk_batch *listed, pk_totals *totals)
{
    const balancing *with = context;
    pk_batch rows = *listed;
    _Alignas(64) pk_column gap;
    rows.gap = gap;
    rows.force = rows.notes[ITERATE_NOTE + with->balance->steps % 2];
    rows.multiplier = rows.notes[ITERATE_NOTE + 1 - with->balance->steps % 2];
    for (size_t k = 0; k < rows.count; k++) {
        gap[k] = may_carry(with, listed, k) ? 0 : PK_LARGEST;
    }
    for (size_t k = rows.count; k % PK_WIDEST != 0; k++) {
        gap[k] = rows.force[k] = rows.multiplier[k] = 0;
    }
    pk_problem_kernels(with->problem)->ascend(&rows, &with->balance->ascent, totals);
}

static void keep_rows(void *context, const pk_batch *rows, pk_totals *totals)
{
    const balancing *with = context;
    (void)totals;
    memcpy(rows->force, rows->notes[ITERATE_NOTE + with->balance->steps % 2],
           rows->count * sizeof(double));
}

static packing_status prime(pk_problem *problem, pk_balance *balance)
{
    pk_contacts *contacts = &problem->contacts;
    const double *at = pk_positions(contacts);
    const size_t count = pk_problem_layout(problem).count;
    balancing with = {problem, balance};
    pk_totals totals;
    PK_TRY(pk_objective_update(problem, at));
    PK_TRY(pk_contacts_update(contacts, &(pk_list_request){.at = at, .forces = true}));
    PK_TRY(pk_contacts_require_notes(contacts, NOTES));
    PK_TRY(pk_contacts_attach(contacts, &balance->imbalance, PK_WORK_VECTOR));
    PK_TRY(pk_contacts_attach(contacts, &balance->crowding, PK_WORK_SCALARS));
    memset(balance->crowding, 0, count * sizeof(double));
    PK_TRY(pk_contacts_sweep(contacts, &(pk_sweep){at, NULL, count_rows, &with, .serial = true},
                             &totals));
    for (size_t body = 0; body < count; body++) {
        balance->crowding[body] =
            pk_ascent_crowding(balance->crowding[body], pk_problem_sizes(problem)->dimension);
    }
    balance->ascent =
        (pk_ascent){.dt = -1, .step_factor = 1}; /* the velocity is minus the imbalance */
    balance->earlier = PK_LARGEST;
    return pk_contacts_sweep(
        contacts, &(pk_sweep){at, NULL, prime_rows, &with, .imbalance = problem->imbalance},
        &totals);
}

packing_status pk_balance_step(pk_problem *problem, pk_balance *balance, pk_report *report)
{
    pk_contacts *contacts = &problem->contacts;
    balancing with = {problem, balance};
    pk_totals totals;
    if (balance->steps == 0) {
        PK_TRY(prime(problem, balance));
    } else {
        const pk_sweep sweep = {pk_positions(contacts), balance->imbalance, ascend_rows, &with,
                                .imbalance = problem->imbalance};
        PK_TRY(pk_contacts_sweep(contacts, &sweep, &totals));
        pk_ascent_adapt(&balance->ascent, &totals, 1);
    }
    balance->steps++;
    const double residual =
        pk_strict_residual(problem, &(pk_residuals){.imbalance = pk_problem_balance(problem)});
    pk_swap(&balance->imbalance, &problem->imbalance);
    const double goal = goal_share * problem->settings.tolerance;
    if (residual <= goal) {
        report->accuracy = PK_WORTH_MEASURING;
        return pk_contacts_sweep(contacts, &(pk_sweep){.kernel = keep_rows, .context = &with},
                                 &totals);
    }
    if (balance->steps % REVIEW_STEPS != 1) {
        return PACKING_OK;
    }
    const double affordable = pk_max(steps_per_breadth * pk_problem_sizes(problem)->breadth,
                                     iteration_share * (double)problem->iterations);
    const bool stalled =
        residual * pow(pk_min(pk_ratio(residual, balance->earlier), 1), affordable / REVIEW_STEPS) >
        goal;
    balance->earlier = residual;
    return stalled ? PACKING_STALLED : PACKING_OK;
}

void pk_archive_balance(pk_archive *archive, pk_problem *problem, pk_balance *balance)
{
    pk_archive_number(archive, &balance->steps, INT_MAX);
    if (balance->steps > 0) {
        PK_ARCHIVE_REALS(archive, &balance->ascent.dt, &balance->ascent.momentum,
                         &balance->ascent.run, &balance->earlier);
        PK_ARCHIVE_SCALES(archive, &balance->ascent.step_factor);
        pk_archive_vector(archive, &problem->contacts, &balance->imbalance, PK_WORK_VECTOR);
        pk_archive_vector(archive, &problem->contacts, &problem->gradient, PK_WORK_VECTOR);
        pk_archive_notes(archive, &problem->contacts, NOTES);
    }
}
