/* A checkpoint of each format, as the release that brought it wrote it. Every later version must
   open them, so neither the files nor the problem below ever change. `test_fixture PATH` is how the
   latest was made; format 1 was saved before add_format_2. */
#include "solving.h"

static problem saved_problem(void)
{
    static const double start[] = {1, 1, 1.5, 3, 3, 2.5, 4, 4, 2, 5, 3.5, 6, 4.5, 1, 2.2, 2};
    static const double ledge[] = {4, 2, 6, 2.5};
    problem task = problem_create(2, COUNT_OF(start) / 2);
    memcpy(task.positions, start, sizeof start);
    task.radii[2] = 0.7;
    task.weights = filled(task.count, 1.5);
    task.groups = filled(task.count, 0);
    task.groups[1] = 5;
    task.groups[7] = 6;
    problem_exempt(&task, 5, 6);
    problem_set_mobility(&task, 5, 0);
    problem_set_mobility(&task, 6, 2);
    problem_add_link(&task, 4, 5, 1.5, 0);
    problem_add_link(&task, 0, 1, 0.75, PACKING_LINK_FIXED | PACKING_LINK_NO_COLLISION);
    problem_set_cube(&task, 0, 7, false);
    task.periodic[0] = 1;
    packing_wall *wall = problem_add_wall(&task, PACKING_BALL);
    wall->point[0] = 2.5;
    wall->radius = 0.8;
    wall = problem_add_wall(&task, PACKING_FACETS);
    wall->facet_count = 1;
    wall->vertices = ledge;
    task.objective = OBJECTIVE_FIELD;
    task.field[1] = -2;
    task.tolerance = 1e-5;
    return task;
}

TEST(format_1_opens_with_its_problem_positions_and_forces)
{
    problem task = saved_problem();
    packing_destroy(problem_solver(&task)); /* for the walls' ids */
    packing_solver *solver = NULL;
    assert_ok(solver, packing_create(&solver, 3));
    assert_ok(solver,
              packing_load_file(solver, PACKING_SOURCE_DIR "/tests/abi/format-1.checkpoint"));
    assert_int_equal(packing_get_dimension(solver), 2);
    assert_near(parameter(solver, "tolerance"), 1e-5, 0);
    assert_near(parameter(solver, "seed"), 1234, 0);
    assert_near(property_at(solver, PACKING_GROUP, 7, 0), 6, 0);
    assert_near(property_at(solver, PACKING_MOBILITY, 6, 0), 2, 0);
    assert_certified(check_run(&task, solver));

    assert_ok(solver,
              packing_set_property(solver, PACKING_POSITION, task.count, NULL, task.positions));
    assert_solves(&task, solver);
    finish(&task, solver);
}

/* A relative link, and facets that have moved for one step. */
static bool add_format_2(const problem *task, packing_solver *solver)
{
    const packing_drive drive = {sizeof drive, .velocity = {0, 0.25}};
    const packing_drive load = {sizeof load, .load = {0, -1}, .mobility = 0.125};
    return packing_add_links(solver, 1, &(uint64_t){3}, &(uint64_t){4}, &(double){4},
                             PACKING_LINK_RELATIVE) == PACKING_OK &&
           packing_set_wall_drive(solver, task->wall_ids[1], &drive) == PACKING_OK &&
           packing_set_wall_drive(solver, PACKING_BOX_WALL(1, 1), &load) == PACKING_OK &&
           packing_advance(solver, 0.125, task->count, NULL) == PACKING_OK;
}

TEST(format_2_opens_with_its_drives_and_relative_links)
{
    problem task = saved_problem();
    packing_destroy(problem_solver(&task));
    packing_solver *solver = NULL;
    assert_ok(solver, packing_create(&solver, 3));
    assert_ok(solver,
              packing_load_file(solver, PACKING_SOURCE_DIR "/tests/abi/format-2.checkpoint"));
    packing_link links[3];
    size_t count = 0;
    assert_ok(solver, packing_list_links(solver, 3, links, &count));
    assert_int_equal(links[1].flags, PACKING_LINK_RELATIVE);
    assert_near(links[1].length, 4 * 1.2, 1e-15);

    double point[2];
    assert_ok(solver, packing_advance(solver, 0.125, task.count, NULL));
    assert_ok(solver, packing_get_wall_position(solver, task.wall_ids[1], point));
    assert_near(point[1], 0.0625, 0);
    assert_ok(solver, packing_get_wall_position(solver, PACKING_BOX_WALL(1, 1), point));
    assert_near(point[1], 7 - 0.03125, 0);
    finish(&task, solver);
}

static int write_fixture(const char *path)
{
    problem task = saved_problem();
    packing_solver *solver = problem_solver(&task);
    const bool written = packing_set_parameter(solver, "seed", 1234) == PACKING_OK &&
                         packing_run(solver) == PACKING_OK && add_format_2(&task, solver) &&
                         packing_save_file(solver, path) == PACKING_OK;
    finish(&task, solver);
    return !written;
}

int main(int argc, char **argv)
{
    if (argc > 1) {
        return write_fixture(argv[1]);
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(format_1_opens_with_its_problem_positions_and_forces),
        cmocka_unit_test(format_2_opens_with_its_drives_and_relative_links),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
