"""What `solve` and `check` print when they are given no output: one screen."""

from textwrap import shorten

from kingpost.formats.common.description import Job
from kingpost.formats.common.report.columns import unit_of, words
from kingpost.formats.common.report.summary import (
    BALANCED,
    Peak,
    deflection,
    description,
    indeterminacy,
    largest,
    peaks,
)
from kingpost.formats.listing.tables import plain
from kingpost.model.kinds import is_truss
from kingpost.model.results import CaseResults, Results

_SCREEN_WIDTH, _MOST_CASES = 80, 12
# The search for the largest deflection along each member would take longer than the analysis of a large frame.
_MOST_MEMBERS_WITH_DEFLECTIONS = 2000


def _opening(results: Results, job: Job) -> list[str]:
    title = (
        [shorten(plain(results.model.title, job.lang), _SCREEN_WIDTH, placeholder="...")] if results.model.title else []
    )
    return title + [plain(each, job.lang) for each in (*description(results.model), indeterminacy(results))]


def verdict(results: Results, job: Job) -> list[str]:
    return [*_opening(results, job), plain(words("stable"), job.lang)]


def _headlines(results: Results, case: CaseResults) -> dict[str, Peak]:
    """A frame has more figures, so its axial forces share a column."""
    found = peaks(results, case)
    if is_truss(results.model.kind):
        return found
    first = {"displacement": found.pop("displacement")}
    if len(results.model.members) <= _MOST_MEMBERS_WITH_DEFLECTIONS:
        first["deflection_short"] = deflection(results, case)
    if results.model.kind != "grid":
        first["axial"] = largest([found.pop("largest_tension"), found.pop("largest_compression")])
    return first | found


def summary(results: Results, job: Job) -> list[str]:
    cases = results.cases[:_MOST_CASES]
    found = [_headlines(results, case) for case in cases]
    columns = [[plain(words("case"), job.lang), "", *(plain(case.id, job.lang) for case in cases)]]
    for key, first in found[0].items():
        values = [
            _figure(each[key].value) + (f" ({plain(each[key].id, job.lang)})" if each[key].value else "")
            for each in found
        ]
        columns.append([plain(words(key), job.lang), unit_of(results.model, first.quantity), *values])
    widths = [max(map(len, column)) for column in columns]
    rows = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*columns, strict=True))
    closing = [words("peaks_note")]
    if len(results.cases) > len(cases):
        closing.append(words("more_cases", count=len(results.cases) - len(cases)))
    residual = max(max(case.residual, case.overall_residual) for case in results.cases)
    closing.append(words("balanced" if residual < BALANCED else "unbalanced", residual=residual))
    return [*_opening(results, job), "", *filter(None, rows), "", *(plain(each, job.lang) for each in closing)]


def _figure(value: float) -> str:
    return f"{value:.0f}" if 1e3 <= abs(value) < 1e8 else f"{value:.4g}"
