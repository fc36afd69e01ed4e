/* --help and the man page, from the tables of subcommands, options and parameters. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "command.h"

void print_overview(void);
void print_help(const subcommand *command);
void print_version(void);

/* In roff, for man(1). */
void print_manual(void);

#endif
