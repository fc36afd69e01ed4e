#include "console.h"
#include "correlation.h"

#include <math.h>

static void describe_sizes(const job *task, report *out)
{
    const size_t count = packing_data_get_count(task->data);
    const double *radii = packing_data_get_radii(task->data);
    double least = HUGE_VAL, greatest = 0, excess = 0;
    for (size_t i = 0; i < count; i++) {
        least = fmin(least, radii[i]);
        greatest = fmax(greatest, radii[i]);
        excess += radii[i] - radii[0];
    }
    report_open_object(out, "radius");
    report_real(out, "min", least);
    report_real(out, "mean", radii[0] + excess / (double)count);
    report_real(out, "max", greatest);
    report_close(out);
}

static void describe_sphere(const job *task, report *out, const char *key, size_t index)
{
    const char *id = packing_data_get_cell(task->data, "id", index);
    report_open_object(out, key);
    report_integer(out, "index", (int64_t)index);
    if (id) {
        report_text(out, "id", id);
    }
    report_close(out);
}

static void name_sphere(const job *task, size_t index, char *name, size_t size)
{
    const char *id = packing_data_get_cell(task->data, "id", index);
    snprintf(name, size, "index %zu%s%.64s%s", index, id ? " (id " : "", id ? id : "",
             id ? ")" : "");
}

static void describe_worst(const job *task, report *out, const packing_contact *worst)
{
    if (worst->kind == PACKING_CONTACT_NONE) {
        return;
    }
    const bool at_wall = worst->kind == PACKING_CONTACT_WALL;
    const char *wall = container_wall_name(&task->room, worst->wall);
    if (out->json) {
        report_open_object(out, "worst");
        describe_sphere(task, out, "first", worst->first);
        if (at_wall) {
            report_text(out, "wall", wall);
        } else {
            describe_sphere(task, out, "second", worst->second);
        }
        report_close(out);
        return;
    }
    char first[100], second[100], pair[208];
    name_sphere(task, worst->first, first, sizeof first);
    if (at_wall) {
        snprintf(second, sizeof second, "the wall of the %s", wall);
    } else {
        name_sphere(task, worst->second, second, sizeof second);
    }
    snprintf(pair, sizeof pair, "%s and %s", first, second);
    report_text(out, "worst_pair", pair);
}

static int run(const request *asked)
{
    job task = job_open(asked);
    if (task.shape.aligns) {
        fail("check moves nothing, so it takes no --direction or --alignment");
    }
    correlation_check_outputs(&task);
    job_read(&task, asked->operands[0], false);
    job_start(&task, "none");
    const packing_summary summary = job_summary(&task);
    const double overlap = packing_get_max_overlap(task.solver);
    if (isnan(overlap)) {
        fail("%s", packing_get_error_message(task.solver));
    }
    const bool clear = overlap <= requested_parameter(asked, "overlap_tolerance");
    const char *status = clear ? "ok" : "overlap";
    job_write(&task, status);
    correlation_write(&task);

    report out = report_begin(asked);
    job_describe(&task, &out, status);
    if (!job_is_enclosed(&task)) {
        report_real(&out, "fraction", summary.fraction);
        report_text(&out, "fraction_of", "bounding box");
    }
    describe_worst(&task, &out, &summary.worst);
    describe_sizes(&task, &out);
    report_real(&out, "contacts_per_sphere", summary.contacts_per_sphere);
    report_integer(&out, "rattlers", (int64_t)summary.rattlers);
    report_end(&out);
    job_close(&task);
    return clear ? EXIT_CERTIFIED : EXIT_NOT_CERTIFIED;
}

static const option options[] = {
    {"pair-correlation", "FILE",
     "Write g(r), up to five mean diameters: as a plot if FILE ends in .svg, else as a table. May "
     "repeat."},
    {0},
};

const subcommand check_command = {
    .name = "check",
    .usage = "FILE",
    .summary = "measure a file of spheres, and move nothing",
    .description = "Reports the count, the radii, the fraction, the worst overlap with its pair, "
                   "and the contacts per sphere. Indices count from 0 in the file's order. The "
                   "exit status is 1 if the overlap exceeds the parameter overlap_tolerance.",
    .min_operands = 1,
    .max_operands = 1,
    .options = options,
    .groups = {&input_options, &shape_options, &container_options, &solver_options, &output_options,
               &general_options},
    .examples = {{"Where are the overlaps?", "packing check grains.csv -o overlaps.html"},
                 {"Is it a fluid, a glass or a crystal?",
                  "packing check grains.csv --pair-correlation g.svg"},
                 {"In a script, allowing 1%",
                  "packing check grains.csv --set overlap_tolerance=0.01 --json"}},
    .run = run,
};
