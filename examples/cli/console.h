/* Messages and progress on standard error, and the handling of Ctrl-C. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include <stdbool.h>
#include <stdio.h>

#ifdef __GNUC__
#define PRINTF_LIKE __attribute__((format(printf, 1, 2)))
#else
#define PRINTF_LIKE
#endif

void console_configure(bool quiet, bool json);

/* Says why the command cannot go on, under --json also as an object, and exits with status 2. */
PRINTF_LIKE _Noreturn void fail(const char *format, ...);

/* A message that --quiet does not hide. */
PRINTF_LIKE void print_error(const char *format, ...);

/* A message that --quiet hides. */
PRINTF_LIKE void note(const char *format, ...);

/* Writes text with control characters, which could drive a terminal, replaced. */
void write_printable(FILE *file, const char *text);

/* Zeroed memory; fails if there is none. */
void *allocate(size_t count, size_t size);

/* Seconds on a steady clock. */
double seconds_now(void);

/* Whether it is time for a new progress line: a few times a second, and only on a terminal. The
 * time until progress_show() is kept to a small share of the whole. */
bool progress_is_due(void);
PRINTF_LIKE void progress_show(const char *format, ...);
void progress_clear(void);

/* From here on, Ctrl-C and SIGTERM only set interrupted(). Another, a second later, kills. */
void catch_interrupts(void);
bool interrupted(void);

#endif
