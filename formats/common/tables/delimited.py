"""CSV and TSV text as one sheet."""

import csv
import re
from pathlib import PurePath

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.formats.common.tables.cells import Sheet
from kingpost.model.diagnostics import InputError


def delimiter_of(text: str) -> str:
    """Decimal commas may be on every line, so a tab or a semicolon wins unless it is rare."""
    if stated := re.match(r'"?sep=([,;|\t])', text, re.IGNORECASE):
        return stated[1]
    lines = re.sub(r'"[^"\n]*"', "x", text[:65536]).split("\n")
    # A tab beside another delimiter, or at the end of a line, is only padding.
    bare = [re.sub(r"[ \t]*([,;])[ \t]*", r"\1", line.strip()) if len(line) < 2000 else line for line in lines]
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;|,"}
    most = max(counts.values())
    return next((mark for mark, count in counts.items() if count > most / 2), "\t" if "\t" in text else ",")


def read_delimited(source: Source, job: Job) -> Sheet:
    if not source.head.strip():
        raise InputError.of("the file is empty, or is not text", source.place())
    sheet = Sheet(source.name, PurePath(source.name).stem, delimiter=delimiter_of(source.head), lines=source.lines)
    lines = (line + "\n" for line in source.lines)
    reader = csv.reader(lines, delimiter=sheet.delimiter, skipinitialspace=True)
    start = 0
    try:
        for row, fields in enumerate(reader):
            sheet.starts.append(start)
            if reader.line_num == len(source.lines) and fields and fields[-1].endswith("\n"):
                raise csv.Error  # an open quote has swallowed the rest of the file
            start = reader.line_num
            for column, text in enumerate(fields):
                if text:
                    sheet.put(row, column, text)
            if row in sheet.rows:
                sheet.require_span(row, max(sheet.rows[row]), job.limits)
    except csv.Error:
        place = source.place(start + 1)
        raise InputError.of("a quote is never closed, or a cell is far too long", place, "close the quote") from None
    return sheet
