/* Clearances, locked axes and gravity, and starts that they make degenerate. */
#include "solving.h"

TEST(clearances_add_to_the_contact_distance_and_not_to_the_fraction)
{
    problem task = problem_create(1, 3);
    problem_set_cube(&task, 0, 10, false);
    task.radii[1] = 0;
    task.radii[2] = 1;
    task.positions[1] = 1;
    task.positions[2] = 2;
    task.clearance = 0.25;
    task.wall_clearance = 0.125;
    task.objective = OBJECTIVE_FIELD;
    task.field[0] = -1;
    task.tolerance = 1e-7;
    packing_solver *solver = problem_solver(&task);
    assert_near(packing_get_max_overlap(solver), 1, 1e-15);
    assert_solves(&task, solver);
    assert_near(position_at(solver, 0, 0), 0.625, 1e-6);
    assert_near(position_at(solver, 1, 0), 1.375, 1e-6);
    assert_near(position_at(solver, 2, 0), 2.625, 1e-6);
    packing_summary summary = {.size = sizeof summary};
    assert_ok(solver, packing_get_summary(solver, &summary));
    assert_near(summary.fraction, 0.3, 1e-15);
    set_number(solver, "wall_clearance", 4.5);
    assert_refused(solver, packing_run(solver), PACKING_INFEASIBLE, "clearance");
    finish(&task, solver);
}

TEST(a_beeswarm_keeps_every_x_under_every_method)
{
    static const char *const methods[] = {"auto", "daha", "aha", "nap", "nav"};
    for (size_t k = 0; k < 2 * COUNT_OF(methods); ++k) {
        problem task = problem_create(2, k < 2 ? 300 : 8);
        dice random = {k};
        task.objective = k % 2 ? OBJECTIVE_NEAREST : OBJECTIVE_NONE;
        task.locks = filled(task.count, 1);
        for (size_t i = 0; i < task.count; ++i) {
            task.positions[2 * i] =
                i == 0 ? -0.0 : 0.1 * round(sqrt((double)task.count) * 3 * dice_gaussian(&random));
            task.positions[2 * i + 1] = (double)(i % 2) * 100;
        }
        packing_solver *solver = problem_solver(&task);
        set_word(solver, "algorithm", methods[k / 2]);
        if (packing_run(solver) == PACKING_OK || k < 2) {
            assert_certified(check_run(&task, solver));
        }
        assert_true(packing_get_iterations(solver) > 0);
        for (size_t i = 0; i < task.count; ++i) {
            assert_memory_equal(&(double){position_at(solver, i, 0)}, &task.positions[2 * i],
                                sizeof(double));
        }
        finish(&task, solver);
    }
}

TEST(a_locked_sphere_slides_along_its_free_axis)
{
    problem task = problem_create(2, 2);
    task.objective = OBJECTIVE_NONE;
    task.positions[2] = 0.6;
    task.positions[3] = 0.8;
    task.locks = copy_of((double[]){2, 1}, 2);
    packing_solver *solver = problem_solver(&task);
    advance_checked(&task, solver, 1e-3, (double[]){1, 5, 5, 0});
    assert_near(task.positions[0], 0.64e-3, 2e-6);
    assert_near(task.positions[3] - 0.8, 0.48e-3, 2e-6);
    assert_refused(solver,
                   packing_set_property(solver, PACKING_LOCKED_AXES, 2, NULL, (double[]){0, 4}),
                   PACKING_ERROR_ARGUMENT, "sphere 1");
    assert_near(property_at(solver, PACKING_LOCKED_AXES, 0, 0), 2, 0);
    finish(&task, solver);
}

TEST(a_collinear_start_does_not_stay_a_line)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = problem_create(dimension, 50);
        task.objective = OBJECTIVE_NONE;
        for (size_t i = 0; i < task.count; ++i) {
            task.positions[i * dimension] = 0.3 * (double)i;
        }
        packing_solver *solver = problem_solver(&task);
        assert_solves(&task, solver);
        assert_at_most(position_at(solver, 49, 0) - position_at(solver, 0, 0), 20);
        finish(&task, solver);
    }
}

TEST(gravity_weighs_spheres_by_their_volume)
{
    problem task = problem_create(2, 2);
    task.radii[1] = 1;
    task.positions[2] = 5;
    task.lower[1] = -2;
    packing_solver *solver = problem_solver(&task);
    assert_ok(solver, packing_set_gravity(solver, NULL));
    task.objective = OBJECTIVE_FIELD;
    task.field[1] = -1;
    task.weights = copy_of((double[]){0.4, 1.6}, 2);
    assert_solves(&task, solver);
    assert_near(property_at(solver, PACKING_WEIGHT, 1, 0), 1.6, 1e-15);
    assert_near(position_at(solver, 0, 1), -1.5, 1e-3);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clearances_add_to_the_contact_distance_and_not_to_the_fraction),
        cmocka_unit_test(a_beeswarm_keeps_every_x_under_every_method),
        cmocka_unit_test(a_locked_sphere_slides_along_its_free_axis),
        cmocka_unit_test(a_collinear_start_does_not_stay_a_line),
        cmocka_unit_test(gravity_weighs_spheres_by_their_volume),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
