/* Bodies that the library makes from a form, and searches on them. */
#include "cases.h"

static packing_form form_of(int kind)
{
    return (packing_form){sizeof(packing_form), kind, .length = 2, .axes = {2, 1, 1.5}, .clump = 1};
}

/* An empty cube whose handle knows one clump. */
static packing_solver *container(problem *task, int dimension, double side, bool periodic)
{
    *task = scene_bodies(dimension, 1);
    give_shape(task, 0, PACKING_BODY_CLUMP, 2);
    task->count = 0;
    problem_set_cube(task, 0, side, periodic);
    return problem_solver(task);
}

static void read_all(problem *task, const packing_solver *solver)
{
    problem_read_bodies(task, solver);
    assert_ok(solver, packing_get_box(solver, task->lower, task->upper, NULL));
}

/* The checker's volume of a clump counts its lenses twice, so the handle's stands in. */
static double fraction_of(const problem *task, const packing_solver *solver)
{
    double *volumes = read_property(solver, PACKING_VOLUME);
    double sum = 0;
    for (size_t i = 0; i < task->count; ++i) {
        sum += task->clumps[i] > 0 ? volumes[i] : body_volume(task, i);
    }
    free(volumes);
    return sum / pow(task->upper[0] - task->lower[0], task->dimension);
}

TEST(scatter_makes_the_form_at_each_size_and_meets_a_fraction)
{
    for (int k = 0; k < 12; ++k) {
        const int dimension = 2 + k % 2;
        const packing_form form = form_of(1 + k / 4);
        const packing_sizes sizes = {sizeof sizes, PACKING_SIZES_UNIFORM, .lowest = 0.4,
                                     .highest = 0.6, .form = &form};
        problem task;
        packing_solver *solver = container(&task, dimension, dimension == 2 ? 30 : 10, true);
        assert_ok(solver, packing_scatter(solver, &sizes, k / 2 % 2 ? 50 : 0, 0.2, NULL));
        read_all(&task, solver);
        assert_near(fraction_of(&task, solver), 0.2, k / 2 % 2 ? 1e-9 : 0.004);
        for (size_t i = 0; i < task.count; ++i) {
            const double radius = task.radii[i];
            assert_between(radius, 0.4, 0.6);
            assert_near(task.lengths[i], form.kind == PACKING_BODY_CAPSULE ? 4 * radius : 0, 1e-14);
            assert_near(task.semi_axes[i * dimension],
                        form.kind == PACKING_BODY_ELLIPSOID ? 2 * radius : 0, 1e-14);
            assert_near(task.clumps[i], form.kind == PACKING_BODY_CLUMP, 0);
        }
        assert_solves(&task, solver);
        finish(&task, solver);
    }
}

TEST(a_form_is_aligned_as_asked)
{
    static const double alignments[] = {-0.5, -0.2, 0, 0.3, 0.9, 1};
    for (size_t k = 0; k < 2 * COUNT_OF(alignments); ++k) {
        const int dimension = 2 + (int)(k % 2);
        const vec direction = vec_unit((vec){1, -2, dimension == 3 ? 2 : 0});
        packing_form form = form_of(PACKING_BODY_CAPSULE);
        form.alignment = alignments[k / 2];
        vec_store(3, vec_times(3, direction), form.direction);
        problem task = scene_cube(dimension, 4000, 0.001, 1, true, 1);
        packing_solver *solver = problem_solver(&task);
        assert_ok(solver, packing_set_form(solver, &form));
        problem_read_bodies(&task, solver);
        double along = 0;
        double mixed = 0;
        for (size_t i = 0; i < task.count; ++i) {
            const vec axis = vec_unit(body_piece(&task, task.orientations, i, 0).half);
            along += pow(vec_dot(axis, direction), 2) / (double)task.count;
            mixed += axis.x * axis.y / (double)task.count;
        }
        assert_near((dimension * along - 1) / (dimension - 1), form.alignment,
                    form.alignment == 1 ? 1e-9 : 0.04);
        double tensor[9];
        double order = 0;
        assert_ok(solver, packing_get_orientation_tensor(solver, tensor, &order));
        assert_near(tensor[1], mixed, 1e-12);
        assert_near(tensor[dimension], mixed, 1e-12);
        if (form.alignment >= 0) {
            assert_near(order, form.alignment, 0.04);
        }
        finish(&task, solver);
    }
}

TEST(the_seed_decides_the_orientations)
{
    const packing_form form = form_of(PACKING_BODY_ELLIPSOID);
    double first[3];
    for (int k = 0; k < 3; ++k) {
        problem task = problem_create(3, 3);
        packing_solver *solver = problem_solver(&task);
        double order = 1;
        assert_ok(solver, packing_get_orientation_tensor(solver, NULL, &order));
        assert_near(order, 0, 0);
        set_number(solver, "seed", k == 2);
        assert_ok(solver, packing_set_form(solver, &form));
        first[k] = property_at(solver, PACKING_ORIENTATION, 2, 1);
        finish(&task, solver);
    }
    assert_true(first[0] == first[1] && first[0] != first[2]);
}

/* Searches with each kind in 2D and 3D. The result must be certified, and at least so dense. */
static void search_each_kind(packing_search_goal goal, double start, const double least[2])
{
    int failures = 0;
    for (int k = 0; k < 6; ++k) {
        const int dimension = 2 + k % 2;
        const packing_form form = form_of(1 + k / 2);
        const packing_sizes sizes = {sizeof sizes, .radius = 0.5, .form = &form};
        const packing_search_options options = {sizeof options, goal, .effort = 0.05,
                                                .precision = 1e-3, .sizes = &sizes};
        problem task;
        packing_solver *solver = container(&task, dimension, dimension == 2 ? 7 : 4, true);
        if (goal != PACKING_SEARCH_MOST) {
            assert_ok(solver, packing_scatter(solver, &sizes, 16, start, NULL));
        }
        packing_search *search = NULL;
        assert_ok(solver, packing_search_create(&search, solver, &options));
        const packing_status status = packing_search_run(search);
        packing_search_destroy(search);
        read_all(&task, solver);
        if (has_passed(kind_name(form.kind), solver, status, check_run(&task, solver))) {
            assert_near(property_at(solver, PACKING_KIND, task.count - 1, 0), form.kind, 0);
            assert_between(fraction_of(&task, solver), least[k % 2],
                           goal == PACKING_SEARCH_FILL ? start + 1e-9 : 1);
        } else {
            ++failures;
        }
        finish(&task, solver);
    }
    assert_int_equal(failures, 0);
}

TEST(fill_keeps_the_container)
{
    search_each_kind(PACKING_SEARCH_FILL, 0.4, (double[]){0.4 - 1e-9, 0.4 - 1e-9});
}

TEST(densest_jams_bodies)
{
    search_each_kind(PACKING_SEARCH_DENSEST, 0.2, (double[]){0.7, 0.55});
}

TEST(most_fills_a_cell_with_bodies)
{
    search_each_kind(PACKING_SEARCH_MOST, 0, (double[]){0.65, 0.5});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scatter_makes_the_form_at_each_size_and_meets_a_fraction),
        cmocka_unit_test(a_form_is_aligned_as_asked),
        cmocka_unit_test(the_seed_decides_the_orientations),
        cmocka_unit_test(fill_keeps_the_container),
        cmocka_unit_test(densest_jams_bodies),
        cmocka_unit_test(most_fills_a_cell_with_bodies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
