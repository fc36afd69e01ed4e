/* The kernels, written once for any vector width. The file that includes this one defines:
     LANES, lanes, choice          the width, a vector of doubles, and one truth value a lane
     KERNEL, INLINE                how to declare a function for the instruction set
     FOR_DIMENSION(d, call)        `call`, with `axes` a constant where that pays
     all, load, store              one value in every lane; memory
     larger, root, whole           maximum, square root, nearest whole number
     above, first_lanes, pick      a > b; the lanes below a count; a choice between two vectors
     total, largest                the sum and the maximum of the lanes
     differences                   vectors[first] - vectors[second], one vector an axis
     keep                          appends the chosen lanes' entries to a list
     SINGLE_KERNELS                the kernels of single.h for it */

static const uint32_t counting[PK_WIDEST] = {0, 1, 2, 3, 4, 5, 6, 7};

/* Takes the offsets to their nearest images, and returns their squared lengths. */
INLINE lanes wrap(const pk_space *space, size_t axes, lanes *offset)
{
    lanes square = all(0);
    UNROLL
    for (size_t axis = 0; axis < axes; axis++) {
        if (space->periodic) {
            offset[axis] -=
                all(space->period[axis]) * whole(offset[axis] * all(space->inverse[axis]));
        }
        square += offset[axis] * offset[axis];
    }
    return square;
}

INLINE void measure_in(size_t axes, pk_space space, const double *positions, pk_batch pairs,
                       pk_column *offsets, double *distances, double *gaps)
{
    for (size_t k = 0; k < pairs.count; k += LANES) {
        lanes offset[PK_AXES];
        differences(axes, positions, pairs.first + k, pairs.second + k, offset);
        const lanes distance = root(wrap(&space, axes, offset));
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            store(offsets[axis] + k, offset[axis]);
        }
        store(distances + k, distance);
        store(gaps + k, distance - load(pairs.reach + k));
    }
}

KERNEL void measure(const pk_space *space, const double *positions, const pk_batch *pairs,
                    pk_column *offset, double *distance, double *gap)
{
    FOR_DIMENSION(space->dimension,
                  measure_in(axes, *space, positions, *pairs, offset, distance, gap));
}

/* Coincident centres have no offset, so any finite quotient serves. */
INLINE lanes per_distance(lanes values, const double *distances, size_t k)
{
    if (distances == NULL) {
        return values;
    }
    const lanes distance = load(distances + k);
    return values / pick(above(distance, all(0)), distance, all(1));
}

INLINE void project_in(size_t axes, const double *velocity, pk_batch pairs, pk_normals normals,
                       double *rate)
{
    for (size_t k = 0; k < pairs.count; k += LANES) {
        lanes difference[PK_AXES];
        differences(axes, velocity, pairs.first + k, pairs.second + k, difference);
        lanes sum = all(0);
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            sum += difference[axis] * load(normals.offset[axis] + k);
        }
        store(rate + k, per_distance(sum, normals.distance, k));
    }
}

KERNEL void project(size_t dimension, const double *velocity, const pk_batch *pairs,
                    pk_normals normals, double *rate)
{
    FOR_DIMENSION(dimension, project_in(axes, velocity, *pairs, normals, rate));
}

INLINE lanes magnitude(lanes values)
{
    return larger(values, all(0) - values);
}

/* Zeroes the lanes past the end of a batch. Nearly all batches are `full`, and get a loop without
 * it. */
INLINE lanes real_only(bool full, size_t left, lanes values)
{
    if (full) {
        return values;
    }
    return pick(first_lanes(left), values, all(0));
}

INLINE size_t weigh_in(bool full, pk_batch pairs, const double *distance, double *weight,
                       uint32_t *active)
{
    size_t count = 0;
    for (size_t k = 0; k < pairs.count; k += LANES) {
        const lanes push = real_only(full, pairs.count - k, load(pairs.push + k));
        store(weight + k, per_distance(push, distance, k));
        count += keep(above(magnitude(push), all(0)), counting, (uint32_t)k, active + count);
    }
    return count;
}

