"""The jobs that fill containers."""

import peers
from bench import TIMES, Bench, Rows, column, cost, ratios, stages
from programs import Case
from table import at_most, judged


def rooms(bench: Bench) -> Rows:
    """100,000 spheres at 0.55 in a torus of 100,000 triangles; jamming 4,000 at aspect 10"""
    runs = stages([bench.programs.measure("mesh", 100_000, seed) for seed in bench.seeds(3)])
    runs |= {
        f"jam {name}": records
        for name, records in stages(
            [bench.programs.measure("aspect", 4000, seed) for seed in bench.seeds(3)]
        ).items()
    }
    for name, base, most in [
        ("mesh", "cube", 5),
        ("quick mesh", "quick cube", 5),
        ("jam slender", "jam cube", 2),
    ]:
        yield cost(base.capitalize(), runs[base])
        yield cost(name.capitalize(), runs[name])
        yield judged("Their ratio", ratios(runs[name], runs[base]), at_most(most), TIMES)


def fluids(bench: Bench) -> Rows:
    """Fair samples of 20,000 equal spheres, beside stock FIRE on 10,000 at 0.60"""
    fire = Case("periodic", 10_000, 1)
    peer = [peers.lammps(bench.programs, fire, peers.FIRE_STOCK)] if bench.with_peers else []
    for fraction in [0.1, 0.3, 0.45, 0.6]:
        runs = [
            bench.programs.measure("fluid", fraction, 20_000, seed)["fluid"]
            for seed in bench.seeds(5)
        ]
        yield cost(f"Fraction {fraction}", runs)
        if peer:
            yield judged("Time over FIRE's", ratios(runs, peer * len(runs)), at_most(0.5), TIMES)
        if fraction < 0.49:
            known = (1 - fraction / 2) / (1 - fraction) ** 3
            misses = [100 * abs(value / known - 1) for value in column(runs, "contact")]
            yield judged("g at contact, off Carnahan and Starling's", misses, at_most(5), "%")
        else:
            yield judged("The greatest rise of g up to 1.2", column(runs, "rise"), at_most(0.1))
            yield judged("Q6", column(runs, "order"), at_most(0.05), middle=max)
