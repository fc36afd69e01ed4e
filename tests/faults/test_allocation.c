/* Each allocation of a scenario fails in turn. Every time an error comes back, the same call then
   works, the scenario ends with a result that the checker accepts, and nothing leaks. */
#include "heap.h"
#include "solving.h"

#include <packing/io.h>
#include <stdio.h>

static size_t errors;

/* The call is made again after an error of memory. */
#define ATTEMPT_WITH(message, call, expected)                                \
    do {                                                                     \
        packing_status attempt_ = (call);                                    \
        if (attempt_ == PACKING_ERROR_MEMORY) {                              \
            ++errors;                                                        \
            assert_non_null(strstr(message, "memory"));                      \
            attempt_ = (call);                                               \
        }                                                                    \
        if (attempt_ != (expected)) {                                        \
            fail_msg("allocation %zu: %s gave %s: %s", heap.fails_at, #call, \
                     packing_status_name(attempt_), message);                \
        }                                                                    \
    } while (0)

#define ATTEMPT(solver, call) ATTEMPT_WITH(packing_get_error_message(solver), call, PACKING_OK)
#define ATTEMPT_TO_CREATE(call) ATTEMPT_WITH("no handle, so no memory", call, PACKING_OK)

/* Solves, and checks the result out of reach of the failure. */
static void conclude(problem *task, packing_solver *solver)
{
    ATTEMPT(solver, packing_run(solver));
    const heap_state before = heap;
    heap.fails_at = 0;
    assert_certified(check_run(task, solver));
    heap.fails_at = before.fails_at;
    heap.calls = before.calls;
    finish(task, solver);
}

static void fail_each_allocation(void (*scenario)(void))
{
    heap = (heap_state){0};
    scenario();
    const size_t calls = heap.calls;
    assert_true(calls > 0);
    for (size_t k = 1; k <= calls; ++k) {
        heap = (heap_state){.fails_at = k};
        errors = 0;
        scenario();
        if (errors != 1 || heap.blocks != 0) {
            fail_msg("allocation %zu of %zu: %zu errors, %zu blocks leaked", k, calls, errors,
                     heap.blocks);
        }
    }
    heap.fails_at = 0;
}

/* The first `count` spheres, with no properties, and the box, walls and objective. */
static packing_solver *furnished(problem *task, size_t count)
{
    packing_solver *solver = NULL;
    ATTEMPT_TO_CREATE(packing_create(&solver, task->dimension));
    ATTEMPT(solver, packing_set_spheres(solver, count, task->positions, task->radii));
    ATTEMPT(solver, packing_set_box(solver, task->lower, task->upper, task->periodic));
    for (size_t k = 0; k < task->wall_count; ++k) {
        ATTEMPT(solver, packing_add_wall(solver, &task->walls[k], &task->wall_ids[k]));
    }
    ATTEMPT(solver, problem_load_objective(task, solver));
    return solver;
}

/* An iteration or, with `dt` above 0, a time step. After an error no sphere has moved. */
static packing_status step_or_stay(packing_solver *solver, double dt)
{
    const size_t count = packing_get_sphere_count(solver);
    double *before = read_positions(solver);
    const packing_status status =
        dt > 0 ? packing_advance(solver, dt, count, NULL) : packing_step(solver);
    double *after = read_positions(solver);
    if (status < 0) {
        assert_memory_equal(after, before, count * packing_get_dimension(solver) * sizeof *after);
    }
    free(after);
    free(before);
    return status;
}

static void attempt_steps(packing_solver *solver, int steps)
{
    for (int k = 0; k < steps; ++k) {
        ATTEMPT_WITH(packing_get_error_message(solver), step_or_stay(solver, 0), PACKING_RUNNING);
    }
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
    conclude(&task, solver);
}

/* The first step spreads such a start before it has all its memory. */
static void coincident_start(void)
{
    problem task = problem_create(2, 500);
    task.objective = OBJECTIVE_NONE;
    packing_solver *solver = furnished(&task, task.count);
    attempt_steps(solver, 3);
    conclude(&task, solver);
}

/* Reaches the problem by way of other spheres and links. */
static packing_solver *edited_into(problem *task)
{
    enum { FIRST = 8, EXTRA = 10 };
    const size_t count = task->count;
    packing_solver *solver = furnished(task, FIRST);
    uint64_t extra[EXTRA];
    ATTEMPT(solver, step_or_stay(solver, 0.1));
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
    ATTEMPT(solver, packing_run(solver));
    ATTEMPT(solver, step_or_stay(solver, 0.1));
    ATTEMPT(solver, packing_get_property(solver, PACKING_RATTLER, COUNT, NULL, values));
    ATTEMPT(solver, packing_get_summary(solver, &summary));
    ATTEMPT(solver, packing_get_contacts(solver, COUNT_OF(values), NULL, NULL, values));
    ATTEMPT(solver, packing_list_contacts(solver, 0, NULL, &(size_t){0}));
    ATTEMPT(solver, packing_get_wall_force(solver, task.wall_ids[0], values));
    ATTEMPT(solver, packing_set_targets(solver, COUNT, task.positions));
    ATTEMPT(solver, isnan(packing_get_residual(solver)) ? PACKING_ERROR_MEMORY : PACKING_OK);
    ATTEMPT(solver, isnan(packing_get_max_overlap(solver)) ? PACKING_ERROR_MEMORY : PACKING_OK);
    conclude(&task, solver);
}

static void copies_and_checkpoints(void)
{
    problem task = scene_everything(20, 4);
    packing_solver *first = edited_into(&task);
    attempt_steps(first, 10);
    packing_solver *second = NULL;
    ATTEMPT_TO_CREATE(packing_clone(first, &second));
    attempt_steps(second, 3);
    ATTEMPT(second, packing_save_file(second, "allocation.checkpoint"));
    ATTEMPT(first, packing_load_file(first, "allocation.checkpoint"));
    assert_int_equal(remove("allocation.checkpoint"), 0);
    packing_destroy(second);
    conclude(&task, first);
}

static void files(void)
{
    static const char table[] = "id;type;x;y;z;radius;name\n7;1;0,5;1;2;0,25;a\n9;2;3;4;5;1;b\n";
    static const char *const paths[] = {"allocation.csv", "allocation.xyz", "allocation.dump",
                                        "allocation.data"};
    packing_data *data = NULL;
#define ATTEMPT_ON_DATA(call) ATTEMPT_WITH(packing_data_get_error_message(data), call, PACKING_OK)
    ATTEMPT_TO_CREATE(packing_data_create(&data));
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

TEST(solves)
{
    fail_each_allocation(each_algorithm);
    fail_each_allocation(coincident_start);
}

TEST(edits)
{
    fail_each_allocation(edits_and_results);
}

TEST(checkpoints)
{
    fail_each_allocation(copies_and_checkpoints);
}

TEST(reading_and_writing)
{
    fail_each_allocation(files);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves),
        cmocka_unit_test(edits),
        cmocka_unit_test(checkpoints),
        cmocka_unit_test(reading_and_writing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
