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
    packing_create i:pi                   packing_destroy v:a
    packing_clone i:ap                    packing_get_dimension i:a
    packing_cancel v:a                    packing_get_error_message s:a
    packing_set_parameter i:asd           packing_set_parameter_text i:ass
    packing_get_parameter i:asp
    packing_save i:azpp                   packing_load i:azp
    packing_save_file i:as

    packing_set_spheres i:azpp            packing_add_spheres i:azppp
    packing_remove_spheres i:azp          packing_get_sphere_count z:a
    packing_set_property i:aizpp          packing_get_property i:aizpp
    packing_set_collision i:aiii
    packing_add_links i:azpppu            packing_remove_links i:azpp
    packing_list_links i:azpp

    packing_add_clump i:azppp             packing_get_clump i:azzppp
    packing_set_form i:ap                 packing_get_orientation_tensor i:app
    packing_list_contact_points i:azpp

    packing_set_box i:appp                packing_get_box i:appp
    packing_set_cell i:appp               packing_get_cell i:app
    packing_add_wall i:app                packing_set_wall i:akp
    packing_remove_wall i:ak              packing_list_walls i:azpp
    packing_get_wall i:akp                packing_get_room i:ap
    packing_set_wall_drive i:akp          packing_get_wall_position i:akp
    packing_get_wall_force i:akp

    packing_set_objective i:ap            packing_objective_changed i:a
    packing_set_field i:ap                packing_set_gravity i:ap
    packing_set_constraint i:ap

    packing_get_objective_value d:a       packing_get_max_overlap d:a
    packing_get_residual d:a              packing_get_iterations l:a
    packing_get_evaluations l:a           packing_get_contact_count z:a
    packing_get_contacts i:azppp          packing_list_contacts i:azpp
    packing_get_summary i:ap              packing_get_bond_order i:ap
    packing_get_pair_correlation i:adzp

    packing_generate_radii i:pikzpp       packing_generate_positions i:pikzpp
    packing_scatter i:apzdp
    packing_search_create i:pap           packing_search_destroy v:a
    packing_search_get_report i:ap

    packing_data_create i:p               packing_data_destroy v:a
    packing_data_set_option i:ass         packing_data_set_spheres i:aizpp
    packing_data_set_positions i:azp      packing_data_set_box i:appp
    packing_data_set_edges i:appp         packing_data_set_column i:aszp
    packing_data_set_contacts i:azppp     packing_data_get_dimension i:a
    packing_data_get_count z:a            packing_data_get_positions a:a
    packing_data_get_radii a:a            packing_data_get_box i:appp
    packing_data_get_edges i:appp         packing_data_get_solid a:ap
    packing_data_get_column_name s:az     packing_data_get_cell s:asz
    packing_data_set_radii i:azp          packing_data_add_clump i:aizppp
    packing_data_set_property i:aizp      packing_data_get_property i:aizp
    packing_data_get_notes s:a            packing_data_get_error_message s:a

    picture_create a:is                   picture_destroy v:a
    picture_set_style v:aib               picture_set_types b:azpzp
    picture_capture b:aps                 picture_knows_path b:s

    bridge_solve i:aiaadzp                bridge_end_threads v:
    bridge_get_ids i:azp                  bridge_get_indices i:azpp
"""

# These may take long, and call nothing back.
WITHOUT_GIL = """
    packing_data_read_bytes i:aspz        packing_data_write i:ass
    picture_save b:as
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
