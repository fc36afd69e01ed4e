/* The shortcuts that `auto` and the getters take, each where it applies and where it could mislead.
 */
#include "solving.h"

#include <math.h>
#include <stdlib.h>

/* A packing of 60,000 discs, of which those within six diameters of the middle are scattered anew.
 */
static problem packing_with_a_patch(void)
{
    problem task = scene_cube(2, 60000, 0.7, 1.4, true, 1);
    packing_solver *solver = problem_solver(&task);
    assert_ok(solver, packing_run(solver));
    assert_ok(solver, packing_get_positions(solver, task.count, task.positions));
    packing_destroy(solver);
    dice random = {1};
    const double middle = task.upper[0] / 2;
    for (size_t at = 0; at < problem_coordinates(&task); at += 2) {
        if (fmax(fabs(task.positions[at] - middle), fabs(task.positions[at + 1] - middle)) < 6) {
            task.positions[at] = dice_uniform(&random, middle - 6, middle + 6);
            task.positions[at + 1] = dice_uniform(&random, middle - 6, middle + 6);
        }
    }
    return task;
}

TEST(a_patch_is_mended_alone_and_resumes_with_the_same_bits)
{
    problem task = packing_with_a_patch();
    packing_solver *solver = problem_solver(&task);
    packing_solver *copy = NULL;
    step_times(solver, 5);
    assert_ok(solver, packing_clone(solver, &copy));
    assert_solves(&task, solver);
    set_number(copy, "threads", 2);
    assert_ok(copy, packing_run(copy));
    assert_same_state(solver, copy);
    double *positions = read_positions(solver);
    size_t moved = 0;
    for (size_t at = 0; at < problem_coordinates(&task); at += 2) {
        moved += positions[at] != task.positions[at];
    }
    assert_in_range(moved, 50, task.count / 10);
    free(positions);
    packing_destroy(copy);
    finish(&task, solver);
}

TEST(spheres_that_fit_exactly_do_without_the_margin)
{
    problem task = scene_cube(1, 200, 0.5, 1, false, 1);
    task.upper[0] = 200;
    task.objective = OBJECTIVE_NEAREST;
    for (size_t i = 0; i < task.count; ++i) {
        task.positions[i] /= 2;
    }
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    finish(&task, solver);
}

TEST(a_lattice_start_keeps_the_mean_and_nears_the_densest_ball)
{
    static const double densest[] = {[2] = 0.9069, [3] = 0.7405};
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = scene_cluster(dimension, 1000, 1);
        scene_transform(&task, 1, 40);
        packing_solver *solver = problem_solver(&task);
        assert_solves(&task, solver);
        double *positions = read_positions(solver);
        double drift = 0;
        for (size_t at = 0; at < problem_coordinates(&task); at += (size_t)dimension) {
            drift += (positions[at] - task.positions[at]) / 1000;
        }
        assert_near(drift, 0, 1e-3);
        const double radius = 0.5 * pow(1000 / densest[dimension], 1.0 / dimension);
        const double ball = 500 * radius * radius * dimension / (dimension + 2);
        assert_near(packing_get_objective_value(solver), ball, 0.01 * ball);
        free(positions);
        finish(&task, solver);
    }
}

TEST(the_worst_overlap_of_a_crowd_is_exact)
{
    for (uint64_t seed = 1; seed <= 20; ++seed) {
        problem task = scene_cluster(3, 600, seed);
        for (size_t i = 0; i < task.count; ++i) {
            task.radii[i] = i % 2 == 0 ? 0 : 1 + (double)(i % 3);
        }
        packing_solver *solver = problem_solver(&task);
        assert_near(packing_get_max_overlap(solver), check_overlap(&task, task.positions), 1e-14);
        finish(&task, solver);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_patch_is_mended_alone_and_resumes_with_the_same_bits),
        cmocka_unit_test(spheres_that_fit_exactly_do_without_the_margin),
        cmocka_unit_test(a_lattice_start_keeps_the_mean_and_nears_the_densest_ball),
        cmocka_unit_test(the_worst_overlap_of_a_crowd_is_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
