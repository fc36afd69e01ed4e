/* Time steps of bodies, and changes between them. */
#include "cases.h"

enum { MOST_CELLS = 40 };

/* Loose bodies in a box, with no overlap, and a handle that holds them. */
static packing_solver *loosened(problem *task)
{
    packing_solver *solver = problem_solver(task);
    assert_solves(task, solver);
    follow_handle(task, solver);
    return solver;
}

TEST(bodies_fall_into_a_heap)
{
    int failures = 0;
    for (int k = 0; k < 8; ++k) {
        problem task = scene_body_cube(2 + k % 2, 16, 1 + k / 2, 3, 0.2, false, k);
        packing_solver *solver = loosened(&task);
        pull_down(&task);
        assert_ok(solver, problem_load_objective(&task, solver));
        task.rocking = 1 + k / 2 == PACKING_BODY_ELLIPSOID;
        bool passed = true;
        for (int step = 0; step < 80 && passed; ++step) {
            passed = step_passes(kind_name(1 + k / 2), &task, solver, 0.15, NULL);
        }
        failures += !passed;
        size_t contacts = 0;
        assert_ok(solver, packing_list_contacts(solver, 0, NULL, &contacts));
        assert_true(!passed || contacts >= task.count);
        finish(&task, solver);
    }
    assert_int_equal(failures, 0);
}

TEST(a_long_step_takes_no_fibre_through_another)
{
    problem task = scene_bodies(3, 2);
    task.lengths[0] = task.lengths[1] = 50;
    task.positions[2] = 3;
    set_heading(&task, 0, QUARTER_TURN);
    packing_solver *solver = problem_solver(&task);
    advance_checked(&task, solver, 1, (double[]){0, 0, -20, 0, 0, 20});
    assert_near(task.positions[2] - task.positions[5], 1, 1e-3);
    finish(&task, solver);
}

TEST(a_long_step_turns_no_ellipse_through_a_facet)
{
    for (int k = 0; k < 12; ++k) {
        const double angle = 0.1 + 0.3 * (k % 4), thickness = 0.1, way = 0.25 * (1 << k / 4);
        double corners[] = {-50, 0, 50, 0};
        problem task = scene_bodies(2, 1);
        packing_wall *wall = problem_add_wall(&task, PACKING_FACETS);
        wall->facet_count = 1;
        wall->vertices = corners;
        problem_set_ellipsoid(&task, 0, (double[]){1, thickness});
        set_heading(&task, 0, angle);
        task.positions[1] = hypot(sin(angle), thickness * cos(angle)) + 0.01;
        task.rocking = true;
        packing_solver *solver = problem_solver(&task);
        const double wish[] = {0, -way};
        const packing_status status = packing_advance(solver, 1, 1, wish);
        assert_true(status != PACKING_OK ||
                    check_advance(&task, solver, task.positions, 1, wish).certified);
        follow_handle(&task, solver);
        assert_true(task.positions[1] > 0.99 * thickness);
        finish(&task, solver);
    }
}

TEST(capsules_that_scissor_in_a_step_keep_apart)
{
    problem task = scene_bodies(3, 2);
    task.lengths[0] = task.lengths[1] = 4;
    task.positions[3] = 2;
    task.positions[5] = 1.001;
    task.spins[5] = 0.05;
    packing_solver *solver = problem_solver(&task);
    advance_checked(&task, solver, 1, (double[]){0, 0, 0.1, 0, 0.04, -0.1});
    finish(&task, solver);
}

TEST(a_fibre_of_many_periods_is_refused)
{
    problem task = scene_bodies(3, 1);
    task.lengths[0] = 1e4;
    problem_set_cube(&task, 0, 100, true);
    packing_solver *solver = problem_solver(&task);
    assert_int_equal(packing_run(solver), PACKING_ERROR_STATE);
    assert_non_null(strstr(packing_get_error_message(solver), "body 0 is 100 times as long"));
    finish(&task, solver);
}

