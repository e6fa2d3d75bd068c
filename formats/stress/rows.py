"""Reads one statement, item by item: keywords however they are cut short, ids, and values in the model's units."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from itertools import takewhile
from operator import eq
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput

from kingpost.formats.stress.scales import Scale
from kingpost.formats.stress.statements import Statement
from kingpost.model.diagnostics import Place, listed
from kingpost.model.units import Dimension

PURE = Dimension(0, 0)
# Fourth powers of larger numbers overflow.
_LARGEST = 1e30
_MOST_REPEATS = 10_000
_SHORT = {"PR": "PRISMATIC", "TA": "TABLE", "T": "TABLE", "FR": "FRACTIONAL", "R": "REPEAT", "A": "ALL", "GRP": "GROUP"}
_SHORT |= {"GRPS": "GROUP", "S": "SUPPORT", "F": "FREE", "GL": "GLOBAL"}
_PLAIN = re.compile(
    r"(?:(?P<INTEGER>0|[1-9][0-9]{0,17})|(?P<REAL>-[0-9]+|-?[0-9]+\.[0-9]*)|(?P<WORD>(?!TO|THR)[A-Z]+))(?!\S)|\S+"
)
_DECIMAL_COMMA = re.compile(r"(?<!\S)([-+]?)[0-9]*,[0-9]+(?:[eE][-+]?[0-9]+)?(?!\S)")


class Fault(Exception):
    """Ends the reading of one statement. Its arguments are those of `Log.error`."""


class Item(NamedTuple):
    """The kind is a terminal of the grammar, or RANGE, which runs from `text` to `last`."""

    kind: str
    text: str
    start: int
    end: int
    last: str = ""
    step: int = 1


def likeness(word: str, keyword: str) -> int:
    """How many letters agree, or 0 if the word cannot stand for the keyword. Three letters are enough."""
    if word == keyword:
        return len(word) + 1
    if _SHORT.get(word) == keyword:
        return 3
    agreed = sum(1 for _ in takewhile(bool, map(eq, word, keyword)))
    return agreed if agreed >= 3 else 0


@lru_cache(maxsize=4096)
def keyword_for(word: str, keywords: str) -> str:
    """The one among the keywords that the word stands for, or ""."""
    best = max(keywords.split(), key=lambda keyword: likeness(word, keyword), default="")
    return best if likeness(word, best) else ""


class _Items(Transformer[Token, list[Item]]):
    def row(self, parts: list[list[Item]]) -> list[Item]:
        return [item for part in parts for item in part]

    def item(self, tokens: list[Any]) -> list[Item]:
        (token,) = tokens
        text = token[1:-1].strip() if token.type == "NAME" else token.upper()
        return [Item(token.type, str(int(text)) if token.type == "INTEGER" else text, token.start_pos, token.end_pos)]

    def range(self, tokens: list[Any]) -> list[Item]:
        (first,), (last,), step = self.item(tokens[:1]), self.item(tokens[1:2]), tokens[2]
        return [Item("RANGE", first.text, first.start, step.end_pos if step else last.end, last.text, int(step or 1))]

    def repetition(self, tokens: list[Any]) -> list[Item]:
        times, (value,) = int(tokens[0][:-1]), self.item(tokens[1:])
        if times > _MOST_REPEATS:
            return [Item("WORD", "".join(tokens), tokens[0].start_pos, value.end)]
        return [value._replace(kind="REAL")] * times


@cache
def _parser() -> Lark:
    return Lark(
        files(__package__).joinpath("row.lark").read_text("utf-8"), start="row", parser="lalr", transformer=_Items()
    )


def _check_commas(statement: Statement, start: int) -> None:
    """A comma parts two values, so a decimal comma would shift those that follow. STRESS writes lists as 1,2."""
    for comma in _DECIMAL_COMMA.finditer(statement.text, max(start, 1)):
        if comma[1] or statement.dialect == "STAAD" or not re.search(r"[0-9]\.", statement.source.head):
            cure = "write decimals with a point; to part two values, put a blank after the comma"
            raise Fault(f"{comma[0]} may be one number or two", statement.place(*comma.span()), cure)


def items_of(statement: Statement, start: int) -> list[Item]:
    # Most of a large deck is rows of plain numbers and words, which need no grammar.
    plain = [Item(match.lastgroup or "", match[0], *match.span()) for match in _PLAIN.finditer(statement.text, start)]
    if all(item.kind for item in plain):
        return plain
    _check_commas(statement, start)
    try:
        items: Any = _parser().parse(" " * start + statement.text[start:])
    except UnexpectedInput as problem:
        place = statement.place(min(max(problem.pos_in_stream or 0, 0), len(statement.text) - 1))
        raise Fault("a range or a repetition is not complete", place, "write 1 TO 9, 1 TO 9 BY 2, or 3*0.") from None
    return list(items)


class Row:
    """A statement from `start` on. `heading` holds what the block's heading says for all of its rows."""

    def __init__(self, statement: Statement, start: int, scale: Scale, heading: "Row | None" = None) -> None:
        self.statement, self.start, self.scale, self.heading = statement, start, scale, heading
        self.at = 0
        self._items: list[Item] | None = None
        self._borrowed = range(0)

    @property
    def text(self) -> str:
        return self.statement.text[self.start :].strip()

    @property
    def items(self) -> list[Item]:
        # A title is never parsed.
        if self._items is None:
            self._items = items_of(self.statement, self.start)
        return self._items

    def take_up_heading(self) -> None:
        """Reads on as if the rest of the heading stood here, after the row's list."""
        if self.heading:
            self.items[self.at : self.at] = self.heading.items
            self._borrowed = range(self.at, self.at + len(self.heading.items))

    @property
    def next(self) -> Item | None:
        return self.items[self.at] if self.at < len(self.items) else None

    def has(self, *kinds: str) -> bool:
        return self.at < len(self.items) and self.items[self.at].kind in kinds

    def has_number(self) -> bool:
        return self.has("INTEGER", "REAL")

    def take(self) -> Item:
        self.at += 1
        return self.items[self.at - 1]

    def rest(self) -> str:
        """What is left, as it was written."""
        words = []
        while self.next:
            text = self._statement_at(self.at).text
            words.append(text[self.next.start : self.take().end])
        return " ".join(words)

    def _statement_at(self, at: int) -> Statement:
        return self.heading.statement if self.heading and at in self._borrowed else self.statement

    def place(self, back: int = 0) -> Place:
        """The place of the next item, or of one already taken. Past the end, the whole statement."""
        at = self.at - back
        if not 0 <= at < len(self.items):
            return self.statement.place()
        return self._statement_at(at).place(self.items[at].start, self.items[at].end)

    def expected(self, what: str, help: str = "") -> Fault:
        found = f"not {self.next.text[:40]!r}" if self.next else "but the statement ends"
        cure = help or ("correct it" if self.next else "complete the statement")
        return Fault(f"expected {what}, {found}", self.place(), cure)

    def peek(self, keywords: str) -> str:
        return keyword_for(self.items[self.at].text, keywords) if self.has("WORD") else ""

    def accept(self, keywords: str) -> str:
        """Takes the next item if it is one of the keywords, and returns that keyword in full."""
        keyword = self.peek(keywords)
        self.at += bool(keyword)
        return keyword

    def keyword(self, keywords: str) -> str:
        if not self.peek(keywords):
            raise self.expected(listed(keywords.split(), 14, "or"))
        return self.accept(keywords)

    def id(self, what: str) -> str:
        if not self.has("INTEGER", "NAME"):
            raise self.expected(what)
        return self.take().text

    def integer(self, what: str) -> int:
        value = self.number(what)
        if not value.is_integer():
            raise Fault(f"{what} must be a whole number, not {value:g}", self.place(1), "correct it")
        return int(value)

    def number(self, what: str, dimension: Dimension = PURE) -> float:
        if not self.has_number():
            raise self.expected(what)
        value = float(self.take().text.replace("D", "E"))
        if abs(value) > _LARGEST:
            raise Fault(f"{what} is too large", self.place(1), "check its exponent")
        return value * self.scale.factor(dimension)

    def numbers(self, most: int, dimension: Dimension = PURE) -> list[float]:
        values: list[float] = []
        while len(values) < most and self.has_number():
            values.append(self.number("a number", dimension))
        return values

    def labelled(self, labels: Sequence[str], extra: str = "") -> dict[str, float]:
        """Values that follow their labels, or else take the next place. An extra label has no place of its own."""
        values: dict[str, float] = {}
        place = 0
        while (label := self.accept(f"{' '.join(labels)} {extra}")) or (self.has_number() and place < len(labels)):
            label = label or labels[place]
            values[label] = self.number(f"the value of {label}")
            place = labels.index(label) + 1 if label in labels else len(labels)
        return values

    def end(self) -> None:
        if self.next:
            raise self.expected("the end of the statement", "remove it, or correct the words before it")
