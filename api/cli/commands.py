"""What each command does with its arguments."""

import os
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from kingpost.cli.terminal import Progress
from kingpost.converters import files, registry, storey, tasks
from kingpost.converters.options import file_options, method_names, new_job
from kingpost.converters.reading import open_source, reader_for
from kingpost.converters.tasks import Outcome, Request
from kingpost.formats.common.description import Job
from kingpost.formats.common.plain_text import readable
from kingpost.model.blocks import Report
from kingpost.model.diagnostics import KingpostError, OutputError, Place, UsageError, listed
from kingpost.model.options import comma_list
from kingpost.model.units import parse_units
from kingpost.solver import methods


class Ending(NamedTuple):
    """What goes to standard output, and the failure of a command that has something to print even so."""

    printed: bytes = b""
    failure: KingpostError | None = None


def job_for(arguments: Namespace) -> Job:
    given = vars(arguments)
    return new_job(
        {name.removeprefix("option "): value for name, value in given.items() if name.startswith("option ")},
        [*file_options(), *methods.OPTIONS, *storey.OPTIONS],
        lang=given.get("lang", "en"),
        allow_loss=given.get("allow_loss", False),
        limits=dict(given.get("limits", ())),
    )


def _request(arguments: Namespace, *, print_by_default: bool = False) -> Request:
    given = vars(arguments)
    steps = method_names(given.get("steps", ()))
    outputs = arguments.outputs or (["-"] if print_by_default or steps or arguments.output_format else [])
    return Request(
        arguments.input,
        tuple(None if name == "-" else Path(name) for name in outputs),
        given.get("input_format"),
        arguments.output_format,
        tuple(given.get("side_files", ())),
        parse_units(given["units"]) if given.get("units") else None,
        steps,
        arguments.strict,
        given.get("verify", False),
        tuple(comma_list(given.get("cases") or "")),
    )


def _text(lines: list[str]) -> bytes:
    return "".join(f"{readable(line)}\n" for line in lines).encode("utf-8", "backslashreplace")


def _whole_folder(
    task: tasks.Task, request: Request, table: Path | None, job: Job, progress: Progress
) -> Ending | None:
    """None if the input is one model."""
    if os.path.isdir(request.input):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
        from kingpost.converters import folders

        if folders.is_batch(request):
            return Ending(*folders.run_folder(task, request, job, table, progress.bar))
    if table:
        raise UsageError.of("--table lists the files of a folder, and the input is one model")
    return None


def solve_or_convert(arguments: Namespace, job: Job, progress: Progress) -> Ending:
    request, outcome = _request(arguments), Outcome()
    task = tasks.solve if arguments.command == "solve" else tasks.convert
    if ending := _whole_folder(task, request, arguments.table, job, progress):
        return ending
    task(request, job, outcome)
    if outcome.results and not request.outputs:
        from kingpost.formats.listing.summary import summary

        return Ending(_text(summary(outcome.results, job)))
    if outcome.printed:
        for line in outcome.verified:
            job.log.note(line)
    return Ending(outcome.printed or _text(outcome.verified))


def check(arguments: Namespace, job: Job, progress: Progress) -> Ending:
    from kingpost.formats.listing.summary import verdict

    request, outcome, lines = _request(arguments), Outcome(), []
    if ending := _whole_folder(tasks.check, request, arguments.table, job, progress):
        return ending
    if arguments.explain:
        source = open_source(request.input, job)
        chosen = reader_for(source, job, request.input_format)
        if not chosen.explainer:
            raise UsageError.of(f"--explain marks the fields of a fixed-column deck, and this file is {chosen.name}")
        # The reader will log the same problems.
        lines = chosen.load(chosen.explainer)(source, Job(limits=job.limits, options=job.options)).splitlines()
    try:
        tasks.check(request, job, outcome)
    except KingpostError as error:
        return Ending(outcome.printed or _text(lines), error)
    assert outcome.results
    return Ending(outcome.printed or _text(lines + verdict(outcome.results, job)))


def formats(arguments: Namespace, job: Job, _: Progress) -> Ending:
    from kingpost.converters.catalogue import catalogue, details

    return Ending(_text(details(registry.by_name(arguments.name)) if arguments.name else catalogue()))


def new(arguments: Namespace, job: Job, _: Progress) -> Ending:
    path, chosen = arguments.file, registry.by_ending(arguments.file)
    if not chosen.example_writer:
        endings = [each.endings[0] for each in registry.formats().values() if each.example_writer]
        raise UsageError.of(f"there is no example in the {chosen.name} format", help=f"use {listed(endings, 9, 'or')}")
    if path.exists():
        raise OutputError.of("the file exists, and `new` overwrites nothing; choose another name", Place(str(path)))
    files.write_all({path: chosen.load(chosen.example_writer)(arguments.kind, job)}, ())
    return Ending(_text([f"Wrote an example {arguments.kind}. Edit it, then run: kingpost solve {path}"]))


def share_storey_shear(arguments: Namespace, job: Job, _: Progress) -> Ending:
    request, outcome = _request(arguments, print_by_default=True), Outcome()
    targets = tasks.plan(request, job, Report)
    report = storey.storey_report(open_source(request.input, job), job)
    job.log.raise_errors()
    tasks.deliver(report, targets, request, job, outcome)
    return Ending(outcome.printed)


def samples(arguments: Namespace, job: Job, _: Progress) -> Ending:
    from importlib.resources import files as package_files

    shipped = [each for each in package_files("kingpost.samples").iterdir() if each.is_file()]
    copies = {arguments.folder / each.name: each.read_bytes() for each in shipped if not each.name.startswith("_")}
    files.make_folder(arguments.folder)
    fresh = {path: data for path, data in copies.items() if not path.exists()}
    files.write_all(fresh, ())
    return Ending(_text([f"{path}{'' if path in fresh else '  (kept: it exists)'}" for path in sorted(copies)]))


COMMANDS: dict[str, Callable[[Namespace, Job, Progress], Ending]] = {
    "solve": solve_or_convert,
    "convert": solve_or_convert,
    "check": check,
    "formats": formats,
    "new": new,
    "storey": share_storey_shear,
    "samples": samples,
}
