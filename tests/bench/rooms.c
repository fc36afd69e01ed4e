/* Filling a container, and jamming a cell. */
#include "checker.h"
#include "commands.h"
#include "distances.h"
#include "measure.h"
#include "meshes.h"
#include "scenes.h"

#include <stdlib.h>

static const packing_sizes equal = {.size = sizeof equal, .radius = 0.5};

enum { SHELLS = 20 };
static const double shell_width = 0.01;

/* Times a search from the making of the handle, and gives the problem its result. */
static packing_solver *search(problem *task, const request *asked, packing_search_options options,
                              const char *name)
{
    const double began = wall_seconds();
    packing_solver *solver = prepare_solver(task, asked);
    packing_search *handle = NULL;
    packing_search_report report = {.size = sizeof report};
    options.size = sizeof options;
    expect_ok(packing_set_parameter(solver, "seed", (double)asked->seed), solver);
    expect_ok(packing_scatter(solver, &equal, asked->count, 0, NULL), solver);
    expect_ok(packing_search_create(&handle, solver, &options), solver);
    expect_ok(packing_search_run(handle), solver);
    expect_ok(packing_search_get_report(handle, &report), solver);
    packing_search_destroy(handle);
    task->positions = read_positions(solver);
    record_open(name);
    record_number("seconds", wall_seconds() - began);
    record_number("evaluations", (double)(report.evaluations + packing_get_evaluations(solver)));
    task->count = asked->count;
    task->radii = filled(task->count, equal.radius);
    for (int axis = 0; axis < task->dimension; ++axis) {
        task->upper[axis] *= report.scale;
    }
    return solver;
}

static bool conclude(problem *task, packing_solver *solver)
{
    const bool certified = check_run(task, solver).certified;
    record_number("certified", certified);
    record_close();
    packing_destroy(solver);
    problem_free(task);
    return certified;
}

static problem cube_for(const request *asked, double fraction, bool periodic)
{
    problem task = problem_empty(3);
    task.objective = OBJECTIVE_NONE;
    problem_set_cube(&task, 0, cbrt((double)asked->count * ball_volume(3, equal.radius) / fraction),
                     periodic);
    return task;
}

bool bench_mesh(const request *asked)
{
    static const char *const names[] = {"cube", "mesh", "quick cube", "quick mesh"};
    const double fraction = 0.55, slenderness = 2.5;
    const double minor =
        cube_for(asked, fraction, false).upper[0] / cbrt(2 * pow(acos(-1), 2) * slenderness);
    const size_t across = (size_t)sqrt((double)asked->count / 6.4);
    const mesh torus = mesh_torus(slenderness * minor, minor, asked->count / 2 / across, across);
    bool certified = true;
    for (int k = 0; k < 4; ++k) {
        problem task = cube_for(asked, fraction, false);
        if (k % 2 == 1) {
            problem_set_cube(&task, -HUGE_VAL, HUGE_VAL, false);
            problem_add_solid(&task, torus, true);
        }
        const packing_search_options options = {.goal = PACKING_SEARCH_FILL, .quick = k / 2};
        certified = conclude(&task, search(&task, asked, options, names[k])) && certified;
    }
    free(torus.vertices);
    return certified;
}

bool bench_aspect(const request *asked)
{
    bool certified = true;
    for (int slender = 0; slender < 2; ++slender) {
        problem task = cube_for(asked, 0.5, true);
        for (int axis = 0; axis < 3 && slender; ++axis) {
            task.upper[axis] *= (axis == 2 ? 10 : 1) / cbrt(10);
        }
        const packing_search_options options = {.goal = PACKING_SEARCH_JAM};
        certified = conclude(&task, search(&task, asked, options, slender ? "slender" : "cube")) &&
                    certified;
    }
    return certified;
}

/* Counts the pairs in thin shells beyond contact, without the library. */
static void correlate(const problem *task, double *g)
{
    const double count = (double)task->count;
    for (size_t i = 0; i < task->count; ++i) {
        for (size_t j = 0; j < i; ++j) {
            double vector[MAX_AXES];
            const double across = fabs(task->positions[3 * i] - task->positions[3 * j]);
            if (across > 2 && across < task->upper[0] - 2) {
                continue;
            }
            const double shell =
                fmax(separation(task, task->positions, i, j, vector) - 1, 0) / shell_width;
            g[shell < SHELLS ? (size_t)shell : SHELLS]++;
        }
    }
    for (int k = 0; k < SHELLS; ++k) {
        const double volume =
            ball_volume(3, 1 + (k + 1) * shell_width) - ball_volume(3, 1 + k * shell_width);
        g[k] /= count * (count - 1) / 2 * volume / pow(task->upper[0], 3);
    }
}

/* A straight line through the logarithms of the first shells, taken to contact. */
static double contact_value(const double *g)
{
    enum { FITTED = 12 };
    const double middle = FITTED / 2.0;
    double mean = 0, moment = 0, spread = 0;
    for (int k = 0; k < FITTED; ++k) {
        mean += log(g[k]) / FITTED;
        moment += (k + 0.5 - middle) * log(g[k]);
        spread += pow(k + 0.5 - middle, 2);
    }
    return exp(mean - middle * moment / spread);
}

bool bench_fluid(const request *asked)
{
    problem task = cube_for(asked, strtod(asked->start, NULL), true);
    packing_solver *solver =
        search(&task, asked, (packing_search_options){.goal = PACKING_SEARCH_FILL}, "fluid");
    double g[SHELLS + 1] = {0};
    double order = 0, rise = 0;
    correlate(&task, g);
    for (int k = 1; k < SHELLS; ++k) {
        rise = fmax(rise, g[k] - g[k - 1]);
    }
    expect_ok(packing_get_bond_order(solver, &order), solver);
    record_number("contact", contact_value(g));
    record_number("rise", rise);
    record_number("order", order);
    return conclude(&task, solver);
}
