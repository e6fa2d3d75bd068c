"""The three public functions. A problem raises a KingpostError, and a warning issues a KingpostWarning."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from kingpost.converters import files, registry
from kingpost.converters.options import file_options, method_names, new_job
from kingpost.converters.reading import open_source, read_model
from kingpost.converters.solving import solve_model
from kingpost.converters.writing import render
from kingpost.formats.common.description import Job
from kingpost.model import display
from kingpost.model.diagnostics import KingpostError, KingpostWarning, UsageError
from kingpost.model.geometry import Geometry
from kingpost.model.results import Results
from kingpost.model.structure import Model
from kingpost.model.units import parse_units
from kingpost.model.validation import validate
from kingpost.solver import methods

FilePath = str | PathLike[str]


def read(
    path: FilePath,
    format: str | None = None,
    *,
    with_file: FilePath | None = None,
    units: str | None = None,
    allow_loss: bool = False,
    limits: Mapping[str, float] | None = None,
    **options: Any,
) -> Model:
    """Reads a model from a file in any format, which is detected from its content unless `format` names it.

    The keywords are the command line's flags: `with_file` is `--with`, `units="kN,m"`, `layout="mine.toml"`.
    """
    job = new_job(options, file_options(), allow_loss=allow_loss, limits=limits)
    side_files = [Path(with_file)] if with_file else []
    geometry = read_model(open_source(Path(path), job), job, format, side_files, parse_units(units) if units else None)
    job.log.raise_errors()
    geometry.model.origin.inputs = [each.absolute() for each in job.inputs]
    _warn(job)
    return geometry.model


def solve(model: Model, *, steps: str | Iterable[str] = (), **options: Any) -> Results:
    """Analyses every load case and combination. `steps` names hand methods whose working the reports will show.

    The results keep a copy of the model, so that a later change to the model does not alter them.
    """
    job = new_job(options, methods.OPTIONS)
    results = solve_model(_checked_copy(model, job), job, method_names(steps))
    results.diagnostics[:0] = model.diagnostics
    _warn(job)
    return results


def write(
    model_or_results: Model | Results,
    path: FilePath,
    format: str | None = None,
    *,
    lang: str = "en",
    allow_loss: bool = False,
    **options: Any,
) -> None:
    """Writes a model, or results, in the format that the path's ending shows or that `format` names."""
    job = new_job(options, file_options(), lang=lang, allow_loss=allow_loss)
    chosen = registry.by_name(format) if format else registry.by_ending(Path(path))
    subject = model_or_results if isinstance(model_or_results, Results) else _checked_copy(model_or_results, job).model
    inputs = (subject.model if isinstance(subject, Results) else subject).origin.inputs
    files.check_destination(Path(path), inputs)
    files.write_all({Path(path): render(subject, chosen, job)}, inputs)
    _warn(job)


def _checked_copy(model: Model, job: Job) -> Geometry:
    if not isinstance(model, Model):
        raise UsageError.of(f"expected a Model, not {type(model).__name__}", help="kingpost.read(path) gives one")
    geometry = validate(model.checked_copy(), job.log)
    job.log.raise_errors()
    return geometry


def _warn(job: Job) -> None:
    for diagnostic in job.log.diagnostics:
        if diagnostic.severity == "warning":
            warnings.warn(str(diagnostic), KingpostWarning, stacklevel=3)


def _in_notebook(subject: Model | Results) -> str | None:
    """None makes the notebook fall back to the plain `repr`, as for a model that is still being built."""
    from kingpost.formats.html.notebook import notebook_view

    job = Job()
    try:
        return notebook_view(subject if isinstance(subject, Results) else _checked_copy(subject, job).model, job)
    except KingpostError:
        return None


display.renderer = _in_notebook
