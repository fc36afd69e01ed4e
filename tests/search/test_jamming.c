#include "cases.h"
#include "testing.h"

#include <string.h>

typedef struct ending {
    packing_solver *solver;
    packing_search_report report;
    packing_summary summary;
} ending;

/* Runs a search to the expected status, and has the checker pass its result. */
static ending search_for(problem *task, packing_search_options options, packing_status expected)
{
    ending end = {.solver = problem_solver(task)};
    packing_search *search = NULL;
    options.size = sizeof options;
    assert_ok(end.solver, packing_search_create(&search, end.solver, &options));
    assert_status(end.solver, packing_search_run(search), expected);
    end.report = report_of(search);
    end.summary = summary_of(end.solver);
    packing_search_destroy(search);
    assert_true(end.report.results > 0);
    assert_certified(check_scaled(task, end.solver, end.report.scale));
    return end;
}

static void finish(problem *task, const ending *end)
{
    packing_destroy(end->solver);
    problem_free(task);
}

static const packing_search_options jam = {.goal = PACKING_SEARCH_JAM};
static const packing_search_options fit = {.goal = PACKING_SEARCH_FIT};

/* Jammed means that the contacts touch, and bear forces that balance on every sphere. */
static void assert_self_stressed(const problem *task, const packing_solver *solver)
{
    size_t count = 0;
    packing_contact *contacts = read_contacts(solver, &count);
    double *net = allocate_zeroed(problem_coordinates(task), sizeof *net);
    const size_t dimension = (size_t)task->dimension;
    double forces = 0;
    double imbalance = 0;
    for (const packing_contact *contact = contacts; contact < contacts + count; contact++) {
        assert_between(contact->gap, -1e-15, 2e-9);
        forces += contact->force * contact->force;
        for (size_t axis = 0; axis < dimension; axis++) {
            net[contact->first * dimension + axis] += contact->force * contact->normal[axis];
            if (contact->kind != PACKING_CONTACT_WALL) {
                net[contact->second * dimension + axis] -= contact->force * contact->normal[axis];
            }
        }
    }
    for (size_t k = 0; k < problem_coordinates(task); k++) {
        imbalance += net[k] * net[k];
    }
    assert_true(count > task->count);
    assert_at_most(sqrt(imbalance / forces), 0.01);
    free(net);
    free(contacts);
}

TEST(periodic_packings_jam_with_twice_the_dimension_in_contacts)
{
    problem tasks[] = {case_two_sizes(200, 1), scene_cube(3, 200, 0.3, 1.2, true, 1),
                       scene_cube(4, 120, 0.2, 1, true, 1)};
    const double fractions[] = {0.845, 0.645, 0.46};
    for (size_t k = 0; k < COUNT_OF(tasks); k++) {
        const ending end = search_for(&tasks[k], jam, PACKING_OK);
        assert_near(end.summary.fraction, fractions[k], 0.015);
        assert_near(end.summary.backbone_contacts / (2 * tasks[k].dimension), 1, 0.02);
        assert_between(end.report.pressure, 1e9, 1e16);
        assert_self_stressed(&tasks[k], end.solver);
        finish(&tasks[k], &end);
    }
}

TEST(unequal_spheres_jam_in_a_cylinder_round_an_obstacle)
{
    problem task = scene_cube(3, 100, 0.3, 3, false, 2);
    for (size_t axis = 0; axis < 2; axis++) {
        task.lower[axis] = -HUGE_VAL;
        task.upper[axis] = HUGE_VAL;
    }
    packing_wall *wall = problem_add_wall(&task, PACKING_CYLINDER);
    *wall = (packing_wall){sizeof *wall, PACKING_CYLINDER, 1, {5, 5}, {0, 0, 1}, 6, 0, NULL, NULL,
                           NULL};
    wall = problem_add_wall(&task, PACKING_BALL);
    *wall = (packing_wall){sizeof *wall, PACKING_BALL, 0, {5, 5, 5}, {0}, 1, 0, NULL, NULL, NULL};
    const ending end = search_for(&task, jam, PACKING_OK);
    assert_between(end.summary.fraction, 0.54, 0.66);
    assert_self_stressed(&task, end.solver);
    finish(&task, &end);
}

TEST(rods_fill_a_line_from_one_point_in_any_unit)
{
    const double units[] = {1e-9, 1, 1e9};
    for (size_t k = 0; k < COUNT_OF(units); k++) {
        problem task = scene_cube(1, 20, 0.01, 2, false, 1);
        memset(task.positions, 0, task.count * sizeof(double));
        scene_transform(&task, units[k], 0);
        const ending end = search_for(&task, jam, PACKING_OK);
        assert_between(end.summary.fraction, 1 - 1e-9, 1);
        finish(&task, &end);
    }
}

TEST(more_effort_packs_more_densely)
{
    double fractions[2];
    for (size_t k = 0; k < 2; k++) {
        problem task = scene_cube(3, 500, 0.3, 1.5, true, 1);
        const packing_search_options options = {.effort = k == 0 ? 0.002 : 5, .precision = 3e-3};
        const ending end = search_for(&task, options, PACKING_OK);
        fractions[k] = end.summary.fraction;
        finish(&task, &end);
    }
    assert_true(fractions[1] > fractions[0] + 0.005);
}

