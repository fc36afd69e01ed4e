"use strict";
// Draws bodies and lines into a depth buffer. It uses no WebGL, which remote desktops and
// locked-down browsers often lack. Coordinates are pixels: right, down, and toward the reader.

const TILE_BITS = 3;
const LEAST_RADIUS = 0.71; // A disc of this radius covers some pixel.
const WHITE = 0xffffffff;

/** 0xRRGGBB, lit by a factor up to 1, as the bytes of a canvas pixel. */
function lit(colour, light) {
    return 0xff000000 | ((colour & 255) * light) << 16 | ((colour >> 8 & 255) * light) << 8 |
        (colour >> 16) * light;
}

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

class Raster {
    constructor(width, height) {
        this.width = width;
        this.height = height;
        this.image = new ImageData(width, height);
        this.pixels = new Uint32Array(this.image.data.buffer);
        this.depths = new Float32Array(width * height);
        this.owners = new Int32Array(width * height);
        this.tilesAcross = (width >> TILE_BITS) + 1;
        this.tileDepths = new Float32Array(this.tilesAcross * ((height >> TILE_BITS) + 1));
    }

    clear() {
        this.pixels.fill(WHITE);
        this.depths.fill(-Infinity);
        this.owners.fill(-1);
        this.tileDepths.fill(-Infinity);
    }

    /** Notes the farthest depth in each tile, so that hidden spheres are skipped whole. */
    updateTiles() {
        const { width, height, depths, tileDepths } = this;
        tileDepths.fill(Infinity);
        for (let y = 0; y < height; y++) {
            const row = (y >> TILE_BITS) * this.tilesAcross;
            for (let x = 0, at = y * width; x < width; x++, at++) {
                const tile = row + (x >> TILE_BITS);
                if (depths[at] < tileDepths[tile]) tileDepths[tile] = depths[at];
            }
        }
    }

    hides(left, right, top, bottom, depth) {
        for (let y = top >> TILE_BITS; y <= bottom >> TILE_BITS; y++)
            for (let x = left >> TILE_BITS; x <= right >> TILE_BITS; x++)
                if (this.tileDepths[y * this.tilesAcross + x] < depth) return false;
        return true;
    }

    /**
     * Draws a sphere. `flat` draws it as an outlined disc. `cut` is null, or the plane
     * {x, y, z, offset} beyond which the sphere is cut away.
     */
    sphere(owner, cx, cy, cz, radius, colour, flat, cut) {
        const { width, pixels, depths, owners } = this;
        const r = Math.max(radius, LEAST_RADIUS);
        const left = Math.max(0, Math.ceil(cx - r)), right = Math.min(width - 1, Math.floor(cx + r));
        const top = Math.max(0, Math.ceil(cy - r));
        const bottom = Math.min(this.height - 1, Math.floor(cy + r));
        if (!(left <= right && top <= bottom) || this.hides(left, right, top, bottom, cz + r)) return;
        const rim = r < 2 ? 0 : Math.min(0.12 * r, 2) * 2 * r;
        for (let y = top; y <= bottom; y++) {
            const dy = y - cy;
            for (let x = left, at = y * width + left; x <= right; x++, at++) {
                const dx = x - cx, squared = r * r - dx * dx - dy * dy;
                if (squared < 0 || depths[at] > cz + r) continue;
                const rise = Math.sqrt(squared);
                let depth = cz + rise;
                let light = flat ? (squared < rim ? 0.55 : 1)
                    : 0.42 + 0.58 * Math.max(0, (0.81 * rise - 0.37 * dx - 0.45 * dy) / r);
                if (cut) {
                    const beyond = cut.x * x + cut.y * y + cut.z * depth - cut.offset;
                    if (beyond > 0) {
                        if (beyond > 2 * rise * cut.z) continue;
                        depth -= beyond / cut.z;
                        light = squared - (depth - cz) ** 2 < rim ? 0.55 : 1;
                    }
                }
                if (depth <= depths[at]) continue;
                depths[at] = depth;
                owners[at] = owner;
                pixels[at] = lit(colour, light);
            }
        }
    }

    /** The same for a convex body of bodies.js. */
    convex(owner, cx, cy, cz, body, colour, flat, cut) {
        const { width, pixels, depths, owners } = this, { extents, normal } = body;
        const left = Math.max(0, Math.ceil(cx - extents[0]));
        const right = Math.min(width - 1, Math.floor(cx + extents[0]));
        const top = Math.max(0, Math.ceil(cy - extents[1]));
        const bottom = Math.min(this.height - 1, Math.floor(cy + extents[1])), near = cz + extents[2];
        if (!(left <= right && top <= bottom) || this.hides(left, right, top, bottom, near)) return;
        const rim = body.radius < 2 ? 0 : Math.min(0.12 * body.radius, 2);
        for (let y = top; y <= bottom; y++) {
            for (let x = left, at = y * width + left; x <= right; x++, at++) {
                if (depths[at] > near) continue;
                let depth = cz + body.front(x - cx, y - cy);
                if (!(depth > depths[at])) continue;
                const beyond = cut ? cut.x * x + cut.y * y + cut.z * depth - cut.offset : 0;
                if (beyond > 0) depth -= beyond / Math.max(cut.z, 0);
                if (!(depth > depths[at])) continue;
                const inset = body.inset(x - cx, y - cy, flat ? 0 : depth - cz);
                if (beyond > 0 && inset < 0) continue;
                const facing = 0.81 * normal[2] - 0.37 * normal[0] - 0.45 * normal[1];
                depths[at] = depth;
                owners[at] = owner;
                pixels[at] = lit(colour, flat || beyond > 0 ? (inset < rim ? 0.55 : 1)
                    : 0.42 + 0.58 * Math.max(0, facing / Math.sqrt(dot(normal, normal))));
            }
        }
    }

    /** Draws a line between two points [x, y, z]. One thinner than a pixel is drawn fainter. */
    line(from, to, thickness, colour) {
        const { width, height, pixels, depths } = this;
        const dx = to[0] - from[0], dy = to[1] - from[1];
        const steep = Math.abs(dy) > Math.abs(dx), major = steep ? 1 : 0, minor = 1 - major;
        const run = steep ? dy : dx, length = steep ? height : width, breadth = steep ? width : height;
        if (run === 0) return;
        const half = Math.max(1, thickness * Math.hypot(dx, dy) / Math.abs(run)) / 2;
        const cover = Math.min(1, thickness), ink = lit(colour, cover) & 0xffffff;
        const first = Math.max(0, Math.round(Math.min(from[major], to[major])));
        const last = Math.min(length - 1, Math.round(Math.max(from[major], to[major])));
        for (let along = first; along <= last; along++) {
            const share = Math.min(1, Math.max(0, (along - from[major]) / run));
            const middle = from[minor] + share * (to[minor] - from[minor]);
            const depth = from[2] + share * (to[2] - from[2]);
            const end = Math.min(breadth, middle + half);
            for (let side = Math.max(0, Math.ceil(middle - half)); side < end; side++) {
                const at = steep ? along * width + side : side * width + along;
                if (depth < depths[at]) continue;
                const keep = (1 - cover) * 256 | 0, old = pixels[at];
                pixels[at] = 0xff000000 | ink + (((old & 0xff00ff) * keep >>> 8 & 0xff00ff) |
                    ((old & 0xff00) * keep >>> 8 & 0xff00));
                if (cover === 1) depths[at] = depth;
            }
        }
    }
}
