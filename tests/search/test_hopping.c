#include "cases.h"
#include "testing.h"

#include <pthread.h>
#include <string.h>

static packing_search *create(packing_solver *solver, packing_search_goal goal, int64_t steps)
{
    const packing_search_options options = {
        .size = sizeof options, .goal = goal, .max_iterations = steps};
    packing_search *search = NULL;
    assert_ok(solver, packing_search_create(&search, solver, &options));
    return search;
}

/* The container's scale, or W. Frees the problem. */
static double best_of(problem task, int64_t steps)
{
    const bool sizing = task.objective == OBJECTIVE_NONE;
    packing_solver *solver = problem_solver(&task);
    packing_search *search =
        create(solver, sizing ? PACKING_SEARCH_SMALLEST : PACKING_SEARCH_LEAST, steps);
    assert_ok(solver, packing_search_run(search));
    const double scale = report_of(search).scale;
    assert_certified(check_scaled(&task, solver, scale));
    const double best = sizing ? scale : packing_get_objective_value(solver);
    packing_search_destroy(search);
    packing_destroy(solver);
    problem_free(&task);
    return best;
}

static void assert_polished(double size, double exact)
{
    assert_between(size / exact - 1, -1e-14, 1e-9);
}

TEST(proven_optima_are_met_to_1e_9)
{
    assert_polished(best_of(case_container(3, 1, true), 0), 1);
    assert_polished(best_of(case_container(2, 2, false), 0), 1 + sqrt(0.5));
    assert_polished(best_of(case_container(2, 11, true), 15), 1 + 1 / sin(acos(-1) / 9));
    assert_polished(best_of(case_container(2, 19, true), 15), 1 + sqrt(2) + sqrt(6));
    assert_polished(best_of(case_container(2, 14, false), 15), 3 + sqrt(0.75));
    assert_polished(best_of(case_container(3, 6, true), 15), 1 + sqrt(2));
    assert_polished(best_of(case_container(3, 14, false), 15), 1 + sqrt(2));
}

/* The two largest span a diameter, and the others find room beside them. */
TEST(unequal_circles_find_their_places)
{
    const double radii[] = {3.5, 7.5, 3.5, 12, 12, 3.5, 7.5, 3.5};
    problem task = case_container(2, COUNT_OF(radii), true);
    memcpy(task.radii, radii, sizeof radii);
    assert_polished(best_of(task, 20), 24);
}

TEST(the_least_clusters_are_found)
{
    assert_near(best_of(scene_cluster(2, 19, 1), 15), 24, 1e-6);
    assert_near(best_of(scene_cluster(3, 6, 1), 10), 1.5, 1e-7);
}

TEST(hopping_beats_a_plain_solve_under_gravity_with_a_pin_and_a_link)
{
    problem task = scene_cube(2, 20, 0.3, 2.5, false, 3);
    task.objective = OBJECTIVE_FIELD;
    task.field[1] = -9.8;
    task.positions[0] = task.positions[1] = task.upper[0] / 2;
    problem_set_mobility(&task, 0, 0);
    problem_add_link(&task, 1, 2, 3, 0);
    packing_solver *plain = problem_solver(&task);
    assert_ok(plain, packing_run(plain));
    assert_true(best_of(task, 30) < packing_get_objective_value(plain) - 0.1);
    packing_destroy(plain);
}

typedef struct watched_well {
    pthread_t caller;
    bool strayed;
    int calls_left;
} watched_well;

static int watched_gradient(void *user, int dimension, size_t count, const double *positions,
                            double *gradient)
{
    watched_well *well = user;
    well->strayed |= !pthread_equal(well->caller, pthread_self());
    return --well->calls_left == 0
               ? 7
               : quartic_well().gradient(NULL, dimension, count, positions, gradient);
}

