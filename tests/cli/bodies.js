// Appended to a page of viewer.c's three bodies. Judges by which body owns the pixel at a point.
(() => {
    const owner = (...point) => {
        const own = point.map((x, axis) => (x - scene.origin[axis]) / scene.unit);
        const [x, y] = camera.project(own, 0, []).map(Math.round);
        return raster.owners[y * raster.width + x];
    };
    const wrong = [];
    const expect = (what, found, wanted) => {
        if (String(found) !== String(wanted)) wrong.push(`${what}: ${found}`);
    };
    Object.assign(camera, { turn: 0, tilt: Math.PI / 2 });
    draw(1);
    expect("capsule", [owner(0, 3.9, 0), owner(0.9, 0, 0), owner(0.9, 3.9, 0)], [0, 0, -1]);
    expect("ellipsoid", [owner(5, 2.9, 0), owner(6.9, 0, 0), owner(6.6, 2.4, 0)], [1, 1, -1]);
    expect("clump", [owner(10, 0.9, 0), owner(10, 2.4, 0), owner(10, -2, 0)], [2, 2, -1]);
    expect("name", describeSphere(currentFrame(), 0).replace(/:.*\),/, ""),
           "Capsule 1 of 3 radius 1, length 6");
    if (solid) {
        // This cuts at z = -0.6, where each body is 0.8 times as wide.
        element("cut").value = 0.2;
        draw(1);
        expect("cut", [owner(0.7, 0, 0), owner(0.9, 0, 0), owner(6.5, 0, 0), owner(6.7, 0, 0),
                       owner(10, 2, 0)], [0, -1, 1, -1, -1]);
    }
    document.body.textContent =
        `\n${"verdict".toUpperCase()} ${wrong.length ? `failed: ${wrong.join("; ")}` : "passed"}\n`;
})();
