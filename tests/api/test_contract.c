/* The names, numbers and small print of the interface, which outside programs rely on. */
#include "solving.h"

/* Programs compile these in, and no function's type shows them to abidiff. */
_Static_assert(PACKING_LINK_FIXED == 1 && PACKING_LINK_NO_COLLISION == 2, "link flags");
_Static_assert(PACKING_BOX_WALL(2, 1) == 5 && PACKING_GROUP_COUNT == 64, "face ids and groups");

TEST(statuses_keep_their_numbers_and_names)
{
    static const char *const names[] = {"ok",       "running", "limit",      "infeasible",
                                        "diverged", "stalled", "small_step", "cancelled"};
    for (size_t k = 0; k < COUNT_OF(names); ++k) {
        assert_string_equal(packing_status_name((packing_status)k), names[k]);
    }
    assert_string_equal(packing_status_name((packing_status)99), "unknown");
    assert_int_equal(packing_version(), PACKING_VERSION);
}

TEST(parameters_start_at_their_defaults_and_read_back)
{
    packing_solver *solver = NULL;
    assert_ok(solver, packing_create(&solver, 2));
    assert_near(parameter(solver, "diameter"), 1, 0);
    assert_near(parameter(solver, "tolerance"), 1e-3, 0);
    assert_near(parameter(solver, "overlap_tolerance"), 1e-9, 0);
    assert_near(parameter(solver, "step_tolerance"), 0, 0);
    assert_near(parameter(solver, "damping"), 2, 0);
    assert_near(parameter(solver, "threads"), 1, 0);
    const packing_parameter_info *row = NULL;
    for (size_t k = 0; (row = packing_describe_parameter(k)) != NULL; ++k) {
        const double value = parameter(solver, row->name);
        assert_true(value == row->initial || (isnan(value) && isnan(row->initial)));
        set_word(solver, row->name, "1");
        assert_near(parameter(solver, row->name), 1, 0);
    }
    packing_destroy(solver);
}

TEST(a_chosen_parameter_reads_back_the_value_in_use)
{
    problem task = scene_cluster(2, 7, 1);
    packing_solver *solver = problem_solver(&task);
    set_word(solver, "algorithm", "daha");
    assert_true(isnan(parameter(solver, "alpha")));
    step_times(solver, 1);
    assert_between(parameter(solver, "alpha"), 1e-6, 10);
    set_number(solver, "alpha", 0.0123);
    set_number(solver, "beta", 2);
    step_times(solver, 50);
    assert_near(parameter(solver, "alpha"), 0.0123, 0);
    assert_near(parameter(solver, "gamma"), sqrt(0.0123 * 2), 1e-15);
    set_word(solver, "alpha", "auto");
    set_word(solver, "beta", "auto");
    assert_solves(&task, solver);
    assert_true(parameter(solver, "alpha") != 0.0123);
    finish(&task, solver);
}

TEST(spheres_follow_the_diameter_until_given_a_radius)
{
    problem task = scene_cluster(2, 7, 2);
    packing_solver *solver = NULL;
    assert_ok(solver, packing_create(&solver, 2));
    assert_ok(solver, packing_set_spheres(solver, 7, task.positions, NULL));
    assert_solves(&task, solver);
    const uint64_t id = id_at(solver, 3);
    assert_ok(solver, packing_set_property(solver, PACKING_RADIUS, 1, &id, &task.radii[3]));
    set_number(solver, "diameter", 3);
    for (size_t i = 0; i < task.count; ++i) {
        task.radii[i] = i == 3 ? 0.5 : 1.5;
        assert_near(property_at(solver, PACKING_RADIUS, i, 0), task.radii[i], 0);
    }
    assert_solves(&task, solver);
    finish(&task, solver);
}

TEST(new_spheres_replace_what_hung_on_the_old)
{
    problem task = scene_everything(30, 3);
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    const uint64_t old = id_at(solver, 0);
    assert_ok(solver, packing_set_spheres(solver, task.count, task.positions, task.radii));
    assert_int_equal(packing_get_iterations(solver), 0);
    assert_int_equal(packing_get_evaluations(solver), 0);
    assert_int_equal(packing_get_contact_count(solver), 0);
    assert_status(solver, packing_get_index(solver, old, &(size_t){0}), PACKING_ERROR_ARGUMENT);
    problem bare = task;
    bare.mobilities = bare.weights = bare.groups = NULL;
    bare.link_count = 0;
    assert_solves(&bare, solver);
    finish(&task, solver);
}

