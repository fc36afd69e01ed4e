/* The contact kernels of parts.h, for any vector width. Besides what loops.inc names, they need
     smaller                       the minimum
     quads                         four numbers from each lane's record, as four vectors */

typedef struct triple {
    lanes x, y, z;
} triple;

INLINE triple plus(triple a, lanes factor, triple b)
{
    return (triple){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z};
}

INLINE triple times(lanes factor, triple a)
{
    return (triple){factor * a.x, factor * a.y, factor * a.z};
}

INLINE lanes dot(triple a, triple b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

INLINE triple cross(triple a, triple b)
{
    return (triple){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* A vector of a part, and the number after it. */
typedef struct field {
    triple vector;
    lanes number;
} field;

INLINE field field_of(const pk_part_pairs *pairs, size_t offset, size_t side, size_t k)
{
    lanes values[4];
    quads((const double *)pairs->parts + offset / sizeof(double), sizeof(pk_part) / sizeof(double),
          pairs->part[side] + k, values);
    return (field){{values[0], values[1], values[2]}, values[3]};
}

INLINE triple offset_of(size_t axes, const pk_part_pairs *pairs, size_t k, field first, field second)
{
    triple offset = {first.vector.x - second.vector.x, first.vector.y - second.vector.y,
                     first.vector.z - second.vector.z};
    if (pairs->shift != NULL) {
        offset.x += load(pairs->shift[0] + k);
        offset.y += load(pairs->shift[1] + k);
        offset.z += axes == 3 ? load(pairs->shift[2] + k) : all(0);
    }
    return offset;
}

INLINE void store_triple(size_t axes, pk_column *columns, size_t k, triple values)
{
    store(columns[0] + k, values.x);
    store(columns[1] + k, values.y);
    if (axes == 3) {
        store(columns[2] + k, values.z);
    }
}

/* `points` lead from the parts' centres to the contact. */
INLINE void store_contact(size_t axes, const pk_part_pairs *pairs, size_t k, triple normal,
                          const triple *points, pk_touches *out)
{
    lanes span = all(0);
    store_triple(axes, out->row, k, normal);
    UNROLL
    for (size_t side = 0; side < 2; side++) {
        const field body = field_of(pairs, offsetof(pk_part, lever), side, k);
        const triple lever = plus(body.vector, all(1), points[side]);
        const lanes sign = all(side == 0 ? 1 : -1);
        const triple torque = times(sign * body.number, cross(lever, normal));
        span -= sign * dot(lever, normal);
        if (axes == 3) {
            store_triple(3, out->row + 3 + 3 * side, k, torque);
        } else {
            store(out->row[2 + side] + k, torque.z);
        }
        if (out->with_levers) {
            store_triple(3, out->lever[side], k, lever);
        }
    }
    store(out->span + k, span);
}

INLINE lanes within_ends(lanes place)
{
    return larger(smaller(place, all(1)), all(-1));
}

INLINE lanes unless_end(const pk_part_pairs *pairs, size_t side, size_t k, lanes place)
{
    if (pairs->end == NULL) {
        return place;
    }
    const lanes end = load(pairs->end[side] + k);
    return pick(above(magnitude(end), all(0)), end, place);
}

/* The least |d + s a - t b| over s and t in [-1, 1]: the lines' nearest point, then each segment's
   point nearest to the other's. Cross products keep the digits of nearly parallel lines. */
INLINE void segments_in(size_t axes, pk_part_pairs pairs, pk_touches *out)
{
    /* In reaches: nearer than this, rounding decides the normal. */
    const lanes meeting = all(1e-9);
    out->crossed_count = 0;
    for (size_t k = 0; k < pairs.count; k += LANES) {
        const field first = field_of(&pairs, offsetof(pk_part, centre), 0, k);
        const field second = field_of(&pairs, offsetof(pk_part, centre), 1, k);
        const field a = field_of(&pairs, offsetof(pk_part, half), 0, k);
        const field b = field_of(&pairs, offsetof(pk_part, half), 1, k);
        const triple d = offset_of(axes, &pairs, k, first, second);
        const triple across = cross(a.vector, b.vector);
        const lanes sine = dot(across, across);
        const lanes lines = dot(cross(b.vector, d), across);
        const lanes both = dot(a.vector, b.vector);
        lanes s = lines / larger(larger(sine, magnitude(lines)), all(DBL_MIN));
        s = unless_end(&pairs, 0, k, s);
        lanes t = unless_end(&pairs, 1, k, within_ends((dot(d, b.vector) + s * both) * b.number));
        s = unless_end(&pairs, 0, k, within_ends((t * both - dot(d, a.vector)) * a.number));
        if (axes == 3 && pairs.end != NULL) {
            /* Beyond an end, the lines' nearest points are folded back toward the middles. So the
               row does not jump from end to end as the two pass through parallel. */
            const choice inner = above(load(pairs.end[0] + k), all(1));
            const lanes other = dot(cross(a.vector, d), across);
            const lanes per_most = all(1) / larger(larger(sine, all(DBL_MIN)), larger(magnitude(lines), magnitude(other)));
            s = pick(inner, (lines * per_most) * (sine * per_most), s);
            t = pick(inner, (other * per_most) * (sine * per_most), t);
        }
        const triple between = plus(plus(d, s, a.vector), all(0) - t, b.vector);
        const lanes distance = root(dot(between, between));
        const lanes reach = first.number + second.number;
        const triple normal = times(all(1) / larger(distance, all(1 / PK_LARGEST)), between);
        const triple points[] = {plus(times(s, a.vector), all(0) - first.number, normal),
                                 plus(times(t, b.vector), second.number, normal)};
        store(out->gap + k, distance - reach);
        store(out->reach + k, reach);
        store_contact(axes, &pairs, k, normal, points, out);
        lanes apart = distance - meeting * reach;
        if (axes == 2) {
            const lanes farther = larger(magnitude(lines), magnitude(dot(cross(a.vector, d), across)));
            apart = smaller(apart, farther - sine);
        }
        out->crossed_count += keep(above(all(0), real_only(false, pairs.count - k, apart)), counting,
                                   (uint32_t)k, out->crossed + out->crossed_count);
    }
}

KERNEL void segments(const pk_part_pairs *pairs, pk_touches *out)
{
    if (pairs->dimension == 3) {
        segments_in(3, *pairs, out);
    } else {
        segments_in(2, *pairs, out);
    }
}

typedef struct matrix {
    lanes xx, yy, zz, xy, xz, yz;
} matrix;

INLINE matrix quadric_of(const pk_quadric *quadrics, const uint32_t *parts)
{
    lanes low[4];
    lanes high[4];
    quads((const double *)quadrics, sizeof *quadrics / sizeof(double), parts, low);
    quads((const double *)quadrics + 4, sizeof *quadrics / sizeof(double), parts, high);
    return (matrix){low[0], low[1], low[2], low[3], high[0], high[1]};
}

INLINE matrix scaled(lanes factor, matrix m)
{
    return (matrix){factor * m.xx, factor * m.yy, factor * m.zz,
                    factor * m.xy, factor * m.xz, factor * m.yz};
}

INLINE triple apply(matrix m, triple v)
{
    return (triple){m.xx * v.x + m.xy * v.y + m.xz * v.z, m.xy * v.x + m.yy * v.y + m.yz * v.z,
                    m.xz * v.x + m.yz * v.y + m.zz * v.z};
}

/* Bilinear, and the adjugate where both are the same. */
INLINE matrix cofactors(matrix a, matrix b)
{
    return (matrix){a.yy * b.zz - a.yz * b.yz, a.xx * b.zz - a.xz * b.xz, a.xx * b.yy - a.xy * b.xy,
                    a.xz * b.yz - a.xy * b.zz, a.xy * b.yz - a.xz * b.yy, a.xy * b.xz - a.xx * b.yz};
}

/* The trace of the product. */
INLINE lanes contracted(matrix a, matrix b)
{
    return a.xx * b.xx + a.yy * b.yy + a.zz * b.zz +
           all(2) * (a.xy * b.xy + a.xz * b.xz + a.yz * b.yz);
}

/* With G(w) = r^T (A + w B)^-1 r = p(w) / d(w), Perram and Wertheim's function is G w / (1 + w).
   It is greatest where 1 + e = -e w, for e = dlog G / dlog w. Newton's method on the logarithms of
   the two sides, within a bracket; the logarithm and the exponential are Pade's. */
INLINE lanes contact_weight(const lanes *p, const lanes *d, lanes w)
{
    /* Convergence is quadratic, so the last step leaves about the square of this error. */
    const lanes last_step = all(1e-4);
    const lanes tiny = all(DBL_EPSILON);
    enum { MOST_STEPS = 60 };
    lanes low = all(0);
    lanes high = all(PK_LARGEST);
    for (int step = 0; step < MOST_STEPS; step++) {
        const lanes p1 = w * p[1], p2 = w * w * p[2];
        const lanes d1 = w * d[1], d2 = w * w * d[2], d3 = w * w * w * d[3];
        const lanes above_line = p[0] + p1 + p2, below_line = d[0] + d1 + d2 + d3;
        const lanes per_both = all(1) / larger(above_line * below_line, all(1 / PK_LARGEST));
        const lanes per_p = below_line * per_both, per_d = above_line * per_both;
        const lanes of_p = (p1 + all(2) * p2) * per_p;
        const lanes of_d = (d1 + all(2) * d2 + all(3) * d3) * per_d;
        const lanes slope = (p1 + all(4) * p2) * per_p - of_p * of_p -
                            (d1 + all(4) * d2 + all(9) * d3) * per_d + of_d * of_d;
        const lanes left = larger(all(1) + of_p - of_d, tiny), rest = larger(of_d - of_p, tiny);
        const lanes right = rest * w, product = left * rest;
        const lanes whole_step = (left + right) * larger(product - slope, tiny * product);
        const lanes most = all(0.75) * whole_step;
        const lanes half_step = larger(smaller((left - right) * product, most), all(0) - most);
        const choice rising = above(left, right);
        low = pick(rising, w, low);
        high = pick(rising, high, w);
        lanes next = w * ((whole_step + half_step) / (whole_step - half_step));
        next = pick(above(larger(next - high, low - next), all(0)), all(0.5) * (low + high), next);
        const lanes excess = magnitude(next - w) - last_step * w;
        w = next;
        if (largest(excess) <= 0) {
            break;
        }
    }
    return w;
}

/* Perram and Wertheim, J. Comput. Phys. 58 (1985). The normal n gives the two a common scale
   n.r / (h1 + h2) at which they touch. The reach is h1 + h2, so the relative gap is that scale less
   1, and the row is the reach times its derivative. Any n gives a gap that is not too wide. */
INLINE void ellipsoids_in(size_t axes, pk_part_pairs pairs, pk_touches *out)
{
    out->crossed_count = 0;
    for (size_t k = 0; k < pairs.count; k += LANES) {
        const triple r = offset_of(axes, &pairs, k, field_of(&pairs, offsetof(pk_part, centre), 0, k),
                                   field_of(&pairs, offsetof(pk_part, centre), 1, k));
        const matrix first = quadric_of(pairs.quadrics, pairs.part[0] + k);
        const matrix second = quadric_of(pairs.quadrics, pairs.part[1] + k);
        const lanes per_size = all(1) / (first.xx + first.yy + first.zz + second.xx + second.yy + second.zz);
        const matrix a = scaled(per_size, first), b = scaled(per_size, second);
        const lanes longest = larger(magnitude(r.x), larger(magnitude(r.y), magnitude(r.z)));
        const choice apart = above(longest, all(1 / PK_LARGEST));
        triple way = times(all(1) / pick(apart, longest, all(1)), r);
        way.x = pick(apart, way.x, all(1));

        const matrix of_a = cofactors(a, a), of_b = cofactors(b, b);
        const triple terms[] = {apply(of_a, way),
                                plus(apply(cofactors(a, b), way), all(1), apply(cofactors(b, a), way)),
                                apply(of_b, way)};
        const lanes p[] = {dot(terms[0], way), dot(terms[1], way), dot(terms[2], way)};
        const lanes d[] = {all(1.0 / 3) * contracted(of_a, a), contracted(of_a, b),
                           contracted(of_b, a), all(1.0 / 3) * contracted(of_b, b)};
        const lanes w = contact_weight(p, d, root(dot(apply(a, way), way) / dot(apply(b, way), way)));

        triple normal = plus(terms[0], w, plus(terms[1], w, terms[2]));
        normal = times(all(1) / root(dot(normal, normal)), normal);
        const triple supports[] = {apply(first, normal), apply(second, normal)};
        const lanes widths[] = {root(dot(supports[0], normal)), root(dot(supports[1], normal))};
        const lanes reach = widths[0] + widths[1], distance = dot(normal, r);
        const lanes share = distance / (reach * widths[0] * widths[1]);
        const triple points[] = {times(all(0) - share * widths[1], supports[0]),
                                 times(share * widths[0], supports[1])};
        store(out->gap + k, distance - reach);
        store(out->reach + k, reach);
        store_contact(axes, &pairs, k, normal, points, out);
    }
}

KERNEL void ellipsoids(const pk_part_pairs *pairs, pk_touches *out)
{
    if (pairs->dimension == 3) {
        ellipsoids_in(3, *pairs, out);
    } else {
        ellipsoids_in(2, *pairs, out);
    }
}
