#include "testing.h"

#include <string.h>

enum { COUNT = 20000 };

static double radii[COUNT];
static double points[COUNT * 3];

static packing_sizes table(packing_size_law law, size_t count, const double *sizes,
                           const double *shares)
{
    return (packing_sizes){.size = sizeof(packing_sizes),
                           .law = law,
                           .count = count,
                           .radii = sizes,
                           .shares = shares};
}

static void draw(const packing_sizes *sizes, int dimension, size_t count)
{
    assert_int_equal(packing_generate_radii(sizes, dimension, 1, count, radii, NULL), PACKING_OK);
}

/* The share of the sum of radius^power that lies in spheres no larger than `limit`. */
static double share_up_to(double limit, size_t count, int power)
{
    double part = 0;
    double whole = 0;
    for (size_t i = 0; i < count; i++) {
        whole += pow(radii[i], power);
        part += radii[i] <= limit ? pow(radii[i], power) : 0;
    }
    return part / whole;
}

TEST(a_mixture_has_exact_counts)
{
    const packing_sizes sizes =
        table(PACKING_SIZES_MIXTURE, 4, (double[]){1, 9, 2, 3}, (double[]){5, 0, 3, 2});
    draw(&sizes, 3, 10);
    assert_near(share_up_to(1, 10, 0), 0.5, 1e-15);
    assert_near(share_up_to(2, 10, 0), 0.8, 1e-15);
    assert_near(share_up_to(3, 10, 0), 1, 0);
}

TEST(a_list_keeps_its_order_and_repeats)
{
    const packing_sizes sizes = table(PACKING_SIZES_LIST, 3, (double[]){3, 1, 2}, NULL);
    const double expected[] = {3, 1, 2, 3, 1};
    draw(&sizes, 2, 5);
    assert_memory_equal(radii, expected, sizeof expected);
}

TEST(uniform_radii_are_even_and_the_seed_only_orders_them)
{
    const packing_sizes sizes = {
        .size = sizeof sizes, .law = PACKING_SIZES_UNIFORM, .lowest = 1, .highest = 3};
    double again[100];
    draw(&sizes, 3, 100);
    assert_int_equal(packing_generate_radii(&sizes, 3, 1, 100, again, NULL), PACKING_OK);
    assert_memory_equal(radii, again, sizeof again);
    assert_near(share_up_to(1.5, 100, 0), 0.25, 1e-15);
    const double first_share = share_up_to(2, 100, 3);
    assert_int_equal(packing_generate_radii(&sizes, 3, 2, 100, radii, NULL), PACKING_OK);
    assert_memory_not_equal(radii, again, sizeof again);
    assert_near(share_up_to(2, 100, 3), first_share, 1e-14);
}

TEST(log_normal_radii_have_the_law_s_quantiles)
{
    packing_sizes sizes = {
        .size = sizeof sizes, .law = PACKING_SIZES_LOG_NORMAL, .radius = 2, .spread = 0.4};
    draw(&sizes, 3, COUNT);
    assert_near(share_up_to(2, COUNT, 0), 0.5, 1e-4);
    assert_near(share_up_to(2 * exp(0.4), COUNT, 0), 0.841345, 1e-4);
    assert_near(share_up_to(2 * exp(-1.2), COUNT, 0), 0.001350, 1e-4);

    sizes.lowest = 2;
    sizes.highest = 2 * exp(0.8);
    draw(&sizes, 3, COUNT);
    assert_near(share_up_to(sizes.lowest, COUNT, 0), 0, 0);
    assert_near(share_up_to(2 * exp(0.4), COUNT, 0), 0.341345 / 0.477250, 1e-4);
    assert_near(share_up_to(sizes.highest, COUNT, 0), 1, 0);
}

TEST(a_sieve_curve_is_met_by_mass)
{
    const double sieves[] = {1e-4, 2e-4, 4e-4, 5e-4, 8e-4};
    const double passing[] = {0.05, 0.3, 0.6, 0.6, 1};
    const packing_sizes sizes = table(PACKING_SIZES_SIEVE, 5, sieves, passing);
    for (int dimension = 2; dimension <= 3; dimension++) {
        draw(&sizes, dimension, COUNT);
        for (size_t k = 0; k < COUNT_OF(sieves); k++) {
            assert_near(share_up_to(sieves[k], COUNT, dimension), passing[k], 0.002);
        }
        assert_near(share_up_to(sqrt(2e-4 * 4e-4), COUNT, dimension), 0.45, 0.002);
    }
}

