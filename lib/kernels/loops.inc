/* The kernels, written once for any vector width. The file that includes this one defines:
     LANES, lanes, choice          the width, a vector of doubles, and one truth value a lane
     KERNEL, INLINE                how to declare a function for the instruction set
     FOR_DIMENSION(d, call)        `call`, with `axes` a constant where that pays
     all, load, store              one value in every lane; memory
     larger, root, whole           maximum, square root, nearest whole number
     above, first_lanes, pick      a > b; the lanes below a count; a choice between two vectors
     total, largest                the sum and the maximum of the lanes
     differences                   vectors[first] - vectors[second], one vector an axis
     keep                          appends the chosen lanes' entries to a list */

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

/* Stores the offsets, and returns their squared lengths. */
INLINE lanes measure(const pk_space *space, size_t axes, const double *positions,
                     const pk_span *span, size_t k, pk_pushes *pushes)
{
    lanes offset[PK_AXES];
    differences(axes, positions, span->first + k, span->second + k, offset);
    const lanes square = wrap(space, axes, offset);
    UNROLL
    for (size_t axis = 0; axis < axes; axis++) {
        store(pushes->offset[axis] + k, offset[axis]);
    }
    return square;
}

INLINE lanes component(size_t axes, const double *vectors, const pk_span *span, size_t k,
                       pk_column *along)
{
    lanes difference[PK_AXES];
    differences(axes, vectors, span->first + k, span->second + k, difference);
    lanes sum = all(0);
    UNROLL
    for (size_t axis = 0; axis < axes; axis++) {
        sum += difference[axis] * load(along[axis] + k);
    }
    return sum;
}

INLINE void separate_in(size_t axes, pk_space space, const double *positions, pk_span span,
                        pk_pushes *pushes)
{
    for (size_t k = 0; k < span.count; k += LANES) {
        store(pushes->distance + k, root(measure(&space, axes, positions, &span, k, pushes)));
    }
}

KERNEL void separate(const pk_space *space, const double *positions, const pk_span *span,
                     pk_pushes *pushes)
{
    FOR_DIMENSION(space->dimension, separate_in(axes, *space, positions, *span, pushes));
}

INLINE void project_in(size_t axes, const double *vectors, pk_span span, pk_column *along,
                       double *out)
{
    for (size_t k = 0; k < span.count; k += LANES) {
        store(out + k, component(axes, vectors, &span, k, along));
    }
}

KERNEL void project(size_t dimension, const double *vectors, const pk_span *span, pk_column *along,
                    double *out)
{
    FOR_DIMENSION(dimension, project_in(axes, vectors, *span, along, out));
}

INLINE void raise_maximum(pk_totals *totals, enum pk_pair_maximum which, lanes values)
{
    totals->max[which] = pk_max(totals->max[which], largest(values));
}

INLINE void spring_in(size_t axes, bool loaded, pk_space space, const double *positions,
                      pk_span span, pk_spring law, pk_pushes *pushes, pk_totals *totals)
{
    const lanes zero = all(0);
    lanes squares = zero;
    lanes changes = zero;
    lanes virial = zero;
    lanes overlap = zero;
    lanes gap = zero;
    lanes heaviest = zero;
    size_t active = 0;
    /* Two short loops overlap their roots and divisions far better than one long one. */
    for (size_t k = 0; k < span.count; k += LANES) {
        store(pushes->distance + k, measure(&space, axes, positions, &span, k, pushes));
    }
    for (size_t k = 0; k < span.count; k += LANES) {
        const choice real = first_lanes(span.count - k);
        const lanes reach = load(span.reach + k);
        const lanes distance = pick(real, root(load(pushes->distance + k)), reach);
        const lanes held = loaded ? load(span.multiplier + k) : zero;
        const lanes push = held + all(law.stiffness) * (all(law.inflation) * reach - distance);
        const lanes force = pick(real, larger(push, zero), zero);
        const choice pushing = above(force, zero);
        const lanes per_reach = all(1) / reach;
        const lanes depth = (reach - distance) * per_reach;
        /* Coincident centres have no offset, so any finite weight pushes nothing. */
        store(pushes->weight + k, force / pick(above(distance, zero), distance, reach));
        active += keep(pushing, counting, (uint32_t)k, pushes->active + active);
        squares += force * force;
        virial += force * reach;
        overlap = larger(overlap, depth);
        if (loaded) {
            store(span.force + k, force);
            changes += (force - held) * (force - held);
            gap = larger(gap, pick(pushing, zero - depth, zero));
            heaviest = larger(heaviest, force * per_reach);
        }
    }
    pushes->active_count = active;
    totals->sum[PK_FORCE_SQUARES] += total(squares);
    totals->sum[PK_VIRIAL] += total(virial);
    raise_maximum(totals, PK_OVERLAP, overlap);
    if (loaded) {
        totals->sum[PK_CHANGE_SQUARES] += total(changes);
        raise_maximum(totals, PK_GAP, gap);
        raise_maximum(totals, PK_LOAD, heaviest);
    }
}

KERNEL void spring(const pk_space *space, const double *positions, const pk_span *span,
                   pk_spring law, pk_pushes *pushes, pk_totals *totals)
{
    if (span->force != NULL) {
        FOR_DIMENSION(space->dimension,
                      spring_in(axes, true, *space, positions, *span, law, pushes, totals));
    } else {
        FOR_DIMENSION(space->dimension,
                      spring_in(axes, false, *space, positions, *span, law, pushes, totals));
    }
}

