/* The things that a search has a walker do. */
#ifndef PK_SEARCH_WALKER_H
#define PK_SEARCH_WALKER_H

#include "search/energy.h"

/* The walker changes the problem at will. It must not move in memory. */
packing_status pk_walker_open(pk_walker *walker, pk_problem *problem, const pk_goal *goal,
                              uint64_t stream);

void pk_walker_release(pk_walker *walker);

/* One evaluation of the present activity. After an error it can be tried again. */
packing_status pk_walker_tick(pk_walker *walker);

/* Takes the present state as the measure of strains. Bounds from before no longer compare. */
void pk_walker_calibrate(pk_walker *walker);

/* How much cost goes with a strain of 1. */
double pk_walker_cost_scale(const pk_walker *walker);

/* Each of these sets an activity. */
void pk_walker_relax(pk_walker *walker, double strain, double tolerance, int64_t most_steps);
void pk_walker_anneal(pk_walker *walker, pk_cooling cooling);
/* Follows the present minimum to a lower strain. */
void pk_walker_tighten(pk_walker *walker, int64_t most_steps);
/* Makes a candidate of the present state. */
void pk_walker_harden(pk_walker *walker);
/* Makes a candidate by a plain solve with the given radii, if that works. */
void pk_walker_solve(pk_walker *walker, int64_t most_steps);

/* Enough steps for nearly every relaxation. */
int64_t pk_walker_patience(const pk_walker *walker);

#endif
