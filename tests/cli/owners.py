"""Has each format's owner judge the command's files: owners.py COMMAND OWNER.

LAMMPS and ASE write a file, and compare what they read from it before and after `convert`.
"""

import importlib.util
import itertools
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SKIPPED = 77


def run(*words):
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    assert done.returncode == 0, f"{words}: {done.stdout}{done.stderr}"
    return done.stdout + done.stderr


def packing(line):
    return run(COMMAND, *line.split())


def lammps(commands, boundary="p p p"):
    Path("script").write_text(f"atom_style sphere\nboundary {boundary}\n{commands}\n")
    run("lmp", "-in", "script", "-log", "none")


def lammps_sees(commands):
    """The cell's three lines, and a row for each atom."""
    names = "id type xu yu zu radius mass vx omegaz"
    lammps(f"{commands}\nwrite_dump all custom seen {names} modify sort id format float %.17g")
    lines = Path("seen").read_text().splitlines()
    return lines[4:8], np.loadtxt(lines[9:])


def check_lammps():
    dump = "write_dump all custom {} id type {} radius mass vx vy vz omegax omegay omegaz"
    exact = " modify format float %.17g"
    lammps(
        f"""region cell prism -1.5 4 0 5 2 7 0 0 0
        create_box 3 cell
        create_atoms 1 random 12 1 NULL
        create_atoms 3 random 9 2 NULL
        set type 1 diameter 0.7
        set type 1 density 2500
        set type 3 diameter 0.3
        set type 3 density 7800
        set type 3 omega 0 0 2
        velocity all create 1 3
        displace_atoms all random 12 12 12 4
        write_data theirs.data
        {dump.format("flags.dump", "x y z ix iy iz")}{exact}
        {dump.format("unwrapped.dump", "xu yu zu")}{exact}
        {dump.format("both.dump", "xu yu zu ix iy iz")}{exact}
        {dump.format("twice.dump", "xs ys zs xu yu zu")}{exact}
        {dump.format("scaled.dump", "xsu ysu zsu")}{exact}"""
    )
    cell, atoms = lammps_sees("read_data theirs.data")
    assert np.abs(atoms[:, 2:5]).max() > 10 and "xy xz yz" in cell[0]
    for source in ["theirs.data", *map(str, Path().glob("*.dump"))]:
        for way in ["data", "dump data", "xyz data"]:
            before = source
            for extension in way.split():
                packing(f"convert {before} ours-{way[0:2]}.{extension}")
                before = f"ours-{way[0:2]}.{extension}"
            our_cell, ours = lammps_sees(f"read_data {before}")
            assert our_cell == cell or way.startswith("xyz"), (source, way, our_cell)
            # LAMMPS's own xsu and xu of one atom differ by some 1e-13.
            np.testing.assert_allclose(ours, atoms, rtol=1e-13, atol=1e-12, err_msg=source + way)

    packing("convert unwrapped.dump ours.dump")
    zeroed = "read_data theirs.data\nset group all image 0 0 0\n"
    _, ours = lammps_sees(zeroed + "read_dump ours.dump 0 x y z ix iy iz")
    np.testing.assert_allclose(ours, atoms, rtol=1e-13, atol=1e-13)

    lammps("read_data theirs.data\nwrite_dump all xyz plain.xyz")
    packing("convert plain.xyz plain.csv --radius 0.1")
    assert sorted(np.loadtxt("plain.csv", delimiter=",", skiprows=1)[:, 4]) == sorted(atoms[:, 1])


def check_ase():
    import ase
    import ase.io

    random = np.random.default_rng(1)
    for periodic, cell in [([1, 1, 0], [4, 5, 6.1]), ([1, 0, 0], [4, 0, 0]), ([0, 0, 0], None)]:
        atoms = ase.Atoms("SiO2Na", random.normal(2, 5, (4, 3)), cell=cell, pbc=periodic)
        atoms.set_masses([28, 16, 18, 23])
        atoms.set_momenta(np.zeros((4, 3)))
        atoms.set_tags([1, 0, 2, 0])
        atoms.arrays["radius"] = np.array([1.0, 0.5, 0.5, 2])
        atoms.arrays["fixed"] = np.array([True, False, True, True])
        atoms.arrays["code"] = np.array(["1", "02", "3", "4"])
        atoms.arrays["q"] = np.array([np.nan, 1, 2, 3])
        atoms.info = {"Time": 12.5, "a note": 'say "x=1"', "done": True, "sizes": np.arange(3)}
        ase.io.write("theirs.xyz", atoms)
        packing("convert theirs.xyz ours.xyz")
        before, after = ase.io.read("theirs.xyz"), ase.io.read("ours.xyz")
        np.testing.assert_equal(after.info, before.info)
        np.testing.assert_equal(after.arrays, before.arrays)
        kinds = [{n: a.dtype.kind for n, a in seen.arrays.items()} for seen in (before, after)]
        assert kinds[0] == kinds[1]
        assert (after.cell == before.cell).all() and (after.pbc == before.pbc).all()

    packing("convert theirs.xyz ours.dump")
    packing("convert ours.dump back.xyz")
    back = ase.io.read("back.xyz")
    assert list(back.symbols) == list(atoms.symbols)
    assert list(back.get_masses()) == [28, 16, 18, 23]


