/* Finds the most spheres that fit, by trying counts in a copy of the solver. */
#ifndef PK_API_MOST_H
#define PK_API_MOST_H

#include "api/handle.h"

#include <packing/search.h>

typedef struct pk_most {
    packing_search_options options;
    packing_form form;
    packing_sizes sizes;
    double *table; /* what `sizes` points into */
    packing_solver *trial;
    packing_search *attempt;
    size_t fitted, tried, too_many; /* counts; the last is 0 until one has failed */
    double stride;
    bool has_fitted; /* the attempt, whose spheres are yet to be handed over */
    int64_t steps;
    double seconds;
} pk_most;

/* `most` is zeroed, and is to be released in any case. */
packing_status pk_most_open(pk_most *most, packing_solver *solver,
                            const packing_search_options *options);
void pk_most_release(pk_most *most);

/* As packing_search_step. Each count that fits is put into the solver. */
packing_status pk_most_step(pk_most *most, packing_solver *solver, packing_search_report *report);

#endif
