/* The steps that subcommands share: get spheres, solve, write files, report.
 *
 *     job task = job_open(asked);          // checks the output paths
 *     job_read(&task, path, false);        // or job_create()
 *     job_start(&task, "none");            // makes the solver
 *     return job_finish(&task, job_solve(&task));
 *
 * Bad input ends the program through fail(). */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "container.h"
#include "picture.h"
#include "report.h"
#include "shapes.h"
#include <packing/generate.h>

typedef struct job {
    const request *asked;
    const char *path; /* Of the input; NULL for spheres that were made here. */
    packing_data *data;
    container room; /* Its box is what the solver starts with. */
    shapes shape;
    bool own_box;           /* Whether the solver's box is the one to write. */
    packing_solver *solver; /* What is written and reported; a search may put its best here. */
    picture *frames;        /* NULL unless a picture is asked for. */
    bool animated;          /* Whether an HTML page is asked for. */
    int64_t next_frame;     /* The iteration that the page shows next. */
    double seconds;         /* Spent solving. */
} job;

/* job.c */

job job_open(const request *asked);
void job_close(job *self);

/* Reads the spheres, and takes the container from the file and the options. With `walls`, the
 * file's box has them without --walls. */
void job_read(job *self, const char *path, bool walls);

/* Fails if an option describes a file, where none is read. */
void refuse_file_options(const request *asked);

/* Takes spheres that were made here, and the container from the options. */
void job_create(job *self, int dimension, size_t count, const double *positions,
                const double *radii);

/* Makes the solver: the bodies, if there are any yet, the container, the objective, then the
 * options' parameters, pins and locks. */
void job_start(job *self, const char *objective);

/* Takes the solver's spheres as the ones to write. */
void job_adopt(job *self);

/* A solver without spheres that has the options' parameters. The caller destroys it. */
packing_solver *create_solver(const request *asked, int dimension, const char *objective);

/* A parameter as the options set it, such as `seed`, before there is a solver. */
double requested_parameter(const request *asked, const char *name);

/* Fails with the solver's message if a call gave an error; else returns the status. */
packing_status require(const packing_solver *solver, packing_status status);

/* The same for a call on some data or the job's, where any status but PACKING_OK fails. */
void require_on(const packing_data *data, packing_status status);
void require_data(const job *self, packing_status status);

/* Steps until the solve stops, with a progress line and Ctrl-C. */
packing_status job_solve(job *self);

/* job_write(), a report of job_describe() and job_describe_solve(), then job_conclude(). */
int job_finish(job *self, packing_status status);

/* Says why the status is not PACKING_OK, closes the job and returns the exit status. */
int job_conclude(job *self, packing_status status, const char *message);

/* The same with a report, for a job that has found no spheres to write. */
int job_conclude_empty(job *self, packing_status status, const char *message);

/* bodies.c */

/* Gives the solver's spheres the file's shapes, or else that of --shape. */
void job_shape(job *self);

/* Takes the solver's shapes and orientations, or the latter alone, as the ones to write. */
void job_adopt_shapes(job *self);
void job_adopt_orientations(job *self);

/* For each body of the data, from its centre to its farthest point. The caller frees them. */
double *job_reaches(job *self);

/* holds.c */

/* Applies --pin and --lock. */
void job_hold(job *self);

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

/* describe.c */

/* Status, count, dimension, overlap, the box with the fraction where there is a container, and the
 * order of bodies that turn. */
void job_describe(const job *self, report *out, const char *status);

/* Objective, residual, iterations, evaluations and seconds. */
void job_describe_solve(const job *self, report *out);

/* Whether walls or periodicity close the spheres in on all sides. */
bool job_is_enclosed(const job *self);

double unit_ball_volume(int dimension);

/* Of the room that the obstacles leave; the spheres are enclosed. */
double job_fraction(const job *self);

packing_summary job_summary(const job *self);

#endif
