/* Checkpoints that are damaged, that lie in files, and that hold callbacks. */
#include "solving.h"

#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>

TEST(every_cut_and_every_damaged_byte_is_refused)
{
    problem task = scene_everything(12, 1);
    packing_solver *solver = problem_solver(&task);
    step_times(solver, 3);
    size_t size = 0;
    unsigned char *bytes = save_to_memory(solver, &size);
    assert_status(solver, packing_save(solver, size - 1, bytes, &(size_t){0}),
                  PACKING_ERROR_ARGUMENT);
    step_times(solver, 1);
    const uint64_t before = hash_of_state(solver);
    for (size_t k = 0; k < size; k += k < 2000 || k + 100 > size ? 1 : 37) {
        assert_refused(solver, packing_load(solver, k, bytes), PACKING_ERROR_FORMAT, "checkpoint");
        bytes[k] ^= (unsigned char)(1U << k % 8);
        assert_refused(solver, packing_load(solver, size, bytes), PACKING_ERROR_FORMAT,
                       "checkpoint");
        bytes[k] ^= (unsigned char)(1U << k % 8);
    }
    assert_int_equal(hash_of_state(solver), before);
    assert_ok(solver, packing_load(solver, size, bytes));
    assert_int_equal(packing_get_iterations(solver), 3);
    free(bytes);
    finish(&task, solver);
}

TEST(a_failed_write_leaves_the_old_file_whole)
{
    const char *path = "replaced.checkpoint";
    problem task = scene_everything(30, 2);
    packing_solver *solver = problem_solver(&task);
    step_times(solver, 5);
    assert_ok(solver, packing_save_file(solver, path));
    const uint64_t saved = hash_of_state(solver);
    step_times(solver, 5);

    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max}), 0);
    const packing_status status = packing_save_file(solver, path);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_refused(solver, status, PACKING_ERROR_FILE, path);

    assert_ok(solver, packing_load_file(solver, path));
    assert_int_equal(hash_of_state(solver), saved);
    assert_int_equal(remove(path), 0);
    assert_refused(solver, packing_load_file(solver, path), PACKING_ERROR_FILE, path);
    assert_refused(solver, packing_save_file(solver, "absent/x"), PACKING_ERROR_FILE, "absent/x");
    finish(&task, solver);
}

TEST(ids_survive_and_are_not_used_again)
{
    problem task = scene_cluster(3, 5, 3);
    packing_solver *solver = problem_solver(&task);
    const uint64_t gone = id_at(solver, 4);
    const uint64_t kept = id_at(solver, 2);
    assert_ok(solver, packing_remove_spheres(solver, 1, &gone));
    size_t size = 0;
    void *bytes = save_to_memory(solver, &size);
    packing_solver *other = NULL;
    assert_ok(other, packing_create(&other, 2));
    assert_ok(other, packing_load(other, size, bytes));
    assert_int_equal(packing_get_dimension(other), 3);
    assert_int_equal(id_at(other, 2), kept);
    uint64_t added = 0;
    assert_ok(other, packing_add_spheres(other, 1, task.positions, NULL, &added));
    assert_int_not_equal(added, gone);
    free(bytes);
    packing_destroy(other);
    finish(&task, solver);
}

TEST(callbacks_are_attached_again)
{
    packing_wall ball = {.radius = 1.5};
    const packing_constraint constraint = cubic_constraint();
    problem task = scene_cluster(2, 20, 4);
    task.objective = OBJECTIVE_CUSTOM;
    task.custom = quartic_well();
    packing_wall *wall = problem_add_wall(&task, PACKING_DISTANCE);
    wall->distance = ball_distance;
    wall->user = &ball;
    packing_solver *solver = problem_solver(&task);
    assert_ok(solver, packing_set_constraint(solver, &constraint));
    step_times(solver, 20);
    size_t size = 0;
    void *bytes = save_to_memory(solver, &size);
    assert_solves(&task, solver);

    packing_solver *other = NULL;
    assert_ok(other, packing_create(&other, 2));
    assert_ok(other, packing_load(other, size, bytes));
    assert_status(other, packing_run(other), PACKING_ERROR_STATE);
    assert_ok(other, packing_set_objective(other, &task.custom));
    assert_status(other, packing_run(other), PACKING_ERROR_STATE);
    assert_ok(other, packing_set_constraint(other, &constraint));
    assert_refused(other, packing_run(other), PACKING_ERROR_STATE, "wall");
    assert_ok(other, packing_set_wall(other, task.wall_ids[0], wall));
    assert_solves(&task, other);
    assert_same_state(other, solver);
    free(bytes);
    packing_destroy(other);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_cut_and_every_damaged_byte_is_refused),
        cmocka_unit_test(a_failed_write_leaves_the_old_file_whole),
        cmocka_unit_test(ids_survive_and_are_not_used_again),
        cmocka_unit_test(callbacks_are_attached_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
