/* A time step under way, and the paths along which it would move the bodies. */
#ifndef PK_METHODS_TIMESTEP_STATE_H
#define PK_METHODS_TIMESTEP_STATE_H

#include "methods/stall.h"
#include "methods/timestep/dual.h"

/* It starts as zeros, must not move in memory, and keeps only its vectors from step to step. */
typedef struct pk_timestep {
    pk_dual dual;
    double *origin;       /* where the rows are linearised */
    double *share;        /* by body, for an unfinished step */
    double gap_goal;      /* the widest loaded gap to end with */
    double bond_band;     /* the widest relative range of a link that counts as a bond */
    double rounding;      /* the least margin */
    double start_overlap; /* before the step */
    double first_overlap; /* at the origin */
    double fit_error;     /* how far the curved rows were off when last measured; 0 without any */
    double error, gap;    /* of the latest iterate */
    double steps;
    double breadth;             /* how many bodies news may have to cross */
    double origin_steps;        /* since the ascent last began */
    double virial, best_virial; /* at the last look for a jam, and with the least error */
    double settling_seconds; /* that the last unfinished step took to end; kept from step to step */
    pk_stall stall, deep_stall, fit_stall;
    bool warm;         /* it began with forces */
    bool contradicted; /* the rows of some origin had no solution */
    bool pins_move;    /* some pinned body follows a wish */
    bool forced;       /* that, or a wall does */
    unsigned origins;  /* taken since the first */
} pk_timestep;

/* Whether to stand still breaks no constraint, so that the step has an answer. */
static inline bool pk_timestep_may_stand(const pk_problem *problem, const pk_timestep *step)
{
    return !step->forced && step->start_overlap <= problem->settings.overlap_tolerance;
}

/* In diameters. */
double pk_timestep_move(const pk_problem *problem, const pk_timestep *step, const double *velocity);

/* The rows that this velocity, which may be NULL, could break. */
pk_list_request pk_timestep_rows(const pk_timestep *step, const double *velocity);

/* Lists those, and linearises them at the origin. */
packing_status pk_timestep_list(pk_problem *problem, pk_timestep *step, pk_list_request request);

/* Writes where the bodies are after a share of the step to the trial, and puts the walls there. */
pk_path pk_timestep_follow(const pk_problem *problem, const pk_timestep *step, double share);

/* Moves the bodies to the trial; or gives PACKING_INFEASIBLE if things that yield to no force
   would overlap there. */
packing_status pk_timestep_arrive(pk_problem *problem, pk_timestep *step,
                                  pk_certificate certificate);

#endif
