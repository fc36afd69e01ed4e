"""Turns overlapping spheres into a packing with no overlap.

    result = packing.separate(positions, radii)
    result.positions, result.max_overlap

separate, fill, cluster, settle, densest, check and read are one call each. A Solver is for stepping
inside a simulation.
"""

from ._container import Box, Cell, face
from ._data import read_solid
from ._filling import densest, fill
from ._film import Film
from ._forms import Capsule, Clump, Ellipsoid
from ._jobs import check, cluster, separate, settle
from ._library import VERSION as __version__
from ._measures import Summary
from ._packing import Packing, read
from ._results import NotCertified, Result
from ._sizes import LogNormal, Mixture, Normal, Sieve, Uniform, generate_radii
from ._solver import SearchReport, Solver
from ._status import Note, Status
from ._walls import Ball, Cylinder, Distance, Facets, HalfSpace, Solid, Wall

__all__ = [
    "separate",
    "fill",
    "cluster",
    "settle",
    "densest",
    "check",
    "read",
    "Packing",
    "Result",
    "NotCertified",
    "Note",
    "Status",
    "Summary",
    "Film",
    "Solver",
    "SearchReport",
    "Box",
    "Cell",
    "face",
    "Wall",
    "HalfSpace",
    "Ball",
    "Cylinder",
    "Facets",
    "Solid",
    "Distance",
    "read_solid",
    "Mixture",
    "Uniform",
    "Normal",
    "LogNormal",
    "Sieve",
    "generate_radii",
    "Capsule",
    "Ellipsoid",
    "Clump",
    "__version__",
]
