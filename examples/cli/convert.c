#include "console.h"
#include "job.h"

#include <stdlib.h>
#include <string.h>

static int run(const request *given)
{
    /* OUT is one more -o. */
    request asked = *given;
    asked.options = allocate(given->option_count + 1, sizeof *asked.options);
    memcpy(asked.options, given->options, given->option_count * sizeof *asked.options);
    if (given->operand_count == 2) {
        asked.options[asked.option_count++] = (given_option){"output", given->operands[1]};
    }
    if (!option_given(&asked, "output")) {
        fail("a file is missing; usage: packing convert IN OUT");
    }

    job task = job_open(&asked);
    job_read(&task, asked.operands[0], false);
    const bool json = option_given(&asked, "json");
    if (json || task.shape.aligns || job_outputs_need_solver(&task)) {
        job_start(&task, "none");
    }
    job_write(&task, "ok");
    if (json) {
        report out = report_begin(&asked);
        job_describe(&task, &out, "ok");
        report_end(&out);
    }
    job_close(&task);
    free(asked.options);
    return EXIT_CERTIFIED;
}

const subcommand convert_command = {
    .name = "convert",
    .usage = "IN OUT",
    .summary = "change the format, or draw a picture",
    .description = "Writes the spheres of IN to OUT, in the format of OUT's extension. Ids, types "
                   "and other columns are kept where that format can hold them.",
    .min_operands = 1,
    .max_operands = 2,
    .groups = {&input_options, &shape_options, &container_options, &solver_options, &output_options,
               &general_options},
    .examples = {{"For ParaView", "packing convert grains.csv grains.vtk"},
                 {"Into a pipe", "packing convert grains.csv - --output-format xyz"}},
    .run = run,
};
