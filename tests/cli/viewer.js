// Appended to a page of viewer.c's lattice. Works the controls through events, judges by the
// canvas's pixels, and leaves a verdict as the page's text.
(() => {
    const view = document.getElementById("view"), byId = id => document.getElementById(id);
    const times = [];
    let tick = null;
    // The page is dumped once it has loaded, so nothing may wait for a timer.
    window.requestAnimationFrame = callback => {
        const started = performance.now();
        movingResolution = 1;
        callback();
        times.push(performance.now() - started);
    };
    window.setTimeout = () => 0;
    window.setInterval = callback => (tick = callback, 1);
    window.clearInterval = () => { tick = null; };

    const check = (holds, what) => {
        if (!holds) throw new Error(what);
    };
    const look = () => {
        const { data } = view.getContext("2d").getImageData(0, 0, view.width, view.height);
        const pixels = new Uint32Array(data.buffer);
        let inked = 0, hash = 0;
        for (let i = 0; i < pixels.length; i++) {
            inked += pixels[i] !== 0xffffffff;
            hash = Math.imul(hash, 31) + pixels[i] | 0;
        }
        return { share: inked / pixels.length, hash };
    };
    const set = (id, properties) =>
        Object.assign(byId(id), properties).dispatchEvent(new Event("input"));
    const middle = { clientX: view.clientWidth / 2, clientY: view.clientHeight / 2 };
    const drag = (dx, dy) => {
        view.dispatchEvent(new PointerEvent("pointerdown", { clientX: 0, clientY: 0 }));
        view.dispatchEvent(new PointerEvent("pointermove", { clientX: dx, clientY: dy }));
        view.dispatchEvent(new PointerEvent("pointerup"));
    };
    const scroll = deltaY => view.dispatchEvent(new WheelEvent("wheel", { ...middle, deltaY }));
    const pick = () => {
        view.dispatchEvent(new PointerEvent("pointerdown"));
        view.dispatchEvent(new PointerEvent("pointerup"));
        view.dispatchEvent(new MouseEvent("click", middle));
        return byId("picked").textContent;
    };

    function run() {
        check(look().share > 0.25, "the page opens with a drawing");
        check(byId("title").textContent === '<b>"lattice"</b>', "the title stays text");
        check(byId("legend").textContent === "<i>evenodd", "the legend names the types");
        check(byId("plot").querySelectorAll("polyline").length === 2, "the plot has two curves");
        check(byId("slice").hidden === !solid, "only 3D has a slice");
        byId("reset").click();
        const start = look();

        drag(60, 30);
        check(look().hash !== start.hash, "dragging changes the view");
        byId("reset").click();
        check(look().hash === start.hash, "reset restores the view");
        scroll(-1500);
        check(look().share > start.share + 0.05, "scrolling zooms in");
        byId("reset").click();
        set("colouring", { value: "pressure" });
        const recoloured = look();
        check(recoloured.hash !== start.hash && recoloured.share === start.share, "recolouring");
        set("chains", { checked: true });
        check(look().hash !== recoloured.hash, "chains are drawn");
        set("chains", { checked: false });

        if (solid) {
            // Seen from above, the middle of the window shows the top of a column of spheres.
            drag(0, 1000);
            check(pick().includes("centre (123, 123, 146)"), `the top sphere, not ${pick()}`);
            set("cut", { value: 0.5 });
            check(pick().includes("centre (123, 123, 123)"), `the cut's sphere, not ${pick()}`);
            byId("reset").click();
            const half = look().share;
            set("thin", { checked: true });
            check(look().share < half && half < start.share, "each cut takes spheres away");
            set("thin", { checked: false });
            set("axis", { value: 1 });
            check(pick().includes("centre (123, 123, 123)"), `a cut faces us, not ${pick()}`);
        } else {
            scroll(-1500);
            check(pick().includes("centre (123, 123), radius 0.5"), `the middle, not ${pick()}`);
        }

        const last = look();
        byId("play").click();
        check(byId("frame").value === "0" && look().share < last.share, "play starts over");
        tick();
        tick();
        check(tick === null && look().hash === last.hash, "play stops at the last frame");
    }

    let verdict;
    try {
        const opened = performance.now();
        run();
        times.sort((a, b) => a - b);
        verdict = `passed: opened in ${opened | 0} ms; a redraw at ${view.width} x ${view.height} ` +
            `takes ${times[times.length >> 1] | 0} ms, at most ${times.at(-1) | 0}`;
    } catch (error) {
        verdict = `failed: ${error.message}`;
    }
    document.body.textContent = `\n${"verdict".toUpperCase()} ${verdict}\n`;
})();
