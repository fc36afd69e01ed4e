/* Random changes, each made alike to a trial's problem, its witness and its handle. */
#ifndef TESTS_EDIT_H
#define TESTS_EDIT_H

#include "trial.h"

/* One change of any kind, or a few iterations. */
void trial_edit(trial *drawn);

/* Puts every sphere where the witness has it. */
void trial_move_to_witness(trial *drawn);

/* The last two need a box with walls. */
typedef enum flaw_kind {
    PINS_OVERLAP,
    SHORT_LINK,
    PIN_IN_WALL,
    TOO_WIDE,
    NARROW_BOX,
    FLAW_KINDS
} flaw_kind;

typedef struct flaw {
    flaw_kind kind;
    double upper; /* the box's first upper bound, as it was */
} flaw;

/* Adds two spheres, and with them leaves the problem without a solution. */
flaw trial_spoil(trial *drawn);
/* Takes that flaw away again, in one of the ways that a host might. */
void trial_mend(trial *drawn, flaw made);

#endif
