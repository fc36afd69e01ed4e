#include "io/box.h"

#include "support/scalar.h"

/* The least height of a tilted cell, as a share of the edge and of the coordinates that measure
   it. Below that, rounding decides where a point lies. */
static const double THINNEST = 1e-12;

/* In edges: a point this near a face lies on it, so that rounding moves none across the cell. */
static const double ON_FACE = 1e-12;

/* Factors are cut to this, so that their products with edges and duals are finite. */
static const double FARTHEST = 1e200;

pk_box pk_no_box(void)
{
    pk_box box = {.tilted = 0};
    for (int axis = 0; axis < PACKING_MAX_DIMENSION; ++axis) {
        box.lower[axis] = -INFINITY;
        box.upper[axis] = INFINITY;
    }
    return box;
}

bool pk_same_sides(const pk_box *first, const pk_box *second, int axes)
{
    bool same = first->tilted == second->tilted;
    for (int axis = 0; axis < axes; ++axis) {
        same = same && first->lower[axis] == second->lower[axis] &&
               first->upper[axis] == second->upper[axis];
    }
    for (int axis = 0; axis < first->tilted; ++axis) {
        same = same && first->origin.at[axis] == second->origin.at[axis] &&
               first->open[axis] == second->open[axis];
        for (int k = 0; k < first->tilted; ++k) {
            same = same && first->edges[axis].at[k] == second->edges[axis].at[k];
        }
    }
    return same;
}

bool pk_same_box(const pk_box *first, const pk_box *second)
{
    bool same = pk_same_sides(first, second, PACKING_MAX_DIMENSION);
    for (int axis = 0; axis < PACKING_MAX_DIMENSION; ++axis) {
        same = same && first->periodic[axis] == second->periodic[axis];
    }
    return same;
}

bool pk_box_is_given(const pk_box *box)
{
    const pk_box none = pk_no_box();
    return !pk_same_box(box, &none);
}

bool pk_edges_are_upright(int axes, const double *edges, double slack)
{
    bool upright = true;
    for (int axis = 0; axis < axes; ++axis, edges += axes) {
        for (int k = 0; k < axes; ++k) {
            upright =
                upright && (k == axis ? edges[k] >= 0 : fabs(edges[k]) <= slack * edges[axis]);
        }
    }
    return upright;
}

/* Takes out of a vector all that lies along the other edges, and leaves it of length 1. Returns the
   length that was left. */
static double turn_across(const pk_box *box, int axis, pk_point *vector)
{
    const size_t axes = (size_t)box->tilted;
    pk_point basis[PACKING_MAX_DIMENSION];
    size_t count = 0;
    double length = 0;
    for (int other = 0; other <= box->tilted; ++other) {
        const bool last = other == box->tilted;
        basis[count] = last ? *vector : box->edges[other];
        double *next = basis[count].at;
        if (!last && (other == axis || pk_dot(axes, next, next) == 0)) {
            continue;
        }
        for (size_t pass = 0; pass < 2 * count; ++pass) { /* the second round mends the rounding */
            const double *unit = basis[pass % count].at;
            const double along = pk_dot(axes, next, unit);
            for (size_t k = 0; k < axes; ++k) {
                next[k] -= along * unit[k];
            }
        }
        length = pk_normalise(axes, next);
        ++count;
    }
    *vector = basis[count - 1];
    return length;
}

/* Of the axes, the one that stands most nearly across the other edges. */
static pk_point open_edge(const pk_box *box, int axis)
{
    pk_point best = {{0}};
    double most = 0;
    for (int k = 0; k < box->tilted; ++k) {
        pk_point trial = {{0}};
        trial.at[(axis + k) % box->tilted] = 1;
        const double length = turn_across(box, axis, &trial);
        best = length > most ? trial : best;
        most = pk_max(most, length);
    }
    return best;
}

static void bound(pk_box *box)
{
    for (int k = 0; k < box->tilted; ++k) {
        box->lower[k] = box->upper[k] = box->origin.at[k];
        for (int axis = 0; axis < box->tilted; ++axis) {
            const double step = box->edges[axis].at[k];
            const bool endless = box->open[axis] && step != 0;
            box->lower[k] += endless ? -HUGE_VAL : pk_min(step, 0);
            box->upper[k] += endless ? HUGE_VAL : pk_max(step, 0);
        }
    }
}

