/* A solve whose every claim is checked. */
#ifndef TESTS_JUDGE_H
#define TESTS_JUDGE_H

#include "trial.h"

/* What the test knows of a solve before it begins. Up to UNKNOWN there is a witness. A problem is
   open if it has room to spare and no obstacle, pin or link to get stuck on. */
typedef enum prospect {
    OPEN_RUN,
    CLEAR_RUN,    /* not open, from no overlap */
    HINDERED_RUN, /* not open, from an overlap */
    PAPER_RUN,    /* by DAHA, NAP or NAV, on a short budget */
    AHA_RUN,      /* the same by AHA, which circles a minimum without reaching it */
    CLEAR_STEP,   /* from no overlap, so that to stand still is allowed */
    LINKED_STEP,  /* the same with links */
    OPEN_STEP,    /* from a shallow overlap */
    TANGLED_STEP, /* from any other: nothing may pass through anything on the way to the witness */
    UNKNOWN,
    IMPOSSIBLE,
    PROSPECTS
} prospect;

typedef struct outcome {
    prospect known;
    packing_status status;
    int64_t evaluations;
    bool faulty;
} outcome;

extern const char *const prospect_names[PROSPECTS];

/* A fault is printed: a false PACKING_OK, a PACKING_INFEASIBLE that the test cannot prove, an error
   or a floating-point exception. With `verbose`, so is giving up where there is a witness. The
   problem's positions follow the solve. */
outcome trial_solve(trial *drawn, const call *next, bool verbose);

#endif
