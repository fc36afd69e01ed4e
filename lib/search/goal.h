/* What a search is after, and the best that it has found. */
#ifndef PK_SEARCH_GOAL_H
#define PK_SEARCH_GOAL_H

#include "problem/problem.h"

#include <packing/search.h>

/* A packing that holds the certificate. Its cost is W, or minus the logarithm of its size. */
typedef struct pk_candidate {
    double cost;     /* infinity for none */
    double size;     /* the factor on the radii, in the container as it was given */
    double pressure; /* reduced; NaN if unknown */
    bool polished;
} pk_candidate;

#define PK_NO_CANDIDATE ((pk_candidate){.cost = INFINITY, .size = 1, .pressure = NAN})

/* All walkers read it, so it changes only between steps. */
typedef struct pk_goal {
    packing_search_goal kind;
    bool sizing;  /* the goal is about the container, not the objective */
    bool fitting; /* a size of 1 is enough */
    double effort, precision;
    double *radii;     /* as given, by index */
    pk_sizes sizes;    /* of those */
    double most_size;  /* at which the largest sphere touches its own image */
    double least_cost; /* at which the largest sphere spans the container */
    double first_size; /* a guess at the size that jams */
    pk_candidate best;
    double *best_positions; /* by index */
} pk_goal;

/* A little below where equal spheres jam. */
double pk_jamming_fraction(size_t dimension);

/* Checks that the problem suits the goal. A zeroed goal, or one that failed here, can be released.
 */
packing_status pk_goal_open(pk_goal *goal, const pk_problem *problem,
                            const packing_search_options *options);
void pk_goal_release(pk_goal *goal);

static inline bool pk_goal_is_unequal(const pk_goal *goal)
{
    return goal->sizes.smallest < goal->sizes.largest;
}

#endif
