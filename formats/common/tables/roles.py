"""What a column can be, and which columns make a table of each sort."""

from typing import NamedTuple

from kingpost.model import units
from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.records import Material, Section
from kingpost.model.units import FIELD_DIMENSIONS, Dimension

NONE = Dimension(0, 0)


def _set(names: str) -> frozenset[str]:
    return frozenset(names.split())


def by_freedom(*prefixes: str) -> frozenset[str]:
    return frozenset(prefix + freedom for prefix in prefixes for freedom in FREEDOMS)


KEYS = _set("id node member")
AXES = ("x", "y", "z")
END_POINTS = _set("xi yi zi xj yj zj")
NUMBERING = frozenset(f"number_{role}" for role in END_POINTS)
MATERIAL = frozenset(Material.__struct_fields__[1:]) | {"nu"}
SECTION = frozenset(Section.__struct_fields__[1:])
PROPERTIES = MATERIAL | SECTION | {"EA", "EI"}
FLAGS = by_freedom("", "held_", "free_", "dof_")
SUPPORTING = FLAGS | by_freedom("spring_", "moved_") | {"support", "type"}
AT_NODES = SUPPORTING | frozenset(FORCES)
FEATURES = _set("material section type releases_i releases_j rigid_i rigid_j inextensible section_j taper")
FEATURES |= _set("y_axis_x y_axis_y y_axis_z")
SPREAD = _set("w w1 w2 wx wy wz wx1 wx2 wy1 wy2 wz1 wz2")
STRAINS = _set("dT gradient_y gradient_z dL")
ON_MEMBERS = SPREAD | STRAINS | _set("m1 m2 load force moment value")
SELF_WEIGHT = ("self_weight_x", "self_weight_y", "self_weight_z")


def _all(dimension: Dimension, roles: frozenset[str]) -> dict[str, Dimension]:
    return dict.fromkeys(roles, dimension)


# The columns of numbers that have one dimension, whatever their row.
DIMENSIONS: dict[str, Dimension] = {
    **FIELD_DIMENSIONS[Material],
    **FIELD_DIMENSIONS[Section],
    **_all(units.LENGTH, END_POINTS | _set("x y z rigid_i rigid_j a b dL length segment moved_ux moved_uy moved_uz")),
    **_all(units.FORCE, _set("fx fy fz resultant EA m1 m2")),
    **_all(units.MOMENT, _set("mx my mz moment spring_rx spring_ry spring_rz")),
    **_all(units.LINE_LOAD, SPREAD | _set("spring_ux spring_uy spring_uz")),
    **_all(units.PER_LENGTH, _set("gradient_y gradient_z")),
    **_all(
        NONE,
        _set("y_axis_x y_axis_y y_axis_z nu alpha dT angle factor moved_rx moved_ry moved_rz") | frozenset(SELF_WEIGHT),
    ),
    "EI": Dimension(1, 2),
}
NUMERIC = frozenset(DIMENSIONS) | _set("load force value")


class Sort(NamedTuple):
    """A table may hold the columns `allowed`, and must hold one from each set of `needed`."""

    name: str
    allowed: frozenset[str]
    needed: tuple[frozenset[str], ...]


_MEMBER_KEYS = _set("id member group")
_MEMBER = (
    _MEMBER_KEYS | PROPERTIES | FEATURES | SPREAD | STRAINS | NUMBERING | _set("case length angle force axes derived")
)
_ACTIONS = AT_NODES | _set("direction load force value movement y z")
_BY_NUMBER = _set("load force movement value")
_OF_CASES = _set("title") | frozenset(SELF_WEIGHT)
_PLACED = _set("case type direction axes a b projected length derived")

# Where two sorts fit the same headers, the first is taken.
SORTS = (
    Sort("members", _MEMBER | END_POINTS | _set("i j"), (_set("i"), _set("j"))),
    Sort("members", _MEMBER | _set("ends"), (_set("id member"), _set("ends"))),
    Sort("members", _MEMBER | END_POINTS, (_set("xi"), _set("xj"), _set("yi zi"), _set("yj zj"))),
    Sort("nodes", AT_NODES | _set("id node x y z angle case"), (_set("x"), _set("y z node"))),
    Sort("at nodes", _ACTIONS | _set("id node angle case"), (_set("id node"), _ACTIONS)),
    Sort("segments", _set("member segment section section_j"), (_set("member"), _set("segment"))),
    Sort("properties", PROPERTIES | _set("id material section type derived"), (PROPERTIES,)),
    Sort("on members", _MEMBER_KEYS | ON_MEMBERS | _PLACED, (_MEMBER_KEYS, ON_MEMBERS)),
    Sort("on members", _MEMBER, (_MEMBER_KEYS, PROPERTIES | FEATURES | SPREAD | STRAINS)),
    Sort("combinations", _set("combination case factor title"), (_set("combination"),)),
    Sort("load cases", _OF_CASES | _set("case"), (_set("case"), _OF_CASES)),
    Sort("freedoms", _BY_NUMBER | _set("freedom"), (_set("freedom"), _BY_NUMBER)),
    Sort("freedoms", _set("freedom_held movement value"), (_set("freedom_held"),)),
    Sort("lists", _set("material section"), (_set("material section"),)),
)  # fmt: skip
