/* Pins and locked axes. */
#include "job.h"

#include "console.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const true_words[] = {"true", "t", "yes", "y", NULL};
static const char *const false_words[] = {"false", "f", "no", "n", "", NULL};
static const char *const pin_names[] = {"fixed", "fix", "pinned", "pin", "frozen", NULL};

static bool is_among(const char *text, const char *const *words)
{
    while (*words && strcasecmp(text, *words) != 0) {
        words++;
    }
    return *words != NULL;
}

/* The first kept column with one of these names, in any letter case; or NULL. */
static const char *find_column(const packing_data *data, const char *const *names)
{
    for (size_t k = 0;; k++) {
        const char *name = packing_data_get_column_name(data, k);
        if (!name || is_among(name, names)) {
            return name;
        }
    }
}

static bool is_set(const char *column, size_t index, const char *cell)
{
    if (is_among(cell, true_words) || is_among(cell, false_words)) {
        return is_among(cell, true_words);
    }
    char *end = NULL;
    const double value = strtod(cell, &end);
    if (*end || isnan(value)) {
        fail(
            "--pin %s: sphere %zu has '%.40s' there, which is no number and neither true nor false",
            column, index, cell);
    }
    return value != 0;
}

static void read_mobilities(const packing_data *data, const char *wanted, double *mobilities)
{
    const char *column = packing_data_get_cell(data, wanted, 0)
                             ? wanted
                             : find_column(data, (const char *[]){wanted, NULL});
    if (!column) {
        fail("--pin %s: the spheres have no such column", wanted);
    }
    for (size_t i = 0; i < packing_data_get_count(data); i++) {
        mobilities[i] = !is_set(column, i, packing_data_get_cell(data, column, i));
    }
}

void job_hold(job *self)
{
    packing_solver *solver = self->solver;
    const size_t count = packing_data_get_count(self->data);
    const char *pins = option_text(self->asked, "pin");
    const char *likely = find_column(self->data, pin_names);
    const unsigned locks = parse_axes(self->asked, "lock", packing_get_dimension(solver));
    double *values = allocate(count, sizeof *values);
    if (pins) {
        read_mobilities(self->data, pins, values);
        require(solver, packing_set_property(solver, PACKING_MOBILITY, count, NULL, values));
    } else if (likely && find_option(self->asked->command, "pin")) {
        note("the column %s holds no sphere still; --pin %s does", likely, likely);
    }
    if (locks) {
        for (size_t i = 0; i < count; i++) {
            values[i] = locks;
        }
        require(solver, packing_set_property(solver, PACKING_LOCKED_AXES, count, NULL, values));
    }
    free(values);
}
