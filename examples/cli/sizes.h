/* The size distribution that `fill` and `densest` make from their options. */
#ifndef CLI_SIZES_H
#define CLI_SIZES_H

#include "job.h"

typedef struct size_distribution {
    packing_sizes sizes;
    double *table; /* What `sizes` points into. */
    int dimension;
    uint64_t seed;
} size_distribution;

size_distribution sizes_parse(const request *asked, int dimension);
void sizes_free(size_distribution *self);

/* --count, or else the length of a list of sizes, or else 0. */
size_t sizes_count(const size_distribution *self, const request *asked);

/* The caller frees the radii. */
double *sizes_radii(const size_distribution *self, size_t count);
double sizes_volume(const size_distribution *self, size_t count);

/* Warns if these radii are too few to hold the coarse end of a sieve curve. */
void sizes_check_sieve(const size_distribution *self, size_t count, const double *radii);

/* The count, 1 or more, whose volume is nearest to this one. */
size_t sizes_count_for(const size_distribution *self, double volume);

double unit_ball_volume(int dimension);

#endif
