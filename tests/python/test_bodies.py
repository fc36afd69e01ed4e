"""Capsules, ellipsoids and clumps."""

import math
import pickle

import numpy as np
import packing
import pytest
from checker import assert_balanced, cloud, spheres_within, worst_overlap_of_bodies
from packing import Capsule, Clump, Ellipsoid, Packing

ARRAYS = ("positions", "radii", "orientations", "lengths", "semi_axes", "clumps")
DIMER = Clump([[-0.2, 0], [0.2, 0]], 0.3)


def mixed(dimension):
    """A sphere, a capsule, an ellipsoid and a clump, which is the second of two."""
    along = np.eye(dimension)[0]
    return Packing(
        np.outer(range(4), np.full(dimension, 5)),
        0.5,
        orientations=[0, 1, 2, 3] if dimension == 2 else [0.5, 0.5, -0.5, 0.5],
        lengths=[0, 2, 0, 0],
        semi_axes=np.outer([0, 0, 1, 0], [2, 1, 3][:dimension]),
        clumps=[0, 0, 0, 2],
        clump_definitions=[Clump([along], 1), Clump([-2 * along, 2 * along], [2, 1])],
    )


def assert_same(found, expected):
    for name in ARRAYS:
        wanted = getattr(expected, name)
        assert getattr(found, name) == (wanted if wanted is None else pytest.approx(wanted, 1e-12))


@pytest.mark.parametrize("dimension, turn, spin", [(2, (), ()), (3, (4,), (3,))])
def test_properties_have_their_widths(dimension, turn, spin):
    solver = mixed(dimension).solver()
    assert solver.orientations.shape == (4, *turn) and solver.spins.shape == (4, *spin)
    assert solver.kinds.tolist() == ["sphere", "capsule", "ellipsoid", "clump"]
    assert solver.radii.tolist() == [0.5, 0.5, 1, 0.5] and solver.clumps.dtype == np.intp
    volumes = {2: [1 / 4, 1 / 4 + 2 / math.pi, 2, 5 / 16], 3: [1 / 6, 2 / 3, 8, 3 / 16]}
    assert solver.volumes / math.pi == pytest.approx(volumes[dimension])
    assert solver.get_clump(2).radii.tolist() == [2, 1] and solver.get_clump(2).centres[1, 0] == 2
    first = solver.ids[0]
    solver.set("semi_axes", [3, 2, 4][:dimension], first)
    assert solver.get("kinds", first) == "ellipsoid" and solver.get("radii", first) == 2
    solver.rotational_mobilities = 7
    assert solver.get("rotational_mobilities", [first]).tolist() == [7]


def test_a_free_body_turns_at_its_spin():
    solver = packing.Solver([[0, 0, 0]], 0.5, objective="none")
    solver.lengths, solver.spins = 2, [0, 0, 1]
    assert solver.advance(0.01, [[0, 0, 0]]) == "ok"
    assert solver.orientations[0] == pytest.approx([math.cos(0.005), 0, 0, 0.005], abs=1e-6)


def test_contact_points_balance_the_torque_on_a_lying_capsule():
    result = packing.settle([[0, 2]], 0.5, form=Capsule(3), orientations=0.3, box=([-9, 0], 9))
    assert_balanced(result, [[0, -result.contacts.force.sum()]])
    points = result.contact_points
    assert points.shape == (2, 2, 2) and not points[:, 1].any()
    assert np.sort(points[:, 0], axis=0) == pytest.approx(
        np.array([[-1.5, -0.5], [1.5, -0.5]]), abs=1e-3
    )
    assert result.contacts.force[0] == pytest.approx(result.contacts.force[1], 1e-2)
    result.lengths[0] = 2
    assert result.contact_points.shape == (0, 2, 2)


@pytest.mark.parametrize("form", [Capsule(1.5), DIMER])
def test_each_job_parts_the_bodies(form):
    start, turns = cloud(12, side=4), np.arange(12)
    given = {"form": form, "orientations": turns}
    assert not packing.check(start, **given)
    for result in [
        packing.separate(start, **given),
        packing.separate(start, nearest=True, **given),
        packing.cluster(count=12, form=form),
        packing.fill(12, 0.5, form=form, dimension=2, container="cube"),
        packing.densest(start[:4], form=form, container="ball", method="jam", precision=1e-3),
    ]:
        assert set(result.kinds) == {type(form).__name__.lower()}
        assert set(result.radii) == {0.3 if form is DIMER else 0.5}
        assert worst_overlap_of_bodies(result) <= 1e-9 and packing.check(result)


def test_fill_counts_whole_bodies_and_reports_their_order():
    result = packing.fill(60, 0.1, form=Capsule(4, direction=[0, 0, 1]), quick=True)
    volume = 60 * (math.pi / 6 + math.pi)
    assert result.box.upper == pytest.approx((volume / 0.1) ** (1 / 3))
    assert result.fraction == pytest.approx(0.1) and "60 bodies" in repr(result)
    w, x, y, z = result.orientations.T
    axes = np.array([1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)])
    assert result.orientation_tensor == pytest.approx(axes @ axes.T / 60)
    assert result.orientation_tensor[2, 2] > 0.9
    greatest = np.linalg.eigvalsh(result.orientation_tensor)[-1]
    assert result.nematic_order == pytest.approx(1.5 * greatest - 0.5)


