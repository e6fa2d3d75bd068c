"""A model, results or a report becomes bytes in some format, with nothing lost in silence."""

from typing import Any

from kingpost.formats.common.description import Findings, Format, Job
from kingpost.model.blocks import Report
from kingpost.model.diagnostics import InputError, OutputError, UsageError, counted
from kingpost.model.features import Feature, users_of, without
from kingpost.model.results import Results
from kingpost.model.structure import Model

Subject = Model | Results | Report | Findings


def writer_for(chosen: Format, subject: type[Subject]) -> str:
    """The name of the format's function that writes such a subject."""
    writers: dict[type[Subject], tuple[str, str]] = {
        Model: (chosen.model_writer, "a model"),
        Results: (chosen.results_writer or chosen.model_writer, "results"),
        Report: (chosen.report_writer, "this report"),
        Findings: (chosen.findings_writer, "the problems that check finds"),
    }
    writer, what = writers[subject]
    if not writer:
        raise UsageError.of(f"kingpost cannot write {what} in the {chosen.name} format", help="see `kingpost formats`")
    return writer


def render(subject: Subject, chosen: Format, job: Job) -> bytes:
    writer = writer_for(chosen, type(subject))
    job.stage(f"writing {chosen.name}")
    if isinstance(subject, Results) and not chosen.results_writer:
        job.log.note(f"the {chosen.name} format holds no results, so the model alone is written")
        subject = subject.model
    errors = job.log.errors
    if isinstance(subject, Model):
        subject = _fit(subject, chosen, job)
    try:
        data: bytes = chosen.load(writer)(subject, job) if job.log.errors == errors else b""
    except InputError as error:
        raise OutputError(error.diagnostics) from None
    if job.log.errors > errors:
        raise OutputError(job.log.diagnostics)
    return data


def _fit(model: Model, chosen: Format, job: Job) -> Model:
    """Refuses each feature that the format lacks or, where loss is allowed, leaves it out."""
    lost = []
    for feature in Feature:
        if feature not in chosen.holds and feature not in chosen.equivalents and (users := users_of(model, feature)):
            more = f" and {counted(len(users) - 1, 'other')}" if len(users) > 1 else ""
            message = f"the {chosen.name} format cannot hold {feature.value} ({_label(users[0])}{more})"
            job.log.loss(message, model.origin.place(users[0]), "write another format, such as json")
            lost.append(feature)
    return without(model, lost) if job.log.allow_loss else model


def _label(record: Any) -> str:
    if hasattr(record, "id"):
        return f"{type(record).__name__.replace('LoadCase', 'load case').lower()} {record.id}"
    return f"node {record.node}" if hasattr(record, "node") else f"member {record.member}"
