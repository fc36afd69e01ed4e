/* One copy of the problem, with springs for contacts, and the things that a search has it do.

   A load presses the spheres together: either the objective, or a pressure that swells all radii in
   a fixed container, which is the same as shrinking the container. The *strain* says how hard: it
   is about the sum of a sphere's overlaps, in diameters, over 2. As it goes to 0 the spheres become
   hard. */
#ifndef PK_SEARCH_WALKER_H
#define PK_SEARCH_WALKER_H

#include "methods/solve.h"
#include "search/quest.h"

/* Below this strain, overlaps drown in the rounding of the coordinates. */
#define PK_LEAST_STRAIN 1e-12

typedef enum pk_activity {
    PK_IDLE,
    PK_RELAXING,
    PK_ANNEALING,
    PK_APPRAISING,
    PK_SOLVING
} pk_activity;

/* Temperatures are given as reduced pressures, P / (n k T). Hard spheres of any dimension and
   spread of sizes stop flowing at about 25. */
typedef struct pk_cooling {
    double strain, from, to;
    int64_t steps;
} pk_cooling;

typedef struct pk_walker {
    pk_problem *problem;
    const pk_quest *quest;
    pk_random random;

    double size;        /* the factor on the given radii */
    double listed_size; /* the part of it that is in the world's radii; the rest is inflation */
    double unit;        /* the diameter that strains refer to */
    double response;    /* the strain that the objective would cause at weight 1 */
    double strain;

    pk_activity activity;
    bool untangled, begun;
    int64_t steps, most_steps;
    double tolerance;    /* of a relaxation: the imbalance over the contact forces */
    double opening_size; /* at its beginning */
    pk_lbfgs lbfgs;
    pk_cooling cooling;
    double motion; /* twice the kinetic energy */
    pk_solve solve;

    double energy, virial;   /* of the springs, at the last evaluation */
    bool on_course;          /* `spheres.anchor` is the present minimum at ten times the strain */
    double earlier_estimate; /* of that one */
    bool settled; /* the last relaxation came near enough to a minimum for the next two to hold */
    double bound; /* no hard packing near here costs less */
    double estimate; /* of what the nearest one costs */
    pk_find find;    /* of the last appraisal or solve */
    bool holding;    /* the world holds that find, with its forces, and it beats the best */
} pk_walker;

/* walker.c */

/* The walker changes the problem at will. It must not move in memory. */
packing_status pk_walker_open(pk_walker *walker, pk_problem *problem, const pk_quest *quest,
                              uint64_t stream);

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
/* Makes a find of the present state. */
void pk_walker_appraise(pk_walker *walker);
/* Makes a find by a plain solve with the given radii, if that works. */
void pk_walker_solve(pk_walker *walker, int64_t most_steps);

/* Enough steps for nearly every relaxation. */
int64_t pk_walker_patience(const pk_walker *walker);

/* springs.c */

/* Puts `size` into the world's radii, which voids the lists. */
void pk_springs_resize(pk_walker *walker);

/* Wakes and sorts the spheres, clears the forces, and weighs each sphere by its size. */
packing_status pk_springs_prepare(pk_walker *walker);

/* Writes the gradient of springs and objective to `spheres.imbalance`, and sets `energy` and
   `virial`. The lists are made anew if more than `tolerated` spheres have outrun them. */
packing_status pk_springs_evaluate(pk_walker *walker, const double *positions, size_t tolerated);

/* Whether the lists were complete for the present positions. */
bool pk_springs_are_complete(const pk_walker *walker);

/* Makes the springs' pushes, times `factor`, the contacts' forces. */
packing_status pk_springs_load(pk_walker *walker, double factor, pk_reading *reading);

/* The virial that balances the load. */
static inline double pk_walker_load(const pk_walker *walker)
{
    return walker->strain * (double)walker->problem->world.spheres.count * walker->unit *
           walker->unit;
}

/* The factor on the objective. */
static inline double pk_walker_weight(const pk_walker *walker)
{
    return walker->strain / walker->response;
}

/* annealing.c */

packing_status pk_annealing_tick(pk_walker *walker);

#endif
