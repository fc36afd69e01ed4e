/* Scenarios in which each allocation fails in turn; attempt.h says what must hold. */
#include "attempt.h"
#include "solving.h"

#include <packing/io.h>
#include <stdio.h>

static const double dt = 0.1;

/* The first `count` spheres, with no properties, and the box, walls and objective. */
static packing_solver *furnished(problem *task, size_t count)
{
    packing_solver *solver = NULL;
    ATTEMPT_TO_CREATE(NULL, packing_create(&solver, task->dimension));
    ATTEMPT(solver, packing_set_spheres(solver, count, task->positions, task->radii));
    ATTEMPT(solver, packing_set_box(solver, task->lower, task->upper, task->periodic));
    for (size_t k = 0; k < task->wall_count; ++k) {
        ATTEMPT(solver, packing_add_wall(solver, &task->walls[k], &task->wall_ids[k]));
    }
    ATTEMPT(solver, problem_load_objective(task, solver));
    return solver;
}

static packing_status advance(packing_solver *solver)
{
    return packing_advance(solver, dt, packing_get_sphere_count(solver), NULL);
}

static void each_algorithm(void)
{
    static const char *const algorithms[] = {"daha", "nav", "nap", "aha", "auto"};
    problem task = scene_cluster(3, 30, 1);
    task.objective = OBJECTIVE_CUSTOM;
    task.custom = quartic_well();
    packing_solver *solver = furnished(&task, task.count);
    for (size_t a = 0; a < COUNT_OF(algorithms); ++a) {
        ATTEMPT(solver, packing_set_parameter_text(solver, "algorithm", algorithms[a]));
        attempt_steps(solver, 10);
    }
    attempt_conclude(&task, solver);
}

/* The first step spreads such a start before it has all its memory. */
static void coincident_start(void)
{
    problem task = problem_create(2, 500);
    task.objective = OBJECTIVE_NONE;
    packing_solver *solver = furnished(&task, task.count);
    attempt_steps(solver, 3);
    attempt_conclude(&task, solver);
}

/* Reaches the problem by way of other spheres and links. */
static packing_solver *edited_into(problem *task)
{
    enum { FIRST = 8, EXTRA = 10 };
    const size_t count = task->count;
    packing_solver *solver = furnished(task, FIRST);
    uint64_t extra[EXTRA];
    ATTEMPT(solver, advance(solver));
    ATTEMPT(solver, packing_set_wall(solver, task->wall_ids[3], &task->walls[3]));
    ATTEMPT(solver, packing_add_spheres(solver, EXTRA, task->positions + 2, NULL, extra));
    ATTEMPT(solver, packing_add_links(solver, 3, extra, extra + 3, (double[]){2, 2, 2}, 0));
    attempt_steps(solver, 5);
    ATTEMPT(solver, packing_remove_links(solver, 1, extra, extra + 3));
    ATTEMPT(solver, packing_remove_spheres(solver, EXTRA, extra));
    ATTEMPT(solver,
            packing_add_spheres(solver, count - FIRST, task->positions, task->radii + FIRST, NULL));
    ATTEMPT(solver, packing_set_property(solver, PACKING_POSITION, count, NULL, task->positions));
    ATTEMPT(solver, packing_set_property(solver, PACKING_MOBILITY, count, NULL, task->mobilities));
    ATTEMPT(solver, packing_set_property(solver, PACKING_WEIGHT, count, NULL, task->weights));
    ATTEMPT(solver, packing_set_property(solver, PACKING_GROUP, count, NULL, task->groups));
    ATTEMPT(solver, packing_set_collision(solver, 1, 2, 0));
    for (size_t k = 0; k < task->link_count; ++k) {
        const problem_link *link = &task->links[k];
        const uint64_t ends[] = {id_at(solver, link->first), id_at(solver, link->second)};
        ATTEMPT(solver, packing_add_links(solver, 1, ends, ends + 1, &link->length, link->flags));
    }
    return solver;
}

