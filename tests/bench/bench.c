/* One measurement a call, printed as JSON. tests/bench/run makes the table from many such calls. */
#include "checker.h"
#include "commands.h"
#include "measure.h"
#include "starts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: bench solve START COUNT SEED [NAME=VALUE...]  time a solve, and check it\n"
    "       bench tiny START COUNT SEED [...]             the same, set-up and solve apart\n"
    "       bench patch COUNT SEED [...]                  solve, scramble a patch, solve anew\n"
    "       bench crowd COUNT SEED [...]                  time steps of a packed crowd\n"
    "       bench uzawa COUNT SEED [...]                  the same, and Uzawa's iteration\n"
    "       bench colony COUNT SEED [...]                 grow a colony from one cell\n"
    "       bench tumour COUNT SEED [...]                 the same in 3D, with touching links\n"
    "       bench chains COUNT SEED [...]                 shake chains of 100 beads\n"
    "       bench piston COUNT SEED [...]                 press discs by a load, and by force\n"
    "       bench mesh COUNT SEED [...]                   fill a cube, and a torus of as many "
    "facets\n"
    "       bench aspect COUNT SEED [...]                 jam a cube, and a cell of aspect 10\n"
    "       bench fluid FRACTION COUNT SEED [...]         fill a periodic cube, and measure g(r)\n"
    "       bench fill SHAPE@FRACTION COUNT SEED [...]    fill a periodic cube with bodies\n"
    "       bench densest SHAPE COUNT SEED [...]          jam them\n"
    "       bench evaluation SHAPE COUNT SEED [...]       time an evaluation while they jam\n"
    "       bench bacteria GROWTH COUNT SEED [...]        grow a colony of capsules\n"
    "       bench start START COUNT SEED                  print the side, then radius and centre\n"
    "       bench check START COUNT SEED                  measure centres from standard input\n";

static bool print_start(const request *asked)
{
    problem task = make_start(asked->start, asked->count, asked->seed);
    printf("%.17g\n", task.upper[0]);
    for (size_t i = 0; i < task.count; ++i) {
        printf("%.17g", task.radii[i]);
        for (int axis = 0; axis < task.dimension; ++axis) {
            printf(" %.17g", task.positions[i * task.dimension + axis]);
        }
        putchar('\n');
    }
    problem_free(&task);
    return true;
}

static bool check_centres(const request *asked)
{
    problem task = make_start(asked->start, asked->count, asked->seed);
    for (size_t k = 0; k < problem_coordinates(&task); ++k) {
        char word[64] = "";
        char *end = word;
        if (scanf("%63s", word) == 1) {
            task.positions[k] = strtod(word, &end);
        }
        if (end == word || *end != '\0') {
            give_up("a coordinate is missing or no number", word);
        }
    }
    const double overlap = check_overlap(&task, task.positions);
    const bool separate = overlap <= task.overlap_tolerance;
    record_open("check");
    record_number("overlap", overlap);
    record_close();
    problem_free(&task);
    return separate;
}

packing_solver *prepare_solver(problem *task, const request *asked)
{
    packing_solver *solver = problem_solver(task);
    for (char *const *setting = asked->settings; *setting != NULL; ++setting) {
        const char *sign = strchr(*setting, '=');
        if (sign == NULL) {
            give_up("not NAME=VALUE", *setting);
        }
        char name[64];
        (void)snprintf(name, sizeof name, "%.*s", (int)(sign - *setting), *setting);
        expect_ok(packing_set_parameter_text(solver, name, sign + 1), solver);
    }
    return solver;
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        bool (*run)(const request *);
        bool names_start;
    } commands[] = {{"solve", bench_solve, true},
                    {"tiny", bench_tiny, true},
                    {"patch", bench_patch, false},
                    {"crowd", bench_crowd, false},
                    {"uzawa", bench_crowd_with_uzawa, false},
                    {"colony", bench_colony, false},
                    {"tumour", bench_tumour, false},
                    {"chains", bench_chains, false},
                    {"piston", bench_piston, false},
                    {"mesh", bench_mesh, false},
                    {"aspect", bench_aspect, false},
                    {"fluid", bench_fluid, true},
                    {"fill", bench_fill_bodies, true},
                    {"densest", bench_densest_bodies, true},
                    {"evaluation", bench_evaluation, true},
                    {"bacteria", bench_bacteria, true},
                    {"start", print_start, true},
                    {"check", check_centres, true}};
    for (size_t k = 0; k < sizeof commands / sizeof *commands; ++k) {
        const int count_at = commands[k].names_start ? 3 : 2;
        if (argc > count_at + 1 && strcmp(argv[1], commands[k].name) == 0) {
            const request asked = {.start = commands[k].names_start ? argv[2] : NULL,
                                   .count = whole_number(argv[count_at]),
                                   .seed = whole_number(argv[count_at + 1]),
                                   .settings = argv + count_at + 2};
            return commands[k].run(&asked) ? 0 : 1;
        }
    }
    (void)fputs(usage, stderr);
    return 2;
}
