/* W = 0 */
#include "modules/objectives.h"

static int gradient(void *user, int dimension, size_t count, const double *positions, double *out)
{
    (void)user;
    (void)positions;
    for (size_t at = 0; at < count * (size_t)dimension; at++) {
        out[at] = 0;
    }
    return 0;
}

static int value(void *user, int dimension, size_t count, const double *positions, double *out)
{
    (void)user;
    (void)dimension;
    (void)count;
    (void)positions;
    *out = 0;
    return 0;
}

const pk_objective pk_none_objective = {
    .table = {.gradient = gradient, .value = value}, .zero = true, .interchangeable = true};
