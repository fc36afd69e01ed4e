/* L-BFGS alone, on functions whose minima are known. */
#include "methods/descent/lbfgs.h"
#include "testing.h"

#include <string.h>

enum { BODIES = 10, WIDTH = 2, LENGTH = BODIES * WIDTH };
static const pk_layout layout = {BODIES, WIDTH, 0, NULL};

typedef void (*gradient_of)(const double *x, double *gradient);

typedef struct run {
    gradient_of function;
    pk_lbfgs lbfgs;
    double x[LENGTH], gradient[LENGTH];
} run;

/* Curvatures from 1e-3 to 1, about a minimum at 1. */
static void bowl(const double *x, double *gradient)
{
    for (size_t k = 0; k < LENGTH; ++k) {
        gradient[k] = pow(1e-3, (double)k / (LENGTH - 1)) * (x[k] - 1);
    }
}

/* Rosenbrock's valley for each body, over 100. */
static void valleys(const double *x, double *gradient)
{
    for (size_t k = 0; k < LENGTH; k += 2) {
        gradient[k + 1] = 2 * (x[k + 1] - x[k] * x[k]);
        gradient[k] = -2 * x[k] * gradient[k + 1] + (x[k] - 1) / 50;
    }
}

/* A fall of 1,000 under a unit force, onto a stiff floor. */
static void fall(const double *x, double *gradient)
{
    for (size_t k = 0; k < LENGTH; ++k) {
        gradient[k] = 1 + 10 * fmin(x[k] + 1000, 0);
    }
}

/* From 0. With `pinned`, the first body is. */
static run begin(gradient_of function, double greatest_limit, bool pinned)
{
    run made = {.function = function};
    assert_true(pk_history_reserve(&made.lbfgs.history, LENGTH));
    pk_lbfgs_start(&made.lbfgs, 1, 1, 0.5, greatest_limit);
    made.lbfgs.history.scaled = pinned;
    for (size_t body = 0; body < BODIES; ++body) {
        pk_lbfgs_scale_body(&made.lbfgs, layout, body, (double)body / BODIES);
    }
    function(made.x, made.gradient);
    pk_lbfgs_rebase(&made.lbfgs, layout, made.gradient);
    return made;
}

/* Returns the longest change of an entry. */
static double step(run *at)
{
    double next[LENGTH];
    double longest = 0;
    pk_lbfgs_propose(&at->lbfgs, layout, at->x, next);
    for (size_t k = 0; k < LENGTH; ++k) {
        longest = fmax(longest, fabs(next[k] - at->x[k]));
        at->x[k] = next[k];
    }
    at->function(at->x, at->gradient);
    pk_lbfgs_observe(&at->lbfgs, layout, at->gradient);
    return longest;
}

static void assert_reaches(run *at, int steps, size_t first, double minimum)
{
    for (int k = 0; k < steps && pk_lbfgs_gradient_norm(&at->lbfgs) > 1e-11; ++k) {
        step(at);
    }
    for (size_t k = first; k < LENGTH; ++k) {
        assert_near(at->x[k], minimum, 1e-6);
    }
    pk_history_release(&at->lbfgs.history);
}

/* The textbook's two loops on whole vectors, over the last pairs of the path. */
static void two_loops(double path[][LENGTH], size_t last, size_t pairs, double *direction)
{
    double s[PK_DEPTH][LENGTH];
    double y[PK_DEPTH][LENGTH];
    double alpha[PK_DEPTH];
    bowl(path[last], direction);
    for (size_t age = 0; age < pairs; ++age) {
        double before[LENGTH];
        bowl(path[last - age], y[age]);
        bowl(path[last - age - 1], before);
        for (size_t k = 0; k < LENGTH; ++k) {
            s[age][k] = path[last - age][k] - path[last - age - 1][k];
            y[age][k] -= before[k];
        }
        alpha[age] = pk_dot(LENGTH, s[age], direction) / pk_dot(LENGTH, s[age], y[age]);
        for (size_t k = 0; k < LENGTH; ++k) {
            direction[k] -= alpha[age] * y[age][k];
        }
    }
    for (size_t k = 0; k < LENGTH; ++k) {
        direction[k] *= pk_dot(LENGTH, s[0], y[0]) / pk_dot(LENGTH, y[0], y[0]);
    }
    for (size_t age = pairs; age-- > 0;) {
        const double beta = pk_dot(LENGTH, y[age], direction) / pk_dot(LENGTH, s[age], y[age]);
        for (size_t k = 0; k < LENGTH; ++k) {
            direction[k] += (alpha[age] - beta) * s[age][k];
        }
    }
}

