/* Awkward but ordinary input solves with the defaults; impossible input says so. */
#include "solving.h"

static const objective_kind objectives[] = {OBJECTIVE_QUADRATIC, OBJECTIVE_NEAREST, OBJECTIVE_NONE};

/* Returns W under `quadratic`. */
static double solve_under_each_objective(problem task)
{
    double value = 0;
    for (size_t o = COUNT_OF(objectives); o-- > 0;) {
        task.objective = objectives[o];
        packing_solver *solver = problem_solver(&task);
        assert_solves(&task, solver);
        value = packing_get_objective_value(solver);
        packing_destroy(solver);
    }
    problem_free(&task);
    return value;
}

/* W of spheres of diameter 1 that fill a ball to one half: a line or a sheet lies far above. */
static double loose_ball(int dimension, size_t count)
{
    const double radius = 0.5 * pow((double)count / 0.5, 1.0 / dimension);
    return (double)count / 2 * radius * radius * dimension / (dimension + 2);
}

TEST(no_sphere_or_one)
{
    for (int dimension = 1; dimension <= MAX_AXES; ++dimension) {
        assert_near(solve_under_each_objective(scene_cluster(dimension, 0, 1)), 0, 0);
        assert_near(solve_under_each_objective(scene_cluster(dimension, 1, 1)), 0, 0);
    }
}

TEST(zero_radii)
{
    for (size_t stride = 1; stride <= 3; ++stride) {
        problem task = scene_cluster(2, 30, 2);
        for (size_t i = 0; i < task.count; i += stride) {
            task.radii[i] = 0;
        }
        assert_at_most(solve_under_each_objective(task), stride == 1 ? 1e-9 : loose_ball(2, 30));
    }
}

TEST(coincident_centres)
{
    for (int dimension = 1; dimension <= 4; ++dimension) {
        for (size_t count = 2; count <= 50; count += 24) {
            problem task = problem_create(dimension, count);
            scene_transform(&task, 1, count == 26 ? 3.25 : 0);
            assert_at_most(solve_under_each_objective(task), loose_ball(dimension, count));
        }
    }
}

TEST(lines_and_sheets_end_compact)
{
    /* Dense and sparse; along an axis and askew. */
    for (int variant = 0; variant < 4; ++variant) {
        for (int shape = 0; shape < 3; ++shape) {
            const int dimension = shape == 0 ? 2 : 3;
            problem task = problem_create(dimension, 64);
            for (size_t i = 0; i < task.count; ++i) {
                double *x = task.positions + i * dimension;
                const double spacing = variant % 2 ? 1 : 0.3;
                const size_t row = shape == 2 ? i / 8 : 0;
                x[0] = spacing * (double)(shape == 2 ? i % 8 : i);
                x[1] = spacing * (double)row;
                x[dimension - 1] += variant / 2 ? 0.5 * x[0] : 0;
            }
            assert_at_most(solve_under_each_objective(task), loose_ball(dimension, 64));
        }
    }
}

TEST(any_diameter)
{
    for (int power = -9; power <= 9; power += 3) {
        const double d = pow(10, power);
        problem task = scene_cluster(3, 40, 3);
        scene_transform(&task, d, 0);
        assert_at_most(solve_under_each_objective(task), loose_ball(3, 40) * d * d);
    }
}

TEST(a_start_of_another_scale_than_the_spheres)
{
    for (int power = -9; power <= 9; power += 6) {
        problem task = scene_cluster(2, 20, 3);
        const double d = pow(10, power);
        for (size_t i = 0; i < task.count; ++i) {
            task.radii[i] = d / 2;
        }
        solve_under_each_objective(task);
    }
}

TEST(map_coordinates)
{
    problem task = scene_cluster(2, 100, 4);
    scene_transform(&task, 0.5, 5e6);
    assert_at_most(solve_under_each_objective(task), loose_ball(2, 100) / 4);
}

TEST(spheres_that_doubles_cannot_resolve_are_refused)
{
    problem task = scene_cluster(2, 10, 4);
    scene_transform(&task, 1e-9, 1e9);
    packing_solver *solver = problem_solver(&task);
    assert_int_not_equal(packing_run(solver), PACKING_OK);
    assert_message_has(solver, "resol");
    finish(&task, solver);
}

