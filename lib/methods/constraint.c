#include "methods/constraint.h"

#include "geometry/sweep.h"
#include "modules/constraints.h"

#include <string.h>

enum { VALUE_NOTE, SLOPE_NOTE, NOTES };

static bool is_custom(const pk_problem *problem)
{
    return problem->settings.constraint == PK_CUSTOM_CONSTRAINT;
}

static const packing_constraint *table_of(const pk_problem *problem)
{
    static const packing_constraint *const built_in[] = {
        [PK_NONSMOOTH] = &pk_nonsmooth_constraint, [PK_SMOOTH] = &pk_smooth_constraint};
    return is_custom(problem) ? &problem->custom_constraint
                              : built_in[problem->settings.constraint];
}

packing_status pk_constraint_check(const pk_problem *problem)
{
    if (table_of(problem)->evaluate == NULL) {
        return PK_FAIL(
            problem->world.error, PACKING_ERROR_STATE,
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
        return PK_FAIL(problem->world.error, PACKING_ERROR_CALLBACK,
                       "the constraint's callback failed with code %d", code);
    }
    const size_t wild = pk_fewer(pk_first_wild(count, values), pk_first_wild(count, slopes));
    if (wild < count && is_custom(problem)) {
        return PK_FAIL(problem->world.error, PACKING_ERROR_CALLBACK,
                       "the constraint's callback gave a result that is not finite, at distance %g "
                       "and contact distance %g",
                       distances[wild], reaches[wild]);
    }
    return PACKING_OK;
}

static packing_status ask_host(void *context, const pk_span *span, pk_pushes *measured)
{
    return call_checked(context, span->count, measured->distance, span->reach,
                        span->notes[VALUE_NOTE], span->notes[SLOPE_NOTE]);
}

packing_status pk_constraint_prepare(pk_problem *problem, const double *positions)
{
    if (!is_custom(problem)) {
        return PACKING_OK;
    }
    PK_TRY(pk_pairs_require_notes(&problem->world, NOTES));
    return pk_sweep_in_order(&problem->world, positions, ask_host, problem);
}

void pk_constraint_values(const pk_problem *problem, const pk_span *span, const double *distances,
                          pk_phi *phi)
{
    if (is_custom(problem)) {
        memcpy(phi->value, span->notes[VALUE_NOTE], span->count * sizeof(double));
        memcpy(phi->slope, span->notes[SLOPE_NOTE], span->count * sizeof(double));
    } else {
        table_of(problem)->evaluate(NULL, span->count, distances, span->reach, phi->value,
                                    phi->slope);
    }
    for (size_t k = 0; k < span->count; k++) {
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