static void edits_and_results(void)
{
    enum { COUNT = 24 };
    problem task = scene_everything(COUNT, 2);
    packing_solver *solver = edited_into(&task);
    packing_summary summary = {.size = sizeof summary};
    double values[10 * COUNT];
    attempt_run(solver);
    ATTEMPT(solver, advance(solver));
    ATTEMPT(solver, packing_get_property(solver, PACKING_RATTLER, COUNT, NULL, values));
    ATTEMPT(solver, packing_get_summary(solver, &summary));
    ATTEMPT(solver, packing_get_contacts(solver, COUNT_OF(values), NULL, NULL, values));
    ATTEMPT(solver, packing_list_contacts(solver, 0, NULL, &(size_t){0}));
    ATTEMPT(solver, packing_get_wall_force(solver, task.wall_ids[0], values));
    ATTEMPT(solver, packing_set_targets(solver, COUNT, task.positions));
    ATTEMPT(solver, isnan(packing_get_residual(solver)) ? PACKING_ERROR_MEMORY : PACKING_OK);
    ATTEMPT(solver, isnan(packing_get_max_overlap(solver)) ? PACKING_ERROR_MEMORY : PACKING_OK);
    attempt_conclude(&task, solver);
}

static void copies_and_checkpoints(void)
{
    problem task = scene_everything(20, 4);
    packing_solver *first = edited_into(&task);
    attempt_steps(first, 10);
    packing_solver *second = NULL;
    ATTEMPT_TO_CREATE(first, packing_clone(first, &second));
    attempt_steps(second, 3);
    ATTEMPT(second, packing_save_file(second, "allocation.checkpoint"));
    ATTEMPT(first, packing_load_file(first, "allocation.checkpoint"));
    assert_int_equal(remove("allocation.checkpoint"), 0);
    packing_destroy(second);
    attempt_conclude(&task, first);
}

static void files(void)
{
    static const char table[] = "id;type;x;y;z;radius;name\n7;1;0,5;1;2;0,25;a\n9;2;3;4;5;1;b\n";
    static const char *const paths[] = {"allocation.csv", "allocation.xyz", "allocation.dump",
                                        "allocation.data"};
    packing_data *data = NULL;
#define ATTEMPT_ON_DATA(call) \
    ATTEMPT_WITH(NULL, packing_data_get_error_message(data), call, PACKING_OK)
    ATTEMPT_TO_CREATE(NULL, packing_data_create(&data));
    ATTEMPT_ON_DATA(packing_data_read_bytes(data, "table", table, sizeof table - 1));
    ATTEMPT_ON_DATA(packing_data_set_box(data, (double[]){0, 0, 0}, (double[]){9, 9, 9}, NULL));
    ATTEMPT_ON_DATA(packing_data_set_column(data, "load", 2, (double[]){1, 2}));
    for (size_t k = 0; k < COUNT_OF(paths); ++k) {
        ATTEMPT_ON_DATA(packing_data_write(data, paths[k], NULL));
        ATTEMPT_ON_DATA(packing_data_read(data, paths[k]));
        assert_int_equal(remove(paths[k]), 0);
    }
    assert_near(packing_data_get_radii(data)[0], 0.25, 0);
    assert_int_equal(packing_data_get_count(data), 2);
    packing_data_destroy(data);
}

TEST(an_error_leaves_the_whole_state)
{
    assert_int_equal(fail_each_allocation(each_algorithm), 0);
    assert_int_equal(fail_each_allocation(coincident_start), 0);
    assert_int_equal(fail_each_allocation(edits_and_results), 0);
    assert_int_equal(fail_each_allocation(copies_and_checkpoints), 0);
}

TEST(reading_and_writing)
{
    assert_int_equal(fail_each_allocation(files), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_error_leaves_the_whole_state),
        cmocka_unit_test(reading_and_writing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
