"""The jobs. Each yields rows; a ratio is taken seed by seed, between measurements of one run."""

from typing import Callable

import body_jobs
import equilibrium_jobs
import fill_jobs
import machine_jobs
import overlap_jobs
import step_jobs
from bench import Bench, Rows

JOBS: dict[str, Callable[[Bench], Rows]] = {
    job.__name__.replace("_", "-"): job
    for job in [
        overlap_jobs.periodic,
        overlap_jobs.periodic_large,
        overlap_jobs.discs,
        overlap_jobs.walls,
        overlap_jobs.release,
        equilibrium_jobs.paper,
        equilibrium_jobs.growth,
        equilibrium_jobs.disorder,
        equilibrium_jobs.disorder_hard,
        equilibrium_jobs.heap,
        equilibrium_jobs.disorder_large,
        equilibrium_jobs.nearest,
        overlap_jobs.sizes,
        overlap_jobs.patch,
        overlap_jobs.million,
        overlap_jobs.ten_million,
        machine_jobs.threads,
        machine_jobs.commands,
        machine_jobs.python,
        equilibrium_jobs.tiny,
        step_jobs.crowd,
        step_jobs.crowd_large,
        step_jobs.colony,
        step_jobs.tumour,
        step_jobs.chains,
        step_jobs.piston,
        fill_jobs.rooms,
        fill_jobs.fluids,
        body_jobs.bodies,
        body_jobs.bodies_evaluation,
        body_jobs.bodies_densest,
        body_jobs.aspects,
        body_jobs.bacteria,
        equilibrium_jobs.methods,
        machine_jobs.kernels,
    ]
}
