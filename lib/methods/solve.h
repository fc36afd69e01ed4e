/* A run: steps the method, finishes, and certifies. */
#ifndef PK_METHODS_SOLVE_H
#define PK_METHODS_SOLVE_H

#include "methods/certificate.h"
#include "methods/method.h"

typedef struct pk_solve {
    pk_state state;
    bool opened;  /* the problem has been checked, and found uncertified, since it last changed */
    bool started; /* `state` is the method's */
    bool
        finishing; /* `state.separation` is a finishing pass, and `spheres.anchor` where it began */
    bool blown;    /* the forces are those of a failed solve, and no guess for the next */
    bool objective_changed; /* the host has said so since the last step */
    double goal;            /* the overlap below which a finishing pass is worth trying */
    double pause;           /* steps before a rough reading is checked again */
    unsigned retries;       /* fresh starts after the spheres had wedged */
    bool measured;          /* `certificate` is that of the present state */
    pk_certificate certificate;
} pk_solve;

/* One iteration: PACKING_RUNNING, or why the solve is over. Limits are the caller's. */
packing_status pk_solve_step(pk_problem *problem, pk_solve *solve);

/* The problem has changed: the method will begin anew from the positions and forces. */
void pk_solve_restart(pk_solve *solve);

/* Before a solve that follows a stop with nothing changed: restarts if the host's objective did. */
packing_status pk_solve_resume(pk_problem *problem, pk_solve *solve);

/* Leaves a message of the reason, the worst overlap and its bodies. */
void pk_solve_explain(const pk_problem *problem, const char *reason);

#endif
