/* Scenarios with bodies in which each allocation fails in turn; attempt.h says what must hold. */
#include "attempt.h"
#include "cases.h"

/* Spheres first, so that the handle has solved before it gains its shapes. */
static packing_solver *furnished(problem *task)
{
    const packing_property names[] = {PACKING_LENGTH, PACKING_ORIENTATION, PACKING_SEMI_AXES,
                                      PACKING_CLUMP, PACKING_SPIN};
    const double *values[] = {task->lengths, task->orientations, task->semi_axes, task->clumps,
                              task->spins};
    packing_solver *solver = NULL;
    ATTEMPT_TO_CREATE(NULL, packing_create(&solver, task->dimension));
    ATTEMPT(solver, packing_set_spheres(solver, task->count, task->positions, task->radii));
    ATTEMPT(solver, problem_load_cell(task, solver));
    ATTEMPT(solver, problem_load_objective(task, solver));
    ATTEMPT(solver, packing_advance(solver, 0.1, task->count, NULL));
    ATTEMPT(solver, problem_load_clumps(task, solver));
    for (size_t k = 0; k < COUNT_OF(names); ++k) {
        ATTEMPT(solver, packing_set_property(solver, names[k], task->count, NULL, values[k]));
    }
    return solver;
}

static void steps_edits_and_results(void)
{
    enum { COUNT = 8, EXTRA = 30 };
    problem task = scene_body_cube(2, COUNT, MIXED_KINDS, 2, 0.25, false, 1);
    packing_solver *solver = furnished(&task);
    packing_summary summary = {.size = sizeof summary};
    double values[400] = {0};
    uint64_t extra[EXTRA];
    attempt_run(solver);
    ATTEMPT(solver, packing_add_spheres(solver, EXTRA, values, NULL, extra));
    ATTEMPT(solver, packing_set_property(solver, PACKING_ROTATIONAL_MOBILITY, 1, extra, values));
    ATTEMPT(solver, packing_remove_spheres(solver, EXTRA, extra));
    values[0] = values[3] = values[4] = 5;
    ATTEMPT(solver, packing_advance(solver, 0.1, COUNT, values));
    ATTEMPT(solver, packing_list_contact_points(solver, 100, values, &(size_t){0}));
    ATTEMPT(solver, packing_get_property(solver, PACKING_RATTLER, COUNT, NULL, values));
    ATTEMPT(solver, packing_get_summary(solver, &summary));
    ATTEMPT(solver, packing_get_orientation_tensor(solver, values, NULL));
    attempt_conclude(&task, solver);
}

static void copies_and_checkpoints(void)
{
    problem task = scene_body_cube(3, 8, MIXED_KINDS, 3, 0.25, true, 2);
    packing_solver *first = furnished(&task);
    packing_solver *second = NULL;
    attempt_steps(first, 1);
    ATTEMPT_TO_CREATE(first, packing_clone(first, &second));
    ATTEMPT(second, packing_save_file(second, "bodies.checkpoint"));
    ATTEMPT(first, packing_load_file(first, "bodies.checkpoint"));
    assert_int_equal(remove("bodies.checkpoint"), 0);
    packing_destroy(second);
    attempt_conclude(&task, first);
}

static void forms(void)
{
    const packing_form rods = {sizeof rods, PACKING_BODY_CAPSULE, .length = 2};
    const packing_form eggs = {sizeof eggs, PACKING_BODY_ELLIPSOID, .axes = {2, 1, 1}};
    const packing_sizes sizes = {sizeof sizes, .radius = 0.5, .form = &eggs};
    problem task = scene_cube(3, 4, 0.01, 1, true, 1);
    packing_solver *solver = NULL;
    ATTEMPT_TO_CREATE(NULL, packing_create(&solver, 3));
    ATTEMPT(solver, packing_set_spheres(solver, task.count, task.positions, task.radii));
    ATTEMPT(solver, problem_load_cell(&task, solver));
    ATTEMPT(solver, problem_load_objective(&task, solver));
    ATTEMPT(solver, packing_set_form(solver, &rods));
    ATTEMPT(solver, packing_scatter(solver, &sizes, 20, 0, NULL));
    problem_read_bodies(&task, solver);
    attempt_conclude(&task, solver);
}

TEST(an_error_leaves_the_whole_state)
{
    assert_int_equal(fail_each_allocation(steps_edits_and_results), 0);
    assert_int_equal(fail_each_allocation(copies_and_checkpoints), 0);
    assert_int_equal(fail_each_allocation(forms), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_error_leaves_the_whole_state),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
