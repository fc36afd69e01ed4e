/* The kernels in single precision, in each instruction set, against sums in double precision. */
#include "kernels/kernels.h"
#include "scenes.h"
#include "testing.h"

#include <string.h>

/* The spheres lie across the border of two blocks. */
enum { COUNT = 40, FIRST = PK_BLOCK - COUNT / 2, SLOTS = FIRST + COUNT + PK_WIDEST };

static const double lap = 2.5, padding = 0.01, inflation = 1.1, least_stiffness = 0.3;

typedef struct sample {
    size_t dimension;
    double positions[SLOTS * 3], radii[SLOTS];
    pk_fixed spheres[SLOTS];
    pk_repulsion repulsion;
    uint32_t first[PK_CHUNK + PK_WIDEST], second[PK_CHUNK + PK_WIDEST];
} sample;

static void draw(sample *made, const pk_kernels *kernels, size_t dimension, size_t pairs)
{
    dice random = {pairs};
    *made = (sample){dimension, .positions = {0}};
    for (size_t i = FIRST; i < FIRST + COUNT; ++i) {
        made->radii[i] = dice_uniform(&random, 0, 0.55);
        for (size_t axis = 0; axis < dimension; ++axis) {
            made->positions[i * dimension + axis] = dice_uniform(&random, -1e4, 1e4);
        }
    }
    for (size_t k = 0; k < pairs; ++k) {
        made->first[k] = (uint32_t)(FIRST + dice_below(&random, COUNT / 2));
        made->second[k] = (uint32_t)(made->first[k] + 1 + dice_below(&random, COUNT / 2));
    }
    const float step = (float)(0x1p-32 * lap);
    made->repulsion = (pk_repulsion){
        made->spheres, {{step, step, step, step}}, (float)inflation, (float)least_stiffness};
    kernels->fix(dimension, FIRST + COUNT, made->positions, made->radii, padding,
                 (double[]){1 / lap, 1 / lap, 1 / lap, 1 / lap}, made->spheres);
}

static double offset_of(const sample *data, size_t a, size_t b, double *offset)
{
    double square = 0;
    for (size_t axis = 0; axis < data->dimension; ++axis) {
        offset[axis] = remainder(data->positions[a * data->dimension + axis] -
                                     data->positions[b * data->dimension + axis],
                                 lap);
        square += offset[axis] * offset[axis];
    }
    return sqrt(square);
}

static double stiffness_of(const sample *data, size_t sphere)
{
    return fmax(2 * (data->radii[sphere] + padding), least_stiffness);
}

static void for_each_sample(void (*check)(const pk_kernels *, const sample *, size_t count))
{
    static sample data;
    for (size_t dimension = 2; dimension <= 3; ++dimension) {
        for (size_t rank = 0; pk_kernels_at(dimension, rank) != NULL; ++rank) {
            for (size_t count = 1; count <= PK_CHUNK; ++count) {
                draw(&data, pk_kernels_at(dimension, rank), dimension, count);
                check(pk_kernels_at(dimension, rank), &data, count);
            }
        }
    }
}

static void check_pushes(const pk_kernels *kernels, const sample *data, size_t count)
{
    static pk_quad by_sphere[SLOTS];
    pk_quad outbox[PK_CHUNK];
    uint32_t addressees[PK_CHUNK];
    pk_push_sums sums = {
        memset(by_sphere, 0, sizeof by_sphere), 0, PK_BLOCK, outbox, addressees, 0};
    pk_totals totals = {0};
    kernels->repel(&data->repulsion,
                   &(pk_batch){.count = count, .first = data->first, .second = data->second}, &sums,
                   &totals);
    double expected[COUNT][PK_QUAD] = {{0}};
    double energy = 0;
    double closest = 0;
    for (size_t k = 0; k < count; ++k) {
        const size_t a = data->first[k];
        const size_t b = data->second[k];
        double offset[3] = {0};
        const double distance = offset_of(data, a, b, offset);
        const double reach = data->radii[a] + data->radii[b] + 2 * padding;
        const double depth = fmax(inflation * reach - distance, 0);
        const double stiffness = depth > 0 ? fmin(stiffness_of(data, a), stiffness_of(data, b)) : 0;
        for (size_t axis = 0; axis < 3; ++axis) {
            expected[a - FIRST][axis] += stiffness * depth * offset[axis] / distance;
            expected[b - FIRST][axis] -= stiffness * depth * offset[axis] / distance;
        }
        expected[a - FIRST][PK_QUAD - 1] += stiffness;
        expected[b - FIRST][PK_QUAD - 1] += stiffness;
        energy += stiffness * depth * depth;
        closest = fmax(closest, reach / distance);
    }
    for (size_t k = 0; k < sums.sent * PK_QUAD; ++k) {
        assert_true(addressees[k / PK_QUAD] >= PK_BLOCK);
        expected[addressees[k / PK_QUAD] - FIRST][k % PK_QUAD] -=
            (double)outbox[k / PK_QUAD].value[k % PK_QUAD];
    }
    for (size_t k = 0; k < (size_t)COUNT * PK_QUAD; ++k) {
        const double sum = (double)by_sphere[FIRST + k / PK_QUAD].value[k % PK_QUAD];
        assert_true(FIRST + k / PK_QUAD < PK_BLOCK || sum == 0);
        assert_near(sum, expected[k / PK_QUAD][k % PK_QUAD], 1e-5);
    }
    assert_near(totals.sum[PK_FORCE_SQUARES], energy, 1e-5);
    assert_near(totals.max[PK_OVERLAP] / closest, 1, 1e-6);
}

