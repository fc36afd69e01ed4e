/* Runs the lines of docs/recipes.md, and checks what they write. */
#include "checker.h"
#include "meshes.h"
#include "scenes.h"
#include "shell.h"

#include <stdio.h>

/* Runs the line that writes NAME.csv, whose first columns are the centre and whose last the radius.
 */
static problem follow(const char *name, int dimension)
{
    expect_exit(0,
                "cp '%s'/examples/recipes/* . && grep '^packing .* %s.csv' '%s/docs/recipes.md' > "
                "line.sh && sh -e line.sh",
                PACKING_SOURCE_DIR, name, PACKING_SOURCE_DIR);
    char path[64];
    (void)snprintf(path, sizeof path, "%s.svg", name);
    assert_well_formed_xml(path);
    (void)snprintf(path, sizeof path, "%s.csv", name);
    return read_spheres(path, dimension);
}

static void assert_packed(problem task, double volume, double fraction)
{
    double solid = 0;
    for (size_t i = 0; i < task.count; ++i) {
        solid += ball_volume(task.dimension, task.radii[i]);
    }
    assert_near(solid / volume, fraction, 1e-3);
    assert_at_most(check_overlap(&task, task.positions), 1e-9);
    problem_free(&task);
}

static void add_round_wall(problem *task, packing_shape shape, double radius, bool inside)
{
    packing_wall *wall = problem_add_wall(task, shape);
    wall->radius = radius;
    wall->inside = inside;
    wall->direction[2] = 1;
}

TEST(a_pebble_bed)
{
    problem task = follow("pebbles", 3);
    add_round_wall(&task, PACKING_CYLINDER, 30, true);
    task.lower[2] = 0;
    task.upper[2] = 70;
    assert_packed(task, 70 * ball_volume(2, 30), 0.57);
}

TEST(a_fuel_shell)
{
    problem task = follow("shell", 3);
    add_round_wall(&task, PACKING_BALL, 1.5, true);
    add_round_wall(&task, PACKING_BALL, 1.1, false);
    assert_packed(task, ball_volume(3, 1.5) - ball_volume(3, 1.1), 0.25);
}

TEST(concrete_aggregate)
{
    problem task = follow("concrete", 3);
    problem_set_cube(&task, 0, 100, false);
    task.clearance = 0.5;
    task.wall_clearance = 2;
    assert_packed(task, 1e6, 0.4);
}

TEST(a_powder_bed)
{
    problem task = follow("powder", 3);
    problem_set_cube(&task, 0, 300, true);
    task.periodic[2] = 0;
    task.upper[2] = 200; /* it has fallen */
    assert_packed(task, pow(300, 3), 0.3);
}

TEST(agents_in_a_floor_plan)
{
    static const double walls[][2] = {{0, 0}, {16, 0}, {16, 6},  {9, 6},
                                      {9, 8}, {16, 8}, {16, 12}, {0, 12}};
    static const double pillar[][2] = {{3, 3}, {5, 3}, {5, 5}, {3, 5}};
    const mesh solids[] = {mesh_polygon(COUNT_OF(walls), walls),
                           mesh_polygon(COUNT_OF(pillar), pillar)};
    problem task = follow("agents", 2);
    problem_add_solid(&task, solids[0], true);
    problem_add_solid(&task, solids[1], false);
    task.clearance = 0.2;
    task.wall_clearance = 0.1;
    assert_packed(task, ball_volume(2, 0.25), 200);
    free(solids[0].vertices);
    free(solids[1].vertices);
}

TEST(a_beeswarm)
{
    problem task = follow("swarm", 2);
    const char *line = text_of("scores.csv");
    for (size_t i = 0; i < task.count; ++i) {
        line = strchr(line, '\n') + 1;
        assert_near(task.positions[2 * i], strtod(line, NULL), 0);
    }
    assert_packed(task, ball_volume(2, 0.6), 240);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pebble_bed),           cmocka_unit_test(a_fuel_shell),
        cmocka_unit_test(concrete_aggregate),     cmocka_unit_test(a_powder_bed),
        cmocka_unit_test(agents_in_a_floor_plan), cmocka_unit_test(a_beeswarm),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
