"""What a solver can tell of its present state."""

from __future__ import annotations

import math
from ctypes import c_double
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from . import _structs
from ._arguments import Reals, real, records, whole
from ._bodies import Bodies
from ._container import Container
from ._handle import Function
from ._library import c


@dataclass(frozen=True, eq=False)
class Summary:
    """Figures of a whole packing. `worst` is the contact that overlaps most, or None."""

    volume: float
    fraction: float
    pressure: float
    stress: Reals
    contacts_per_sphere: float
    backbone_contacts: float
    rattlers: int
    worst: Optional[np.record]


def _contact_records(rows: NDArray[Any], dimension: int) -> np.recarray[Any, Any]:
    return records(
        kind=np.array(_structs.CONTACT_KINDS)[rows["kind"]],
        first=rows["first"].astype(np.intp),
        second=rows["second"].astype(np.intp),
        wall=rows["wall"],
        force=rows["force"],
        gap=rows["gap"],
        normal=rows["normal"][:, :dimension],
    )


class Measures(Bodies, Container):
    def _measure(self, function: Function) -> float:
        with self._lock:
            value = float(self._ask(function))
            if math.isnan(value):
                raise ValueError(self.message)
        return value

    @property
    def max_overlap(self) -> float:
        """The worst relative overlap of any pair, wall or link: half of the certificate."""
        return self._measure(c.packing_get_max_overlap)

    @property
    def residual(self) -> float:
        """How far the forces are from balance: the other half. NaN if it cannot be measured."""
        return float(self._ask(c.packing_get_residual))

    @property
    def objective_value(self) -> float:
        """W at the present positions; NaN if the objective has no energy."""
        return float(self._ask(c.packing_get_objective_value))

    @property
    def iterations(self) -> int:
        """Iterations since the spheres were set."""
        return int(self._ask(c.packing_get_iterations))

    @property
    def evaluations(self) -> int:
        """Passes over the contacts since the spheres were set."""
        return int(self._ask(c.packing_get_evaluations))

    @property
    def fraction(self) -> float:
        """The spheres' share of the room or, if there is a way out, of their bounding box."""
        room = self.room
        if not 0 < room < math.inf:
            return self.summary.fraction
        return float(np.sum(self.volumes) / room)

    @property
    def contacts(self) -> np.recarray[Any, Any]:
        """A record for each constraint that carries force.

        The fields are kind ("pair", "image", "wall" or "link"), first and second (indices), wall
        (an id), force, gap and normal. `first` feels ``force * normal``.
        """
        rows = self._list(c.packing_list_contacts, np.dtype(_structs.Contact))
        return _contact_records(rows, self._dimension)

    @property
    def contact_points(self) -> Reals:
        """For each of `contacts`, the vectors to its point from the centres of first and second.

        The shape is (contacts, 2, dimension). A wall's vector is 0.
        """
        return self._list(c.packing_list_contact_points, (np.float64, (2, self._dimension)))

    @property
    def orientation_tensor(self) -> Reals:
        """The mean of ``outer(u, u)`` over the x axes u of the bodies that are no spheres, or 0."""
        tensor = np.empty((self._dimension, self._dimension))
        self._call(c.packing_get_orientation_tensor, tensor, None)
        return tensor

    @property
    def nematic_order(self) -> float:
        """Of those axes: 0 if they are isotropic, and 1 if parallel."""
        order = c_double()
        self._call(c.packing_get_orientation_tensor, None, order)
        return order.value

    @property
    def summary(self) -> Summary:
        """Figures of the whole packing, from one pass over all contacts."""
        found, dimension = _structs.Summary(), self._dimension
        self._call(c.packing_get_summary, found)
        stress = np.array(found.stress[: dimension**2]).reshape(dimension, dimension)
        worst = np.frombuffer(bytes(found.worst), np.dtype(_structs.Contact))
        return Summary(
            found.volume,
            found.fraction,
            found.pressure,
            stress,
            found.contacts_per_sphere,
            found.backbone_contacts,
            found.rattlers,
            _contact_records(worst, dimension)[0] if found.worst.kind else None,
        )

    @property
    def bond_order(self) -> float:
        """How crystalline the spheres are: Q6 in 3D, psi6 in 2D, and else NaN."""
        order = c_double()
        self._call(c.packing_get_bond_order, order)
        return order.value

    def pair_correlation(self, reach: float, bins: int = 100) -> tuple[Reals, Reals]:
        """The middles of equal bins of distance from 0 to `reach`, and g(r) in each."""
        values = np.empty(whole("bins", bins, 1))
        self._call(c.packing_get_pair_correlation, real("reach", reach), len(values), values)
        return reach * (np.arange(len(values)) + 0.5) / len(values), values
