/* The table that every algorithm fills, and the state that each keeps between steps. */
#ifndef PK_METHODS_METHOD_H
#define PK_METHODS_METHOD_H

#include "methods/descent.h"

/* What a step tells the solve. */
typedef struct pk_report {
    pk_reading reading;
    bool read;  /* the reading describes the present positions and forces, at least roughly */
    bool exact; /* exactly, so that a certificate can rest on it */
    bool worth_reading; /* there is none, but this is the time to take one */
    /* The left side of the paper's stopping rule; below 0 within an inner loop. If the method
       leaves it alone, it is taken between the positions and `spheres.spare`. */
    double step_ratio;
} pk_report;

/* Notices when a figure has stopped falling. */
typedef struct pk_watch {
    double best;
    double steps, steps_at_best;
} pk_watch;

typedef struct pk_separation {
    pk_descent descent;
    double least_margin;
    pk_watch watch;
    unsigned since_margin, shakes, patches;
} pk_separation;

typedef struct pk_lagrangian {
    pk_descent descent;
    struct {
        double error;              /* of the constraints, at the last update of the multipliers */
        double overlap, stiffness; /* when the overlap last fell markedly */
    } progress;
    pk_watch watch;
    unsigned inner, lags;
    bool settling;      /* the contacts have come near the tolerances */
    bool springs_alone; /* the multipliers are not yet in play */
} pk_lagrangian;

typedef struct pk_paper {
    pk_reading reading;
    double unit_slope;
    double degree, load; /* of the busiest sphere, for the parameters that are chosen */
    double caution;      /* 1, and more once those have led into a cycle */
    double steps, inner;
    pk_watch watch;
    bool fresh; /* the multipliers are yet to be taken from the forces */
} pk_paper;

typedef struct pk_state {
    pk_separation separation;
    pk_lagrangian lagrangian;
    pk_paper paper;
} pk_state;

typedef struct pk_method {
    /* Begins from the present positions and forces. `start` is what the certificate read there, or
       NULL if the spheres were too crowded to list. */
    packing_status (*start)(pk_problem *problem, pk_state *state, const pk_reading *start);
    /* One iteration: PACKING_OK, or why the method cannot go on. After an error the positions are
       as they were. If `problem->current` is false, it must first evaluate anew. */
    packing_status (*step)(pk_problem *problem, pk_state *state, pk_report *report);
} pk_method;

extern const pk_method pk_separation_method, pk_lagrangian_method, pk_daha_method, pk_aha_method,
    pk_nap_method, pk_nav_method;

static inline pk_watch pk_watch_start(void)
{
    return (pk_watch){.best = PK_LARGEST};
}

/* Whether the figure has not fallen below `share` of its best for `patience` steps, plus `growth`
   times as many as it took to get there. */
static inline bool pk_watch_stuck(pk_watch *watch, double figure, double share, double patience,
                                  double growth)
{
    watch->steps++;
    if (figure < share * watch->best) {
        watch->best = figure;
        watch->steps_at_best = watch->steps;
    }
    return watch->steps - watch->steps_at_best > patience + growth * watch->steps_at_best;
}

#endif
