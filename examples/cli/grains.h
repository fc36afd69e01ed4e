/* The spheres and the container that `fill` and `densest` make from their options. */
#ifndef CLI_GRAINS_H
#define CLI_GRAINS_H

#include "job.h"

/* grains.c */

typedef struct grains {
    packing_sizes sizes;
    double *table; /* What `sizes` points into. */
    int dimension;
    uint64_t seed;
} grains;

grains grains_parse(const request *asked, int dimension);
void grains_free(grains *self);

/* --count, or else the length of a list of sizes, or else 0. */
size_t grains_count(const grains *self, const request *asked);

/* The caller frees the radii. */
double *grains_radii(const grains *self, size_t count);
double grains_volume(const grains *self, size_t count);

/* Says so if these radii are too few to hold the coarse end of a sieve curve. */
void grains_warn(const grains *self, size_t count, const double *radii);

/* The count, 1 or more, whose volume is nearest to this one. */
size_t grains_count_for(const grains *self, double volume);

double unit_ball_volume(int dimension);

/* vessel.c */

typedef struct vessel {
    packing_region region; /* A box, a ball or a cylinder. */
    int dimension;
    bool periodic; /* On every axis, unless --periodic says otherwise. */
    bool fixed;    /* Whether an option gave its size. */
    /* The request, with the options that describe this container to a job. */
    request completed;
    char box_text[PACKING_MAX_DIMENSION * 52];
    char ball_text[26];
} vessel;

vessel vessel_parse(const request *asked);
void vessel_free(vessel *self);
double vessel_volume(const vessel *self);
void vessel_resize(vessel *self, double volume);

/* Scatters the grains in the vessel and starts the job, which must not outlive the vessel. */
void vessel_start_job(vessel *self, job *task, const grains *made, size_t count);

#endif
