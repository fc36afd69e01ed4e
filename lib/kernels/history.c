#include "kernels/history.h"

#include "kernels/kernels.h"
#include "support/memory.h"

#include <cblas.h>
#include <string.h>

enum { ROWS = 2 * PK_DEPTH + 3, LINE = 64 / sizeof(float) };

/* The loops over plain vectors are the same in every dimension. */
enum { ANY_TUNED_DIMENSION = 3 };

bool pk_history_reserve(pk_history *history, size_t length)
{
    if (history->block != NULL && length <= history->capacity) {
        return true;
    }
    /* An odd number of cache lines a row keeps the rows out of each other's cache sets. */
    const size_t stride = (pk_headroom(length) / LINE | 1) * LINE;
    if (!pk_resize(&history->block, 0, stride, ROWS * sizeof(float))) {
        return false;
    }
    history->capacity = stride;
    float *row = history->block;
    for (size_t k = 0; k < PK_DEPTH; k++, row += 2 * stride) {
        history->step[k] = row;
        history->change[k] = row + stride;
    }
    history->gradient = row;
    history->trial = row + stride;
    history->scaling = row + 2 * stride;
    return true;
}

void pk_history_release(pk_history *history)
{
    pk_free(history->block);
    *history = (pk_history){0};
}

typedef struct moving {
    const pk_history *history;
    const pk_move *move;
} moving;

static void add_row(int length, double weight, const float *row, float *sum)
{
    if (weight != 0) {
        cblas_saxpy(length, (float)weight, row, 1, sum, 1);
    }
}

static void displace_scaled(size_t length, double unit, const float *step, const float *scaling,
                            const double *restrict from, double *restrict to)
{
    for (size_t k = 0; k < length; k++) {
        /* Subtracting +0 keeps every bit of a pinned sphere, even the sign of a zero. */
        to[k] = from[k] - (0 - unit * (double)(scaling[k] * step[k]));
    }
}

static void move_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const pk_history *history = ((const moving *)context)->history;
    const pk_move *move = ((const moving *)context)->move;
    const pk_kernels *kernels = pk_kernels_fastest(ANY_TUNED_DIMENSION);
    _Alignas(64) float sum[PK_TILE];
    for (size_t at = begin; at < end; at += PK_TILE) {
        const size_t length = pk_fewer(PK_TILE, end - at);
        float *step = history->step[move->row] + at;
        memset(sum, 0, length * sizeof *sum);
        add_row((int)length, move->weights.gradient, history->gradient + at, sum);
        for (size_t k = 0; k < PK_DEPTH; k++) {
            add_row((int)length, move->weights.step[k], history->step[k] + at, sum);
            add_row((int)length, move->weights.change[k], history->change[k] + at, sum);
        }
        if (kernels->stride(length, sum, (float)move->limit, move->length, move->from + at, step,
                            move->to + at)) {
            totals->max[0] = 1;
        }
        totals->sum[0] += (double)cblas_sdot((int)length, step, 1, history->gradient + at, 1);
        if (history->scaled) {
            displace_scaled(length, move->length, step, history->scaling + at, move->from + at,
                            move->to + at);
        }
    }
}

pk_moved pk_history_move(const pk_history *history, pk_layout layout, const pk_move *move)
{
    const pk_totals totals =
        pk_parallel(layout.team, pk_length(layout), pk_block_size(layout.count) * layout.width,
                    move_task, &(moving){history, move});
    return (pk_moved){totals.sum[0], totals.max[0] > 0};
}

typedef struct absorbing {
    const pk_history *history;
    const double *gradient;
    double factor;
    unsigned rows;
    size_t row;
} absorbing;

enum { STEP_DOTS = 0, CHANGE_DOTS = PK_DEPTH, TRIAL_SQUARE = 2 * PK_DEPTH, CHANGE_SQUARE };

static double dot(size_t length, const float *a, const float *b)
{
    return (double)cblas_sdot((int)length, a, 1, b, 1);
}

static void absorb_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const absorbing *with = context;
    const pk_history *history = with->history;
    const pk_kernels *kernels = pk_kernels_fastest(ANY_TUNED_DIMENSION);
    for (size_t at = begin; at < end; at += PK_TILE) {
        const size_t length = pk_fewer(PK_TILE, end - at);
        const double *gradient = with->gradient + at;
        float *restrict trial = history->trial + at;
        kernels->narrow(length, with->factor, gradient, trial);
        for (size_t k = 0; k < (history->scaled ? length : 0); k++) {
            trial[k] *= history->scaling[at + k];
        }
        totals->sum[TRIAL_SQUARE] += dot(length, trial, trial);
        if (with->row < PK_DEPTH) {
            float *change = history->change[with->row] + at;
            memcpy(change, trial, length * sizeof *trial);
            cblas_saxpy((int)length, -1, history->gradient + at, 1, change, 1);
            totals->sum[CHANGE_SQUARE] += dot(length, change, change);
        }
        for (size_t k = 0; k < PK_DEPTH; k++) {
            if (with->rows >> k & 1) {
                totals->sum[STEP_DOTS + k] += dot(length, history->step[k] + at, trial);
                totals->sum[CHANGE_DOTS + k] += dot(length, history->change[k] + at, trial);
            }
        }
    }
}

pk_terms pk_history_absorb(const pk_history *history, pk_layout layout, const double *gradient,
                           double factor, unsigned rows, size_t row, double *change_square)
{
    const absorbing with = {history, gradient, factor, rows, row};
    const pk_totals totals =
        pk_parallel(layout.team, pk_length(layout), pk_block_size(layout.count) * layout.width,
                    absorb_task, &with);
    pk_terms dots = {.gradient = totals.sum[TRIAL_SQUARE]};
    memcpy(dots.step, totals.sum + STEP_DOTS, sizeof dots.step);
    memcpy(dots.change, totals.sum + CHANGE_DOTS, sizeof dots.change);
    *change_square = totals.sum[CHANGE_SQUARE];
    return dots;
}
