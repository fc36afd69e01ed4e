/* The time step against exact cases and a dense solution of its quadratic programme. */
#include "distances.h"
#include "solving.h"

enum { MOST = 8, UNKNOWNS = MOST * 3, ROWS = MOST * (MOST + 7) };

/* Constraints of the form row . v >= least. */
typedef struct programme {
    size_t count;
    double rows[ROWS][UNKNOWNS];
    double least[ROWS];
} programme;

static void linearise(const problem *task, double dt, programme *linear)
{
    const int dimension = task->dimension;
    for (size_t i = 0; i < task->count; ++i) {
        for (size_t j = 0; j < i; ++j) {
            double vector[MAX_AXES];
            const double distance = separation(task, task->positions, i, j, vector);
            for (int axis = 0; axis < dimension; ++axis) {
                linear->rows[linear->count][i * dimension + axis] = vector[axis] / distance;
                linear->rows[linear->count][j * dimension + axis] = -vector[axis] / distance;
            }
            linear->least[linear->count++] = (task->radii[i] + task->radii[j] - distance) / dt;
        }
        for (int id = 0; id <= 2 * dimension; ++id) {
            packing_wall wall = task->walls[0];
            if (id == 2 * dimension || box_face(task, id, &wall)) {
                const clearance gap =
                    wall_clearance(task, &wall, 0, task->positions + i * dimension, NULL);
                memcpy(&linear->rows[linear->count][i * dimension], gap.normal,
                       dimension * sizeof(double));
                linear->least[linear->count++] = (task->radii[i] - gap.distance) / dt;
            }
        }
    }
}

/* Hildreth's method: satisfy one row at a time, until none changes. `v` starts as the wishes. */
static void solve_densely(const problem *task, double dt, double *v)
{
    programme linear = {0};
    linearise(task, dt, &linear);
    const size_t size = problem_coordinates(task);
    for (size_t k = 0; k < size; ++k) {
        v[k] *= problem_mobility(task, k / task->dimension) > 0;
    }
    double forces[ROWS] = {0};
    double change = 1;
    for (int sweep = 0; change > 1e-14; ++sweep) {
        assert_true(sweep < 1000000);
        change = 0;
        for (size_t r = 0; r < linear.count; ++r) {
            double response[UNKNOWNS] = {0};
            for (size_t k = 0; k < size; ++k) {
                response[k] = problem_mobility(task, k / task->dimension) * linear.rows[r][k];
            }
            const double give = dot(UNKNOWNS, response, linear.rows[r]);
            const double lack = linear.least[r] - dot(UNKNOWNS, linear.rows[r], v);
            const double more = give > 0 ? fmax(lack / give, -forces[r]) : 0;
            forces[r] += more;
            for (size_t k = 0; k < size; ++k) {
                v[k] += more * response[k];
            }
            change = fmax(change, fabs(more));
        }
    }
}

TEST(it_matches_a_dense_solution)
{
    for (uint64_t seed = 0; seed < 90; ++seed) {
        dice random = {seed};
        const int dimension = 1 + (int)(seed % 3);
        problem task = scene_crowd(dimension, 2 + dice_below(&random, MOST - 1), seed);
        task.tolerance = 1e-9;
        problem_set_cube(&task, task.positions[0] - 0.7, 0.7 - task.positions[0], false);
        packing_wall *slope = problem_add_wall(&task, PACKING_HALF_SPACE);
        slope->direction[0] = slope->direction[1] = 1;
        slope->point[0] = slope->point[1] = task.positions[0] - 0.68;
        for (size_t i = 0; i < task.count; ++i) {
            problem_set_mobility(&task, i,
                                 dice_chance(&random, 0.1) ? 0 : dice_uniform(&random, 0.2, 3));
        }
        packing_solver *solver = problem_solver(&task);
        for (int step = 0; step < 4; ++step) {
            const double dt = dice_uniform(&random, 0.05, seed % 2 ? 0.3 : 2);
            double wishes[UNKNOWNS] = {0};
            double v[UNKNOWNS] = {0};
            double before[UNKNOWNS];
            for (size_t k = 0; k < problem_coordinates(&task); ++k) {
                v[k] = wishes[k] = dice_gaussian(&random);
                before[k] = task.positions[k];
            }
            solve_densely(&task, dt, v);
            advance_checked(&task, solver, dt, wishes);
            for (size_t k = 0; k < problem_coordinates(&task); ++k) {
                assert_near((task.positions[k] - before[k]) / dt, v[k], 1e-5);
            }
        }
        finish(&task, solver);
    }
}

TEST(two_spheres_meeting_head_on_share_the_motion_by_mobility)
{
    static const double mobilities[][2] = {{1, 1}, {1, 3}, {0.01, 5}, {0, 2}};
    for (size_t m = 0; m < COUNT_OF(mobilities); ++m) {
        const double a = mobilities[m][0];
        const double b = mobilities[m][1];
        problem task = problem_create(3, 2);
        task.positions[3] = 1;
        task.tolerance = 1e-10;
        task.mobilities = copy_of(mobilities[m], 2);
        packing_solver *solver = problem_solver(&task);
        advance_checked(&task, solver, 0.1, (double[]){2, 0, 0, -1, 0, 0});
        const double expected = ((a > 0 ? 2 : 0) + 1) / (a + b);
        double force = 0;
        assert_ok(solver, packing_get_contacts(solver, 1, NULL, NULL, &force));
        assert_near(force, expected, 1e-7);
        assert_near(task.positions[3], 1 + 0.1 * (b * expected - 1), 1e-8);
        finish(&task, solver);
    }
}

