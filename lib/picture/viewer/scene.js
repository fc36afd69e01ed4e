// Decodes the frames, and draws one of them through a camera.

const scene = JSON.parse(document.getElementById("scene").textContent);
const solid = scene.dimension === 3;
const ARRAYS = {
    centres: Float32Array, radii: Float32Array, overlaps: Uint8Array, pressures: Uint8Array,
    types: Uint16Array, pairs: Uint32Array, forces: Uint8Array, lines: Float32Array,
    shapes: Float32Array, turns: Float32Array, members: Float32Array,
};
const WALL_COLOUR = 0x1f2933;

function decode(text, Type) {
    const binary = atob(text), bytes = new Uint8Array(binary.length);
    const swap = scene.littleEndian ? 0 : Type.BYTES_PER_ELEMENT - 1;
    for (let i = 0; i < bytes.length; i++) bytes[i ^ swap] = binary.charCodeAt(i);
    return new Type(bytes.buffer);
}

/** An array is decoded when first needed. One that a frame lacks is the previous frame's. */
function arrayOf(index, name) {
    const frame = scene.frames[index];
    if (frame[name] === undefined) frame[name] = arrayOf(index - 1, name);
    if (typeof frame[name] === "string") frame[name] = decode(frame[name], ARRAYS[name]);
    return frame[name];
}

function frameAt(index) {
    const frame = scene.frames[index];
    if (!frame.radiusRange) {
        for (const name in ARRAYS) arrayOf(index, name);
        const first = frame.radii[0] ?? 0;
        frame.radiusRange = [frame.radii.reduce((a, b) => Math.min(a, b), first),
                             frame.radii.reduce((a, b) => Math.max(a, b), first)];
    }
    return frame;
}

/** The function from a sphere's index to its colour. */
function painter(frame, colouring) {
    const palette = scene.palettes[colouring], [least, greatest] = frame.radiusRange;
    if (colouring === "type") return i => palette[frame.types[i] % palette.length];
    if (colouring === "size")
        return i => palette[255 * (frame.radii[i] - least) / (greatest - least || 1) | 0];
    const shades = colouring === "overlap" ? frame.overlaps : frame.pressures;
    return i => palette[shades[i]];
}

/** An orthographic view. `pan` is in units of the window's shorter side. */
class Camera {
    constructor() {
        this.reset();
    }

    reset() {
        Object.assign(this, { turn: Math.PI / 6, tilt: Math.PI / 9, zoom: 1, pan: [0, 0] });
    }

    /** Fits the first and the last frame into a raster, then applies zoom and pan. */
    aim(width, height) {
        const ends = [scene.frames[0], scene.frames.at(-1)], axes = [0, 1, 2];
        const lower = axes.map(a => Math.min(...ends.map(frame => frame.lower[a])));
        const upper = axes.map(a => Math.max(...ends.map(frame => frame.upper[a])));
        const sides = axes.map(a => upper[a] - lower[a] || 1), shorter = Math.min(width, height);
        this.scale = this.zoom * (solid ? 1.04 * shorter / Math.hypot(...sides)
            : 0.94 * Math.min(width / sides[0], height / sides[1]));
        const c = Math.cos(this.turn), s = Math.sin(this.turn);
        const ct = Math.cos(this.tilt), st = Math.sin(this.tilt);
        this.rows = solid ? [[c, s, 0], [st * s, -st * c, -ct], [ct * s, -ct * c, st]]
            : [[1, 0, 0], [0, -1, 0], [0, 0, 1]];
        this.offset = [0, 0, 0];
        const middle = this.project(axes.map(a => (lower[a] + upper[a]) / 2), 0, []);
        this.offset = [width / 2 + this.pan[0] * shorter - middle[0],
                       height / 2 + this.pan[1] * shorter - middle[1], -middle[2]];
    }

    project(values, at, seen) {
        for (let k = 0; k < 3; k++) {
            const row = this.rows[k];
            seen[k] = this.offset[k] + this.scale *
                (row[0] * values[at] + row[1] * values[at + 1] + row[2] * values[at + 2]);
        }
        return seen;
    }

    /** The plane where coordinate `axis` equals `place`, in pixels, facing `side`: 1 or -1. */
    plane({ axis, side, place }) {
        const [x, y, z] = this.rows.map(row => side * row[axis]), [ox, oy, oz] = this.offset;
        return { x, y, z, offset: side * place * this.scale + x * ox + y * oy + z * oz };
    }
}

