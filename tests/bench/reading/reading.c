/* bench_reading FILE times one read; bench_reading FILE COUNT writes a table to be read. */
#include "../measure.h"

#include <packing/io.h>
#include <stdint.h>
#include <stdlib.h>

/* Every digit is in use, as in the output of a solve. */
static packing_status write_random(packing_data *data, const char *path, size_t count)
{
    double *values = calloc(count, 4 * sizeof *values);
    if (values == NULL) {
        give_up("out of memory", path);
    }
    uint64_t bits = 1;
    for (size_t i = 0; i < 4 * count; ++i) {
        bits = bits * 6364136223846793005U + 1442695040888963407U;
        values[i] = (double)(bits >> 11) * 0x1p-53 * (i < count ? 1 : 100);
    }
    const packing_status status = packing_data_set_spheres(data, 3, count, values + count, values);
    free(values);
    return status == PACKING_OK ? packing_data_write(data, path, NULL) : status;
}

int main(int argc, char **argv)
{
    packing_data *data = NULL;
    if (argc < 2 || argc > 3 || packing_data_create(&data) != PACKING_OK) {
        give_up("usage", "bench_reading FILE [COUNT]");
    }
    const double start = processor_seconds();
    if ((argc == 3 ? write_random(data, argv[1], whole_number(argv[2]))
                   : packing_data_read(data, argv[1])) != PACKING_OK) {
        give_up(argv[1], packing_data_get_error_message(data));
    }
    const double seconds = processor_seconds() - start;
    record_open("reading");
    record_number("count", (double)packing_data_get_count(data));
    record_number("seconds", seconds);
    record_number("bytes", peak_resident_bytes());
    record_close();
    packing_data_destroy(data);
    return 0;
}
