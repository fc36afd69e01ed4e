/* A parsed command line. Whatever is wrong with it ends the program through fail(). */
#ifndef CLI_REQUEST_H
#define CLI_REQUEST_H

#include "command.h"

typedef struct given_option {
    const char *name;
    const char *value; /* Empty for a switch. */
} given_option;

struct request {
    const subcommand *command;
    size_t operand_count;
    const char **operands;
    size_t option_count;
    given_option *options; /* In the order given. */
};

/* Parses the words after the subcommand's name, which must outlive the request. */
request request_parse(const subcommand *command, size_t count, char *const *words);
void request_free(request *self);

/* The subcommand of this name; fails with the nearest known name if there is none. */
const subcommand *find_subcommand(const char *name);

/* The option of this name that a subcommand takes, or NULL. */
const option *find_option(const subcommand *command, const char *name);

/* The one-letter form of an option, or 0. */
char option_letter(const option *row);

/* The last value given, or NULL. */
const char *option_text(const request *self, const char *name);
bool option_given(const request *self, const char *name);

/* Fails if both options are given, as two containers. */
void refuse_together(const request *self, const char *first, const char *second);

/* Whether the value of some --set starts with `prefix`. */
bool sets_parameter(const request *self, const char *prefix);

/* The value, or `fallback` if the option is absent. Numbers are finite and within the bounds. */
double option_real(const request *self, const char *name, double lowest, double highest,
                   double fallback);
size_t option_count(const request *self, const char *name, size_t lowest, size_t highest,
                    size_t fallback);

/* The value's place in `words`, which ends with NULL. */
int option_choice(const request *self, const char *name, const char *const *words, int fallback);

/* For a value such as "a,c": a bit for each of `words` that it names. */
unsigned option_set(const request *self, const char *name, const char *const *words,
                    unsigned fallback);

#endif
