/* What an algorithm provides. It sees geometry through the contact operator alone. */
#ifndef PK_METHODS_METHOD_H
#define PK_METHODS_METHOD_H

#include "problem/problem.h"

/* How well a step's residuals describe the present positions and forces. */
typedef enum pk_accuracy {
    PK_UNMEASURED,
    PK_WORTH_MEASURING, /* there are none, but this is the time to take them */
    PK_ROUGH,
    PK_EXACT /* a certificate can rest on them */
} pk_accuracy;

typedef enum pk_advice {
    PK_GO_ON,
    PK_TRY_FINISHING, /* the positions may do, though the forces do not balance yet */
    PK_HAND_OVER      /* `auto` is to end the solve, from the present positions and forces */
} pk_advice;

/* What a step tells the solve. It arrives as PK_UNMEASURED, with an infinite ratio. */
typedef struct pk_report {
    pk_residuals residuals;
    pk_accuracy accuracy;
    double step_ratio; /* the left side of the paper's stopping rule */
    pk_advice advice;
} pk_report;

/* The workspace starts as zeros, and outlives a restart. The vectors that the method attaches in it
   are freed with it. */
typedef struct pk_method {
    size_t size; /* of the workspace */
    /* Begins from the present positions and forces. `found` is what the certificate measured there,
       or NULL if the bodies were too crowded to list. */
    packing_status (*start)(pk_problem *problem, void *workspace, const pk_residuals *found);
    /* One iteration: PACKING_OK, or why the method cannot go on. After an error the positions and
       forces are as they were, and the step can be tried again. */
    packing_status (*step)(pk_problem *problem, void *workspace, pk_report *report);
    /* The rest may be left out. This one says that the last evaluation is void: the positions, the
       order of the bodies, a parameter or the problem's work vectors have changed. */
    void (*interrupt)(void *workspace);
    /* Stores or restores all that the next step depends on. A clone is made through it too. */
    void (*archive)(pk_archive *archive, pk_problem *problem, void *workspace);
    void (*release)(void *workspace);

    double (*ample_iterations)(double count);  /* the default of max_iterations */
    const struct pk_method *without_objective; /* takes over under an objective that is zero */
    unsigned pause; /* steps before rough residuals that misled are trusted again */
    bool tunable;   /* it goes on with new step sizes and tolerances, without a restart */
    bool separates; /* it removes the last overlap itself, and needs no finishing pass */
    bool may_wedge; /* a stall in overlap is worth a shake and a new start */
} pk_method;

/* A test defines this to add rows. */
#ifndef PK_MORE_ALGORITHMS
#define PK_MORE_ALGORITHMS(ROW)
#endif

/* The row NAME is the word for pk_NAME_method. Checkpoints store places: add rows at the end. */
#define PK_ALGORITHMS(ROW) ROW(auto) ROW(daha) ROW(aha) ROW(nap) ROW(nav) PK_MORE_ALGORITHMS(ROW)

#define PK_ALGORITHM_PLACE(name) PK_ALGORITHM_##name,
enum { PK_ALGORITHMS(PK_ALGORITHM_PLACE) PK_ALGORITHM_COUNT };

#define PK_DECLARE_METHOD(name) extern const pk_method pk_##name##_method;
PK_ALGORITHMS(PK_DECLARE_METHOD)

/* |X - before| / |before|, or infinity if there is no step_tolerance to compare it with. */
static inline double pk_step_ratio(const pk_problem *problem, const double *before)
{
    if (problem->settings.step_tolerance == 0) {
        return INFINITY;
    }
    const pk_layout layout = pk_problem_layout(problem);
    const double square = pk_dense_add(layout, pk_positions(&problem->contacts), -1, before, NULL);
    return sqrt(pk_ratio(square, pk_dense_square(layout, before)));
}

#endif
