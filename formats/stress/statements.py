"""Text becomes statements: comments go, continued lines are joined, and each character keeps its place."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from kingpost.formats.common.includes import Includes
from kingpost.formats.common.source import Source
from kingpost.formats.stress import Dialect
from kingpost.model.diagnostics import Log, Place

_BEFORE_COMMENT = re.compile(r"(?:[^'$]+|'[^']*'|')*+")
_INCLUDE = re.compile(r"CIN\w*\s+(?:FILE\s+)?'([^']*)'", re.IGNORECASE)
_JOB_INFORMATION = re.compile(r"\s*(START|END)\s+JOB\b", re.IGNORECASE)


@dataclass(slots=True)
class Statement:
    """Each piece is where a stretch of the text begins: its offset, then its line and column in the file."""

    text: str
    source: Source
    pieces: list[tuple[int, int, int]]
    dialect: Dialect

    def place(self, start: int = 0, end: int | None = None) -> Place:
        offset, line, column = next(piece for piece in reversed(self.pieces) if piece[0] <= start)
        stop = next((piece[0] - 1 for piece in self.pieces if piece[0] > start), len(self.text))
        return self.source.place(line, column + start - offset, column + min(end or stop, stop) - offset - 1)


def statements(chain: list[Source], dialect: Dialect, includes: Includes) -> Iterator[Statement]:
    """The statements of the last file in the chain, and of those that it brings in with CINPUT."""
    for statement in _joined(chain[-1], dialect, includes.job.log):
        if dialect == "STRUDL" and (named := _INCLUDE.match(statement.text)):
            if included := includes.open(named[1], statement.place(), chain):
                yield from statements([*chain, included], dialect, includes)
        elif len(chain) > 1 and re.match(r"(?i)CIN\w*\s+RET", statement.text):
            return
        else:
            yield statement


def _joined(source: Source, dialect: Dialect, log: Log) -> Iterator[Statement]:
    parts: list[str] = []
    pieces: list[tuple[int, int, int]] = []
    continued = False
    for line, column, text in _stretches(source, dialect, log):
        if dialect == "STRESS":
            continued = column == 1 and text.startswith("$")
            text = " " + text[1:] if continued else text
        if parts and not continued:
            yield Statement(" ".join(parts), source, pieces, dialect)
            parts, pieces = [], []
        continued = dialect != "STRESS" and text.endswith("-") and not text[-2:-1].strip()
        if text := (text[:-1] if continued else text).rstrip():
            bare = text.lstrip()
            pieces.append((pieces[-1][0] + len(parts[-1]) + 1 if parts else 0, line, column + len(text) - len(bare)))
            parts.append(bare)
    if parts:
        yield Statement(" ".join(parts), source, pieces, dialect)


def _stretches(source: Source, dialect: Dialect, log: Log) -> Iterator[tuple[int, int, str]]:
    """The line, column and text of whatever is not a comment."""
    lines = _without_sequence_numbers(source, log)
    if dialect == "STAAD":
        yield from _staad_stretches(source, lines, log)
        return
    for number, line in enumerate(lines, 1):
        if dialect == "STRUDL" and "$" in line and (code := _BEFORE_COMMENT.match(line)):
            line = code[0]
        if line.strip() and not line.lstrip().startswith(("*", "//", "/*")):
            yield number, 1, line.rstrip()


def _staad_stretches(source: Source, lines: list[str], log: Log) -> Iterator[tuple[int, int, str]]:
    hidden_from, is_prose = 0, False
    for number, line in enumerate(lines, 1):
        if hidden_from or line.lstrip().startswith("<!"):
            hidden_from = 0 if "!>" in line else hidden_from or number
            continue
        if job := _JOB_INFORMATION.match(line):
            is_prose = job[1].upper() == "START"
        elif is_prose:
            continue
        column = 1
        for text in line.split(";"):
            if text.lstrip().startswith("*"):
                break
            if text.strip():
                yield number, column, text.rstrip()
            column += len(text) + 1
    if hidden_from:
        log.error("<! is never closed, so it hides the rest of the deck", source.place(hidden_from), "end it with !>")


def _without_sequence_numbers(source: Source, log: Log) -> list[str]:
    """Punched decks were numbered in columns 73-80, which the programs did not read."""
    cards = [line.rstrip() for line in source.lines if line.strip()]
    numbered = sum(72 < len(card) <= 80 and card[-1].isdigit() for card in cards)
    if numbered <= 0.9 * len(cards):
        return source.lines
    log.note("columns 73-80 are taken to be sequence numbers", source.place())
    return [line[:72] for line in source.lines]
