"""The structs and constants of the public headers."""

from ctypes import POINTER, Structure, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint
from ctypes import c_uint64, c_void_p, sizeof

MAX_DIMENSION = 8
GENERATE_MESSAGE_SIZE = 256
PICTURE_MAX_DIMENSION = 3

# Each enum by its names, in the order of their numbers.
PROPERTIES = (
    "positions",
    "radii",
    "targets",
    "mobilities",
    "weights",
    "groups",
    "overlaps",
    "contact_counts",
    "pressures",
    "rattlers",
    "locked_axes",
    "orientations",
    "lengths",
    "semi_axes",
    "clumps",
    "spins",
    "rotational_mobilities",
    "kinds",
    "volumes",
)
BODY_KINDS = ("sphere", "capsule", "ellipsoid", "clump")
WALL_SHAPES = ("half_space", "ball", "cylinder", "facets", "distance", "solid")
CONTACT_KINDS = ("none", "pair", "image", "wall", "link")
PARAMETER_KINDS = ("real", "integer", "choice")
SIZE_LAWS = ("equal", "mixture", "uniform", "log_normal", "sieve", "list", "normal")
SEARCH_GOALS = ("jam", "fit", "smallest", "least", "densest", "fill", "most")
COLOURINGS = ("auto", "overlap", "pressure", "type", "size")
LINK_FIXED, LINK_NO_COLLISION, LINK_RELATIVE = 1, 2, 4

Vector = c_double * MAX_DIMENSION


class Sized(Structure):
    """A struct that starts with its own size."""

    def __init__(self, **fields: object) -> None:
        super().__init__(size=sizeof(self), **fields)


class ParameterInfo(Structure):
    _fields_ = [
        ("name", c_char_p),
        ("help", c_char_p),
        ("choices", POINTER(c_char_p)),
        ("lowest", c_double),
        ("highest", c_double),
        ("initial", c_double),
        ("kind", c_int),
        ("above_lowest", c_int),
    ]


class Contact(Structure):
    _fields_ = [
        ("kind", c_int),
        ("first", c_size_t),
        ("second", c_size_t),
        ("wall", c_uint64),
        ("force", c_double),
        ("gap", c_double),
        ("normal", Vector),
    ]


class Summary(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("volume", c_double),
        ("fraction", c_double),
        ("pressure", c_double),
        ("stress", c_double * MAX_DIMENSION**2),
        ("contacts_per_sphere", c_double),
        ("backbone_contacts", c_double),
        ("rattlers", c_size_t),
        ("worst", Contact),
    ]


class Link(Structure):
    _fields_ = [
        ("first", c_uint64),
        ("second", c_uint64),
        ("length", c_double),
        ("distance", c_double),
        ("tension", c_double),
        ("flags", c_uint),
    ]


class Wall(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("shape", c_int),
        ("inside", c_int),
        ("point", Vector),
        ("direction", Vector),
        ("radius", c_double),
        ("facet_count", c_size_t),
        ("vertices", c_void_p),
        ("distance", c_void_p),
        ("user", c_void_p),
    ]


class Drive(Sized):
    _fields_ = [("size", c_size_t), ("velocity", Vector), ("load", Vector), ("mobility", c_double)]


class Objective(Sized):
    _fields_ = [("size", c_size_t), ("user", c_void_p), ("gradient", c_void_p), ("value", c_void_p)]


class Constraint(Sized):
    _fields_ = [("size", c_size_t), ("user", c_void_p), ("evaluate", c_void_p)]


class Form(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("kind", c_int),
        ("length", c_double),
        ("axes", c_double * 3),
        ("clump", c_size_t),
        ("direction", c_double * 3),
        ("alignment", c_double),
    ]


class Sizes(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("law", c_int),
        ("radius", c_double),
        ("spread", c_double),
        ("lowest", c_double),
        ("highest", c_double),
        ("count", c_size_t),
        ("radii", POINTER(c_double)),
        ("shares", POINTER(c_double)),
        ("form", POINTER(Form)),
    ]


class Region(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("kind", c_int),
        ("radius", c_double),
        ("centre", Vector),
        ("lower", Vector),
        ("upper", Vector),
    ]


class SearchOptions(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("goal", c_int),
        ("effort", c_double),
        ("precision", c_double),
        ("max_iterations", c_int64),
        ("max_seconds", c_double),
        ("sizes", POINTER(Sizes)),
        ("quick", c_int),
    ]


class SearchReport(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("results", c_int64),
        ("scale", c_double),
        ("pressure", c_double),
        ("iterations", c_int64),
        ("evaluations", c_int64),
        ("minima", c_int64),
    ]
