/* The container that `fill` and `densest` make from their options. */
#ifndef CLI_CONTAINER_H
#define CLI_CONTAINER_H

#include "sizes.h"

/* Holds any "%.17g" and a separator. */
enum { NUMBER_SIZE = 26 };

typedef struct container {
    packing_region region; /* A box, a ball or a cylinder. */
    int dimension;
    bool periodic; /* On every axis, unless --periodic says otherwise. */
    bool fixed;    /* Whether an option gave its size. */
    /* The request, with the options that describe this container to a job. */
    request completed;
    char box_text[PACKING_MAX_DIMENSION * 2 * NUMBER_SIZE];
    char ball_text[NUMBER_SIZE];
} container;

container container_parse(const request *asked);
void container_free(container *self);
double container_volume(const container *self);
void container_resize(container *self, double volume);

/* Scatters the spheres and starts the job, which must not outlive the container. */
void container_start_job(container *self, job *task, const size_distribution *sizes, size_t count);

#endif
