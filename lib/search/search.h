/* Runs the walkers side by side, and keeps the best of what they find.

   Their number depends on the problem alone, each does the same work in a step on whichever thread,
   and they hear of each other only between steps. So the threads do not change the result. */
#ifndef PK_SEARCH_SEARCH_H
#define PK_SEARCH_SEARCH_H

#include "search/compression.h"
#include "search/hopping.h"

enum { PK_MOST_WALKERS = 16 };

typedef struct pk_search {
    pk_goal goal;
    size_t walker_count;
    pk_walker walkers[PK_MOST_WALKERS];
    pk_hopping hoppings[PK_MOST_WALKERS];
    pk_compression compression;
    bool compressing;                    /* only the first walker works, and does not hop */
    bool compressed;                     /* it has no more to do */
    int threads;                         /* among the walkers */
    int64_t iterations, hopped, results; /* `hopped`: the steps since compression */
} pk_search;

/* How many copies of the problem the goal needs. */
size_t pk_search_walker_count(const pk_goal *goal, const pk_problem *problem);

/* Gives each walker its copy. `goal` is open, and the rest of the search is zero. */
packing_status pk_search_open(pk_search *search, pk_problem *const *copies, pk_problem *host);

/* Comes before the copies are destroyed, while the search is still in place. */
void pk_search_release(pk_search *search);

/* PACKING_RUNNING, or why the search is over. If `results` grew, the host has a new packing. */
packing_status pk_search_step(pk_search *search, pk_problem *host);

/* The steps of hopping that are worth some seconds, times the effort. */
int64_t pk_search_usual_steps(const pk_search *search);

/* The status, with its message, of a search whose budget is used. */
packing_status pk_search_stop(const pk_search *search, pk_error *error);

#endif
