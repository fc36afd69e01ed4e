#include <packing/generate.h>

#include "search/scatter.h"
#include "search/sizes.h"

#include <stdio.h>

/* Radii and centres of one seed must not be correlated, with each other or with a solve. */
enum { RADII_STREAM = 0x72616469, CENTRES_STREAM = 0x63656e74 };

/* `table` is a public struct, which starts with its size. */
static packing_status check_call(const void *table, size_t least_size, int dimension, size_t count,
                                 const double *output, pk_error *error)
{
    if (table == NULL || (output == NULL && count > 0)) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "the description or the output is NULL");
    }
    if (*(const size_t *)table < least_size) {
        return PK_FAIL(error, PACKING_ERROR_ARGUMENT,
                       "the field `size` is %zu; set it to the size of its struct",
                       *(const size_t *)table);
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

packing_status packing_generate_radii(const packing_sizes *sizes, int dimension, uint64_t seed,
                                      size_t count, double *radii, char *message)
{
    pk_error error;
    packing_status status = check_call(sizes, sizeof *sizes, dimension, count, radii, &error);
    if (status == PACKING_OK) {
        status = pk_radii_check(sizes, &error);
    }
    if (status == PACKING_OK) {
        pk_random random = pk_random_stream(seed, RADII_STREAM);
        pk_radii_draw(sizes, dimension, &random, count, radii);
    }
    return report(status, &error, message);
}

packing_status packing_generate_positions(const packing_region *region, int dimension,
                                          uint64_t seed, size_t count, double *positions,
                                          char *message)
{
    pk_error error;
    packing_status status = check_call(region, sizeof *region, dimension, count, positions, &error);
    if (status == PACKING_OK) {
        status = pk_region_check(region, dimension, &error);
    }
    if (status == PACKING_OK) {
        pk_random random = pk_random_stream(seed, CENTRES_STREAM);
        for (size_t i = 0; i < count; i++) {
            pk_region_draw(region, dimension, &random, positions + i * (size_t)dimension);
        }
    }
    return report(status, &error, message);
}
