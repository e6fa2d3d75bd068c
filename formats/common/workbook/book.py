"""A workbook whose bytes depend on its content alone."""

import io
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import xlsxwriter

from kingpost.formats.common.language import say
from kingpost.formats.common.workbook.sheet import Placed, Sheet
from kingpost.formats.common.workbook.styles import STYLES, Style
from kingpost.model.blocks import Table, Text

_LONGEST_NAME = 31
_NOT_IN_NAMES = re.compile(r"[\[\]:*?/\\\x00-\x1f\ud800-\U0010ffff]")

# Arial has twins of the same width on every system, so that columns fit and pictures keep their shape.
_FONT = {"font_name": "Arial", "font_size": 10}
_OPTIONS = {"in_memory": True, "nan_inf_to_errors": True, "default_format_properties": _FONT}


class Book:
    """`workbook` is XlsxWriter's own, for whatever this class lacks. `most_rows` is the height of a sheet."""

    most_rows = 1_048_576

    def __init__(self, title: Text = "", lang: str = "en") -> None:
        self.lang = lang
        self.title = say(title, lang)
        self._file = io.BytesIO()
        self._formats: dict[tuple[Any, ...], Any] = {}
        self._names = {"history"}  # Excel keeps this name for itself.
        self.sheets: list[Sheet] = []
        self.tabs: dict[str, str] = {}  # the colour of each worksheet's tab, by its name
        self.workbook = xlsxwriter.Workbook(self._file, _OPTIONS)
        self.workbook.use_zip64()
        printable = "".join(filter(str.isprintable, self.title))[:255]
        self.workbook.set_properties({"title": printable, "author": "kingpost", "created": datetime(2000, 1, 1)})

    def format(self, style: Style = "plain", **changes: Any) -> Any:
        """XlsxWriter's format for a style, with any of its properties changed: `num_format="0.00"`."""
        key = (style, *changes.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(STYLES[style] | changes)
        return self._formats[key]

    def add_sheet(self, name: Text, tab: str = "", banner: Sequence[tuple[Text, Style]] = ()) -> Sheet:
        """A sheet, under the nearest name that is legal and free.

        `tab` is a colour. The `banner` heads the sheet, and each further one that it runs on to.
        """
        self.sheets.append(Sheet(self, say(name, self.lang), tab, banner))
        return self.sheets[-1]

    def add_table(self, name: Text, table: Table, *, exact: bool = False, tab: str = "") -> list[Placed]:
        """A table on a sheet of its own, with frozen headers and filters. With no title or note it starts at A1."""
        return self.add_sheet(name, tab).table(table, exact=exact, alone=True)

    def free_name(self, wanted: str) -> str:
        """`Nodes`, then `Nodes (2)`."""
        legal = _NOT_IN_NAMES.sub(" ", wanted).strip("' ") or "Sheet"
        name, count = legal[:_LONGEST_NAME].rstrip("' "), 1
        while name.lower() in self._names:
            count += 1
            name = f"{legal[: _LONGEST_NAME - 3 - len(str(count))].rstrip()} ({count})"
        self._names.add(name.lower())
        return name

    def to_bytes(self) -> bytes:
        for sheet in self.sheets:
            sheet.finish()
        self.workbook.close()
        return self._file.getvalue()
