/* Turns a job's spheres into the frames of its picture. */
#ifndef CLI_FILM_H
#define CLI_FILM_H

#include "job.h"

/* Makes the job's picture, with the options' style and the file's types. */
void film_begin(job *self);

/* Adds the job's final state. */
void film_end(job *self, const char *status);

/* The value of --colour. */
picture_colouring film_colouring(const request *asked);

#endif
