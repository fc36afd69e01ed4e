/* The goals that fill a container, and what makes their result a fair sample. */
#include "cases.h"
#include "distances.h"
#include "meshes.h"
#include "solving.h"

static const packing_sizes equal = {.size = sizeof equal, .radius = 0.5};

static packing_search_report search_for(packing_solver *solver, packing_search_options options,
                                        packing_status expected)
{
    packing_search *search = NULL;
    options.size = sizeof options;
    assert_ok(solver, packing_search_create(&search, solver, &options));
    assert_status(solver, packing_search_run(search), expected);
    const packing_search_report report = report_of(search);
    packing_search_destroy(search);
    return report;
}

static problem empty_cube(int dimension, double side, bool periodic)
{
    problem task = problem_empty(dimension);
    task.objective = OBJECTIVE_NONE;
    problem_set_cube(&task, 0, side, periodic);
    return task;
}

/* The problem receives the spheres. */
static void fill(problem *task, const packing_sizes *sizes, size_t count, double fraction, int seed)
{
    packing_solver *solver = problem_solver(task);
    set_number(solver, "seed", seed);
    assert_ok(solver, packing_scatter(solver, sizes, count, fraction, NULL));
    search_for(solver, (packing_search_options){.goal = PACKING_SEARCH_FILL}, PACKING_OK);
    adopt_spheres(task, solver);
    assert_certified(check_run(task, solver));
    packing_destroy(solver);
}

static double pairs_between(const problem *task, double lowest, double highest)
{
    double count = 0;
    for (size_t i = 0; i < task->count; ++i) {
        for (size_t j = 0; j < i; ++j) {
            double vector[MAX_AXES];
            const double distance = separation(task, task->positions, i, j, vector);
            count += distance >= lowest && distance < highest;
        }
    }
    return count;
}

/* Between walls, the gaps of hard rods are exponential: the ends' too. */
TEST(rods_on_a_line_have_exponential_gaps)
{
    double narrow = 0, ends = 0;
    for (int seed = 0; seed < 400; ++seed) {
        problem task = empty_cube(1, 8, false);
        fill(&task, &equal, 4, 0, seed);
        narrow += pairs_between(&task, 1, 1.5) / (3 * 400);
        for (size_t i = 0; i < task.count; ++i) {
            ends += (fabs(task.positions[i] - 4) > 3) / (2.0 * 400);
        }
        problem_free(&task);
    }
    const double expected = 1 - pow(1 - 0.5 / 4, 4);
    assert_near(narrow, expected, 4 * sqrt(0.25 / 1200));
    assert_near(ends, expected, 4 * sqrt(0.25 / 800));
}

/* One disc is anywhere with the same chance, up to the walls of a solid. */
TEST(a_disc_is_as_often_near_a_solid_as_the_area_says)
{
    static const double corners[][2] = {{0, 0}, {3, 0}, {3, 3}, {0, 3}};
    const mesh square = mesh_polygon(4, corners);
    double near = 0;
    for (int seed = 0; seed < 600; ++seed) {
        problem task = empty_cube(2, 3, false);
        problem_set_cube(&task, -HUGE_VAL, HUGE_VAL, false);
        problem_add_solid(&task, square, true);
        fill(&task, &equal, 1, 0, seed);
        near += (fmax(fabs(task.positions[0] - 1.5), fabs(task.positions[1] - 1.5)) > 0.8) / 600.0;
        problem_free(&task);
    }
    assert_near(near, 1 - 0.8 * 0.8, 4 * sqrt(0.25 / 600));
    free(square.vertices);
}

TEST(a_gas_is_even_up_to_a_wide_wall_clearance)
{
    problem task = empty_cube(2, 400, false);
    task.wall_clearance = 99.5;
    fill(&task, &equal, 2000, 0, 1);
    double outer = 0;
    for (size_t k = 0; k < problem_coordinates(&task); ++k) {
        outer += (fabs(task.positions[k] - 200) > 90) / 4000.0;
    }
    assert_near(outer, 0.1, 4 * sqrt(0.1 * 0.9 / 4000));
    problem_free(&task);
}

