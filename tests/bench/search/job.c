/* One search a call, on one thread, printed as a record like those of `bench`.

   tests/bench/run --released compiles this file on the released commit's headers and test support,
   so it may use only what they have. */
#include "cases.h"
#include "measure.h"

#include <string.h>

static const char usage[] = "bench_search_job fit|jam2d|jam3d|jam4d|circle|cluster COUNT SEED";

/* Hopping has no end of its own, and a budget of steps keeps its work the same from run to run. */
enum { HOPPING_STEPS = 40 };

static problem pose(const char *name, size_t count, uint64_t seed, packing_search_options *options)
{
    options->goal = PACKING_SEARCH_JAM;
    if (strcmp(name, "jam2d") == 0) {
        return case_two_sizes(count, seed);
    }
    if (strcmp(name, "jam3d") == 0) {
        return scene_cube(3, count, 0.5, 1, true, seed);
    }
    if (strcmp(name, "jam4d") == 0) {
        return scene_cube(4, count, 0.3, 1, true, seed);
    }
    if (strcmp(name, "fit") == 0) {
        options->goal = PACKING_SEARCH_FIT;
        return scene_cube(3, count, 0.645, 1, true, seed);
    }
    options->max_iterations = HOPPING_STEPS;
    if (strcmp(name, "circle") == 0) {
        options->goal = PACKING_SEARCH_SMALLEST;
        return case_container(2, count, true);
    }
    if (strcmp(name, "cluster") == 0) {
        options->goal = PACKING_SEARCH_LEAST;
        return scene_cluster(3, count, seed);
    }
    give_up("usage", usage);
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        give_up("usage", usage);
    }
    const uint64_t seed = whole_number(argv[3]);
    packing_search_options options = {.size = sizeof options};
    problem task = pose(argv[1], whole_number(argv[2]), seed, &options);

    const double began = processor_seconds();
    packing_solver *solver = problem_solver(&task);
    packing_search *search = NULL;
    expect_ok(packing_set_parameter(solver, "seed", (double)seed), solver);
    expect_ok(packing_search_create(&search, solver, &options), solver);
    const packing_status status = packing_search_run(search);
    const double seconds = processor_seconds() - began;

    const packing_search_report report = report_of(search);
    const bool certified =
        status == PACKING_OK && check_scaled(&task, solver, report.scale).certified;
    record_open("search");
    record_word("status", packing_status_name(status));
    record_number("certified", certified);
    record_number("seconds", seconds);
    record_number("evaluations", (double)report.evaluations);
    record_close();
    packing_search_destroy(search);
    packing_destroy(solver);
    problem_free(&task);
    return certified ? 0 : 1;
}
