/* The options of a read. Zero stands for detection from the content. */
#ifndef PK_IO_OPTIONS_H
#define PK_IO_OPTIONS_H

#include "support/error.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum pk_encoding {
    PK_ANY_ENCODING,
    PK_UTF8,
    PK_UTF16LE,
    PK_UTF16BE,
    PK_UTF32LE,
    PK_UTF32BE,
    PK_WINDOWS_1252
} pk_encoding;

typedef struct pk_options {
    const struct pk_format *format;
    bool has_columns;
    char columns[4096];
    bool has_radius;
    double radius;
    int dimension;
    int64_t frame; /* from 1, or from -1 for the last */
    char separator;
    char decimal;
    pk_encoding encoding;
} pk_options;

/* As packing_data_set_option. */
packing_status pk_options_set(pk_options *options, const char *name, const char *value,
                              pk_error *error);

#endif
