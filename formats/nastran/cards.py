"""Cards: a name and its fields, joined from their continuations, with a message for each field that is wrong."""

from collections import defaultdict
from collections.abc import Iterable

from kingpost.formats.common.cards.numbers import INTEGER, parse_real
from kingpost.formats.nastran.rows import Row
from kingpost.model.diagnostics import Diagnostic, Log, Place
from kingpost.model.validation.checks import LARGEST

_COLUMNS = "check that each value keeps to its own columns, or separate the values with commas"


class BadCard(Exception):
    """A card cannot be used. It has no diagnostic where the fault lies in another card, which has had its own."""

    def __init__(self, diagnostic: Diagnostic | None = None) -> None:
        self.diagnostic = diagnostic


class Card:
    """Fields count from 0, at the first after the name."""

    __slots__ = ("fields", "name", "rows")

    def __init__(self, rows: list[Row]) -> None:
        self.name, self.rows = rows[0].head.rstrip("*"), rows
        self.fields = rows[0].data if len(rows) == 1 else [field for row in rows for field in row.data]

    def __str__(self) -> str:
        return f"{self.name} {self.text(0)}".strip()

    def place(self, k: int | None = None) -> Place:
        for row in self.rows if k is not None else ():
            assert k is not None
            if k < len(row.data):
                return row.line.place(9 + k * row.width, 8 + (k + 1) * row.width) if row.width else row.line.place()
            k -= len(row.data)
        return self.rows[0].line.place()

    def fault(self, k: int | None, message: str, help: str) -> BadCard:
        return BadCard(Diagnostic("error", f"{self}: {message}", self.place(k), help))

    def text(self, k: int) -> str:
        return self.fields[k] if k < len(self.fields) else ""

    def is_integer(self, k: int) -> bool:
        return bool(INTEGER.fullmatch(self.text(k)))

    def integer(self, k: int, name: str, default: int | None = None) -> int:
        text = self.text(k)
        if not text and default is not None:
            return default
        if len(text) > 18 or not INTEGER.fullmatch(text):
            raise self._unreadable(k, name, "a whole number")
        return int(text)

    def real(self, k: int, name: str, default: float | None = 0.0) -> float:
        text = self.text(k)
        if not text and default is not None:
            return default
        try:
            value = parse_real(text)
        except ValueError:
            raise self._unreadable(k, name, "a number") from None
        if " " in text or not text.lstrip("+-.")[:1].isdigit():
            raise self._unreadable(k, name, "a number")
        if abs(value) >= LARGEST:
            raise self.fault(k, f"{name} is too large, {text}", "check its exponent")
        return value

    def vector(self, k: int, name: str) -> tuple[float, float, float]:
        return self.real(k, f"{name}1"), self.real(k + 1, f"{name}2"), self.real(k + 2, f"{name}3")

    def components(self, k: int, name: str) -> set[int]:
        """The digits 1 to 6, as 0 to 5."""
        text = self.text(k).replace(" ", "").lstrip("0")
        if set(text) - set("123456"):
            raise self.fault(
                k, f"{name} is {self.text(k)!r}, which is not a list of components", "use the digits 1 to 6"
            )
        return {int(digit) - 1 for digit in text}

    def ends_at(self, k: int) -> None:
        """A value past a card's last field is a sign of a slip, or of a stray continuation."""
        if any(self.fields[k:]):
            k = next(n for n in range(k, len(self.fields)) if self.fields[n])
            raise self.fault(k, f"{self.fields[k]!r} lies past the last field of this card", "remove it, or move it")

    def _unreadable(self, k: int, name: str, wanted: str) -> BadCard:
        if not self.text(k):
            return self.fault(k, f"{name} is blank", f"give {wanted}")
        return self.fault(k, f"{name} is {self.text(k)[:40]!r}, which is not {wanted}", _COLUMNS)


def _key(mark: str) -> str:
    """The first character of a mark is not compared."""
    return mark[1:].strip().lstrip("+*")


def cards_of(rows: Iterable[Row], log: Log) -> list[Card]:
    """A continuation follows the line above if their marks agree or it has none, and else the card that awaits it."""
    cards: list[list[Row]] = []
    strays: dict[str, list[list[Row]]] = defaultdict(list)
    above: list[Row] = []
    for row in rows:
        if row.head and row.head[0] not in "+*":
            cards.append(above := [row])
        elif above and _key(row.head) in ("", _key(above[-1].mark)):
            above.append(row)
        else:
            strays[_key(row.head)].append(above := [row])
    _adopt(cards, strays, log)
    for key, runs in strays.items():
        for run in runs:
            message = f"no card awaits the continuation {run[0].head}" if key else "this line continues no card"
            log.error(
                message, run[0].line.place(), "put the same mark in columns 73-80 of its card, or remove the line"
            )
    return [Card(each) for each in cards]


def _adopt(cards: list[list[Row]], strays: dict[str, list[list[Row]]], log: Log) -> None:
    waiting = cards
    while strays and waiting:
        by_mark = defaultdict(list)
        for card in waiting:
            if (key := _key(card[-1].mark)) and key in strays:
                by_mark[key].append(card)
        waiting = []
        for key, parents in by_mark.items():
            runs = strays.pop(key)
            if len(parents) > 1 or len(runs) > 1:
                message = (
                    f"the mark {runs[0][0].head} is used more than once, so it is unclear which card this continues"
                )
                log.error(message, runs[0][0].line.place(), "put the line straight below its card")
            else:
                parents[0] += runs[0]
                waiting.append(parents[0])
