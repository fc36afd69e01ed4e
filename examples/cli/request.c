#include "request.h"

#include "console.h"
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A name is suggested for a word that starts it or is a few edits away; a swap is two edits. */
enum { LONGEST_NAME = 31, MIN_PREFIX = 3, MAX_EDITS = 2 };

/* The Levenshtein distance. */
static size_t edit_distance(const char *typed, const char *known)
{
    size_t row[LONGEST_NAME + 1];
    const size_t length = strnlen(known, LONGEST_NAME);
    for (size_t k = 0; k <= length; k++) {
        row[k] = k;
    }
    for (; *typed; typed++) {
        size_t diagonal = row[0]++;
        for (size_t k = 1; k <= length; k++) {
            const size_t replaced = diagonal + (tolower((unsigned char)*typed) != known[k - 1]);
            const size_t inserted = (row[k] < row[k - 1] ? row[k] : row[k - 1]) + 1;
            diagonal = row[k];
            row[k] = replaced < inserted ? replaced : inserted;
        }
    }
    return row[length];
}

typedef struct suggestion {
    const char *name;
    size_t distance;
} suggestion;

static void consider(suggestion *best, const char *typed, const char *known)
{
    const bool begins = strlen(typed) >= MIN_PREFIX && strncmp(typed, known, strlen(typed)) == 0;
    const size_t distance = begins ? 1 : edit_distance(typed, known);
    if (distance <= MAX_EDITS && (!best->name || distance < best->distance)) {
        *best = (suggestion){known, distance};
    }
}

const subcommand *find_subcommand(const char *name)
{
    suggestion best = {0};
    for (const subcommand *const *command = subcommands; *command; command++) {
        if (strcmp(name, (*command)->name) == 0) {
            return *command;
        }
        consider(&best, name, (*command)->name);
    }
    if (best.name) {
        fail("there is no subcommand '%s'; did you mean %s?", name, best.name);
    }
    fail("the first word must be a subcommand, not '%s'; packing --help lists them", name);
}

/* A subcommand's options in turn, its own first; NULL past the last. */
static const option *option_at(const subcommand *command, size_t index)
{
    for (const option *row = command->options; row && row->name; row++) {
        if (index-- == 0) {
            return row;
        }
    }
    for (const option_group *const *group = command->groups; *group; group++) {
        for (const option *row = (*group)->options; row->name; row++) {
            if (index-- == 0) {
                return row;
            }
        }
    }
    return NULL;
}

const option *find_option(const subcommand *command, const char *name)
{
    for (size_t i = 0;; i++) {
        const option *row = option_at(command, i);
        if (!row || strcmp(row->name, name) == 0) {
            return row;
        }
    }
}

char option_letter(const option *row)
{
    const bool has_letter = strcmp(row->name, "output") == 0 || strcmp(row->name, "quiet") == 0 ||
                            strcmp(row->name, "help") == 0;
    return has_letter ? row->name[0] : '\0';
}

/* Finds the option that a word names. `value` receives what is attached to it, or NULL. */
static const option *match_option(const subcommand *command, const char *word, const char **value)
{
    const bool is_long = word[1] == '-';
    const char *start = word + (is_long ? 2 : 1);
    const size_t length = strcspn(start, "=");
    char name[LONGEST_NAME + 1];
    snprintf(name, sizeof name, "%.*s", (int)(length < LONGEST_NAME ? length : LONGEST_NAME),
             start);
    *value = start[length] ? start + length + 1 : NULL;

    suggestion best = {0};
    for (size_t i = 0; option_at(command, i); i++) {
        const option *row = option_at(command, i);
        const bool matches = strcmp(name, row->name) == 0 ||
                             (strcmp(name, "color") == 0 && strcmp(row->name, "colour") == 0);
        if (is_long ? matches : length == 1 && name[0] == option_letter(row)) {
            return row;
        }
        consider(&best, name, row->name);
    }
    if (best.name) {
        fail("%s has no option %s; did you mean --%s?", command->name, word, best.name);
    }
    fail("%s has no option %s; see packing %s --help", command->name, word, command->name);
}

