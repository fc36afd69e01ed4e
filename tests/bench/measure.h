/* Clocks, memory gauges and the one-line JSON records that the benchmark's programs print. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include <packing/solver.h>

double wall_seconds(void);
double processor_seconds(void);

/* The most memory that the process has had resident. */
double peak_resident_bytes(void);
/* What it holds from malloc now. */
double allocated_bytes(void);

/* Sorts the values. */
double median(double *values, size_t count);

/* A record is record_open(), any number of fields, then record_close(). */
void record_open(const char *name);
void record_number(const char *name, double value);
void record_word(const char *name, const char *word);
void record_close(void);

/* These end the program with a message when they fail. */
size_t whole_number(const char *text);
void expect_ok(packing_status status, const packing_solver *solver);
_Noreturn void give_up(const char *what, const char *detail);

#endif
