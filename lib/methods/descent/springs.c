#include "methods/descent/springs.h"

#include "problem/constraint.h"
#include "problem/objective.h"

typedef struct springs {
    const pk_problem *problem;
    pk_spring spring;
    const double *factors;
    bool loaded;
} springs;

/* The springs feel the gap that the tangent of phi gives, at most a reach deep. The maxima are
   still those of the true gaps. */
static void push_by_phi(const springs *with, const pk_batch *rows, const double *factors,
                        pk_totals *totals)
{
    const pk_totals before = *totals;
    pk_phi phi;
    _Alignas(64) pk_column gap = {0};
    pk_constraint_values(with->problem, rows, &phi);
    for (size_t k = 0; k < rows->count; k++) {
        const double beyond = phi.value[k] > 0 ? -rows->reach[k] : rows->gap[k];
        gap[k] = phi.slope[k] * rows->reach[k] > fabs(phi.value[k]) ? -phi.value[k] / phi.slope[k]
                                                                    : beyond;
    }
    pk_batch shaped = *rows;
    shaped.gap = gap;
    pk_problem_kernels(with->problem)->spring(&shaped, with->spring, factors, totals);
    double overlap = before.max[PK_OVERLAP];
    double widest = before.max[PK_GAP];
    for (size_t k = 0; k < rows->count; k++) {
        const double relative = rows->gap[k] / rows->reach[k];
        overlap = pk_max(overlap, -relative);
        widest = pk_max(widest, with->loaded && rows->push[k] > 0 ? relative : 0);
    }
    totals->max[PK_OVERLAP] = overlap;
    totals->max[PK_GAP] = widest;
}

static void push(void *context, const pk_batch *listed, pk_totals *totals)
{
    const springs *with = context;
    pk_batch rows = *listed;
    rows.force = with->loaded ? rows.force : NULL;
    _Alignas(64) pk_column products;
    const double *factors = with->factors != NULL ? products : NULL;
    const uint32_t *partners = pk_partners(&rows);
    for (size_t k = 0; k < (factors != NULL ? rows.count : 0); k++) {
        products[k] = with->factors[rows.first[k]] * with->factors[partners[k]];
    }
    if (pk_constraint_shapes(with->problem, &rows)) {
        push_by_phi(with, &rows, factors, totals);
    } else {
        pk_problem_kernels(with->problem)->spring(&rows, with->spring, factors, totals);
    }
}

packing_status pk_springs_evaluate(pk_problem *problem, const double *positions, pk_spring spring,
                                   const double *factors, pk_spring_use use,
                                   pk_residuals *residuals)
{
    springs with = {problem, spring, factors, use != PK_SPRINGS_ALONE};
    const pk_sweep sweep = {
        positions, NULL, push, &with, problem->imbalance, .dry = use == PK_SPRINGS_DRY};
    pk_totals totals;
    PK_TRY(with.loaded ? pk_objective_update(problem, positions) : PACKING_OK);
    PK_TRY(pk_constraint_prepare(problem, positions));
    PK_TRY(pk_contacts_sweep(&problem->contacts, &sweep, &totals));
    *residuals = pk_residuals_of(&totals);
    residuals->imbalance = with.loaded ? pk_problem_balance(problem) : 0;
    return PACKING_OK;
}
