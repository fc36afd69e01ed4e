"""The manual's plot of jammed fraction against aspect ratio."""

COLOURS = {"capsules": "#0072b2", "ellipsoids": "#d55e00", "dimers": "#009e73"}
# The sources are in docs/bodies.md.
PUBLISHED = {"capsules": (1.45, 0.721), "ellipsoids": (1.5625, 0.74), "dimers": (1.4, 0.707)}


def place(aspect: float, fraction: float) -> tuple[int, int]:
    return round(60 + 240 * (aspect - 1)), round(290 - 2200 * (fraction - 0.63))


def text(x: int, y: int, words: str, anchor: str = "middle", colour: str = "#222") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def draw(curves: dict[str, list[tuple[float, float]]]) -> str:
    parts = ['<rect width="570" height="340" fill="white"/>']
    for fraction in [0.64, 0.66, 0.68, 0.70, 0.72, 0.74]:
        x, y = place(1, fraction)
        parts.append(f'<path d="M{x} {y}h480" stroke="#ddd"/>')
        parts.append(text(x - 10, y + 4, f"{fraction:.2f}", "end"))
    parts += [text(place(aspect, 0)[0], 305, f"{aspect:g}") for aspect in [1, 1.5, 2, 2.5, 3]]
    parts += [text(300, 328, "Longest over shortest width"), text(20, 22, "Fraction", "start")]
    for row, (kind, curve) in enumerate(curves.items()):
        colour = COLOURS[kind]
        points = [place(*point) for point in curve]
        line = " ".join(f"{x},{y}" for x, y in points)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{x}" cy="{y}" r="3" fill="{colour}"/>' for x, y in points]
        x, y = place(*PUBLISHED[kind])
        parts.append(f'<path d="M{x} {y - 6}l6 6-6 6-6-6z" fill="white" stroke="{colour}"/>')
        parts.append(text(210 + 90 * row, 22, kind, colour=colour))
    parts.append(text(540, 22, "◇ published", "end"))
    head = '<svg xmlns="http://www.w3.org/2000/svg" width="570" height="340" '
    return "\n".join([head + 'font-family="sans-serif" font-size="13">', *parts, "</svg>\n"])
