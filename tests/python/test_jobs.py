"""The one-call functions."""

import math
import pickle

import numpy as np
import packing
import pytest
from checker import assert_apart, assert_balanced, assert_within, cloud, worst_overlap


def test_separate_in_a_periodic_box_leaves_its_input_alone():
    start = cloud(300, 3, 7)
    given, radii = start.copy(), np.linspace(0.3, 0.6, 300)
    result = packing.separate(given, radii, box=([0] * 3, [7] * 3), periodic=True)
    assert_apart(result, 7 * np.eye(3))
    assert result and result.status == "ok" and result.max_overlap <= 1e-9
    assert np.array_equal(given, start) and np.array_equal(result.radii, radii)
    assert not np.shares_memory(result.radii, radii)
    assert result.fraction == pytest.approx(4 / 3 * math.pi * np.sum(radii**3) / 343)


def test_nearest_moves_two_discs_alike_and_obeys_pins_and_locks():
    start = [[0, 0], [0.6, 0]]
    options = dict(nearest=True, tolerance=1e-6)
    moved = packing.separate(start, 0.5, **options).positions
    assert moved == pytest.approx(np.array([[-0.2, 0], [0.8, 0]]), abs=1e-5)
    moved = packing.separate(start, 0.5, pin=[True, False], **options).positions
    assert moved == pytest.approx(np.array([[0, 0], [1, 0]]), abs=1e-5)
    moved = packing.separate([[0, 0], [0.6, 0.1]], 0.5, lock="x", **options).positions
    assert list(moved[:, 0]) == [0, 0.6] and moved[1, 1] - moved[0, 1] == pytest.approx(0.8, 1e-5)


def test_an_uncertified_job_raises_with_its_result():
    with pytest.raises(packing.NotCertified, match="max_iterations") as caught:
        packing.separate(cloud(60), 0.5, box=(0, 8), max_iterations=1)
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert not result and result.status == "limit"
    assert result.max_overlap >= worst_overlap(result.positions, result.radii) - 1e-12 > 1e-3


def test_fill_is_seeded_and_reaches_its_fraction():
    result = packing.fill(count=200, fraction=0.55, seed=1)
    side = (200 * math.pi / 6 / 0.55) ** (1 / 3)
    assert result.box.upper == pytest.approx(side) and result.periodic == (True,) * 3
    assert_apart(result, np.diag(result.box.upper))
    assert np.array_equal(result.positions, packing.fill(200, 0.55, seed=1).positions)
    assert not np.array_equal(result.positions, packing.fill(200, 0.55, seed=2).positions)


def test_fill_derives_the_count_and_the_dimension():
    result = packing.fill(fraction=0.5, box=([0, 0], [10, 6]), sizes=packing.Uniform(0.3, 0.5))
    assert_apart(result)
    assert_within(result, 0, [10, 6])
    assert math.pi * np.sum(result.radii**2) / 60 == pytest.approx(0.5, abs=0.01)
    assert packing.fill(fraction="max", dimension=2, walls=packing.Ball(1.52)).count == 7


def test_fill_shapes_its_container():
    result = packing.fill(60, 0.3, container="cylinder", aspect=2)
    radius, height = result.walls[0].radius, result.box.upper[2]
    assert height == pytest.approx(4 * radius)
    assert 10 * math.pi / (math.pi * radius**2 * height) == pytest.approx(0.3)
    assert np.hypot(*result.positions[:, :2].T).max() <= radius - 0.5 + 1e-8
    edges = [[8, 0], [3, 8]]
    assert_apart(packing.fill(30, cell=(0, edges), clearance=0.1), edges, clearance=0.1)


@pytest.mark.parametrize(
    "sizes, least, mean, most",
    [
        (packing.Mixture([1, 2], [3, 1]), 1, 1.25, 2),
        (packing.Mixture([1, 2]), 1, 1.5, 2),
        (packing.Uniform(1, 2), 1, 1.5, 2),
        (packing.Normal(2, 0.5, 1, 3), 1, 2, 3),
        (packing.LogNormal(2, 0.01, 1.99, 2.01), 1.99, 2, 2.01),
        (packing.Sieve([1, 1.01], [0, 1]), 1, 1.005, 1.01),
        ([1, 2, 3, 6], 1, 3, 6),
        (2, 2, 2, 2),
    ],
)
def test_each_law_of_sizes(sizes, least, mean, most):
    radii = packing.generate_radii(sizes, 4000)
    assert [radii.min(), radii.mean(), radii.max()] == pytest.approx([least, mean, most], 3e-3)


def test_a_cluster_of_seven_is_the_hexagon():
    result = packing.cluster(count=7, tolerance=1e-6)
    assert_apart(result)
    assert result.objective_value == pytest.approx(3, 1e-4)
    assert_balanced(result, result.positions.mean(axis=0) - result.positions)
    assert packing.cluster(cloud(7), search=True, iterations=20).objective_value < 3.01


def test_settled_spheres_rest_on_their_contacts():
    result = packing.settle(cloud(30), 0.5, box=([0, 0], [8, np.inf]))
    assert_apart(result)
    assert_within(result, 0, [8, 5])
    assert_balanced(result, [[0, -1]] * 30)
    assert result.pressures.min() > 0
    result.name = "a bed"
    assert len(result.contacts) > 0
    result.box.upper[1] = 1
    assert len(result.contacts) == 0 and result.overlaps.max() > 1
    result.box.upper[1] = np.inf
    result.positions[0] += 20
    assert len(result.contacts) == 0


def test_densest_finds_the_smallest_circle_round_seven():
    result = packing.densest(count=7, dimension=2, container="ball", iterations=30)
    assert_apart(result)
    assert result.walls[0].radius == pytest.approx(1.5, 1e-7)
    assert np.linalg.norm(result.positions, axis=1).max() <= 1 + 1e-7


def test_densest_scales_a_given_box_and_stops_at_a_fraction():
    loose = packing.fill(50, 0.3, dimension=2)
    result = packing.densest(loose, fraction=0.7)
    assert_apart(result, np.diag(result.box.upper))
    assert result.box.upper == pytest.approx(result.scale * loose.box.upper)
    assert 0.7 <= 50 * math.pi / 4 / result.box.upper.prod()
    with pytest.raises(packing.NotCertified, match="0.95 was not reached"):
        packing.densest(loose, fraction=0.95)
    assert packing.densest(loose.positions, 0.5, container="cube", method="jam").fraction > 0.7


def test_check_measures_and_names_the_worst_pair():
    start = cloud(50)
    found = packing.check(start, 0.4)
    assert not found and found.status == "overlap" and np.array_equal(found.positions, start)
    assert found.max_overlap == pytest.approx(worst_overlap(start, found.radii))
    worst = found.summary.worst
    overlap = 1 - math.dist(start[worst.first], start[worst.second]) / 0.8
    assert [overlap, found.overlaps.max()] == pytest.approx([found.max_overlap] * 2, 1e-14)
    apart = packing.separate(found, clearance=0.1)
    assert packing.check(apart) and not packing.check(apart, 0.45)


def test_a_progress_line_goes_to_standard_error(capsys):
    packing.cluster(count=50, progress=True)
    out, err = capsys.readouterr()
    assert out == "" and "iteration" in err and err.endswith("\n")
