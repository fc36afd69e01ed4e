// Capsules, ellipsoids and clumps. A convex body, in pixels from its centre, has `extents` along
// the three axes, `front(x, y)`, the depth of its surface or NaN, and `inset(x, y, z)`, about how
// far a point lies inside, which also leaves the outward direction in `normal`.

const SPHERE = 0, CAPSULE = 1, ELLIPSOID = 2, CLUMP = 3;
const kindOf = (frame, i) => frame.shapes.length ? frame.shapes[4 * i] : SPHERE;

class Capsule {
    constructor(axis, half, radius) {
        Object.assign(this, { axis, half, radius, normal: [0, 0, 0] });
        this.extents = axis.map(part => half * Math.abs(part) + radius);
    }

    /** Where the line of sight meets the endless cylinder tells which ball on the axis it meets. */
    front(x, y) {
        const { axis, half, radius } = this, ux = axis[0], uy = axis[1], uz = axis[2];
        const along = x * ux + y * uy, across = ux * ux + uy * uy, side = x * uy - y * ux;
        const met = across < 1e-12 ? half * uz
            : (along + uz * Math.sqrt(across * radius * radius - side * side)) / across;
        const t = Math.max(-half, Math.min(half, met));
        return t * uz + Math.sqrt(radius * radius - (x - t * ux) ** 2 - (y - t * uy) ** 2);
    }

    inset(x, y, z) {
        const { axis, half, normal } = this;
        const t = Math.max(-half, Math.min(half, x * axis[0] + y * axis[1] + z * axis[2]));
        normal[0] = x - t * axis[0];
        normal[1] = y - t * axis[1];
        normal[2] = z - t * axis[2];
        return this.radius - Math.sqrt(dot(normal, normal));
    }
}

class Ellipsoid {
    constructor(axes, halves) {
        const sum = term => axes.reduce((total, axis, k) => total + term(axis, halves[k]), 0);
        const all = [0, 1, 2];
        this.form = all.map(a => all.map(b => sum((axis, half) => axis[a] * axis[b] / half ** 2)));
        this.extents = all.map(a => Math.sqrt(sum((axis, half) => (axis[a] * half) ** 2)));
        this.radius = Math.min(...halves);
        this.normal = [0, 0, 0];
    }

    front(x, y) {
        const a = this.form[0], b = this.form[1], c = this.form[2], middle = c[0] * x + c[1] * y;
        const level = a[0] * x * x + 2 * a[1] * x * y + b[1] * y * y - 1;
        return (Math.sqrt(middle * middle - c[2] * level) - middle) / c[2];
    }

    inset(x, y, z) {
        const { form, normal } = this;
        for (let k = 0; k < 3; k++) normal[k] = form[k][0] * x + form[k][1] * y + form[k][2] * z;
        const level = Math.sqrt(normal[0] * x + normal[1] * y + normal[2] * z);
        return level ? (1 - level) * level / Math.sqrt(dot(normal, normal)) : this.radius;
    }
}

/** Where a body's own axes point. */
function axesOf(frame, i) {
    const [w, x, y, z] = frame.turns.subarray(4 * i, 4 * i + 4);
    return [[1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)],
            [2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)],
            [2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)]];
}

/** Calls `visit` with the offset and the radius of each sphere of a clump with these axes. */
function eachMember(frame, i, axes, radius, visit) {
    const first = frame.shapes[4 * i + 1], count = frame.shapes[4 * i + 2];
    for (let k = first; k < first + count; k++) {
        const [x, y, z, share] = frame.members.subarray(4 * k, 4 * k + 4);
        visit([0, 1, 2].map(a => radius * (x * axes[0][a] + y * axes[1][a] + z * axes[2][a])),
              radius * share);
    }
}

/** A capsule or an ellipsoid with these axes, enlarged by `scale` and no thinner than `least`. */
function convexBody(frame, i, axes, scale, least) {
    const sizes = [...frame.shapes.subarray(4 * i + 1, 4 * i + 4)].map(size => scale * size);
    return kindOf(frame, i) === CAPSULE
        ? new Capsule(axes[0], sizes[0], Math.max(scale * frame.radii[i], least))
        : new Ellipsoid(axes, sizes.map(half => Math.max(half, least)));
}

/** How far a body reaches from its centre along an axis, on the side 1 or -1. */
function extentOf(frame, i, axis, side) {
    const kind = kindOf(frame, i);
    if (kind === SPHERE) return frame.radii[i];
    if (kind !== CLUMP) return convexBody(frame, i, axesOf(frame, i), 1, 0).extents[axis];
    let extent = -Infinity;
    eachMember(frame, i, axesOf(frame, i), frame.radii[i],
               (offset, radius) => extent = Math.max(extent, side * offset[axis] + radius));
    return extent;
}

/** Draws a body whose centre is `seen`. The arguments after `scale` are those of Raster.sphere. */
function drawBody(raster, camera, frame, i, [x, y, z], scale, ...style) {
    const kind = kindOf(frame, i), radius = scale * frame.radii[i];
    const axes = axesOf(frame, i).map(axis => camera.rows.map(row => dot(row, axis)));
    if (kind === CLUMP) {
        eachMember(frame, i, axes, radius, (offset, own) =>
            raster.sphere(i, x + offset[0], y + offset[1], z + offset[2], own, ...style));
    } else {
        raster.convex(i, x, y, z, convexBody(frame, i, axes, scale, LEAST_RADIUS), ...style);
    }
}
