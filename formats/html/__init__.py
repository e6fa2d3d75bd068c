"""The report as one page that needs no network."""

from kingpost.formats.common.description import Format
from kingpost.formats.common.options import STATIONS

FORMAT = Format(
    "html",
    "the report as a page, with a figure to explore",
    (".html", ".htm"),
    model_writer="writer:write",
    results_writer="writer:write",
    report_writer="writer:write_report",
    findings_writer="findings:write_findings",
    options=(STATIONS,),
)
