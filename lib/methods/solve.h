/* A run: steps the method, finishes, and certifies. */
#ifndef PK_METHODS_SOLVE_H
#define PK_METHODS_SOLVE_H

#include "methods/method.h"

typedef struct pk_workspace {
    const pk_method *method; /* NULL while there is no memory */
    void *memory;
} pk_workspace;

typedef enum pk_phase {
    PK_UNSTARTED, /* the problem is to be checked and measured, and the method started */
    PK_REOPENED,  /* likewise, but the method goes on */
    PK_ITERATING,
    PK_FINISHING /* the method waits while the last overlap is removed */
} pk_phase;

/* A zeroed struct is a new solve. It may move in memory. */
typedef struct pk_solve {
    pk_phase phase;
    pk_workspace own, finishing;
    pk_report report;          /* of the last step, */
    bool stalled, judged;      /* whether that gave PACKING_STALLED, and whether it is dealt with */
    packing_status late_error; /* why not; the caller reports it, and clears it */
    bool objective_changed;    /* the host has said so since the last step */
    bool handed_over;          /* to `auto` */
    double goal;               /* the overlap below which a finishing pass is worth trying */
    unsigned pause;            /* as in pk_method */
    unsigned retries;          /* new starts after the spheres had wedged */
} pk_solve;

const pk_method *pk_method_in_use(const pk_problem *problem, const pk_solve *solve);

/* One iteration: PACKING_RUNNING, or why the solve is over. Limits are the caller's. An error
   leaves the problem as it was. One that comes after the bodies have moved is left in `late_error`
   instead, and the next call judges that step before it takes its own. */
packing_status pk_solve_step(pk_problem *problem, pk_solve *solve);

/* The first thing in a solve or a time step, after pk_undo_begin: see pk_problem_open. */
packing_status pk_solve_open_problem(pk_problem *problem, pk_solve *solve);

/* The method will begin anew from the positions and forces. The second: as the problem has changed.
 */
void pk_solve_end(pk_solve *solve);
void pk_solve_restart(pk_problem *problem, pk_solve *solve);

/* Says that step sizes have changed or, with `tolerances`, that the present state may be certified.
 */
void pk_solve_retune(pk_problem *problem, pk_solve *solve, bool tolerances);

/* Before a solve that follows a stop with nothing changed: restarts if the host's objective did. */
packing_status pk_solve_resume(pk_problem *problem, pk_solve *solve);

void pk_archive_solve(pk_archive *archive, pk_problem *problem, pk_solve *solve);

/* Frees the workspaces; a restart must follow. */
void pk_solve_release(pk_problem *problem, pk_solve *solve);

#endif
