"""The options of the formats that are made of tables."""

from kingpost.formats.common.kind_option import KIND
from kingpost.model.options import Option

DECIMAL = Option(
    "decimal", "the decimal mark of numbers written as text, such as 1,250", "MARK", choices=("point", "comma")
)
HELD = Option("held", "the flag that means held in a spreadsheet's supports, 1 or 0", "FLAG", choices=("1", "0"))
HEADERS = Option("headers", "a TOML file of further header words and codes for spreadsheets", "FILE")

TABLE_OPTIONS = (KIND, DECIMAL, HELD, HEADERS)
