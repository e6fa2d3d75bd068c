"""The fixed-column listing, in the order of the 1983 program's, and the summary for the screen."""

from kingpost.formats.common.description import Format
from kingpost.formats.common.options import STATIONS

FORMAT = Format(
    "listing",
    "a printed report of 132 columns",
    (".lst",),
    model_writer="writer:write",
    results_writer="writer:write",
    report_writer="writer:write_report",
    options=(STATIONS,),
)
