"""Runs a command, and turns its errors into messages and an exit status."""

import gc
import os
import sys
from collections.abc import Sequence

from kingpost.cli import commands, terminal
from kingpost.cli.arguments import build_parser
from kingpost.converters.tasks import all_diagnostics
from kingpost.formats.common.description import Job
from kingpost.model.diagnostics import InputError, KingpostError

INTERRUPTED, PIPE_CLOSED = 130, 141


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
        _abandon_standard_output()
        return error.status
    return failure.status if failure else 0


def _abandon_standard_output() -> None:
    """Python would try once more to flush it on the way out, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def run() -> None:
    """The `kingpost` program."""
    terminal.use_utf8()
    # A large model is millions of objects and no cycles, so frequent collections only cost time.
    gc.set_threshold(200_000, 50, 1000)
    # The factor is thousands of small blocks. More threads gain little on them, and lose much on a busy machine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        status = main()
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        status = INTERRUPTED
    except BrokenPipeError:
        _abandon_standard_output()
        status = PIPE_CLOSED
    except Exception as fault:
        if os.environ.get("KINGPOST_DEBUG"):
            raise
        cure = "this is a fault in kingpost: please report it, with the input and what KINGPOST_DEBUG=1 prints"
        terminal.report(InputError.of(f"internal error: {fault!r}", help=cure).diagnostics)
        status = 1
    gc.freeze()  # or Python searches it all for cycles on the way out
    sys.exit(status)
