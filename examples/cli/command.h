/* Subcommands and their options. The parser, --help and the man page all read these tables, so a
 * new subcommand is one file that defines a `subcommand`, and one row in commands.c. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

enum { EXIT_CERTIFIED = 0, EXIT_NOT_CERTIFIED = 1, EXIT_BAD_INPUT = 2 };

/* A list of options ends with an empty one. */
typedef struct option {
    const char *name;  /* Without dashes. */
    const char *value; /* What the help calls its value; NULL for a switch. */
    const char *help;
} option;

typedef struct option_group {
    const char *title;
    const option *options;
} option_group;

typedef struct example {
    const char *purpose;
    const char *line;
} example;

typedef struct request request;

enum { MAX_OPTION_GROUPS = 8, MAX_EXAMPLES = 5 };

typedef struct subcommand {
    const char *name;
    const char *usage;   /* What follows the name. */
    const char *summary; /* A few words. */
    const char *description;
    size_t min_operands, max_operands;
    const option *options; /* Its own, or NULL. They hide shared options of the same name. */
    const option_group *groups[MAX_OPTION_GROUPS + 1];
    example examples[MAX_EXAMPLES + 1];
    int (*run)(const request *); /* Returns the exit status. */
} subcommand;

/* Both lists end with NULL. */
extern const subcommand *const subcommands[];
extern const option_group *const shared_groups[];

extern const option_group input_options, container_options, hold_options, sphere_options,
    shape_options, search_options, solver_options, output_options, general_options;

#endif