def periodic_packing(dimension):
    sides = [6, 4.5, 3][:dimension]
    box = ",".join(f"-1:{side - 1}" for side in sides)
    sizes = "--sizes mixture:0.4@3,0.7@1 --add type --fraction 0.3"
    return f"fill --box {box} --periodic xy {sizes} -o spheres.csv", np.array(sides)


def check_vtk():
    import vtk
    from vtk.util.numpy_support import vtk_to_numpy

    for dimension in [2, 3]:
        fill, sides = periodic_packing(dimension)
        packing(f"{fill} --voxels 40 -o solid.vti -o solid.raw")
        reader = vtk.vtkXMLImageDataReader()
        reader.SetFileName("solid.vti")
        centres = vtk.vtkCellCenters()
        centres.SetInputConnection(reader.GetOutputPort())
        centres.Update()
        points = vtk_to_numpy(centres.GetOutput().GetPoints().GetData())[:, :dimension]
        solid = vtk_to_numpy(reader.GetOutput().GetCellData().GetArray("solid"))
        assert len(solid) == np.prod(np.round(sides / 0.15))
        np.testing.assert_allclose(reader.GetOutput().GetBounds()[1 : 2 * dimension : 2], sides - 1)

        spheres = np.loadtxt("spheres.csv", delimiter=",", skiprows=1)
        offsets = points[:, None, :] - spheres[None, :, :dimension]
        offsets[..., :2] -= sides[:2] * np.round(offsets[..., :2] / sides[:2])
        inside = (np.linalg.norm(offsets, axis=2) <= spheres[:, dimension]).any(axis=1)
        assert (solid == inside).all() and 0.25 < solid.mean() < 0.35
        assert Path("solid.raw").read_bytes() == solid.tobytes()


def measures(path, dimension):
    """The volume of each physical group's elements."""
    import meshio

    mesh = meshio.read(path, file_format="gmsh")
    kind = "tetra" if dimension == 3 else "triangle"
    corners = mesh.points[mesh.cells_dict[kind]][..., :dimension]
    sizes = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / (6 if dimension == 3 else 2)
    return np.bincount(mesh.cell_data_dict["gmsh:physical"][kind], sizes), corners


def check_gmsh():
    spheres = np.array([[0.1, 0.2, 1, 0.8], [2, 2.9, 1.5, 0.6], [2, 1.4, 0.6, 0.5]])
    for dimension, matrix, unit in [*itertools.product([2, 3], [0, 1], [1]), (3, 1, 1e-5)]:
        sides = np.array([4, 3, 2][:dimension])
        np.savetxt("spheres.txt", np.c_[unit * spheres, [1, 2, 1]], fmt="%.15g")
        columns = "x,y,z,r,type" if dimension == 3 else "x,y,_,r,type"
        box = ",".join(f"0:{unit * side}" for side in sides)
        packing(f"convert spheres.txt cut.geo --periodic xy --box {box} --columns {columns}")
        words = f"gmsh -{dimension} -setnumber matrix {matrix} -format msh2 -o cut.msh cut.geo"
        log = run(*words.split())
        assert "Error" not in log and "Warning" not in log, log
        found, corners = measures("cut.msh", dimension)
        found, corners = found / unit**dimension, corners / unit
        assert corners.min() > -1e-9 and (corners.max(axis=(0, 1)) < sides + 1e-9).all()
        ball = 4 * np.pi / 3 if dimension == 3 else np.pi
        cap = np.pi * 0.1**2 * (0.6 - 0.1 / 3) if dimension == 3 else 0
        exact = [ball * (0.8**dimension + 0.5**dimension), ball * 0.6**dimension - cap]
        # Flat facets, 16 to a circle, lose a few percent.
        np.testing.assert_allclose(found[1:3], exact, rtol=0.07)
        assert np.isclose(found.sum(), sides.prod()) if matrix else len(found) == 3


CHECKS = {
    "lammps": (check_lammps, ["lmp"], ["numpy"]),
    "ase": (check_ase, [], ["numpy", "ase"]),
    "vtk": (check_vtk, [], ["numpy", "vtk"]),
    "gmsh": (check_gmsh, ["gmsh"], ["numpy", "meshio"]),
}

if __name__ == "__main__":
    COMMAND = os.path.abspath(sys.argv[1])
    check, programs, modules = CHECKS[sys.argv[2]]
    if not all(map(shutil.which, programs)) or not all(map(importlib.util.find_spec, modules)):
        print("Needs", *programs, *modules)
        sys.exit(SKIPPED)
    import numpy as np

    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        check()
