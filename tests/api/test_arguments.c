/* Bad input gets an error that names the cause, and leaves the handle as it was. */
#include "solving.h"

#define assert_bad(call, words) assert_refused(solver, call, PACKING_ERROR_ARGUMENT, words)
#define assert_argument_error(call) assert_int_equal(call, PACKING_ERROR_ARGUMENT)

enum { COUNT = 20 };

/* Two handles in mid-solve. One takes the abuse; then both must go on with the same bits. */
static void abuse_in_mid_solve(void (*abuse)(packing_solver *solver, double *positions))
{
    problem task = scene_cluster(2, COUNT, 1);
    packing_solver *abused = problem_solver(&task);
    packing_solver *spared = problem_solver(&task);
    step_times(abused, 5);
    step_times(spared, 5);
    double *positions = read_positions(abused);
    abuse(abused, positions);
    free(positions);
    assert_same_state(abused, spared);
    assert_solves(&task, abused);
    assert_string_equal(packing_get_error_message(abused), "");
    assert_solves(&task, spared);
    assert_same_state(abused, spared);
    packing_destroy(spared);
    finish(&task, abused);
}

static void bad_numbers(packing_solver *solver, double *positions)
{
    const double bad[] = {NAN, HUGE_VAL, -HUGE_VAL, -1};
    for (size_t k = 0; k < COUNT_OF(bad); ++k) {
        double values[COUNT] = {[13] = bad[k]};
        positions[27] = 0;
        assert_bad(packing_set_spheres(solver, COUNT, positions, values), "13");
        assert_bad(packing_add_spheres(solver, COUNT, positions, values, NULL), "13");
        assert_bad(packing_set_property(solver, PACKING_RADIUS, COUNT, NULL, values), "13");
        assert_bad(packing_set_property(solver, PACKING_MOBILITY, COUNT, NULL, values), "13");
        assert_bad(packing_set_property(solver, PACKING_GROUP, COUNT, NULL, values), "13");
        assert_bad(packing_advance(solver, bad[k], COUNT, NULL), "");
        if (!isfinite(bad[k])) {
            positions[27] = bad[k];
            assert_bad(packing_set_spheres(solver, COUNT, positions, NULL), "13");
            assert_bad(packing_set_targets(solver, COUNT, positions), "13");
            assert_bad(packing_advance(solver, 1, COUNT, positions), "13");
            assert_bad(packing_set_field(solver, positions + 26), "field");
        }
    }
    assert_bad(packing_advance(solver, 0, COUNT, NULL), "");
    const uint64_t id = id_at(solver, 0);
    assert_bad(packing_set_property(solver, PACKING_GROUP, 1, &id, &(double){0.5}), "group");
    assert_bad(packing_set_property(solver, PACKING_GROUP, 1, &id, &(double){64}), "group");
    assert_bad(packing_set_collision(solver, 0, PACKING_GROUP_COUNT, 0), "group");
    assert_bad(packing_set_collision(solver, -1, 0, 0), "group");
}

static void bad_counts_and_pointers(packing_solver *solver, double *positions)
{
    assert_bad(packing_get_positions(solver, COUNT - 1, positions), "19");
    assert_bad(packing_set_targets(solver, COUNT - 1, positions), "19");
    assert_bad(packing_advance(solver, 1, COUNT - 1, positions), "19");
    assert_bad(packing_set_property(solver, PACKING_RADIUS, COUNT + 1, NULL, positions), "21");
    assert_bad(packing_set_property(solver, PACKING_OVERLAP, COUNT, NULL, positions), "");
    assert_bad(packing_get_property(solver, (packing_property)99, COUNT, NULL, positions), "99");
    assert_bad(packing_get_id(solver, COUNT, &(uint64_t){0}), "20");
    assert_bad(packing_set_spheres(solver, 2, NULL, NULL), "NULL");
    assert_bad(packing_get_positions(solver, COUNT, NULL), "NULL");
    assert_bad(packing_set_targets(solver, COUNT, NULL), "NULL");
    assert_bad(packing_set_parameter(solver, NULL, 1), "NULL");
    assert_bad(packing_set_parameter_text(solver, "algorithm", NULL), "NULL");
    assert_bad(packing_get_parameter(solver, "alpha", NULL), "NULL");
    assert_bad(packing_remove_spheres(solver, 1, NULL), "NULL");
    assert_bad(packing_add_links(solver, 1, NULL, NULL, NULL, 0), "NULL");
    assert_bad(packing_add_wall(solver, NULL, NULL), "NULL");
    assert_bad(packing_set_objective(solver, NULL), "NULL");
    assert_bad(packing_set_constraint(solver, NULL), "NULL");
    assert_bad(packing_set_field(solver, NULL), "NULL");
    assert_bad(packing_get_summary(solver, NULL), "NULL");
    assert_bad(packing_get_summary(solver, &(packing_summary){0}), "size");
    assert_bad(packing_list_contacts(solver, 0, NULL, NULL), "NULL");
    assert_bad(packing_save_file(solver, NULL), "NULL");
    assert_bad(packing_load(solver, 8, NULL), "NULL");
    assert_bad(
        packing_set_objective(solver, &(packing_objective){.size = sizeof(packing_objective)}),
        "gradient");
}

