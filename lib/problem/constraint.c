#include "problem/constraint.h"

#include <string.h>

enum { VALUE_NOTE, SLOPE_NOTE, NOTES };

static bool from_host(const pk_problem *problem)
{
    return pk_problem_constraint(problem)->from_host;
}

static const packing_constraint *table_of(const pk_problem *problem)
{
    return from_host(problem) ? &problem->custom_constraint
                              : &pk_problem_constraint(problem)->table;
}

packing_status pk_constraint_check(const pk_problem *problem)
{
    if (table_of(problem)->evaluate == NULL) {
        return PK_FAIL(
            problem->error, PACKING_ERROR_STATE,
            "the constraint is custom, but has no callback: attach it with packing_set_constraint");
    }
    return PACKING_OK;
}

static packing_status call_checked(const pk_problem *problem, size_t count, const double *distances,
                                   const double *reaches, double *values, double *slopes)
{
    const packing_constraint *table = table_of(problem);
    const int code = table->evaluate(table->user, count, distances, reaches, values, slopes);
    if (code != 0) {
        return PK_FAIL(problem->error, PACKING_ERROR_CALLBACK,
                       "the constraint's callback failed with code %d", code);
    }
    const size_t wild = pk_fewer(pk_first_wild(count, values), pk_first_wild(count, slopes));
    if (wild < count && from_host(problem)) {
        return PK_FAIL(problem->error, PACKING_ERROR_CALLBACK,
                       "the constraint's callback gave a result that is not finite, at distance %g "
                       "and contact distance %g",
                       distances[wild], reaches[wild]);
    }
    return PACKING_OK;
}

static packing_status ask_host(void *problem, const pk_batch *pairs)
{
    return call_checked(problem, pairs->count, pairs->distance, pairs->reach,
                        pairs->notes[VALUE_NOTE], pairs->notes[SLOPE_NOTE]);
}

packing_status pk_constraint_prepare(pk_problem *problem, const double *positions)
{
    if (!from_host(problem)) {
        return PACKING_OK;
    }
    PK_TRY(pk_contacts_require_notes(&problem->contacts, NOTES));
    return pk_contacts_visit_pairs(&problem->contacts, positions, ask_host, problem);
}

void pk_constraint_values(const pk_problem *problem, const pk_batch *pairs, pk_phi *phi)
{
    if (from_host(problem)) {
        memcpy(phi->value, pairs->notes[VALUE_NOTE], pairs->count * sizeof(double));
        memcpy(phi->slope, pairs->notes[SLOPE_NOTE], pairs->count * sizeof(double));
    } else {
        table_of(problem)->evaluate(NULL, pairs->count, pairs->distance, pairs->reach, phi->value,
                                    phi->slope);
    }
    for (size_t k = 0; k < pairs->count; k++) {
        phi->slope[k] = fabs(phi->slope[k]);
    }
}

packing_status pk_constraint_unit_slope(const pk_problem *problem, double *slope)
{
    const double *unit = &problem->world.sizes.unit;
    double value = 0;
    PK_TRY(call_checked(problem, 1, unit, unit, &value, slope));
    *slope = fabs(*slope) > 1 / PK_LARGEST ? fabs(*slope) : 1;
    return PACKING_OK;
}
