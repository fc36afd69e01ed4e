/* The contact functions, in each instruction set: their rows against finite differences. */
#include "geometry/touch.h"
#include "scenes.h"
#include "testing.h"

enum { CASES = 300 };
static const double nudge = 1e-6;

/* A capsule lies along its first semi-axis. */
typedef struct body {
    packing_body_kind kind;
    pk_vec centre, semi_axes;
    pk_quaternion turn;
    double end;
} body;

static pk_vec any_vector(size_t dimension, dice *random)
{
    return (pk_vec){dice_gaussian(random), dice_gaussian(random),
                    dimension == 3 ? dice_gaussian(random) : 0};
}

static pk_vec any_spin(size_t dimension, dice *random)
{
    return dimension == 3 ? any_vector(3, random) : (pk_vec){0, 0, dice_gaussian(random)};
}

static body any_body(size_t dimension, packing_body_kind kind, dice *random)
{
    return (body){
        kind,
        pk_vec_scale(4, any_vector(dimension, random)),
        {dice_uniform(random, 0.5, 5), 0.5, dimension == 3 ? dice_uniform(random, 0.5, 2) : 0.5},
        pk_quaternion_about(pk_vec_scale(2, any_spin(dimension, random))),
        0};
}

static pk_pose pose_of(body own)
{
    const pk_frame frame = pk_frame_of(own.turn);
    const double axes[] = {own.semi_axes.x, own.semi_axes.y, own.semi_axes.z};
    const double half = own.kind == PACKING_BODY_CAPSULE ? axes[0] : 0;
    pk_pose pose = pk_fixed_pose(own.centre, pk_vec_scale(half, frame.axis[0]), axes[1]);
    pose.kind = own.kind;
    pose.end = own.end;
    pose.part.per_arm = 1;
    for (size_t k = 0; k < 3; ++k) {
        pose.quadric.matrix =
            pk_symmetric_add(pose.quadric.matrix, pk_vec_scale(axes[k], frame.axis[k]));
    }
    return pose;
}

static body moved(body own, double time, pk_vec velocity, pk_vec spin)
{
    own.centre = pk_vec_add(own.centre, time, velocity);
    own.turn = pk_quaternion_times(pk_quaternion_about(pk_vec_scale(time, spin)), own.turn);
    return own;
}

static pk_touch touch_of(size_t dimension, body first, body second)
{
    const pk_pose poses[] = {pose_of(first), pose_of(second)};
    return pk_touch_of(dimension, &poses[0], &poses[1], (pk_vec){0});
}

/* The rate of the relative gap in a random motion, by the row and by central differences. */
static void assert_gradient(size_t dimension, body first, body second, dice *random)
{
    const pk_vec velocity = any_vector(dimension, random);
    const pk_vec spins[] = {any_spin(dimension, random), any_spin(dimension, random)};
    const pk_touch touch = touch_of(dimension, first, second);
    const pk_vec closing =
        pk_vec_add(pk_vec_add(velocity, 1, pk_vec_cross(spins[0], touch.lever[0])), -1,
                   pk_vec_cross(spins[1], touch.lever[1]));
    double difference = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        const pk_touch near = touch_of(dimension, moved(first, sign * nudge, velocity, spins[0]),
                                       moved(second, sign * nudge, (pk_vec){0}, spins[1]));
        difference += sign * near.gap / near.reach / (2 * nudge);
    }
    const double rate = pk_vec_dot(closing, touch.normal) / touch.reach;
    assert_near(rate, difference, 1e-4 * (1 + fabs(difference)));
}

TEST(rows_are_the_gradients_of_the_gaps)
{
    dice random = {1};
    for (int k = 0; k < 18 * CASES; ++k) {
        const size_t dimension = 2 + (size_t)k % 2;
        const body first = any_body(dimension, (packing_body_kind)(k / 2 % 3), &random);
        const body second = any_body(dimension, (packing_body_kind)(k / 6 % 3), &random);
        const pk_touch touch = touch_of(dimension, first, second);
        /* Where cores meet there is no gradient. */
        if (touch.gap > -0.9 * touch.reach) {
            assert_gradient(dimension, first, second, &random);
        }
    }
}