def test_the_most_and_the_densest_take_a_form():
    most = packing.fill(fraction="max", box=(0, 3), form=DIMER, quick=True, iterations=20)
    centres, radii, _ = spheres_within(most)
    assert most.count > 5 and len(most.clump_definitions) == 1
    assert np.all(abs(centres - 1.5) <= 1.5 - radii[:, None] + 1e-9)
    dense = packing.densest(count=8, form=Ellipsoid([2, 1]), fraction=0.7)
    assert dense.semi_axes.tolist() == [[1, 0.5]] * 8
    assert 8 * math.pi / 2 / np.prod(dense.box.upper - dense.box.lower) >= 0.7


def test_given_positions_keep_their_orientations_unless_the_form_aligns():
    def turns(start, form, **options):
        return packing.check(start, form=form, **options).orientations

    line = [[0, 0], [9, 0]]
    assert turns(line, Capsule(1)).tolist() == [0, 0]
    assert turns(mixed(2), Capsule(1)) == pytest.approx([0, 1, 2, 3])
    assert np.cos(turns(line, Capsule(1, [0, 2]))) == pytest.approx(0, abs=1e-12)
    drawn = [turns(line, Capsule(1, alignment=0), seed=seed).tolist() for seed in (1, 1, 2)]
    assert drawn[0] == drawn[1] != drawn[2]
    assert packing.check(mixed(2), 2).semi_axes[2].tolist() == [4, 2]


def test_set_form_and_scatter_scale_the_shape_by_each_radius():
    solver = packing.Solver(cloud(2), [1, 2], box=(0, 20))
    solver.set_form(Ellipsoid([3, 2]))
    assert solver.semi_axes.tolist() == [[3, 2], [6, 4]]
    solver.scatter([1, 2], count=300, form=Capsule(2, alignment=0.6))
    assert np.array_equal(solver.lengths, 4 * solver.radii)
    assert solver.nematic_order == pytest.approx(0.6, abs=0.1)


@pytest.mark.parametrize("dimension", [2, 3])
def test_mixed_bodies_outlast_a_table_a_pickle_and_a_solver(dimension, tmp_path):
    bodies = mixed(dimension)
    bodies.save(tmp_path / "mixed.csv")
    kinds = ["capsule", "ellipsoid", *bodies.clump_definitions]
    for found in [
        packing.read(tmp_path / "mixed.csv", shape=kinds),
        pickle.loads(pickle.dumps(packing.check(bodies))),
        Packing.of(pickle.loads(pickle.dumps(bodies.solver()))),
    ]:
        assert_same(found, bodies)
        assert found.volumes == pytest.approx(bodies.volumes)


def test_a_file_keeps_its_columns_and_follows_the_fields(tmp_path):
    path, out = tmp_path / "rods.csv", tmp_path / "out.csv"
    path.write_text("name;x;y;radius;length;angle\nab;0;0;0.50;2.0;0\ncd;1;0.5;0.50;2.0;1\n")
    result = packing.separate(packing.read(path, shape="capsule"))
    result.save(out, keep_layout=True)
    assert out.read_text().count(";0.50;2.0;") == 2
    assert_same(packing.read(out, shape="capsule"), result)
    for changed, shape in [
        (packing.check(result, form=Ellipsoid([3, 2])), "ellipsoid"),
        (packing.check(result, form=DIMER), DIMER),
    ]:
        changed.save(out)
        found = packing.read(out, shape=shape)
        assert_same(found, changed)
        assert found.columns["name"].tolist() == ["ab", "cd"]
    result.lengths = result.orientations = None
    result.save(out)
    assert_same(packing.read(out), result)


def test_a_picture_shows_the_shapes():
    bodies = mixed(2)
    picture = bodies._repr_svg_()
    assert "4 bodies" in picture and "<ellipse" in picture
    bodies.semi_axes = None
    assert "<ellipse" not in bodies._repr_svg_()


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: packing.fill(9, 0.1, form="capsule"), "form must be a Capsule"),
        (lambda: packing.fill(9, 0.1, form=Capsule(-1)), "length"),
        (lambda: packing.fill(9, 0.1, form=Capsule(1, alignment=2)), "alignment"),
        (lambda: packing.fill(9, 0.1, form=Capsule(1), dimension=4), "2 or 3 axes"),
        (lambda: packing.fill(9, 0.1, form=Ellipsoid([1, 2, 3]), dimension=2), "axes has shape"),
        (lambda: packing.fill(9, 0.1, form=DIMER, dimension=3), "centres has shape"),
        (lambda: packing.fill(9, 0.1, direction=1), "part of form"),
        (lambda: packing.cluster(count=2, orientations=0), "goes with positions"),
        (lambda: packing.check(cloud(2), lengths=1), r"Packing\(positions, radii, lengths"),
        (lambda: packing.check(cloud(2), form=Capsule(1, [1, 0]), orientations=0), "leave one"),
        (lambda: packing.check(cloud(2, 3), orientations=1), "orientations has shape"),
        (lambda: packing.check(cloud(2, 3), orientations=[0] * 4), "orientation of body 0"),
        (lambda: Packing(cloud(2), 1, lengths=[0, 1], semi_axes=[1, 2]), "body 1 has more"),
        (lambda: packing.check(mixed(2), form=Ellipsoid([3, 2])), "leave form out"),
        (lambda: Packing(cloud(2), 1, clumps=1), "clump_definitions"),
        (lambda: Packing(cloud(2, 4), 1, lengths=1), "2 or 3 axes"),
        (lambda: packing.read(__file__, shape=Capsule(1)), "shape takes"),
        (lambda: packing.read(__file__, shape="cube"), "ellipsoid"),
        (lambda: mixed(2).solver().get_clump(3), "no clump 3"),
        (lambda: mixed(2).solver().set("volumes", 1), "read only"),
        (lambda: mixed(2).solver().search("jam", form=DIMER), "goes with sizes"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
