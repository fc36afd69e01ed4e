/* The experiments of Degond, Ferreira and Motsch, J. Comput. Phys. 332 (2017) 47-65, section 4. */
#ifndef CLI_STUDY_H
#define CLI_STUDY_H

#include "job.h"
#include "plot.h"
#include "save.h"

/* STUDY_COUNT is N of the paper's table and damping sweep. */
enum { STUDY_COUNT = 7, STUDY_DIMENSION = 2, STUDY_METHODS = 6, STUDY_FILES = 8 };

typedef struct study {
    const request *asked;
    const char *folder;
    size_t starts; /* At N = 7. */
    uint64_t seed; /* Of the first start. */
    size_t file_count;
    const char *files[STUDY_FILES];
} study;

/* A parameter that is 0 is left to the library, but for `damping`. */
typedef struct method {
    const char *name;
    const char *algorithm;
    const char *constraint;
    double alpha, beta, gamma, tau, inner_iterations, damping;
} method;

/* The paper's five methods with its parameters for N = 7 and N = 100, then `auto`. */
extern const method methods_for_7[STUDY_METHODS];
extern const method methods_for_100[STUDY_METHODS];

typedef struct trial {
    const method *config;
    size_t count;
    size_t start;   /* Which Gaussian start. */
    double epsilon; /* The paper's; for `auto`, the certificate's tolerance. */
    size_t limit;   /* On the iterations. */
} trial;

typedef struct outcome {
    bool converged;
    double iterations, evaluations, objective, max_overlap;
    double area; /* The paper's A for this start. */
} outcome;

/* study_trial.c */

/* A solver at the trial's start. The caller destroys it. */
packing_solver *trial_solver(const study *self, const trial *plan);

/* One iteration, with the progress line and Ctrl-C. */
packing_status trial_step(const trial *plan, packing_solver *solver);

/* `errors` is NULL, or receives each iteration's relative step; the caller frees its values. */
outcome trial_run(const study *self, const trial *plan, plot_curve *errors);

/* study.c */

/* Writes a file into the study's folder, unless the study was interrupted. */
void study_save(study *self, const char *name, save_writer writer, const void *content);

/* study_table.c */

typedef struct table table;

/* The caller frees the table. */
table *study_table(study *self);
void table_write_markdown(const table *self, FILE *file);
void table_report(const table *self, report *out);

/* study_plots.c */

void study_damping(study *self);
void study_errors(study *self);
void study_snapshots(study *self);

#endif
