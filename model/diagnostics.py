"""One diagnostic for every problem: a severity, a message, a place and a cure. And the errors that carry them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, Self

if TYPE_CHECKING:
    from kingpost.model.blocks import Phrase
    from kingpost.model.results import Mechanism

Severity = Literal["error", "warning", "note"]

MOST_ERRORS = 500
_QUOTE_WIDTH = 132
# A user's text must not move the cursor of the terminal that shows it.
_VISIBLE = dict.fromkeys((*range(32), *range(127, 160)), "·") | {9: "→"}


@dataclass(frozen=True, slots=True)
class Place:
    """A file with a line and columns, a sheet and cell, or a layer and coordinates.

    Lines and columns count from 1, and both columns are included. `text` is the line, to be quoted.
    """

    file: str = ""
    line: int = 0
    columns: tuple[int, int] | None = None
    text: str | None = None
    sheet: str = ""
    cell: str = ""
    layer: str = ""
    point: tuple[float, ...] | None = None

    def __str__(self) -> str:
        parts = [self.file]
        if self.cell or self.sheet:
            parts.append("!".join(filter(None, (self.sheet, self.cell))))
        elif self.line:
            parts.append(str(self.line))
            if self.columns:
                first, last = self.columns
                parts.append(f"{first}-{last}" if last > first else str(first))
        where = ":".join(filter(None, parts))
        if self.layer:
            where += f": layer {self.layer}"
        if self.point:
            where += f" at ({', '.join(f'{value:.8g}' for value in self.point)})"
        return where.lstrip(": ")

    def quotation(self) -> list[str]:
        """The line, with its columns marked."""
        if self.text is None:
            return []
        first, last = self.columns or (1, 0)
        start = max(0, first - 40) if last > _QUOTE_WIDTH else 0
        number = f"{self.line or '':>5}"
        lines = [f"{number} | {self.text[start : start + _QUOTE_WIDTH].translate(_VISIBLE).rstrip()}"]
        if self.columns:
            marks = " " * (first - 1 - start) + "^" * min(last - first + 1, _QUOTE_WIDTH)
            lines.append(f"{' ' * len(number)} | {marks}")
        return lines


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """`nodes` and `members` are the ids concerned, for a drawing to circle. `phrase` says it in a report's language."""

    severity: Severity
    message: str
    place: Place | None = None
    help: str = ""
    nodes: tuple[str, ...] = ()
    members: tuple[str, ...] = ()
    phrase: Phrase | None = None

    def __str__(self) -> str:
        where = str(self.place or "")
        head = f"{where}{': ' if where else ''}{self.severity}: {self.message}"
        lines = [line.translate(_VISIBLE) for line in head.split("\n")]
        if self.place:
            lines += self.place.quotation()
        if self.help:
            lines += [line.translate(_VISIBLE) for line in f"help: {self.help}".split("\n")]
        return "\n".join(lines)


class KingpostError(Exception):
    """The base of every error that kingpost raises. `diagnostics` lists each problem found, with the warnings."""

    status = 1  # the program's exit status

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = list(diagnostics)
        super().__init__(self.diagnostics)

    @classmethod
    def of(cls, message: str, place: Place | None = None, help: str = "") -> Self:
        return cls([Diagnostic("error", message, place, help)])

    def __str__(self) -> str:
        return "\n".join(str(each) for each in self.diagnostics if each.severity == "error")


class InputError(KingpostError):
    """The input is wrong or incomplete."""


class OutputError(KingpostError):
    """The output cannot be written, in that format or in that place."""


class UsageError(KingpostError):
    """An option or argument is wrong."""

    status = 2


class UnstableError(KingpostError):
    """The structure cannot carry its loads. `mechanisms` holds the movements that nothing resists."""

    status = 3
    mechanisms: Sequence[Mechanism] = ()


class KingpostWarning(UserWarning):
    """The category of the warnings that `read`, `solve` and `write` issue."""


@dataclass
class Log:
    """Collects diagnostics, so that one run lists every problem."""

    allow_loss: bool = False
    diagnostics: list[Diagnostic] = field(default_factory=list)
    errors: int = 0

    def add(self, diagnostic: Diagnostic) -> None:
        self.diagnostics.append(diagnostic)
        if diagnostic.severity == "error":
            self.errors += 1
            if self.errors == MOST_ERRORS:
                raise self.fatal(f"stopped after {MOST_ERRORS} errors", help="mend the first ones, and run again")

    def error(self, message: str, place: Place | None = None, help: str = "", **about: Any) -> None:
        self.add(Diagnostic("error", message, place, help, **about))

    def warning(self, message: str, place: Place | None = None, help: str = "", **about: Any) -> None:
        """Something that may change the results, or that the user should look at. `--strict` fails on it."""
        self.add(Diagnostic("warning", message, place, help, **about))

    def note(self, message: str, place: Place | None = None, help: str = "", **about: Any) -> None:
        """What was taken for what, or skipped with no effect on the results."""
        self.add(Diagnostic("note", message, place, help, **about))

    def loss(self, message: str, place: Place | None = None, help: str = "") -> None:
        """Something that changes the results and cannot be carried over: an error, unless loss is allowed."""
        if self.allow_loss:
            self.warning(f"{message}; it is left out, so the results will differ", place, help)
        else:
            self.error(message, place, "; ".join(filter(None, (help, "--allow-loss goes on without it"))))

    def fatal(self, message: str, place: Place | None = None, help: str = "") -> InputError:
        """An error past which reading cannot go on: `raise log.fatal(...)`."""
        self.diagnostics.append(Diagnostic("error", message, place, help))
        self.errors += 1
        return InputError(self.diagnostics)

    def raise_errors(self, error_type: type[KingpostError] = InputError) -> None:
        if self.errors:
            raise error_type(self.diagnostics)

    def raise_warnings(self) -> None:
        """Fails on any warning, for `--strict`."""
        if any(each.severity == "warning" for each in self.diagnostics):
            self.diagnostics[:] = [
                replace(each, severity="error", message=f"{each.message} [--strict]")
                if each.severity == "warning"
                else each
                for each in self.diagnostics
            ]
            raise InputError(self.diagnostics)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest right one or, failing that, the choice."""
    from difflib import get_close_matches
    from itertools import islice

    names = list(islice(known, 2000))
    folded = {name.casefold(): name for name in reversed(names)}
    if nearest := get_close_matches(word.casefold()[:100], folded, n=1, cutoff=0.6):
        return f"did you mean {folded[nearest[0]]!r}?"
    return f"use one of {listed(names, 20, 'or')}" if names else ""


def listed(names: Sequence[str], most: int = 6, conjunction: str = "and") -> str:
    """`1, 2 and 3`, or `1, 2, 3 and 40 more`."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else "".join(names)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def named(noun: str, ids: Sequence[str]) -> str:
    """`node 4`, or `nodes 4, 5 and 6`."""
    return f"{noun}{'' if len(ids) == 1 else 's'} {listed(ids)}"


def some(ids: Sequence[str]) -> str:
    """A list for a report, which needs no word of either language."""
    return ", ".join(ids[:8]) + (", ..." if len(ids) > 8 else "")