TEST(steps_are_those_of_the_two_loop_recursion)
{
    enum { STEPS = 12 };
    double path[STEPS + 1][LENGTH] = {{0}};
    run at = begin(bowl, 10, false);
    at.lbfgs.limit = at.lbfgs.usual = 10;
    size_t steps = 0;
    for (; steps < STEPS && at.lbfgs.retreat == 0; ++steps) {
        step(&at);
        assert_false(at.lbfgs.limited);
        memcpy(path[steps + 1], at.x, sizeof at.x);
    }
    assert_true(steps > PK_DEPTH + 1); /* the oldest pair has given up its row */
    for (size_t n = 1; n < steps; ++n) {
        double direction[LENGTH];
        two_loops(path, n, pk_fewer(n, PK_DEPTH), direction);
        for (size_t k = 0; k < LENGTH; ++k) {
            assert_near(path[n + 1][k] - path[n][k], -direction[k], 1e-5);
        }
    }
    pk_history_release(&at.lbfgs.history);
}

/* Steepest descent would take 14,000 steps, and conjugate gradients' bound is 230. */
TEST(an_ill_conditioned_bowl_takes_steps_like_the_root_of_its_condition)
{
    run at = begin(bowl, 10, false);
    assert_reaches(&at, 500, 0, 1);
}

TEST(curved_valleys_are_followed)
{
    run at = begin(valleys, 10, false);
    assert_reaches(&at, 100, 0, 1);
}

TEST(a_long_fall_speeds_up_and_an_overshoot_is_taken_back)
{
    run at = begin(fall, 1e6, false);
    assert_reaches(&at, 100, 0, -1000.1);
}

TEST(no_step_passes_the_greatest_limit)
{
    run at = begin(fall, 2, false);
    double longest = 0;
    for (int k = 0; k < 600; ++k) {
        longest = fmax(longest, step(&at));
    }
    assert_near(longest, 2, 1e-9);
    assert_reaches(&at, 100, 0, -1000.1);
}

TEST(a_factor_of_zero_pins_a_body_and_others_keep_the_minimum)
{
    run at = begin(bowl, 10, true);
    assert_reaches(&at, 500, WIDTH, 1);
    assert_memory_equal(at.x, ((double[WIDTH]){0}), WIDTH * sizeof(double));
}

TEST(an_archive_goes_on_with_the_same_bits_from_any_step)
{
    unsigned char bytes[4096];
    run at = begin(valleys, 10, false);
    int retreats = 0;
    for (int k = 0; k < 30; ++k) {
        run copy = at;
        pk_archive out = {.out = bytes};
        pk_archive_lbfgs(&out, &at.lbfgs, layout, false);
        pk_archive in = {.in = bytes, .size = out.at};
        copy.lbfgs = (pk_lbfgs){0};
        pk_archive_lbfgs(&in, &copy.lbfgs, layout, false);
        assert_null(in.fault);
        retreats += at.lbfgs.retreat > 0;
        step(&at);
        step(&copy);
        assert_memory_equal(at.x, copy.x, sizeof at.x);
        assert_near(pk_lbfgs_gradient_norm(&at.lbfgs), pk_lbfgs_gradient_norm(&copy.lbfgs), 0);
        pk_history_release(&copy.lbfgs.history);
    }
    assert_true(retreats > 0);
    pk_history_release(&at.lbfgs.history);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_are_those_of_the_two_loop_recursion),
        cmocka_unit_test(an_ill_conditioned_bowl_takes_steps_like_the_root_of_its_condition),
        cmocka_unit_test(curved_valleys_are_followed),
        cmocka_unit_test(a_long_fall_speeds_up_and_an_overshoot_is_taken_back),
        cmocka_unit_test(no_step_passes_the_greatest_limit),
        cmocka_unit_test(a_factor_of_zero_pins_a_body_and_others_keep_the_minimum),
        cmocka_unit_test(an_archive_goes_on_with_the_same_bits_from_any_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
