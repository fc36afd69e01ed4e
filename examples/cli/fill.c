#include "console.h"
#include "container.h"
#include "search.h"

#include <math.h>

/* A solve that needs more iterations is close to jamming, where annealing is faster. */
enum { PLAIN_ITERATIONS = 500 };

/* Takes two of the count, the fraction and the container's size, and derives the third. */
static size_t resolve_count(const request *asked, const size_distribution *sizes, container *domain)
{
    const double fraction = option_real(asked, "fraction", min_fraction, 1, 0);
    const size_t count = sizes_count(sizes, asked);
    if (domain->fixed && fraction > 0 && !option_given(asked, "count")) {
        const double volume = container_volume(domain);
        const size_t nearest = sizes_count_for(sizes, fraction * volume);
        note("%zu spheres give the fraction %.9g, the nearest to %.9g in this container", nearest,
             sizes_volume(sizes, nearest) / volume, fraction);
        return nearest;
    }
    if (count == 0 || domain->fixed == (fraction > 0)) {
        fail("fill needs two of --count, --fraction and a container's size (--box, --ball or "
             "--cylinder), and derives the third; see packing fill --help");
    }
    if (!domain->fixed) {
        container_resize(domain, sizes_volume(sizes, count) / fraction);
    }
    return count;
}

static packing_status fit(search_state *search, job *task)
{
    packing_solver *solver = task->solver;
    const request *asked = task->asked;
    const bool own_method = sets_parameter(asked, "algorithm=") || sets_parameter(asked, "max_");
    if (!own_method) {
        require(solver, packing_set_parameter(solver, "max_iterations", PLAIN_ITERATIONS));
    }
    if (search->options.max_seconds > 0) {
        require(solver, packing_set_parameter(solver, "max_seconds", search->options.max_seconds));
    }
    const packing_status plain = job_solve(task);
    snprintf(search->message, sizeof search->message, "%s", packing_get_error_message(solver));
    if (plain == PACKING_OK || plain == PACKING_CANCELLED ||
        (own_method && plain == PACKING_LIMIT)) {
        return plain;
    }
    if (search->options.max_seconds > 0) {
        search->options.max_seconds =
            fmax(search->options.max_seconds - task->seconds, min_seconds);
    }
    const double fraction = job_summary(task).fraction;
    const packing_status status = search_solve(search, task);
    if (status != PACKING_OK && search->progress.results > 0) {
        snprintf(search->message, sizeof search->message,
                 "the fraction %.6g was not reached%s; the best was %.6g, without overlap in a "
                 "container %.6g times as wide",
                 fraction, status == PACKING_LIMIT ? " within the budget" : "",
                 job_summary(task).fraction, search->progress.scale);
    }
    return status;
}

static int run(const request *asked)
{
    job task = job_open(asked);
    search_state search = search_parse(asked, PACKING_SEARCH_FIT);
    container domain = container_parse(asked);
    size_distribution sizes = sizes_parse(asked, domain.dimension);
    container_start_job(&domain, &task, &sizes, resolve_count(asked, &sizes, &domain));
    sizes_free(&sizes);
    const int exit_status = search_finish(&search, &task, fit(&search, &task));
    container_free(&domain);
    return exit_status;
}

static const option options[] = {
    {"fraction", "F", "The share of the container that the spheres take: 1 minus the porosity."},
    {"box", "X0:X1,Y0:Y1[,Z0:Z1]", "A box of this size: with walls, unless it is periodic."},
    {"ball", "R", "A ball of this radius about the origin."},
    {"cylinder", "R:H", "A cylinder of this radius and height, standing on the origin."},
    {0},
};

const subcommand fill_command = {
    .name = "fill",
    .usage = "[--count N] [--fraction F] [--sizes LAW] [--container SHAPE]",
    .summary = "fill a container to a given fraction",
    .description =
        "Makes a random packing with exactly the radii asked for. It takes two of the count, the "
        "fraction and the container's size, and derives the third. Near jamming it anneals the "
        "spheres by itself. If they still do not fit, it writes the densest packing that it "
        "reached, in a larger container, and exits with status 1.",
    .options = options,
    .groups = {&sphere_options, &search_options, &solver_options, &output_options,
               &general_options},
    .examples = {{"10000 equal spheres in a periodic cube",
                  "packing fill --count 10000 --fraction 0.6 -o grains.xyz"},
                 {"Discs of two sizes in a given box",
                  "packing fill --box 0:40,0:20 --fraction 0.8 --sizes mixture:0.5,0.7 -o "
                  "discs.svg"},
                 {"Sand by its sieve curve, in a cylinder",
                  "packing fill --cylinder 5:10 --fraction 0.58 --sizes sieve:0.5@0,1@40,2@100 -o "
                  "sand.csv"}},
    .run = run,
};