request request_parse(const subcommand *command, size_t count, char *const *words)
{
    request self = {.command = command,
                    .operands = allocate(count, sizeof *self.operands),
                    .options = allocate(count, sizeof *self.options)};
    bool options_ended = false;
    for (size_t i = 0; i < count; i++) {
        const char *word = words[i], *value = NULL;
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            self.operands[self.operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else {
            const option *row = match_option(command, word, &value);
            if (!row->value && value) {
                fail("--%s takes no value", row->name);
            }
            if (row->value && !value && i + 1 < count && strncmp(words[i + 1], "--", 2) != 0) {
                value = words[++i];
            }
            if (row->value && (!value || !*value)) {
                fail("--%s needs a value: %s", row->name, row->value);
            }
            self.options[self.option_count++] = (given_option){row->name, value ? value : ""};
        }
    }
    if (option_given(&self, "help")) {
        return self;
    }
    if (self.operand_count > command->max_operands) {
        fail("'%s' is one word too many; usage: packing %s %s",
             self.operands[command->max_operands], command->name, command->usage);
    }
    if (self.operand_count < command->min_operands) {
        fail("a file is missing; usage: packing %s %s", command->name, command->usage);
    }
    return self;
}

void request_free(request *self)
{
    free(self->operands);
    free(self->options);
}

const char *option_text(const request *self, const char *name)
{
    for (size_t i = self->option_count; i-- > 0;) {
        if (strcmp(self->options[i].name, name) == 0) {
            return self->options[i].value;
        }
    }
    return NULL;
}

bool option_given(const request *self, const char *name)
{
    return option_text(self, name) != NULL;
}

void refuse_together(const request *self, const char *first, const char *second)
{
    if (option_given(self, first) && option_given(self, second)) {
        fail("--%s and --%s are two containers; leave one out", first, second);
    }
}

bool sets_parameter(const request *self, const char *prefix)
{
    for (size_t i = 0; i < self->option_count; i++) {
        const given_option *given = &self->options[i];
        if (strcmp(given->name, "set") == 0 && strncmp(given->value, prefix, strlen(prefix)) == 0) {
            return true;
        }
    }
    return false;
}

double option_real(const request *self, const char *name, double lowest, double highest,
                   double fallback)
{
    const char *text = option_text(self, name);
    if (!text) {
        return fallback;
    }
    char *end = NULL;
    const double value = strtod(text, &end);
    if (end == text || *end || !isfinite(value)) {
        fail("--%s needs a number such as 12 or 0.5, not '%s'", name, text);
    }
    if (value < lowest) {
        fail("--%s must be at least %.15g, not %s", name, lowest, text);
    }
    if (value > highest) {
        fail("--%s must be at most %.15g, not %s", name, highest, text);
    }
    return value;
}

size_t option_count(const request *self, const char *name, size_t lowest, size_t highest,
                    size_t fallback)
{
    if (!option_given(self, name)) {
        return fallback;
    }
    const double largest_exact = 0x1p53;
    const double value =
        option_real(self, name, (double)lowest, fmin((double)highest, largest_exact), 0);
    if (value != floor(value)) {
        fail("--%s needs a whole number, not %s", name, option_text(self, name));
    }
    return (size_t)value;
}

static int find_word(const char *name, const char *text, size_t length, const char *const *words)
{
    char known[256] = "";
    for (int k = 0; words[k]; k++) {
        if (strlen(words[k]) == length && strncmp(words[k], text, length) == 0) {
            return k;
        }
        const size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", k ? ", " : "", words[k]);
    }
    fail("--%s does not know '%.*s'; it takes %s", name, (int)length, text, known);
}

int option_choice(const request *self, const char *name, const char *const *words, int fallback)
{
    const char *text = option_text(self, name);
    return text ? find_word(name, text, strlen(text), words) : fallback;
}

unsigned option_set(const request *self, const char *name, const char *const *words,
                    unsigned fallback)
{
    unsigned bits = 0;
    for (size_t i = 0; i < self->option_count; i++) {
        const char *text = self->options[i].value;
        while (strcmp(self->options[i].name, name) == 0 && *text) {
            const size_t length = strcspn(text, ",");
            bits |= 1U << (unsigned)find_word(name, text, length, words);
            text += length + (text[length] ? 1 : 0);
        }
    }
    return bits ? bits : fallback;
}