static void check_moves(const pk_kernels *kernels, const sample *data, size_t trial)
{
    const size_t dimension = data->dimension;
    const size_t count = 1 + trial % (COUNT - 1);
    const pk_brake brake = {0.25F, 0.5F};
    dice random = {trial};
    pk_quad pushes[COUNT] = {{{0}}};
    float velocity[COUNT * 3];
    float moves[PK_QUAD_TILE * PK_QUAD];
    for (size_t k = 0; k < (size_t)COUNT * 3; ++k) {
        velocity[k] = (float)(k % 7) / 4 - 0.75F;
        pushes[k / 3].value[k % 3] = k / 3 % 3 == 0 ? 0 : (float)dice_uniform(&random, -1, 1);
        pushes[k / 3].value[PK_QUAD - 1] =
            k / 3 % 3 == 0 ? 0 : (float)dice_uniform(&random, 0.3, 6);
    }
    pk_repulsion from_first = data->repulsion;
    from_first.spheres += FIRST;
    kernels->yield(&from_first, dimension, count, pushes, brake, moves, velocity);
    for (size_t k = 0; k < count * dimension; ++k) {
        const pk_quad push = pushes[k / dimension];
        const double sum = (double)push.value[PK_QUAD - 1];
        const double firmness = fmax(2 * fmin(sum, stiffness_of(data, FIRST + k / dimension)),
                                     0.8 * sum / (double)dimension);
        const double speed = ((double)(k % 7) / 4 - 0.75) * (sum > 0 ? 1 : 0.25);
        assert_near((double)moves[k], sum > 0 ? (double)push.value[k % dimension] / firmness : 0,
                    1e-6);
        assert_near((double)velocity[k], fmin(fmax(speed, -0.5), 0.5), 0);
    }
    assert_near((double)velocity[count * dimension], (double)(count * dimension % 7) / 4 - 0.75, 0);
}

static void check_scan(const pk_kernels *kernels, const sample *data, size_t count)
{
    uint32_t centres[3][COUNT + PK_WIDEST] = {{0}};
    uint32_t names[COUNT + PK_WIDEST] = {0};
    float extents[COUNT + PK_WIDEST] = {0};
    pk_cloud cloud = {data->dimension, .extent = extents, .sphere = names};
    for (size_t k = 0; k < COUNT * data->dimension; ++k) {
        const size_t axis = k / COUNT;
        const size_t i = k % COUNT;
        cloud.centre[axis] = centres[axis];
        cloud.step[axis] = data->repulsion.step.value[axis];
        centres[axis][i] = data->spheres[FIRST + i].value[axis];
        extents[i] = (float)(2 * data->radii[FIRST + i]);
        names[i] = (uint32_t)(FIRST + i);
    }
    pk_run runs[PK_CHUNK] = {{0}};
    for (size_t k = 0; k < count; ++k) {
        runs[k] =
            (pk_run){data->second[k] - FIRST, data->first[k] - FIRST, (2U << k % PK_WIDEST) - 1};
    }
    uint32_t first[PK_CHUNK * PK_WIDEST];
    uint32_t second[PK_CHUNK * PK_WIDEST];
    const size_t found = kernels->scan(&cloud, runs, count, first, second);
    size_t expected = 0;
    for (size_t k = 0; k < count; ++k) {
        const size_t a = data->second[k];
        for (size_t b = data->first[k]; b <= data->first[k] + k % PK_WIDEST; ++b) {
            if (offset_of(data, a, b, (double[3]){0}) < 2 * (data->radii[a] + data->radii[b])) {
                assert_true(expected < found && first[expected] == a && second[expected] == b);
                ++expected;
            }
        }
    }
    assert_int_equal(found, expected);
}

TEST(pushes_are_those_of_the_springs)
{
    for_each_sample(check_pushes);
}

TEST(moves_are_pushes_over_firmness)
{
    for_each_sample(check_moves);
}

TEST(scans_find_the_pairs_that_meet)
{
    for_each_sample(check_scan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pushes_are_those_of_the_springs),
        cmocka_unit_test(moves_are_pushes_over_firmness),
        cmocka_unit_test(scans_find_the_pairs_that_meet),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
