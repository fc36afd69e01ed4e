/* One copy of the problem, with springs for contacts, and its energy.

   A load presses the spheres together: either the objective, or a pressure that swells all radii in
   a fixed container, which is the same as shrinking the container. The *strain* says how hard: it
   is about the sum of a sphere's overlaps, in diameters, over 2. As it goes to 0 the spheres become
   hard. */
#ifndef PK_SEARCH_ENERGY_H
#define PK_SEARCH_ENERGY_H

#include "methods/descent/lbfgs.h"
#include "methods/solve.h"
#include "search/goal.h"

/* Below this strain, overlaps drown in the rounding of the coordinates. */
#define PK_LEAST_STRAIN 1e-12

typedef enum pk_activity {
    PK_IDLE,
    PK_RELAXING,
    PK_ANNEALING,
    PK_HARDENING,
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
    const pk_goal *goal;
    pk_random random;

    double size;        /* the factor on the given radii */
    double listed_size; /* the part of it that is in the world's radii; the rest is a margin */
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
    double *motion; /* each velocity times the root of its mass */
    double kinetic; /* twice the kinetic energy */
    pk_solve solve;

    double energy, virial; /* of the springs, at the last evaluation */
    double *earlier;
    bool on_course;          /* `earlier` is the present minimum at ten times the strain */
    double earlier_estimate; /* of that one */
    double *round_best;      /* the positions of the lowest minimum in a round of hopping */
    bool settled; /* the last relaxation came near enough to a minimum for the next two to hold */
    double bound; /* no hard packing near here costs less */
    double estimate;        /* of what the nearest one costs */
    pk_candidate candidate; /* of the last hardening or solve */
    bool has_best; /* the world holds that candidate, with its forces, and it beats the best */
} pk_walker;

/* Puts `size` into the world's radii, which voids the lists. */
void pk_energy_resize(pk_walker *walker);

/* Wakes and sorts the spheres, clears the forces, and weighs each sphere by its size. */
packing_status pk_energy_prepare(pk_walker *walker);

/* Writes the gradient of springs and objective to `imbalance`, and sets `energy` and
   `virial`. The lists are made anew if more than `tolerated` spheres have outrun them. */
packing_status pk_energy_evaluate(pk_walker *walker, const double *positions, size_t tolerated);

/* Whether the lists are complete for the present positions. */
bool pk_energy_is_complete(const pk_walker *walker);

/* Makes the springs' pushes, times `factor`, the contacts' forces. */
packing_status pk_energy_load(pk_walker *walker, double factor, pk_residuals *residuals);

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

#endif