static void bad_boxes_and_walls(packing_solver *solver, double *positions)
{
    const double low[] = {0, 0};
    assert_bad(packing_set_box(solver, low, (double[]){1, -1}, NULL), "axis 1");
    assert_bad(packing_set_box(solver, low, (double[]){1, 0}, NULL), "axis 1");
    assert_bad(packing_set_box(solver, low, (double[]){NAN, 1}, NULL), "axis 0");
    assert_bad(packing_set_box(solver, low, (double[]){1, HUGE_VAL}, (int[]){0, 1}), "axis 1");
    positions[3] = NAN;
    const size_t size = sizeof(packing_wall);
    const packing_wall walls[] = {
        {.size = 0, .shape = PACKING_BALL, .radius = 1},
        {.size = size, .shape = (packing_shape)77},
        {.size = size, .shape = PACKING_HALF_SPACE},
        {.size = size, .shape = PACKING_BALL, .radius = 0},
        {.size = size, .shape = PACKING_BALL, .radius = NAN},
        {.size = size, .shape = PACKING_BALL, .radius = 1, .point = {0, HUGE_VAL}},
        {.size = size, .shape = PACKING_CYLINDER, .radius = 1},
        {.size = size, .shape = PACKING_FACETS, .facet_count = 0, .vertices = positions},
        {.size = size, .shape = PACKING_FACETS, .facet_count = 1},
        {.size = size, .shape = PACKING_FACETS, .facet_count = 1, .vertices = positions},
        {.size = size, .shape = PACKING_DISTANCE},
    };
    for (size_t k = 0; k < COUNT_OF(walls); ++k) {
        assert_bad(packing_add_wall(solver, &walls[k], NULL), "");
    }
    assert_bad(packing_remove_wall(solver, 777), "777");
    assert_bad(packing_get_wall_force(solver, 777, positions), "777");
}

static void bad_ids_and_links(packing_solver *solver, double *positions)
{
    const uint64_t a = id_at(solver, 0);
    const uint64_t b = id_at(solver, 1);
    const uint64_t one_stale[] = {b, 777};
    const uint64_t twice[] = {a, a};
    const double lengths[] = {1, 1};
    assert_bad(packing_get_index(solver, 777, &(size_t){0}), "777");
    assert_bad(packing_get_index(solver, 0, &(size_t){0}), "0");
    assert_bad(packing_remove_spheres(solver, 2, one_stale), "777");
    assert_bad(packing_remove_spheres(solver, 2, twice), "");
    assert_bad(packing_set_property(solver, PACKING_POSITION, 2, one_stale, positions + 4), "777");
    assert_bad(packing_add_links(solver, 2, twice, one_stale, lengths, 0), "777");
    assert_bad(packing_add_links(solver, 1, &a, &a, lengths, 0), "itself");
    assert_bad(packing_add_links(solver, 1, &a, &b, &(double){0}, 0), "length");
    assert_bad(packing_add_links(solver, 1, &a, &b, &(double){NAN}, 0), "length");
    assert_bad(packing_add_links(solver, 1, &a, &b, lengths, 64), "flag");
    assert_bad(packing_remove_links(solver, 1, &a, &b), "link");
}

