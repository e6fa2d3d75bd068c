"""Opens the files that a deck names. A deck may come from anyone, so it cannot reach beyond its own folder."""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import InputError, Place
from kingpost.model.options import Option

INCLUDE_FROM = Option(
    "include_from", "let a deck include files from this folder and below, as well as from its own", "FOLDER"
)


class Includes:
    """The files that one deck brings in. A format that uses it declares INCLUDE_FROM among its options."""

    def __init__(self, deck: Source, job: Job) -> None:
        self.deck, self.job = deck, job
        own = [deck.path.parent] if deck.path else []
        allowed = [Path(job.options["include_from"])] if job.options.get("include_from") else []
        self.folders = own + allowed
        self.roots = [_real(folder) for folder in self.folders]
        self.bytes_read = len(deck.data)
        self.count = 0

    def open(self, name: str, place: Place, chain: Sequence[Source] = ()) -> Source | None:
        """The file named at that place, or None once an error is logged.

        `chain` holds the files now being read, from the deck down to the one that gives the name.
        """
        log, limits = self.job.log, self.job.limits
        chain = chain or [self.deck]
        limits.require("nesting", len(chain), "depth of included files", place)
        path = self._find(name.strip(), place, chain[-1])
        if path is None:
            return None
        if any(each.path and _real(each.path) == _real(path) for each in chain):
            route = " > ".join([*(Path(each.name).name for each in chain), path.name])
            log.error(f"{path.name} includes itself: {route}", place, "remove this line, to break the cycle")
            return None
        try:
            source = Source.open(path, limits, self.deck.stated_encoding)
        except InputError as error:
            log.error(f"{name}: {error.diagnostics[0].message}", place, error.diagnostics[0].help)
            return None
        # Files that each include the next one twice would otherwise double the work at every level.
        self.count += 1
        self.bytes_read += len(source.data)
        limits.require("file_size", self.bytes_read, "bytes in the deck and its included files", place)
        limits.require("entities", self.count * 1000, "included files, counted as 1,000 entities each", place)
        if path not in self.job.inputs:
            self.job.inputs.append(path)
        return source

    def _find(self, name: str, place: Place, parent: Source) -> Path | None:
        written = PureWindowsPath(name)
        if not written.name or "\x00" in name:
            self.job.log.error("the file to include has no name", place, "give its name, in the deck's folder")
            return None
        folders = [*([parent.path.parent] if parent.path else []), *self.folders]
        whole = [Path(name.replace("\\", "/"))] if written.anchor else [_follow(f, written.parts) for f in folders]
        # Only what lies inside is looked at, so a message never tells whether a file elsewhere exists.
        inside = [path for path in whole if self._allows(path)]
        if found := next(filter(os.path.isfile, inside), None):
            return found
        if written.anchor:
            # A full path names the author's disk, and the file usually travels beside the deck.
            for path in (_follow(folder, (written.name,)) for folder in folders):
                if self._allows(path) and os.path.isfile(path):  # noqa: PTH113 - Path.is_file can raise
                    self.job.log.note(f"{name} is taken to be {path}", place)
                    return path
        if inside and self._allows(whole[0]):
            cure = "put it beside the deck, or give its folder with --include-from"
            self.job.log.error(f"the included file {name} is not there", place, cure)
        else:
            cure = "copy it beside the deck or, if you trust the deck, allow its folder with --include-from FOLDER"
            self.job.log.error(f"the included file {name} lies outside the deck's folder", place, cure)
        return None

    def _allows(self, path: Path) -> bool:
        # Resolving a network path would already call the host that it names.
        if str(path).startswith(("//", "\\\\")) and not any(path.is_relative_to(root) for root in self.roots):
            return False
        real = _real(path)
        return any(real.is_relative_to(root) for root in self.roots)


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _follow(folder: Path, parts: Sequence[str]) -> Path:
    """The path below the folder, in whichever letter case exists: decks come from systems that ignore it."""
    for part in parts:
        if not os.path.lexists(folder / part):
            with suppress(OSError, ValueError):  # the caller reports a missing file
                part = min(each.name for each in folder.iterdir() if each.name.casefold() == part.casefold())
        folder /= part
    return folder
