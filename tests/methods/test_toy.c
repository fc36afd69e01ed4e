/* A method or an objective is one file and one row of a table. These use the public API alone. */
#include "solving.h"

/* Enough spheres to be sorted, between walls, with a link and a pin. */
static problem toy_problem(void)
{
    problem task = scene_cube(2, 600, 0.6, 1, false, 1);
    problem_add_link(&task, 0, 1, 3, 0);
    problem_set_mobility(&task, 2, 0);
    return task;
}

TEST(a_toy_method_steps_clones_and_saves)
{
    problem task = toy_problem();
    packing_solver *solver = problem_solver(&task);
    packing_solver *copy = NULL;
    packing_solver *loaded = NULL;
    packing_solver *restarted = NULL;
    set_word(solver, "algorithm", "toy");
    step_times(solver, 5);

    size_t size = 0;
    unsigned char *bytes = save_to_memory(solver, &size);
    assert_ok(solver, packing_clone(solver, &copy));
    assert_ok(solver, packing_clone(solver, &restarted));
    assert_int_equal(packing_create(&loaded, 1), PACKING_OK);
    assert_ok(loaded, packing_load(loaded, size, bytes));
    assert_ok(restarted, packing_objective_changed(restarted));

    assert_solves(&task, solver);
    assert_solves(&task, copy);
    assert_solves(&task, loaded);
    assert_solves(&task, restarted);
    assert_same_state(solver, copy);
    assert_same_state(solver, loaded);
    /* Without the workspace's velocities the run is another one. */
    assert_true(hash_of_state(solver) != hash_of_state(restarted));
    free(bytes);
    packing_destroy(copy);
    packing_destroy(loaded);
    packing_destroy(restarted);
    finish(&task, solver);
}

TEST(a_toy_objective_serves_each_algorithm)
{
    static const char *const algorithms[] = {"auto", "daha", "nav"};
    for (size_t k = 0; k < COUNT_OF(algorithms); ++k) {
        problem task = scene_cluster(2, 7, 1);
        task.objective = OBJECTIVE_NEAREST; /* the same W, to the checker */
        task.targets = filled(problem_coordinates(&task), 0);
        packing_solver *solver = problem_solver(&task);
        assert_ok(solver, packing_set_targets(solver, task.count, task.positions));
        set_word(solver, "objective", "well");
        set_word(solver, "algorithm", algorithms[k]);
        assert_solves(&task, solver);
        finish(&task, solver);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_toy_method_steps_clones_and_saves),
        cmocka_unit_test(a_toy_objective_serves_each_algorithm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
