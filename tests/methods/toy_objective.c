/* A whole objective in one file: W = 1/2 sum |X_i|^2, by its gradient alone. */
#include "modules/objectives.h"

#include <string.h>

static int gradient(void *user, int dimension, size_t count, const double *positions, double *out)
{
    (void)user;
    memcpy(out, positions, count * (size_t)dimension * sizeof *out);
    return 0;
}

const pk_objective pk_well_objective = {
    .table.gradient = gradient, .curvature = 1, .interchangeable = true};
