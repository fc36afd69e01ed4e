/* Trials as text, so that a problem outlives the generator that drew it.

   Each line is a name and its values, in the order that stored.c gives; `#` starts a comment.
   Numbers read back to the same bits. The calls come last. A damaged file fails the test. */
#ifndef TESTS_STORED_H
#define TESTS_STORED_H

#include "trial.h"

#include <stdio.h>

/* Before the trial's first solve. */
void stored_write_trial(FILE *file, trial *drawn);
void stored_write_call(FILE *file, const trial *drawn, call *next);

/* Gives an open trial. */
void stored_read_trial(FILE *file, const char *name, trial *drawn);
/* False at the end of the file. */
bool stored_read_call(FILE *file, const trial *drawn, call *next);

#endif
