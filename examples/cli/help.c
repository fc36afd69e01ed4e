#include "help.h"

#include "request.h"
#include <math.h>
#include <packing/packing.h>
#include <stdio.h>
#include <string.h>

enum { LINE_WIDTH = 80, TERM_WIDTH = 25, TEXT_SIZE = 1024 };

/* How the parts of a text are set: for a terminal, or in roff. */
typedef struct style {
    void (*heading)(const char *text);
    void (*paragraph)(const char *text);
    void (*entry)(const char *term, const char *text);
    void (*sample)(const example *sample);
} style;

static const char purpose[] = "turn overlapping spheres into a packing with no overlap";
static const char formats[] =
    "Tables, extended XYZ, LAMMPS and LIGGGHTS data and dump, and .xyzd are read by their content, "
    "also in gzip; "
    "a FILE of - is standard input. A result is certified when the worst overlap, 1 - distance / "
    "(sum of radii), is within overlap_tolerance and the forces balance within tolerance. Ctrl-C "
    "ends a solve and writes the state so far.";

/* Prints words from `column` on, and starts each further line at `indent`. */
static void wrap(const char *text, int column, int indent)
{
    for (bool first = true; *text; first = false) {
        const int length = (int)strcspn(text, " ");
        if (!first && column + 1 + length > LINE_WIDTH) {
            column = printf("\n%*s", indent, "") - 1;
        } else if (!first) {
            column += printf(" ");
        }
        column += printf("%.*s", length, text);
        text += length + (text[length] ? 1 : 0);
    }
    putchar('\n');
}

static void plain_heading(const char *text)
{
    printf("\n%s:\n", text);
}

static void plain_paragraph(const char *text)
{
    putchar('\n');
    wrap(text, 0, 0);
}

static void plain_entry(const char *term, const char *text)
{
    const int used = printf("  %s", term);
    if (used + 2 > TERM_WIDTH) {
        printf("\n%*s", TERM_WIDTH, "");
    } else {
        printf("%*s", TERM_WIDTH - used, "");
    }
    wrap(text, TERM_WIDTH, TERM_WIDTH);
}

static void plain_sample(const example *sample)
{
    printf("  # %s\n  %s\n", sample->purpose, sample->line);
}

static void roff_line(const char *before, const char *text, const char *after)
{
    printf("%s\\&", before);
    for (; *text; text++) {
        const char *escape = *text == '-' ? "\\-" : *text == '\\' ? "\\e" : NULL;
        if (escape) {
            fputs(escape, stdout);
        } else {
            putchar(*text);
        }
    }
    printf("%s\n", after);
}

static void roff_heading(const char *text)
{
    printf(".SS \"%s\"\n", text);
}

static void roff_paragraph(const char *text)
{
    roff_line(".PP\n", text, "");
}

static void roff_entry(const char *term, const char *text)
{
    roff_line(".TP\n\\fB", term, "\\fR");
    roff_line("", text, "");
}

static void roff_sample(const example *sample)
{
    roff_line(".PP\n.EX\n# ", sample->purpose, "");
    roff_line("", sample->line, "\n.EE");
}

static const style plain = {plain_heading, plain_paragraph, plain_entry, plain_sample};
static const style roff = {roff_heading, roff_paragraph, roff_entry, roff_sample};

/* With a subcommand, leaves out the shared options that its own hide. */
static void list_options(const style *set, const option *options, const subcommand *command)
{
    for (const option *row = options; row && row->name; row++) {
        if (command && find_option(command, row->name) != row) {
            continue;
        }
        const char letter[] = {'-', option_letter(row), ',', ' ', '\0'};
        char term[TEXT_SIZE];
        snprintf(term, sizeof term, "%s--%s%s%s", letter[1] ? letter : "", row->name,
                 row->value ? " " : "", row->value ? row->value : "");
        set->entry(term, row->help);
    }
}

static void list_groups(const style *set, const option_group *const *groups,
                        const subcommand *command)
{
    for (; *groups; groups++) {
        set->heading((*groups)->title);
        list_options(set, (*groups)->options, command);
    }
}

static void list_examples(const style *set, const subcommand *command)
{
    for (const example *sample = command->examples; sample->line; sample++) {
        set->sample(sample);
    }
}

