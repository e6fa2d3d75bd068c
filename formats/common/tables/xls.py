"""A binary .xls workbook as sheets, through calamine.

Calamine gives a blank for an error cell, and takes memory for a sheet's whole span, so the records are scanned first.
"""

import io
from collections.abc import Iterator
from struct import unpack_from

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from kingpost.formats.common.source import Source
from kingpost.formats.common.tables.cells import Sheet, Unusable, damaged, encrypted
from kingpost.model.diagnostics import InputError
from kingpost.model.limits import Limits

_BEGIN, _END, _PASSWORD, _SHEET, _FORMULA, _BOOLERR, _SPAN = 0x809, 0x0A, 0x2F, 0x85, 0x06, 0x205, 0x200
_CELLS = (_FORMULA, _BOOLERR, 0x203, 0x204, 0x27E, 0xBD, 0xFD, 0xD6)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_LAST_SECTOR = 0xFFFFFFFA
# Calamine's memory for each cell of the span is many times ours.
_SPAN_COST = 10


def read_xls(source: Source, limits: Limits) -> list[Sheet]:
    stream = _workbook_stream(source)
    directory = list(_records(stream, 0))
    if any(code == _PASSWORD for code, _ in directory):
        raise encrypted(source.name)
    starts = [unpack_from("<I", body)[0] for code, body in directory if code == _SHEET]
    sheets = [_scan(stream, start, source.name, limits) for start in starts]
    book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
    for sheet, about in zip(sheets, book.sheets_metadata, strict=True):
        sheet.name, sheet.hidden = about.name, about.visible != SheetVisibleEnum.Visible
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        for row, values in enumerate(book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)):
            for column, value in enumerate(values):
                if value == "" or sheet.get(row, column):
                    continue
                if isinstance(value, str | bool):
                    sheet.put(row, column, value)
                else:
                    sheet.put(row, column, float(value) if isinstance(value, int | float) else Unusable.date(value))
        sheet.sort()
    return sheets


def _scan(stream: bytes, start: int, file: str, limits: Limits) -> Sheet:
    """A sheet that holds the error cells alone."""
    sheet, rows, columns = Sheet(file, ""), 0, 0
    for code, body in _records(stream, start):
        if code == _SPAN and len(body) == 14:
            top, bottom, left, right = unpack_from("<IIHH", body)
            if not (top <= bottom <= 65536 and left <= right <= 256):
                raise damaged(file)
        elif code in _CELLS:
            row, column = unpack_from("<HH", body)
            rows, columns = max(rows, row + 1), max(columns, column + 1)
            if rows * columns * _SPAN_COST > limits.cells:
                what = f"{_SPAN_COST} times the cells that an .xls sheet spans"
                limits.require("cells", rows * columns * _SPAN_COST, what, sheet.place(row, column))
            if code == _BOOLERR and body[7]:
                sheet.put(row, column, Unusable.error(_ERRORS.get(body[6], "#N/A")))
            elif code == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
                sheet.put(row, column, Unusable.error(_ERRORS.get(body[8], "#N/A")))
    return sheet


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of one part of the workbook, with those of the charts inside it left out."""
    depth = 0
    while True:
        code, size = unpack_from("<HH", stream, at)
        depth += (code == _BEGIN) - (code == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield code, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(source: Source) -> bytes:
    """The workbook's records, out of the compound file that holds them."""
    data = source.data
    size = 1 << unpack_from("<H", data, 30)[0]
    if size not in (512, 4096):
        raise damaged(source.name)
    count, first_entry, _, cutoff, first_small, _, more = unpack_from("<7I", data, 44)

    def numbers(block: bytes) -> list[int]:
        return list(unpack_from(f"<{len(block) // 4}I", block))

    def chain(sector: int, table: list[int], store: bytes, step: int) -> bytes:
        parts: list[bytes] = []
        while sector < _LAST_SECTOR:
            if len(parts) * step > len(store):
                raise damaged(source.name)
            parts.append(store[sector * step : (sector + 1) * step])
            sector = table[sector]
        return b"".join(parts)

    body, index = data[size:], numbers(data[76:512])
    while more < _LAST_SECTOR and len(index) * size < len(data):
        *further, more = numbers(body[more * size : (more + 1) * size])
        index += further
    table = numbers(b"".join(body[k * size : (k + 1) * size] for k in index[:count]))
    listing = chain(first_entry, table, body, size)
    entries = {
        listing[at : at + 64].decode("utf-16-le", "replace").split("\0")[0].lower(): unpack_from(
            "<II", listing, at + 116
        )
        for at in range(0, len(listing), 128)
    }
    if "encryptedpackage" in entries:
        raise encrypted(source.name)
    if not (entry := entries.get("workbook") or entries.get("book")):
        raise InputError.of("this Office file holds no workbook", source.place())
    if entry[1] >= cutoff:
        return chain(entry[0], table, body, size)
    small = chain(unpack_from("<I", listing, 116)[0], table, body, size)
    return chain(entry[0], numbers(chain(first_small, table, body, size)), small, 64)
