/* A search and its solver: a change to the solver ends the search, and what the search hands over
   holds the certificate there. */
#include "search_scene.h"
#include "snapshot.h"

#include <stdio.h>

enum { COUNT = 12, DIMENSION = 2, BUDGET = 12, SEEDS = 3, LAST_GOAL = PACKING_SEARCH_LEAST };

static const double growth = 1.2;
static const char *const algorithms[] = {"auto", "daha"};

/* Discs in a box round an obstacle. Under the goal that allows it, gravity, a pin and a link. */
static problem problem_for(packing_search_goal goal, uint64_t seed)
{
    const double fraction = goal == PACKING_SEARCH_FIT ? 0.62 : 0.3;
    problem task = scene_cube(DIMENSION, COUNT, fraction, 1.4, false, seed);
    packing_wall *obstacle = problem_add_wall(&task, PACKING_BALL);
    obstacle->radius = 0.5;
    if (goal == PACKING_SEARCH_LEAST) {
        task.objective = OBJECTIVE_FIELD;
        task.field[1] = -1;
        task.positions[0] = task.positions[1] = task.upper[0] / 2;
        problem_set_mobility(&task, 0, 0);
        problem_add_link(&task, 1, 2, 2, 0);
    }
    return task;
}

static scene open_scene(problem task, packing_search_goal goal, const char *algorithm)
{
    scene made = {
        .task = task,
        .options = {
            .size = sizeof made.options, .goal = goal, .effort = 0.1, .max_iterations = BUDGET}};
    made.solver = problem_solver(&made.task);
    set_word(made.solver, "algorithm", algorithm);
    assert_ok(made.solver, packing_search_create(&made.search, made.solver, &made.options));
    return made;
}

/* Each change returns its call's status. */

static packing_status set_spheres(scene *at)
{
    return packing_set_spheres(at->solver, COUNT, at->task.positions, NULL);
}

static packing_status add_sphere(scene *at)
{
    return packing_add_spheres(at->solver, 1, at->task.positions, NULL, NULL);
}

static packing_status remove_sphere(scene *at)
{
    return packing_remove_spheres(at->solver, 1, &(uint64_t){id_at(at->solver, 3)});
}

static packing_status set_to_two(scene *at, packing_property property)
{
    const uint64_t id = id_at(at->solver, 3);
    return packing_set_property(at->solver, property, 1, &id, (double[DIMENSION]){2, 2});
}

#define PROPERTY_CHANGE(name, property)   \
    static packing_status name(scene *at) \
    {                                     \
        return set_to_two(at, property);  \
    }
PROPERTY_CHANGE(set_position, PACKING_POSITION)
PROPERTY_CHANGE(set_radius, PACKING_RADIUS)
PROPERTY_CHANGE(set_mobility, PACKING_MOBILITY)
PROPERTY_CHANGE(set_weight, PACKING_WEIGHT)
PROPERTY_CHANGE(set_group, PACKING_GROUP)

static packing_status set_targets(scene *at)
{
    return packing_set_targets(at->solver, COUNT, (double[COUNT * DIMENSION]){0});
}

static packing_status set_collision(scene *at)
{
    return packing_set_collision(at->solver, 0, 0, 0);
}

static packing_status set_box(scene *at)
{
    return packing_set_box(at->solver, (double[]){-1, -1}, at->task.upper, NULL);
}

static packing_status add_wall(scene *at)
{
    return packing_add_wall(at->solver, &at->task.walls[0], NULL);
}

static packing_status set_wall(scene *at)
{
    at->task.walls[0].radius *= growth;
    return packing_set_wall(at->solver, at->task.wall_ids[0], &at->task.walls[0]);
}

static packing_status remove_wall(scene *at)
{
    return packing_remove_wall(at->solver, at->task.wall_ids[0]);
}

