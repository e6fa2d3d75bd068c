"""The names that feed the model, such as `node.x`, and what each of them takes."""

from typing import Literal, get_args

from kingpost.model.kinds import FORCES, FREEDOMS, KINDS, Direction
from kingpost.model.records import Material, Section, ShapeName

# A code says held or free. A flag is set unless it is 0 or blank. A tuple lists the words that a key takes.
Sort = Literal["id", "number", "text", "code", "flag"] | tuple[str, ...]


def _all(sort: Sort, *names: str, under: str = "") -> dict[str, Sort]:
    return {f"{under}.{name}" if under else name: sort for name in names}


_ON_MEMBER = _all("id", "member", "case")
_DIRECTED = _ON_MEMBER | _all(get_args(Direction), "dir")
_SPREAD = _DIRECTED | _all("number", "w1", "w2", "a", "b")
_CONCENTRATED = _DIRECTED | _all("number", "value", "a")
_ON_NODE = _all("id", "node", "case", "direction") | _all("number", "value")

RECORDS: dict[str, dict[str, Sort]] = {
    "case": _all("id", "id") | _all("text", "title") | _all("number", *"xyz", under="self_weight"),
    "combination": _all("id", "id", "case") | _all("text", "title") | _all("number", "factor"),
    "material": _all("number", *Material.__struct_fields__) | _all("id", "id"),
    "section": _all("number", *Section.__struct_fields__)
    | _all("id", "id")
    | _all(get_args(ShapeName), "shape")
    | _all("flag", "shear_deformation"),
    "node": _all("id", "id") | _all("number", *"xyz"),
    "member": _all("id", "id", "i", "j", "material", "section", "section_j", "group", "y_node")
    | _all(("truss", "frame"), "type")
    | _all(("dimensions", "properties"), "taper")
    | _all("number", "rigid_i", "rigid_j")
    | _all("flag", "inextensible")
    | _all("number", *"xyz", under="y_axis")
    | _all("number", *"xyz", under="y_point")
    | _all("flag", *FREEDOMS, under="releases_i")
    | _all("flag", *FREEDOMS, under="releases_j"),
    "segment": _all("id", "member", "section", "section_j") | _all("number", "length"),
    "support": _all("id", "node", "direction")
    | _all("code", *FREEDOMS)
    | _all("text", "fixed")
    | _all("number", "angle", "spring")
    | _all("number", *FREEDOMS, under="springs"),
    "load": _ON_NODE | _all("number", *FORCES),
    "settlement": _ON_NODE | _all("number", *FREEDOMS),
    "distributed": _SPREAD | _all("flag", "projected"),
    "distributed_moment": _SPREAD,
    "point": _CONCENTRATED,
    "moment": _CONCENTRATED,
    "fixed_end": _ON_MEMBER | _all("number", *FORCES, under="i") | _all("number", *FORCES, under="j"),
    "temperature": _ON_MEMBER | _all("number", "dT", "gradient_y", "gradient_z"),
    "misfit": _ON_MEMBER | _all("number", "dL"),
}
KEYS: dict[str, Sort] = {f"{record}.{key}": sort for record, keys in RECORDS.items() for key, sort in keys.items()}
KEYS |= {"title": "text", "units": "text", "kind": KINDS}


def owner_of(record: str) -> str:
    """The key that says which record is meant, or what it acts on: `id`, `node` or `member`."""
    return next(key for key in ("id", "node", "member") if key in RECORDS[record])


def is_whole(name: str) -> bool:
    """Whether a variable is an integer: by what it feeds or else, as in Fortran, by its first letter."""
    return KEYS[name] in ("id", "code", "flag") if name in KEYS else name[0] in "IJKLMNijklmn"
