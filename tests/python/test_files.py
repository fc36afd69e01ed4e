"""Reading, saving and drawing, beside the command."""

import gzip
import os
import re
import subprocess
from xml.etree import ElementTree

import numpy as np
import packing
import pytest
from checker import assert_apart, cloud

COMMAND = os.environ.get("PACKING_COMMAND")
ROWS = [f"{10 + k},{'ab'[k % 2]},{x},{y},{z},0.5" for k, (x, y, z) in enumerate(cloud(40, 3, 5))]
TABLE = "id,type,x,y,z,radius\n" + "\n".join(ROWS) + "\n"


@pytest.fixture(autouse=True)
def in_a_folder_with_a_table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text(TABLE)


def text_of(path):
    with open(path, "rb") as file:
        return file.read()


@pytest.mark.skipif(not COMMAND, reason="needs the command")
@pytest.mark.parametrize(
    "ending", "csv tsv txt xyz data dump xyzd vtk raw vti geo svg html".split()
)
def test_every_format_has_the_commands_bytes(ending):
    subprocess.run(
        [
            COMMAND,
            "convert",
            "in.csv",
            f"theirs.{ending}",
            "--box",
            "-1:6,-1:6,-1:6",
            "--periodic",
            "xy",
            "--quiet",
        ],
        check=True,
    )
    packing.check(packing.read("in.csv"), box=(-1, 6), periodic="xy").save(f"ours.{ending}")
    theirs, ours = text_of(f"theirs.{ending}"), text_of(f"ours.{ending}")
    # The command's page has one point of a convergence plot.
    assert ours == re.sub(rb'(?<="progress":\[)\[[^]]*\]', b"", theirs)


@pytest.mark.skipif(not COMMAND, reason="needs the command")
@pytest.mark.parametrize(
    "words, job",
    [
        ("cluster --count 30 --seed 3", lambda: packing.cluster(count=30, seed=3)),
        (
            "fill --count 50 --fraction 0.4 --container ball",
            lambda: packing.fill(50, 0.4, container="ball"),
        ),
        ("densest --count 20", lambda: packing.densest(count=20)),
        (
            "settle in.csv --ball 9",
            lambda: packing.settle(packing.read("in.csv"), walls=packing.Ball(9)),
        ),
    ],
)
def test_a_job_has_the_commands_result_and_forces(words, job):
    subprocess.run([COMMAND, *words.split(), "-o", "theirs.vtk", "--quiet"], check=True)
    job().save("ours.vtk")
    assert text_of("ours.vtk") == text_of("theirs.vtk")


def test_other_columns_come_through_a_job():
    with gzip.open("in.csv.gz", "wt") as file:
        file.write(TABLE)
    result = packing.separate(packing.read("in.csv.gz"))
    result.save("out.csv", columns={"height": result.positions[:, 2]})
    back = packing.read("out.csv")
    assert_apart(back)
    assert np.array_equal(back.positions, result.positions) and back.max_overlap <= 1e-9
    assert back.columns["id"].tolist() == list(range(10, 50))
    assert back.columns["type"].tolist() == ["a", "b"] * 20
    assert np.array_equal(back.columns["height"], result.positions[:, 2])
    result.save("again.csv")
    assert "height" not in packing.read("again.csv").columns
    larger = packing.separate(back, 0.6)
    larger.save("again.csv")
    again = packing.read("again.csv")
    assert set(again.radii) == {0.6} and again.columns["id"].tolist() == list(range(10, 50))
    with pytest.raises(ValueError, match="keep_layout"):
        larger.save("out.csv", keep_layout=True)
    with pytest.raises(ValueError, match="rounded"):
        larger.save("out.csv", columns={"id": np.arange(40) + 2**60})


def test_the_layout_can_be_kept():
    with open("odd.csv", "w") as file:
        file.write("r;Y;X\n0,5;0,25;0\n0,5;0,25;3\n")
    spheres = packing.read("odd.csv")
    spheres.positions[1, 0] = 3.5
    spheres.save("out.csv", keep_layout=True)
    assert text_of("out.csv") == b"r;Y;X\n0,5;0,25;0\n0,5;0,25;3,5\n"


def test_a_files_box_has_walls_only_on_request():
    packing.Packing([[0.1, 2, 2], [2, 2, 3]], 0.5, box=(0, 4)).save("box.xyz")
    assert packing.read("box.xyz").max_overlap == 0
    assert packing.read("box.xyz", walled=True).max_overlap == pytest.approx(0.8)
    result = packing.separate(packing.read("box.xyz"))
    assert result.box.upper.tolist() == [4] * 3 and result.positions[0, 0] == 0.1
    assert packing.settle(result).positions[:, 2] == pytest.approx(0.5, abs=1e-3)


def test_a_tilted_cell_and_a_solid_are_read():
    edges = [[5, 0, 0], [1, 5, 0], [0, 2, 5]]
    packing.fill(20, cell=(0, edges)).save("cell.xyz")
    back = packing.read("cell.xyz")
    assert packing.Packing(back.positions, 0.5, cell=back.cell).periodic == (True,) * 3
    assert back.cell.edges.tolist() == edges and back.periodic == (True,) * 3
    with open("room.csv", "w") as file:
        file.write("x,y\n0,0\n6,0\n0,6\n")
    room = packing.read_solid("room.csv")
    assert packing.Solver(dimension=2, walls=room).room == pytest.approx(18)
    assert packing.fill(5, walls=room).positions.sum(axis=1).max() < 6


def test_losses_are_warned_of_and_errors_named():
    spheres = packing.read("in.csv")
    with pytest.warns(packing.Note, match="out.xyzd") as warned:
        spheres.save("out.xyzd")
    assert warned[0].filename == __file__
    with pytest.raises(FileNotFoundError):
        packing.read("absent.csv")
    with open("bare.csv", "w") as file:
        file.write("x,y\n1,2\n")
    with pytest.raises(ValueError, match="radius="):
        packing.read("bare.csv")
    assert packing.read("bare.csv", radius=2).radii.tolist() == [2]
    with pytest.raises(ValueError, match="docx"):
        spheres.save("out.docx")
    for name in ["absent/out.csv", "absent/out.svg"]:
        with pytest.raises(OSError, match="No such file"):
            spheres.save(name)
    with pytest.raises(ValueError, match="at most 3 axes"):
        packing.Packing(cloud(3, 4), 1).save("out.svg")


def test_discs_draw_themselves_in_a_notebook():
    picture = ElementTree.fromstring(packing.cluster(count=25)._repr_svg_())
    assert len(picture.findall(".//{*}circle")) == 25
    assert packing.read("in.csv")._repr_svg_() is None


def test_a_film_holds_each_frame():
    film, solver = packing.Film("Two discs"), packing.Solver([[0, 0], [3, 0]], objective="none")
    for step in range(3):
        solver.advance(1, [[0, 1], [0, 0]])
        film.add(solver, f"Step number {step}", types=["walker", "sitter"])
    film.save("film.html")
    assert all(word in text_of("film.html") for word in [b"number 0", b"number 2", b"sitter"])
