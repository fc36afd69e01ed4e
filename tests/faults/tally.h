/* Counts how solves end, and holds the misses against an allowance. */
#ifndef TESTS_TALLY_H
#define TESTS_TALLY_H

#include "judge.h"

/* A miss is a solve that has a witness and ends uncertified. The solves of one trial tend to miss
   together, so the allowance is on trials, which are independent. */
typedef struct tally {
    struct {
        size_t solves, certified;
        int64_t evaluations, certified_evaluations;
        size_t trials, missed_trials;
        bool met, missed; /* in the present trial */
    } of[PROSPECTS];
    size_t faults;
} tally;

void tally_add(tally *count, outcome end);
void tally_end_trial(tally *count);

/* Prints the table. Returns whether there was no fault, and no more trials missed than chance
   explains at `rates`: for each prospect with a witness, the share of trials that miss. */
bool tally_report(const tally *count, const double rates[UNKNOWN]);

#endif
