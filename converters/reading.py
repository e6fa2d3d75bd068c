"""A file becomes a validated model."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from kingpost.converters import registry
from kingpost.formats.common.description import Format, Job
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import InputError, UsageError
from kingpost.model.geometry import Geometry
from kingpost.model.records import Units
from kingpost.model.structure import Model
from kingpost.model.units import in_units
from kingpost.model.validation import validate


def open_source(path: Path, job: Job) -> Source:
    job.inputs.append(path)
    return Source.open(path, job.limits, job.options.get("encoding"))


def reader_for(source: Source, job: Job, name: str | None = None) -> Format:
    if not name and job.main is None and "layout" in job.options:
        name = "cards"
    if source.is_folder:
        if name not in (None, "csv"):
            raise InputError.of(f"this is a folder, and the {name} format is one file", source.place())
        name = "csv"
    chosen = registry.by_name(name) if name else registry.detect(source, job)
    if not chosen.reader:
        raise UsageError.of(f"kingpost writes the {chosen.name} format, but does not read it")
    return chosen


def read_source(source: Source, job: Job, name: str | None = None) -> Model:
    """The model as the reader gives it, not yet validated."""
    chosen = reader_for(source, job, name)
    job.stage(f"reading {source.name}")
    model: Model = chosen.load(chosen.reader)(source, job)
    # A drawing names its own code page.
    if source.is_guessed and chosen.name != "dxf" and not _names(model).isascii():
        job.log.note("the text is not UTF-8, and is read as Windows-1252", source.place(), "--encoding names another")
    model.origin.format, model.origin.path = chosen.name, source.path
    return model


def _names(model: Model) -> str:
    named: list[list[Any]] = [model.materials, model.sections, model.nodes, model.members, model.load_cases]
    return model.title + "".join(record.id for records in named for record in records)


def read_model(
    source: Source, job: Job, name: str | None = None, side_files: Sequence[Path] = (), units: Units | None = None
) -> Geometry:
    """Reads, supplies, converts units and validates. The geometry holds the model, and spares the solver a second pass.

    Errors are left in the log, so that the caller can add what it finds before it raises them.
    """
    model = read_source(source, job, name)
    for path in side_files:
        from kingpost.converters.supply import supply

        job.log.raise_errors()
        side = read_source(open_source(path, job), replace(job, main=model))
        job.log.raise_errors()
        model = supply(model, side, job)
    while job.after_supply:
        job.after_supply.pop(0)(model)
    job.stage("checking the model")
    geometry = validate(model, job.log)
    if units and not job.log.errors:
        if not (model.units and model.units.length and model.units.force):
            message = (
                f"the input does not state all its units; those it lacks are taken as {units.force}, {units.length}"
            )
            job.log.note(message, source.place())
        geometry = Geometry(in_units(model, units))
    geometry.model.origin.diagnostics = list(job.log.diagnostics)
    return geometry
