/* Turns a job's spheres into the frames of its picture. */
#ifndef CLI_FRAMES_H
#define CLI_FRAMES_H

#include "job.h"

/* Makes the job's picture, with the options' style and the file's types. */
void frames_begin(job *self);

/* Adds the job's final state. */
void frames_end(job *self, const char *status);

/* The value of --colour. */
picture_colouring frames_colouring(const request *asked);

#endif
