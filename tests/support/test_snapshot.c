/* A snapshot sees each kind of change, and nothing else. */
#include "snapshot.h"
#include "solving.h"

enum { COUNT = 20, STEPS = 30 };

static void assert_changed(snapshot *before, const packing_solver *solver, const char *parts)
{
    const snapshot now = snapshot_of(solver);
    const difference found = snapshot_compare(before, &now);
    if (strstr(found.text, parts) == NULL) {
        fail_msg("\"%s\" is not in \"%s\"", parts, found.text);
    }
    *before = now;
}

TEST(each_change_is_named)
{
    problem task = scene_everything(COUNT, 1);
    packing_solver *solver = problem_solver(&task);
    snapshot shot = snapshot_of(solver);
    step_times(solver, STEPS);
    assert_changed(&shot, solver,
                   "positions, contacts, forces, statistics, objective, overlap, residual, "
                   "iterations, evaluations");
    set_number(solver, "seed", 1);
    assert_changed(&shot, solver, "parameters");
    task.weights[1] = nextafter(task.weights[1], 0);
    assert_ok(solver, packing_set_property(solver, PACKING_WEIGHT, COUNT, NULL, task.weights));
    assert_changed(&shot, solver, "properties");
    task.upper[1] += 1;
    assert_ok(solver, packing_set_box(solver, task.lower, task.upper, NULL));
    assert_changed(&shot, solver, "box");
    assert_ok(solver, packing_remove_spheres(solver, 1, &(uint64_t){id_at(solver, 1)}));
    assert_changed(&shot, solver, "ids");
    finish(&task, solver);
}

TEST(a_snapshot_leaves_the_course_of_a_solve_alone)
{
    problem task = scene_everything(COUNT, 1);
    packing_solver *watched = problem_solver(&task);
    packing_solver *unwatched = problem_solver(&task);
    for (int k = 0; k < STEPS; ++k) {
        step_times(watched, 1);
        assert_string_equal(compare_handles(watched, watched).text, "");
    }
    step_times(unwatched, STEPS);
    assert_string_equal(compare_handles(watched, unwatched).text, "");
    packing_destroy(unwatched);
    finish(&task, watched);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_change_is_named),
        cmocka_unit_test(a_snapshot_leaves_the_course_of_a_solve_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