static void assert_refused(packing_sizes sizes, const char *cause)
{
    char message[PACKING_GENERATE_MESSAGE_SIZE];
    radii[0] = -1;
    assert_int_equal(packing_generate_radii(&sizes, 3, 1, 4, radii, message),
                     PACKING_ERROR_ARGUMENT);
    if (strstr(message, cause) == NULL) {
        fail_msg("\"%s\" does not name \"%s\"", message, cause);
    }
    assert_near(radii[0], -1, 0);
}

TEST(bad_sizes_are_refused_by_name)
{
    const size_t size = sizeof(packing_sizes);
    const double two[] = {1, 2};
    assert_refused((packing_sizes){.radius = 1}, "`size`");
    assert_refused((packing_sizes){.size = size, .radius = NAN}, "the radius");
    assert_refused((packing_sizes){.size = size, .law = (packing_size_law)7}, "no law");
    assert_refused(
        (packing_sizes){.size = size, .law = PACKING_SIZES_UNIFORM, .lowest = 2, .highest = 1},
        "above the highest");
    assert_refused(
        (packing_sizes){.size = size, .law = PACKING_SIZES_LOG_NORMAL, .radius = 1, .spread = -1},
        "spread");
    assert_refused(
        (packing_sizes){.size = size, .law = PACKING_SIZES_LOG_NORMAL, .radius = 1, .lowest = 2},
        "cut-offs");
    assert_refused(table(PACKING_SIZES_LIST, 0, two, NULL), "empty");
    assert_refused(table(PACKING_SIZES_LIST, 2, (double[]){1, -2}, NULL), "radius 1");
    assert_refused(table(PACKING_SIZES_MIXTURE, 2, two, (double[]){0, 0}), "add up to 0");
    assert_refused(table(PACKING_SIZES_SIEVE, 2, two, (double[]){1, 0.5}), "rises");
    assert_refused(table(PACKING_SIZES_SIEVE, 2, two, (double[]){0, 0.95}), "coarsest");
}

/* The share of points within `reach` of (1, 1, 1) over the first `axes` axes. */
static double share_within(double reach, size_t axes)
{
    size_t within = 0;
    for (size_t i = 0; i < COUNT; i++) {
        double square = 0;
        for (size_t axis = 0; axis < axes; axis++) {
            square += pow(points[3 * i + axis] - 1, 2);
        }
        within += square <= reach * reach;
    }
    return (double)within / COUNT;
}

static void scatter(packing_region_kind kind)
{
    const packing_region region = {sizeof region, kind, 2, {1, 1, 1}, {-1, -1, -1}, {3, 3, 3}};
    assert_int_equal(packing_generate_positions(&region, 3, 1, COUNT, points, NULL), PACKING_OK);
}

TEST(centres_fill_their_region_evenly)
{
    const double four_sigma = 2 / sqrt(COUNT);
    scatter(PACKING_REGION_BALL);
    assert_near(share_within(2, 3), 1, 0);
    assert_near(share_within(1, 3), 0.125, four_sigma);
    scatter(PACKING_REGION_CYLINDER);
    assert_near(share_within(2, 2), 1, 0);
    assert_near(share_within(2, 3), 2.0 / 3, four_sigma);
    scatter(PACKING_REGION_BOX);
    assert_near(share_within(2, 1), 1, 0);
    assert_near(share_within(2, 3), acos(-1) / 6, four_sigma);
    scatter(PACKING_REGION_GAUSSIAN);
    assert_near(share_within(2, 1), 0.682689, four_sigma);
}

TEST(bad_regions_are_refused_by_name)
{
    char message[PACKING_GENERATE_MESSAGE_SIZE];
    const packing_region region = {
        .size = sizeof region, .kind = PACKING_REGION_BOX, .lower[1] = 1};
    assert_int_equal(packing_generate_positions(&region, 2, 1, 1, points, message),
                     PACKING_ERROR_ARGUMENT);
    assert_non_null(strstr(message, "axis 1"));
    assert_int_equal(packing_generate_positions(&region, 9, 1, 1, points, message),
                     PACKING_ERROR_ARGUMENT);
    assert_non_null(strstr(message, "dimension"));
    assert_int_equal(packing_generate_positions(NULL, 2, 1, 1, points, NULL),
                     PACKING_ERROR_ARGUMENT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mixture_has_exact_counts),
        cmocka_unit_test(a_list_keeps_its_order_and_repeats),
        cmocka_unit_test(uniform_radii_are_even_and_the_seed_only_orders_them),
        cmocka_unit_test(log_normal_radii_have_the_law_s_quantiles),
        cmocka_unit_test(a_sieve_curve_is_met_by_mass),
        cmocka_unit_test(bad_sizes_are_refused_by_name),
        cmocka_unit_test(centres_fill_their_region_evenly),
        cmocka_unit_test(bad_regions_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