TEST(a_solve_that_starts_certified_moves_nothing)
{
    static const char *const algorithms[] = {"auto", "daha", "nap", "nav"};
    for (size_t a = 0; a < COUNT_OF(algorithms); ++a) {
        problem task = scene_cluster(2, 20, 4);
        packing_solver *solver = problem_solver(&task);
        assert_solves(&task, solver);
        double *solved = read_positions(solver);
        set_word(solver, "algorithm", algorithms[a]);
        set_word(solver, "constraint", a % 2 ? "smooth" : "nonsmooth");
        assert_ok(solver, packing_step(solver));
        assert_ok(solver, packing_get_positions(solver, task.count, task.positions));
        assert_memory_equal(solved, task.positions, problem_coordinates(&task) * sizeof(double));
        free(solved);
        finish(&task, solver);
    }
}

TEST(contacts_are_sorted_and_need_room)
{
    problem task = scene_cluster(2, 7, 5);
    task.tolerance = 1e-8;
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    const size_t count = packing_get_contact_count(solver);
    assert_in_range(count, 6, 12);
    size_t first[12] = {77};
    size_t second[12];
    double forces[12];
    assert_status(solver, packing_get_contacts(solver, count - 1, first, second, forces),
                  PACKING_ERROR_ARGUMENT);
    assert_int_equal(first[0], 77);
    assert_ok(solver, packing_get_contacts(solver, 12, first, second, forces));
    size_t listed = 0;
    packing_contact *contacts = read_contacts(solver, &listed);
    assert_int_equal(listed, count);
    for (size_t k = 0; k < count; ++k) {
        assert_true(first[k] < second[k] && forces[k] > 0);
        assert_true(k == 0 || 7 * first[k - 1] + second[k - 1] < 7 * first[k] + second[k]);
        assert_int_equal(contacts[k].first, first[k]);
    }
    free(contacts);
    finish(&task, solver);
}

TEST(the_getters_agree_with_the_checker_at_every_step)
{
    problem task = scene_everything(25, 6);
    packing_solver *solver = problem_solver(&task);
    packing_status status = PACKING_RUNNING;
    while (status == PACKING_RUNNING) {
        const verdict found = check_run(&task, solver);
        assert_near(packing_get_max_overlap(solver), found.overlap, 1e-12);
        assert_near(packing_get_residual(solver), found.residual, 1e-9 * (1 + found.residual));
        status = packing_step(solver);
    }
    assert_ok(solver, status);
    assert_true(packing_get_evaluations(solver) >= packing_get_iterations(solver));
    finish(&task, solver);
}

TEST(a_step_that_is_too_long_diverges_and_leaves_finite_positions)
{
    static const char *const algorithms[] = {"aha", "daha", "nap", "nav"};
    for (size_t a = 0; a < COUNT_OF(algorithms); ++a) {
        problem task = scene_cluster(2, 20, 7);
        packing_solver *solver = problem_solver(&task);
        set_word(solver, "algorithm", algorithms[a]);
        set_number(solver, "alpha", 50);
        set_number(solver, "beta", 50);
        assert_status(solver, packing_run(solver), PACKING_DIVERGED);
        for (size_t i = 0; i < task.count; ++i) {
            assert_true(isfinite(position_at(solver, i, 0) - position_at(solver, i, 1)));
        }
        set_word(solver, "algorithm", "auto");
        assert_solves(&task, solver);
        finish(&task, solver);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(statuses_keep_their_numbers_and_names),
        cmocka_unit_test(parameters_start_at_their_defaults_and_read_back),
        cmocka_unit_test(a_chosen_parameter_reads_back_the_value_in_use),
        cmocka_unit_test(spheres_follow_the_diameter_until_given_a_radius),
        cmocka_unit_test(new_spheres_replace_what_hung_on_the_old),
        cmocka_unit_test(a_solve_that_starts_certified_moves_nothing),
        cmocka_unit_test(contacts_are_sorted_and_need_room),
        cmocka_unit_test(the_getters_agree_with_the_checker_at_every_step),
        cmocka_unit_test(a_step_that_is_too_long_diverges_and_leaves_finite_positions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
