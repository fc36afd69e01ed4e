// The legend and the convergence plot. Text from the scene only ever goes through textContent.

const element = id => document.getElementById(id);
const css = colour => "#" + colour.toString(16).padStart(6, "0");
const brief = (value, digits = 3) => String(Number(value.toPrecision(digits)));
const typeName = type => scene.typeNames[type] ?? String(type);

function drawLegend(frame, colouring) {
    const legend = element("legend"), palette = scene.palettes[colouring];
    const add = (tag, properties) =>
        legend.appendChild(Object.assign(document.createElement(tag), properties));
    const label = textContent => add("span", { textContent });
    const swatch = (colour, text) => {
        add("i", {}).style.background = css(colour);
        label(text);
    };
    const ramp = (low, high) => {
        label(low);
        add("i", { className: "ramp" }).style.background =
            `linear-gradient(to right, ${[1, 64, 128, 192, 255].map(k => css(palette[k]))})`;
        label(high);
    };
    legend.replaceChildren();
    if (colouring === "type") {
        for (const type of [...new Set(frame.types)].sort((a, b) => a - b).slice(0, 20))
            swatch(palette[type % palette.length], typeName(type));
    } else if (colouring === "overlap") {
        swatch(palette[0], "none");
        ramp("1e-9", "1");
    } else if (colouring === "size") {
        ramp(...frame.radiusRange.map(radius => brief(radius * scene.unit)));
    } else if (frame.topPressure > 0) {
        ramp("0", brief(frame.topPressure));
    } else {
        label("No contact carries force.");
    }
}

function drawPlot(time) {
    const plot = element("plot"), LEFT = 42, RIGHT = 276, TOP = 24, BOTTOM = 166;
    const add = (tag, attributes, text = "") => {
        const node = plot.appendChild(document.createElementNS(plot.namespaceURI, tag));
        for (const name in attributes) node.setAttribute(name, attributes[name]);
        node.textContent = text;
    };
    const logs = scene.progress.flatMap(row => row.slice(1)).filter(v => v > 0).map(Math.log10);
    const high = Math.ceil(logs.reduce((a, b) => Math.max(a, b), 0));
    const low = Math.max(-16, Math.floor(logs.reduce((a, b) => Math.min(a, b), -9)));
    const end = Math.max(1, scene.progress.at(-1)[0]);
    const x = iteration => LEFT + (RIGHT - LEFT) * iteration / end;
    const y = log => TOP + (BOTTOM - TOP) * (high - Math.max(log, low)) / (high - low);
    plot.replaceChildren();
    for (let log = high; log >= low; log -= Math.ceil((high - low) / 6)) {
        add("path", { d: `M${LEFT} ${y(log)}H${RIGHT}`, stroke: "#e4e7eb" });
        add("text", { x: LEFT - 4, y: y(log) + 4, "text-anchor": "end" }, log ? `1e${log}` : "1");
    }
    add("text", { x: LEFT, y: BOTTOM + 16 }, "0");
    add("text", { x: RIGHT, y: BOTTOM + 16, "text-anchor": "end" }, `iteration ${end}`);
    [["overlap", "#d6452f"], ["residual", "#2f7bb5"]].forEach(([name, colour], k) => {
        // Once a curve has begun, a value of 0 is drawn on the floor.
        const first = scene.progress.findIndex(row => row[k + 1] > 0);
        if (first < 0) return;
        const points = scene.progress.slice(first).filter(row => row[k + 1] !== null)
            .map(row => `${x(row[0])},${y(Math.log10(row[k + 1]))}`);
        add("polyline", { points: points.join(" "), fill: "none", stroke: colour });
        add("text", { x: LEFT + 60 * k, y: 14, fill: colour }, name);
    });
    add("path", { d: `M${x(Math.min(time, end))} ${TOP}V${BOTTOM}`, stroke: "#1f2933" });
}

function describeSphere(frame, index) {
    if (index < 0) return "";
    const centre = scene.origin.slice(0, scene.dimension)
        .map((origin, axis) => brief(origin + scene.unit * frame.centres[3 * index + axis], 6));
    const type = scene.typeNames.length ? `, type ${typeName(frame.types[index])}` : "";
    const kind = kindOf(frame, index), length = value => brief(value * scene.unit, 6);
    const sizes = [...frame.shapes.subarray(4 * index + 1, 4 * index + 1 + scene.dimension)];
    const size = kind === ELLIPSOID ? `semi-axes ${sizes.map(length).join(", ")}`
        : `radius ${length(frame.radii[index])}` +
            (kind === CAPSULE ? `, length ${length(2 * sizes[0])}` : "");
    return `${["Sphere", "Capsule", "Ellipsoid", "Clump"][kind]} ${index + 1} of ` +
        `${frame.radii.length}${type}: centre (${centre.join(", ")}), ${size}`;
}
