/* The certificate never lies: random problems, and random sequences of edits and solves.

   Usage: test_property [CASES [FIRST_SEED]]
   With arguments it also lists every solve that ends uncertified. */
#include "draw.h"
#include "solving.h"

typedef struct campaign {
    uint64_t first_seed, cases;
    bool verbose;
} campaign;

static campaign plan = {.cases = 400};

static void conclude(const tally *count)
{
    print_message("%zu solves, %zu certified, %zu faults\n", count->solves, count->certified,
                  count->faults);
    assert_int_equal(count->faults, 0);
    assert_true(plan.verbose || 3 * count->certified >= 2 * count->solves);
}

static void try_seed(uint64_t seed, tally *count)
{
    trial drawn;
    trial_draw(&drawn, seed);
    const bool by_time_steps = dice_chance(&drawn.random, 0.25);
    for (int solve = 0; solve < (by_time_steps ? 3 : 1); ++solve) {
        trial_solve(&drawn, by_time_steps, count);
    }
    trial_free(&drawn);
}

TEST(random_problems)
{
    tally count = {.verbose = plan.verbose};
    for (uint64_t k = 0; k < plan.cases; ++k) {
        try_seed(plan.first_seed + k, &count);
    }
    conclude(&count);
}

/* These start deep in overlap in a tiny periodic box, and pairs change images within a step. */
TEST(forces_act_through_an_image_that_can_be_verified)
{
    tally count = {0};
    try_seed(89359, &count);
    try_seed(92541, &count);
    try_seed(96369, &count);
    assert_int_equal(count.faults, 0);
}

/* The first step of each brings spheres from far outside their box, with forces to match. */
TEST(the_forces_of_a_deep_overlap_do_not_mislead_the_next_step)
{
    tally count = {0};
    try_seed(55800, &count);
    try_seed(77803, &count);
    assert_int_equal(count.certified, count.solves);
    assert_int_equal(count.faults, 0);
}

/* Their contacts buckle round after round until the springs are much stiffer than usual. */
TEST(small_isostatic_clusters_do_not_cycle)
{
    tally count = {0};
    try_seed(36063, &count);
    try_seed(55076, &count);
    try_seed(80311, &count);
    assert_int_equal(count.certified, count.solves);
    assert_int_equal(count.faults, 0);
}

static void add_sphere(trial *drawn)
{
    problem *task = &drawn->task;
    const size_t i = task->count++;
    double *x = task->positions + i * task->dimension;
    trial_draw_point(drawn, x);
    memcpy(task->targets + i * task->dimension, x, task->dimension * sizeof *x);
    task->radii[i] = dice_uniform(&drawn->random, 0.1, 0.5) * drawn->scale;
    task->mobilities[i] = task->weights[i] = 1;
    task->groups[i] = 0;
    assert_ok(drawn->solver, packing_add_spheres(drawn->solver, 1, x, &task->radii[i], NULL));
}

static void remove_sphere(trial *drawn, size_t i)
{
    problem *task = &drawn->task;
    const uint64_t id = id_at(drawn->solver, i);
    assert_ok(drawn->solver, packing_remove_spheres(drawn->solver, 1, &id));
    const size_t last = --task->count;
    double *arrays[] = {task->positions,  task->targets, task->radii,
                        task->mobilities, task->weights, task->groups};
    for (size_t a = 0; a < COUNT_OF(arrays); ++a) {
        const size_t width = a < 2 ? task->dimension : 1;
        memmove(arrays[a] + i * width, arrays[a] + last * width, width * sizeof(double));
    }
    for (size_t k = task->link_count; k-- > 0;) {
        problem_link *link = &task->links[k];
        if (link->first == i || link->second == i) {
            *link = task->links[--task->link_count];
        } else {
            link->first = link->first == last ? i : link->first;
            link->second = link->second == last ? i : link->second;
        }
    }
}

static void change_property(trial *drawn, size_t i)
{
    problem *task = &drawn->task;
    dice *random = &drawn->random;
    const packing_property property = (packing_property)dice_below(random, PACKING_GROUP + 1);
    double *values[] = {task->positions + i * task->dimension,
                        task->radii + i,
                        task->targets + i * task->dimension,
                        task->mobilities + i,
                        task->weights + i,
                        task->groups + i};
    double *value = values[property];
    if (property == PACKING_POSITION || property == PACKING_TARGET) {
        trial_draw_point(drawn, value);
    } else if (property == PACKING_RADIUS) {
        *value = dice_uniform(random, 0.1, 0.5) * drawn->scale;
    } else {
        *value = (double)dice_below(random, 3);
    }
    const uint64_t id = id_at(drawn->solver, i);
    assert_ok(drawn->solver, packing_set_property(drawn->solver, property, 1, &id, value));
}

