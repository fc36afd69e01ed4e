#include "measure.h"

#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double read_clock(clockid_t which)
{
    struct timespec now;
    clock_gettime(which, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double wall_seconds(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

double processor_seconds(void)
{
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

/* getrusage() would count the parent's peak too. */
double peak_resident_bytes(void)
{
    static const char key[] = "VmHWM:";
    double bytes = NAN;
    FILE *status = fopen("/proc/self/status", "r");
    if (status != NULL) {
        char line[256];
        while (fgets(line, sizeof line, status) != NULL) {
            if (strncmp(line, key, strlen(key)) == 0) {
                bytes = 1024 * strtod(line + strlen(key), NULL);
            }
        }
        (void)fclose(status);
    }
    return bytes;
}

double allocated_bytes(void)
{
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

static int ascending(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, ascending);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

void record_open(const char *name)
{
    printf("{\"name\": \"%s\"", name);
}

void record_number(const char *name, double value)
{
    if (isfinite(value)) {
        printf(", \"%s\": %.10g", name, value);
    } else {
        printf(", \"%s\": %s", name, isnan(value) ? "NaN" : "Infinity");
    }
}

void record_word(const char *name, const char *word)
{
    printf(", \"%s\": \"%s\"", name, word);
}

void record_close(void)
{
    puts("}");
    (void)fflush(stdout);
}

size_t whole_number(const char *text)
{
    char *end = NULL;
    const double value = strtod(text, &end);
    if (end == text || *end != '\0' || !(value >= 1 && value <= 1e15) || value != floor(value)) {
        give_up("not a whole number above 0", text);
    }
    return (size_t)value;
}

void expect_ok(packing_status status, const packing_solver *solver)
{
    if (status != PACKING_OK) {
        give_up(packing_status_name(status), packing_get_error_message(solver));
    }
}

void give_up(const char *what, const char *detail)
{
    (void)fprintf(stderr, "bench: %s: %s\n", what, detail);
    exit(2);
}