static packing_status toggle_link(scene *at)
{
    const uint64_t ids[] = {id_at(at->solver, 1), id_at(at->solver, 2)};
    return at->task.link_count > 0
               ? packing_remove_links(at->solver, 1, ids, ids + 1)
               : packing_add_links(at->solver, 1, ids, ids + 1, &(double){2}, 0);
}

static packing_status set_field(scene *at)
{
    return packing_set_field(at->solver, (double[]){1, 0});
}

static packing_status set_objective(scene *at)
{
    const packing_objective table = quartic_well();
    return packing_set_objective(at->solver, &table);
}

static packing_status set_constraint(scene *at)
{
    const packing_constraint table = cubic_constraint();
    return packing_set_constraint(at->solver, &table);
}

#define PARAMETER_CHANGE(name, value)                                \
    static packing_status choose_##name(scene *at)                   \
    {                                                                \
        return packing_set_parameter_text(at->solver, #name, value); \
    }
PARAMETER_CHANGE(objective, "quadratic")
PARAMETER_CHANGE(constraint, "smooth")
PARAMETER_CHANGE(diameter, "2")
PARAMETER_CHANGE(tolerance, "1e-8")
PARAMETER_CHANGE(overlap_tolerance, "1e-13")

static packing_status announce_objective(scene *at)
{
    return packing_objective_changed(at->solver);
}

/* A handle with as many spheres and walls, but other radii. */
static packing_solver *larger_twin(scene *at)
{
    for (size_t i = 0; i < COUNT; ++i) {
        at->task.radii[i] *= growth;
    }
    return problem_solver(&at->task);
}

static packing_status load(scene *at)
{
    packing_solver *twin = larger_twin(at);
    size_t size = 0;
    unsigned char *bytes = save_to_memory(twin, &size);
    const packing_status status = packing_load(at->solver, size, bytes);
    free(bytes);
    packing_destroy(twin);
    return status;
}

static packing_status load_file(scene *at)
{
    static const char path[] = "search.checkpoint";
    packing_solver *twin = larger_twin(at);
    assert_ok(twin, packing_save_file(twin, path));
    const packing_status status = packing_load_file(at->solver, path);
    assert_int_equal(remove(path), 0);
    packing_destroy(twin);
    return status;
}

static packing_status advance(scene *at)
{
    double wishes[COUNT * DIMENSION];
    wish_for_centre(&at->task, at->task.positions, 1, wishes);
    return packing_advance(at->solver, 0.1, COUNT, wishes);
}

static packing_status step(scene *at)
{
    /* A step that finds the present state certified moves nothing, and leaves the search alone. */
    const int64_t before = packing_get_iterations(at->solver);
    const packing_status status = packing_step(at->solver);
    return packing_get_iterations(at->solver) > before ? status : advance(at);
}

typedef struct change {
    const char *name;
    packing_status (*make)(scene *at);
} change;

#define CHANGE(function)    \
    {                       \
#function, function \
    }

/* The search must refuse, now and later, and leave the solver alone. */
static bool is_noticed(const change *made, packing_search_goal goal, const char *algorithm,
                       int steps)
{
    scene at = open_scene(problem_for(goal, 1), goal, algorithm);
    for (int k = 0; k < steps; ++k) {
        assert_true(packing_search_step(at.search) >= 0);
    }
    assert_true(made->make(&at) >= 0);
    const snapshot before = snapshot_of(at.solver);
    const packing_status next = packing_search_step(at.search);
    const bool noticed = next == PACKING_ERROR_STATE;
    if (noticed) {
        assert_refused(at.solver, packing_search_run(at.search), PACKING_ERROR_STATE, "search");
        const snapshot after = snapshot_of(at.solver);
        assert_string_equal(snapshot_compare(&before, &after).text, "");
    } else {
        print_message("%s after %d steps to goal %d under %s: %s\n", made->name, steps, (int)goal,
                      algorithm, packing_status_name(next));
    }
    close_scene(&at);
    return noticed;
}

static void assert_noticed(const change *changes, size_t count)
{
    enum { STEPS = 2 };
    size_t missed = 0;
    for (const change *made = changes; made < changes + count; ++made) {
        for (int goal = 0; goal <= LAST_GOAL; ++goal) {
            for (size_t a = 0; a < COUNT_OF(algorithms); ++a) {
                missed += !is_noticed(made, goal, algorithms[a], 0);
                missed += !is_noticed(made, goal, algorithms[a], STEPS);
            }
        }
    }
    assert_int_equal(missed, 0);
}

TEST(an_edit_ends_a_search)
{
    static const change changes[] = {
        CHANGE(set_spheres),      CHANGE(add_sphere),        CHANGE(remove_sphere),
        CHANGE(set_position),     CHANGE(set_radius),        CHANGE(set_mobility),
        CHANGE(set_weight),       CHANGE(set_group),         CHANGE(set_targets),
        CHANGE(set_collision),    CHANGE(set_box),           CHANGE(add_wall),
        CHANGE(set_wall),         CHANGE(remove_wall),       CHANGE(toggle_link),
        CHANGE(set_field),        CHANGE(set_objective),     CHANGE(set_constraint),
        CHANGE(choose_objective), CHANGE(choose_constraint), CHANGE(choose_diameter)};
    assert_noticed(changes, COUNT_OF(changes));
}

TEST(a_load_ends_a_search)
{
    static const change changes[] = {CHANGE(load), CHANGE(load_file)};
    assert_noticed(changes, COUNT_OF(changes));
}

TEST(a_new_tolerance_ends_a_search)
{
    static const change changes[] = {CHANGE(choose_tolerance), CHANGE(choose_overlap_tolerance)};
    assert_noticed(changes, COUNT_OF(changes));
}

TEST(a_changed_objective_ends_a_search)
{
    static const change changes[] = {CHANGE(announce_objective)};
    assert_noticed(changes, COUNT_OF(changes));
}

TEST(a_solve_ends_a_search)
{
    static const change changes[] = {CHANGE(advance), CHANGE(step)};
    assert_noticed(changes, COUNT_OF(changes));
}

static int shifted_gradient(void *user, int dimension, size_t count, const double *x, double *out)
{
    for (size_t k = 0; k < count * (size_t)dimension; ++k) {
        out[k] = x[k] - *(const double *)user;
    }
    return 0;
}

static int shifted_value(void *user, int dimension, size_t count, const double *x, double *out)
{
    *out = 0;
    for (size_t k = 0; k < count * (size_t)dimension; ++k) {
        *out += pow(x[k] - *(const double *)user, 2) / 2;
    }
    return 0;
}

TEST(a_result_that_the_objective_has_left_behind_is_not_vouched_for)
{
    double centre = 0;
    problem task = scene_cluster(2, 5, 1);
    task.objective = OBJECTIVE_CUSTOM;
    task.custom = (packing_objective){.size = sizeof task.custom,
                                      .user = &centre,
                                      .gradient = shifted_gradient,
                                      .value = shifted_value};
    packing_solver *solver = problem_solver(&task);
    packing_search *search = NULL;
    const packing_search_options options = {sizeof options, PACKING_SEARCH_LEAST,
                                            .max_iterations = 10};
    assert_ok(solver, packing_search_create(&search, solver, &options));
    assert_ok(solver, packing_search_run(search));
    assert_certified(check_run(&task, solver));
    centre = 3;
    const packing_status status = packing_search_run(search);
    assert_true(status == PACKING_ERROR_STATE ||
                (status == PACKING_OK && check_run(&task, solver).certified));
    packing_search_destroy(search);
    finish(&task, solver);
}

TEST(a_result_of_one_search_ends_another)
{
    scene at = open_scene(problem_for(PACKING_SEARCH_JAM, 1), PACKING_SEARCH_JAM, "auto");
    packing_search *other = NULL;
    assert_ok(at.solver, packing_search_create(&other, at.solver, &at.options));
    assert_true(packing_search_run(other) >= 0 && report_of(other).results > 0);
    assert_status(at.solver, packing_search_step(at.search), PACKING_ERROR_STATE);
    packing_search_destroy(other);
    close_scene(&at);
}

TEST(reading_and_refused_changes_leave_a_search_alone)
{
    const packing_search_goal goal = PACKING_SEARCH_SMALLEST;
    scene at = open_scene(problem_for(goal, 1), goal, "auto");
    scene untouched = open_scene(problem_for(goal, 1), goal, "auto");
    for (packing_status status = PACKING_RUNNING; status == PACKING_RUNNING;) {
        size_t size = 0;
        unsigned char *bytes = save_to_memory(at.solver, &size);
        assert_status(at.solver, packing_load(at.solver, size - 1, bytes), PACKING_ERROR_FORMAT);
        free(bytes);
        assert_status(at.solver, packing_set_parameter(at.solver, "tolerance", -1),
                      PACKING_ERROR_ARGUMENT);
        status = packing_search_step(untouched.search);
        assert_true(status >= 0);
        assert_status(at.solver, packing_search_step(at.search), status);
        assert_string_equal(compare_handles(at.solver, untouched.solver).text, "");
    }
    close_scene(&untouched);
    close_scene(&at);
}

/* After each step, by the checker and by the solver's own figures. */
static void assert_results_hold(scene at)
{
    for (packing_status status = PACKING_RUNNING; status == PACKING_RUNNING;) {
        status = packing_search_step(at.search);
        assert_true(status >= 0);
        const packing_search_report report = report_of(at.search);
        if (report.results > 0) {
            assert_certified(check_scaled(&at.task, at.solver, report.scale));
            assert_at_most(packing_get_max_overlap(at.solver), at.task.overlap_tolerance);
            assert_at_most(packing_get_residual(at.solver), at.task.tolerance);
        }
    }
    assert_true(report_of(at.search).results > 0);
    close_scene(&at);
}

static void assert_all_results_hold(double tolerance, double overlap_tolerance, double offset)
{
    for (int goal = 0; goal <= LAST_GOAL; ++goal) {
        for (uint64_t seed = 1; seed <= SEEDS; ++seed) {
            problem task = problem_for(goal, seed);
            task.tolerance = tolerance;
            task.overlap_tolerance = overlap_tolerance;
            scene_transform(&task, 1, offset);
            assert_results_hold(open_scene(task, goal, algorithms[seed % COUNT_OF(algorithms)]));
        }
    }
}

TEST(each_result_is_certified)
{
    assert_all_results_hold(1e-3, 1e-9, 0);
}

TEST(each_result_is_certified_at_fine_tolerances)
{
    assert_all_results_hold(1e-6, 1e-13, 0);
}

/* Scaling a result into the solver rounds each coordinate, here by about the overlap tolerance. */
TEST(each_result_is_certified_far_from_the_origin)
{
    assert_all_results_hold(1e-3, 1e-12, 1e4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_edit_ends_a_search),
        cmocka_unit_test(a_load_ends_a_search),
        cmocka_unit_test(a_new_tolerance_ends_a_search),
        cmocka_unit_test(a_changed_objective_ends_a_search),
        cmocka_unit_test(a_solve_ends_a_search),
        cmocka_unit_test(a_result_that_the_objective_has_left_behind_is_not_vouched_for),
        cmocka_unit_test(a_result_of_one_search_ends_another),
        cmocka_unit_test(reading_and_refused_changes_leave_a_search_alone),
        cmocka_unit_test(each_result_is_certified),
        cmocka_unit_test(each_result_is_certified_at_fine_tolerances),
        cmocka_unit_test(each_result_is_certified_far_from_the_origin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
