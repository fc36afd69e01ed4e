/* The result of a subcommand, as aligned lines or, under --json, as one object. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "request.h"
#include <stdint.h>
#include <stdio.h>

typedef struct report {
    FILE *file; /* NULL under --quiet. */
    bool json;
    bool first;     /* Nothing stands yet in the innermost object or list. */
    size_t depth;   /* Of open groups. */
    char closer[8]; /* Of each open group. */
} report;

/* It goes to standard output, unless a file of spheres goes there. */
report report_begin(const request *asked);
void report_end(report *self);

/* Keys are JSON's; the lines show them with spaces for underscores. */
void report_text(report *self, const char *key, const char *value);
void report_real(report *self, const char *key, double value);
void report_integer(report *self, const char *key, int64_t value);
void report_vector(report *self, const char *key, size_t count, const double *values);

/* An object or a list, up to report_close(); as lines, all that it holds shares one line. What a
 * list holds has the key NULL. */
void report_open_object(report *self, const char *key);
void report_open_list(report *self, const char *key);
void report_close(report *self);

/* Whether a path is - or another name of standard output. */
bool is_standard_output(const char *path);

/* Whether the request sends a file to standard output. */
bool writes_standard_output(const request *asked);

#endif
