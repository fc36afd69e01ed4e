/* Each vector kernel that this machine can run, against the portable one, at every span length. */
#include "pairs.h"
#include "testing.h"

static void assert_same(const double *values, const double *expected, size_t count)
{
    assert_memory_equal(values, expected, count * sizeof *values);
}

/* Each pair's figures agree to the bit. Sums are taken in another order. */
static void compare_kernels(void (*apply)(const pk_kernels *kernels, pairs *data))
{
    if (pk_kernels_at(2, 1) == NULL) {
        skip();
    }
    for (size_t dimension = 2; dimension <= 3; ++dimension) {
        for (size_t rank = 1; pk_kernels_at(dimension, rank) != NULL; ++rank) {
            for (size_t trial = 0; trial <= 2 * (size_t)PK_CHUNK + 1; ++trial) {
                const size_t count = trial / 2;
                pairs plain = random_pairs(dimension, count, trial);
                pairs fast = plain;
                apply(&pk_portable_kernels, &plain);
                apply(pk_kernels_at(dimension, rank), &fast);
                assert_same(fast.multiplier, plain.multiplier, count);
                assert_same(fast.force, plain.force, count);
                assert_same(fast.notes[PK_ROW_EXCESS], plain.notes[PK_ROW_EXCESS], count);
                assert_same(fast.pushes.distance, plain.pushes.distance, count);
                assert_same(fast.pushes.weight, plain.pushes.weight, count);
                for (size_t axis = 0; axis < dimension; ++axis) {
                    assert_same(fast.pushes.offset[axis], plain.pushes.offset[axis], count);
                }
                assert_int_equal(fast.pushes.active_count, plain.pushes.active_count);
                assert_memory_equal(fast.pushes.active, plain.pushes.active,
                                    plain.pushes.active_count * sizeof(uint32_t));
                for (size_t k = 0; k < PK_SUMS; ++k) {
                    assert_near(fast.totals.sum[k], plain.totals.sum[k], 1e-11);
                }
                for (size_t k = 0; k < PK_MAXIMA; ++k) {
                    assert_near(fast.totals.max[k], plain.totals.max[k], 0);
                }
            }
        }
    }
}

static void separate_and_project(const pk_kernels *kernels, pairs *data)
{
    const pk_span span = span_of(data);
    kernels->separate(&data->space, data->positions, &span, &data->pushes);
    kernels->project(data->space.dimension, data->positions, &span, data->notes,
                     data->pushes.weight);
}

static void loaded_spring(const pk_kernels *kernels, pairs *data)
{
    const pk_span span = span_of(data);
    kernels->spring(&data->space, data->positions, &span, (pk_spring){3, 1.01}, &data->pushes,
                    &data->totals);
}

static void bare_spring(const pk_kernels *kernels, pairs *data)
{
    pk_span span = span_of(data);
    span.multiplier = span.force = NULL;
    kernels->spring(&data->space, data->positions, &span, (pk_spring){1, 1.01}, &data->pushes,
                    &data->totals);
}

static void multiply(const pk_kernels *kernels, pairs *data)
{
    const pk_span span = span_of(data);
    kernels->separate(&data->space, data->positions, &span, &data->pushes);
    kernels->multiply(&span, data->notes[PK_ROW_GAP], data->notes[PK_ROW_STEP], (pk_update){0.7, 2},
                      &data->pushes, &data->totals);
}

static void ascend(const pk_kernels *kernels, pairs *data)
{
    const pk_span span = span_of(data);
    const pk_ascent ascent = {.dt = 0.3, .margin = 1e-3, .momentum = 0.8, .pace = 0.9};
    kernels->ascend(data->space.dimension, data->positions, &span, &ascent, &data->pushes,
                    &data->totals);
}

/* Reads the notes as a cloud of spheres, and leaves what it finds among the active pairs. */
static void scan(const pk_kernels *kernels, pairs *data)
{
    pk_cloud cloud = {.extent = data->notes[PK_ROW_STEP], .sphere = data->first};
    for (size_t axis = 0; axis < data->space.dimension; ++axis) {
        cloud.centre[axis] = data->notes[PK_ROW_NORMAL + axis];
    }
    const uint32_t end = (uint32_t)pk_fewer(data->count, PK_CHUNK - PK_WIDEST);
    const pk_run runs[] = {{end / 2, end}, {3, 3}, {0, end / 3}};
    data->pushes.active_count = kernels->scan(&data->space, &cloud, data->positions, 0.4, runs,
                                              COUNT_OF(runs), data->pushes.active);
}

TEST(offsets_and_projections_agree)
{
    compare_kernels(separate_and_project);
}

TEST(springs_agree)
{
    compare_kernels(loaded_spring);
    compare_kernels(bare_spring);
}

TEST(multiplier_updates_agree)
{
    compare_kernels(multiply);
}

TEST(ascent_steps_agree)
{
    compare_kernels(ascend);
}

TEST(scans_agree)
{
    compare_kernels(scan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(offsets_and_projections_agree),
        cmocka_unit_test(springs_agree),
        cmocka_unit_test(multiplier_updates_agree),
        cmocka_unit_test(ascent_steps_agree),
        cmocka_unit_test(scans_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
