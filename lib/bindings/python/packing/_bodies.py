"""A solver's capsules, ellipsoids and clumps."""

from __future__ import annotations

from ctypes import c_size_t

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._arguments import real, reals, whole
from ._forms import Capsule, Clump, Ellipsoid, Form, check_form, members
from ._library import c
from ._spheres import Spheres, _Property


class Bodies(Spheres):
    orientations = _Property("Quaternions w, x, y, z; in 2D, angles in radians.")
    lengths = _Property("Between the centres of a capsule's caps; 0 for other bodies.")
    semi_axes = _Property("Of an ellipsoid, whose radius is the least; 0 for other bodies.")
    clumps = _Property("Numbers from add_clump(); 0 for other bodies.")
    spins = _Property("The wished angular velocities: three numbers in 3D, and one in 2D.")
    rotational_mobilities = _Property("Angular velocity per torque; 0 keeps a body from turning.")
    kinds = _Property('"sphere", "capsule", "ellipsoid" or "clump". Read only.')
    volumes = _Property("Each body's volume. Read only.")

    def add_clump(self, centres: ArrayLike, radii: ArrayLike) -> int:
        """Defines a clump by its spheres, in the body's own axes, and returns its number."""
        centres, radii = members(Clump(centres, radii), self._dimension)
        number = c_size_t()
        self._call(c.packing_add_clump, len(radii), centres, radii, number)
        return number.value

    def get_clump(self, number: int) -> Clump:
        """A clump as it was defined."""
        number, count = whole("a clump's number", number), c_size_t()
        self._call(c.packing_get_clump, number, 0, None, None, count)
        centres, radii = np.empty((count.value, self._dimension)), np.empty(count.value)
        self._call(c.packing_get_clump, number, len(radii), centres, radii, count)
        return Clump(centres, radii)

    def set_form(self, form: Form) -> None:
        """Gives each body this shape, scaled by its radius, and an orientation drawn by `seed`."""
        self._call(c.packing_set_form, self._form_struct(form))

    def _form_struct(self, form: Form) -> _structs.Form:
        """A Clump is defined anew."""
        check_form(form)
        if self._dimension not in (2, 3):
            raise ValueError(f"a form needs 2 or 3 axes, not {self._dimension}")
        struct = _structs.Form()
        if form.direction is not None:
            struct.direction = (*reals("the form's direction", form.direction, self._dimension),)
            struct.alignment = 1
        if form.alignment is not None:
            struct.alignment = real("the form's alignment", form.alignment)
        if isinstance(form, Capsule):
            kind, struct.length = "capsule", real("the form's length", form.length)
        elif isinstance(form, Ellipsoid):
            kind, struct.axes = "ellipsoid", (
                *reals("the form's axes", form.axes, self._dimension),
            )
        else:
            kind, struct.clump = "clump", self.add_clump(form.centres, form.radii)
        struct.kind = _structs.BODY_KINDS.index(kind)
        return struct
