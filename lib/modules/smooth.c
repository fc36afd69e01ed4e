/* The paper's S: phi = d^2 - |X_i - X_j|^2 */
#include "modules/constraints.h"

static int evaluate(void *user, size_t count, const double *restrict distances,
                    const double *restrict contact_distances, double *restrict values,
                    double *restrict slopes)
{
    (void)user;
    for (size_t k = 0; k < count; k++) {
        values[k] = (contact_distances[k] - distances[k]) * (contact_distances[k] + distances[k]);
        slopes[k] = -2 * distances[k];
    }
    return 0;
}

const pk_constraint pk_smooth_constraint = {.table.evaluate = evaluate};
