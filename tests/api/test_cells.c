/* Tilted cells, and cells so small that spheres touch through several images. */
#include "solving.h"

static double force_sum(const packing_solver *solver, size_t *count)
{
    packing_contact *contacts = read_contacts(solver, count);
    double sum = 0;
    for (size_t k = 0; k < *count; ++k) {
        sum += contacts[k].force;
    }
    free(contacts);
    return sum;
}

TEST(the_cell_reads_back_and_a_flat_one_is_refused)
{
    packing_solver *solver = NULL;
    const double given[] = {4, 1, -2, 3};
    double origin[2], edges[4], lower[2], upper[2], room = 0;
    assert_ok(solver, packing_create(&solver, 2));
    assert_ok(solver, packing_set_cell(solver, (double[]){1, 2}, given, (int[]){1, 0}));
    assert_refused(solver, packing_set_cell(solver, (double[]){0, 0}, (double[]){1, 2, 2, 4}, NULL),
                   PACKING_ERROR_ARGUMENT, "no volume");
    assert_refused(solver, packing_set_cell(solver, (double[]){NAN, 0}, given, NULL),
                   PACKING_ERROR_ARGUMENT, "finite");
    assert_ok(solver, packing_get_cell(solver, origin, edges));
    assert_memory_equal(edges, given, sizeof given);
    assert_ok(solver, packing_get_box(solver, lower, upper, NULL));
    assert_true(origin[1] == 2 && lower[0] == -1 && upper[0] == 5 && lower[1] == 2 &&
                upper[1] == 6);
    assert_ok(solver, packing_get_room(solver, &room));
    assert_near(room, 14, 1e-12);
    packing_destroy(solver);
}

TEST(the_nearest_image_is_found_at_any_strain)
{
    for (int strain = 0; strain < 1000000; strain = 7 * strain + 1) {
        problem task = problem_create(2, 1);
        problem_set_cube(&task, 0, 1, true);
        task.tilted = true;
        task.upper[1] = 0.6;
        task.tilt[1][0] = strain + 0.5;
        packing_solver *solver = problem_solver(&task);
        set_word(solver, "objective", "none");
        assert_near(packing_get_max_overlap(solver), 1 - hypot(0.5, 0.6), 1e-12);
        assert_refused(solver, packing_run(solver), PACKING_INFEASIBLE, "periodic cell");
        finish(&task, solver);
    }
}

TEST(two_discs_push_through_two_images)
{
    problem task = problem_create(2, 2);
    task.objective = OBJECTIVE_NEAREST;
    task.positions[2] = 0.55;
    task.positions[3] = 0.2;
    problem_set_cube(&task, 0, 1.2, true);
    task.upper[1] = 9;
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    assert_near(position_at(solver, 1, 1) - position_at(solver, 0, 1), 0.8, 2e-3);
    size_t count = 0;
    assert_near(force_sum(solver, &count), 0.3 / 0.8, 2e-3);
    assert_int_equal(count, 2);
    finish(&task, solver);
}

TEST(a_tilted_heap_resumes_with_the_same_bits)
{
    problem task = scene_cube(3, 60, 0.4, 1.3, true, 1);
    task.tilted = true;
    task.periodic[2] = 0;
    task.tilt[1][0] = 2;
    task.tilt[2][1] = -1;
    task.objective = OBJECTIVE_FIELD;
    task.field[2] = -1;
    packing_solver *solver = problem_solver(&task);
    packing_solver *copy = NULL;
    step_times(solver, 150);
    assert_ok(solver, packing_clone(solver, &copy));
    assert_solves(&task, solver);
    assert_ok(copy, packing_run(copy));
    assert_same_state(solver, copy);
    packing_destroy(copy);
    finish(&task, solver);
}

TEST(shear_runs_to_a_large_strain_and_keeps_its_forces)
{
    enum { STEPS = 600 };
    const double increment = 0.02;
    problem task = scene_cube(2, 40, 0.7, 1.4, true, 1);
    const double side = task.upper[0];
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    assert_ok(solver, packing_get_positions(solver, task.count, task.positions));
    double *wishes = filled(problem_coordinates(&task), 0);
    task.tilted = true;
    size_t loaded = 0;
    for (int step = 1; step <= STEPS; ++step) {
        size_t before = 0, after = 0;
        const double sum = force_sum(solver, &before);
        task.tilt[1][0] = step * increment * side;
        assert_ok(solver, problem_load_cell(&task, solver));
        assert_near(force_sum(solver, &after), sum, 1e-12 * sum);
        assert_int_equal(after, before);
        loaded += after;
        for (size_t i = 0; i < task.count; ++i) {
            wishes[2 * i] = task.positions[2 * i + 1];
        }
        task.tilt[1][0] = remainder(task.tilt[1][0], side); /* the same cell, for the checker */
        advance_checked(&task, solver, increment, wishes);
    }
    assert_true(loaded > STEPS * task.count / 2);
    free(wishes);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cell_reads_back_and_a_flat_one_is_refused),
        cmocka_unit_test(the_nearest_image_is_found_at_any_strain),
        cmocka_unit_test(two_discs_push_through_two_images),
        cmocka_unit_test(a_tilted_heap_resumes_with_the_same_bits),
        cmocka_unit_test(shear_runs_to_a_large_strain_and_keeps_its_forces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
