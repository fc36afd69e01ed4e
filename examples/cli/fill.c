#include "console.h"
#include "search.h"
#include "sizes.h"

#include <string.h>

/* Takes two of the count, the fraction and the container's size, and derives the third. */
static void scatter(job *task, const size_distribution *sizes)
{
    const request *asked = task->asked;
    const bool fixed = container_is_given(asked);
    const double fraction = option_real(asked, "fraction", min_fraction, 1, 0);
    const bool derives_count = fixed && fraction > 0 && !option_given(asked, "count");
    const size_t count = derives_count ? 0 : sizes_count(sizes, asked);
    if (!derives_count && (count == 0 || fixed == (fraction > 0))) {
        fail("fill needs two of --count, --fraction and a container's size (--box, --ball, "
             "--cylinder, --shell, --cell or "
             "--inside), and derives the third; see packing fill --help");
    }
    sizes_scatter(sizes, task, count, fraction);
    if (derives_count) {
        note("%zu %s give the fraction %.9g, the nearest to %.9g in this container",
             packing_data_get_count(task->data), task->shape.text ? "bodies" : "spheres",
             job_fraction(task), fraction);
    }
}

static packing_status fill_to_fraction(search_state *search, job *task,
                                       const size_distribution *sizes)
{
    scatter(task, sizes);
    const double fraction = job_fraction(task);
    const packing_status status = search_solve(search, task);
    if (status != PACKING_OK && search->progress.scale != 1) {
        snprintf(search->message, sizeof search->message,
                 "the fraction %.6g was not reached%s; the best was %.6g, without overlap in a "
                 "container %.6g times as wide",
                 fraction, status == PACKING_LIMIT ? " within the budget" : "", job_fraction(task),
                 search->progress.scale);
    }
    return status;
}

static packing_status fill_with_most(search_state *search, job *task,
                                     const size_distribution *sizes)
{
    if (!container_is_given(task->asked) || option_given(task->asked, "count")) {
        fail("--fraction max finds the count, and needs a container's size; packing densest finds "
             "the container for a count");
    }
    search->options.goal = PACKING_SEARCH_MOST;
    search->options.sizes = &sizes->sizes;
    const packing_status status = search_solve(search, task);
    if (search->progress.results > 0) {
        job_adopt(task);
        sizes_check_sieve(sizes, task->data);
    }
    return status;
}

static int run(const request *asked)
{
    job task = job_open(asked);
    search_state search = search_parse(asked, PACKING_SEARCH_FILL);
    search.options.quick = option_given(asked, "quick");
    container_fit_new(&task.room, asked);
    size_distribution sizes = sizes_parse(&task);
    job_start(&task, "none");
    const bool most =
        option_given(asked, "fraction") && strcmp(option_text(asked, "fraction"), "max") == 0;
    const packing_status status =
        (most ? fill_with_most : fill_to_fraction)(&search, &task, &sizes);
    sizes_free(&sizes);
    if (packing_data_get_count(task.data) == 0) {
        return job_conclude_empty(&task, status, search.message);
    }
    return search_finish(&search, &task, status);
}

static const option options[] = {
    {"fraction", "F",
     "The share of the container that the spheres take: 1 minus the porosity. max: as many as "
     "fit."},
    {"quick", NULL, "Only remove the overlap. The packing is then no fair random sample."},
    {0},
};

const subcommand fill_command = {
    .name = "fill",
    .usage = "[--count N] [--fraction F] [--sizes LAW] [--container SHAPE]",
    .summary = "fill a container to a given fraction",
    .description =
        "Makes a fair random packing with exactly the radii asked for. It takes two of the count, "
        "the "
        "fraction and the container's size, and derives the third. Near jamming it anneals the "
        "spheres by itself. If they still do not fit, it writes the densest packing that it "
        "reached, in a larger container, and exits with status 1.",
    .options = options,
    .groups = {&sphere_options, &shape_options, &container_options, &search_options,
               &solver_options, &output_options, &general_options},
    .examples = {{"10000 equal spheres in a periodic cube",
                  "packing fill --count 10000 --fraction 0.6 -o grains.xyz"},
                 {"Discs of two sizes in a given box",
                  "packing fill --box 0:40,0:20 --fraction 0.8 --sizes mixture:0.5,0.7 -o "
                  "discs.svg"},
                 {"As many as fit between two balls",
                  "packing fill --shell 2:4 --fraction max -o shell.html"},
                 {"Sand by its sieve curve, in a cylinder",
                  "packing fill --cylinder 5:10 --fraction 0.58 --sizes sieve:0.5@0,1@40,2@100 -o "
                  "sand.csv"},
                 {"Rods that mostly point along z",
                  "packing fill --count 500 --fraction 0.3 --shape capsule:4 --direction 0,0,1 "
                  "--alignment 0.8 -o rods.html"}},
    .run = run,
};
