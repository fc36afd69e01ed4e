#include "methods/lbfgs.h"

enum { MOST_RETREATS = 6 };

pk_lbfgs pk_lbfgs_start(double length, double force, double usual_limit, double greatest_limit)
{
    const double usual = pk_min(usual_limit, greatest_limit);
    /* A lone pair of unit springs has the curvature 2, and so parts in one step. */
    return (pk_lbfgs){.length = length,
                      .force = force,
                      .scale = 0.5,
                      .limit = usual,
                      .usual = usual,
                      .most = greatest_limit};
}

static size_t row_at(const pk_lbfgs *lbfgs, size_t age)
{
    return (lbfgs->newest + PK_DEPTH - age) % PK_DEPTH;
}

static size_t trial_row(const pk_lbfgs *lbfgs)
{
    return (lbfgs->newest + 1) % PK_DEPTH;
}

unsigned pk_lbfgs_rows(const pk_lbfgs *lbfgs)
{
    unsigned rows = 0;
    for (size_t age = 0; age < lbfgs->count; age++) {
        rows |= 1U << row_at(lbfgs, age);
    }
    return rows;
}

static void accept(pk_lbfgs *lbfgs, pk_history *history, const pk_terms *dots)
{
    float *old = history->gradient;
    history->gradient = history->trial;
    history->trial = old;
    lbfgs->dots = *dots;
    lbfgs->retreat = 0;
    lbfgs->retreats = 0;
}

void pk_lbfgs_rebase(pk_lbfgs *lbfgs, pk_history *history, pk_layout layout, const double *gradient)
{
    double unused = 0;
    const pk_terms dots = pk_history_absorb(history, layout, gradient, 1 / lbfgs->force,
                                            pk_lbfgs_rows(lbfgs), PK_DEPTH, &unused);
    accept(lbfgs, history, &dots);
}

/* The weights of -H g. */
static pk_terms two_loops(const pk_lbfgs *lbfgs)
{
    double alpha[PK_DEPTH] = {0};
    pk_terms weights = {.gradient = -lbfgs->scale};
    for (size_t age = 0; age < lbfgs->count; age++) {
        const size_t k = row_at(lbfgs, age);
        double along = lbfgs->dots.step[k];
        for (size_t newer = 0; newer < age; newer++) {
            along -= alpha[row_at(lbfgs, newer)] * lbfgs->sy[k][row_at(lbfgs, newer)];
        }
        alpha[k] = along / lbfgs->sy[k][k];
        weights.change[k] = lbfgs->scale * alpha[k];
    }
    for (size_t age = lbfgs->count; age-- > 0;) {
        const size_t k = row_at(lbfgs, age);
        double along = weights.gradient * lbfgs->dots.change[k];
        for (size_t other = 0; other < lbfgs->count; other++) {
            const size_t j = row_at(lbfgs, other);
            along += weights.change[j] * lbfgs->yy[k][j];
            along += other > age ? weights.step[j] * lbfgs->sy[j][k] : 0;
        }
        weights.step[k] = -alpha[k] - along / lbfgs->sy[k][k];
    }
    return weights;
}

/* Whether the weights lead downhill, and are small enough for single precision. */
static bool is_sound(const pk_lbfgs *lbfgs, const pk_terms *weights)
{
    double slope = weights->gradient * lbfgs->dots.gradient;
    double size = 0;
    for (size_t age = 0; age < lbfgs->count; age++) {
        const size_t k = row_at(lbfgs, age);
        slope +=
            weights->step[k] * lbfgs->dots.step[k] + weights->change[k] * lbfgs->dots.change[k];
        size += fabs(weights->step[k]) + fabs(weights->change[k]);
    }
    return size < 1e18 && slope < 0;
}

void pk_lbfgs_propose(pk_lbfgs *lbfgs, const pk_history *history, pk_layout layout,
                      const double *from, double *to)
{
    pk_move move = {.limit = lbfgs->limit,
                    .row = trial_row(lbfgs),
                    .length = lbfgs->length,
                    .from = from,
                    .to = to};
    if (lbfgs->retreat > 0) {
        move.weights.step[move.row] = lbfgs->retreat;
        move.length *= 1 - 1 / lbfgs->retreat;
        move.limit = FLT_MAX;
    } else {
        move.weights = two_loops(lbfgs);
        if (!is_sound(lbfgs, &move.weights)) {
            lbfgs->count = 0;
            move.weights = two_loops(lbfgs);
        }
        lbfgs->count =
            (unsigned)pk_fewer(lbfgs->count, PK_DEPTH - 1); /* the oldest gives up its row */
    }
    const pk_moved moved = pk_history_move(history, layout, &move);
    lbfgs->slope = moved.slope;
    lbfgs->limited = moved.limited;
}

static void store_pair(pk_lbfgs *lbfgs, const pk_terms *dots, double sy, double yy)
{
    const size_t row = trial_row(lbfgs);
    for (size_t age = 0; age < lbfgs->count; age++) {
        const size_t k = row_at(lbfgs, age);
        lbfgs->sy[k][row] = dots->step[k] - lbfgs->dots.step[k];
        lbfgs->yy[k][row] = dots->change[k] - lbfgs->dots.change[k];
        lbfgs->yy[row][k] = lbfgs->yy[k][row];
    }
    lbfgs->sy[row][row] = sy;
    lbfgs->yy[row][row] = yy;
    lbfgs->scale = pk_clamp(sy / yy, 1e-15, 1e15);
    lbfgs->newest = (unsigned)row;
    lbfgs->count++;
}

void pk_lbfgs_observe(pk_lbfgs *lbfgs, pk_history *history, pk_layout layout,
                      const double *gradient)
{
    const size_t row = trial_row(lbfgs);
    double yy = 0;
    const pk_terms dots = pk_history_absorb(history, layout, gradient, 1 / lbfgs->force,
                                            pk_lbfgs_rows(lbfgs) | 1U << row, row, &yy);
    const double before = lbfgs->slope;
    const double after = dots.step[row];
    /* By the trapezoid rule the function rose when the slopes' mean is above 0. */
    if (before < 0 && after > -before && lbfgs->retreats < MOST_RETREATS) {
        lbfgs->retreat = pk_max(before / (before - after), 0.1);
        lbfgs->retreats++;
        lbfgs->limit = pk_max(lbfgs->limit * lbfgs->retreat, lbfgs->usual);
        return;
    }
    const bool still_falling = after < 0.5 * before;
    if (lbfgs->retreat == 0 && lbfgs->limited && still_falling) {
        lbfgs->limit = pk_min(2 * lbfgs->limit, lbfgs->most);
    } else {
        lbfgs->limit = pk_max(lbfgs->limit / 2, lbfgs->usual);
    }
    if (before < 0 && after - before > -1e-4 * before && yy > 0) {
        store_pair(lbfgs, &dots, after - before, yy);
    } else {
        /* Flat or curving down, as when falling freely or buckling: go faster. */
        lbfgs->count = before < 0 ? lbfgs->count : 0;
        lbfgs->scale =
            before < 0 && !lbfgs->limited ? pk_min(4 * lbfgs->scale, 1e15) : lbfgs->scale;
    }
    accept(lbfgs, history, &dots);
}
