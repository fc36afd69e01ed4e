/* The steps that subcommands share: get spheres, solve, write files, report.
 *
 *     job task = job_open(asked);          // checks the output paths
 *     job_read(&task, path);               // or job_create()
 *     job_start(&task, "none");            // makes the solver
 *     return job_finish(&task, job_solve(&task));
 *
 * Bad input ends the program through fail(). */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "picture.h"
#include "report.h"
#include <packing/io.h>
#include <packing/packing.h>

typedef struct box {
    double lower[PACKING_MAX_DIMENSION];
    double upper[PACKING_MAX_DIMENSION];
    int periodic[PACKING_MAX_DIMENSION];
} box;

typedef struct job {
    const request *asked;
    const char *path; /* Of the input; NULL for spheres that were made here. */
    packing_data *data;
    box bounds;             /* What the solver starts with. */
    packing_solver *solver; /* What is written and reported; a search may put its best here. */
    packing_wall wall;      /* The round container; none while its `size` is 0. */
    picture *frames;        /* NULL unless a picture is asked for. */
    bool animated;          /* Whether an HTML page is asked for. */
    int64_t next_frame;     /* The iteration that the page shows next. */
    double seconds;         /* Spent solving. */
} job;

/* job.c */

job job_open(const request *asked);
void job_close(job *self);

/* Reads the spheres, and takes the box from the file and the options. */
void job_read(job *self, const char *path);

/* Takes spheres that were made here, and the box from the options. */
void job_create(job *self, int dimension, size_t count, const double *positions,
                const double *radii);

/* Makes the solver: the spheres, the box, --ball, the objective, then the options' parameters. */
void job_start(job *self, const char *objective);

/* A solver without spheres that has the options' parameters. The caller destroys it. */
packing_solver *create_solver(const request *asked, int dimension, const char *objective);

/* A parameter as the options set it, such as `seed`, before there is a solver. */
double requested_parameter(const request *asked, const char *name);

/* Fails with the solver's message if a call gave an error; else returns the status. */
packing_status require(const packing_solver *solver, packing_status status);

/* The same for a call on the job's data, where any status but PACKING_OK fails. */
void require_data(const job *self, packing_status status);

/* Steps until the solve stops, with a progress line and Ctrl-C. */
packing_status job_solve(job *self);

/* job_write(), a report of job_describe() and job_describe_solve(), then job_conclude(). */
int job_finish(job *self, packing_status status);

/* Says why the status is not PACKING_OK, closes the job and returns the exit status. */
int job_conclude(job *self, packing_status status, const char *message);

/* bounds.c */

/* The box that the options and the file's header make. It also becomes that of the output. */
box resolve_bounds(const request *asked, packing_data *data);

/* Reads --box, and returns the number of its axes; 0 without it. */
int parse_box(const request *asked, box *bounds);

/* outputs.c */

/* Fails if an output could not be written. Before there are spheres it checks the paths alone. */
void job_check_outputs(job *self);

/* For --add type: numbers the distinct radii from the smallest up. */
void job_add_types(job *self);

/* Whether writing needs a solver. */
bool job_outputs_need_solver(const job *self);

/* Adds the solver's state to the page, if one is asked for and a frame is due at `iteration`. */
void job_record(job *self, const packing_solver *solver, int64_t iteration);

/* Writes the solver's spheres and box to each output. If one fails, the others are still tried. */
void job_write(job *self, const char *status);

/* Shows what the latest read or write assumed or left out. */
void job_show_notes(const job *self, const char *path);

/* describe.c */

/* Status, count, dimension, overlap, and the box with the fraction where there is a container. */
void job_describe(const job *self, report *out, const char *status);

/* Objective, residual, iterations, evaluations and seconds. */
void job_describe_solve(const job *self, report *out);

/* Whether walls or periodicity close the spheres in on all sides. */
bool job_is_enclosed(const job *self);

packing_summary job_summary(const job *self);

#endif
