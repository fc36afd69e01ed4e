#!/usr/bin/env python3
"""Unequal grains settle in a drum under gravity. Writes drum.svg, with their force chains."""

import argparse

import numpy as np
import packing

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("grains", nargs="?", type=int, default=600)
count = parser.parse_args().grains
if count < 1:
    parser.error("grains must be 1 or more")

# Scatter the grains over a drum that they fill by half.
solver = packing.Solver(dimension=2, seed=1)
drum = solver.add_wall(packing.Ball(radius=1))
solver.scatter(packing.LogNormal(0.4, 0.4, lowest=0.3, highest=0.9), count=count, fraction=0.5)

solver.weights = np.pi * solver.radii**2
solver.set_field([0, -1])
if solver.run() != "ok":
    raise SystemExit(solver.message)

print(f"weight = {solver.weights.sum():.2f}, load on the drum = {-solver.wall_force(drum)[1]:.2f}")
packing.Packing.of(solver).save("drum.svg")
