"""The work of `solve`, `convert` and `check` on one input."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from kingpost.converters import files, registry
from kingpost.converters.reading import open_source, read_model, reader_for
from kingpost.converters.solving import solve_model
from kingpost.converters.writing import Subject, render, writer_for
from kingpost.formats.common.description import Findings, Format, Job, Renaming
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import (
    Diagnostic,
    InputError,
    KingpostError,
    Place,
    UnstableError,
    UsageError,
    suggestion,
)
from kingpost.model.geometry import Geometry
from kingpost.model.records import Units
from kingpost.model.results import Results
from kingpost.model.structure import Model


@dataclass(frozen=True)
class Request:
    """An output of None is standard output."""

    input: Path
    outputs: tuple[Path | None, ...] = ()
    input_format: str | None = None
    output_format: str | None = None
    side_files: tuple[Path, ...] = ()
    units: Units | None = None
    steps: tuple[str, ...] = ()
    strict: bool = False
    verify: bool = False
    cases: tuple[str, ...] = ()


@dataclass
class Outcome:
    """Filled as the work goes, so that it tells how far a failed task came. `printed` is for standard output."""

    format: str = ""
    model: Model | None = None
    results: Results | None = None
    printed: bytes = b""
    verified: list[str] = field(default_factory=list)


Task = Callable[[Request, Job, Outcome], None]


def _read(source: Source, request: Request, job: Job, outcome: Outcome) -> Geometry:
    outcome.format = reader_for(source, job, request.input_format).name
    geometry = read_model(source, job, outcome.format, request.side_files, request.units)
    if request.cases and not job.log.errors:
        geometry = Geometry(_with_cases(geometry.model, request.cases))
    outcome.model = geometry.model
    return geometry


def _with_cases(model: Model, ids: tuple[str, ...]) -> Model:
    """A combination brings the load cases that it needs."""
    known = [*(case.id for case in model.load_cases), *(each.id for each in model.combinations)]
    for id in ids:
        if id not in known:
            raise UsageError.of(f"the model has no case {id!r}", model.origin.file, suggestion(id, known))
    combinations = [each for each in model.combinations if each.id in ids]
    needed = {*ids, *(id for each in combinations for id in each.factors)}
    return model.replace(load_cases=[case for case in model.load_cases if case.id in needed], combinations=combinations)


def convert(request: Request, job: Job, outcome: Outcome) -> None:
    targets = plan(request, job, Model)
    model = _read(open_source(request.input, job), request, job, outcome).model
    job.log.raise_errors()
    deliver(model, targets, request, job, outcome)


def solve(request: Request, job: Job, outcome: Outcome) -> None:
    targets = plan(request, job, Results)
    geometry = _read(open_source(request.input, job), request, job, outcome)
    outcome.results = solve_model(geometry, job, request.steps)
    deliver(outcome.results, targets, request, job, outcome)


def check(request: Request, job: Job, outcome: Outcome) -> None:
    """Writes its outputs whether or not there are problems, since they show the problems."""
    targets = plan(request, job, Findings)
    source = open_source(request.input, job)
    failure: KingpostError | None = None
    try:
        geometry = _read(source, request, job, outcome)
        outcome.results = solve_model(geometry, job, loads_needed=False)
        _refuse_mechanisms(outcome.results, job)
        if request.strict:
            job.log.raise_warnings()
    except (InputError, UnstableError) as error:
        failure = error
    if targets:
        mechanisms = failure.mechanisms if isinstance(failure, UnstableError) else ()
        findings = Findings(source, outcome.model, all_diagnostics(job, failure), mechanisms)
        _hand_over({path: render(findings, chosen, job) for path, chosen in targets.items()}, job, outcome)
    if failure:
        raise failure


def _refuse_mechanisms(results: Results, job: Job) -> None:
    if results.mechanisms:
        job.log.error(
            "the structure is a mechanism: it would fail under a load that moves it", Place(str(job.inputs[0]))
        )
        error = UnstableError(job.log.diagnostics)
        error.mechanisms = results.mechanisms
        raise error


def all_diagnostics(job: Job, failure: KingpostError | None) -> list[Diagnostic]:
    """The log, with what an error raised outside it adds."""
    logged = set(map(id, job.log.diagnostics))
    return [
        *job.log.diagnostics,
        *(each for each in (failure.diagnostics if failure else ()) if id(each) not in logged),
    ]


def plan(request: Request, job: Job, subject: type[Subject]) -> dict[Path | None, Format]:
    """The format of each output. What would stop a write is found here, before the work."""
    targets: dict[Path | None, Format] = {}
    for path in request.outputs:
        if request.output_format:
            targets[path] = registry.by_name(request.output_format)
        else:
            targets[path] = (
                registry.by_ending(path) if path else registry.by_name("json" if subject is Model else "listing")
            )
        writer_for(targets[path], subject)
        if request.verify and not targets[path].reader:
            raise UsageError.of(f"--verify reads the output back, and kingpost does not read {targets[path].name}")
        if path:
            files.check_destination(path, [request.input, *request.side_files, *job.inputs])
    return targets


def deliver(subject: Subject, targets: dict[Path | None, Format], request: Request, job: Job, outcome: Outcome) -> None:
    rendered = {}
    for path, chosen in targets.items():
        job.renaming = Renaming()
        rendered[path] = render(subject, chosen, job)
        if request.verify and outcome.model:
            from kingpost.converters.verify import verify

            outcome.verified.append(verify(outcome.model, rendered[path], str(path or "the output"), chosen, job))
    if request.strict:
        job.log.raise_warnings()
    _hand_over(rendered, job, outcome)


def _hand_over(rendered: dict[Path | None, bytes], job: Job, outcome: Outcome) -> None:
    files.write_all({path: data for path, data in rendered.items() if path}, job.inputs)
    outcome.printed = rendered.get(None, b"")