TEST(a_resized_ellipsoid_of_the_widest_ratio_can_be_copied)
{
    problem task = scene_bodies(3, 1);
    problem_set_ellipsoid(&task, 0, (double[]){1, 1, 1000});
    packing_solver *solver = problem_solver(&task);
    for (int k = 1; k < 50; ++k) {
        packing_solver *copy = NULL;
        set_one(solver, PACKING_RADIUS, 0, (double[]){k / 7.0});
        assert_ok(solver, packing_clone(solver, &copy));
        packing_destroy(copy);
    }
    finish(&task, solver);
}

TEST(a_spinning_capsule_sweeps_a_sphere_along)
{
    problem task = scene_bodies(2, 2);
    task.lengths[0] = 20;
    task.spins[0] = 1;
    task.positions[2] = 8;
    task.positions[3] = 2;
    packing_solver *solver = problem_solver(&task);
    advance_checked(&task, solver, 0.5, (double[4]){0});
    const vec axis = body_piece(&task, task.orientations, 0, 0).half;
    const vec sphere =
        vec_sub(body_centre(&task, task.positions, 1), body_centre(&task, task.positions, 0));
    assert_true(task.orientations[0] > 0.15);
    assert_true(vec_cross(axis, sphere).z > 0);
    finish(&task, solver);
}

/* The two halves fill the mother's length, and one is turned a little. */
static void divide(problem *task, packing_solver *solver, size_t mother, dice *random)
{
    const int dimension = task->dimension;
    const vec centre = body_centre(task, task->positions, mother);
    const vec axis = vec_unit(body_piece(task, task->orientations, mother, 0).half);
    const double length = (task->lengths[mother] - 1) / 2;
    double place[3];
    double turn[4];
    const size_t width = problem_orientation_width(task);
    for (size_t k = 0; k < width; ++k) {
        turn[k] = task->orientations[mother * width + k] + 0.02 * dice_gaussian(random);
    }
    vec_store(dimension, vec_along(centre, (length + 1) / 2, axis), place);
    assert_ok(solver, packing_add_spheres(solver, 1, place, &(double){0.5}, NULL));
    set_one(solver, PACKING_ORIENTATION, task->count, turn);
    set_one(solver, PACKING_LENGTH, task->count, &length);
    vec_store(dimension, vec_along(centre, -(length + 1) / 2, axis), place);
    set_one(solver, PACKING_POSITION, mother, place);
    set_one(solver, PACKING_LENGTH, mother, &length);
    problem_read_bodies(task, solver);
    assert_near(task->lengths[task->count - 1], length, 0);
}

TEST(a_colony_grows_and_divides)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        dice random = {1};
        problem task = scene_bodies(dimension, 1);
        task.lengths[0] = 2;
        packing_solver *solver = problem_solver(&task);
        while (task.count < MOST_CELLS) {
            for (size_t i = 0; i < task.count; ++i) {
                task.lengths[i] += dice_uniform(&random, 0.05, 0.15);
            }
            assert_ok(solver,
                      packing_set_property(solver, PACKING_LENGTH, task.count, NULL, task.lengths));
            for (size_t i = 0; i < task.count; ++i) {
                if (task.lengths[i] > 4) {
                    divide(&task, solver, i, &random);
                }
            }
            advance_checked(&task, solver, 0.1, NULL);
        }
        assert_true(packing_get_contact_count(solver) > MOST_CELLS / 2);
        finish(&task, solver);
    }
}

TEST(bodies_change_their_kind_and_leave_between_steps)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        dice random = {2};
        problem task = scene_body_cube(dimension, 24, MIXED_KINDS, 2, 0.25, false, 2);
        packing_solver *solver = loosened(&task);
        pull_down(&task);
        assert_ok(solver, problem_load_objective(&task, solver));
        for (int step = 0; step < 30; ++step) {
            const size_t body = dice_below(&random, task.count);
            give_shape(&task, body, (packing_body_kind)(step % 4), 2);
            assert_ok(solver, problem_load_shapes(&task, solver));
            assert_near(property_at(solver, PACKING_KIND, body, 0), step % 4, 0);
            if (step % 3 == 0) {
                const size_t gone = dice_below(&random, task.count - 1);
                const double reach = body_reach(&task, task.count - 1);
                const double volume = property_at(solver, PACKING_VOLUME, task.count - 1, 0);
                assert_ok(solver,
                          packing_remove_spheres(solver, 1, &(uint64_t){id_at(solver, gone)}));
                problem_read_bodies(&task, solver);
                assert_near(body_reach(&task, gone), reach, 1e-14);
                assert_near(property_at(solver, PACKING_VOLUME, gone, 0), volume, 0);
            }
            advance_checked(&task, solver, 0.2, NULL);
        }
        finish(&task, solver);
    }
}

