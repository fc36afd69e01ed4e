"""Edits, walls, links, copies and checkpoints."""

import copy
import gc
import os
import pickle
from pathlib import Path

import numpy as np
import packing
import pytest
from checker import assert_apart, assert_balanced, cloud


def test_a_time_step_shares_a_push():
    solver = packing.Solver([[0, 0], [1, 0]], 0.5, objective="none")
    assert solver.advance(0.1, [[2, 0], [0, 0]]) is packing.Status.OK
    assert solver.positions == pytest.approx(np.array([[0.1, 0], [1.1, 0]]), abs=1e-4)
    (contact,) = solver.contacts
    assert (contact.kind, contact.first, contact.second) == ("pair", 0, 1)
    assert contact.force * contact.normal == pytest.approx([-1, 0], abs=1e-3)


def test_ids_outlast_edits():
    solver = packing.Solver(dimension=2)
    first, second, third = solver.add_spheres([[0, 0], [3, 0], [6, 0]], [1, 0.5, 0.25])
    solver.remove_spheres(first)
    assert list(solver.ids) == [third, second] and solver.indices(third) == 0
    solver.set("positions", [7, 1], third)
    solver.set("groups", 5, [second])
    solver.radii *= 2
    assert solver.get("radii", [second, third]).tolist() == [1, 0.5]
    assert solver.get("positions", third).tolist() == [7, 1] and solver.groups.tolist() == [0, 5]


def test_groups_can_pass_through_each_other():
    solver = packing.Solver([[0, 0], [0.5, 0]])
    solver.groups = [0, 1]
    assert solver.max_overlap == 0.5
    solver.set_collision(0, 1, False)
    assert solver.max_overlap == packing.Packing.of(solver).max_overlap == 0
    with pytest.raises(AttributeError, match="set_parameters"):
        solver.tolerance = 0.1


def test_a_link_pulls_and_tells_its_tension():
    solver = packing.Solver([[0, 0], [2, 0]], 0.5, objective="none")
    solver.add_links(*solver.ids, 2, relative=True)
    assert solver.advance(0.1, [[-1, 0], [1, 0]]) == "ok"
    (link,) = solver.links
    assert (link.relative, link.collide, link.fixed) == (True, True, False)
    assert [link.length, link.distance, link.tension] == pytest.approx([2, 2, 1], 2e-3)
    solver.remove_links(link.first, link.second)
    assert len(solver.links) == 0


@pytest.mark.parametrize(
    "wall",
    [
        packing.HalfSpace([0, 0], [0, 2]),
        packing.Ball(5, [0, 5]),
        packing.Cylinder(1, [0, -1], [1, 0], inside=False),
        packing.Facets([[[-9, 0], [9, 0]]]),
        packing.Solid([[-9, 0], [9, 0], [9, 9], [-9, 9]]),
        packing.Distance(lambda points: (points[:, 1], [[0, 1]] * len(points))),
    ],
)
def test_each_wall_carries_a_disc_and_reads_back_where_a_drive_took_it(wall):
    solver = packing.Solver([[0, 0.6]], 0.5)
    floor = solver.add_wall(wall)
    solver.set_field([0, -3])
    assert solver.run() == "ok"
    assert solver.wall_force(floor) == pytest.approx([0, -3], abs=0.01)
    before = solver.wall_position(floor)
    solver.drive_wall(floor, [0, 1])
    assert solver.advance(0.25) == "ok"
    assert solver.wall_position(floor) - before == pytest.approx([0, 0.25])
    again = packing.Solver([[0, 0.5]], 0.5, walls=solver.walls.values())
    assert type(solver.walls[floor]) is type(wall) and again.max_overlap == pytest.approx(0.5)
    solver.remove_wall(floor)
    assert solver.walls == {}


def test_a_loaded_face_comes_to_rest_on_a_disc():
    solver = packing.Solver([[0.5, 0.5]], 0.5, box=(0, [1, 2]), objective="none")
    lid = packing.face(1, upper=True)
    solver.drive_wall(lid, load=[0, -2], mobility=1)
    assert [solver.advance(0.25) for _ in range(4)] == ["ok"] * 4
    assert solver.box.upper == pytest.approx([1, 1], abs=1e-3)
    assert solver.wall_force(lid) == pytest.approx([0, 2], abs=0.01)


