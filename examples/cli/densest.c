#include "console.h"
#include "search.h"
#include "sizes.h"

#include <stdlib.h>

/* Any fraction serves as a start; this one is near jamming in every dimension. */
static double starting_fraction(int dimension)
{
    double fraction = 1;
    for (int axis = 0; axis < dimension; axis++) {
        fraction *= axis < 2 ? 0.85 : 0.65;
    }
    return fraction;
}

static void start_from_file(job *task)
{
    const request *asked = task->asked;
    if (option_given(asked, "count") || option_given(asked, "sizes")) {
        fail("densest takes either a FILE, or --count and --sizes");
    }
    const bool shaped = option_given(asked, "container") || option_given(asked, "aspect");
    job_read(task, asked->operands[0], !container_is_given(asked));
    if (!container_is_given(asked) && (shaped || !box_has_bounds(&task->room.bounds))) {
        double *reaches = job_reaches(task);
        container_enclose(&task->room, asked, task->data, reaches);
        free(reaches);
    }
    if (option_given(asked, "keep-layout") && packing_data_get_box(task->data, NULL, NULL, NULL)) {
        fail("--keep-layout keeps the file's box, which densest changes");
    }
    if (!box_has_bounds(&task->room.bounds)) {
        require_data(task, packing_data_set_box(task->data, NULL, NULL, NULL));
    }
    task->own_box = true;
    job_start(task, "none");
}

static void start_anew(job *task)
{
    const request *asked = task->asked;
    refuse_file_options(asked);
    container_fit_new(&task->room, asked);
    const int dimension = task->room.bounds.dimension;
    size_distribution sizes = sizes_parse(task);
    const size_t count = sizes_count(&sizes, asked);
    if (count == 0) {
        fail("densest needs a FILE, --count N, or a list of sizes; see packing densest --help");
    }
    job_start(task, "none");
    sizes_scatter(&sizes, task, count, starting_fraction(dimension));
    sizes_free(&sizes);
}

static int run(const request *asked)
{
    static const char *const methods[] = {"jam", "hop", NULL};
    static const packing_search_goal goals[] = {PACKING_SEARCH_JAM, PACKING_SEARCH_SMALLEST,
                                                PACKING_SEARCH_DENSEST};
    job task = job_open(asked);
    search_state search = search_parse(asked, goals[option_choice(asked, "method", methods, 2)]);
    search.target_fraction = option_real(asked, "fraction", min_fraction, 1, 0);
    (asked->operand_count == 1 ? start_from_file : start_anew)(&task);

    const packing_status status = search_solve(&search, &task);
    if (status != PACKING_OK && search.target_fraction > 0 && search.progress.results > 0) {
        snprintf(search.message, sizeof search.message,
                 "the fraction %.6g was not reached; the best was %.6g", search.target_fraction,
                 job_fraction(&task));
    }
    return search_finish(&search, &task, status);
}

static const option options[] = {
    {"method", "NAME",
     "jam: anneal and compress once. hop: search many packings for the smallest container. "
     "Default: hop between walls, for up to 500 spheres or with a budget; else jam."},
    {"fraction", "F", "Stop as soon as this fraction is reached, and exit with 1 if it is not."},
    {"precision", "E", "The relative error to which the size is polished. Default: 1e-9."},
    {0},
};

const subcommand densest_command = {
    .name = "densest",
    .usage = "(FILE | --count N [--dimension B] [--sizes LAW]) [--container SHAPE]",
    .summary = "find how densely spheres pack, or their smallest container",
    .description =
        "Keeps the radii and scales the container about the origin until the spheres jam. A file's "
        "own box is its container, unless an option gives one. It reports the "
        "fraction, the contacts per sphere with rattlers aside, the rattlers, the reduced "
        "pressure, and the bond order (q6, or psi6 in 2D), which is near 0 unless the spheres "
        "have crystallised.",
    .max_operands = 1,
    .options = options,
    .groups = {&sphere_options, &shape_options, &container_options, &input_options, &search_options,
               &solver_options, &output_options, &general_options},
    .examples = {{"The smallest circle round 30 unit circles",
                  "packing densest --count 30 --dimension 2 --radius 1 --container ball -o 30.svg"},
                 {"Random close packing of 1000 equal spheres",
                  "packing densest --count 1000 --container periodic -o jammed.xyz"},
                 {"Compress a file's spheres", "packing densest grains.csv -o dense.csv"},
                 {"The smallest square for circles of given radii",
                  "packing densest --dimension 2 --sizes list:1,2,3,4,5,6 --container cube "
                  "--seconds 2"}},
    .run = run,
};
