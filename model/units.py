"""Units of length and force, the expressions made of them, and a model's change from one pair to another."""

import re
from typing import Any, NamedTuple, TypeVar

from msgspec.structs import replace

from kingpost.model.diagnostics import InputError, UsageError, suggestion
from kingpost.model.records import (
    DistributedLoad,
    DistributedMoment,
    LoadCase,
    Material,
    Member,
    Misfit,
    NodalLoad,
    Node,
    PointLoad,
    PointMoment,
    Record,
    Section,
    Segment,
    Settlement,
    Support,
    Temperature,
    Units,
)
from kingpost.model.structure import Model

R = TypeVar("R", bound=Record)

_KGF, _LBF, _INCH = 9.80665, 4.4482216152605, 0.0254
METRES = {"mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1.0, "km": 1e3, "in": _INCH, "ft": 0.3048, "yd": 0.9144}
NEWTONS = {"N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6, "kgf": _KGF, "tf": 1e3 * _KGF, "lbf": _LBF, "kip": 1e3 * _LBF}
_PASCALS = {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "psi": _LBF / _INCH**2, "ksi": 1e3 * _LBF / _INCH**2}
_PASCALS |= {"psf": _LBF / 0.3048**2, "ksf": 1e3 * _LBF / 0.3048**2}
# A structure's kg and ton are forces, and the ton is the metric one, as Latin American courses write them.
_SPELLINGS = {
    "m": "meter meters metre metres metro metros mts",
    "in": "inch inches pulg plg pulgada pulgadas",
    "ft": "foot feet pie pies",
    "N": "newton newtons",
    "kgf": "kg kgs kp",
    "tf": "t ton tons tonf tonne tonnes tn tnf tonelada toneladas",
    "lbf": "lb lbs pound pounds",
    "kip": "kips klb",
}
_NAMES = {name.casefold(): name for name in (*METRES, *NEWTONS, *_PASCALS)}
_NAMES |= {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}


class Dimension(NamedTuple):
    """The powers of force and length."""

    force: int
    length: int


class Unit(NamedTuple):
    """`factor` turns a value into newtons and metres."""

    factor: float
    dimension: Dimension


LENGTH, AREA, INERTIA, PER_LENGTH = Dimension(0, 1), Dimension(0, 2), Dimension(0, 4), Dimension(0, -1)
FORCE, MOMENT, LINE_LOAD = Dimension(1, 0), Dimension(1, 1), Dimension(1, -1)
STRESS, DENSITY = Dimension(1, -2), Dimension(1, -3)


def _fields(dimension: Dimension, names: str) -> dict[str, Dimension]:
    return dict.fromkeys(names.split(), dimension)


# The dimension of every field that has one. A support's springs go by freedom: see `spring_dimension`.
FIELD_DIMENSIONS: dict[type[Record], dict[str, Dimension]] = {
    Material: _fields(STRESS, "E G Fy") | _fields(DENSITY, "weight_density"),
    Section: _fields(AREA, "A Ay Az")
    | _fields(INERTIA, "Iz Iy J")
    | _fields(MOMENT, "Mp M_yield")
    | _fields(LENGTH, "depth width web flange diameter wall"),
    Node: _fields(LENGTH, "x y z"),
    Segment: _fields(LENGTH, "length"),
    Member: _fields(LENGTH, "rigid_i rigid_j"),
    NodalLoad: _fields(FORCE, "fx fy fz") | _fields(MOMENT, "mx my mz"),
    DistributedLoad: _fields(LINE_LOAD, "w1 w2") | _fields(LENGTH, "a b"),
    DistributedMoment: _fields(FORCE, "w1 w2") | _fields(LENGTH, "a b"),
    PointLoad: _fields(FORCE, "value") | _fields(LENGTH, "a"),
    PointMoment: _fields(MOMENT, "value") | _fields(LENGTH, "a"),
    Settlement: _fields(LENGTH, "ux uy uz"),
    Temperature: _fields(PER_LENGTH, "gradient_y gradient_z"),
    Misfit: _fields(LENGTH, "dL"),
}


def spring_dimension(freedom: str) -> Dimension:
    return LINE_LOAD if freedom.startswith("u") else MOMENT


def unit_name(word: str) -> str | None:
    """Our spelling of one unit: `kg` is `kgf`, and `KN` is `kN`."""
    return _NAMES.get(word.strip().casefold())


def parse_unit(text: str) -> Unit | None:
    """Reads `kN`, `kg/cm²`, `cm^4`, `kN·m`, `kNm`, `t-m`, `MPa` or `1/m`. None if it is no such unit."""
    text = text.translate(str.maketrans("²³⁴", "234")).replace("**", "").replace("^", "").strip()
    factor, force, length = 1.0, 0, 0
    parts = text.split("/")
    for k, part in enumerate(parts):
        if k == 0 and len(parts) > 1 and part.strip() == "1":
            continue
        for word in re.split(r"[\s*·⋅×.\-]+", part.strip(" .()")):
            match = re.fullmatch(r"([^\W\d]{1,12})([1-6]?)", word)
            if not match or not (names := _run_together(match[1])):
                return None
            for name in names:
                power = (-1 if k else 1) * (int(match[2] or 1) if name == names[-1] else 1)
                factor *= (METRES.get(name) or NEWTONS.get(name) or _PASCALS[name]) ** power
                force += power * (name not in METRES)
                length += power * (1 if name in METRES else -2 if name in _PASCALS else 0)
                if max(abs(force), abs(length)) > 6:
                    return None
    return Unit(factor, Dimension(force, length))


def _run_together(word: str) -> list[str]:
    """One unit, or a force and a length with nothing between them."""
    if name := unit_name(word):
        return [name]
    for cut in range(len(word) - 1, 0, -1):
        force, length = unit_name(word[:cut]), unit_name(word[cut:])
        if force in NEWTONS and length in METRES:
            return [force, length]
    return []


def parse_units(text: str) -> Units:
    """Reads a force and a length in either order: `kN,m`, `m kN` or `kg-cm`."""
    names = [name for word in re.split(r"[\s,;/\-]+", text.strip()) for name in _run_together(word) or [word]]
    lengths, forces = [n for n in names if n in METRES], [n for n in names if n in NEWTONS]
    if len(names) != 2 or len(lengths) != 1 or len(forces) != 1:
        cure = f"give one force ({', '.join(NEWTONS)}) and one length ({', '.join(METRES)}), such as kN,m"
        raise UsageError.of(f"{text!r} is not a pair of units", help=cure)
    return Units(lengths[0], forces[0])


def si_factor(units: Units, dimension: Dimension) -> float:
    """What turns a value of that dimension, in these units, into newtons and metres."""
    factor = 1.0
    for word, table, power in ((units.force, NEWTONS, dimension.force), (units.length, METRES, dimension.length)):
        if power:
            if (name := unit_name(word)) not in table:
                what = "force" if table is NEWTONS else "length"
                raise InputError.of(f"{word!r} is not a known unit of {what}", help=suggestion(word, table))
            factor *= table[name] ** power
    return factor


def unit_label(units: Units | None, dimension: Dimension) -> str:
    """`kN·m` or `kN/m²`; "" if the model does not state the units that it takes."""
    if units is None or (dimension.force and not units.force) or (dimension.length and not units.length):
        return ""
    length = units.length + ("", "", "²", "³", "⁴")[abs(dimension.length)] if dimension.length else ""
    force = units.force if dimension.force else ""
    return f"{force or 1}/{length}" if dimension.length < 0 else "·".join(filter(None, (force, length)))


def in_units(model: Model, units: Units) -> Model:
    """The same structure in other units. A unit that the model does not state is taken to be the new one."""
    old = model.units or Units()
    force = si_factor(old, FORCE) / si_factor(units, FORCE) if old.force and units.force else 1.0
    length = si_factor(old, LENGTH) / si_factor(units, LENGTH) if old.length and units.length else 1.0
    return scaled(model, force, length).replace(units=Units(units.length or old.length, units.force or old.force))


def scaled(model: Model, force: float, length: float) -> Model:
    """The model with every force and every length multiplied by a factor."""
    if force == length == 1.0:
        return model

    def factor(dimension: Dimension) -> float:
        return force**dimension.force * length**dimension.length

    factors = {kind: {name: factor(d) for name, d in fields.items()} for kind, fields in FIELD_DIMENSIONS.items()}

    def one(record: R) -> R:
        changes: dict[str, Any] = {
            name: value * by for name, by in factors.get(type(record), {}).items() if (value := getattr(record, name))
        }
        if isinstance(record, Support):
            changes["springs"] = {name: k * factor(spring_dimension(name)) for name, k in record.springs.items()}
        elif isinstance(record, Member) and record.segments:
            changes["segments"] = tuple(map(one, record.segments))
        elif isinstance(record, LoadCase):
            changes = lists(record, "nodal member settlements temperature misfit")
        return replace(record, **changes) if changes else record

    def lists(owner: object, names: str) -> dict[str, Any]:
        changed = {}
        for name in names.split():
            before = getattr(owner, name)
            changed[name] = after = [one(record) for record in before]
            model.origin.inherit(after, before)
        return changed

    return model.replace(**lists(model, "materials sections nodes members supports load_cases"))