TEST(a_fluid_has_the_known_pair_correlation)
{
    problem task = empty_cube(3, 16, true);
    fill(&task, &equal, 0, 0.3, 1);
    packing_solver *solver = problem_solver(&task);
    double g[40];
    assert_ok(solver, packing_get_pair_correlation(solver, 4, 40, g));
    const double count = (double)task.count;
    const double ideal =
        count * (count - 1) / 2 * (ball_volume(3, 1.1) - ball_volume(3, 1)) / pow(16, 3);
    assert_near(g[9], 0, 0);
    assert_near(g[10], pairs_between(&task, 1, 1.1) / ideal, 1e-12);
    /* Carnahan and Starling's value at contact, with Percus and Yevick's slope there. The bin has
       about 3,000 pairs, so the bound is four standard deviations. */
    const double contact = (1 - 0.3 / 2) / pow(1 - 0.3, 3);
    const double slope = -4.5 * 0.3 * (1 + 0.3) / pow(1 - 0.3, 3);
    assert_near(g[10], contact + slope * 0.05, 0.16);
    assert_near(g[39], 1, 0.03);
    assert_refused(solver, packing_get_pair_correlation(solver, 0, 40, g), PACKING_ERROR_ARGUMENT,
                   "range");
    finish(&task, solver);
}

TEST(the_pair_correlation_of_independent_points_is_one_between_walls)
{
    problem task = scene_cube(2, 3000, 0.5, 1, false, 1);
    packing_solver *solver = problem_solver(&task);
    double g[5];
    assert_ok(solver, packing_get_pair_correlation(solver, task.upper[0] / 2, 5, g));
    for (size_t k = 1; k < 5; ++k) {
        assert_near(g[k], 1, 0.04);
    }
    finish(&task, solver);
}

TEST(a_dense_fill_has_no_spike_and_no_order)
{
    problem task = empty_cube(3, 14, true);
    fill(&task, &equal, 0, 0.6, 1);
    packing_solver *solver = problem_solver(&task);
    double g[120], order = 1;
    assert_ok(solver, packing_get_pair_correlation(solver, 1.2, 120, g));
    for (size_t k = 101; k < 120; ++k) {
        assert_at_most(g[k], g[k - 1] + 0.3);
    }
    assert_ok(solver, packing_get_bond_order(solver, &order));
    assert_at_most(order, 0.05);
    finish(&task, solver);
}

TEST(any_sizes_fill_any_cell)
{
    const packing_sizes wide = {sizeof wide, PACKING_SIZES_LOG_NORMAL, .radius = 1, .spread = 0.6};
    const packing_sizes normal = {sizeof normal, PACKING_SIZES_NORMAL, .radius = 0.5,
                                  .spread = 0.1};
    problem task = empty_cube(3, 14.8, true);
    task.tilted = true;
    task.tilt[2][0] = 6;
    fill(&task, &wide, 100, 0, 1);
    problem_free(&task);

    task = empty_cube(2, 30, false);
    task.clearance = 0.1;
    task.wall_clearance = 0.3;
    fill(&task, &normal, 400, 0, 1);
    double mean = 0, variance = 0;
    for (size_t i = 0; i < task.count; ++i) {
        mean += task.radii[i] / 400;
        variance += pow(task.radii[i] - 0.5, 2) / 400;
    }
    assert_near(mean, 0.5, 1e-6);
    assert_near(sqrt(variance), 0.1, 1e-3);
    problem_free(&task);
}

TEST(filling_leaves_pins_and_locks_and_repeats_its_bits)
{
    problem task = scene_cube(2, 60, 0.4, 1.5, false, 1);
    task.locks = filled(task.count, 0);
    task.positions[0] = task.positions[1] = task.positions[2] = task.upper[0] / 2;
    task.locks[1] = 1;
    problem_set_mobility(&task, 0, 0);
    packing_solver *solvers[] = {problem_solver(&task), problem_solver(&task)};
    for (size_t k = 0; k < 2; ++k) {
        set_number(solvers[k], "threads", (double)k + 1);
        search_for(solvers[k], (packing_search_options){.goal = PACKING_SEARCH_FILL}, PACKING_OK);
    }
    assert_certified(check_run(&task, solvers[0]));
    assert_same_state(solvers[0], solvers[1]);
    packing_destroy(solvers[1]);
    finish(&task, solvers[0]);
}

