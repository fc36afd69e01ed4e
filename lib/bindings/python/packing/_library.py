"""Loads the library, and declares its functions."""

import ctypes
import os
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint, c_uint64
from ctypes import c_void_p
from pathlib import Path
from typing import Any

import numpy as np

from . import _structs


class Pointer:
    """An argument that is an array, a ctypes object to point to, bytes, an address or None."""

    @staticmethod
    def from_param(value: Any) -> object:
        if isinstance(value, np.ndarray):
            return c_void_p(value.ctypes.data)
        if value is None or isinstance(value, (int, bytes)):
            return c_void_p.from_param(value)
        return ctypes.byref(value)


TYPES: dict[str, Any] = {
    "v": None,
    "b": c_bool,
    "i": c_int,
    "u": c_uint,
    "z": c_size_t,
    "l": c_int64,
    "k": c_uint64,
    "d": c_double,
    "s": c_char_p,
    "p": Pointer,
    "a": c_void_p,
    "P": POINTER(_structs.ParameterInfo),
}

# The result, then the arguments, as letters of TYPES. These functions keep the GIL, so that ctypes
# raises what a callback has raised.
WITH_GIL = """
    packing_version i:                    packing_describe_parameter P:z
    packing_create i:pi                   packing_destroy v:p
    packing_clone i:pp                    packing_get_dimension i:p
    packing_cancel v:p                    packing_get_error_message s:p
    packing_set_parameter i:psd           packing_set_parameter_text i:pss
    packing_get_parameter i:psp
    packing_save i:pzpp                   packing_load i:pzp
    packing_save_file i:ps

    packing_set_spheres i:pzpp            packing_add_spheres i:pzppp
    packing_remove_spheres i:pzp          packing_get_sphere_count z:p
    packing_set_property i:pizpp          packing_get_property i:pizpp
    packing_set_collision i:piii
    packing_add_links i:pzpppu            packing_remove_links i:pzpp
    packing_list_links i:pzpp

    packing_set_box i:pppp                packing_get_box i:pppp
    packing_set_cell i:pppp               packing_get_cell i:ppp
    packing_add_wall i:ppp                packing_set_wall i:pkp
    packing_remove_wall i:pk              packing_list_walls i:pzpp
    packing_get_wall i:pkp                packing_get_room i:pp
    packing_set_wall_drive i:pkp          packing_get_wall_position i:pkp
    packing_get_wall_force i:pkp

    packing_set_objective i:pp            packing_objective_changed i:p
    packing_set_field i:pp                packing_set_gravity i:pp
    packing_set_constraint i:pp

    packing_get_objective_value d:p       packing_get_max_overlap d:p
    packing_get_residual d:p              packing_get_iterations l:p
    packing_get_evaluations l:p           packing_get_contact_count z:p
    packing_get_contacts i:pzppp          packing_list_contacts i:pzpp
    packing_get_summary i:pp              packing_get_bond_order i:pp
    packing_get_pair_correlation i:pdzp

    packing_generate_radii i:pikzpp       packing_generate_positions i:pikzpp
    packing_scatter i:ppzdp
    packing_search_create i:ppp           packing_search_destroy v:p
    packing_search_get_report i:pp

    packing_data_create i:p               packing_data_destroy v:p
    packing_data_set_option i:pss         packing_data_set_spheres i:pizpp
    packing_data_set_positions i:pzp      packing_data_set_box i:pppp
    packing_data_set_edges i:pppp         packing_data_set_column i:pszp
    packing_data_set_contacts i:pzppp     packing_data_get_dimension i:p
    packing_data_get_count z:p            packing_data_get_positions a:p
    packing_data_get_radii a:p            packing_data_get_box i:pppp
    packing_data_get_edges i:pppp         packing_data_get_solid a:pp
    packing_data_get_column_name s:pz     packing_data_get_cell s:psz
    packing_data_get_notes s:p            packing_data_get_error_message s:p

    picture_create a:is                   picture_destroy v:p
    picture_set_style v:pib               picture_set_types b:pzpzp
    picture_capture b:pps                 picture_knows_path b:s

    bridge_solve i:pippdzp                bridge_end_threads v:
    bridge_get_ids i:pzp                  bridge_get_indices i:pzpp
"""

# These may take long, and call nothing back.
WITHOUT_GIL = """
    packing_data_read_bytes i:pspz        packing_data_write i:pss
    picture_save b:ps
"""


def signatures(table: str) -> dict[str, str]:
    words = table.split()
    return dict(zip(words[::2], words[1::2]))


def _load() -> ctypes.PyDLL:
    path = str(Path(__file__).absolute().with_name("libpacking-python.so"))
    try:
        keeping, releasing = ctypes.PyDLL(path, use_errno=True), ctypes.CDLL(path, use_errno=True)
    except OSError as error:
        raise ImportError(f"cannot load libpacking, which needs OpenBLAS: {error}") from None
    for library, table in [(keeping, WITH_GIL), (releasing, WITHOUT_GIL)]:
        for name, letters in signatures(table).items():
            function = getattr(library, name)
            function.restype = TYPES[letters[0]]
            function.argtypes = [TYPES[letter] for letter in letters[2:]]
            setattr(keeping, name, function)
    return keeping


c = _load()
VERSION = "{}.{}.{}".format(*(c.packing_version() // place % 100 for place in (10000, 100, 1)))
os.register_at_fork(before=c.bridge_end_threads)


def address_of(function: str) -> c_void_p:
    return ctypes.cast(getattr(c, function), c_void_p)
