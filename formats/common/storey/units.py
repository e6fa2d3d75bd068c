"""The units of a storey's table. The length is that of x, and the force that of the shear or else of k."""

from collections.abc import Mapping
from typing import NamedTuple

from kingpost.formats.common.tables.cells import Sheet, Value
from kingpost.formats.common.tables.headers import fold
from kingpost.model.diagnostics import Log, listed
from kingpost.model.records import Units
from kingpost.model.units import FORCE, LENGTH, LINE_LOAD, METRES, NEWTONS, parse_unit, unit_label, unit_name

_STIFFNESSES, _LENGTHS = ("k", "kx", "ky"), ("x", "y", "position", "xc", "yc")
_DIMENSIONS = dict.fromkeys(_STIFFNESSES, LINE_LOAD) | {"shear": FORCE} | dict.fromkeys(_LENGTHS, LENGTH)
_EXAMPLES = {LINE_LOAD: "kN/m", FORCE: "kN", LENGTH: "m"}
RADIANS = ("rad", "radians", "radianes")
_NO_DIMENSION = {"", "o", "deg", "degrees", "grados", "relative", "relativa", *RADIANS}


class Label(NamedTuple):
    """Where a header is, and its unit as written."""

    row: int
    column: int
    unit: str


def unit_in(cell: Value) -> str | None:
    """The text of a cell that holds only a unit, or a dash for none."""
    text = cell.strip("()[] ") if isinstance(cell, str) else None
    if text is None or not (parse_unit(text) or fold(text) in _NO_DIMENSION):
        return None
    return text if fold(text) else ""


def table_units(labels: Mapping[str, Label], sheet: Sheet, log: Log) -> tuple[Units, dict[str, float]]:
    """The units of the report, and the factor that converts each quantity to them."""
    stated = {}
    for name, dimension in _DIMENSIONS.items():
        if (label := labels.get(name)) and fold(label.unit) not in _NO_DIMENSION:
            if (unit := parse_unit(label.unit)) and unit.dimension == dimension:
                stated[name] = unit.factor
            else:
                cure = f"write a unit such as {_EXAMPLES[dimension]}, or leave it out"
                log.error(f"{label.unit!r} is not a unit for {name}", sheet.place(*label[:2]), cure)

    def first(names: tuple[str, ...], known: dict[str, float]) -> str:
        words = (unit_name(labels[name].unit.split("/")[0]) for name in names if name in stated)
        return next((word for word in words if word in known), "")

    units = Units(first(_LENGTHS, METRES), first(("shear", *_STIFFNESSES), NEWTONS))
    factors, bare = {}, []
    for name, dimension in _DIMENSIONS.items():
        if name in labels and (written := unit_label(units, dimension)):
            size = NEWTONS.get(units.force, 1.0) ** dimension.force * METRES.get(units.length, 1.0) ** dimension.length
            factors[name] = stated.get(name, size) / size
            bare += [f"{name} in {written}"] * (name not in stated)
    if unconverted := [name for name in _STIFFNESSES if name in stated and name not in factors]:
        # With no unit for x, the stiffnesses keep the length of the first, and only its force is converted.
        force = NEWTONS.get(first((unconverted[0],), NEWTONS), 1.0) / NEWTONS.get(units.force, 1.0)
        for name in _STIFFNESSES:
            factors[name] = force * stated.get(name, stated[unconverted[0]]) / stated[unconverted[0]]
    if bare:
        log.note(f"where no unit is stated, the table is taken to give {listed(bare)}", sheet.place())
    return units, factors