KERNEL size_t weigh(const pk_batch *pairs, const double *distance, double *weight, uint32_t *active)
{
    return pairs->count == PK_CHUNK ? weigh_in(true, *pairs, distance, weight, active)
                                    : weigh_in(false, *pairs, distance, weight, active);
}

/* The nearest force that a row can exert. */
INLINE lanes feasible(bool bilateral, lanes force)
{
    return bilateral ? force : larger(force, all(0));
}

/* The worst relative overlap, and the widest relative gap that carries force. */
typedef struct extremes {
    lanes overlap, gap;
} extremes;

INLINE void track(extremes *worst, bool bilateral, lanes relative_gap, lanes force)
{
    if (bilateral) {
        worst->overlap = larger(worst->overlap, magnitude(relative_gap));
    } else {
        worst->overlap = larger(worst->overlap, all(0) - relative_gap);
        worst->gap = larger(worst->gap, pick(above(force, all(0)), relative_gap, all(0)));
    }
}

INLINE void raise_maximum(pk_totals *totals, enum pk_row_maximum which, lanes values)
{
    totals->max[which] = pk_max(totals->max[which], largest(values));
}

INLINE void spring_in(bool full, bool loaded, bool bilateral, pk_batch rows, pk_spring spring,
                      const double *factors, pk_totals *totals)
{
    const lanes zero = all(0);
    const lanes margin = all(bilateral ? 0 : spring.margin);
    lanes squares = zero;
    lanes virial = zero;
    extremes worst = {zero, zero};
    for (size_t k = 0; k < rows.count; k += LANES) {
        const lanes reach = load(rows.reach + k);
        const lanes gap = real_only(full, rows.count - k, load(rows.gap + k));
        const lanes held = loaded ? load(rows.multiplier + k) : zero;
        const lanes per_reach = all(1) / reach;
        lanes stiffness = all(spring.stiffness);
        if (loaded && factors != NULL) {
            stiffness *= real_only(full, rows.count - k, load(factors + k)) * per_reach;
        }
        const lanes free = held + stiffness * (margin * reach - gap);
        const lanes force = real_only(full, rows.count - k, feasible(bilateral, free));
        store(rows.push + k, force);
        squares += force * force;
        virial += force * reach;
        track(&worst, bilateral, gap * per_reach, force);
        if (loaded) {
            store(rows.force + k, force);
        }
    }
    totals->sum[PK_FORCE_SQUARES] += total(squares);
    totals->sum[PK_VIRIAL] += bilateral ? 0 : total(virial);
    raise_maximum(totals, PK_OVERLAP, worst.overlap);
    if (loaded) {
        raise_maximum(totals, PK_GAP, worst.gap);
    }
}

KERNEL void spring(const pk_batch *rows, pk_spring spring, const double *factors, pk_totals *totals)
{
    if (rows->bilateral) {
        spring_in(false, rows->force != NULL, true, *rows, spring, factors, totals);
    } else if (rows->count < PK_CHUNK) {
        spring_in(false, rows->force != NULL, false, *rows, spring, factors, totals);
    } else if (rows->force != NULL) {
        spring_in(true, true, false, *rows, spring, factors, totals);
    } else {
        spring_in(true, false, false, *rows, spring, factors, totals);
    }
}

KERNEL void multiply(const pk_batch *batch, const double *phis, const double *slopes,
                     pk_update update, pk_totals *totals)
{
    const pk_batch rows = *batch;
    const lanes zero = all(0);
    extremes worst = {zero, zero};
    for (size_t k = 0; k < rows.count; k += LANES) {
        const choice real = first_lanes(rows.count - k);
        const lanes phi = pick(real, load(phis + k), zero);
        const lanes lambda =
            feasible(rows.bilateral, load(rows.multiplier + k) + all(update.beta) * phi);
        const lanes force = lambda * pick(real, load(slopes + k), zero);
        const lanes stiffer = all(update.stiffening) * pick(above(zero, force), zero - phi, phi);
        store(rows.multiplier + k, lambda);
        store(rows.force + k, force);
        store(rows.push + k, force * (all(1) + stiffer));
        track(&worst, rows.bilateral, pick(real, load(rows.gap + k), zero) / load(rows.reach + k),
              force);
    }
    raise_maximum(totals, PK_OVERLAP, worst.overlap);
    raise_maximum(totals, PK_GAP, worst.gap);
}

