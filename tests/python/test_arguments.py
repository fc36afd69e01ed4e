"""Any array-like goes in, and bad input is named."""

import array
from fractions import Fraction

import numpy as np
import packing
import pytest

GRID = np.array([[0, 0], [1, 0], [0, 1], [1, 1], [2, 1]], float)


def unaligned(values):
    return np.frombuffer(b"\0" + values.tobytes(), offset=1).reshape(values.shape)


FORMS = [
    lambda a: a.tolist(),
    lambda a: a.astype(np.float32),
    lambda a: a.astype(np.int16),
    lambda a: a.astype(">f8"),
    lambda a: a.astype(object),
    lambda a: np.asfortranarray(a),
    lambda a: np.repeat(a, 3, axis=-1)[..., ::3],
    lambda a: a[::-1].copy()[::-1],
    lambda a: np.ma.array(a),
    lambda a: memoryview(a),
    lambda a: np.vectorize(Fraction)(a),
    unaligned,
]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_array_gives_the_same_bits(form):
    radii, lower, upper = np.array([1.0, 2, 1, 1, 1]), np.array([-9.0, -8]), np.array([9.0, 8])
    expected = packing.separate(GRID, radii, box=(lower, upper))
    result = packing.separate(form(GRID), form(radii), box=(form(lower), form(upper)))
    assert np.array_equal(result.positions, expected.positions)
    solver = packing.Solver(10 * GRID, array.array("f", radii), objective="none")
    solver.advance(1, form(GRID))
    assert solver.positions == pytest.approx(11 * GRID)


def solver():
    return packing.Solver(GRID, 0.5)


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: packing.separate([1, 2, 3], 1), r"positions has shape \(3,\)"),
        (lambda: packing.separate(np.zeros((2, 20)), 1), r"positions has shape \(2, 20\)"),
        (lambda: packing.separate([[1, 2], [3]], 1), "positions is not an array"),
        (lambda: packing.separate(GRID + 0j, 1), "complex"),
        (lambda: packing.separate([["a", "b"]], 1), "positions must hold real"),
        (lambda: packing.separate(np.ma.masked_equal(GRID, 2), 1), "masked"),
        (lambda: packing.separate([[0, np.nan]], 1), "sphere 0"),
        (
            lambda: packing.separate(GRID, [1, 2]),
            r"radii has shape \(2,\), but must have shape \(5,\)",
        ),
        (lambda: packing.separate(GRID, -1), "radius"),
        (lambda: packing.separate(GRID, 1, box=[0, 1, 2]), "box must be a pair"),
        (lambda: packing.separate(GRID, 1, box=([0] * 3, 9)), "lower has shape"),
        (lambda: packing.separate(GRID, 1, box=(0, 9), cell=(0, np.eye(2))), "do not go together"),
        (lambda: packing.separate(GRID, 1, periodic=True), "finite bounds"),
        (lambda: packing.separate(GRID, 1, box=(0, 9), periodic="z"), "periodic takes letters"),
        (lambda: packing.separate(GRID, 1, box=(0, 9), periodic=[0, 2]), "true or false"),
        (lambda: packing.separate(GRID, 1, tolerence=0.1), "tolerance"),
        (lambda: packing.separate(GRID, 1, tolerance=[1]), "must be a number"),
        (lambda: packing.separate(GRID, 1, algorithm="daha\0"), "null"),
        (lambda: packing.separate(GRID, 1, walls=[3]), "a wall must be"),
        (lambda: packing.separate(GRID, 1, walls=packing.Ball(9, [0, 0, 0])), "centre has shape"),
        (lambda: packing.separate(GRID, 1, progress="yes"), "progress must be a function"),
        (lambda: packing.separate(GRID, 1, pin=range(5)), "pin must be true or false"),
        (lambda: packing.separate(GRID, 1, objective="none"), "decides the objective"),
        (lambda: packing.separate("grains.csv"), "packing.read"),
        (lambda: packing.settle(GRID, 1), "fall for ever"),
        (lambda: packing.cluster(GRID, count=3), "do not go with positions"),
        (lambda: packing.cluster(count=3, seconds=1), "search=True"),
        (lambda: packing.fill(count=10), "two of"),
        (lambda: packing.fill(count=-1, fraction=0.5), "count must be"),
        (lambda: packing.fill(count=2.5, fraction=0.5), "count must be"),
        (lambda: packing.fill(count=10, fraction=0), "fraction must be"),
        (lambda: packing.fill(10, 0.5, container="cone"), "container must be one of"),
        (lambda: packing.fill(10, 0.5, radius=1, sizes=[1]), "leave one out"),
        (lambda: packing.fill(10, 0.5, seconds=0), "seconds must be above 0"),
        (lambda: packing.Solver(), "positions, or a dimension"),
        (lambda: packing.Solver(dimension=9), "from 1 to 8"),
        (lambda: solver().advance(1, GRID[1:]), r"velocities has shape \(4, 2\)"),
        (lambda: solver().advance(-1), "dt"),
        (lambda: solver().remove_spheres([-1]), "ids must hold ids"),
        (lambda: solver().remove_spheres([True] * 5), "ids must hold ids"),
        (lambda: solver().remove_spheres([1.5]), "ids must hold ids"),
        (lambda: solver().remove_spheres([99]), "99"),
        (lambda: solver().add_links([1, 2], [3], 1), "second has shape"),
        (lambda: solver().set("overlaps", 0), "read"),
        (lambda: solver().get("colour"), "must be one of"),
        (lambda: solver().wall_force(2**64), "wall_id"),
        (lambda: solver().set_collision(2**32, 0, False), "group"),
        (lambda: packing.Solver.from_bytes(solver().to_bytes()[:-9]), "checkpoint"),
    ],
)
def test_bad_input_is_a_value_error_that_names_the_cause(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_no_spheres_are_a_packing_too():
    assert packing.separate(np.empty((0, 3)), []).positions.shape == (0, 3)
    empty = packing.Solver(dimension=2)
    assert len(empty.add_spheres([])) == len(empty.contacts) == len(empty.links) == 0
    empty.remove_spheres([])
