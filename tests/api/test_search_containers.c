/* Which half-spaces make a container that a search can scale. */
#include "distances.h"
#include "search_scene.h"

/* Spheres of diameter 1 between half-spaces at distance 2 from the origin, with no box. */
static problem between_planes(int dimension, size_t count, size_t planes, const double normals[][3])
{
    problem task = scene_cluster(dimension, count, 1);
    task.objective = OBJECTIVE_NONE;
    for (size_t k = 0; k < planes; ++k) {
        packing_wall *wall = problem_add_wall(&task, PACKING_HALF_SPACE);
        const double length = sqrt(dot(dimension, normals[k], normals[k]));
        for (int axis = 0; axis < dimension; ++axis) {
            wall->direction[axis] = normals[k][axis];
            wall->point[axis] = -2 * normals[k][axis] / length;
        }
    }
    return task;
}

/* Each goal that scales the container succeeds, and hopping finds the least inradius. */
static void assert_simplex_is_searched(int dimension, size_t count, const double normals[][3],
                                       double least)
{
    for (int goal = 0; goal <= PACKING_SEARCH_SMALLEST; ++goal) {
        scene at = {.task = between_planes(dimension, count, (size_t)dimension + 1, normals),
                    .options = {.size = sizeof at.options, .goal = goal, .effort = 0.1}};
        at.solver = problem_solver(&at.task);
        assert_ok(at.solver, packing_search_create(&at.search, at.solver, &at.options));
        assert_ok(at.solver, packing_search_run(at.search));
        const double scale = report_of(at.search).scale;
        assert_certified(check_scaled(&at.task, at.solver, scale));
        if (goal == PACKING_SEARCH_FIT) {
            assert_near(scale, 1, 0);
        } else if (goal == PACKING_SEARCH_JAM) {
            assert_between(2 * scale, least - 1e-7, 1.25 * least);
        } else {
            assert_near(2 * scale, least, 1e-7);
        }
        close_scene(&at);
    }
}

/* The centres of the six discs form a triangle of side 2. */
TEST(a_triangle_is_a_container)
{
    const double normals[][3] = {{0, 1}, {sqrt(3), -1}, {-sqrt(3), -1}};
    assert_simplex_is_searched(2, 6, normals, 0.5 + 1 / sqrt(3));
}

/* The centres of the four spheres form a tetrahedron of side 1. */
TEST(a_tetrahedron_is_a_container)
{
    static const double normals[][3] = {{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}};
    assert_simplex_is_searched(3, 4, normals, 0.5 + 1 / sqrt(24));
}

TEST(a_narrow_room_far_from_the_origin_is_a_container)
{
    static const double normals[][3] = {{3, 4}, {-3, -4}, {4, -3}, {-4, 3}};
    scene at = {.task = between_planes(2, 3, 4, normals),
                .options = {.size = sizeof at.options, .precision = 1e-4}};
    for (size_t k = 0; k < 4; ++k) {
        at.task.walls[k].point[0] = 1e6 + at.task.walls[k].point[0] * (k < 2 ? 0.25 : 1.5);
        at.task.walls[k].point[1] *= k < 2 ? 0.25 : 1.5;
    }
    at.solver = problem_solver(&at.task);
    assert_ok(at.solver, packing_search_create(&at.search, at.solver, &at.options));
    assert_ok(at.solver, packing_search_run(at.search));
    assert_near(report_of(at.search).scale, 1, 1e-4); /* one disc wide */
    close_scene(&at);
}

TEST(planes_that_leave_a_way_out_are_no_container)
{
    static const double normals[][3][3] = {
        {{0, 1}, {1, 1}, {-1, 1}},   /* a bowl */
        {{1, 1}, {-1, -1}, {1, -1}}, /* a slanting channel with one end */
    };
    for (size_t k = 0; k < COUNT_OF(normals); ++k) {
        scene at = {.task = between_planes(2, 6, 3, normals[k]),
                    .options = {.size = sizeof at.options}};
        at.solver = problem_solver(&at.task);
        assert_status(at.solver, packing_search_create(&at.search, at.solver, &at.options),
                      PACKING_ERROR_STATE);
        close_scene(&at);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_triangle_is_a_container),
        cmocka_unit_test(a_tetrahedron_is_a_container),
        cmocka_unit_test(a_narrow_room_far_from_the_origin_is_a_container),
        cmocka_unit_test(planes_that_leave_a_way_out_are_no_container),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
