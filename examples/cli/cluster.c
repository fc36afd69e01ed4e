#include "console.h"
#include "search.h"

#include <float.h>
#include <math.h>
#include <packing/generate.h>
#include <stdlib.h>

/* Gaussian centres, one diameter wide as in the paper, about the middle of any box. */
static void create_gaussian_start(job *task)
{
    const request *asked = task->asked;
    refuse_file_options(asked);
    const box bounds = task->room.bounds;
    const int axes = bounds.dimension;
    const int dimension = container_choose_dimension(&task->room, asked, 2);
    const size_t count = option_count(asked, "count", 1, INT32_MAX, 0);
    const double radius =
        option_real(asked, "radius", 0, DBL_MAX, shapes_default_radius(&task->shape, asked));
    packing_region region = {
        .size = sizeof region, .kind = PACKING_REGION_GAUSSIAN, .radius = 2 * radius};
    for (int axis = 0; axis < axes; axis++) {
        if (isfinite(bounds.upper[axis] - bounds.lower[axis])) {
            region.centre[axis] = (bounds.lower[axis] + bounds.upper[axis]) / 2;
        }
    }

    double *radii = allocate(count, (size_t)(1 + dimension) * sizeof *radii);
    double *positions = radii + count;
    char message[PACKING_GENERATE_MESSAGE_SIZE];
    if (packing_generate_positions(&region, dimension, (uint64_t)requested_parameter(asked, "seed"),
                                   count, positions, message) != PACKING_OK) {
        fail("%s", message);
    }
    for (size_t i = 0; i < count; i++) {
        radii[i] = radius;
    }
    job_create(task, dimension, count, positions, radii);
    free(radii);
}

static int run(const request *asked)
{
    if ((asked->operand_count == 1) == option_given(asked, "count")) {
        fail("cluster needs either a FILE or --count N; see packing cluster --help");
    }
    const bool searches = option_given(asked, "search");
    for (const option *row = search_options.options; row->name && !searches; row++) {
        if (option_given(asked, row->name)) {
            fail("--%s is a budget for --search", row->name);
        }
    }
    search_state search = search_parse(asked, PACKING_SEARCH_LEAST);
    job task = job_open(asked);
    if (asked->operand_count == 1) {
        job_read(&task, asked->operands[0], false);
    } else {
        create_gaussian_start(&task);
    }
    job_start(&task, "quadratic");
    if (searches) {
        return search_finish(&search, &task, search_solve(&search, &task));
    }
    return job_finish(&task, job_solve(&task));
}

static const option options[] = {
    {"count", "N",
     "Start from N Gaussian centres: discs of diameter 1, unless --dimension and --radius say "
     "otherwise."},
    {"search", NULL, "Hop from one minimum to another, for the least W."},
    {0},
};

const subcommand cluster_command = {
    .name = "cluster",
    .usage = "(FILE | --count N [--dimension B])",
    .summary = "gather spheres into a tight cluster",
    .description = "Pulls the spheres together without overlap, to a local minimum of W, half the "
                   "sum of their squared distances to their mean. This is the problem of Degond, "
                   "Ferreira and Motsch.",
    .max_operands = 1,
    .options = options,
    .groups = {&input_options, &shape_options, &container_options, &hold_options, &search_options,
               &solver_options, &output_options, &general_options},
    .examples = {{"2000 discs, as a picture", "packing cluster --count 2000 -o cluster.svg"},
                 {"The tightest cluster of 50 discs",
                  "packing cluster --count 50 --search -o 50.svg"},
                 {"Watch the paper's method at work in 3D",
                  "packing cluster --count 100 --dimension 3 --set algorithm=daha -o daha.html"}},
    .run = run,
};
