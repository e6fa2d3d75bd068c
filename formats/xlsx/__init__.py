"""Workbooks: tables of a model in any layout are read; the whole model, or a report, is written."""

from kingpost.formats.common.description import CERTAIN, LIKELY, Format
from kingpost.formats.common.options import STATIONS
from kingpost.formats.common.source import Source
from kingpost.formats.common.tables.options import TABLE_OPTIONS


def recognise(source: Source) -> float:
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        return CERTAIN
    if not source.data.startswith(b"PK\x03\x04"):
        return 0.0
    # A workbook that is cut short may have lost the names of its parts.
    return CERTAIN if b"xl/" in source.data or b"opendocument.spreadsheet" in source.data[:200] else LIKELY


FORMAT = Format(
    "xlsx",
    "Excel workbooks; .xls and .ods are read too",
    (".xlsx",),
    recognise=recognise,
    reader="reader:read",
    model_writer="model_sheets:write_model",
    results_writer="report.writer:write_results",
    report_writer="report.writer:write_report",
    example_writer="example:write_example",
    options=(*TABLE_OPTIONS, STATIONS),
    tolerance=1e-12,
)
