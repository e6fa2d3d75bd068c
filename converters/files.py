"""Outputs reach the disk whole or not at all, and never over an input."""

import os
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from kingpost.model.diagnostics import OutputError, Place


def check_destination(path: Path, inputs: Iterable[Path]) -> None:
    """Finds what would stop the write, before the work is done."""
    place = Place(str(path))
    try:
        if path.is_dir():
            raise OutputError.of("this is a folder; name a file in it", place)
        if not path.parent.is_dir():
            raise OutputError.of(f"the folder {path.parent} does not exist; make it first", place)
        if path.is_file() and any(each.exists() and path.samefile(each) for each in inputs):
            raise OutputError.of("this is an input, which is never overwritten; choose another name", place)
    except (OSError, ValueError) as problem:
        raise _failure(path, problem) from None


def write_all(outputs: Mapping[Path, bytes], inputs: Iterable[Path]) -> None:
    """Writes each beside its destination, and moves them into place only once all are written."""
    inputs = list(inputs)
    drafts: dict[Path, Path] = {}
    path = Path()
    try:
        for path, data in outputs.items():
            check_destination(path, inputs)
            if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
                path.write_bytes(data)
                continue
            if path.exists():
                # On Windows this finds a file that Excel holds open, before any other output is replaced.
                path.open("r+b").close()
            drafts[path] = draft = path.resolve().with_name(f".kingpost-{os.urandom(6).hex()}.tmp")
            draft.write_bytes(data)
            if path.exists():
                shutil.copymode(path, draft)
        for path, draft in drafts.items():
            draft.replace(path.resolve())
    except OSError as problem:
        raise _failure(path, problem) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _failure(path: Path, problem: Exception) -> OutputError:
    cure = "; close it in other programs, or choose another place" if isinstance(problem, PermissionError) else ""
    return OutputError.of(f"cannot be written: {getattr(problem, 'strerror', None) or problem}{cure}", Place(str(path)))


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as problem:
        raise _failure(path, problem) from None