static bool tilt(pk_box *box, int axes, const double *origin, const double *edges)
{
    double lengths[PACKING_MAX_DIMENSION];
    pk_point reach = {{0}};
    box->tilted = axes;
    for (int axis = 0; axis < axes; ++axis, edges += axes) {
        double length = 0;
        box->edges[axis] = (pk_point){{0}};
        for (int k = 0; k < axes; ++k) {
            box->edges[axis].at[k] = edges[k];
            length = hypot(length, edges[k]);
            reach.at[k] = pk_max(reach.at[k], pk_max(fabs(edges[k]), fabs(origin[k])));
        }
        if (!pk_is_size(length) || !pk_moderate(origin[axis])) {
            return false;
        }
        box->origin.at[axis] = origin[axis];
        box->open[axis] = length == 0;
        lengths[axis] = length;
    }
    for (int axis = 0; axis < axes; ++axis) {
        box->edges[axis] = box->open[axis] ? open_edge(box, axis) : box->edges[axis];
    }
    for (int axis = 0; axis < axes; ++axis) {
        box->duals[axis] = box->edges[axis];
        const double height = turn_across(box, axis, &box->duals[axis]);
        double scale = lengths[axis];
        for (int k = 0; k < axes; ++k) {
            scale = pk_max(scale, fabs(box->duals[axis].at[k]) * reach.at[k]);
        }
        if (height <= THINNEST * (box->open[axis] ? 1 : scale)) {
            return false;
        }
        for (int k = 0; k < axes; ++k) {
            box->duals[axis].at[k] /= height;
        }
    }
    bound(box);
    return true;
}

bool pk_box_set_edges(pk_box *box, int axes, const double *origin, const double *edges)
{
    if (!pk_edges_are_upright(axes, edges, 0)) {
        return tilt(box, axes, origin, edges);
    }
    bool roomy = true;
    box->tilted = 0;
    for (int axis = 0; axis < axes; ++axis) {
        const double side = edges[axis * axes + axis];
        box->lower[axis] = side > 0 ? origin[axis] : -HUGE_VAL;
        box->upper[axis] = side > 0 ? origin[axis] + side : HUGE_VAL;
        roomy = roomy && box->lower[axis] < box->upper[axis];
    }
    return roomy;
}

bool pk_box_has_side(const pk_box *box, int axis)
{
    return axis < box->tilted ? !box->open[axis]
                              : isfinite(box->lower[axis]) && isfinite(box->upper[axis]);
}

void pk_box_get_edges(const pk_box *box, int axes, double *origin, double *edges)
{
    for (int axis = 0; axis < axes; ++axis) {
        const bool closed = pk_box_has_side(box, axis);
        pk_point edge = {{0}};
        if (closed) {
            pk_box_shift(box, axis, 1, &edge);
        }
        origin[axis] = axis < box->tilted ? box->origin.at[axis] : closed ? box->lower[axis] : 0;
        for (int k = 0; k < axes; ++k) {
            edges[axis * axes + k] = edge.at[k];
        }
    }
}

bool pk_box_flatten(pk_box *box)
{
    if (box->tilted < 3) {
        return true;
    }
    double origin[3];
    double e[9];
    pk_box_get_edges(box, 3, origin, e);
    pk_box flat = *box;
    if (fabs(e[2]) > PK_NO_TILT * hypot(e[0], e[1]) ||
        fabs(e[5]) > PK_NO_TILT * hypot(e[3], e[4]) || hypot(e[6], e[7]) > PK_NO_TILT * e[8] ||
        !pk_box_set_edges(&flat, 2, origin, (const double[]){e[0], e[1], e[3], e[4]})) {
        return false;
    }
    *box = flat;
    return true;
}

double pk_box_span(const pk_box *box, int axis, const pk_point *from, const pk_point *to)
{
    if (axis >= box->tilted) {
        return (to->at[axis] - from->at[axis]) / (box->upper[axis] - box->lower[axis]);
    }
    double sum = 0;
    for (int k = 0; k < box->tilted; ++k) {
        sum += box->duals[axis].at[k] * pk_clamp(to->at[k] - from->at[k], -FARTHEST, FARTHEST);
    }
    return sum;
}

double pk_box_fraction(const pk_box *box, int axis, const pk_point *point)
{
    return axis < box->tilted
               ? pk_box_span(box, axis, &box->origin, point)
               : (point->at[axis] - box->lower[axis]) / (box->upper[axis] - box->lower[axis]);
}

void pk_box_shift(const pk_box *box, int axis, double times, pk_point *point)
{
    times = pk_clamp(times, -FARTHEST, FARTHEST);
    if (axis >= box->tilted) {
        point->at[axis] += times * (box->upper[axis] - box->lower[axis]);
        return;
    }
    for (int k = 0; k < box->tilted; ++k) {
        point->at[k] += times * box->edges[axis].at[k];
    }
}

bool pk_box_wrap(const pk_box *box, pk_point *point)
{
    bool outside = false;
    for (int axis = 0; axis < box->tilted; ++axis) {
        const double crossings =
            box->periodic[axis] ? floor(pk_box_fraction(box, axis, point) + ON_FACE) : 0;
        if (crossings != 0) {
            pk_box_shift(box, axis, -crossings, point);
            outside = true;
        }
    }
    return outside;
}
