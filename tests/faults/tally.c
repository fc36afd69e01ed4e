#include "tally.h"

#include <math.h>
#include <stdio.h>

/* The chance that a library as good as the measured one, but with other rounding, exceeds one
   allowance. */
static const double false_alarm = 1e-3;

void tally_add(tally *count, outcome end)
{
    const bool certified = end.status == PACKING_OK;
    count->of[end.known].solves += 1;
    count->of[end.known].certified += certified;
    count->of[end.known].evaluations += end.evaluations;
    count->of[end.known].certified_evaluations += certified ? end.evaluations : 0;
    count->of[end.known].met = true;
    count->of[end.known].missed |= !certified;
    count->faults += end.faulty;
}

void tally_end_trial(tally *count)
{
    for (size_t k = 0; k < PROSPECTS; ++k) {
        count->of[k].trials += count->of[k].met;
        count->of[k].missed_trials += count->of[k].missed;
        count->of[k].met = count->of[k].missed = false;
    }
}

/* A quantile of the binomial law. Terms are kept as logarithms, as the first ones may underflow. */
static size_t allowance(size_t trials, double rate)
{
    double term = (double)trials * log1p(-rate);
    double sum = exp(term);
    size_t misses = 0;
    while (sum < 1 - false_alarm && misses < trials) {
        term += log((double)(trials - misses) / (double)(misses + 1) * rate / (1 - rate));
        sum += exp(term);
        ++misses;
    }
    return misses;
}

bool tally_report(const tally *count, const double rates[UNKNOWN])
{
    bool passed = count->faults == 0;
    printf("%-13s %7s %9s %12s %12s %7s %7s %7s\n", "", "solves", "certified", "evaluations",
           "in certified", "trials", "missed", "allowed");
    for (size_t k = 0; k < PROSPECTS; ++k) {
        printf("%-13s %7zu %9zu %12lld %12lld %7zu", prospect_names[k], count->of[k].solves,
               count->of[k].certified, (long long)count->of[k].evaluations,
               (long long)count->of[k].certified_evaluations, count->of[k].trials);
        if (k < UNKNOWN) {
            const size_t missed = count->of[k].missed_trials;
            const size_t allowed = allowance(count->of[k].trials, rates[k]);
            printf(" %7zu %7zu%s", missed, allowed, missed > allowed ? "  too many" : "");
            passed = passed && missed <= allowed;
        }
        printf("\n");
    }
    printf("%zu faults\n", count->faults);
    (void)fflush(stdout);
    return passed;
}
