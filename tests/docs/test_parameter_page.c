/* docs/parameters.md holds the library's parameter table. A failure prints the rows to paste. */
#include "testing.h"

#include <stdio.h>
#include <string.h>

static void write_values(FILE *text, const packing_parameter_info *row)
{
    if (row->kind == PACKING_PARAMETER_CHOICE) {
        for (size_t k = 0; row->choices[k] != NULL; ++k) {
            (void)fprintf(text, "%s`%s`", k > 0 ? ", " : "", row->choices[k]);
        }
        return;
    }
    (void)fprintf(text, "%s%s %g", row->kind == PACKING_PARAMETER_INTEGER ? "whole, " : "",
                  row->above_lowest ? "above" : "from", row->lowest);
    if (row->highest < 1e300) {
        (void)fprintf(text, " to %g", row->highest);
    }
}

static void write_row(FILE *text, const packing_parameter_info *row)
{
    (void)fprintf(text, "| `%s` | ", row->name);
    write_values(text, row);
    if (isnan(row->initial)) {
        (void)fprintf(text, " | chosen");
    } else if (row->kind == PACKING_PARAMETER_CHOICE) {
        (void)fprintf(text, " | `%s`", row->choices[(size_t)row->initial]);
    } else {
        (void)fprintf(text, " | %g", row->initial);
    }
    (void)fprintf(text, " | %s |\n", row->help);
}

TEST(the_page_lists_every_parameter_and_no_other)
{
    char *table = NULL;
    size_t length = 0;
    FILE *text = open_memstream(&table, &length);
    assert_non_null(text);
    (void)fputs("|---|---|---|---|\n", text);
    for (size_t k = 0; packing_describe_parameter(k) != NULL; ++k) {
        write_row(text, packing_describe_parameter(k));
    }
    (void)fputs("\n", text);
    assert_int_equal(fclose(text), 0);

    static char page[1 << 16];
    FILE *file = fopen(PACKING_SOURCE_DIR "/docs/parameters.md", "r");
    assert_non_null(file);
    assert_in_range(fread(page, 1, sizeof page, file), 1, sizeof page - 1);
    (void)fclose(file);
    if (strstr(page, table) == NULL) {
        (void)fputs(table, stdout);
        fail_msg("docs/parameters.md does not hold the table above");
    }
    free(table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_page_lists_every_parameter_and_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
