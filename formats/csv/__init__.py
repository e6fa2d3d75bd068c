"""CSV and TSV: one file of tables, or a folder of them."""

import re

from kingpost.formats.common.description import LIKELY, Format
from kingpost.formats.common.options import STATIONS
from kingpost.formats.common.source import Source
from kingpost.formats.common.tables.options import TABLE_OPTIONS

_SAMPLED = 300


def recognise(source: Source) -> float:
    """Text whose cells make the headers of a table. Failing that, delimited text that is named as such."""
    head = source.head
    named = source.name.lower().endswith((".csv", ".tsv"))
    if not re.search("[,;\t|]", head):
        return LIKELY * bool(named and head)
    from kingpost.formats.common.tables.glance import has_headers

    if has_headers(head.split("\n")[:_SAMPLED]):
        return 0.95 if named else 0.7
    return LIKELY if named else 0.05


FORMAT = Format(
    "csv",
    "tables in CSV or TSV, as one file or a folder",
    (".csv",),
    recognise=recognise,
    reader="reader:read",
    model_writer="writer:write_model",
    results_writer="writer:write_results",
    report_writer="writer:write_report",
    example_writer="writer:write_example",
    options=(*TABLE_OPTIONS, STATIONS),
    tolerance=1e-12,
)