def test_parameters_read_back_by_kind():
    solver = packing.Solver(cloud(5), algorithm="daha", seed=np.int64(4), alpha=0.1)
    assert [solver.parameters[name] for name in ("algorithm", "seed", "alpha")] == ["daha", 4, 0.1]
    solver.set_parameters(alpha=None)
    assert solver.parameters["alpha"] is None


def test_measures_of_a_crystal():
    rows = [[x + y % 2 / 2, y * 3**0.5 / 2] for x in range(6) for y in range(6)]
    solver = packing.Solver(rows, 0.5, box=(0, [6, 27**0.5]), periodic=True, objective="none")
    assert solver.bond_order == pytest.approx(1) and set(solver.contact_counts) == {6}
    assert [solver.fraction, solver.summary.fraction] == pytest.approx([np.pi / 12**0.5] * 2)
    distances, values = solver.pair_correlation(1.5, 5)
    assert distances[np.flatnonzero(values)] == pytest.approx([1.05])


def pull_to_origin(positions):
    return positions


def floor_at_zero(points):
    return points[:, 1], np.tile([0.0, 1.0], (len(points), 1))


def linear_phi(distances, contact):
    return contact - distances, -np.ones_like(distances)


def under_way():
    solver = packing.Solver(cloud(20), 0.5, walls=packing.Distance(floor_at_zero))
    solver.set_objective(pull_to_origin)
    solver.set_constraint(linear_phi)
    assert [solver.step() for _ in range(10)] == ["running"] * 10
    return solver


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda solver: pickle.loads(pickle.dumps(solver))]
)
def test_a_duplicate_goes_on_with_the_same_bits_and_outlives_its_original(duplicate):
    solver = under_way()
    twin = duplicate(solver)
    assert solver.run() == "ok"
    expected = solver.positions
    del solver
    gc.collect()
    assert twin.run() == "ok" and np.array_equal(twin.positions, expected)
    assert_apart(twin)
    assert_balanced(twin, -twin.positions)


def test_a_checkpoint_file_resumes_once_its_callbacks_are_back(tmp_path):
    solver = under_way()
    solver.save_checkpoint(tmp_path / "state")
    resumed = packing.Solver.load_checkpoint(tmp_path / "state")
    with pytest.raises(ValueError, match="callback"):
        resumed.run()
    resumed.set_objective(pull_to_origin)
    resumed.set_constraint(linear_phi)
    resumed.set_wall(*resumed.walls, packing.Distance(floor_at_zero))
    assert resumed.run() == solver.run() == "ok"
    assert np.array_equal(resumed.positions, solver.positions)
    with pytest.raises(OSError, match="nowhere"):
        solver.save_checkpoint(tmp_path / "nowhere" / "state")


def test_what_was_pickled_with_1_1_opens(tmp_path):
    """A solver, a settled file and one of each wall and law. Never write this fixture anew."""
    solver, result, others = pickle.loads(Path(__file__).with_name("1.1.pickle").read_bytes())
    assert solver.run() == "ok" and solver.objective_value == pytest.approx(0.5, 1e-2)
    assert result.columns["id"].tolist() == [7, 9] and result.walls[0].radius == 3
    assert_balanced(result, [[0, -1]] * 2)
    result.save(tmp_path / "again.csv")
    assert len({type(other) for other in others}) == 13


def resident_bytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="needs Linux")
def test_100_000_handles_are_freed():
    positions = cloud(3)

    def make(count):
        for made in range(count):
            solver = packing.Solver(positions)
            if made % 10 == 0:  # a cycle, which only the collector ends
                solver.copy().set_objective(lambda x: x)
                solver.set_objective(lambda x, solver=solver: x)
        gc.collect()

    make(5000)
    before = resident_bytes()
    make(100_000)
    grown = resident_bytes() - before
    kept = [packing.Solver(positions) for _ in range(5000)]
    assert grown < (resident_bytes() - before - grown) / 2, f"half as much as {len(kept)} handles"