TEST(capsules_pass_smoothly_through_parallel)
{
    static const double tilts[] = {-1e-2, -1e-7, -1e-12, 0, 1e-12, 1e-7, 1e-2};
    dice random = {2};
    for (size_t k = 0; k < 2 * sizeof tilts / sizeof *tilts; ++k) {
        const size_t dimension = 2 + k % 2;
        const pk_quaternion tilt = pk_quaternion_about((pk_vec){0, 0, tilts[k / 2]});
        body first = {PACKING_BODY_CAPSULE, {0.7, 1, 0}, {3, 0.5, 0.5}, tilt, 0};
        body second = {PACKING_BODY_CAPSULE, {0, 0, 0}, {4, 0.5, 0.5}, {.w = 1}, 0};
        double least = HUGE_VAL;
        for (int row = 0; row < 4; ++row) {
            first.end = row < 2 ? 2 * row - 1 : 0;
            second.end = row < 2 ? 0 : 2 * row - 5;
            assert_gradient(dimension, first, second, &random);
            least = fmin(least, touch_of(dimension, first, second).gap);
        }
        first.end = second.end = 0;
        assert_near(touch_of(dimension, first, second).gap, least, 1e-14);
        first.end = second.end = PK_NEITHER_END;
        assert_near(touch_of(3, first, second).lever[0].x, -0.5 * 0.7 / hypot(0.7, 1),
                    0.01 + 10 * fabs(tilts[k / 2]));
    }
}

TEST(every_instruction_set_agrees)
{
    enum { PAIRS = 21 };
    dice random = {3};
    for (int k = 0; k < 4; ++k) {
        const size_t dimension = 2 + (size_t)k % 2;
        const packing_body_kind kind = k < 2 ? PACKING_BODY_CAPSULE : PACKING_BODY_ELLIPSOID;
        body bodies[2 * PAIRS];
        pk_part parts[2 * PAIRS];
        pk_quadric quadrics[2 * PAIRS];
        uint32_t sides[2][PK_CHUNK] = {{0}};
        for (uint32_t i = 0; i < 2 * PAIRS; ++i) {
            bodies[i] = any_body(dimension, kind, &random);
            bodies[i].centre.x += i % 2 ? 30 : 0;
            parts[i] = pose_of(bodies[i]).part;
            quadrics[i] = pose_of(bodies[i]).quadric;
            sides[i % 2][i / 2] = i;
        }
        const pk_part_pairs pairs = {dimension, PAIRS, parts, quadrics, {sides[0], sides[1]},
                                     NULL,      NULL};
        for (size_t rank = 0; pk_kernels_at(dimension, rank) != NULL; ++rank) {
            const pk_kernels *kernels = pk_kernels_at(dimension, rank);
            pk_touches out = {.with_levers = false};
            (k < 2 ? kernels->segments : kernels->ellipsoids)(&pairs, &out);
            assert_int_equal(out.crossed_count, 0);
            for (size_t i = 0; i < PAIRS; ++i) {
                const pk_touch touch = touch_of(dimension, bodies[2 * i], bodies[2 * i + 1]);
                const size_t last = pk_row_width(dimension) - 1;
                assert_near(out.gap[i] / out.reach[i], touch.gap / touch.reach, 1e-11);
                assert_near(out.row[1][i], touch.normal.y, 1e-7);
                assert_near(out.row[last][i], -pk_vec_cross(touch.lever[1], touch.normal).z, 1e-5);
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(rows_are_the_gradients_of_the_gaps),
                                       cmocka_unit_test(capsules_pass_smoothly_through_parallel),
                                       cmocka_unit_test(every_instruction_set_agrees)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
