/* The values of the parameters. Their names, ranges and help are in api/parameter_table.c. */
#ifndef PK_METHODS_SETTINGS_H
#define PK_METHODS_SETTINGS_H

typedef enum pk_algorithm { PK_AUTO, PK_DAHA, PK_AHA, PK_NAP, PK_NAV } pk_algorithm;
typedef enum pk_constraint_kind {
    PK_NONSMOOTH,
    PK_SMOOTH,
    PK_CUSTOM_CONSTRAINT
} pk_constraint_kind;
typedef enum pk_objective_kind {
    PK_QUADRATIC,
    PK_NEAREST,
    PK_NO_OBJECTIVE,
    PK_FIELD,
    PK_CUSTOM_OBJECTIVE
} pk_objective_kind;

/* Those that are chosen for the problem are NaN until the caller sets them. */
typedef struct pk_settings {
    pk_algorithm algorithm;
    pk_constraint_kind constraint;
    pk_objective_kind objective;
    double diameter;
    double tolerance, overlap_tolerance, step_tolerance;
    double alpha, beta, gamma, tau, damping;
    double inner_iterations, inner_tolerance;
    double max_iterations, max_seconds;
    double threads, seed, contact_gap;
} pk_settings;

/* The length to go by where every sphere is a point. */
static inline double pk_stand_in(const pk_settings *settings)
{
    return settings->diameter > 0 ? settings->diameter : 1;
}

#endif
