#include "kernels/dense.h"

#include "kernels/parallel.h"
#include "kernels/specialise.h"

#include <cblas.h>
#include <string.h>

typedef struct operands {
    size_t dimension;
    double factor;
    const double *base, *x;
    double *out;
} operands;

static pk_totals over_entries(pk_layout layout, pk_task task, const operands *with)
{
    return pk_parallel(layout.team, pk_length(layout), pk_block_size(layout.count) * layout.width,
                       task, with);
}

static int tile_at(size_t at, size_t end)
{
    return (int)pk_fewer(PK_TILE, end - at);
}

static void copy_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const operands *with = context;
    (void)totals;
    if (end > begin) {
        memcpy(with->out + begin, with->x + begin, (end - begin) * sizeof(double));
    }
}

void pk_dense_copy(pk_layout layout, const double *from, double *to)
{
    over_entries(layout, copy_task, &(operands){.x = from, .out = to});
}

static void add_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const operands *with = context;
    _Alignas(64) double unkept[PK_TILE];
    for (size_t at = begin; at < end; at += PK_TILE) {
        const int length = tile_at(at, end);
        double *out = with->out == NULL ? unkept : with->out + at;
        if (with->base != with->out) {
            memcpy(out, with->base + at, (size_t)length * sizeof *out);
        }
        cblas_daxpy(length, with->factor, with->x + at, 1, out, 1);
        totals->sum[0] += cblas_ddot(length, out, 1, out, 1);
    }
}

double pk_dense_add(pk_layout layout, const double *base, double factor, const double *x,
                    double *out)
{
    const operands with = {.factor = factor, .base = base, .x = x, .out = out};
    return over_entries(layout, add_task, &with).sum[0];
}

static void scale_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const operands *with = context;
    (void)totals;
    for (size_t at = begin; at < end; at += PK_TILE) {
        cblas_dscal(tile_at(at, end), with->factor, with->out + at, 1);
    }
}

void pk_dense_scale(pk_layout layout, double factor, double *x)
{
    over_entries(layout, scale_task, &(operands){.factor = factor, .out = x});
}

static void square_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const operands *with = context;
    for (size_t at = begin; at < end; at += PK_TILE) {
        totals->sum[0] += cblas_ddot(tile_at(at, end), with->x + at, 1, with->x + at, 1);
    }
}

double pk_dense_square(pk_layout layout, const double *x)
{
    return over_entries(layout, square_task, &(operands){.x = x}).sum[0];
}

/* The point is repeated along a short row of spheres, so that BLAS sees unit strides. */
enum { ROW = 64 };

static void shift_task(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    const operands *with = context;
    const size_t dimension = with->dimension;
    const size_t row = pk_fewer(ROW * dimension, end - begin);
    _Alignas(64) double points[ROW * PK_AXES];
    _Alignas(64) double sums[ROW * PK_AXES];
    _Alignas(64) double unkept[ROW * PK_AXES];
    for (size_t at = 0; at < row; at += dimension) {
        for (size_t axis = 0; axis < dimension; axis++) {
            points[at + axis] = with->base[axis];
            sums[at + axis] = 0;
        }
    }
    for (size_t at = begin; at < end; at += row) {
        const int length = (int)pk_fewer(row, end - at);
        double *out = with->out == NULL ? unkept : with->out + at;
        if (with->out != with->x) {
            memcpy(out, with->x + at, (size_t)length * sizeof *out);
        }
        cblas_daxpy(length, -1, points, 1, out, 1);
        cblas_daxpy(length, 1, out, 1, sums, 1);
        totals->sum[PK_AXES] += cblas_ddot(length, out, 1, out, 1);
    }
    for (size_t at = 0; at < row; at += dimension) {
        for (size_t axis = 0; axis < dimension; axis++) {
            totals->sum[axis] += sums[at + axis];
        }
    }
}

double pk_dense_shift(pk_layout layout, const double *x, const double *point, double *out,
                      double *sum)
{
    const operands with = {.dimension = layout.width, .base = point, .x = x, .out = out};
    const pk_totals totals = over_entries(layout, shift_task, &with);
    memcpy(sum, totals.sum, layout.width * sizeof *sum);
    return totals.sum[PK_AXES];
}

PK_INLINE void find_bounds(size_t axes, size_t count, const double *x, double *lowest,
                           double *highest)
{
    double low[PK_AXES];
    double high[PK_AXES];
    UNROLL
    for (size_t axis = 0; axis < axes; axis++) {
        low[axis] = high[axis] = x[axis];
    }
    for (size_t i = 1; i < count; i++) {
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            low[axis] = pk_min(low[axis], x[i * axes + axis]);
            high[axis] = pk_max(high[axis], x[i * axes + axis]);
        }
    }
    UNROLL
    for (size_t axis = 0; axis < axes; axis++) {
        lowest[axis] = low[axis];
        highest[axis] = high[axis];
    }
}

void pk_dense_bounds(pk_layout layout, const double *x, double *lowest, double *highest)
{
    PK_WITH_AXES(layout.width, find_bounds(axes, layout.count, x, lowest, highest));
}
