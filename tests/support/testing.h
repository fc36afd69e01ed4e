/* CMocka with the headers that it needs, and assertions on doubles and statuses. */
#ifndef TESTS_TESTING_H
#define TESTS_TESTING_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>
#include <packing/packing.h>

/* Opens a test that needs no fixture. */
#define TEST(name) static void name(__attribute__((unused)) void **state)

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* CMocka's own comparison of reals is in single precision. NaN fails each of these. */
#define assert_between(value, lowest, highest)                                                 \
    do {                                                                                       \
        const double value_ = (value);                                                         \
        const double lowest_ = (lowest);                                                       \
        const double highest_ = (highest);                                                     \
        if (!(value_ >= lowest_ && value_ <= highest_)) {                                      \
            fail_msg("%s is %.17g, not in [%.17g, %.17g]", #value, value_, lowest_, highest_); \
        }                                                                                      \
    } while (0)

#define assert_near(value, expected, tolerance) \
    assert_between(value, (expected) - (tolerance), (expected) + (tolerance))

#define assert_at_most(value, highest) assert_between(value, -HUGE_VAL, highest)

/* On a mismatch, shows the handle's message. */
#define assert_status(solver, call, expected)                                           \
    do {                                                                                \
        const packing_status status_ = (call);                                          \
        if (status_ != (expected)) {                                                    \
            fail_msg("%s gave %s, not %s: %s", #call, packing_status_name(status_),     \
                     packing_status_name(expected), packing_get_error_message(solver)); \
        }                                                                               \
    } while (0)

#define assert_ok(solver, call) assert_status(solver, call, PACKING_OK)

/* Takes a verdict of checker.h. */
#define assert_certified(check)                                    \
    do {                                                           \
        const verdict verdict_ = (check);                          \
        if (!verdict_.certified) {                                 \
            fail_msg("the checker refuses it: %s", verdict_.text); \
        }                                                          \
    } while (0)

#endif
