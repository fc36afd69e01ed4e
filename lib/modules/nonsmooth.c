/* The paper's NS: phi = d - |X_i - X_j| */
#include "modules/constraints.h"

static int evaluate(void *user, size_t count, const double *restrict distances,
                    const double *restrict contact_distances, double *restrict values,
                    double *restrict slopes)
{
    (void)user;
    for (size_t k = 0; k < count; k++) {
        values[k] = contact_distances[k] - distances[k];
        slopes[k] = -1;
    }
    return 0;
}

const pk_constraint pk_nonsmooth_constraint = {.table.evaluate = evaluate, .linear = true};
