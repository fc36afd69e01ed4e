/* The size distribution that `fill` and `densest` make from their options. */
#ifndef CLI_SIZES_H
#define CLI_SIZES_H

#include "job.h"

typedef struct size_distribution {
    packing_sizes sizes;
    double *table; /* What `sizes` points into. */
    int dimension;
    double unit_volume; /* Of a body of radius 1. */
} size_distribution;

/* For a job whose container is fitted. It points to the job's form. */
size_distribution sizes_parse(const job *task);
void sizes_free(size_distribution *self);

/* --count, or else the length of a list of sizes, or else 0. */
size_t sizes_count(const size_distribution *self, const request *asked);

/* Gives a job that has started its spheres, as packing_scatter() does. */
void sizes_scatter(const size_distribution *self, job *task, size_t count, double fraction);

/* Warns if the spheres are too few to hold the coarse end of a sieve curve. */
void sizes_check_sieve(const size_distribution *self, const packing_data *data);

#endif
