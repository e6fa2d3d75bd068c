"""Runs one task on every file in a folder, on all cores. A bad file stops nothing."""

import os
import signal
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field, replace
from multiprocessing import get_context
from pathlib import Path

from kingpost.converters import files, registry, tasks
from kingpost.converters.tasks import Outcome, Request, Task
from kingpost.converters.writing import render, writer_for
from kingpost.formats.common.description import Job
from kingpost.formats.common.language import say
from kingpost.formats.common.plain_text import readable
from kingpost.formats.listing.tables import table_lines
from kingpost.model.blocks import Cell, Chapter, Column, Phrase, Report, Table
from kingpost.model.diagnostics import Diagnostic, InputError, KingpostError, Log, Place, UnstableError, UsageError
from kingpost.model.results import Results
from kingpost.model.structure import Model

_TABLES = (".csv", ".tsv")
# What people keep beside their decks. Such a file is passed over if it turns out to be no model.
_COMPANIONS = (".md", ".pdf", ".png", ".jpg", ".doc", ".docx", ".toml", ".html", ".svg", ".lst", ".py", ".db", ".ini")


@dataclass
class Row:
    """What became of one file. `inputs` are all the files read for it."""

    path: Path
    outcome: str = "failed"
    format: str = ""
    nodes: int | None = None
    members: int | None = None
    diagnostics: list[Diagnostic] = field(default_factory=list)
    inputs: list[Path] = field(default_factory=list)


def _names_folder(path: Path | None) -> bool:
    return path is not None and (path.is_dir() or not path.suffix)


def _walk(folder: Path, skipped: list[Path]) -> Iterator[Path]:
    try:
        entries = sorted(folder.iterdir())
    except OSError as problem:
        raise InputError.of(f"cannot be read: {problem.strerror}", Place(str(folder))) from None
    for path in entries:
        if path.name.startswith((".", "~$")) or path.resolve() in skipped:
            continue
        if path.is_file():
            yield path
        elif path.is_dir() and not path.is_symlink():
            yield from _walk(path, skipped)


def is_batch(request: Request) -> bool:
    """A folder of CSV tables is one model, unless the output is a folder too."""
    if any(map(_names_folder, request.outputs)):
        return True
    endings = {path.suffix.lower() for path in _walk(request.input, [])} - set(_COMPANIONS)
    one_file_out = len(endings & set(_TABLES)) > 0 and len(request.outputs) > 0
    return not (request.input_format == "csv" or one_file_out or (endings and endings <= set(_TABLES)))


def run_folder(
    task: Task, request: Request, job: Job, table: Path | None, progress: Callable[[int, int], None]
) -> tuple[bytes, KingpostError | None]:
    """Returns the table of outcomes as text, and the failure to end with if any file failed."""
    table_format = registry.by_ending(table) if table else None
    if table and table_format:
        writer_for(table_format, Report)
    requests = _requests(task, request, table)
    inputs = [each.input for each in requests]
    if table:
        files.check_destination(table, inputs)
    rows = _run_all(task, requests, job, progress)
    included = {path.resolve() for row in rows if row.format for path in row.inputs[1:]}
    for row in rows:
        if not row.format and (row.path.suffix.lower() in _COMPANIONS or row.path.resolve() in included):
            row.outcome, row.diagnostics = "skipped", []
        job.log.diagnostics += [replace(each, place=each.place or Place(str(row.path))) for each in row.diagnostics]
    outcomes = _outcomes(rows, request.input)
    if table and table_format:
        report = Report(outcomes.title, [Chapter("files", outcomes.title, [outcomes])])
        files.write_all({table: render(report, table_format, job)}, inputs)
    counts = Counter(row.outcome for row in rows)
    failed = counts["failed"] + counts["unstable"]
    closing = say(Phrase("folder.closing", done=counts["done"], failed=failed, skipped=counts["skipped"]), job.lang)
    text = "".join(
        f"{line.rstrip()}\n"
        for line in (*table_lines(replace(outcomes, columns=outcomes.columns[:-1]), job.lang), "", closing)
    )
    failure = None if not failed else InputError([]) if counts["failed"] else UnstableError([])
    return text.encode("utf-8", "backslashreplace"), failure