static void bad_parameters(packing_solver *solver, double *positions)
{
    assert_bad(packing_set_parameter(solver, "tolerence", 1), "tolerance");
    assert_bad(packing_get_parameter(solver, "max_iteration", positions), "max_iterations");
    assert_bad(packing_set_parameter(solver, "max_iterations", 2.5), "max_iterations");
    assert_bad(packing_set_parameter_text(solver, "algorithm", "fire"), "daha");
    assert_bad(packing_set_parameter_text(solver, "alpha", "0.5x"), "alpha");
    assert_bad(packing_set_parameter_text(solver, "alpha", ""), "alpha");
    assert_bad(packing_set_parameter_text(solver, "diameter", "auto"), "diameter");
    const packing_parameter_info *row = NULL;
    for (size_t k = 0; (row = packing_describe_parameter(k)) != NULL; ++k) {
        const double below = row->above_lowest ? row->lowest : row->lowest - 1;
        assert_bad(packing_set_parameter(solver, row->name, NAN), row->name);
        assert_bad(packing_set_parameter(solver, row->name, below), row->name);
        if (isfinite(row->highest)) {
            assert_bad(packing_set_parameter(solver, row->name, 2 * row->highest + 1), row->name);
        }
    }
}

TEST(numbers_out_of_range)
{
    abuse_in_mid_solve(bad_numbers);
}

TEST(wrong_counts_and_null_pointers)
{
    abuse_in_mid_solve(bad_counts_and_pointers);
}

TEST(boxes_and_walls)
{
    abuse_in_mid_solve(bad_boxes_and_walls);
}

TEST(ids_and_links)
{
    abuse_in_mid_solve(bad_ids_and_links);
}

TEST(parameters)
{
    abuse_in_mid_solve(bad_parameters);
}

TEST(no_handle)
{
    packing_solver *solver = NULL;
    double x[2] = {0};
    size_t size = 0;
    assert_argument_error(packing_create(NULL, 2));
    assert_argument_error(packing_create(&solver, 0));
    assert_argument_error(packing_create(&solver, PACKING_MAX_DIMENSION + 1));
    assert_argument_error(packing_clone(NULL, &solver));
    assert_null(solver);
    assert_argument_error(packing_step(NULL));
    assert_argument_error(packing_run(NULL));
    assert_argument_error(packing_advance(NULL, 1, 0, NULL));
    assert_argument_error(packing_set_spheres(NULL, 1, x, NULL));
    assert_argument_error(packing_set_box(NULL, x, x, NULL));
    assert_argument_error(packing_set_parameter(NULL, "alpha", 1));
    assert_argument_error(packing_get_positions(NULL, 1, x));
    assert_argument_error(packing_get_contacts(NULL, 0, NULL, NULL, NULL));
    assert_argument_error(packing_save(NULL, 0, NULL, &size));
    assert_true(isnan(packing_get_objective_value(NULL)));
    assert_true(isnan(packing_get_max_overlap(NULL)));
    assert_true(isnan(packing_get_residual(NULL)));
    assert_int_equal(packing_get_iterations(NULL), 0);
    assert_int_equal(packing_get_contact_count(NULL), 0);
    assert_non_null(packing_get_error_message(NULL));
    packing_cancel(NULL);
    packing_destroy(NULL);
}

TEST(combinations_are_checked_by_the_solve)
{
    problem task = scene_cube(2, 30, 0.4, 1, true, 2);
    packing_solver *solver = problem_solver(&task);
    set_word(solver, "objective", "quadratic");
    assert_refused(solver, packing_run(solver), PACKING_ERROR_STATE, "quadratic");
    assert_message_has(solver, "periodic");
    set_word(solver, "objective", "none");
    assert_ok(solver, packing_set_box(solver, task.lower, (double[]){99, 0.9}, task.periodic));
    assert_refused(solver, packing_run(solver), PACKING_INFEASIBLE, "periodic cell");
    assert_ok(solver, packing_set_box(solver, task.lower, task.upper, task.periodic));
    assert_solves(&task, solver);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_out_of_range),
        cmocka_unit_test(wrong_counts_and_null_pointers),
        cmocka_unit_test(boxes_and_walls),
        cmocka_unit_test(ids_and_links),
        cmocka_unit_test(parameters),
        cmocka_unit_test(no_handle),
        cmocka_unit_test(combinations_are_checked_by_the_solve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
