/* What every method works on: the contact operator, the modules and the settings. */
#ifndef PK_PROBLEM_PROBLEM_H
#define PK_PROBLEM_PROBLEM_H

#include "contacts/snapshot.h"
#include "modules/constraints.h"
#include "modules/objectives.h"
#include "problem/settings.h"
#include "support/random.h"

/* The two figures that PACKING_OK vouches for. */
typedef struct pk_certificate {
    double overlap, residual;
} pk_certificate;

/* What the last solve left, besides positions and forces. */
typedef struct pk_outcome {
    bool measured; /* `certificate` is that of the present state */
    bool failed;   /* the forces are no guess for the next solve */
    pk_certificate certificate;
} pk_outcome;

/* What a call that fails must put back. It belongs to undo.c. */
typedef struct pk_undo {
    int64_t iterations, evaluations;
    uint64_t draws;
    double peak_gradient;
    pk_settings in_use;
    pk_outcome outcome;
    bool has_snapshot, oversized; /* the second: its memory is for far more spheres than are left */
    pk_snapshot snapshot;
} pk_undo;

/* It must not move in memory. */
typedef struct pk_problem {
    pk_error *error; /* the owner's */
    pk_team team;
    pk_world world;
    pk_contacts contacts;
    pk_settings settings;
    pk_settings in_use;                 /* the same, with what was chosen for the problem */
    packing_objective custom_objective; /* their slots are NULL until attached */
    packing_constraint custom_constraint;
    double field[PK_AXES];

    int64_t iterations;
    uint64_t draws;    /* random streams used since the spheres were set */
    unsigned wedgings; /* for a method that starts: how often this solve has ended wedged */
    pk_outcome outcome;
    pk_undo undo;

    double *imbalance; /* grad W - J^T f, of the last evaluation */

    /* These belong to objective.c. */
    double *gradient;
    double gradient_norm;
    double peak_gradient; /* the largest since the spheres or the objective were set */
    double curvature;     /* as of the start of the method */
    double *host_call;    /* positions, then gradient, in the caller's order */
    size_t host_call_capacity;
    bool host_call_is_whole;
} pk_problem;

/* What one evaluation found. */
typedef struct pk_residuals {
    double overlap, gap; /* relative: the worst, and the widest that carries force */
    double imbalance;    /* |grad W - J^T f| over the movable bodies */
    double force_squares, virial, dilation; /* as in kernels.h */
} pk_residuals;

/* NULL without memory. The settings are the caller's to fill. */
pk_problem *pk_problem_create(size_t dimension, pk_error *error);
void pk_problem_destroy(pk_problem *problem);

/* Hands the world the parameters that it reads. */
void pk_problem_apply_settings(pk_problem *problem);

/* The sizes of the spheres as they are now, which an edit may have changed. */
pk_sizes pk_problem_measure_sizes(const pk_problem *problem);

/* Whether an evaluation may reach a callback. */
bool pk_problem_calls_host(const pk_problem *problem);

/* Adds `gradient` to the -J^T f in `imbalance`, and returns the norm. */
double pk_problem_balance(pk_problem *problem);

/* All but `imbalance`. */
pk_residuals pk_residuals_of(const pk_totals *totals);

static inline const pk_sizes *pk_problem_sizes(const pk_problem *problem)
{
    return &problem->world.sizes;
}

static inline pk_layout pk_problem_layout(const pk_problem *problem)
{
    return pk_contacts_layout(&problem->contacts);
}

static inline const pk_kernels *pk_problem_kernels(const pk_problem *problem)
{
    return problem->world.kernels;
}

static inline const pk_objective *pk_problem_objective(const pk_problem *problem)
{
    return pk_objectives[problem->settings.objective];
}

static inline const pk_constraint *pk_problem_constraint(const pk_problem *problem)
{
    return pk_constraints[problem->settings.constraint];
}

static inline pk_random pk_problem_random(pk_problem *problem)
{
    return pk_random_stream((uint64_t)problem->settings.seed, problem->draws++);
}

#endif
