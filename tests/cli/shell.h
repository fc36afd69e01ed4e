/* Runs shell lines in a scratch folder, with the built command on the PATH as `packing`. */
#ifndef TESTS_SHELL_H
#define TESTS_SHELL_H

#include "problem.h"
#include "testing.h"
#include <stdbool.h>
#include <string.h>

/* The latest line's output, which holds until the next. */
extern char *printed, *complained;

/* Group fixtures. */
int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);

/* Runs a line, and fails the test, showing the output, unless it exits with `status`. */
__attribute__((format(printf, 2, 3))) void expect_exit(int status, const char *format, ...);

bool has_program(const char *name);

void write_file(const char *path, const char *text);

/* A file's text, which holds until the next call. */
const char *text_of(const char *path);

/* Those of a CSV file that has a header, and no column but the centre and the radius. */
problem read_spheres(const char *path, int dimension);

size_t occurrences(const char *text, const char *part);

/* The number after the first `"key": ` in what was printed. */
double printed_number(const char *key);

/* These two ask Python's parsers. */
void assert_well_formed_xml(const char *path);
void assert_printed_json(void);

#define assert_contains(text, part)                       \
    do {                                                  \
        const char *text_ = (text);                       \
        if (!strstr(text_, part)) {                       \
            fail_msg("no '%s' in: %.2000s", part, text_); \
        }                                                 \
    } while (0)

#endif
