/* Each vector kernel that this machine can run, against the portable one, at every batch length. */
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
                assert_same(fast.notes[PK_EXCESS_NOTE], plain.notes[PK_EXCESS_NOTE], count);
                assert_same(fast.distance, plain.distance, count);
                assert_same(fast.gap, plain.gap, count);
                assert_same(fast.rate, plain.rate, count);
                assert_same(fast.push, plain.push, count);
                assert_same(fast.weight, plain.weight, count);
                for (size_t axis = 0; axis < dimension; ++axis) {
                    assert_same(fast.offset[axis], plain.offset[axis], count);
                }
                assert_int_equal(fast.active_count, plain.active_count);
                assert_memory_equal(fast.active, plain.active,
                                    plain.active_count * sizeof(uint32_t));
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

static void measure_and_project(const pk_kernels *kernels, pairs *data)
{
    const pk_batch batch = measured_batch(kernels, data);
    kernels->project(data->space.dimension, data->positions, &batch,
                     (pk_normals){data->offset, data->distance}, data->rate);
}

static void loaded_spring(const pk_kernels *kernels, pairs *data)
{
    const pk_batch batch = measured_batch(kernels, data);
    kernels->spring(&batch, (pk_spring){3, 0.01},
                    data->count % 2 ? data->notes[PK_STEP_NOTE] : NULL, &data->totals);
    data->active_count = kernels->weigh(&batch, data->distance, data->weight, data->active);
}

static void bare_spring(const pk_kernels *kernels, pairs *data)
{
    pk_batch batch = measured_batch(kernels, data);
    batch.multiplier = batch.force = NULL;
    kernels->spring(&batch, (pk_spring){1, 0.01}, NULL, &data->totals);
}

static void multiply(const pk_kernels *kernels, pairs *data)
{
    const pk_batch batch = measured_batch(kernels, data);
    kernels->multiply(&batch, data->notes[PK_EXCESS_NOTE], data->notes[PK_STEP_NOTE],
                      (pk_update){0.7, 2}, &data->totals);
}

static void ascend(const pk_kernels *kernels, pairs *data)
{
    const pk_batch batch = measured_batch(kernels, data);
    const pk_ascent ascent = {.dt = 0.3, .margin = 1e-3, .momentum = 0.8, .step_factor = 0.9};
    kernels->project(data->space.dimension, data->positions, &batch,
                     (pk_normals){data->normals, NULL}, data->rate);
    kernels->ascend(&batch, &ascent, &data->totals);
    data->active_count = kernels->weigh(&batch, NULL, data->weight, data->active);
}

TEST(offsets_and_projections_agree)
{
    compare_kernels(measure_and_project);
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(offsets_and_projections_agree),
        cmocka_unit_test(springs_agree),
        cmocka_unit_test(multiplier_updates_agree),
        cmocka_unit_test(ascent_steps_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
