"""The table of formats, and the choice of one by name, by ending or by content."""

from functools import cache
from importlib import import_module
from pathlib import Path

from kingpost.formats.common.description import CERTAIN, LIKELY, Format, Job
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import Diagnostic, InputError, KingpostError, Log, Place, UsageError, listed, suggestion
from kingpost.model.options import Option

# Each is a folder of `formats` whose FORMAT describes it. Detection asks them in this order.
_FOLDERS = (
    "json",
    "saf",
    "xlsx",
    "dxf",
    "aatd",
    "art",
    "nastran",
    "stress",
    "frame3dd",
    "cards",
    "csv",
    "listing",
    "html",
    "svg",
    "opensees",
    "calculix",
)


@cache
def formats() -> dict[str, Format]:
    return {name: import_module(f"kingpost.formats.{name}").FORMAT for name in _FOLDERS}


def format_options() -> list[Option]:
    """The options of all formats. Formats that share one declare it once, in `common`."""
    return list({option.name: option for each in formats().values() for option in each.options}.values())


def by_name(name: str) -> Format:
    if name not in formats():
        raise UsageError.of(f"there is no format {name!r}", help=suggestion(name, formats()))
    return formats()[name]


def by_ending(path: Path) -> Format:
    endings = {ending: each for each in formats().values() for ending in each.endings}
    if path.suffix.lower() not in endings:
        cure = f"end it in {listed(sorted(endings), 20, 'or')}, or name the format with --to"
        raise UsageError.of("the ending does not tell the output's format", Place(str(path)), cure)
    return endings[path.suffix.lower()]


def detect(source: Source, job: Job) -> Format:
    """The format that the content shows, whatever the file is called."""
    if not source.data.strip() or (len(source.data) < 4096 and not source.text.strip()):
        raise InputError.of("the file is empty", source.place())
    scores: list[tuple[float, Format]] = []
    for each in formats().values():
        if each.recognise:
            scores.append((each.recognise(source), each))
            if scores[-1][0] >= CERTAIN:
                return each
    score, best = max(scores, key=lambda pair: pair[0])
    if score >= LIKELY:
        return best
    if score <= 0:
        raise InputError.of("the file is in no format that kingpost reads (see `kingpost formats`)", source.place())
    raise _closest_failure(source, best, job)


def _closest_failure(source: Source, closest: Format, job: Job) -> InputError:
    trial = Job(Log(), job.limits, options=job.options, main=job.main)
    try:
        closest.load(closest.reader)(source, trial)
        found = trial.log.diagnostics
    except KingpostError as error:
        found = error.diagnostics
    failures = [each for each in found if each.severity == "error"][:3]
    message = f"no format fits; the closest is {closest.name} ({closest.title})"
    cure = f"if it is that format, give --from {closest.name}; for another program's deck, give --layout"
    message += ", which fails as follows" if failures else ""
    return InputError([Diagnostic("error", message, source.place(), cure), *failures])
