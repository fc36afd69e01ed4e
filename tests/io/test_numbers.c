/* Numbers to and from text, against the C library. */
#include "testing.h"

#include "support/number.h"

#include <stdio.h>
#include <string.h>

static void assert_parsed_as_strtod(const char *text)
{
    const double expected = strtod(text, NULL);
    double value = NAN;
    if (!pk_parse_number(text, strlen(text), &value) || value != expected) {
        fail_msg("%s gave %a, not %a", text, value, expected);
    }
}

TEST(hard_cases_are_rounded_correctly)
{
    static const char *const texts[] = {"9007199254740993",
                                        "9007199254740993.0000000001",
                                        "9007199254740995",
                                        "1e23",
                                        "4.9e-324",
                                        "2.4703282292062327e-324",
                                        "2.2250738585072011e-308",
                                        "1.7976931348623157e308",
                                        "18446744073709551616",
                                        "0.000000000000000000000000000000001",
                                        "0e999999999999999999999",
                                        "1e-999999999999999999999",
                                        "+.5",
                                        "5.",
                                        "-Infinity"};
    for (size_t i = 0; i < COUNT_OF(texts); ++i) {
        assert_parsed_as_strtod(texts[i]);
    }
    char above_a_tie[2000];
    (void)snprintf(above_a_tie, sizeof above_a_tie, "9007199254740993.%01500d", 1);
    assert_parsed_as_strtod(above_a_tie);
}

TEST(all_else_is_refused)
{
    static const char *const texts[] = {"",    "-",   ".",   "1e",  "1e+",   " 1",    "1 ",
                                        "1,5", "0x1", "nan", "--1", "1e309", "1.2.3", "infin"};
    for (size_t i = 0; i < COUNT_OF(texts); ++i) {
        double value = 7;
        assert_false(pk_parse_number(texts[i], strlen(texts[i]), &value));
        assert_true(value == 7);
    }
}

TEST(random_doubles_go_both_ways)
{
    uint64_t bits = 1;
    for (int i = 0; i < 100000; ++i) {
        bits = bits * 6364136223846793005U + 1442695040888963407U;
        const int reach = i % 4 == 0 ? 960 : 60;
        const double value =
            ldexp((double)(bits >> 11), (int)(bits >> 24 & 0xFFFF) % (2 * reach) - reach - 53);
        char text[64];
        (void)snprintf(text, sizeof text, "%.*g", 1 + i % 21, value);
        assert_parsed_as_strtod(text);
        assert_true(strtod(pk_format_number(value).text, NULL) == value);
    }
}

TEST(short_numbers_stay_short)
{
    static const char *const texts[] = {"0",
                                        "-0",
                                        "0.1",
                                        "-2.5",
                                        "1000000",
                                        "0.0001",
                                        "5e-05",
                                        "1e+16",
                                        "-inf",
                                        "1e-300",
                                        "0.30000000000000004",
                                        "83.32036410789892"};
    for (size_t i = 0; i < COUNT_OF(texts); ++i) {
        assert_string_equal(pk_format_number(strtod(texts[i], NULL)).text, texts[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_cases_are_rounded_correctly),
        cmocka_unit_test(all_else_is_refused),
        cmocka_unit_test(random_doubles_go_both_ways),
        cmocka_unit_test(short_numbers_stay_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
