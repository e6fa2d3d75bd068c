"""Runs a command, and turns its errors into messages and an exit status."""

from collections.abc import Sequence

from kingpost.cli import commands, terminal
from kingpost.cli.arguments import build_parser
from kingpost.converters.tasks import all_diagnostics
from kingpost.formats.common.description import Job
from kingpost.model.diagnostics import InputError, KingpostError


def main(words: Sequence[str] | None = None) -> int:
    """Returns the exit status."""
    arguments = build_parser().parse_args(words)
    job, failure, printed = Job(), None, b""
    try:
        job = commands.job_for(arguments)
        with terminal.Progress() as progress:
            job.stage = progress.stage
            printed, failure = commands.COMMANDS[arguments.command](arguments, job, progress)
    except KingpostError as error:
        failure = error
    except MemoryError:
        failure = InputError.of("there is not enough memory for this model")
    terminal.report(all_diagnostics(job, failure), quiet=getattr(arguments, "quiet", False))
    try:
        terminal.show(printed)
    except KingpostError as error:
        terminal.report(error.diagnostics)
        terminal.abandon_standard_output()
        return error.status
    return failure.status if failure else 0
