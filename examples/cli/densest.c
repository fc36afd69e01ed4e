#include "console.h"
#include "container.h"
#include "search.h"

/* Beyond this count, hopping visits too few minima in its default budget to be worth it. */
enum { MAX_HOPPED = 500 };

/* Any fraction serves as a start; this one is near jamming in every dimension. */
static double starting_fraction(int dimension)
{
    double fraction = 1;
    for (int axis = 0; axis < dimension; axis++) {
        fraction *= axis < 2 ? 0.85 : 0.65;
    }
    return fraction;
}

static packing_search_goal choose_goal(const request *asked, const container *domain, size_t count)
{
    static const char *const methods[] = {"jam", "hop", NULL};
    const bool budgeted = option_given(asked, "seconds") || option_given(asked, "iterations");
    const bool hops = !domain->periodic && (count <= MAX_HOPPED || budgeted);
    return option_choice(asked, "method", methods, hops) ? PACKING_SEARCH_SMALLEST
                                                         : PACKING_SEARCH_JAM;
}

static int run(const request *asked)
{
    job task = job_open(asked);
    container domain = container_parse(asked);
    size_distribution sizes = sizes_parse(asked, domain.dimension);
    const size_t count = sizes_count(&sizes, asked);
    if (count == 0) {
        fail("densest needs --count N, or a list of sizes; see packing densest --help");
    }
    search_state search = search_parse(asked, choose_goal(asked, &domain, count));
    search.target_fraction = option_real(asked, "fraction", min_fraction, 1, 0);
    container_resize(&domain, sizes_volume(&sizes, count) / starting_fraction(domain.dimension));
    container_start_job(&domain, &task, &sizes, count);
    sizes_free(&sizes);

    const packing_status status = search_solve(&search, &task);
    if (status != PACKING_OK && search.target_fraction > 0 && search.progress.results > 0) {
        snprintf(search.message, sizeof search.message,
                 "the fraction %.6g was not reached; the best was %.6g", search.target_fraction,
                 job_summary(&task).fraction);
    }
    const int exit_status = search_finish(&search, &task, status);
    container_free(&domain);
    return exit_status;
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
    .usage = "--count N [--dimension B] [--sizes LAW] [--container SHAPE]",
    .summary = "find how densely spheres pack, or their smallest container",
    .description =
        "Keeps the radii and shrinks the container until the spheres jam. It reports the "
        "fraction, the contacts per sphere with rattlers aside, the rattlers, the reduced "
        "pressure, and the bond order (q6, or psi6 in 2D), which is near 0 unless the spheres "
        "have crystallised.",
    .options = options,
    .groups = {&sphere_options, &search_options, &solver_options, &output_options,
               &general_options},
    .examples = {{"The smallest circle round 30 unit circles",
                  "packing densest --count 30 --dimension 2 --radius 1 --container ball -o 30.svg"},
                 {"Random close packing of 1000 equal spheres",
                  "packing densest --count 1000 --container periodic -o jammed.xyz"},
                 {"The smallest square for circles of given radii",
                  "packing densest --dimension 2 --sizes list:1,2,3,4,5,6 --container cube "
                  "--seconds 2"}},
    .run = run,
};