TEST(one_sphere_far_from_the_rest)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = scene_cube(dimension, 3000, 0.3, 1, false, 5);
        problem_set_cube(&task, -HUGE_VAL, HUGE_VAL, false);
        task.positions[0] = task.positions[1] = 1e9;
        solve_and_free(task);
    }
}

TEST(negative_bounds_and_a_start_outside_the_box)
{
    for (int far = 0; far <= 2; ++far) {
        problem task = scene_cluster(2, 40, 6);
        problem_set_cube(&task, -9 - 100 * far * far, -1 - 100 * far * far, false);
        solve_under_each_objective(task);
    }
}

TEST(periodic_positions_come_back_unwrapped)
{
    problem task = scene_cube(2, 100, 0.5, 1, true, 7);
    for (size_t k = 0; k < problem_coordinates(&task); ++k) {
        task.positions[k] += task.upper[0] * ((double)(k % 7) - 3);
    }
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    for (size_t i = 0; i < task.count; ++i) {
        assert_near(position_at(solver, i, 1), task.positions[2 * i + 1], 3);
    }
    finish(&task, solver);
}

TEST(radii_of_very_different_sizes)
{
    problem task = scene_cube(3, 500, 0.1, 1, true, 8);
    task.radii[0] = 3;
    task.radii[1] = 1e-4;
    solve_and_free(task);
    task = scene_cluster(2, 60, 8);
    task.radii[0] = 50;
    solve_under_each_objective(task);
}

static void assert_gives_up(problem task, packing_status expected)
{
    packing_solver *solver = problem_solver(&task);
    assert_status(solver, packing_run(solver), expected);
    assert_true(packing_get_error_message(solver)[0] != '\0');
    assert_in_range(packing_get_iterations(solver), 0, 20000);
    double *x = read_positions(solver);
    const double overlap = check_overlap(&task, x);
    assert_between(overlap, 1e-6, 1e3);
    assert_near(packing_get_max_overlap(solver), overlap, 1e-12);
    free(x);
    finish(&task, solver);
}

TEST(more_volume_than_room_is_infeasible)
{
    assert_gives_up(scene_cube(2, 100, 1.05, 1, false, 9), PACKING_INFEASIBLE);
    assert_gives_up(scene_cube(3, 200, 1.05, 1, true, 9), PACKING_INFEASIBLE);
}

TEST(a_sphere_wider_than_its_box_is_infeasible)
{
    problem task = scene_cluster(2, 3, 10);
    task.lower[1] = -0.4;
    task.upper[1] = 0.4;
    assert_gives_up(task, PACKING_INFEASIBLE);
}

TEST(a_jammed_problem_stalls)
{
    for (size_t o = 1; o < COUNT_OF(objectives); ++o) {
        for (int dimension = 2; dimension <= 3; ++dimension) {
            problem task = scene_cube(dimension, 200, dimension == 2 ? 0.89 : 0.7, 1.4, o == 1, 11);
            task.objective = objectives[o];
            assert_gives_up(task, PACKING_STALLED);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_sphere_or_one),
        cmocka_unit_test(zero_radii),
        cmocka_unit_test(coincident_centres),
        cmocka_unit_test(lines_and_sheets_end_compact),
        cmocka_unit_test(any_diameter),
        cmocka_unit_test(a_start_of_another_scale_than_the_spheres),
        cmocka_unit_test(map_coordinates),
        cmocka_unit_test(spheres_that_doubles_cannot_resolve_are_refused),
        cmocka_unit_test(one_sphere_far_from_the_rest),
        cmocka_unit_test(negative_bounds_and_a_start_outside_the_box),
        cmocka_unit_test(periodic_positions_come_back_unwrapped),
        cmocka_unit_test(radii_of_very_different_sizes),
        cmocka_unit_test(more_volume_than_room_is_infeasible),
        cmocka_unit_test(a_sphere_wider_than_its_box_is_infeasible),
        cmocka_unit_test(a_jammed_problem_stalls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
