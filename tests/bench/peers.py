"""LAMMPS and Packmol on the benchmark's starts. Each time is the peer's own account of its solve,
on one thread, and each overlap is the independent checker's."""

import re
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from programs import ONE_THREAD, BenchError, Case, Programs, Record, note, output_of


@dataclass(frozen=True)
class Minimiser:
    """Settings of LAMMPS's `minimize`."""

    label: str
    style: str
    timestep: float = 0.1
    options: str = "dmax 0.1"
    skin: float = 0.3
    force_tolerance: float = 1e-9
    padding: float = 0.0  # relative, on every diameter


FIRE_STOCK = Minimiser("LAMMPS FIRE, stock", "fire")
# The best of a scan over the time step, its bound, the mixing, the longest move and the skin.
FIRE_TUNED = Minimiser(
    "LAMMPS FIRE, tuned", "fire", 0.3, "tmax 2.5 dmax 0.3 alpha0 0.02", 0.2, force_tolerance=1.5e-9
)
CG = Minimiser("LAMMPS CG until it gives up", "cg")
# The quickest ways that we found to no overlap at all. With padded diameters, which libpacking also
# uses inside, a minimiser can stop long before the energy vanishes.
FIRE_PADDED = replace(
    FIRE_TUNED,
    label="LAMMPS FIRE, tuned and padded",
    timestep=0.2,
    force_tolerance=3e-3,
    padding=0.002,
)
CG_PADDED = Minimiser("LAMMPS CG, padded", "cg", padding=0.002)
QUICKMIN = Minimiser("LAMMPS QuickMin, tuned", "quickmin", 0.7, "dmax 0.4")

# 2 / pi^2: the soft potential then has stiffness 1 at contact.
SOFT_PREFACTOR = 0.2026


def last_number(pattern: str, log: str) -> float:
    found = re.findall(pattern, log)
    if not found:
        raise BenchError(f"no '{pattern}' in the peer's log, which ends: {log[-400:]}")
    return float(found[-1])


def lammps_data(side: float, rows: list[list[str]], radii: list[str]) -> str:
    flat = len(rows[0]) == 3
    lines = ["start", "", f"{len(rows)} atoms", f"{len(radii)} atom types"]
    lines += [f"0 {side!r} xlo xhi", f"0 {side!r} ylo yhi"]
    lines += ["-0.5 0.5 zlo zhi" if flat else f"0 {side!r} zlo zhi", "", "Atoms", ""]
    for number, (radius, *centre) in enumerate(rows, 1):
        lines.append(f"{number} {radii.index(radius) + 1} {' '.join(centre)}{' 0' * flat}")
    return "\n".join(lines) + "\n"


def lammps_script(dimension: int, radii: list[str], how: Minimiser) -> str:
    lines = ["units lj", f"dimension {dimension}", "read_data start.data", "mass * 1"]
    lines.append("pair_style soft 1.0")
    for i, first in enumerate(radii, 1):
        for j, second in enumerate(radii[i - 1 :], i):
            contact = (float(first) + float(second)) * (1 + how.padding)
            lines.append(f"pair_coeff {i} {j} {SOFT_PREFACTOR * contact**2!r} {contact!r}")
    lines += [
        f"neighbor {how.skin} bin",
        "neigh_modify every 1 delay 0 check yes",
        f"min_style {how.style}",
        f"min_modify {how.options}",
        f"timestep {how.timestep}",
        f"minimize 0 {how.force_tolerance} 100000 100000",
        "write_dump all custom end.dump id x y z modify sort id format float %.17g",
    ]
    return "\n".join(lines) + "\n"


def lammps(programs: Programs, case: Case, how: Minimiser) -> Record:
    note(f"  {how.label}: {' '.join(case.words())}")
    side, rows = programs.start(case)
    dimension = len(rows[0]) - 1
    radii = sorted({row[0] for row in rows})
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "start.data").write_text(lammps_data(side, rows, radii))
        script = lammps_script(dimension, radii, how)
        log = output_of(["lmp", "-log", "none"], script, folder, ONE_THREAD)
        atoms = (folder / "end.dump").read_text().splitlines()[-case.count :]
    return {
        "seconds": last_number(r"Loop time of (\S+)", log),
        "evaluations": last_number(r"force evaluations = \d+ (\d+)", log),
        "overlap": programs.overlap(case, [atom.split()[1 : 1 + dimension] for atom in atoms]),
    }


def packmol(programs: Programs, case: Case, tuned: bool) -> Record:
    """Tuned, it begins at our start and does not inflate the spheres. Stock, it draws its own."""
    note(f"  Packmol, {'tuned' if tuned else 'stock'}: {' '.join(case.words())}")
    side, rows = programs.start(case)
    script = ["tolerance 1.0", "filetype xyz", "output end.xyz", f"seed {case.seed}"]
    if tuned:
        script += ["restart_from start.txt", "discale 1.0", "maxit 200"]
    script += ["structure atom.xyz", f"number {case.count}"]
    script += ["inside box 0.5 0.5 0.5" + f" {side - 0.5:.12f}" * 3, "end structure"]
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "atom.xyz").write_text("1\nsphere\nC 0 0 0\n")
        (folder / "start.txt").write_text("".join(" ".join(r[1:]) + " 0 0 0\n" for r in rows))
        (folder / "script").write_text("\n".join(script) + "\n")
        # Packmol rewinds its input, so a pipe will not do.
        with open(folder / "script") as file:
            log = subprocess.run(
                ["packmol"], stdin=file, cwd=folder, env=ONE_THREAD, capture_output=True, text=True
            ).stdout
        seconds = last_number(r"Running time: +(\S+)", log)
        atoms = (folder / "end.xyz").read_text().splitlines()[2:]
    overlap = programs.overlap(case, [atom.split()[1:] for atom in atoms])
    return {"seconds": seconds, "overlap": overlap}