TEST(a_host_s_objective_stays_on_its_thread_and_may_fail)
{
    watched_well well = {.caller = pthread_self(), .calls_left = 5000};
    problem task = scene_cluster(2, 7, 1);
    task.objective = OBJECTIVE_CUSTOM;
    task.custom = quartic_well();
    task.custom.user = &well;
    task.custom.gradient = watched_gradient;
    packing_solver *solver = problem_solver(&task);
    assert_ok(solver, packing_set_parameter(solver, "threads", 4));
    packing_search *search = create(solver, PACKING_SEARCH_LEAST, 10);
    assert_status(solver, packing_search_run(search), PACKING_ERROR_CALLBACK);
    assert_non_null(strstr(packing_get_error_message(solver), "code 7"));
    assert_ok(solver, packing_search_run(search));
    assert_certified(check_run(&task, solver));
    assert_near(packing_get_objective_value(solver), 6 * (0.5 + 1.0 / 40), 1e-6);
    assert_false(well.strayed);
    packing_search_destroy(search);
    packing_destroy(solver);
    problem_free(&task);
}

/* With `pause`, the search is cancelled and resumed at that step. */
static double *positions_after(double threads, double seed, int64_t pause)
{
    problem task = case_container(2, 23, true);
    packing_solver *solver = problem_solver(&task);
    assert_ok(solver, packing_set_parameter(solver, "threads", threads));
    assert_ok(solver, packing_set_parameter(solver, "seed", seed));
    packing_search *search = create(solver, PACKING_SEARCH_SMALLEST, 1000);
    for (int64_t step = 1; step <= 12; step++) {
        if (step == pause) {
            packing_cancel(solver);
            assert_status(solver, packing_search_step(search), PACKING_CANCELLED);
        }
        assert_status(solver, packing_search_step(search), PACKING_RUNNING);
    }
    double *positions = read_positions(solver);
    packing_search_destroy(search);
    packing_destroy(solver);
    problem_free(&task);
    return positions;
}

TEST(the_seed_alone_fixes_the_result)
{
    double *runs[] = {positions_after(1, 5, 0), positions_after(3, 5, 4), positions_after(1, 6, 0)};
    assert_memory_equal(runs[0], runs[1], 46 * sizeof(double));
    assert_memory_not_equal(runs[0], runs[2], 46 * sizeof(double));
    for (size_t k = 0; k < COUNT_OF(runs); k++) {
        free(runs[k]);
    }
}

TEST(the_solver_holds_the_best_certified_result_at_every_step)
{
    problem task = case_container(2, 30, false);
    packing_solver *solver = problem_solver(&task);
    packing_search *search = create(solver, PACKING_SEARCH_SMALLEST, 25);
    double scale = HUGE_VAL;
    for (packing_status status = PACKING_RUNNING; status == PACKING_RUNNING;) {
        status = packing_search_step(search);
        if (report_of(search).results > 0) {
            assert_at_most(report_of(search).scale, scale);
            scale = report_of(search).scale;
            assert_certified(check_scaled(&task, solver, scale));
        }
    }
    assert_true(report_of(search).results >= 2);
    assert_int_equal(report_of(search).iterations, 25);

    double *before = read_positions(solver);
    assert_ok(solver, packing_run(solver));
    double *after = read_positions(solver);
    assert_memory_equal(before, after, 60 * sizeof(double));
    free(before);
    free(after);
    packing_search_destroy(search);
    packing_destroy(solver);
    problem_free(&task);
}

static int stop_at_third(void *calls, const packing_solver *solver)
{
    (void)solver;
    return ++*(int *)calls == 3;
}

TEST(a_search_stops_on_its_callback_and_its_budget_and_goes_on)
{
    problem task = case_two_sizes(100, 1);
    packing_solver *solver = problem_solver(&task);
    packing_search *search = create(solver, PACKING_SEARCH_JAM, 5);
    int calls = 0;
    assert_ok(solver, packing_set_progress(solver, stop_at_third, &calls));
    assert_status(solver, packing_search_run(search), PACKING_CANCELLED);
    assert_int_equal(report_of(search).iterations, 3);
    assert_status(solver, packing_search_run(search), PACKING_LIMIT);
    assert_int_equal(report_of(search).iterations, 8);
    assert_certified(check_scaled(&task, solver, report_of(search).scale));
    assert_ok(solver, packing_set_spheres(solver, 100, task.positions, NULL));
    assert_status(solver, packing_search_step(search), PACKING_ERROR_STATE);
    packing_search_destroy(search);

    const packing_search_options brief = {.size = sizeof brief, .max_seconds = 1e-12};
    assert_ok(solver, packing_search_create(&search, solver, &brief));
    assert_status(solver, packing_search_step(search), PACKING_LIMIT);
    packing_search_destroy(search);
    packing_destroy(solver);
    problem_free(&task);
}

