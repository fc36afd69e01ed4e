/* What is refused: the message names the body or the cause, and the handle stays as it was. */
#include "cases.h"
#include "meshes.h"
#include "snapshot.h"

TEST(a_bad_value_names_its_body_and_sets_nothing)
{
    static const struct {
        packing_property property;
        size_t width;
        double values[4];
    } bad[] = {{PACKING_ORIENTATION, 4, {0, 0, 0, 0}},
               {PACKING_ORIENTATION, 4, {1, NAN, 0, 0}},
               {PACKING_ORIENTATION, 4, {1, 0, 0, HUGE_VAL}},
               {PACKING_LENGTH, 1, {-1}},
               {PACKING_LENGTH, 1, {HUGE_VAL}},
               {PACKING_LENGTH, 1, {NAN}},
               {PACKING_SEMI_AXES, 3, {1, -1, 1}},
               {PACKING_SEMI_AXES, 3, {1, 1, 0}},
               {PACKING_SEMI_AXES, 3, {NAN, 1, 1}},
               {PACKING_CLUMP, 1, {2}},
               {PACKING_CLUMP, 1, {0.5}},
               {PACKING_CLUMP, 1, {-1}},
               {PACKING_SPIN, 3, {0, NAN, 0}},
               {PACKING_ROTATIONAL_MOBILITY, 1, {-1}},
               {PACKING_ROTATIONAL_MOBILITY, 1, {NAN}}};
    enum { COUNT = 40, CULPRIT = 37 };
    problem task = scene_body_cube(3, COUNT, MIXED_KINDS, 2, 0.1, true, 1);
    packing_solver *solver = problem_solver(&task);
    const snapshot before = snapshot_of(solver);
    for (size_t k = 0; k < COUNT_OF(bad); ++k) {
        double *values = filled(4 * COUNT, 1);
        memcpy(values + CULPRIT * bad[k].width, bad[k].values, bad[k].width * sizeof *values);
        assert_refused(solver, packing_set_property(solver, bad[k].property, COUNT, NULL, values),
                       PACKING_ERROR_ARGUMENT, "37");
        const snapshot after = snapshot_of(solver);
        assert_string_equal(snapshot_compare(&before, &after).text, "");
        free(values);
    }
    for (packing_property name = PACKING_KIND; name <= PACKING_VOLUME; ++name) {
        assert_refused(solver, packing_set_property(solver, name, COUNT, NULL, task.radii),
                       PACKING_ERROR_ARGUMENT, "read");
    }
    finish(&task, solver);
}

TEST(shapes_need_two_or_three_dimensions)
{
    static const double ones[8] = {1, 1, 1, 1, 1, 1, 1, 1};
    static const packing_property names[] = {PACKING_ORIENTATION, PACKING_LENGTH, PACKING_SEMI_AXES,
                                             PACKING_SPIN};
    const packing_form form = {sizeof form, PACKING_BODY_CAPSULE, .length = 2};
    for (int dimension = 1; dimension <= 4; dimension += 3) {
        problem task = problem_create(dimension, 1);
        packing_solver *solver = problem_solver(&task);
        for (size_t k = 0; k < COUNT_OF(names) + 2; ++k) {
            const packing_status status =
                k < COUNT_OF(names)    ? packing_set_property(solver, names[k], 1, NULL, ones)
                : k == COUNT_OF(names) ? packing_set_form(solver, &form)
                                       : packing_add_clump(solver, 1, ones, ones, &(size_t){0});
            assert_true(status == PACKING_ERROR_ARGUMENT || status == PACKING_ERROR_STATE);
            assert_message_has(solver, "3");
        }
        assert_near(property_at(solver, PACKING_VOLUME, 0, 0), ball_volume(dimension, 0.5), 1e-15);
        assert_solves(&task, solver);
        finish(&task, solver);
    }
}

TEST(clumps_are_checked_and_read_back)
{
    problem task = problem_create(2, 1);
    packing_solver *solver = problem_solver(&task);
    double *centres = filled(2 * (PACKING_MAX_CLUMP + 1), 3);
    double *radii = filled(PACKING_MAX_CLUMP + 1, 2);
    size_t clump = 0;
    size_t count = 0;
#define assert_no_clump(...)                                                                       \
    assert_refused(solver, packing_add_clump(solver, __VA_ARGS__, &clump), PACKING_ERROR_ARGUMENT, \
                   "")
    assert_no_clump(0, centres, radii);
    assert_no_clump(PACKING_MAX_CLUMP + 1, centres, radii);
    assert_no_clump(2, NULL, radii);
    assert_no_clump(2, centres, NULL);
    assert_no_clump(2, centres, (double[]){1, -1});
    assert_no_clump(2, centres, (double[]){0, 0});
    assert_no_clump(2, (double[]){0, 0, NAN, 0}, radii);
    assert_ok(solver,
              packing_add_clump(solver, 2, (double[]){1, 2, 3, 4}, (double[]){5, 6}, &clump));
    assert_int_equal(clump, 1);
    assert_ok(solver, packing_get_clump(solver, 1, 0, NULL, NULL, &count));
    assert_int_equal(count, 2);
    assert_status(solver, packing_get_clump(solver, 1, 1, centres, radii, &count),
                  PACKING_ERROR_ARGUMENT);
    assert_refused(solver, packing_get_clump(solver, 2, 2, centres, radii, &count),
                   PACKING_ERROR_ARGUMENT, "clump");
    assert_ok(solver, packing_set_spheres(solver, 1, task.positions, NULL));
    assert_ok(solver, packing_get_clump(solver, 1, 2, centres, radii, &count));
    assert_memory_equal(centres, ((double[]){1, 2, 3, 4}), 4 * sizeof(double));
    assert_memory_equal(radii, ((double[]){5, 6}), 2 * sizeof(double));
    free(centres);
    free(radii);
    finish(&task, solver);
}

