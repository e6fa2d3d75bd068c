"""What reaches the terminal: UTF-8 text, and a line of progress that only a terminal sees."""

import io
import os
import shutil
import sys
import threading
import time
from collections.abc import Iterable

from kingpost.formats.common.plain_text import readable
from kingpost.model.diagnostics import Diagnostic, OutputError

_QUIET_SECONDS = 0.7


def use_utf8() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def show(output: str | bytes) -> None:
    """Writes to standard output."""
    data = memoryview(output if isinstance(output, bytes) else output.encode("utf-8", "backslashreplace"))
    try:
        while data:
            data = data[sys.stdout.buffer.write(data) :]
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as problem:
        raise OutputError.of(f"standard output cannot be written: {problem.strerror}") from None


def abandon_standard_output() -> None:
    """Python would try once more to flush it on the way out, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def report(diagnostics: Iterable[Diagnostic], *, quiet: bool = False) -> None:
    for text in dict.fromkeys(str(each) for each in diagnostics if not (quiet and each.severity == "note")):
        print(readable(text), file=sys.stderr)


class Progress:
    """Shows the stage and the time so far, once the work has proved long."""

    def __init__(self) -> None:
        self._text = ""
        self._done = threading.Event()
        self._ticker = threading.Thread(target=self._tick, daemon=True) if sys.stderr.isatty() else None

    def stage(self, text: str) -> None:
        self._text = text

    def bar(self, done: int, total: int) -> None:
        filled = 30 * done // max(total, 1)
        self.stage(f"[{'#' * filled}{'.' * (30 - filled)}] {done} of {total} files")

    def __enter__(self) -> "Progress":
        if self._ticker:
            self._ticker.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._ticker:
            self._ticker.join()

    def _tick(self) -> None:
        start, width = time.monotonic(), 0
        self._done.wait(_QUIET_SECONDS)
        while not self._done.is_set():
            line = f"{time.monotonic() - start:4.0f} s  {self._text}"[: shutil.get_terminal_size().columns - 1]
            # Blanks rub out the last line: an old Windows console knows no escape codes.
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
            width = len(line)
            self._done.wait(0.2)
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
