/* What the tests of files share. */
#ifndef TESTS_IO_FILES_H
#define TESTS_IO_FILES_H

#include "testing.h"

#include <stdbool.h>

/* A handle with options such as "radius=0.5 columns=x,y". */
packing_data *data_with(const char *options);

/* These fail the test if the reader refuses. */
packing_data *read_text(const char *options, const char *text);
packing_data *read_path(const char *options, const char *path);

/* The message must hold each part of `parts`, which "..." separates, in that order. */
void assert_mentions(const char *message, const char *parts);
void assert_refused(const char *options, const char *text, const char *parts);

void assert_data_ok(const packing_data *data, packing_status status);

/* The same bits in every centre and radius. */
void assert_same_spheres(const packing_data *first, const packing_data *second);

/* A column's cells, joined by "|". */
void assert_column(const packing_data *data, const char *name, const char *cells);

/* A whole file, with a NUL after it. The caller frees it. `size` may be NULL. */
char *slurp(const char *path, size_t *size);

/* What a handle writes in a format must be exactly `expected`. */
void assert_written(packing_data *data, const char *format, const char *expected);

/* Group fixtures that make a scratch folder the working one, and remove it. */
int enter_scratch(void **state);
int leave_scratch(void **state);

#endif
