/* What a method sees: the world, the modules and the settings. */
#ifndef PK_METHODS_PROBLEM_H
#define PK_METHODS_PROBLEM_H

#include "geometry/world.h"
#include "kernels/history.h"
#include "methods/settings.h"
#include "support/random.h"

#include <packing/modules.h>

typedef struct pk_problem {
    pk_world world;
    pk_settings settings;
    pk_settings in_use; /* the same, with what was chosen for the problem filled in */
    packing_objective custom_objective; /* their slots are NULL until attached */
    packing_constraint custom_constraint;
    double field[PK_AXES];

    int64_t iterations, evaluations;
    uint64_t draws;       /* random streams used since the spheres were set */
    double gradient_norm; /* of `spheres.gradient` */
    double peak_gradient; /* the largest since the spheres or the objective were set */
    double curvature;     /* of the objective, as of the start of the method */
    bool current;         /* what the method last evaluated is still in place */

    pk_history history;
    double *by_index; /* positions and gradient in the caller's order */
    size_t by_index_capacity;
    struct {
        double *positions; /* by index */
        bool unloaded;
    } given; /* during a first step that rearranges the spheres: how they were */
} pk_problem;

/* What one evaluation found. */
typedef struct pk_reading {
    double overlap, gap; /* the worst, and the widest that carries force */
    double imbalance;    /* |grad W - forces| over the movable spheres */
    double force_squares, change_squares, virial, load; /* as in kernels.h */
} pk_reading;

void pk_problem_release(pk_problem *problem);

/* Starts a reading from a sweep's totals, and counts the evaluation. */
pk_reading pk_problem_read(pk_problem *problem, const pk_totals *totals);

/* Adds a restraint, with the force that it is to have, to a reading. */
void pk_reading_add(pk_reading *reading, const pk_restraint *restraint, double force);

/* Adds `spheres.gradient` to the contact forces in `spheres.imbalance`, and returns the norm. */
double pk_problem_balance(pk_problem *problem);

/* Zeroes the entries of pinned spheres. */
void pk_problem_mask(const pk_problem *problem, double *vector);

/* Gives the pinned spheres their present positions in `positions`, to the bit. */
void pk_problem_hold(const pk_problem *problem, double *positions);

/* The relative gap that makes up for the rounding of the present coordinates. */
double pk_problem_rounding(const pk_problem *problem);

/* About how many spheres lie across a packing of this many. */
double pk_problem_breadth(const pk_problem *problem);

/* Brings the columns in a list that ends with PK_COLUMN_COUNT into being. */
packing_status pk_problem_require(pk_problem *problem, const pk_column_name *columns);

static inline pk_random pk_problem_random(pk_problem *problem)
{
    return pk_random_stream((uint64_t)problem->settings.seed, problem->draws++);
}

#endif
