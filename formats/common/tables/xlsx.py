"""An .xlsx workbook as sheets, through openpyxl's streaming parser.

Its public readers either fill in every empty cell or build them all at once, and give formulas or values but not both.
"""

import io
import re
from typing import Any

from openpyxl.comments.comment_sheet import CommentSheet
from openpyxl.packaging.relationship import get_dependents
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser
from openpyxl.xml.constants import COMMENTS_NS
from openpyxl.xml.functions import fromstring

from kingpost.formats.common.source import Source
from kingpost.formats.common.tables.cells import Sheet, Unusable, Value
from kingpost.model.diagnostics import InputError
from kingpost.model.limits import Limits


class _Parser(WorkSheetParser):
    """Gives each cell's stored value, and its formula as well."""

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        if (formula := element.find(FORMULA_TAG)) is not None:
            cell["formula"] = "=" + (formula.text or "...")
            if element.get("t") == "str" and cell["value"] is None and element.find(VALUE_TAG) is not None:
                cell["value"] = ""
        return cell


def read_xlsx(source: Source, limits: Limits) -> list[Sheet]:
    package: Any = ExcelReader(io.BytesIO(source.data), read_only=True, data_only=True, keep_links=False)
    package.read_manifest()
    package.read_strings()
    package.read_workbook()
    apply_stylesheet(package.archive, package.wb)
    directory = package.archive.read(package.parser.workbook_part_name)
    if b"purl.oclc.org/ooxml" in directory:
        raise InputError.of("a Strict Open XML workbook is not read; save it as an ordinary .xlsx", source.place())
    sheets = []
    for entry, link in package.parser.find_sheets():
        if "chartsheet" not in link.Type:
            sheets.append(sheet := Sheet(source.name, entry.name, hidden=entry.state not in (None, "visible")))
            _cells(package, link.target, sheet, limits, bool(re.search(b'fullCalcOnLoad="(1|true)"', directory)))
            _comments(package, link.target, sheet)
    return sheets


def _cells(package: Any, part: str, sheet: Sheet, limits: Limits, uncalculated: bool) -> None:
    book = package.wb
    zeros, calculated = [], False
    with package.archive.open(part) as stream:
        parser = _Parser(stream, package.shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        for _, cells in parser.parse():
            cell: Any
            for cell in cells:
                row, column = cell["row"] - 1, cell["column"] - 1
                if (value := _value(cell)) is None or value == "":
                    continue
                sheet.require_span(row, column, limits)
                sheet.put(row, column, value)
                if "formula" in cell and value == 0:
                    zeros.append((row, column, cell["formula"]))
                elif "formula" in cell and not isinstance(value, Unusable):
                    calculated = True
    # Some libraries store 0 for every formula, and ask the spreadsheet program to calculate on opening.
    if uncalculated and not calculated:
        for row, column, formula in zeros:
            sheet.put(row, column, Unusable.formula(formula))
    sheet.sort()


def _value(cell: dict[str, Any]) -> Value | None:
    value = cell["value"]
    if value is None:
        return Unusable.formula(cell["formula"]) if "formula" in cell else None
    if cell["data_type"] == "e":
        return Unusable.error(str(value))
    if isinstance(value, str):
        return unescape(value)
    if isinstance(value, int | float):
        return value if isinstance(value, bool) else float(value)
    return Unusable.date(value)


def _comments(package: Any, part: str, sheet: Sheet) -> None:
    folder, _, name = part.rpartition("/")
    if (index := f"{folder}/_rels/{name}.rels") not in package.valid_files:
        return
    links: Any = get_dependents(package.archive, index)
    for link in links.find(COMMENTS_NS):
        notes: Any = CommentSheet.from_tree(fromstring(package.archive.read(link.target)))
        for cell, comment in notes.comments:
            row, column = coordinate_to_tuple(cell)
            sheet.comments[row - 1, column - 1] = comment.text.strip()