TEST(a_large_step_passes_through_nothing)
{
    static const double segment[] = {40, -5, 40, 5};
    for (int obstacle = 0; obstacle < 5; ++obstacle) {
        problem task = problem_create(2, 2);
        packing_wall ball = {
            .size = sizeof ball, .shape = PACKING_BALL, .point = {41}, .radius = 1};
        task.positions[2] = obstacle == 0 ? 40.5 : 0;
        task.positions[3] = obstacle == 0 ? 0 : 100;
        problem_set_mobility(&task, 1, 0);
        if (obstacle == 1) {
            task.upper[0] = 40;
        } else if (obstacle > 1) {
            packing_wall *wall = problem_add_wall(&task, PACKING_BALL);
            *wall = ball;
            wall->shape =
                (packing_shape[]){PACKING_BALL, PACKING_FACETS, PACKING_DISTANCE}[obstacle - 2];
            wall->facet_count = 1;
            wall->vertices = segment;
            wall->distance = ball_distance;
            wall->user = &ball;
        }
        task.tolerance = 1e-8;
        packing_solver *solver = problem_solver(&task);
        advance_checked(&task, solver, 10, (double[]){100, 0, 0, 0});
        assert_near(task.positions[0], 39.5, 1e-6);
        finish(&task, solver);
    }
}

TEST(a_large_step_keeps_the_order_of_a_row)
{
    problem task = scene_crowd(1, 30, 1);
    scene_transform(&task, 1, 20);
    problem_set_cube(&task, 0, 60, true);
    packing_solver *solver = problem_solver(&task);
    dice random = {2};
    for (int step = 0; step < 10; ++step) {
        double wishes[30];
        for (size_t i = 0; i < task.count; ++i) {
            wishes[i] = dice_uniform(&random, -8, 8);
        }
        advance_checked(&task, solver, 1, wishes);
        for (size_t i = 1; i < task.count; ++i) {
            assert_true(task.positions[i - 1] < task.positions[i]);
        }
        assert_true(task.positions[29] < task.positions[0] + 60);
    }
    finish(&task, solver);
}

TEST(it_starts_from_overlap_and_with_no_wish)
{
    for (int dimension = 1; dimension <= 4; ++dimension) {
        for (int start = 0; start < 3; ++start) {
            problem task = start == 0   ? scene_cluster(dimension, 20, 3)
                           : start == 1 ? problem_create(dimension, 6)
                                        : scene_cube(dimension, 60, 0.5 / dimension, 1.2, false, 3);
            task.objective = OBJECTIVE_NONE;
            packing_solver *solver = problem_solver(&task);
            advance_checked(&task, solver, 0.01, NULL);
            finish(&task, solver);
        }
    }
}

TEST(everything_at_once_falls_under_its_objective)
{
    problem task = scene_everything(60, 4);
    packing_solver *solver = problem_solver(&task);
    advance_checked(&task, solver, 0.1, NULL);
    const double start = packing_get_objective_value(solver);
    for (int step = 0; step < 150; ++step) {
        advance_checked(&task, solver, 0.1, NULL);
    }
    assert_at_most(packing_get_objective_value(solver), 0.7 * start);
    finish(&task, solver);
}

TEST(a_packed_crowd_is_cheaper_warm_than_cold)
{
    problem task = scene_crowd(2, 300, 5);
    task.overlap_tolerance = 1e-3;
    packing_solver *solver = problem_solver(&task);
    double wishes[600];
    int64_t warm = 0;
    int64_t cold = 0;
    for (int step = 0; step < 260; ++step) {
        wish_for_centre(&task, task.positions, 0.05, wishes);
        const int64_t before = packing_get_evaluations(solver);
        packing_solver *fresh = step >= 240 ? problem_solver(&task) : NULL;
        advance_checked(&task, solver, 1, wishes);
        if (fresh != NULL) {
            assert_ok(fresh, packing_advance(fresh, 1, task.count, wishes));
            cold += packing_get_evaluations(fresh);
            warm += packing_get_evaluations(solver) - before;
            packing_destroy(fresh);
        }
    }
    assert_in_range(2 * warm, 1, cold);
    finish(&task, solver);
}

TEST(a_limit_moves_the_spheres_and_infeasibility_does_not)
{
    problem task = scene_crowd(2, 100, 6);
    packing_solver *solver = problem_solver(&task);
    double wishes[200];
    wish_for_centre(&task, task.positions, 1, wishes);
    set_number(solver, "max_iterations", 3);
    assert_refused(solver, packing_advance(solver, 1, 100, wishes), PACKING_LIMIT,
                   "max_iterations");
    size_t nearer = 0;
    for (size_t i = 0; i < task.count; ++i) {
        nearer += hypot(position_at(solver, i, 0), position_at(solver, i, 1)) <
                  hypot(task.positions[2 * i], task.positions[2 * i + 1]);
    }
    assert_in_range(nearer, task.count / 2, task.count);

    assert_ok(solver, packing_get_positions(solver, 100, task.positions));
    assert_ok(solver, packing_set_box(solver, (double[]){-2, -2}, (double[]){2, 2}, NULL));
    assert_status(solver, packing_advance(solver, 1, 100, wishes), PACKING_INFEASIBLE);
    double *after = read_positions(solver);
    assert_memory_equal(after, task.positions, sizeof wishes);
    free(after);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_matches_a_dense_solution),
        cmocka_unit_test(two_spheres_meeting_head_on_share_the_motion_by_mobility),
        cmocka_unit_test(a_large_step_passes_through_nothing),
        cmocka_unit_test(a_large_step_keeps_the_order_of_a_row),
        cmocka_unit_test(it_starts_from_overlap_and_with_no_wish),
        cmocka_unit_test(everything_at_once_falls_under_its_objective),
        cmocka_unit_test(a_packed_crowd_is_cheaper_warm_than_cold),
        cmocka_unit_test(a_limit_moves_the_spheres_and_infeasibility_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
