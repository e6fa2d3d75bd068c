"""The `kingpost` process: its settings, and how it ends on an interruption or a fault."""

import gc
import os
import sys

INTERRUPTED, PIPE_CLOSED = 130, 141


def run() -> None:
    # A large model is millions of objects and no cycles, so frequent collections only cost time.
    gc.set_threshold(200_000, 50, 1000)
    # The factor is thousands of small blocks. More threads gain little on them, and lose much on a busy machine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        status = _status()
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        status = INTERRUPTED
    gc.freeze()  # or Python searches it all for cycles on the way out
    sys.exit(status)


def _status() -> int:
    # These load numpy, which reads its settings once.
    from kingpost.cli import terminal
    from kingpost.cli.main import main
    from kingpost.model.diagnostics import InputError

    terminal.use_utf8()
    try:
        return main()
    except BrokenPipeError:
        terminal.abandon_standard_output()
        return PIPE_CLOSED
    except Exception as fault:
        if os.environ.get("KINGPOST_DEBUG"):
            raise
        cure = "this is a fault in kingpost: please report it, with the input and what KINGPOST_DEBUG=1 prints"
        terminal.report(InputError.of(f"internal error: {fault!r}", help=cure).diagnostics)
        return 1
