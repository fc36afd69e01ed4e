// Ties the pointer, the keys and the panel to the drawing.

const canvas = element("view"), camera = new Camera(), lastFrame = scene.frames.length - 1;
const FRAME_BUDGET_MS = 50, REST_MS = 200;
// While things move, the resolution follows the time that a drawing takes; at rest it is sharp.
let movingResolution = 1, raster = null, queued = false, restTimer = 0, playTimer = 0;

const currentFrame = () => frameAt(Number(element("frame").value));

function currentSlice(frame) {
    const share = Number(element("cut").value), thin = element("thin").checked;
    if (!solid || (share === 1 && !thin)) return null;
    const axis = Number(element("axis").value);
    // The side that is cut away is the one that faces the reader at the start.
    const side = axis === 1 ? -1 : 1, along = side > 0 ? share : 1 - share;
    const place = frame.lower[axis] + along * (frame.upper[axis] - frame.lower[axis]);
    return { axis, side, place, thin };
}

function draw(resolution) {
    const started = performance.now(), frame = currentFrame();
    const width = Math.max(1, Math.round(canvas.clientWidth * resolution));
    const height = Math.max(1, Math.round(canvas.clientHeight * resolution));
    if (raster?.width !== width || raster.height !== height) {
        raster = new Raster(width, height);
        Object.assign(canvas, { width, height });
    }
    drawFrame(raster, camera, frame, {
        colouring: element("colouring").value, chains: element("chains").checked,
        slice: currentSlice(frame), lineWidth: 1.5 * resolution,
    });
    canvas.getContext("2d").putImageData(raster.image, 0, 0);
    return performance.now() - started;
}

function redraw() {
    if (queued) return;
    queued = true;
    requestAnimationFrame(() => {
        queued = false;
        const spent = draw(movingResolution);
        if (spent > FRAME_BUDGET_MS) movingResolution = Math.max(0.5, movingResolution - 0.25);
        if (spent < FRAME_BUDGET_MS / 3) movingResolution = Math.min(2, movingResolution + 0.25);
        clearTimeout(restTimer);
        if (!playTimer) restTimer = setTimeout(draw, REST_MS, 2);
    });
}

function updatePanel() {
    const frame = currentFrame();
    element("caption").textContent =
        frame.caption || (lastFrame ? `Frame ${Number(element("frame").value) + 1}` : "");
    element("picked").textContent = "";
    drawLegend(frame, element("colouring").value);
    if (scene.progress.length > 1) drawPlot(frame.time);
}

function refresh() {
    updatePanel();
    redraw();
}

function togglePlay() {
    const slider = element("frame");
    if (playTimer) {
        clearInterval(playTimer);
        playTimer = 0;
    } else {
        if (Number(slider.value) === lastFrame) slider.value = 0;
        playTimer = setInterval(() => {
            slider.stepUp();
            if (Number(slider.value) === lastFrame) togglePlay();
            refresh();
        }, Math.min(400, Math.max(40, 6000 / lastFrame)));
    }
    element("play").textContent = playTimer ? "Pause" : "Play";
    refresh();
}

const shorterSide = () => Math.min(canvas.clientWidth, canvas.clientHeight);

/** Zooms about a point given in pixels from the middle of the window. */
function zoomBy(factor, x = 0, y = 0) {
    camera.zoom *= factor;
    camera.pan = [x, y].map((at, k) => (camera.pan[k] - at / shorterSide()) * factor +
        at / shorterSide());
    redraw();
}

function dragBy(dx, dy, pan) {
    if (solid && !pan) {
        camera.turn -= dx / 150;
        camera.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.tilt + dy / 150));
    } else {
        camera.pan = [camera.pan[0] + dx / shorterSide(), camera.pan[1] + dy / shorterSide()];
    }
    redraw();
}

const pointers = new Map();
let dragged = 0;
canvas.addEventListener("pointerdown", event => {
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    dragged = 0;
});
canvas.addEventListener("pointermove", event => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const other = [...pointers.values()].find(pointer => pointer !== before);
    const dx = event.clientX - before.clientX, dy = event.clientY - before.clientY;
    pointers.set(event.pointerId, event);
    dragged += Math.hypot(dx, dy);
    if (other) {
        const gap = from => Math.hypot(from.clientX - other.clientX, from.clientY - other.clientY);
        zoomBy((gap(event) + 1) / (gap(before) + 1));
        dragBy(dx / 2, dy / 2, true);
    } else {
        dragBy(dx, dy, event.shiftKey);
    }
});
for (const ending of ["pointerup", "pointercancel"])
    canvas.addEventListener(ending, event => pointers.delete(event.pointerId));
canvas.addEventListener("click", event => {
    if (dragged > 3) return;
    const x = Math.floor(event.offsetX / canvas.clientWidth * raster.width);
    const y = Math.floor(event.offsetY / canvas.clientHeight * raster.height);
    element("picked").textContent =
        describeSphere(currentFrame(), raster.owners[y * raster.width + x] ?? -1);
});
canvas.addEventListener("wheel", event => {
    event.preventDefault();
    zoomBy(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 500)),
           event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2);
}, { passive: false });
canvas.addEventListener("keydown", event => {
    const arrow = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] };
    const zoom = { "+": 1.25, "=": 1.25, "-": 0.8 };
    if (arrow[event.key]) dragBy(...arrow[event.key], event.shiftKey);
    if (zoom[event.key]) zoomBy(zoom[event.key]);
});
for (const id of ["frame", "colouring", "chains", "axis", "cut"])
    element(id).addEventListener("input", refresh);
element("thin").addEventListener("input", () => {
    if (Number(element("cut").value) === 1) element("cut").value = 0.5;
    refresh();
});
element("play").addEventListener("click", togglePlay);
element("reset").addEventListener("click", () => {
    camera.reset();
    redraw();
});
addEventListener("resize", redraw);

document.title = element("title").textContent = scene.title || "Packing";
Object.assign(element("frame"), { max: lastFrame, value: lastFrame });
element("colouring").value = scene.colouring;
element("chains").checked = scene.chains;
element("film").hidden = lastFrame === 0;
element("slice").hidden = !solid;
element("convergence").hidden = scene.progress.length < 2;
element("help").textContent = (solid ? "Drag to rotate, with Shift to move." : "Drag to move.") +
    ` Scroll or pinch to zoom. Click a ${currentFrame().shapes.length ? "body" : "sphere"} to ` +
    "identify it.";
updatePanel();
draw(2);
