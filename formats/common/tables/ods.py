"""An .ods workbook as sheets.

Calamine gives a blank for an error cell, which would make a load of #DIV/0! a zero. So the file is streamed here.
"""

from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from kingpost.formats.common.tables.cells import Sheet, Unusable, Value
from kingpost.model.limits import Limits

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def read_ods(archive: ZipFile, file: str, limits: Limits) -> list[Sheet]:
    sheets: list[Sheet] = []
    row = filled = 0
    with archive.open("content.xml") as stream:
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start" and element.tag == _TABLE + "table":
                sheets.append(Sheet(file, element.get(_TABLE + "name", "")))
                row = 0
            elif event == "end" and element.tag == _TABLE + "table-row":
                repeats = _repeats(element, "rows")
                sheet, column = sheets[-1], 0
                for cell in element:
                    across = _repeats(cell, "columns")
                    if (note := cell.find(_OFFICE + "annotation")) is not None:
                        sheet.comments[row, column] = _text(note)
                    if (value := _value(cell)) != "":
                        sheet.require_span(row + repeats - 1, column + across - 1, limits)
                        filled += (repeats * across) - 1
                        limits.require("entities", filled, "cells made by repeats", sheet.place(row, column))
                        for k in range(repeats * across):
                            sheet.put(row + k // across, column + k % across, value)
                    column += across
                row += repeats
                element.clear()
    for sheet in sheets:
        sheet.sort()
    return sheets


def _repeats(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}-repeated", "1")))


def _value(cell: Element) -> Value:
    sort, formula = cell.get(_OFFICE + "value-type"), cell.get(_TABLE + "formula")
    if cell.get(_CALC + "value-type") == "error":
        return Unusable.error(_text(cell))
    if sort in ("float", "percentage", "currency"):
        return float(cell.attrib[_OFFICE + "value"])
    if sort in ("date", "time"):
        return Unusable.date(_text(cell) or cell.get(f"{_OFFICE}{sort}-value"))
    if sort == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    if formula and sort is None and cell.find(_TEXT + "p") is None:
        return Unusable.formula(formula.removeprefix("of:"))
    return _text(cell) or cell.get(_OFFICE + "string-value", "")


def _text(holder: Element) -> str:
    paragraphs = holder.findall(_TEXT + "p")
    for paragraph in paragraphs:
        for spaces in paragraph.iter(_TEXT + "s"):
            spaces.text = " " * min(int(spaces.get(_TEXT + "c", "1")), 100)
    return "\n".join("".join(paragraph.itertext()) for paragraph in paragraphs)
