/* Measures of how the spheres are arranged. */
#include <packing/search.h>

#include "api/handle.h"
#include "search/bond_order.h"
#include "search/correlation.h"

packing_status packing_get_bond_order(const packing_solver *solver, double *order)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, order);
    const pk_sizes sizes = pk_problem_measure_sizes(solver->problem);
    pk_handle_for_reading(solver)->busy++;
    const packing_status status = pk_bond_order(&solver->problem->world, &sizes, order);
    pk_handle_for_reading(solver)->busy--;
    return status;
}

packing_status packing_get_pair_correlation(const packing_solver *solver, double range,
                                            size_t count, double *values)
{
    /* In shortest periods: beyond this, pairs would have too many images to count. */
    static const double longest_range = 10;
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, values);
    const pk_world *world = &solver->problem->world;
    if (count == 0 || !pk_is_size(range) || range == 0 ||
        (world->space.periodic && range > longest_range * world->space.shortest)) {
        return PK_REFUSE(solver,
                         "the range is %g in %zu bins; it needs a bin, and must be from 1e-50 to "
                         "1e50 and within ten periods",
                         range, count);
    }
    const double unit = pk_problem_measure_sizes(solver->problem).unit;
    pk_handle_for_reading(solver)->busy++;
    const packing_status status = pk_pair_correlation(world, unit, range, count, values);
    pk_handle_for_reading(solver)->busy--;
    return status;
}