static void toggle_link(trial *drawn, size_t i, size_t j)
{
    problem *task = &drawn->task;
    packing_solver *solver = drawn->solver;
    const uint64_t ids[] = {id_at(solver, i), id_at(solver, j)};
    for (size_t k = 0; k < task->link_count; ++k) {
        const problem_link link = task->links[k];
        if (link.first + link.second == i + j && (link.first == i || link.first == j)) {
            task->links[k] = task->links[--task->link_count];
            assert_ok(solver, packing_remove_links(solver, 1, &ids[0], &ids[1]));
            return;
        }
    }
    const double length = 1.1 * drawn->scale;
    const unsigned flags = (unsigned)dice_below(&drawn->random, 4);
    problem_add_link(task, i, j, length, flags);
    assert_ok(solver, packing_add_links(solver, 1, &ids[0], &ids[1], &length, flags));
}

static void change_walls(trial *drawn)
{
    problem *task = &drawn->task;
    packing_solver *solver = drawn->solver;
    const size_t last = task->wall_count - 1;
    const bool has_obstacle = task->wall_count > 0 && task->walls[last].shape == PACKING_BALL &&
                              !task->walls[last].inside;
    if (dice_chance(&drawn->random, 0.3)) {
        task->upper[0] += dice_uniform(&drawn->random, 0, 0.2) * drawn->scale;
        assert_ok(solver, packing_set_box(solver, task->lower, task->upper, task->periodic));
    } else if (!has_obstacle) {
        packing_wall *ball = problem_add_wall(task, PACKING_BALL);
        trial_draw_point(drawn, ball->point);
        ball->radius = 0.3 * drawn->scale;
        assert_ok(solver, packing_add_wall(solver, ball, &task->wall_ids[last + 1]));
    } else if (dice_chance(&drawn->random, 0.6)) {
        task->walls[last].point[0] += 0.1 * drawn->scale;
        assert_ok(solver, packing_set_wall(solver, task->wall_ids[last], &task->walls[last]));
    } else {
        assert_ok(solver, packing_remove_wall(solver, task->wall_ids[--task->wall_count]));
    }
}

/* Part of a solve, so that the next edit meets a method in mid-course. */
static void step_a_little(trial *drawn)
{
    problem *task = &drawn->task;
    for (int k = 0; k < 5; ++k) {
        task->largest_gradient =
            fmax(task->largest_gradient, check_gradient_norm(task, task->positions));
        if (packing_step(drawn->solver) < 0) {
            fail_msg("seed %llu: %s", (unsigned long long)drawn->seed,
                     packing_get_error_message(drawn->solver));
        }
        assert_ok(drawn->solver,
                  packing_get_positions(drawn->solver, task->count, task->positions));
    }
}

static void edit(trial *drawn)
{
    problem *task = &drawn->task;
    const size_t i = dice_below(&drawn->random, task->count);
    const size_t j = dice_below(&drawn->random, task->count);
    const size_t kind = task->count == 0 ? 0 : dice_below(&drawn->random, 12);
    if (kind <= 1 && task->count < MOST_SPHERES) {
        add_sphere(drawn);
    } else if (kind <= 3) {
        remove_sphere(drawn, i);
    } else if (kind <= 6) {
        change_property(drawn, i);
    } else if (kind == 7 && i != j) {
        toggle_link(drawn, i, j);
    } else if (kind == 8) {
        change_walls(drawn);
    } else if (kind == 9) {
        trial_draw_method(drawn);
    } else if (kind == 10) {
        problem_exempt(task, 0, 2);
        assert_ok(drawn->solver, packing_set_collision(drawn->solver, 2, 0, 0));
    } else {
        step_a_little(drawn);
    }
}

TEST(random_edits)
{
    tally count = {.verbose = plan.verbose};
    for (uint64_t k = 0; k < (plan.cases + 9) / 10; ++k) {
        trial drawn;
        trial_draw(&drawn, plan.first_seed + k);
        drawn.solvable = false;
        for (int round = 0; round < 8; ++round) {
            for (size_t edits = 1 + dice_below(&drawn.random, 4); edits > 0; --edits) {
                edit(&drawn);
            }
            double *x = read_positions(drawn.solver);
            assert_memory_equal(x, drawn.task.positions,
                                problem_coordinates(&drawn.task) * sizeof *x);
            free(x);
            trial_solve(&drawn, dice_chance(&drawn.random, 0.5), &count);
        }
        trial_free(&drawn);
    }
    conclude(&count);
}

int main(int argc, char **argv)
{
    if (argc > 1) {
        plan = (campaign){argc > 2 ? strtoull(argv[2], NULL, 10) : 0, strtoull(argv[1], NULL, 10),
                          true};
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_problems),
        cmocka_unit_test(forces_act_through_an_image_that_can_be_verified),
        cmocka_unit_test(the_forces_of_a_deep_overlap_do_not_mislead_the_next_step),
        cmocka_unit_test(small_isostatic_clusters_do_not_cycle),
        cmocka_unit_test(random_edits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
