/* A job's search: its options, its loop and its report. */
#ifndef CLI_QUEST_H
#define CLI_QUEST_H

#include "job.h"

typedef struct quest {
    packing_search_options options;
    double enough; /* A fraction that ends the search; 0 for none. */
    packing_search_report reached;
    char message[1024]; /* Why the status is not PACKING_OK. */
} quest;

/* Reads the options of `search_options`. */
quest quest_parse(const request *asked, packing_search_goal goal);

/* Steps until the search stops, with a progress line and Ctrl-C. */
packing_status quest_run(quest *self, job *task);

/* Writes, reports and closes the job, also one that needed no search. Returns the exit status. */
int quest_finish(quest *self, job *task, packing_status status);

#endif
