/* Runs of bodies: from starts that have no normal, in each container, and by each method. */
#include "cases.h"
#include "meshes.h"

TEST(coincident_bodies_part)
{
    int failures = 0;
    for (int k = 0; k < 16; ++k) {
        const int kind = 1 + k / 4;
        problem task = scene_bodies(2 + k % 2, k / 2 % 2 ? 12 : 2);
        for (size_t i = 0; i < task.count; ++i) {
            give_shape(&task, i, kind == MIXED_KINDS ? (int)(i % 4) : kind, 4);
        }
        failures += failed_run(kind_name(kind), task);
    }
    assert_int_equal(failures, 0);
}

TEST(parallel_and_crossed_bodies_part)
{
    static const struct {
        const char *name;
        double x, y, heading;
    } starts[] = {{"side by side", 0, 0.5, 0},
                  {"staggered", 3, 0.5, 0},
                  {"on one line", 3, 0, 0},
                  {"head to tail", 3, 0, 2 * QUARTER_TURN},
                  {"all but parallel", 0, 0.5, 1e-9},
                  {"crossed at their centres", 0, 0, QUARTER_TURN},
                  {"crossed near their ends", 3, 3, QUARTER_TURN},
                  {"crossed narrowly", 1, 0, 0.01},
                  {"a tip on an axis", 0, 3.5, QUARTER_TURN}};
    int failures = 0;
    for (size_t k = 0; k < 8 * COUNT_OF(starts); ++k) {
        const int kind = k / 2 % 2 ? PACKING_BODY_ELLIPSOID : PACKING_BODY_CAPSULE;
        problem task = scene_bodies(2 + (int)(k % 2), 2);
        task.objective = k / 4 % 2 ? OBJECTIVE_NEAREST : OBJECTIVE_NONE;
        give_shape(&task, 0, kind, 8);
        give_shape(&task, 1, kind, 8);
        task.positions[0] = starts[k / 8].x;
        task.positions[1] = starts[k / 8].y;
        set_heading(&task, 0, starts[k / 8].heading);
        char name[80];
        (void)snprintf(name, sizeof name, "%s %s, objective %d", kind_name(kind),
                       starts[k / 8].name, task.objective);
        failures += failed_run(name, task);
    }
    assert_int_equal(failures, 0);
}

static const char *const containers[] = {"box",
                                         "periodic box",
                                         "tilted box",
                                         "tilted periodic cell",
                                         "half-space",
                                         "ball",
                                         "cylinder",
                                         "ball obstacle",
                                         "cylinder obstacle",
                                         "facets",
                                         "solid container",
                                         "solid obstacle"};

/* Changes a cube of this side. The caller frees the mesh. */
static mesh furnish(problem *task, size_t container, double side)
{
    static const packing_shape shapes[] = {PACKING_HALF_SPACE, PACKING_BALL,     PACKING_CYLINDER,
                                           PACKING_BALL,       PACKING_CYLINDER, PACKING_FACETS};
    const int dimension = task->dimension;
    mesh made = {0, NULL};
    problem_set_cube(task, 0, side, container == 1 || container == 3);
    task->periodic[0] |= container == 7 || container == 11;
    task->tilted = container == 2 || container == 3;
    task->tilt[1][0] = task->tilted ? 0.6 * side : 0;
    if (container >= 10) {
        made = mesh_l_room(dimension, container == 10 ? 0.7 * side : 0.15 * side, false);
        problem_add_solid(task, made, container == 10);
    } else if (container >= 4) {
        packing_wall *wall = problem_add_wall(task, shapes[container - 4]);
        wall->inside = container == 5 || container == 6;
        wall->radius = (wall->inside ? 0.5 : 0.15) * side;
        wall->point[0] = wall->point[1] = wall->point[2] = (container == 4 ? 0.2 : 0.5) * side;
        wall->direction[0] = 1;
        wall->direction[dimension - 1] = container == 4 ? 2 : 0;
        /* In 2D a cylinder is a strip, which would part the box. */
        wall->point[1] = container == 8 && dimension == 2 ? -0.05 * side : wall->point[1];
        if (container == 9) {
            made = (mesh){1, copy_of((double[]){0, 0.4, 0.5, 0.2, 0.1, 0.3, 0.6, 0.9, 0.1}, 9)};
            for (int k = 0; k < 9; ++k) {
                made.vertices[k] *= side;
            }
            wall->facet_count = 1;
            wall->vertices = made.vertices;
        }
    }
    return made;
}

static void pack_each_container(objective_kind objective, size_t count)
{
    int failures = 0;
    for (size_t k = 0; k < 6 * COUNT_OF(containers); ++k) {
        const int kind = 1 + (int)(k / 2 % 3);
        problem task = scene_body_cube(2 + (int)(k % 2), count, kind, 3, 0.1, false, k);
        const mesh made = furnish(&task, k / 6, task.upper[0]);
        pull_down(&task);
        task.objective =
            objective == OBJECTIVE_FIELD && task.periodic[1] ? OBJECTIVE_NEAREST : objective;
        char name[80];
        (void)snprintf(name, sizeof name, "%s, %s", kind_name(kind), containers[k / 6]);
        failures += failed_run(name, task);
        free(made.vertices);
    }
    assert_int_equal(failures, 0);
}

