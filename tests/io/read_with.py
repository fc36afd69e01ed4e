"""Prints as a table what ASE or meshio sees in a file: read_with.py ase|meshio FILE.

With ase-again, ASE writes the file anew.
"""

import sys
from typing import Any, Mapping


def print_table(positions: Any, arrays: Mapping[str, Any]) -> None:
    names = ["radius", "id", "density"]
    print("x y z", *names)
    for position, *values in zip(positions.tolist(), *(arrays[n].ravel().tolist() for n in names)):
        print(*position, *values)


def read_with_ase(path: str) -> None:
    import ase.io

    atoms = ase.io.read(path, format="extxyz")
    print(f"# x side {float(atoms.cell[0, 0])}, periodic {atoms.pbc.tolist()}")
    print_table(atoms.positions, atoms.arrays)


def rewrite_with_ase(path: str) -> None:
    import ase.io

    ase.io.write(sys.stdout, ase.io.read(path, format="extxyz"), format="extxyz")


def read_with_meshio(path: str) -> None:
    import meshio

    mesh = meshio.read(path, file_format="vtk")
    forces = mesh.cell_data_dict["force"]["line"].ravel()
    print(f"# lines {mesh.cells_dict['line'].tolist()}, forces {forces.tolist()}")
    print_table(mesh.points, mesh.point_data)


if __name__ == "__main__":
    readers = {"ase": read_with_ase, "ase-again": rewrite_with_ase, "meshio": read_with_meshio}
    readers[sys.argv[1]](sys.argv[2])
