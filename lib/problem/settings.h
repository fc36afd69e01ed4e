/* The values of the parameters. Their names, ranges and help are in api/parameter_table.c. */
#ifndef PK_PROBLEM_SETTINGS_H
#define PK_PROBLEM_SETTINGS_H

/* Those that are chosen for the problem are NaN until the caller sets them. */
typedef struct pk_settings {
    unsigned algorithm, constraint, objective; /* places in their tables */
    double diameter;
    double tolerance, overlap_tolerance, step_tolerance;
    double alpha, beta, gamma, tau, damping;
    double inner_iterations, inner_tolerance;
    double max_iterations, max_seconds;
    double threads, seed, contact_gap, lattice_start, move_pinned;
    double clearance, wall_clearance;
} pk_settings;

#endif
