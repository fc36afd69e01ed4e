/* The built-in constraints' tables, and the fused kernel that stands in for one of them. */
#include "../kernels/pairs.h"
#include "modules/constraints.h"
#include "testing.h"

TEST(slopes_match_finite_differences_and_signs_match_overlap)
{
    const packing_constraint *tables[] = {&pk_nonsmooth_constraint.table,
                                          &pk_smooth_constraint.table};
    dice random = {1};
    for (size_t trial = 0; trial < 200; ++trial) {
        const double d = dice_uniform(&random, 0.5, 2);
        const double r = dice_uniform(&random, 0.1, 3);
        double phi[4];
        double slope[4];
        assert_int_equal(tables[trial % 2]->evaluate(NULL, 4, (double[]){r, r - 1e-5, r + 1e-5, d},
                                                     (double[]){d, d, d, d}, phi, slope),
                         0);
        assert_near(slope[0], (phi[2] - phi[1]) / 2e-5, 1e-9);
        assert_true(slope[0] < 0 && (phi[0] > 0) == (r < d) && phi[3] == 0);
    }
}

TEST(the_spring_kernel_agrees_with_the_nonsmooth_table)
{
    for (size_t dimension = 1; dimension <= PK_AXES; ++dimension) {
        const pk_kernels *kernels = NULL;
        for (size_t rank = 0; (kernels = pk_kernels_at(dimension, rank)) != NULL; ++rank) {
            pairs data = random_pairs(dimension, 101, dimension + rank);
            data.bilateral = false;
            const pk_batch batch = measured_batch(kernels, &data);
            pk_column phi;
            pk_column slope;
            pk_nonsmooth_constraint.table.evaluate(NULL, batch.count, batch.distance, batch.reach,
                                                   phi, slope);
            kernels->spring(&batch, (pk_spring){3, 0}, NULL, &data.totals);
            size_t active = 0;
            for (size_t k = 0; k < batch.count; ++k) {
                assert_near(data.force[k], -slope[k] * fmax(data.multiplier[k] + 3 * phi[k], 0),
                            1e-14);
                active += data.force[k] > 0;
            }
            assert_in_range(active, 1, batch.count - 1);
            assert_int_equal(kernels->weigh(&batch, data.distance, data.weight, data.active),
                             active);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slopes_match_finite_differences_and_signs_match_overlap),
        cmocka_unit_test(the_spring_kernel_agrees_with_the_nonsmooth_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
