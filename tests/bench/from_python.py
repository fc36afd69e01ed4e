"""Times the same work from Python and from C, in turns, and prints a record for each turn.

Usage: from_python.py FROM_C_LIBRARY SEED
"""

import ctypes
import json
import sys
import time

import numpy as np
import packing

SPHERES, FRACTION = 100_000, 0.6
DISCS, SPEED, GATHERING_STEPS, STEPS = 1000, 0.05, 400, 20
TURNS = 15


def address(array: np.ndarray) -> ctypes.c_void_p:
    return ctypes.c_void_p(array.ctypes.data)


def timed(work):
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def take_turn(name: str, turn: int, in_c, in_python, result: np.ndarray, share: int = 1) -> None:
    order = [in_c, in_python][:: 1 if turn % 2 else -1]
    took = {work: timed(work) for work in order}
    same = took[in_c][1] == 0 and np.array_equal(result, took[in_python][1])
    seconds = {"c": took[in_c][0] / share, "python": took[in_python][0] / share}
    print(json.dumps({"name": name, "same": same, **seconds}))


def separate(c: ctypes.CDLL, random: np.random.Generator) -> None:
    side = (SPHERES * np.pi / 6 / FRACTION) ** (1 / 3)
    start, radii = random.uniform(0, side, (SPHERES, 3)), np.full(SPHERES, 0.5)
    result, count = np.empty_like(start), ctypes.c_size_t(SPHERES)

    def in_c():
        return c.separate(
            count, address(start), address(radii), ctypes.c_double(side), address(result)
        )

    def in_python():
        return packing.separate(start, radii, box=(0, side), periodic=True, threads=1).positions

    for turn in range(TURNS):
        take_turn("separate", turn, in_c, in_python, result)


def step(c: ctypes.CDLL, seed: int) -> None:
    start = packing.fill(DISCS, 0.5, dimension=2, container="ball", seed=seed)
    packed = packing.Solver(start.positions, 0.5, objective="none", overlap_tolerance=1e-3)

    def press(solver):
        wish = -SPEED * solver.positions / np.linalg.norm(solver.positions, axis=1)[:, None]
        solver.advance(1, wish)
        return wish

    for _ in range(GATHERING_STEPS):
        press(packed)
    result = np.empty((DISCS, 2))
    for turn in range(TURNS):
        first, second = packed.copy(), packed.copy()
        wishes = np.array([press(packed) for _ in range(STEPS)])

        def in_c():
            handle = ctypes.c_void_p(first._pointer)
            return c.take_steps(handle, ctypes.c_size_t(STEPS), address(wishes), address(result))

        def in_python():
            for wish in wishes:
                second.advance(1, wish)
                positions = second.positions
            return positions

        take_turn("step", turn, in_c, in_python, result, STEPS)


if __name__ == "__main__":
    library = ctypes.CDLL(sys.argv[1])
    separate(library, np.random.default_rng(int(sys.argv[2])))
    step(library, int(sys.argv[2]))
