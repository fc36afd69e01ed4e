"""A solver's parameters, objective and constraint."""

from __future__ import annotations

import itertools
import math
from ctypes import c_double
from types import MappingProxyType
from typing import Iterator, Mapping, Optional, Union

from numpy.typing import ArrayLike

from . import _structs
from ._arguments import decoded, real, reals, text
from ._callbacks import ConstraintCallback, Energy, Gradient, ObjectiveCallback, Phi, check_callable
from ._handle import Handle
from ._library import address_of, c

Parameter = Optional[Union[float, str]]


def _table() -> Iterator[_structs.ParameterInfo]:
    for row in itertools.takewhile(bool, map(c.packing_describe_parameter, itertools.count())):
        yield row.contents


def _typed(info: _structs.ParameterInfo, value: float) -> Parameter:
    kind = _structs.PARAMETER_KINDS[info.kind]
    if math.isnan(value):
        return None
    if kind == "choice":
        return decoded(info.choices[int(value)])
    return int(value) if kind == "integer" else value


class Parameters(Handle):
    # C holds no reference to these.
    _objective: ObjectiveCallback | None = None
    _constraint: ConstraintCallback | None = None

    @property
    def parameters(self) -> Mapping[str, Parameter]:
        """Every parameter, to read. None stands for one that is yet to be chosen."""
        return MappingProxyType(
            {decoded(info.name): _typed(info, self._number(info.name)) for info in _table()}
        )

    def _number(self, name: bytes) -> float:
        value = c_double()
        self._call(c.packing_get_parameter, name, value)
        return value.value

    def set_parameters(self, **parameters: Parameter) -> None:
        """Sets parameters, in their order. None hands one back to the library to choose."""
        for name, value in parameters.items():
            key = text("a parameter's name", name)
            if value is None or isinstance(value, str):
                word = "auto" if value is None else value
                self._call(c.packing_set_parameter_text, key, text(name, word))
            else:
                self._call(c.packing_set_parameter, key, real(name, value))

    def set_field(self, field: ArrayLike) -> None:
        """Makes the objective a uniform field: each sphere feels it times its weight."""
        self._call(c.packing_set_field, reals("field", field, self._dimension))

    def set_gravity(self, gravity: ArrayLike | None = None) -> None:
        """The same, with weights that go with the volumes. By default down the last axis."""
        field = None if gravity is None else reals("gravity", gravity, self._dimension)
        self._call(c.packing_set_gravity, field)

    def set_objective(self, gradient: Gradient, value: Energy | None = None) -> None:
        """Minimises a function of your own. Both callbacks take the positions of all spheres."""
        check_callable("gradient", gradient)
        if value is not None:
            check_callable("value", value)
        callback = ObjectiveCallback(self._dimension, gradient, value)
        table = _structs.Objective(
            user=id(callback),
            gradient=address_of("bridge_gradient"),
            value=None if value is None else address_of("bridge_value"),
        )
        with self._lock:
            self._call(c.packing_set_objective, table)
            self._objective = callback

    def objective_changed(self) -> None:
        """Says, in mid-solve, that your objective now computes something else."""
        self._call(c.packing_objective_changed)

    def set_constraint(self, phi: Phi) -> None:
        """Keeps pairs apart by ``phi(distances, contact_distances)``.

        It returns values, which are positive exactly where pairs overlap, and their slopes.
        """
        check_callable("phi", phi)
        callback = ConstraintCallback(phi)
        table = _structs.Constraint(user=id(callback), evaluate=address_of("bridge_constraint"))
        with self._lock:
            self._call(c.packing_set_constraint, table)
            self._constraint = callback