/** Indices from the nearest to the farthest, in buckets: enough to skip most hidden spheres. */
function nearestFirst(indices, depths) {
    const BUCKETS = 1024, starts = new Uint32Array(BUCKETS + 1);
    let far = Infinity, near = -Infinity;
    for (const i of indices) {
        far = Math.min(far, depths[i]);
        near = Math.max(near, depths[i]);
    }
    const bucket = i => (near - depths[i]) / (near - far || 1) * (BUCKETS - 1) | 0;
    for (const i of indices) starts[bucket(i) + 1]++;
    for (let k = 0; k < BUCKETS; k++) starts[k + 1] += starts[k];
    const sorted = new Uint32Array(indices.length);
    for (const i of indices) sorted[starts[bucket(i)]++] = i;
    return sorted;
}

function drawChains(raster, camera, frame, shown, colour) {
    const { centres, pairs, forces, periods, radiusRange } = frame;
    const widest = (solid ? 0.12 : 0.3) * camera.scale * (radiusRange[0] + radiusRange[1]);
    const from = [0, 0, 0], to = [0, 0, 0], middle = [0, 0, 0], reach = [0, 0, 0];
    // Each sphere draws its half, which also suits contacts through a periodic side.
    for (let end = 0; end < pairs.length; end++) {
        const own = pairs[end], other = pairs[end ^ 1], force = forces[end >> 1] / 255;
        if (!shown[own] || (solid && force < 0.25)) continue;
        for (let axis = 0; axis < 3; axis++)
            reach[axis] = centres[3 * other + axis] - centres[3 * own + axis];
        for (const { edge, dual } of periods) {
            const times = Math.round(reach[0] * dual[0] + reach[1] * dual[1] + reach[2] * dual[2]);
            for (let axis = 0; axis < 3; axis++) reach[axis] -= times * edge[axis];
        }
        for (let axis = 0; axis < 3; axis++) middle[axis] = centres[3 * own + axis] + reach[axis] / 2;
        camera.project(centres, 3 * own, from);
        camera.project(middle, 0, to);
        if (!solid) from[2] = to[2] = 1e30;
        raster.line(from, to, widest * force, colour);
    }
}

/** `style` has colouring, chains, lineWidth, and slice: null or {axis, side, place, thin}. */
function drawFrame(raster, camera, frame, style) {
    const { centres, radii, lines } = frame, { slice } = style, count = radii.length;
    camera.aim(raster.width, raster.height);
    raster.clear();
    const chains = style.chains && frame.pairs.length > 0;
    const scale = camera.scale * (solid && chains ? 0.3 : 1);
    const cut = slice && camera.plane(slice);
    const shown = new Uint8Array(count), depths = new Float32Array(count), indices = [];
    const seen = [0, 0, 0], to = [0, 0, 0], colourOf = painter(frame, style.colouring);
    const beyond = i => slice ? slice.side * (centres[3 * i + slice.axis] - slice.place) : -Infinity;
    const isCut = i => slice && beyond(i) > -extentOf(frame, i, slice.axis, slice.side);
    for (let i = 0; i < count; i++) {
        if (slice && (beyond(i) > extentOf(frame, i, slice.axis, -slice.side) ||
            (slice.thin && !isCut(i)))) continue;
        shown[i] = 1;
        depths[i] = camera.project(centres, 3 * i, seen)[2];
        indices.push(i);
    }
    let nextUpdate = 2000;
    nearestFirst(indices, depths).forEach((i, drawn) => {
        if (solid && drawn === nextUpdate) {
            raster.updateTiles();
            nextUpdate *= 3;
        }
        camera.project(centres, 3 * i, seen);
        const plane = isCut(i) ? cut : null;
        if (kindOf(frame, i) === SPHERE)
            raster.sphere(i, seen[0], seen[1], seen[2], radii[i] * scale, colourOf(i), !solid, plane);
        else drawBody(raster, camera, frame, i, seen, scale, colourOf(i), !solid, plane);
    });
    if (chains) drawChains(raster, camera, frame, shown, scene.palettes[style.colouring + "Chains"]);
    for (let at = 0; at < lines.length; at += 6) {
        camera.project(lines, at, seen);
        camera.project(lines, at + 3, to);
        if (!solid) seen[2] = to[2] = 2e30;
        raster.line(seen, to, style.lineWidth, WALL_COLOUR);
    }
}