TEST(bodies_fit_each_container)
{
    pack_each_container(OBJECTIVE_NONE, 30);
}

TEST(bodies_settle_in_each_container)
{
    pack_each_container(OBJECTIVE_FIELD, 8);
}

TEST(discs_are_not_left_wedged_in_a_row)
{
    problem task = problem_create(2, 4);
    memcpy(task.positions, (double[]){0.6, 1, 1.6, 2, 2.5, 1.2, 3.3, 2.5}, 8 * sizeof(double));
    problem_set_cube(&task, 0, 3.96, false);
    pull_down(&task);
    assert_int_equal(failed_run("four discs", task), 0);
}

TEST(round_parts_keep_their_clearances)
{
    int failures = 0;
    for (int k = 0; k < 6; ++k) {
        const int kind = 1 + k / 2;
        problem task = scene_body_cube(2 + k % 2, 12, kind, 3, 0.1, false, k);
        task.clearance = kind == PACKING_BODY_ELLIPSOID ? 0 : 0.3;
        task.wall_clearance = 0.2;
        pull_down(&task);
        failures += failed_run(kind_name(kind), task);
    }
    assert_int_equal(failures, 0);
}

TEST(fibres_as_long_as_the_cell_avoid_their_images)
{
    int failures = 0;
    for (int k = 0; k < 8; ++k) {
        const size_t count = k % 2 == 0 ? 1 : 20;
        problem task = scene_body_cube(3, count, PACKING_BODY_CAPSULE, 20, 0.1, true, k);
        problem_set_cube(&task, 0, k / 2 % 2 ? 12 : 19.5, true);
        task.tilted = k / 4;
        task.tilt[1][0] = task.tilted ? 5 : 0;
        set_heading(&task, 0, 0.01);
        assert_true(check_overlap(&task, task.positions) > 0.3);
        failures += failed_run(count == 1 ? "one fibre" : "fibres", task);
    }
    assert_int_equal(failures, 0);
}

TEST(pinned_and_unturning_bodies_and_groups)
{
    int failures = 0;
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = scene_body_cube(dimension, 16, MIXED_KINDS, 3, 0.1, true, 4);
        task.objective = OBJECTIVE_NEAREST;
        task.rotational_mobilities = filled(task.count, 2);
        task.groups = filled(task.count, 0);
        problem_set_mobility(&task, 1, 0);
        for (size_t i = 0; i < task.count; ++i) {
            task.rotational_mobilities[i] *= i % 3 != 1;
            task.groups[i] = i % 5 == 0;
        }
        problem_exempt(&task, 1, 1);
        failures += failed_run("mixed", task);
    }
    assert_int_equal(failures, 0);
}

TEST(the_papers_methods_gather_ellipsoids)
{
    static const char *const algorithms[] = {"auto", "daha", "nap", "nav"};
    int failures = 0;
    for (size_t k = 0; k < 2 * COUNT_OF(algorithms); ++k) {
        problem task =
            scene_body_cube(2 + (int)(k % 2), 7, PACKING_BODY_ELLIPSOID, 2, 0.3, false, 1);
        problem_set_cube(&task, -HUGE_VAL, HUGE_VAL, false);
        task.objective = OBJECTIVE_QUADRATIC;
        packing_solver *solver = problem_solver(&task);
        set_word(solver, "algorithm", algorithms[k / 2]);
        failures += !run_passes(algorithms[k / 2], &task, solver);
        finish(&task, solver);
    }
    assert_int_equal(failures, 0);
}

TEST(a_capsule_longer_than_its_ball_is_not_certified)
{
    problem task = scene_bodies(3, 1);
    task.lengths[0] = 9.1;
    packing_wall *ball = problem_add_wall(&task, PACKING_BALL);
    ball->inside = 1;
    ball->radius = 5;
    packing_solver *solver = problem_solver(&task);
    const packing_status status = packing_run(solver);
    assert_true(status == PACKING_INFEASIBLE || status == PACKING_STALLED);
    finish(&task, solver);
}

TEST(a_capsule_longer_than_its_box_finds_the_diagonal)
{
    int failures = 0;
    for (int dimension = 2; dimension <= 3; ++dimension) {
        problem task = scene_bodies(dimension, 1);
        task.lengths[0] = 11;
        set_heading(&task, 0, 0.1);
        problem_set_cube(&task, -5, 5, false);
        failures += failed_run("a capsule", task);
    }
    assert_int_equal(failures, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coincident_bodies_part),
        cmocka_unit_test(parallel_and_crossed_bodies_part),
        cmocka_unit_test(bodies_fit_each_container),
        cmocka_unit_test(bodies_settle_in_each_container),
        cmocka_unit_test(discs_are_not_left_wedged_in_a_row),
        cmocka_unit_test(round_parts_keep_their_clearances),
        cmocka_unit_test(fibres_as_long_as_the_cell_avoid_their_images),
        cmocka_unit_test(pinned_and_unturning_bodies_and_groups),
        cmocka_unit_test(the_papers_methods_gather_ellipsoids),
        cmocka_unit_test(a_capsule_longer_than_its_ball_is_not_certified),
        cmocka_unit_test(a_capsule_longer_than_its_box_finds_the_diagonal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
