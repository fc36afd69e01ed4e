"""LAMMPS brings the benchmark's heap to rest, on springs that stiffen in stages.

Its diameters are padded by the tolerance, so that a force across a gap counts as it does in our
certificate. The residual is LAMMPS's own, and the overlap the independent checker's.
"""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import last_number
from programs import ONE_THREAD, Case, Programs, Record, note, output_of

TOLERANCE = 1e-3
AXES = "xyz"


@dataclass(frozen=True)
class Settling:
    """Frictionless `gran/hooke` on unit masses."""

    label: str
    stages: tuple[tuple[float, float], ...]  # the stiffness, and the residual that ends it
    step: float  # the time step, times the root of the stiffness
    viscosity: float = 0.0  # of damped dynamics, or
    fire: str = ""  # the options of FIRE


# The best of a scan over the stages, the time step, the viscosity and FIRE's mixing.
# The last stiffness is about the least that keeps the overlap within the padding.
STAGES = ((1e2, 3e-2), (1e3, 3e-2), (1e4, 3e-2), (1.5e5, TOLERANCE))
DAMPED = Settling("LAMMPS, damped dynamics", STAGES, 0.6, viscosity=1)
FIRE = Settling("LAMMPS FIRE", STAGES, 0.3, fire="tmax 2.5 alpha0 0.01 dmax 0.3")


def data_file(side: float, rows: list[list[str]]) -> str:
    lines = ["heap", "", f"{len(rows)} atoms", "1 atom types"]
    lines += [f"-1 {side + 1!r} {axis}lo {axis}hi" for axis in AXES] + ["", "Atoms", ""]
    for number, (radius, *centre) in enumerate(rows, 1):
        lines.append(f"{number} 1 {2 * float(radius) * (1 + TOLERANCE)!r} 1 {' '.join(centre)}")
    return "\n".join(lines) + "\n"


def damped_stage(how: Settling, side: float, stiffness: float, residual: float) -> list[str]:
    return [
        *(f"fix {a} all wall/gran hooke {stiffness} 0 0 0 0 0 {a}plane 0 {side!r}" for a in AXES),
        "fix move all nve/limit 0.05",
        "fix fall all gravity 1 vector 0 0 -1",
        f"fix drag all viscous {how.viscosity}",
        f"fix rest all halt 50 v_residual < {residual} error continue",
        "run 100000000",
    ]


def fire_stage(how: Settling, side: float, stiffness: float, force: float) -> list[str]:
    """`wall/gran` does not act in a minimisation, so variables stand in for it."""
    lines = []
    for axis in AXES:
        low, high = f"(c_radius-{axis})", f"({side!r}-c_radius-{axis})"
        push = f"{stiffness}*(({low}>0)*{low}+({high}<0)*{high})"
        lines.append(f"variable {axis} atom {push}{'-1' * (axis == 'z')}")
    return lines + [
        "variable zero atom 0",
        "fix walls all addforce v_x v_y v_z energy v_zero",
        "min_style fire",
        f"min_modify {how.fire}",
        f"minimize 0 {force} 100000000 100000000",
    ]


def script(how: Settling, side: float, count: int, seconds: float) -> str:
    undamped = "+".join(f"(f{axis}+{how.viscosity}*v{axis})^2" for axis in AXES)
    lines = [
        "units lj",
        "atom_style sphere",
        "boundary f f f",
        "comm_modify vel yes",
        "read_data start.data",
        "set type 1 mass 1",
        "neighbor 0.15 bin",
        "neigh_modify every 1 delay 0 check yes",
        "compute radius all property/atom radius",
        f"variable square atom {undamped}",
        "compute squares all reduce sum v_square",
        "variable residual equal sqrt(c_squares/atoms)",
        "thermo_style custom step v_residual",
        "thermo_modify norm no",
        f"timer timeout {math.ceil(seconds)} every 100",
    ]
    for stiffness, residual in how.stages:
        lines += [f"pair_style gran/hooke {stiffness} 0 0 0 0 0", "pair_coeff * *"]
        lines.append(f"timestep {how.step / math.sqrt(stiffness)!r}")
        if how.fire:
            lines += fire_stage(how, side, stiffness, residual * math.sqrt(count))
        else:
            lines += damped_stage(how, side, stiffness, residual)
    lines += ["timer timeout off", "run 0", 'print "residual ${residual}"']
    lines.append("write_dump all custom end.dump id x y z modify sort id format float %.17g")
    return "\n".join(lines) + "\n"


def settle(programs: Programs, case: Case, how: Settling, seconds: float = 150) -> Record:
    """Stops after `seconds`. FIRE is not charged for its walls, which compiled code would do."""
    note(f"  {how.label}: {' '.join(case.words())}")
    side, rows = programs.start(case)
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "start.data").write_text(data_file(side, rows))
        commands = script(how, side, case.count, seconds)
        log = output_of(["lmp", "-log", "none"], commands, folder, ONE_THREAD)
        atoms = (folder / "end.dump").read_text().splitlines()[-case.count :]
    loops = re.findall(r"Loop time of (\S+) on 1 procs for (\d+)", log)
    walls = re.findall(r"Modify +\| (\S+)", log) if how.fire else []
    return {
        "seconds": sum(float(time) for time, _ in loops) - sum(map(float, walls)),
        "steps": [int(steps) for _, steps in loops],
        "finished": "Wall time limit" not in log,
        "residual": last_number(r"\nresidual (\S+)", log),
        "overlap": programs.overlap(case, [atom.split()[1:] for atom in atoms]),
    }
