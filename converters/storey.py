"""A table of frames becomes the report of how they share a storey shear."""

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.model.blocks import Report
from kingpost.model.options import Option

OPTIONS: tuple[Option, ...] = ()


def storey_report(source: Source, job: Job) -> Report:
    raise NotImplementedError
