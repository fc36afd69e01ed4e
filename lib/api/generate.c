#include <packing/generate.h>

#include "api/sized.h"
#include "search/scatter.h"
#include "search/sizes.h"

#include <stdio.h>

/* Radii and centres of one seed must not be correlated, with each other or with a solve. */
enum { RADII_STREAM = 0x72616469, CENTRES_STREAM = 0x63656e74 };

static packing_status check_call(int dimension, size_t count, const double *output, pk_error *error)
{
    if (output == NULL && count > 0) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "the output is NULL");
    }
    if (dimension < 1 || dimension > PACKING_MAX_DIMENSION) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "the dimension is %d; it must be 1 to %d",
                       dimension, PACKING_MAX_DIMENSION);
    }
    return PACKING_OK;
}

static packing_status report(packing_status status, const pk_error *error, char *message)
{
    if (message != NULL) {
        (void)snprintf(message, PACKING_GENERATE_MESSAGE_SIZE, "%.*s",
                       PACKING_GENERATE_MESSAGE_SIZE - 1, status == PACKING_OK ? "" : error->text);
    }
    return status;
}

static packing_status draw_radii(const packing_sizes *given, int dimension, pk_random random,
                                 size_t count, double *radii, pk_error *error)
{
    packing_sizes sizes;
    PK_TRY(pk_read_sized(error, "description", given, PK_SIZE_THROUGH(packing_sizes, shares),
                         &sizes, sizeof sizes));
    PK_TRY(check_call(dimension, count, radii, error));
    PK_TRY(pk_radii_check(&sizes, error));
    pk_radii_draw(&sizes, dimension, &random, count, radii);
    return PACKING_OK;
}

packing_status packing_generate_radii(const packing_sizes *sizes, int dimension, uint64_t seed,
                                      size_t count, double *radii, char *message)
{
    pk_error error;
    return report(
        draw_radii(sizes, dimension, pk_random_stream(seed, RADII_STREAM), count, radii, &error),
        &error, message);
}

static packing_status draw_centres(const packing_region *given, int dimension, pk_random random,
                                   size_t count, double *positions, pk_error *error)
{
    packing_region region;
    PK_TRY(pk_read_sized(error, "region", given, PK_SIZE_THROUGH(packing_region, upper), &region,
                         sizeof region));
    PK_TRY(check_call(dimension, count, positions, error));
    PK_TRY(pk_region_check(&region, dimension, error));
    for (size_t i = 0; i < count; i++) {
        pk_region_draw(&region, dimension, &random, positions + i * (size_t)dimension);
    }
    return PACKING_OK;
}

packing_status packing_generate_positions(const packing_region *region, int dimension,
                                          uint64_t seed, size_t count, double *positions,
                                          char *message)
{
    pk_error error;
    return report(draw_centres(region, dimension, pk_random_stream(seed, CENTRES_STREAM), count,
                               positions, &error),
                  &error, message);
}
