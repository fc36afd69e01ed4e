/* The handle of packing/io.h. */
#ifndef PK_API_DATA_H
#define PK_API_DATA_H

#include <packing/io.h>

#include "io/reader.h"

struct packing_data {
    pk_content content;
    pk_options options;
    pk_file_clumps clumps; /* the content and the options point here */
    pk_notes notes;
    pk_error error;
};

/* Refuses a NULL handle, one without spheres, and a count that is not theirs. */
packing_status pk_data_check_count(packing_data *data, size_t count);

/* Refuses NULL, and any of `count` times `width` values that is not from `lowest` to 1e300. */
packing_status pk_data_check_values(packing_data *data, const char *what, size_t count,
                                    size_t width, const double *values, double lowest);

#endif