TEST(a_fit_reaches_what_a_plain_solve_cannot_and_keeps_the_container)
{
    problem task = scene_cube(3, 500, 0.649, 1.5, true, 1);
    packing_solver *plain = problem_solver(&task);
    assert_status(plain, packing_run(plain), PACKING_STALLED);
    packing_destroy(plain);
    const ending end = search_for(&task, fit, PACKING_OK);
    double upper[3];
    assert_ok(end.solver, packing_get_box(end.solver, NULL, upper, NULL));
    assert_memory_equal(upper, task.upper, sizeof upper);
    assert_true(isnan(end.report.pressure));
    finish(&task, &end);
}

TEST(a_fit_finds_the_one_arrangement_that_just_fits)
{
    problem task = case_container(2, 16, false);
    problem_set_cube(&task, -4, 4, false);
    const ending end = search_for(&task, fit, PACKING_OK);
    assert_near(end.report.scale, 1, 0);
    finish(&task, &end);
}

TEST(a_fraction_beyond_reach_ends_with_the_best_one)
{
    const double fractions[] = {0.93, 1.5};
    for (size_t k = 0; k < COUNT_OF(fractions); k++) {
        problem task = scene_cube(2, 250, fractions[k], 1.5, true, 1);
        const ending end = search_for(&task, fit, PACKING_STALLED);
        assert_non_null(strstr(packing_get_error_message(end.solver), "do not fit"));
        assert_between(end.summary.fraction, 0.83, 0.88);
        assert_near(end.report.scale, sqrt(fractions[k] / end.summary.fraction), 1e-12);
        finish(&task, &end);
    }
}

TEST(spheres_touch_their_own_images_in_a_small_cell)
{
    problem task = scene_cube(3, 1, 0.01, 1, true, 1);
    ending end = search_for(&task, jam, PACKING_OK);
    assert_near(end.report.scale * task.upper[0], 1, 1e-8);
    finish(&task, &end);

    task = scene_cube(3, 4, 0.01, 1, true, 1);
    end = search_for(&task,
                     (packing_search_options){sizeof(packing_search_options),
                                              PACKING_SEARCH_SMALLEST, .max_iterations = 10},
                     PACKING_OK);
    assert_near(summary_of(end.solver).fraction, acos(-1) / sqrt(18), 1e-7);
    finish(&task, &end);
}

static double order_of(problem task)
{
    packing_solver *solver = problem_solver(&task);
    double order = -1;
    assert_ok(solver, packing_get_bond_order(solver, &order));
    packing_destroy(solver);
    problem_free(&task);
    return order;
}

/* A ball cut from the lattice with this basis, turned so that no bond lies along an axis. */
static problem lattice(int dimension, const double basis[3][3])
{
    const size_t sites = dimension == 2 ? 25 : 125;
    problem task = problem_create(dimension, sites);
    task.count = 0;
    for (size_t site = 0; site < sites; site++) {
        const size_t steps[3] = {site % 5, site / 5 % 5, site / 25};
        double centre[3] = {0};
        for (size_t k = 0; k < 9; k++) {
            centre[k / 3] += ((double)steps[k % 3] - 2) * basis[k % 3][k / 3];
        }
        for (int axis = 1; axis < dimension; axis++) {
            const double first = centre[0];
            centre[0] = 0.8 * first - 0.6 * centre[axis];
            centre[axis] = 0.6 * first + 0.8 * centre[axis];
        }
        if (hypot(hypot(centre[0], centre[1]), centre[2]) < 1.9) {
            memcpy(task.positions + task.count++ * (size_t)dimension, centre,
                   (size_t)dimension * sizeof *centre);
        }
    }
    return task;
}

TEST(bond_order_has_the_known_values_of_crystals)
{
    const double half = sqrt(0.5);
    const double cubic[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const double square[3][3] = {{1, 0}, {0, 1}};
    const double face_centred[3][3] = {{0, half, half}, {half, 0, half}, {half, half, 0}};
    const double hexagonal[3][3] = {{1, 0}, {0.5, sqrt(0.75)}};
    assert_near(order_of(lattice(3, cubic)), sqrt(1.0 / 8), 1e-12);
    assert_near(order_of(lattice(3, face_centred)), 13 / sqrt(512), 1e-12);
    assert_near(order_of(lattice(2, hexagonal)), 1, 1e-12);
    assert_near(order_of(lattice(2, square)), 0, 1e-12);
    assert_at_most(order_of(scene_cube(3, 2000, 0.6, 1, true, 1)), 0.03);
    assert_true(isnan(order_of(scene_cube(4, 100, 0.4, 1, true, 1))));
    assert_true(isnan(order_of(problem_create(3, 1))));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(periodic_packings_jam_with_twice_the_dimension_in_contacts),
        cmocka_unit_test(unequal_spheres_jam_in_a_cylinder_round_an_obstacle),
        cmocka_unit_test(rods_fill_a_line_from_one_point_in_any_unit),
        cmocka_unit_test(more_effort_packs_more_densely),
        cmocka_unit_test(a_fit_reaches_what_a_plain_solve_cannot_and_keeps_the_container),
        cmocka_unit_test(a_fit_finds_the_one_arrangement_that_just_fits),
        cmocka_unit_test(a_fraction_beyond_reach_ends_with_the_best_one),
        cmocka_unit_test(spheres_touch_their_own_images_in_a_small_cell),
        cmocka_unit_test(bond_order_has_the_known_values_of_crystals),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
