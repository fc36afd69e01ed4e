/* Bodies in a host that copies, saves, uses threads, and traps floating-point exceptions. */
#define _GNU_SOURCE /* feenableexcept */
#include "cases.h"
#include "snapshot.h"

#include <fenv.h>

#define assert_same_bits(a, b) assert_string_equal(compare_handles(a, b).text, "")

static packing_solver *restored(const packing_solver *solver)
{
    size_t size = 0;
    void *bytes = save_to_memory(solver, &size);
    packing_solver *copy = NULL;
    assert_int_equal(packing_create(&copy, 1), PACKING_OK);
    assert_ok(copy, packing_load(copy, size, bytes));
    free(bytes);
    return copy;
}

static void go_on(packing_solver *solver, bool in_time)
{
    for (int k = 0; k < (in_time ? 2 : 15); ++k) {
        assert_true((in_time ? packing_advance(solver, 0.1, packing_get_sphere_count(solver), NULL)
                             : packing_step(solver)) >= 0);
    }
}

TEST(clones_and_checkpoints_go_on_with_the_same_bits)
{
    static const char *const algorithms[] = {"auto", "daha", "nap", "nav"};
    for (size_t k = 0; k < 2 * COUNT_OF(algorithms); ++k) {
        problem task = scene_body_cube(2 + (int)(k % 2), 16, MIXED_KINDS, 3, 0.2, false, k);
        task.spins[1] = 0.5;
        pull_down(&task);
        packing_solver *solver = problem_solver(&task);
        set_word(solver, "algorithm", algorithms[k / 2]);
        set_number(solver, "max_iterations", 200);
        set_one(solver, PACKING_ROTATIONAL_MOBILITY, 2, (double[]){0.3});
        for (int round = 0; round < (k < 2 ? 6 : 3); ++round) {
            packing_solver *copies[2] = {restored(solver), NULL};
            assert_ok(solver, packing_clone(solver, &copies[1]));
            go_on(solver, round >= 3);
            for (int c = 0; c < 2; ++c) {
                go_on(copies[c], round >= 3);
                assert_same_bits(solver, copies[c]);
                packing_destroy(copies[c]);
            }
        }
        finish(&task, solver);
    }
}

TEST(one_thread_and_two_give_the_same_bits)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = scene_body_cube(dimension, 6000, MIXED_KINDS, 2, 0.3, true, 1);
        task.objective = OBJECTIVE_NEAREST;
        packing_solver *solvers[2];
        for (int k = 0; k < 2; ++k) {
            solvers[k] = problem_solver(&task);
            set_number(solvers[k], "threads", 1 + k);
            set_number(solvers[k], "max_iterations", 8);
            assert_true(packing_run(solvers[k]) >= 0);
            assert_true(packing_advance(solvers[k], 0.1, task.count, NULL) >= 0);
            set_number(solvers[k], "threads", 1);
        }
        assert_true(packing_get_iterations(solvers[0]) >= 8);
        assert_same_bits(solvers[0], solvers[1]);
        packing_destroy(solvers[1]);
        finish(&task, solvers[0]);
    }
}

/* The traps are on only while the library works. */
static void use_with_traps(problem task, const char *algorithm)
{
    packing_solver *solver = problem_solver(&task);
    set_word(solver, "algorithm", algorithm);
    set_number(solver, "max_iterations", 60);
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(FE_INVALID | FE_DIVBYZERO);
    for (int round = 0; round < 3; ++round) {
        packing_summary summary = {.size = sizeof summary};
        double tensor[9];
        assert_true(isfinite(packing_get_max_overlap(solver)));
        assert_false(isnan(packing_get_residual(solver)));
        assert_ok(solver, packing_get_summary(solver, &summary));
        assert_ok(solver, packing_get_orientation_tensor(solver, tensor, &(double){0}));
        for (packing_property name = PACKING_POSITION; name <= PACKING_VOLUME; ++name) {
            free(read_property(solver, name));
        }
        assert_true((round == 1 ? packing_run(solver)
                                : packing_advance(solver, 0.1, task.count, NULL)) >= 0);
    }
    assert_int_equal(fedisableexcept(FE_ALL_EXCEPT), FE_INVALID | FE_DIVBYZERO);
    finish(&task, solver);
}

/* A trap raises SIGFPE, which CMocka reports as a failure. */
TEST(a_host_may_trap_invalid_operations_and_division_by_zero)
{
    if (feenableexcept(FE_INVALID) < 0) {
        skip();
    }
    fedisableexcept(FE_ALL_EXCEPT);
    for (int k = 0; k < 16; ++k) {
        const int dimension = 2 + k % 2;
        const int kind = 1 + k / 4;
        const char *algorithm = k / 2 % 2 ? "daha" : "auto";
        use_with_traps(scene_body_cube(dimension, 12, kind, 4, 0.3, true, k), algorithm);
        /* All at the centre of a container, on the axis of another, and in an obstacle. */
        for (int walls = 0; walls < 4; ++walls) {
            problem task = scene_bodies(dimension, 5);
            task.radii[4] = 0;
            for (size_t i = 0; i < 4; ++i) {
                give_shape(&task, i, kind == MIXED_KINDS ? (int)i : kind, i == 0 ? 1 : 3);
            }
            if (walls > 0) {
                packing_wall *wall =
                    problem_add_wall(&task, walls == 2 ? PACKING_CYLINDER : PACKING_BALL);
                wall->inside = walls < 3;
                wall->radius = wall->direction[0] = 1.6;
            }
            use_with_traps(task, algorithm);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clones_and_checkpoints_go_on_with_the_same_bits),
        cmocka_unit_test(one_thread_and_two_give_the_same_bits),
        cmocka_unit_test(a_host_may_trap_invalid_operations_and_division_by_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