KERNEL void multiply(const pk_span *listed, const double *phis, const double *slopes,
                     pk_update update, pk_pushes *pushes, pk_totals *totals)
{
    const pk_span span = *listed;
    const lanes zero = all(0);
    lanes overlap = zero;
    lanes gap = zero;
    size_t active = 0;
    for (size_t k = 0; k < span.count; k += LANES) {
        const choice real = first_lanes(span.count - k);
        const lanes reach = load(span.reach + k);
        const lanes distance = pick(real, load(pushes->distance + k), reach);
        const lanes phi = pick(real, load(phis + k), zero);
        const lanes lambda = larger(load(span.multiplier + k) + all(update.beta) * phi, zero);
        const lanes force = lambda * pick(real, load(slopes + k), zero);
        const lanes depth = (reach - distance) / reach;
        const choice pushing = above(force, zero);
        store(span.multiplier + k, lambda);
        store(span.force + k, force);
        store(pushes->weight + k, force * (all(1) + all(update.stiffening) * phi) /
                                      pick(above(distance, zero), distance, reach));
        active += keep(pushing, counting, (uint32_t)k, pushes->active + active);
        overlap = larger(overlap, depth);
        gap = larger(gap, pick(pushing, zero - depth, zero));
    }
    pushes->active_count = active;
    raise_maximum(totals, PK_OVERLAP, overlap);
    raise_maximum(totals, PK_GAP, gap);
}

/* The excess is linear in the forces, so its value at Nesterov's extrapolated point follows from
   the last two, and the pass itself measures a point that can be certified. */
INLINE void ascend_in(size_t axes, const double *velocities, pk_span span, pk_ascent ascent,
                      pk_pushes *pushes, pk_totals *totals)
{
    const lanes zero = all(0);
    lanes rise = zero;
    lanes bend = zero;
    lanes allowed = zero;
    lanes overlap = zero;
    lanes gap = zero;
    size_t active = 0;
    pushes->along = span.notes + PK_ROW_NORMAL;
    for (size_t k = 0; k < span.count; k += LANES) {
        const choice real = first_lanes(span.count - k);
        const lanes reach = load(span.reach + k);
        const lanes parting = component(axes, velocities, &span, k, span.notes + PK_ROW_NORMAL);
        const lanes clearance = load(span.notes[PK_ROW_GAP] + k) + all(ascent.dt) * parting;
        const lanes excess = all(ascent.margin) * reach - clearance;
        const lanes growth = excess - load(span.notes[PK_ROW_EXCESS] + k);
        const lanes force = load(span.force + k);
        const lanes change = force - load(span.multiplier + k);
        const lanes step = all(ascent.pace) * load(span.notes[PK_ROW_STEP] + k);
        const lanes free = force + step * excess + all(ascent.momentum) * (change + step * growth);
        const lanes next = pick(real, larger(free, zero), zero);
        const lanes width = pick(real, clearance / reach, zero);
        store(span.notes[PK_ROW_EXCESS] + k, excess);
        store(span.multiplier + k, next);
        store(pushes->weight + k, next);
        active += keep(above(next, zero), counting, (uint32_t)k, pushes->active + active);
        rise += change * excess;
        bend -= change * growth;
        allowed += change * change / step;
        overlap = larger(overlap, zero - width);
        gap = larger(gap, pick(above(force, zero), width, zero));
    }
    pushes->active_count = active;
    totals->sum[PK_ASCENT] += total(rise);
    totals->sum[PK_BEND] += total(bend);
    totals->sum[PK_BEND_ALLOWED] += total(allowed);
    raise_maximum(totals, PK_OVERLAP, overlap);
    raise_maximum(totals, PK_GAP, gap);
}

KERNEL void ascend(size_t dimension, const double *velocities, const pk_span *span,
                   const pk_ascent *ascent, pk_pushes *pushes, pk_totals *totals)
{
    FOR_DIMENSION(dimension, ascend_in(axes, velocities, *span, *ascent, pushes, totals));
}

INLINE size_t scan_in(size_t axes, const pk_space *restrict space, const pk_cloud *restrict cloud,
                      const double *restrict point, double extent, const pk_run *restrict runs,
                      size_t run_count, uint32_t *restrict found)
{
    size_t count = 0;
    for (size_t run = 0; run < run_count; run++) {
        const size_t end = runs[run].end;
        for (size_t k = runs[run].begin; k < end; k += LANES) {
            lanes offset[PK_AXES];
            UNROLL
            for (size_t axis = 0; axis < axes; axis++) {
                offset[axis] = all(point[axis]) - load(cloud->centre[axis] + k);
            }
            const lanes reach =
                pick(first_lanes(end - k), all(extent) + load(cloud->extent + k), all(0));
            const choice near = above(reach * reach, wrap(space, axes, offset));
            count += keep(near, cloud->sphere + k, 0, found + count);
        }
    }
    return count;
}

KERNEL size_t scan(const pk_space *space, const pk_cloud *cloud, const double *point, double extent,
                   const pk_run *runs, size_t run_count, uint32_t *found)
{
    size_t count = 0;
    FOR_DIMENSION(space->dimension,
                  count = scan_in(axes, space, cloud, point, extent, runs, run_count, found));
    return count;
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
