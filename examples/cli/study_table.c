/* The paper's table for N = 7, beside its published figures. */
#include "study.h"

#include "console.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TOLERANCES = 3, ROWS = STUDY_METHODS * TOLERANCES, ITERATION_LIMIT = 10000 };

typedef enum column {
    EPSILON,
    CONVERGED,
    TIME,
    PAPER_TIME,
    VARIANCE,
    PAPER_VARIANCE,
    AREA,
    PAPER_AREA,
    EXCESS,
    MEDIAN_EXCESS,
    PAPER_EXCESS,
    EVALUATIONS,
    COLUMNS
} column;

static const struct {
    const char *key, *heading;
    bool whole; /* In the Markdown table; the others show their order. */
} columns[COLUMNS] = {
    {"epsilon", "epsilon", false},
    {"converged", "converged", true},
    {"T", "T", true},
    {"paper_T", "paper", true},
    {"variance", "variance", true},
    {"paper_variance", "paper", true},
    {"A", "A", false},
    {"paper_A", "paper", false},
    {"W_minus_3", "W - 3", false},
    {"median_W_minus_3", "median", false},
    {"paper_W_minus_3", "paper", false},
    {"evaluations", "evaluations", true},
};

/* W of the optimum: six discs of diameter 1 round a seventh. */
static const double optimal_objective = 3;

static const double epsilons[TOLERANCES] = {1e-4, 1e-6, 1e-8};

/* The paper's T, variance, and orders of A and W - 3, by method and tolerance. */
static const double published[STUDY_METHODS - 1][TOLERANCES][4] = {
    {{103, 1080, 1e-6, -1e-6}, {145, 1210, 1e-9, -1e-9}, {198, 1700, 1e-12, -1e-13}},
    {{85, 419, 1e-7, -1e-6}, {133, 449, 1e-10, -1e-10}, {182, 565, 1e-12, -1e-13}},
    {{81, 300, 1e-9, 1e-8}, {107, 413, 1e-12, 1e-12}, {131, 293, 1e-15, 0}},
    {{165, 574, 1e-8, -1e-5}, {246, 468, 1e-11, 1e-6}, {325, 468, 1e-13, -1e-8}},
    {{248, 10300, 1e-8, 1e-1}, {283, 10400, 1e-10, -1e-1}, {535, 180000, 1e-14, 1e-9}},
};

/* A cell with nothing to say is NaN. */
struct table {
    double cells[ROWS][COLUMNS];
    double max_overlap; /* Of any run that converged. */
};

static const char *name_of(size_t row)
{
    return methods_for_7[row / TOLERANCES].name;
}

static int by_objective(const void *left, const void *right)
{
    const double a = ((const outcome *)left)->objective, b = ((const outcome *)right)->objective;
    return (a > b) - (a < b);
}

static void summarise(size_t count, outcome *runs, double *cells)
{
    const double n = (double)count;
    cells[CONVERGED] = n;
    if (count == 0) {
        return;
    }
    cells[TIME] = cells[AREA] = cells[EXCESS] = cells[EVALUATIONS] = 0;
    for (size_t i = 0; i < count; i++) {
        cells[TIME] += runs[i].iterations / n;
        cells[AREA] += runs[i].area / n;
        cells[EXCESS] += (runs[i].objective - optimal_objective) / n;
        cells[EVALUATIONS] += runs[i].evaluations / n;
    }
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        squares += pow(runs[i].iterations - cells[TIME], 2);
    }
    cells[VARIANCE] = count > 1 ? squares / (n - 1) : (double)NAN;
    qsort(runs, count, sizeof *runs, by_objective);
    cells[MEDIAN_EXCESS] =
        (runs[(count - 1) / 2].objective + runs[count / 2].objective) / 2 - optimal_objective;
}

static void fill_row(const study *self, table *result, size_t row)
{
    const size_t kind = row / TOLERANCES, level = row % TOLERANCES;
    double *cells = result->cells[row];
    for (column k = 0; k < COLUMNS; k++) {
        cells[k] = (double)NAN;
    }
    cells[EPSILON] = epsilons[level];
    if (kind < STUDY_METHODS - 1) {
        const column targets[] = {PAPER_TIME, PAPER_VARIANCE, PAPER_AREA, PAPER_EXCESS};
        for (size_t k = 0; k < 4; k++) {
            cells[targets[k]] = published[kind][level][k];
        }
    }
    outcome *runs = allocate(self->starts, sizeof *runs);
    size_t converged = 0;
    for (size_t start = 0; start < self->starts && !interrupted(); start++) {
        const trial plan = {&methods_for_7[kind], STUDY_COUNT, start, epsilons[level],
                            ITERATION_LIMIT};
        runs[converged] = trial_run(self, &plan, NULL);
        if (runs[converged].converged) {
            result->max_overlap = fmax(result->max_overlap, runs[converged++].max_overlap);
        }
    }
    summarise(converged, runs, cells);
    free(runs);
}

static int width_of(column k)
{
    const int length = (int)strlen(columns[k].heading);
    return length > 6 ? length : 6;
}

void table_write_markdown(const table *self, FILE *file)
{
    fputs("| method  |", file);
    for (column k = 0; k < COLUMNS; k++) {
        fprintf(file, " %*s |", width_of(k), columns[k].heading);
    }
    fputs("\n|---------|", file);
    for (column k = 0; k < COLUMNS; k++) {
        fprintf(file, "%.*s:|", width_of(k) + 1, "----------------");
    }
    for (size_t row = 0; row < ROWS; row++) {
        fprintf(file, "\n| %-7s |", name_of(row));
        for (column k = 0; k < COLUMNS; k++) {
            const double value = self->cells[row][k];
            if (isnan(value)) {
                fprintf(file, " %*s |", width_of(k), "");
            } else if (columns[k].whole || value == 0) {
                fprintf(file, " %*.0f |", width_of(k), value);
            } else {
                fprintf(file, " %*.0e |", width_of(k), value);
            }
        }
    }
    fputc('\n', file);
}

static bool write_markdown(const void *content, FILE *file)
{
    table_write_markdown(content, file);
    return true;
}

static bool write_csv(const void *content, FILE *file)
{
    const table *self = content;
    fputs("method", file);
    for (column k = 0; k < COLUMNS; k++) {
        fprintf(file, ",%s", columns[k].key);
    }
    for (size_t row = 0; row < ROWS; row++) {
        fprintf(file, "\n%s", name_of(row));
        for (column k = 0; k < COLUMNS; k++) {
            fputc(',', file);
            if (!isnan(self->cells[row][k])) {
                fprintf(file, "%.6g", self->cells[row][k]);
            }
        }
    }
    fputc('\n', file);
    return true;
}

void table_report(const table *self, report *out)
{
    report_integer(out, "count", STUDY_COUNT);
    report_integer(out, "dimension", STUDY_DIMENSION);
    report_real(out, "max_overlap", self->max_overlap);
    report_open_list(out, "table");
    for (size_t row = 0; row < ROWS; row++) {
        report_open_object(out, NULL);
        report_text(out, "method", name_of(row));
        for (column k = 0; k < COLUMNS; k++) {
            report_real(out, columns[k].key, self->cells[row][k]);
        }
        report_close(out);
    }
    report_close(out);
}

table *study_table(study *self)
{
    table *result = allocate(1, sizeof *result);
    for (size_t row = 0; row < ROWS; row++) {
        fill_row(self, result, row);
    }
    study_save(self, "table.md", write_markdown, result);
    study_save(self, "table.csv", write_csv, result);
    return result;
}
