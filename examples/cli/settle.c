#include "console.h"
#include "job.h"

#include <math.h>
#include <stdlib.h>

static void parse_gravity(const char *text, int dimension, double *gravity)
{
    const char *cursor = text;
    bool pulls = false;
    for (int axis = 0; axis < dimension; axis++) {
        char *end = NULL;
        gravity[axis] = strtod(cursor, &end);
        if (end == cursor || *end != (axis + 1 < dimension ? ',' : '\0') ||
            !isfinite(gravity[axis])) {
            fail("--gravity needs %d numbers with commas between them, not '%s'", dimension, text);
        }
        pulls = pulls || gravity[axis] != 0;
        cursor = end + 1;
    }
    if (!pulls) {
        fail("--gravity %s has no direction", text);
    }
}

/* Whether a fall ends. A container closes the sides that the box leaves open. */
static bool has_floor(const box *bounds, bool enclosed, const double *gravity)
{
    const int dimension = bounds->dimension;
    bool held = true;
    for (int axis = 0; axis < dimension; axis++) {
        double along = bounds->tilted ? 0 : gravity[axis];
        for (int k = 0; k < dimension && bounds->tilted; k++) {
            along += gravity[k] * bounds->edges[axis * dimension + k];
        }
        const double bound = along < 0 ? bounds->lower[axis] : bounds->upper[axis];
        held = held && (along == 0 || (!bounds->periodic[axis] &&
                                       (enclosed || bounds->tilted || isfinite(bound))));
    }
    return held;
}

static int run(const request *asked)
{
    job task = job_open(asked);
    job_read(&task, asked->operands[0], !container_is_given(asked));
    const box *bounds = &task.room.bounds;
    double gravity[PACKING_MAX_DIMENSION] = {0};
    gravity[bounds->dimension - 1] = -1;
    if (option_given(asked, "gravity")) {
        parse_gravity(option_text(asked, "gravity"), bounds->dimension, gravity);
    }
    if (!option_given(asked, "outside") && !option_given(asked, "pin") &&
        !option_given(asked, "lock") && !has_floor(bounds, task.room.wall_count > 0, gravity)) {
        fail("the spheres would fall for ever; give a container, such as --box, and leave the axis "
             "of gravity out of --periodic");
    }
    job_start(&task, "field");
    require(task.solver, packing_set_gravity(task.solver, gravity));
    return job_finish(&task, job_solve(&task));
}

static const option options[] = {
    {"gravity", "GX,GY[,GZ]", "Its direction. Default: down the last axis."},
    {0},
};

const subcommand settle_command = {
    .name = "settle",
    .usage = "FILE [--gravity GX,GY[,GZ]]",
    .summary = "let spheres come to rest under gravity",
    .description = "Moves the spheres until their contacts carry their weights, which go with "
                   "their volumes. There is no friction. Unless an option gives a container, the "
                   "box in the file's header is one.",
    .min_operands = 1,
    .max_operands = 1,
    .options = options,
    .groups = {&input_options, &shape_options, &container_options, &hold_options, &solver_options,
               &output_options, &general_options},
    .examples = {{"A bed in a box", "packing settle grains.csv --box 0:9,0:9,0:inf -o bed.csv"},
                 {"In a tilted bowl",
                  "packing settle grains.csv --ball 12 --gravity 1,0,-2 -o bowl.html"}},
    .run = run,
};