def _requests(task: Task, request: Request, table: Path | None) -> list[Request]:
    if not all(map(_names_folder, request.outputs)) or (task is tasks.check and request.outputs):
        cure = "give -o FOLDER with --to NAME; --table FILE saves the table of outcomes"
        raise UsageError.of("the input is a folder of models, so each output must be a folder", help=cure)
    chosen = registry.by_name(request.output_format or ("json" if task is tasks.convert else "listing"))
    writer_for(chosen, Model if task is tasks.convert else Results)
    ending = chosen.borrowed_ending or chosen.endings[0]
    folders = [path for path in request.outputs if path]
    skipped = [path.resolve() for path in (*folders, *request.side_files, *filter(None, [table]))]
    paths = list(_walk(request.input, skipped))
    if not paths:
        raise InputError.of("the folder holds no files", Place(str(request.input)))
    taken = {path.resolve() for path in paths}
    stems = Counter(str(path.with_suffix("")).casefold() for path in paths)
    requests = []
    for path in paths:
        # a.dat and a.bdf would both become a.json.
        name = path.name if stems[str(path.with_suffix("")).casefold()] > 1 else path.stem
        outputs = tuple(folder / path.parent.relative_to(request.input) / f"{name}{ending}" for folder in folders)
        for output in outputs:
            if output.resolve() in taken:
                raise UsageError.of(
                    f"{output} would overwrite another file of this run", help="choose a new output folder"
                )
            taken.add(output.resolve())
            files.make_folder(output.parent)
        requests.append(replace(request, input=path, outputs=outputs, output_format=chosen.name))
    return requests


def _run_all(task: Task, requests: list[Request], job: Job, progress: Callable[[int, int], None]) -> list[Row]:
    blank = Job(Log(job.log.allow_loss), job.limits, job.lang, job.options)
    workers = min(len(requests), os.cpu_count() or 1, 60)  # Windows allows no more
    pool = ProcessPoolExecutor(workers, get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        futures = [pool.submit(_run_one, task, each, blank) for each in requests]
        progress(0, len(futures))
        for done, _ in enumerate(as_completed(futures), 1):
            progress(done, len(futures))
    finally:
        pool.shutdown(cancel_futures=True)
    rows = []
    for request, future in zip(requests, futures, strict=True):
        if not isinstance(future.exception(), BrokenProcessPool):
            rows.append(future.result())
        elif len(requests) > 1:  # one worker's death fails every file that was waiting
            rows += _run_all(task, [request], job, lambda *_: None)
        else:
            rows.append(
                Row(request.input, diagnostics=[Diagnostic("error", "the work on it was killed; is memory short?")])
            )
    return rows


def _run_one(task: Task, request: Request, job: Job) -> Row:
    outcome, failure = Outcome(), None
    try:
        task(request, job, outcome)
    except KingpostError as error:
        failure = error
    except Exception as error:  # a fault of ours must not stop the other files either
        failure = InputError.of(f"internal error: {error!r}")
    row = Row(request.input, "unstable" if isinstance(failure, UnstableError) else "failed" if failure else "done")
    row.diagnostics, row.inputs, row.format = tasks.all_diagnostics(job, failure), job.inputs, outcome.format
    row.diagnostics += [Diagnostic("note", line) for line in outcome.verified]
    if outcome.model:
        row.nodes, row.members = len(outcome.model.nodes), len(outcome.model.members)
    return row


def _outcomes(rows: list[Row], folder: Path) -> Table:
    def first_error(row: Row) -> str | None:
        return next((readable(each.message) for each in row.diagnostics if each.severity == "error"), None)

    values: dict[str, Sequence[Cell]] = {
        "file": [readable(row.path.relative_to(folder).as_posix()) for row in rows],
        "format": [row.format for row in rows],
        "nodes": [row.nodes for row in rows],
        "members": [row.members for row in rows],
        "warnings": [sum(each.severity == "warning" for each in row.diagnostics) for row in rows],
        "outcome": [Phrase(f"folder.{row.outcome}") for row in rows],
        "reason": [first_error(row) for row in rows],
    }
    return Table(Phrase("folder.title"), [Column(Phrase(f"folder.{key}"), column) for key, column in values.items()])
