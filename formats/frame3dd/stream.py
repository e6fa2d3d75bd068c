"""After its title, a Frame3DD file is one stream of numbers, in which line breaks mean nothing."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice
from math import isfinite
from typing import NamedTuple

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.formats.frame3dd import COMMENT, WORD
from kingpost.model.diagnostics import InputError, Place

_COMMENT, _WORD = re.compile(COMMENT), re.compile(WORD)
_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_SHIFT = "no value may be left out, since a missing or extra one shifts all that follow"
# So many counts on lines of their own show that the file is written so.
_HABIT = 3


class Row(NamedTuple):
    """`at` is the position of its id in the stream."""

    id: str
    values: list[float]
    at: int


class Stream:
    def __init__(self, source: Source, job: Job) -> None:
        self.source, self.job = source, job
        self.words: list[str] = []
        self.starts: list[int] = []  # for each line past the title, the position of its first word
        for line in source.lines[1:]:
            if line.startswith("_"):
                break
            self.starts.append(len(self.words))
            self.words += _WORD.findall(_COMMENT.sub("", line))
        self.at = self.regular = self.ragged = self.lone_counts = 0
        # The first row that does not fill whole lines as the others do: the likely start of a shift.
        self.suspect: tuple[int, str] | None = None
        self.crowded: tuple[int, str] | None = None

    def place(self, at: int) -> Place:
        if at >= len(self.words):
            return self.source.place(len(self.starts) + 1)
        row = bisect_right(self.starts, at) - 1
        word = next(islice(_WORD.finditer(_COMMENT.sub("", self.source.lines[row + 1])), at - self.starts[row], None))
        return self.source.place(row + 2, word.start() + 1, word.end())

    def starts_line(self, at: int) -> bool:
        return at >= len(self.words) or self.starts[bisect_right(self.starts, at) - 1] == at

    def fault(self, message: str, at: int) -> InputError:
        """Past a fault, nothing tells where the next item begins."""
        cure = _SHIFT
        if first := min(filter(None, (self.suspect, self.crowded)), default=None):
            cure = f"look at line {self.place(first[0]).line}, where {first[1]}: {_SHIFT}"
        return self.job.log.fatal(message, self.place(at), cure)

    def number(self, what: str) -> float:
        if self.at >= len(self.words):
            raise self.fault(f"the file ends before {what}", self.at)
        word = self.words[self.at]
        if not _NUMBER.fullmatch(word) or not isfinite(value := float(word)):
            cure = "correct it; a comment begins with #"
            raise self.job.log.fatal(f"expected {what}, not {word[:40]!r}", self.place(self.at), cure)
        self.at += 1
        return value

    def whole(self, what: str, least: int, most: float) -> int:
        value = self.number(what)
        if not (value.is_integer() and least <= value <= most):
            span = f"{least} or more" if most == float("inf") else f"from {least} to {most}"
            raise self.fault(f"{what} must be a whole number, {span}, not {self.words[self.at - 1]}", self.at - 1)
        return int(value)

    def count(self, what: str, least: int = 0) -> int:
        # Most files give each count a line of its own, so the first that shares one is near the start of a shift.
        if self.starts_line(self.at) and self.starts_line(self.at + 1):
            self.lone_counts += 1
        elif self.lone_counts >= _HABIT and not self.crowded:
            self.crowded = (self.at, f"the number of {what} should stand alone, and at the counts and rows before it")
        count = self.whole(f"the number of {what}", least, float("inf"))
        if count > self.job.limits.entities:
            self.job.limits.require("entities", count, what, self.place(self.at - 1))
        return count

    def rows(self, count: int, what: str, noun: str, last_id: int, fields: str) -> Iterator[Row]:
        """Rows of an id, from 1 to `last_id`, and a value for each of the fields."""
        names = fields.split()
        for k in range(1, count + 1):
            at = self.at
            id = self.whole(f"the {noun} in row {k} of the {what}", 1, last_id)
            words = self.words[self.at : self.at + len(names)]
            values = list(map(float, words)) if all(map(_NUMBER.fullmatch, words)) else []
            if len(values) == len(names) and isfinite(sum(values)):
                self.at += len(names)
            else:
                values = [self.number(f"{name} of {noun} {id}, among the {what}") for name in names]
            if self.starts_line(at) and self.starts_line(self.at):
                self.regular += 1
            else:
                self.ragged += 1
                if self.starts_line(at) and not self.suspect:
                    self.suspect = (at, f"a row of the {what} should have {len(names) + 1} numbers")
            yield Row(str(id), values, at)

    def warn_of_shift(self) -> None:
        """A shifted stream may still parse. A file that keeps to a row a line, but for one place, is likely one."""
        if self.suspect and self.ragged <= self.regular:
            at, why = self.suspect
            self.job.log.warning(f"{why}, and this one ends in the midst of a line", self.place(at), _SHIFT)
