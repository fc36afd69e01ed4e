#include "methods/descent/lbfgs.h"

/* Backward steps in a row, and the least share of its step that one keeps. */
enum { MOST_RETREATS = 6 };
static const double least_retreat = 0.1;

/* These keep the scale and the weights within single precision. */
static const double greatest_scale = 1e15, greatest_weights = 1e18;

/* A step makes a pair if it flattened the slope by this share. If not, the scale grows so much. */
static const double least_curvature = 1e-4, speed_up = 4;

void pk_lbfgs_start(pk_lbfgs *lbfgs, double length, double force, double usual_limit,
                    double greatest_limit)
{
    const double usual = pk_min(usual_limit, greatest_limit);
    /* A lone pair of unit springs has the curvature 2, and so parts in one step. */
    *lbfgs = (pk_lbfgs){.history = lbfgs->history,
                        .length = length,
                        .force = force,
                        .scale = 0.5,
                        .limit = usual,
                        .usual = usual,
                        .least = usual,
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

/* The bit set of the rows that hold a pair. */
static unsigned stored_rows(const pk_lbfgs *lbfgs)
{
    unsigned rows = 0;
    for (size_t age = 0; age < lbfgs->count; age++) {
        rows |= 1U << row_at(lbfgs, age);
    }
    return rows;
}

static void accept(pk_lbfgs *lbfgs, const pk_terms *dots)
{
    pk_history *history = &lbfgs->history;
    float *old = history->gradient;
    history->gradient = history->trial;
    history->trial = old;
    lbfgs->dots = *dots;
    lbfgs->retreat = 0;
    lbfgs->retreats = 0;
}

void pk_lbfgs_rebase(pk_lbfgs *lbfgs, pk_layout layout, const double *gradient)
{
    double unused = 0;
    const pk_terms dots = pk_history_absorb(&lbfgs->history, layout, gradient, 1 / lbfgs->force,
                                            stored_rows(lbfgs), PK_DEPTH, &unused);
    accept(lbfgs, &dots);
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
    return size < greatest_weights && slope < 0;
}

void pk_lbfgs_propose(pk_lbfgs *lbfgs, pk_layout layout, const double *from, double *to)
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
        lbfgs->count -= lbfgs->count == PK_DEPTH; /* the oldest gives up its row */
    }
    const pk_moved moved = pk_history_move(&lbfgs->history, layout, &move);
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
    lbfgs->scale = pk_clamp(sy / yy, 1 / greatest_scale, greatest_scale);
    lbfgs->newest = (unsigned)row;
    lbfgs->count++;
}

void pk_lbfgs_observe(pk_lbfgs *lbfgs, pk_layout layout, const double *gradient)
{
    const size_t row = trial_row(lbfgs);
    double yy = 0;
    const pk_terms dots = pk_history_absorb(&lbfgs->history, layout, gradient, 1 / lbfgs->force,
                                            stored_rows(lbfgs) | 1U << row, row, &yy);
    const double before = lbfgs->slope;
    const double after = dots.step[row];
    /* By the trapezoid rule the function rose when the slopes' mean is above 0. */
    if (before < 0 && after > -before && lbfgs->retreats < MOST_RETREATS) {
        lbfgs->retreat = pk_max(before / (before - after), least_retreat);
        lbfgs->retreats++;
        lbfgs->limit = pk_max(lbfgs->limit * lbfgs->retreat, lbfgs->least);
        return;
    }
    const bool still_falling = after < before / 2;
    if (lbfgs->retreat == 0 && lbfgs->limited && still_falling) {
        lbfgs->limit = pk_min(2 * lbfgs->limit, lbfgs->most);
    } else {
        lbfgs->limit = pk_max(lbfgs->limit / 2,
                              pk_min(lbfgs->usual, (lbfgs->retreat == 0 ? 2 : 1) * lbfgs->limit));
    }
    if (before < 0 && after - before > -least_curvature * before && yy > 0) {
        store_pair(lbfgs, &dots, after - before, yy);
    } else {
        /* Flat or curving down, as when falling freely or buckling: go faster. */
        lbfgs->count = before < 0 ? lbfgs->count : 0;
        lbfgs->scale = before < 0 && !lbfgs->limited
                           ? pk_min(speed_up * lbfgs->scale, greatest_scale)
                           : lbfgs->scale;
    }
    accept(lbfgs, &dots);
}

void pk_archive_lbfgs(pk_archive *archive, pk_lbfgs *lbfgs, pk_layout layout, bool proposed)
{
    pk_history *history = &lbfgs->history;
    const size_t length = pk_length(layout);
    PK_ARCHIVE_SCALES(archive, &lbfgs->length, &lbfgs->force, &lbfgs->scale, &lbfgs->limit,
                      &lbfgs->usual, &lbfgs->least, &lbfgs->most);
    PK_ARCHIVE_REALS(archive, &lbfgs->slope, &lbfgs->retreat);
    PK_ARCHIVE_DOUBLES(archive, lbfgs->sy);
    PK_ARCHIVE_DOUBLES(archive, lbfgs->yy);
    PK_ARCHIVE_DOUBLES(archive, lbfgs->dots);
    pk_archive_number(archive, &lbfgs->count, PK_DEPTH);
    pk_archive_number(archive, &lbfgs->newest, PK_DEPTH - 1);
    pk_archive_number(archive, &lbfgs->retreats, MOST_RETREATS);
    pk_archive_flag(archive, &lbfgs->limited);
    if (archive->fault != NULL ||
        !pk_archive_allocated(archive, pk_history_reserve(history, length))) {
        return;
    }
    for (size_t k = 0; k < PK_DEPTH; k++) {
        const bool stored = stored_rows(lbfgs) >> k & 1;
        const bool tried = k == trial_row(lbfgs) && (proposed || lbfgs->retreat > 0);
        pk_archive_items(archive, history->step[k], stored || tried ? length : 0, sizeof(float));
        pk_archive_items(archive, history->change[k], stored ? length : 0, sizeof(float));
    }
    pk_archive_items(archive, history->gradient, length, sizeof(float));
    pk_archive_flag(archive, &history->scaled);
    pk_archive_items(archive, history->scaling, history->scaled ? length : 0, sizeof(float));
}