TEST(a_bad_form_names_its_field)
{
    static const struct {
        packing_form form;
        const char *word;
    } bad[] = {{{0, PACKING_BODY_CAPSULE, .length = 1}, "size"},
               {{sizeof(packing_form), (packing_body_kind)4, .length = 1}, "kind"},
               {{sizeof(packing_form), PACKING_BODY_CAPSULE, .length = -1}, "length"},
               {{sizeof(packing_form), PACKING_BODY_ELLIPSOID, .axes = {1, 2, 0}}, "ax"},
               {{sizeof(packing_form), PACKING_BODY_CLUMP, .clump = 1}, "clump"},
               {{sizeof(packing_form), PACKING_BODY_CAPSULE, 1, .direction = {NAN}}, "direction"},
               {{sizeof(packing_form), PACKING_BODY_CAPSULE, 1, .alignment = 1.1}, "alignment"},
               {{sizeof(packing_form), PACKING_BODY_CAPSULE, 1, .alignment = -0.6}, "alignment"}};
    problem task = problem_create(3, 2);
    problem_set_cube(&task, 0, 10, true);
    packing_solver *solver = problem_solver(&task);
    for (size_t k = 0; k < COUNT_OF(bad); ++k) {
        const packing_sizes sizes = {sizeof sizes, .radius = 1, .form = &bad[k].form};
        assert_refused(solver, packing_set_form(solver, &bad[k].form), PACKING_ERROR_ARGUMENT,
                       bad[k].word);
        assert_refused(solver, packing_scatter(solver, &sizes, 5, 0, NULL), PACKING_ERROR_ARGUMENT,
                       bad[k].word);
        assert_int_equal(packing_get_sphere_count(solver), 2);
        assert_near(property_at(solver, PACKING_KIND, 0, 0), PACKING_BODY_SPHERE, 0);
    }
    assert_status(solver, packing_set_form(solver, NULL), PACKING_ERROR_ARGUMENT);
    finish(&task, solver);
}

static void assert_no_solve(problem task, const char *word)
{
    packing_solver *solver = problem_solver(&task);
    assert_refused(solver, packing_run(solver), PACKING_ERROR_STATE, word);
    assert_refused(solver, packing_advance(solver, 0.1, task.count, NULL), PACKING_ERROR_STATE,
                   word);
    assert_near(position_at(solver, 1, 0), task.positions[task.dimension], 0);
    finish(&task, solver);
}

static problem two_of(int kind)
{
    return scene_body_cube(2, 2, kind, 2, 0.1, false, 1);
}

TEST(a_solve_names_what_does_not_go_with_bodies)
{
    problem task = two_of(PACKING_BODY_CAPSULE);
    problem_add_link(&task, 0, 1, 5, 0);
    assert_no_solve(task, "link");

    packing_wall ball = {.inside = 1, .radius = 20};
    task = two_of(PACKING_BODY_CLUMP);
    packing_wall *wall = problem_add_wall(&task, PACKING_DISTANCE);
    wall->distance = ball_distance;
    wall->user = &ball;
    assert_no_solve(task, "distance");

    task = two_of(PACKING_BODY_ELLIPSOID);
    task.clearance = 0.1;
    assert_no_solve(task, "clearance");

    const mesh room = mesh_l_room(2, 10, false);
    for (int solid = 0; solid < 2; ++solid) {
        task = two_of(PACKING_BODY_ELLIPSOID);
        task.wall_clearance = 0.1;
        problem_add_solid(&task, room, true)->shape = solid ? PACKING_SOLID : PACKING_FACETS;
        assert_no_solve(task, "wall_clearance");
    }
    free(room.vertices);
}

TEST(contact_points_need_room)
{
    problem task = scene_body_cube(2, 4, PACKING_BODY_CAPSULE, 3, 0.1, false, 1);
    pull_down(&task);
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    size_t count = 0;
    double points[4] = {7};
    assert_ok(solver, packing_list_contact_points(solver, 0, NULL, &count));
    assert_true(count >= 4);
    assert_status(solver, packing_list_contact_points(solver, 1, points, &count),
                  PACKING_ERROR_ARGUMENT);
    assert_near(points[0], 7, 0);
    assert_int_equal(packing_list_contact_points(NULL, 0, NULL, &count), PACKING_ERROR_ARGUMENT);
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_value_names_its_body_and_sets_nothing),
        cmocka_unit_test(shapes_need_two_or_three_dimensions),
        cmocka_unit_test(clumps_are_checked_and_read_back),
        cmocka_unit_test(a_bad_form_names_its_field),
        cmocka_unit_test(a_solve_names_what_does_not_go_with_bodies),
        cmocka_unit_test(contact_points_need_room),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