TEST(the_most_that_fit_are_found)
{
    const packing_search_options most = {
        .goal = PACKING_SEARCH_MOST, .effort = 0.2, .sizes = &equal};
    const double radii[] = {0.4, 0.6, 1.51, 2.44};
    const size_t counts[] = {0, 1, 7, 19};
    for (size_t k = 0; k < COUNT_OF(radii); ++k) {
        problem task = case_container(2, 0, true);
        task.walls[0].radius = radii[k];
        packing_solver *solver = problem_solver(&task);
        search_for(solver, most, k == 0 ? PACKING_STALLED : PACKING_OK);
        adopt_spheres(&task, solver);
        assert_int_equal(task.count, counts[k]);
        assert_certified(check_run(&task, solver));
        finish(&task, solver);
    }
}

TEST(a_search_sizes_a_solid_and_a_tilted_cell)
{
    const packing_search_options densest = {.goal = PACKING_SEARCH_DENSEST, .max_iterations = 10};
    const mesh room = mesh_l_room(2, 7, false);
    problem task = case_container(2, 3, false);
    problem_set_cube(&task, -HUGE_VAL, HUGE_VAL, false);
    problem_add_solid(&task, room, true);
    packing_solver *solver = problem_solver(&task);
    double scale = search_for(solver, densest, PACKING_OK).scale;
    assert_near(7 * scale, 2, 1e-7);
    assert_certified(check_scaled(&task, solver, scale));
    finish(&task, solver);
    free(room.vertices);

    task = case_container(2, 3, false);
    problem_set_cube(&task, 0, 1, true);
    task.tilted = true;
    task.tilt[1][0] = 0.5;
    task.upper[1] = sqrt(0.75);
    solver = problem_solver(&task);
    scale =
        search_for(solver,
                   (packing_search_options){.goal = PACKING_SEARCH_SMALLEST, .max_iterations = 10},
                   PACKING_OK)
            .scale;
    assert_near(summary_of(solver).fraction, acos(-1) / sqrt(12), 1e-7);
    assert_certified(check_scaled(&task, solver, scale));
    finish(&task, solver);
}

TEST(a_scatter_that_is_refused_changes_nothing)
{
    problem task = scene_cluster(2, 5, 1);
    packing_solver *solver = problem_solver(&task);
    const uint64_t before = hash_of_state(solver);
    assert_refused(solver, packing_scatter(solver, &equal, 10, 0, NULL), PACKING_ERROR_STATE,
                   "no container");
    assert_refused(solver, packing_scatter(solver, &equal, 0, 0, NULL), PACKING_ERROR_ARGUMENT,
                   "count");
    assert_refused(solver, packing_scatter(solver, &equal, 1, NAN, NULL), PACKING_ERROR_ARGUMENT,
                   "fraction");
    assert_status(solver, packing_scatter(solver, NULL, 1, 0, NULL), PACKING_ERROR_ARGUMENT);
    assert_true(hash_of_state(solver) == before);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rods_on_a_line_have_exponential_gaps),
        cmocka_unit_test(a_disc_is_as_often_near_a_solid_as_the_area_says),
        cmocka_unit_test(a_gas_is_even_up_to_a_wide_wall_clearance),
        cmocka_unit_test(a_fluid_has_the_known_pair_correlation),
        cmocka_unit_test(the_pair_correlation_of_independent_points_is_one_between_walls),
        cmocka_unit_test(a_dense_fill_has_no_spike_and_no_order),
        cmocka_unit_test(any_sizes_fill_any_cell),
        cmocka_unit_test(filling_leaves_pins_and_locks_and_repeats_its_bits),
        cmocka_unit_test(the_most_that_fit_are_found),
        cmocka_unit_test(a_search_sizes_a_solid_and_a_tilted_cell),
        cmocka_unit_test(a_scatter_that_is_refused_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
