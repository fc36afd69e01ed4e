/* Randomises hard spheres by Metropolis's method, so that every arrangement without overlap becomes
   as likely as any other.

   In each round every sphere gets a cage, a small cube placed at random about it, and stays in
   that. So one list of pairs is complete for the round; and as a cage is as likely for any point
   in it, the cages add no bias. */
#ifndef PK_SEARCH_MIXING_H
#define PK_SEARCH_MIXING_H

#include "geometry/pairs.h"
#include "problem/problem.h"

/* Radii within a factor of 2 share a length of step. */
enum { PK_SIZE_CLASSES = 16 };

typedef struct pk_neighbour {
    uint32_t sphere;
    uint32_t shift; /* its place among the shifts; the first is 0 */
} pk_neighbour;

typedef struct pk_caged_pair {
    uint32_t first;
    pk_neighbour second; /* the next shift is the opposite, unless this one is the first */
} pk_caged_pair;

typedef struct pk_mixing {
    pk_random random;
    int64_t rounds, most_rounds, sweeps;
    double stride[PK_SIZE_CLASSES]; /* as a share of the longest step */

    /* By slot. The first owns the memory of the doubles. */
    double *cages, *skin, *step;
    double *probed, *slack; /* where the walls were last measured, and the room that was left */
    size_t *start;          /* of a sphere's neighbours */

    pk_pair_search search;
    pk_caged_pair *pairs;
    pk_neighbour *neighbours;
    double *shifts;
    size_t pair_count, shift_count, pair_capacity, neighbour_capacity, shift_capacity;
} pk_mixing;

/* `mixing` is zeroed, and is to be released in any case. The spheres do not overlap. */
packing_status pk_mixing_open(pk_mixing *mixing, pk_problem *problem, double effort);
void pk_mixing_release(pk_mixing *mixing);

/* One round. After an error some spheres may have moved, and still none overlaps. */
packing_status pk_mixing_step(pk_mixing *mixing, pk_problem *problem);

#endif
