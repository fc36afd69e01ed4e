/* Filling and jamming a periodic cube with bodies that turn. A shape is named as capsule:L/D,
   ellipsoid:a for the semi-axes a, 1 and 1/a, dimer:LENGTH in diameters, or sphere. */
#include "body_scenes.h"
#include "checker.h"
#include "commands.h"
#include "measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Steps of a jam: those that bring it near its end, and those that are timed. */
enum { SETTLING_STEPS = 200, TIMED_STEPS = 100 };

static bool is_named(const char *shape, const char *name)
{
    return strncmp(shape, name, strlen(name)) == 0;
}

static packing_form form_of(const char *shape, problem *task)
{
    const char *colon = strchr(shape, ':');
    const double size = colon != NULL ? strtod(colon + 1, NULL) : 0;
    packing_form form = {.size = sizeof form, .length = size, .axes = {size, 1, 1 / size}};
    if (is_named(shape, "capsule:")) {
        form.kind = PACKING_BODY_CAPSULE;
    } else if (is_named(shape, "ellipsoid:")) {
        form.kind = PACKING_BODY_ELLIPSOID;
    } else if (is_named(shape, "dimer:")) {
        form.kind = PACKING_BODY_CLUMP;
        form.clump = (size_t)problem_add_clump(task, 2, (double[]){1 - size, 0, 0, size - 1, 0, 0},
                                               (double[]){1, 1});
    } else if (!is_named(shape, "sphere")) {
        give_up("no such shape", shape);
    }
    return form;
}

typedef struct job {
    problem task;
    packing_solver *solver;
    packing_search *search;
    double side; /* at the start */
} job;

/* The request's start is a shape, and may end in @FRACTION. */
static job begin(const request *asked, packing_search_goal goal)
{
    const char *at = strchr(asked->start, '@');
    job own = {.task = problem_empty(3)};
    own.task.objective = OBJECTIVE_NONE;
    problem_set_cube(&own.task, 0, 1, true);
    const packing_form form = form_of(asked->start, &own.task);
    const packing_sizes sizes = {.size = sizeof sizes,
                                 .radius = 0.5,
                                 .form = form.kind == PACKING_BODY_SPHERE ? NULL : &form};
    const packing_search_options options = {.size = sizeof options, .goal = goal};
    own.solver = prepare_solver(&own.task, asked);
    expect_ok(packing_set_parameter(own.solver, "seed", (double)asked->seed), own.solver);
    expect_ok(packing_scatter(own.solver, &sizes, asked->count,
                              at != NULL ? strtod(at + 1, NULL) : 0.3, &own.side),
              own.solver);
    expect_ok(packing_search_create(&own.search, own.solver, &options), own.solver);
    return own;
}

static packing_search_report report_of(const job *own)
{
    packing_search_report report = {.size = sizeof report};
    expect_ok(packing_search_get_report(own->search, &report), own->solver);
    return report;
}

static void end(job *own)
{
    packing_search_destroy(own->search);
    packing_destroy(own->solver);
    problem_free(&own->task);
}

static bool measure_search(const request *asked, packing_search_goal goal)
{
    const double began = wall_seconds();
    job own = begin(asked, goal);
    expect_ok(packing_search_run(own.search), own.solver);
    record_open("search");
    record_number("seconds", wall_seconds() - began);

    const packing_search_report report = report_of(&own);
    packing_summary summary = {.size = sizeof summary};
    double order = 0;
    expect_ok(packing_get_summary(own.solver, &summary), own.solver);
    expect_ok(packing_get_orientation_tensor(own.solver, NULL, &order), own.solver);
    problem_read_bodies(&own.task, own.solver);
    problem_set_cube(&own.task, 0, own.side * report.scale, true);
    const bool certified =
        check_overlap(&own.task, own.task.positions) <= own.task.overlap_tolerance;
    record_number("evaluations",
                  (double)(report.evaluations + packing_get_evaluations(own.solver)));
    record_number("fraction", summary.fraction);
    record_number("contacts", summary.backbone_contacts);
    record_number("order", order);
    record_number("certified", certified);
    record_close();
    end(&own);
    return certified;
}

bool bench_fill_bodies(const request *asked)
{
    return measure_search(asked, PACKING_SEARCH_FILL);
}

bool bench_densest_bodies(const request *asked)
{
    return measure_search(asked, PACKING_SEARCH_DENSEST);
}

bool bench_evaluation(const request *asked)
{
    job own = begin(asked, PACKING_SEARCH_JAM);
    double began = 0;
    int64_t before = 0;
    bool running = true;
    for (int step = 0; step < SETTLING_STEPS + TIMED_STEPS && running; ++step) {
        if (step == SETTLING_STEPS) {
            before = report_of(&own).evaluations;
            began = wall_seconds();
        }
        running = packing_search_step(own.search) == PACKING_RUNNING;
    }
    const double evaluations = (double)(report_of(&own).evaluations - before);
    record_open("evaluation");
    record_number("seconds", (wall_seconds() - began) / evaluations);
    record_number("evaluations", evaluations);
    record_number("certified", running);
    record_close();
    end(&own);
    return running;
}
