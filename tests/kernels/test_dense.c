/* The BLAS layer against plain loops, at lengths round its tiles and blocks. */
#include "kernels/dense.h"
#include "kernels/parallel.h"
#include "scenes.h"
#include "testing.h"

static void check_layout(pk_layout layout)
{
    const size_t length = layout.count * layout.width;
    problem first = scene_cluster((int)layout.width, layout.count, 1);
    problem second = scene_cluster((int)layout.width, layout.count, 2);
    const double *x = first.positions;
    const double *y = second.positions;
    double *added = filled(length, 0);
    double *shifted = filled(length, 0);
    double sum[PK_AXES];
    double lowest[PK_AXES];
    double highest[PK_AXES];
    double squares[] = {pk_dense_add(layout, x, -0.5, y, added),
                        pk_dense_shift(layout, x, y, shifted, sum)};
    assert_near(pk_dense_add(layout, x, -0.5, y, NULL), squares[0], 0);
    assert_near(pk_dense_square((pk_layout){layout.count, layout.width, 0, NULL}, x),
                pk_dense_square(layout, x), 0);
    pk_dense_bounds(layout, x, lowest, highest);
    for (size_t axis = 0; axis < layout.width; ++axis) {
        double least = HUGE_VAL;
        double greatest = -HUGE_VAL;
        for (size_t k = axis; k < length; k += layout.width) {
            assert_near(added[k], x[k] - 0.5 * y[k], 0);
            assert_near(shifted[k], x[k] - y[axis], 0);
            squares[0] -= added[k] * added[k];
            squares[1] -= shifted[k] * shifted[k];
            sum[axis] -= shifted[k];
            least = fmin(least, x[k]);
            greatest = fmax(greatest, x[k]);
        }
        assert_near(sum[axis], 0, 1e-8);
        assert_near(lowest[axis], least, 0);
        assert_near(highest[axis], greatest, 0);
    }
    assert_near(squares[0], 0, 1e-7);
    assert_near(squares[1], 0, 1e-7);
    free(shifted);
    free(added);
    problem_free(&second);
    problem_free(&first);
}

TEST(sums_shifts_and_bounds)
{
    static const size_t counts[] = {1, 7, PK_TILE - 1, PK_BLOCK, PK_BLOCK + 1, 5 * PK_BLOCK + 3};
    for (size_t c = 0; c < COUNT_OF(counts); ++c) {
        for (size_t dimension = 1; dimension <= PK_AXES; dimension += 1 + dimension / 3) {
            check_layout(
                (pk_layout){counts[c], dimension, 0, &(pk_team){.threads = 2, .working = 2}});
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sums_shifts_and_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
