"""CAD drawings."""

import re
from math import isfinite

from kingpost.formats.common.description import CERTAIN, LIKELY, Format
from kingpost.formats.common.kind_option import KIND
from kingpost.formats.common.source import Source
from kingpost.model.options import Option, comma_list
from kingpost.model.units import METRES, unit_name

BINARY = b"AutoCAD Binary DXF"


def is_dwg(source: Source) -> bool:
    return bool(re.match(rb"AC(10\d\d|[12]\.\d)", source.data)) and b"\x00" in source.data[:16]


def recognise(source: Source) -> float:
    if source.data.startswith(BINARY) or is_dwg(source):
        return CERTAIN
    head = source.head
    if re.search(r"(?im)^[ \t]*2[ \t]*\n[ \t]*(HEADER|CLASSES|TABLES|BLOCKS|ENTITIES)[ \t]*$", head):
        return CERTAIN
    return LIKELY if re.search(r"(?m)^[ \t]*0[ \t]*\n[ \t]*(SECTION|ENDSEC|LINE|LWPOLYLINE)[ \t]*$", head) else 0.0


def _distance(text: str) -> float:
    if not isfinite(value := float(text.replace(",", "."))) or value < 0:
        raise ValueError("give a distance in the drawing's units")
    return value


def _pieces(text: str) -> int:
    if not 1 <= int(text) <= 1000:
        raise ValueError("give 1 to 1000")
    return int(text)


def _length_unit(text: str) -> str:
    if (name := unit_name(text)) not in METRES:
        raise ValueError(f"give one of {', '.join(METRES)}")
    return str(name)


OPTIONS = (
    Option("layers", "the layers of a drawing that hold members; * is a wildcard", "NAME[,NAME...]", comma_list),
    Option("tolerance", "in a drawing, join ends within this distance (default 1e-5 of its size)", "GAP", _distance),
    Option("join_crossings", "in a drawing, put a node wherever two lines cross"),
    Option("arcs", "in a drawing, divide each arc into N straight members", "N", _pieces),
    Option("drawing_unit", "the unit of length that a drawing is in, whatever its header says", "UNIT", _length_unit),
    Option("up", "the axis of a drawing that points up", "AXIS", choices=("x", "y", "z")),
    KIND,
)

FORMAT = Format(
    "dxf",
    "CAD drawings, ASCII or binary, R12 to 2018",
    (".dxf",),
    recognise=recognise,
    reader="reader:read",
    model_writer="writer:write_model",
    results_writer="annotate.writer:write_results",
    findings_writer="findings:write_findings",
    example_writer="writer:write_example",
    options=OPTIONS,
    tolerance=1e-9,
)
