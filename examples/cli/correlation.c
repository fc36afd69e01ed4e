#include "correlation.h"

#include "console.h"
#include "plot.h"
#include "save.h"
#include <errno.h>
#include <string.h>
#include <strings.h>

/* Equal spheres touch at the edge of a bin. */
enum { DIAMETERS = 5, BINS = 50 * DIAMETERS };

static bool names_output(const given_option *given)
{
    return strcmp(given->name, "pair-correlation") == 0;
}

void correlation_check_outputs(const job *task)
{
    const request *asked = task->asked;
    size_t streams = option_given(asked, "json");
    for (const given_option *given = asked->options; given < asked->options + asked->option_count;
         given++) {
        if ((names_output(given) || strcmp(given->name, "output") == 0) &&
            is_standard_output(given->value) && streams++ > 0) {
            fail("%s: only one of --json and the outputs can have standard output", given->value);
        }
        if (names_output(given)) {
            require_data(task, packing_data_check_output(task->data, given->value, "table"));
        }
    }
}

static bool write_table(const void *content, FILE *file)
{
    const plot_curve *curve = ((const plot_sheet *)content)->panels->curves;
    fputs("r,g\n", file);
    for (size_t k = 0; k < curve->count; k++) {
        fprintf(file, "%.9g,%.6g\n", ((double)k + 0.5) * curve->x_step, curve->values[k]);
    }
    return true;
}

void correlation_write(const job *task)
{
    const request *asked = task->asked;
    if (!option_given(asked, "pair-correlation")) {
        return;
    }
    const size_t count = packing_data_get_count(task->data);
    const double *radii = packing_data_get_radii(task->data);
    double excess = 0;
    for (size_t i = 0; i < count; i++) {
        excess += (radii[i] - radii[0]) / (double)count;
    }
    const double range = DIAMETERS * 2 * (radii[0] + excess);
    if (range == 0) {
        fail("--pair-correlation goes by diameters, and points have none; give --radius");
    }
    double values[BINS];
    require(task->solver, packing_get_pair_correlation(task->solver, range, BINS, values));
    plot_curve curve = {
        .x_step = range / BINS, .x_start = -range / BINS / 2, .count = BINS, .values = values};
    const plot_panel panel = {.x_label = "distance between centres, r",
                              .y_label = "g(r)",
                              .linear = true,
                              .curve_count = 1,
                              .curves = &curve};
    const plot_sheet sheet = {"Pair correlation", 1, 1, &panel};
    for (const given_option *given = asked->options; given < asked->options + asked->option_count;
         given++) {
        const char *dot = strrchr(given->value, '.');
        const save_writer writer = dot && strcasecmp(dot, ".svg") == 0 ? plot_write : write_table;
        if (names_output(given) && !save_file(given->value, writer, &sheet)) {
            fail("%s: cannot write: %s", given->value, strerror(errno));
        }
    }
}
