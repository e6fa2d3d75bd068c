"""The options of the formats that are made of tables."""

from kingpost.formats.common.kind_option import KIND
from kingpost.model.options import Option
from kingpost.model.units import parse_units

DECIMAL = Option(
    "decimal", "the decimal mark of numbers written as text, such as 1,250", "MARK", choices=("point", "comma")
)
HELD = Option("held", "the flag that means held in a spreadsheet's supports", "FLAG", choices=("1", "0"))
HEADERS = Option("headers", "a TOML file of further header words and codes for spreadsheets", "FILE")
SHEET_UNITS = Option(
    "sheet_units", "the units of a spreadsheet's columns that state none, such as kN,m", "FORCE,LENGTH", parse_units
)
LOAD_AXES = Option(
    "load_axes", "the axes of a spreadsheet's member loads, where it does not say", "AXES", choices=("global", "local")
)

TABLE_OPTIONS = (KIND, DECIMAL, HELD, HEADERS, SHEET_UNITS, LOAD_AXES)
