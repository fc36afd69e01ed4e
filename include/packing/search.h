/** @file
 *  Searches for dense packings, which drive many solves. The rules in solver.h apply.
 *
 *  A search works on a copy of a solver's problem, and puts each better result into that solver:
 *  positions, container and forces, all of which hold the certificate. It takes `seed`, `threads`
 *  and the tolerances from the solver, reports to its progress callback, obeys packing_cancel() on
 *  it, and leaves messages in it. The solver must outlive the search. It may be read between steps;
 *  after a change to its problem, a load or a solve that moves its spheres, the next step gives
 *  #PACKING_ERROR_STATE.
 *
 *      packing_search_options options = {sizeof options, PACKING_SEARCH_JAM};
 *      packing_search *search;
 *      packing_search_create(&search, solver, &options);
 *      packing_status status = packing_search_run(search);
 *      packing_search_destroy(search);
 */
#ifndef PACKING_SEARCH_H
#define PACKING_SEARCH_H

#include <packing/generate.h>
#include <stdint.h>

/** What to search for. Every goal but #PACKING_SEARCH_LEAST keeps the radii, may scale the box and
 *  every wall about the origin, and needs the objective `none`. Scaling needs a closed container of
 *  a box or a cell, half-spaces, balls, cylinders and solids, and no link, pinned sphere or locked
 *  axis. */
typedef enum packing_search_goal {
    /** Shrinks the container until the spheres jam: how densely do these grains pack? */
    PACKING_SEARCH_JAM = 0,
    /** Fits the spheres into the container as it is, where a plain solve would stall. If they do
     *  not fit, it ends as #PACKING_STALLED with the smallest container that it reached. */
    PACKING_SEARCH_FIT = 1,
    /** Hops from one jammed packing to another, for the smallest container. */
    PACKING_SEARCH_SMALLEST = 2,
    /** Hops from one minimum of W to another, for the least. The objective must have an energy. */
    PACKING_SEARCH_LEAST = 3,
    /** #PACKING_SEARCH_SMALLEST if there are walls, and a budget or at most 500 spheres; else
     *  #PACKING_SEARCH_JAM. */
    PACKING_SEARCH_DENSEST = 4,
    /** A fair random packing in the container as it is. It removes the overlap by a plain solve of
     *  the solver itself or, where that is slow and the container can be scaled, as
     *  #PACKING_SEARCH_FIT does. Then it randomises the hard spheres, which no budget cuts short.
     *  It takes no link. */
    PACKING_SEARCH_FILL = 5,
    /** The same with as many spheres of `sizes` as it can fit, to within 0.2%, or as it has fitted
     *  within the budget. They replace the solver's. */
    PACKING_SEARCH_MOST = 6
} packing_search_goal;

/** A goal and a budget. Zero it and set `size`: 0 stands for each default. */
typedef struct packing_search_options {
    size_t size;              /**< `sizeof(packing_search_options)`. */
    packing_search_goal goal; /**< What to search for. */
    /** Trades time for density: a factor on the length of annealing and of randomising, and on the
     *  default budget of hopping. Up to 1e6; the default is 1. */
    double effort;
    /** The relative error at which the polish of a container's size stops. From 1e-10 to 0.01; the
     *  default is 1e-9, and 1e-4 for #PACKING_SEARCH_FIT. */
    double precision;
    /** The most steps. With this budget alone, the seed fixes the result at any thread count.
     *  Jamming ends by itself; hopping with no budget gets a number of steps worth some seconds. */
    int64_t max_iterations;
    double max_seconds;         /**< The most time inside the steps. */
    const packing_sizes *sizes; /**< For #PACKING_SEARCH_MOST. Copied. */
    int quick;                  /**< With 1, a goal that fills does not randomise. */
} packing_search_options;

/** The state of one search. */
typedef struct packing_search packing_search;

/** Starts a search from the solver's present spheres, which may overlap. The caller ends it with
 *  packing_search_destroy(). An option out of range gives #PACKING_ERROR_ARGUMENT, and a problem
 *  that does not suit the goal #PACKING_ERROR_STATE. On an error `*search` is NULL. */
PACKING_API packing_status packing_search_create(packing_search **search, packing_solver *solver,
                                                 const packing_search_options *options);

/** Frees a search, and leaves its solver as it is. NULL is fine. */
PACKING_API void packing_search_destroy(packing_search *search);

/** One slice of work. Returns #PACKING_RUNNING, or why the search stopped:
 *  - #PACKING_OK: the spheres are jammed, or fit, or hopping has used its budget.
 *  - #PACKING_LIMIT: the budget ended before that, or before hopping had any result.
 *  - #PACKING_STALLED: the spheres do not fit, or cannot be polished to the precision.
 *  - #PACKING_CANCELLED.
 *
 *  After a limit, a cancel or a used budget, further steps go on with the same budget anew. */
PACKING_API packing_status packing_search_step(packing_search *search);

/** Calls packing_search_step() until it returns something else than #PACKING_RUNNING. */
PACKING_API packing_status packing_search_run(packing_search *search);

/** How far a search has come. It may grow at its end. */
typedef struct packing_search_report {
    size_t size; /**< Set it to `sizeof(packing_search_report)` before the call. */
    /** How many results have been put into the solver. While 0, it holds the start. */
    int64_t results;
    double scale; /**< The size of the solver's container over its size at the start. */
    /** The reduced pressure P / (n k T) of hard spheres this close to jamming, by the free-volume
     *  law: the dimension over (1 - fraction / jamming fraction). NaN where that is unknown. */
    double pressure;
    int64_t iterations;  /**< Steps so far. */
    int64_t evaluations; /**< Passes over the gaps and forces. */
    int64_t minima;      /**< Local minima visited. */
} packing_search_report;

/** Fills a report. packing_get_summary() on the solver tells the fraction, contacts and
 *  rattlers. */
PACKING_API packing_status packing_search_get_report(const packing_search *search,
                                                     packing_search_report *report);

/** How crystalline the solver's spheres are: the global bond order Q6 in 3D and psi6 in 2D, and NaN
 *  in other dimensions or without bonds. Bonds join pairs within 1.2 times their contact distance.
 *  A random packing has about 1 / sqrt(bonds); a face-centred cubic crystal 0.575, a hexagonal one
 *  in 2D 1. It needs no search, and takes one pass over the near pairs. */
PACKING_API packing_status packing_get_bond_order(const packing_solver *solver, double *order);

/** The pair correlation g(r) of the centres, in `count` equal bins of distance from 0 to `range`:
 *  the pairs in a bin, over those that independent points would give in packing_get_room(). Only
 *  the part of a shell that lies in the room counts. Without a closed container, the spheres'
 *  bounding box stands in for it. It needs no search. */
PACKING_API packing_status packing_get_pair_correlation(const packing_solver *solver, double range,
                                                        size_t count, double *values);

#endif
