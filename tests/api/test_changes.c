/* Changes between solves keep ids, and the forces of the contacts that survive. */
#include "solving.h"

enum { COUNT = 30 };

/* The force between each two spheres of a solved cluster, by their first indices. */
typedef struct record {
    problem task;
    packing_solver *solver;
    uint64_t ids[COUNT];
    double forces[COUNT][COUNT];
} record;

static void read_forces(const record *from, double forces[COUNT][COUNT])
{
    size_t count = 0;
    packing_contact *contacts = read_contacts(from->solver, &count);
    for (size_t k = 0; k < count; ++k) {
        for (size_t pair = 0; pair < (size_t)COUNT * COUNT; ++pair) {
            const size_t i = pair / COUNT;
            const size_t j = pair % COUNT;
            if (from->ids[i] == id_at(from->solver, contacts[k].first) &&
                from->ids[j] == id_at(from->solver, contacts[k].second)) {
                forces[i][j] = forces[j][i] = contacts[k].force;
            }
        }
    }
    free(contacts);
}

static record solved_cluster(void)
{
    record made = {.task = scene_cluster(2, COUNT, 1)};
    made.solver = problem_solver(&made.task);
    assert_solves(&made.task, made.solver);
    for (size_t i = 0; i < COUNT; ++i) {
        made.ids[i] = id_at(made.solver, i);
    }
    read_forces(&made, made.forces);
    return made;
}

/* Those of the sphere `gone` must have gone with it. */
static void assert_forces_kept(const record *before, size_t gone)
{
    double now[COUNT][COUNT] = {{0}};
    read_forces(before, now);
    for (size_t i = 0; i < COUNT; ++i) {
        for (size_t j = 0; j < i; ++j) {
            assert_near(now[i][j], i == gone || j == gone ? 0 : before->forces[i][j], 1e-12);
        }
    }
}

TEST(edits_keep_the_forces)
{
    record kept = solved_cluster();
    packing_solver *solver = kept.solver;
    double *x = read_positions(solver);
    assert_ok(solver, packing_set_targets(solver, COUNT, x));
    assert_forces_kept(&kept, COUNT);
    for (size_t i = 0; i < COUNT; ++i) {
        x[2 * i] += 40;
    }
    assert_ok(solver, packing_set_property(solver, PACKING_POSITION, COUNT, NULL, x));
    assert_ok(solver, packing_set_box(solver, (double[]){0, -50}, (double[]){90, 50}, NULL));
    assert_ok(solver, packing_set_property(solver, PACKING_RADIUS, 1, kept.ids, &(double){0.51}));
    assert_ok(solver, packing_add_spheres(solver, 1, (double[]){70, 0}, NULL, NULL));
    assert_forces_kept(&kept, COUNT);
    set_word(solver, "constraint", "smooth");
    set_word(solver, "algorithm", "nav");
    assert_forces_kept(&kept, COUNT);
    assert_ok(solver, packing_remove_spheres(solver, 1, &kept.ids[4]));
    assert_ok(solver, packing_remove_spheres(solver, 1, (uint64_t[]){id_at(solver, 4)}));
    assert_forces_kept(&kept, 4);
    set_word(solver, "objective", "nearest");
    assert_int_equal(packing_get_contact_count(solver), 0);
    free(x);
    finish(&kept.task, solver);
}

TEST(the_last_sphere_takes_a_freed_index_and_ids_stay)
{
    record kept = solved_cluster();
    packing_solver *solver = kept.solver;
    const double last = position_at(solver, COUNT - 1, 0);
    assert_ok(solver, packing_remove_spheres(solver, 2, (uint64_t[]){kept.ids[3], kept.ids[0]}));
    assert_int_equal(packing_get_sphere_count(solver), COUNT - 2);
    assert_int_equal(id_at(solver, 3), kept.ids[COUNT - 1]);
    assert_int_equal(id_at(solver, 0), kept.ids[COUNT - 2]);
    assert_near(position_at(solver, 3, 0), last, 0);
    uint64_t added = 0;
    size_t index = 0;
    assert_ok(solver, packing_add_spheres(solver, 1, (double[]){0, 0}, NULL, &added));
    assert_ok(solver, packing_get_index(solver, added, &index));
    assert_int_equal(index, COUNT - 2);
    for (size_t i = 0; i < COUNT; ++i) {
        assert_int_not_equal(added, kept.ids[i]);
        assert_status(solver, packing_get_index(solver, kept.ids[i], &index),
                      i == 0 || i == 3 ? PACKING_ERROR_ARGUMENT : PACKING_OK);
    }
    finish(&kept.task, solver);
}

