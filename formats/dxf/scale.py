"""The units of a drawing. Its header is only a hint, and nothing is ever rescaled."""

from math import isclose

from ezdxf.document import Drawing

from kingpost.formats.dxf.document import states_unit
from kingpost.formats.dxf.reading import Reading
from kingpost.formats.dxf.vocabulary import BY_NAME
from kingpost.model.records import Units
from kingpost.model.units import FORCE, METRES, NEWTONS, si_factor, unit_name

HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm"}
# The sizes in metres between which a header is believed. Inches are what an untouched template says.
_SMALLEST, _SMALLEST_IN_INCHES, _LARGEST = 1.0, 3.0, 1000.0


def header_unit(document: Drawing, reading: Reading) -> str:
    return HEADER_UNITS.get(document.header.get("$INSUNITS", 0), "") if states_unit(reading.source) else ""


def stated_length(reading: Reading) -> str:
    return str(reading.settings.get("drawing_unit") or reading.settings.get("units", ("", ""))[0])


def drawing_units(reading: Reading, header: str, extents: list[float]) -> Units:
    """Says what size the structure is taken to be."""
    size, length = " × ".join(f"{extent:.6g}" for extent in extents), stated_length(reading)
    least = _SMALLEST_IN_INCHES if header == "in" else _SMALLEST
    cure = "state it with --drawing-unit, or a text such as UNITS kN m"
    if length:
        written = reading.settings.get("units", ("", ""))[0]
        if written not in ("", length):
            reading.log.warning(f"--drawing-unit {length} overrides the drawing's UNITS {written}", reading.place())
        reading.log.note(f"the structure measures {size} {length}", reading.place())
    elif header and least <= max(extents) * METRES[header] <= _LARGEST:
        length = header
        reading.log.note(
            f"the structure measures {size} {length}, if the header's unit is right", reading.place(), cure
        )
    else:
        why = f"the header says {header}, which is unlikely at that size" if header else "the drawing states none"
        reading.log.note(f"the structure measures {size}, in no assumed unit: {why}", reading.place(), cure)
    return Units(length, reading.settings.get("units", ("", ""))[1] or _force_in_use(reading))


def _force_in_use(reading: Reading) -> str:
    """With no UNITS, the one unit that the loads are written in serves for the bare numbers too."""
    statements = [each for mark in reading.marks for each in mark.statements]
    written = [unit for each in statements for unit in each.units.values() if unit.dimension.force]
    if not written:
        return ""
    forces = {unit.factor for unit in written if unit.dimension == FORCE}
    names = [name for name, factor in NEWTONS.items() if any(isclose(factor, each) for each in forces)]
    is_bare = any(
        (dimension := BY_NAME[name].dimension) and dimension.force and name not in each.units
        for each in statements
        for name in each.values
    )
    if len(names) != 1 and is_bare:
        return ""
    force = names[0] if len(names) == 1 else "kN"
    reading.log.note(f"forces are taken to be in {force}", reading.place(), "a text such as UNITS kN m states it")
    return force


def convert_values(reading: Reading, units: Units) -> None:
    """Brings each value that was written with a unit to the drawing's units."""
    for mark in reading.marks:
        for statement in mark.statements:
            for name, unit in statement.units.items():
                needs = (("force", unit.dimension.force, units.force), ("length", unit.dimension.length, units.length))
                if lacking := [what for what, power, known in needs if power and not unit_name(known)]:
                    message = f"{mark.quoted} gives a unit, but the drawing's own unit of {lacking[0]} is not known"
                    raise reading.log.fatal(message, reading.at(mark), "add a text such as UNITS kN m")
                statement.values[name] *= unit.factor / si_factor(units, unit.dimension)
