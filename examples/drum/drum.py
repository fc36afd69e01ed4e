#!/usr/bin/env python3
"""Unequal grains settle in a drum under gravity. Writes drum.svg, with their force chains.

It calls libpacking through ctypes, and needs nothing but Python's standard library.
"""

import argparse
import math
import random
import sys
from ctypes import CDLL, POINTER, Array, Structure, byref, c_char_p, c_double, c_int, c_size_t
from ctypes import c_uint64, c_void_p, sizeof
from pathlib import Path
from typing import Sequence

# From packing/solver.h, walls.h and spheres.h. These numbers never change.
MAX_DIMENSION, BALL, WEIGHT = 8, 1, 4


class Wall(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("shape", c_int),
        ("inside", c_int),
        ("point", c_double * MAX_DIMENSION),
        ("direction", c_double * MAX_DIMENSION),
        ("radius", c_double),
        ("facet_count", c_size_t),
        ("vertices", POINTER(c_double)),
        ("distance", c_void_p),
        ("user", c_void_p),
    ]


class Solver:
    """A handle. No argument types are declared, so pass a size_t as c_size_t, and so on."""

    def __init__(self, library: str, dimension: int) -> None:
        self.library = CDLL(library)
        self.library.packing_get_error_message.restype = c_char_p
        self.library.packing_get_contact_count.restype = c_size_t
        self.library.packing_destroy.restype = None
        self.handle = c_void_p()
        if self.library.packing_create(byref(self.handle), dimension) != 0:
            raise RuntimeError("packing_create failed")

    def call(self, name: str, *arguments: object) -> None:
        """Calls a function that returns a status, and raises unless that is PACKING_OK."""
        if getattr(self.library, f"packing_{name}")(self.handle, *arguments) != 0:
            raise RuntimeError(self.library.packing_get_error_message(self.handle).decode())

    def contacts(self) -> list[tuple[int, int, float]]:
        count = self.library.packing_get_contact_count(self.handle)
        first, second, forces = (c_size_t * count)(), (c_size_t * count)(), (c_double * count)()
        self.call("get_contacts", c_size_t(count), first, second, forces)
        return list(zip(first, second, forces))

    def close(self) -> None:
        self.library.packing_destroy(self.handle)


def doubles(values: Sequence[float]) -> "Array[c_double]":
    return (c_double * len(values))(*values)


def settle(solver: Solver, radii: list[float], drum_radius: float) -> list[complex]:
    """Scatters the grains over the drum, lets them sink, and returns their centres."""
    start = []
    for radius in radii:
        distance = (drum_radius - radius) * math.sqrt(random.random())
        angle = random.uniform(0, math.tau)
        start += [distance * math.cos(angle), distance * math.sin(angle)]
    count, positions = c_size_t(len(radii)), doubles(start)
    weights = [math.pi * radius**2 for radius in radii]
    drum, drum_id = Wall(size=sizeof(Wall), shape=BALL, inside=1, radius=drum_radius), c_uint64()

    solver.call("set_spheres", count, positions, doubles(radii))
    solver.call("set_property", WEIGHT, count, None, doubles(weights))
    solver.call("add_wall", byref(drum), byref(drum_id))
    solver.call("set_field", doubles([0, -1]))
    solver.call("run")
    solver.call("get_positions", count, positions)

    load = doubles([0, 0])
    solver.call("get_wall_force", drum_id, load)
    print(f"weight = {sum(weights):.2f}, load on the drum = {-load[1]:.2f}")
    return [complex(x, y) for x, y in zip(positions[0::2], positions[1::2])]


def draw(solver: Solver, centres: list[complex], radii: list[float], drum_radius: float) -> str:
    edge = 1.02 * drum_radius
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="700" height="700" '
        f'viewBox="{-edge} {-edge} {2 * edge} {2 * edge}"><g transform="scale(1,-1)">',
        f'<circle r="{drum_radius}" fill="white" stroke="#333" stroke-width="{edge / 300}"/>',
    ]
    for at, radius in zip(centres, radii):
        parts.append(f'<circle cx="{at.real:.5f}" cy="{at.imag:.5f}" r="{radius:.5f}" fill="tan"/>')
    contacts = solver.contacts()
    strongest = max((force for _, _, force in contacts), default=1.0)
    for first, second, force in contacts:
        a, b = centres[first], centres[second]
        width = 0.45 * force / strongest
        parts.append(
            f'<path d="M{a.real:.3f} {a.imag:.3f}L{b.real:.3f} {b.imag:.3f}" stroke="darkred" '
            f'stroke-linecap="round" stroke-width="{width:.4f}"/>'
        )
    return "\n".join(parts) + "\n</g></svg>\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("grains", nargs="?", type=int, default=600)
    parser.add_argument("--library", default="libpacking.so.1", help="its path, if not installed")
    arguments = parser.parse_args()
    if arguments.grains < 1:
        parser.error("grains must be 1 or more")

    random.seed(1)
    radii = [0.3 * 3 ** random.random() ** 2 for _ in range(arguments.grains)]
    drum_radius = math.sqrt(sum(radius**2 for radius in radii) / 0.5)
    solver = Solver(arguments.library, 2)
    try:
        centres = settle(solver, radii, drum_radius)
        Path("drum.svg").write_text(draw(solver, centres, radii, drum_radius))
    finally:
        solver.close()


if __name__ == "__main__":
    try:
        main()
    except (OSError, RuntimeError) as error:
        sys.exit(str(error))
