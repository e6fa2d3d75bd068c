"""The model as tables one under another, and after it any results."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from kingpost.formats.common.description import Job
from kingpost.formats.common.examples import example_in
from kingpost.formats.common.language import say
from kingpost.formats.common.tables.cells import shown
from kingpost.formats.common.tables.writing.guarding import as_text, guarded_rows
from kingpost.formats.common.tables.writing.layout import Layout
from kingpost.model.blocks import Cell, Chapter, Paragraph, Phrase, Report, Table
from kingpost.model.kinds import Kind
from kingpost.model.results import Results
from kingpost.model.structure import Model

Row = Sequence[str | float | None]


def write_model(model: Model, job: Job) -> bytes:
    return _encoded(_model_rows(Layout(model, job.lang)))


def write_example(kind: Kind, job: Job) -> bytes:
    return _encoded(_model_rows(Layout(example_in(kind, job.lang), job.lang, template=True)))


def write_results(results: Results, job: Job) -> bytes:
    from kingpost.formats.common.report import build_report

    chapters = [chapter for chapter in build_report(results, job).chapters if chapter.key != "model"]
    return _encoded(chain(_model_rows(Layout(results.model, job.lang)), [[]], _result_rows(chapters, job.lang)))


def write_report(report: Report, job: Job) -> bytes:
    return _encoded(_result_rows(report.chapters, job.lang))


def _header(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def _model_rows(layout: Layout) -> Iterator[Row]:
    for k, listing in enumerate(layout.listings()):
        if k:
            yield from ([], [listing.title], [_header(field.header, field.unit) for field in listing.fields])
        yield from guarded_rows(listing, in_csv=True)


def _result_rows(chapters: Iterable[Chapter], lang: str) -> Iterator[Row]:
    def cell(value: Cell) -> str | float | None:
        return as_text(say(value, lang), in_csv=True) if isinstance(value, str | Phrase) else value

    yield [say(Phrase("sheets.results_mark"), lang)]
    for chapter in chapters:
        yield from ([], [cell(chapter.title)])
        for block in chapter.blocks:
            if isinstance(block, Paragraph):
                yield from ([cell(line.strip())] for line in say(block.text, lang).split("\n"))
            elif isinstance(block, Table):
                yield []
                yield from ([cell(text)] for text in (block.title, block.note) if text)
                yield [cell(_header(say(column.header, lang), column.unit)) for column in block.columns]
                values = (
                    each.values.tolist() if isinstance(each.values, np.ndarray) else each.values
                    for each in block.columns
                )
                yield from zip(*(map(cell, column) for column in values), strict=True)


def _encoded(rows: Iterable[Row]) -> bytes:
    text = io.StringIO(newline="")
    csv.writer(text).writerows(
        [shown(float(cell)) if isinstance(cell, float) else cell for cell in row] for row in rows
    )
    # Without the byte-order mark, Excel takes accents and units for the Windows code page.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", "replace")