TEST(a_shape_replaces_any_other_and_0_takes_only_its_own_away)
{
    problem task = scene_bodies(3, 1);
    give_shape(&task, 0, PACKING_BODY_CLUMP, 2);
    packing_solver *solver = problem_solver(&task);
    set_one(solver, PACKING_LENGTH, 0, (double[]){0});
    assert_near(property_at(solver, PACKING_KIND, 0, 0), PACKING_BODY_CLUMP, 0);
    set_one(solver, PACKING_SEMI_AXES, 0, (double[]){3, 2, 4});
    assert_near(property_at(solver, PACKING_CLUMP, 0, 0), 0, 0);
    assert_near(property_at(solver, PACKING_RADIUS, 0, 0), 2, 0);
    set_one(solver, PACKING_RADIUS, 0, (double[]){1});
    assert_near(property_at(solver, PACKING_SEMI_AXES, 0, 0), 1.5, 0);
    set_one(solver, PACKING_LENGTH, 0, (double[]){5});
    assert_near(property_at(solver, PACKING_SEMI_AXES, 0, 0), 0, 0);
    assert_near(property_at(solver, PACKING_KIND, 0, 0), PACKING_BODY_CAPSULE, 0);
    set_one(solver, PACKING_LENGTH, 0, (double[]){0});
    assert_near(property_at(solver, PACKING_KIND, 0, 0), PACKING_BODY_SPHERE, 0);
    set_one(solver, PACKING_ORIENTATION, 0, (double[]){0, 3e-200, 0, 4e-200});
    assert_near(property_at(solver, PACKING_ORIENTATION, 0, 3), 0.8, 1e-15);
    finish(&task, solver);
}

TEST(a_step_that_is_cut_short_adds_no_overlap)
{
    int unfinished = 0;
    for (int k = 0; k < 8; ++k) {
        problem task = scene_body_cube(2 + k % 2, 20, 1 + k / 2, 4, 0.25, false, k);
        packing_solver *solver = loosened(&task);
        pull_down(&task);
        assert_ok(solver, problem_load_objective(&task, solver));
        set_number(solver, "max_iterations", 3);
        for (int step = 0; step < 10; ++step) {
            const packing_status status = packing_advance(solver, 1, task.count, NULL);
            assert_true(status == PACKING_OK || status == PACKING_LIMIT);
            unfinished += status == PACKING_LIMIT;
            follow_handle(&task, solver);
            assert_at_most(check_overlap(&task, task.positions), 1.01e-9);
        }
        finish(&task, solver);
    }
    assert_true(unfinished > 40);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bodies_fall_into_a_heap),
        cmocka_unit_test(a_long_step_takes_no_fibre_through_another),
        cmocka_unit_test(a_long_step_turns_no_ellipse_through_a_facet),
        cmocka_unit_test(capsules_that_scissor_in_a_step_keep_apart),
        cmocka_unit_test(a_fibre_of_many_periods_is_refused),
        cmocka_unit_test(a_resized_ellipsoid_of_the_widest_ratio_can_be_copied),
        cmocka_unit_test(a_spinning_capsule_sweeps_a_sphere_along),
        cmocka_unit_test(a_colony_grows_and_divides),
        cmocka_unit_test(bodies_change_their_kind_and_leave_between_steps),
        cmocka_unit_test(a_shape_replaces_any_other_and_0_takes_only_its_own_away),
        cmocka_unit_test(a_step_that_is_cut_short_adds_no_overlap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
