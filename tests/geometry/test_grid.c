/* The grid finds exactly the pairs that a look at all pairs finds, each once. */
#include "distances.h"
#include "geometry/grid.h"
#include "scenes.h"
#include "support/memory.h"
#include "testing.h"

typedef struct features {
    size_t pairs, levels;
    bool hashed;
} features;

static void compare_with_all_pairs(problem task, uint64_t seed, features *seen)
{
    const size_t count = task.count;
    pk_space space = {.dimension = task.dimension};
    for (int axis = 0; axis < task.dimension; ++axis) {
        space.periodic |= task.periodic[axis];
        space.period[axis] = task.periodic[axis] ? task.upper[axis] - task.lower[axis] : 0;
        space.inverse[axis] = task.periodic[axis] ? 1 / space.period[axis] : 0;
    }
    dice random = {seed};
    double *slack = filled(count, 0);
    for (size_t i = 0; i < count; ++i) {
        slack[i] = dice_uniform(&random, 0.01, 0.2);
    }
    const pk_kernels *kernels =
        seed % 4 == 0 ? &pk_portable_kernels : pk_kernels_fastest(space.dimension);
    const pk_grid_input input = {&space,         kernels,    NULL,  count,
                                 task.positions, task.radii, slack, 0};
    pk_grid grid = {0};
    pk_found found = {0};
    assert_true(pk_grid_build(&grid, &input));
    assert_true(pk_grid_search(&grid, 0, count / 3, SIZE_MAX, &found));
    assert_true(pk_grid_search(&grid, count / 3, count, SIZE_MAX, &found));
    unsigned char *times = allocate_zeroed(count * count, 1);
    for (size_t k = 0; k < found.count; ++k) {
        ++times[found.first[k] * count + found.second[k]];
        ++times[found.second[k] * count + found.first[k]];
    }
    for (size_t i = 0; i < count; ++i) {
        for (size_t j = 0; j <= i; ++j) {
            double vector[MAX_AXES];
            const double reach = task.radii[i] + task.radii[j];
            const bool near = i != j && separation(&task, task.positions, i, j, vector) <
                                            reach + slack[i] + slack[j];
            /* Two points never collide, so they may be left out. */
            if (times[i * count + j] != near && (reach > 0 || times[i * count + j] != 0)) {
                fail_msg("seed %d: %zu and %zu were found %d times", (int)seed, i, j,
                         times[i * count + j]);
            }
        }
    }
    seen->pairs += found.count;
    seen->levels = grid.level_count > seen->levels ? grid.level_count : seen->levels;
    for (size_t level = 0; level < grid.level_count; ++level) {
        seen->hashed |= grid.levels[level].hashed;
    }
    pk_free(found.first);
    pk_free(found.second);
    pk_grid_release(&grid);
    free(times);
    free(slack);
    problem_free(&task);
}

/* Any dimension, with walls, periodic axes or a mixture, and centres in far images. */
static problem random_cube(uint64_t seed)
{
    dice random = {seed};
    const int dimension = seed % 3 ? 2 + (int)(seed / 3 % 2) : 1 + (int)(seed / 3 % MAX_AXES);
    problem task = scene_cube(dimension, 1 + dice_below(&random, 500), 0.8 * pow(0.5, dimension),
                              1.2, false, seed);
    for (int axis = 0; axis < dimension; ++axis) {
        task.periodic[axis] = dice_chance(&random, 0.5);
        for (size_t i = 0; i < task.count; ++i) {
            const double image = task.periodic[axis] ? (double)dice_below(&random, 5) - 2 : -3;
            task.positions[i * dimension + axis] += image * task.upper[axis];
        }
    }
    return task;
}

TEST(spheres_of_like_size)
{
    features seen = {0};
    for (uint64_t seed = 0; seed < 72; ++seed) {
        compare_with_all_pairs(random_cube(seed), seed, &seen);
    }
    assert_true(seen.pairs > 10000);
}

TEST(boulders_grains_and_points_get_levels)
{
    features seen = {0};
    for (uint64_t seed = 0; seed < 72; ++seed) {
        dice random = {seed};
        problem task = random_cube(seed);
        for (size_t i = 0; i < task.count; ++i) {
            task.radii[i] *= i < 3 ? 8 : i % 7 == 0 ? 0 : pow(10, dice_uniform(&random, -2, 0.3));
        }
        compare_with_all_pairs(task, seed, &seen);
    }
    assert_true(seen.levels >= 3);
}

TEST(far_outliers_get_a_hash_table)
{
    features seen = {0};
    for (uint64_t seed = 0; seed < 72; ++seed) {
        problem task = random_cube(seed);
        for (size_t k = 0; k < problem_coordinates(&task); ++k) {
            const size_t sphere = k / task.dimension;
            const bool strays =
                !task.periodic[k % task.dimension] && sphere % (seed % 2 ? 2 : 200) == 0;
            task.positions[k] += strays ? (k % task.dimension % 2 ? 1e9 : -1e9) : 0;
        }
        compare_with_all_pairs(task, seed, &seen);
    }
    assert_true(seen.hashed);
}

TEST(coincident_centres)
{
    features seen = {0};
    for (int dimension = 1; dimension <= MAX_AXES; ++dimension) {
        compare_with_all_pairs(problem_create(dimension, 50), dimension, &seen);
    }
    assert_int_equal(seen.pairs, MAX_AXES * 50 * 49 / 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spheres_of_like_size),
        cmocka_unit_test(boulders_grains_and_points_get_levels),
        cmocka_unit_test(far_outliers_get_a_hash_table),
        cmocka_unit_test(coincident_centres),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