/* The excess is linear in the forces, so its value at Nesterov's extrapolated point follows from
   the last two, and the pass itself measures a point that can be certified. */
KERNEL void ascend(const pk_batch *batch, const pk_ascent *given, pk_totals *totals)
{
    const pk_batch rows = *batch;
    const pk_ascent ascent = *given;
    const lanes zero = all(0);
    const lanes margin = all(rows.bilateral ? 0 : ascent.margin);
    const lanes ahead = all(1 - ascent.heaviness);
    lanes rise = zero;
    lanes squares = zero;
    lanes virial = zero;
    lanes curvature = zero;
    lanes allowed = zero;
    extremes worst = {zero, zero};
    for (size_t k = 0; k < rows.count; k += LANES) {
        const choice real = first_lanes(rows.count - k);
        const lanes reach = load(rows.reach + k);
        const lanes gap =
            pick(real, load(rows.gap + k) + all(ascent.dt) * load(rows.rate + k), zero);
        const lanes excess = margin * reach - gap;
        const lanes growth = excess - pick(real, load(rows.notes[PK_EXCESS_NOTE] + k), zero);
        const lanes force = load(rows.force + k);
        const lanes change = force - load(rows.multiplier + k);
        const lanes step =
            all(ascent.step_factor) * pick(real, load(rows.notes[PK_STEP_NOTE] + k), all(1));
        const lanes free = force + step * excess + all(ascent.momentum) * (change + ahead * step * growth);
        const lanes next = pick(real, feasible(rows.bilateral, free), zero);
        store(rows.notes[PK_EXCESS_NOTE] + k, excess);
        store(rows.multiplier + k, next);
        store(rows.push + k, next);
        rise += change * excess;
        curvature -= change * growth;
        allowed += change * change / step;
        const lanes relative = gap / reach;
        virial += larger(force, zero - force) * reach;
        squares += relative * (relative - larger(relative, zero));
        track(&worst, rows.bilateral, relative, force);
    }
    totals->sum[PK_VIRIAL] += total(virial);
    totals->sum[PK_OVERLAP_SQUARES] += total(squares);
    totals->sum[PK_ASCENT] += total(rise);
    totals->sum[PK_CURVATURE] += total(curvature);
    totals->sum[PK_CURVATURE_ALLOWED] += total(allowed);
    raise_maximum(totals, PK_OVERLAP, worst.overlap);
    raise_maximum(totals, PK_GAP, worst.gap);
}

/* The last two are left to the compiler, which vectorises them for the instruction set. */

KERNEL bool stride(size_t length, const float *restrict wanted, float limit, double unit,
                   const double *restrict from, float *restrict step, double *restrict to)
{
    int clipped = 0;
    for (size_t k = 0; k < length; k++) {
        const float floored = wanted[k] > -limit ? wanted[k] : -limit;
        step[k] = floored < limit ? floored : limit;
        clipped |= step[k] != wanted[k];
    }
    for (size_t k = 0; k < length; k++) {
        to[k] = from[k] + unit * (double)step[k];
    }
    return clipped != 0;
}

KERNEL void narrow(size_t length, double factor, const double *restrict from, float *restrict to)
{
    for (size_t k = 0; k < length; k++) {
        to[k] = (float)(factor * from[k]);
    }
}

#include "kernels/parts.inc"

#define TABLE(name)                                                                             \
    {                                                                                           \
        name, measure, project, weigh, spring, multiply, ascend, stride, narrow, SINGLE_KERNELS, \
            segments, ellipsoids                                                                \
    }