TEST(a_small_change_is_cheaper_than_a_fresh_start)
{
    problem task = scene_cube(2, 300, 0.6, 1.3, true, 2);
    task.objective = OBJECTIVE_NEAREST;
    task.targets = copy_of(task.positions, problem_coordinates(&task));
    packing_solver *solver = problem_solver(&task);
    assert_solves(&task, solver);
    const int64_t first = packing_get_evaluations(solver);
    task.radii[0] *= 1.001;
    assert_ok(solver, packing_set_property(solver, PACKING_RADIUS, task.count, NULL, task.radii));
    assert_solves(&task, solver);
    assert_in_range(packing_get_evaluations(solver) - first, 1, first - 1);
    finish(&task, solver);
}

TEST(a_moving_wall_sweeps_spheres_before_it)
{
    problem task = scene_crowd(2, 25, 3);
    packing_wall *piston = problem_add_wall(&task, PACKING_HALF_SPACE);
    piston->direction[0] = 1;
    piston->point[0] = -4;
    packing_solver *solver = problem_solver(&task);
    for (int step = 0; step < 50; ++step) {
        piston->point[0] += 0.2;
        assert_ok(solver, packing_set_wall(solver, task.wall_ids[0], piston));
        advance_checked(&task, solver, 1, NULL);
    }
    double force[2];
    assert_ok(solver, packing_get_wall_force(solver, task.wall_ids[0], force));
    assert_between(force[0], -25 * 0.21, -0.2);
    assert_ok(solver, packing_remove_wall(solver, task.wall_ids[0]));
    assert_status(solver, packing_set_wall(solver, task.wall_ids[0], piston),
                  PACKING_ERROR_ARGUMENT);
    task.wall_count = 0;
    advance_checked(&task, solver, 1, NULL);
    finish(&task, solver);
}

TEST(a_colony_grows_and_divides_with_every_step_certified)
{
    enum { FINAL = 400 };
    problem task = problem_create(2, FINAL);
    task.count = 1;
    task.objective = OBJECTIVE_NONE;
    packing_solver *solver = problem_solver(&task);
    dice random = {4};
    while (task.count < FINAL) {
        for (size_t i = 0, count = task.count; i < count && task.count < FINAL; ++i) {
            task.radii[i] *= dice_uniform(&random, 1, 1.08);
            if (task.radii[i] > 0.7) {
                const double *centre = task.positions + 2 * i;
                const double beside[] = {centre[0] + dice_uniform(&random, -0.3, 0.3),
                                         centre[1] + dice_uniform(&random, -0.3, 0.3)};
                memcpy(task.positions + 2 * task.count++, beside, sizeof beside);
                task.radii[i] = 0.5;
                assert_ok(solver, packing_add_spheres(solver, 1, beside, NULL, NULL));
            }
        }
        assert_ok(solver,
                  packing_set_property(solver, PACKING_RADIUS, task.count, NULL, task.radii));
        advance_checked(&task, solver, 1, NULL);
    }
    finish(&task, solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edits_keep_the_forces),
        cmocka_unit_test(the_last_sphere_takes_a_freed_index_and_ids_stay),
        cmocka_unit_test(a_small_change_is_cheaper_than_a_fresh_start),
        cmocka_unit_test(a_moving_wall_sweeps_spheres_before_it),
        cmocka_unit_test(a_colony_grows_and_divides_with_every_step_certified),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