static void assert_refused(problem task, packing_search_options options, packing_status expected,
                           const char *cause)
{
    packing_solver *solver = problem_solver(&task);
    packing_search *search = NULL;
    options.size = sizeof options;
    assert_status(solver, packing_search_create(&search, solver, &options), expected);
    assert_null(search);
    if (strstr(packing_get_error_message(solver), cause) == NULL) {
        fail_msg("\"%s\" does not name \"%s\"", packing_get_error_message(solver), cause);
    }
    packing_destroy(solver);
    problem_free(&task);
}

TEST(bad_options_and_unsuitable_problems_are_refused_by_name)
{
    const packing_search_options bad[] = {{.goal = (packing_search_goal)7},
                                          {.effort = NAN},
                                          {.precision = 1e-15},
                                          {.max_iterations = -1},
                                          {.max_seconds = HUGE_VAL}};
    const char *const names[] = {"goal", "effort", "precision", "max_iterations", "max_seconds"};
    for (size_t k = 0; k < COUNT_OF(bad); k++) {
        assert_refused(case_two_sizes(20, 1), bad[k], PACKING_ERROR_ARGUMENT, names[k]);
    }
    const packing_search_options jam = {.goal = PACKING_SEARCH_JAM};
    const packing_search_options least = {.goal = PACKING_SEARCH_LEAST};
    assert_refused(case_container(2, 0, true), jam, PACKING_ERROR_STATE, "no spheres");
    assert_refused(scene_cluster(2, 5, 1), jam, PACKING_ERROR_STATE, "objective none");
    assert_refused(case_two_sizes(20, 1), least, PACKING_ERROR_STATE, "energy");
    assert_refused(scene_everything(20, 1), least, PACKING_ERROR_STATE, "facets");
    problem task = case_container(2, 5, false);
    task.upper[1] = HUGE_VAL;
    assert_refused(task, jam, PACKING_ERROR_STATE, "no container");
    task = case_container(2, 5, true);
    problem_set_mobility(&task, 2, 0);
    assert_refused(task, jam, PACKING_ERROR_STATE, "pinned");
    task = case_container(2, 5, true);
    task.radii[3] = 0;
    assert_refused(task, jam, PACKING_ERROR_STATE, "sphere 3");
    task = case_container(2, 5, true);
    task.objective = OBJECTIVE_QUADRATIC;
    assert_refused(task, least, PACKING_ERROR_STATE, "times the room");

    packing_search *search = NULL;
    assert_int_equal(packing_search_create(&search, NULL, &jam), PACKING_ERROR_ARGUMENT);
    assert_int_equal(packing_search_run(NULL), PACKING_ERROR_ARGUMENT);
    assert_int_equal(packing_search_get_report(NULL, NULL), PACKING_ERROR_ARGUMENT);
    packing_search_destroy(NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(proven_optima_are_met_to_1e_9),
        cmocka_unit_test(unequal_circles_find_their_places),
        cmocka_unit_test(the_least_clusters_are_found),
        cmocka_unit_test(hopping_beats_a_plain_solve_under_gravity_with_a_pin_and_a_link),
        cmocka_unit_test(a_host_s_objective_stays_on_its_thread_and_may_fail),
        cmocka_unit_test(the_seed_alone_fixes_the_result),
        cmocka_unit_test(the_solver_holds_the_best_certified_result_at_every_step),
        cmocka_unit_test(a_search_stops_on_its_callback_and_its_budget_and_goes_on),
        cmocka_unit_test(bad_options_and_unsuitable_problems_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
