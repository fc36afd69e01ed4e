/* A job's search: its options, its loop and its report. */
#ifndef CLI_SEARCH_H
#define CLI_SEARCH_H

#include "job.h"

/* The least --seconds and --fraction. Both are above 0, which stands for none. */
static const double min_seconds = 1e-9, min_fraction = 1e-12;

typedef struct search_state {
    packing_search_options options;
    double target_fraction; /* A fraction that ends the search; 0 for none. */
    packing_search_report progress;
    char message[1024]; /* Why the status is not PACKING_OK. */
} search_state;

/* Reads the options of `search_options`. */
search_state search_parse(const request *asked, packing_search_goal goal);

/* Steps until the search stops, with a progress line and Ctrl-C. */
packing_status search_solve(search_state *self, job *task);

/* Writes, reports and closes the job, also one that needed no search. Returns the exit status. */
int search_finish(search_state *self, job *task, packing_status status);

#endif