static void list_parameters(const style *set)
{
    for (size_t i = 0; packing_describe_parameter(i); i++) {
        const packing_parameter_info *row = packing_describe_parameter(i);
        char term[TEXT_SIZE], text[TEXT_SIZE];
        snprintf(text, sizeof text, "%s", row->help);
        for (size_t k = 0; row->choices && row->choices[k]; k++) {
            const size_t used = strlen(text);
            snprintf(text + used, sizeof text - used, "%s%s%s", k ? ", " : " One of ",
                     row->choices[k], row->choices[k + 1] ? "" : ".");
        }
        /* The command sets these two itself. */
        if (strcmp(row->name, "threads") == 0) {
            snprintf(term, sizeof term, "threads=0");
        } else if (strcmp(row->name, "objective") == 0) {
            snprintf(term, sizeof term, "objective");
        } else if (isnan(row->initial)) {
            snprintf(term, sizeof term, "%s=auto", row->name);
        } else if (row->choices) {
            snprintf(term, sizeof term, "%s=%s", row->name, row->choices[(size_t)row->initial]);
        } else {
            snprintf(term, sizeof term, "%s=%.15g", row->name, row->initial);
        }
        set->entry(term, text);
    }
}

static void list_exit_statuses(const style *set)
{
    set->entry("0", "Certified. For check: no overlap. For convert: written.");
    set->entry("1", "Not certified. The state that was reached is written.");
    set->entry("2", "Bad usage or input, or an output that could not be written.");
}

void print_overview(void)
{
    printf("packing: %s\n\n"
           "Usage: packing SUBCOMMAND [FILE] [OPTION...]\n"
           "       packing SUBCOMMAND --help\n"
           "       packing --help | --version | --manual\n",
           purpose);
    plain_heading("Subcommands");
    for (const subcommand *const *command = subcommands; *command; command++) {
        plain_entry((*command)->name, (*command)->summary);
    }
    plain_heading("Examples");
    for (const subcommand *const *command = subcommands; *command; command++) {
        printf("  %s\n", (*command)->examples[0].line);
    }
    plain_paragraph(formats);
    list_groups(&plain, shared_groups, NULL);
    plain_heading("Parameters for --set, with their defaults");
    list_parameters(&plain);
    plain_heading("Exit status");
    list_exit_statuses(&plain);
}

void print_help(const subcommand *command)
{
    const int used = printf("Usage: packing %s ", command->name);
    wrap(command->usage, used, used);
    plain_paragraph(command->description);
    plain_heading("Examples");
    list_examples(&plain, command);
    if (command->options) {
        plain_heading("Options");
    }
    list_options(&plain, command->options, command);
    list_groups(&plain, command->groups, command);
}

void print_version(void)
{
    const int version = packing_version();
    printf("packing %d.%d.%d\n", version / 10000, version / 100 % 100, version % 100);
}

void print_manual(void)
{
    printf(".TH PACKING 1 \"\" \"libpacking %d.%d\" \"User Commands\"\n.nh\n.ad l\n"
           ".SH NAME\npacking \\- %s\n.SH SYNOPSIS\n",
           PACKING_VERSION_MAJOR, PACKING_VERSION_MINOR, purpose);
    for (const subcommand *const *command = subcommands; *command; command++) {
        printf(".B packing %s\n", (*command)->name);
        roff_line("", (*command)->usage, "\n.br");
    }
    puts(".B packing\n\\-\\-help | \\-\\-version | \\-\\-manual\n.SH DESCRIPTION");
    roff_line("", formats, "");
    puts(".SH SUBCOMMANDS");
    for (const subcommand *const *command = subcommands; *command; command++) {
        roff_heading((*command)->name);
        roff_line("", (*command)->description, "");
        list_options(&roff, (*command)->options, NULL);
        list_examples(&roff, *command);
    }
    puts(".SH OPTIONS");
    list_groups(&roff, shared_groups, NULL);
    puts(".SH PARAMETERS\nFor \\fB\\-\\-set\\fR, with their defaults.");
    list_parameters(&roff);
    puts(".SH \"EXIT STATUS\"");
    list_exit_statuses(&roff);
    puts(
        ".SH \"SEE ALSO\"\nP. Degond, M. A. Ferreira and S. Motsch, Damped Arrow-Hurwicz algorithm "
        "for sphere packing, J. Comput. Phys. 332 (2017) 47-65.");
}
