"""One line of bulk data as its fields: small, large or free, with COSMIC's and MSC's replication carried out."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from kingpost.formats.common.cards.numbers import INTEGER, parse_real
from kingpost.formats.common.description import Job
from kingpost.formats.nastran.catalogue import READ
from kingpost.formats.nastran.lines import Line

_FREE = re.compile(r"[^,]{0,9},|\s*[\w*+=()]*\s*,|\)")
_RUN_ON = re.compile(r"\s*([A-Z][A-Z0-9]*)\*? +[0-9]")
_SEPARATOR = re.compile(r"\s*,\s*|\s+")
_NUMBER = re.compile(r"-?[0-9]+|[+-]?[0-9]*\.[0-9ED+-]*|[0-9]+[ED][0-9+-]+")
_MAY_REPLICATE = re.compile(r"[=/)*]")
_REPLICATION = re.compile(r"[=/%]|[0-9]*\)|\*[-+(.0-9]")
_REPEAT = re.compile(r"=\(?([0-9]{1,18})\)?")
_POSITION = re.compile(r"([0-9]{0,2})\)(.*)")
_COUNTING = re.compile(r"(\+\w*-)([0-9]{1,9})")


class Row(NamedTuple):
    """`head` is field 1 and `mark` field 10. `width` is that of a data field, or 0 where they are not in columns."""

    head: str
    data: list[str]
    mark: str
    width: int
    line: Line


def rows_of(lines: Iterable[Line], job: Job) -> Iterator[Row]:
    previous: list[str] = []
    pattern: list[str] = []
    made = 0
    for line in lines:
        text = line.text.upper()
        items, width = _items(text)
        if width and (run_on := _RUN_ON.match(text[:8])) and run_on[1] in READ:
            message = f"the values of this {run_on[1]} start before column 9"
            job.log.error(message, line.place(1, 8), "give each value eight columns, or separate them with commas")
            continue
        if not any(items) and not _FREE.match(text):
            continue
        if not (_MAY_REPLICATE.search(text) and _replicates(items)):
            yield (row := _row(items, width, line))
            previous = [row.head, *row.data, row.mark]
            continue
        try:
            repeat = _REPEAT.fullmatch(items[0])
            count = int(repeat[1]) if repeat else 1
            job.limits.require("entities", made := made + count, "cards made by replication", line.place())
            if not repeat or any(items[1:]):
                pattern = _in_place(["=", *items[1:]] if repeat else items, previous)
            for left in range(count, 0, -1):
                row = _row(_replicated(pattern, previous, left), 0, line)
                previous = [row.head, *row.data, row.mark]
                yield row
        except ValueError as problem:
            job.log.error(f"this line cannot be replicated: {problem}", line.place(), "write the card out in full")


def _replicates(items: list[str]) -> bool:
    """A star in field 1 or field 10 belongs to a large-field mark."""
    data = items[1 : 5 if "*" in items[0] else 9]
    return items[0][:1] in ("=", ")") or any(map(_REPLICATION.match, data))


def _items(text: str) -> tuple[list[str], int]:
    if not _FREE.match(text):
        width = 16 if "*" in text[:8] and "=" not in text[:8] else 8
        fields = [text[k : k + width].strip() for k in range(8, 72, width)]
        # A line of replication with no comma is in columns, unless its items do not keep to them.
        if "=" not in text[:10] or not any(" " in field for field in (text[:8].strip(), *fields)):
            return [text[:8].replace(" ", ""), *fields, text[72:80]], width
    text, tail = _without_field_ten(text)
    if "(" in text:
        text = re.sub(r"\([^()]*\)", lambda inner: inner[0].replace(" ", ""), text)
    items = _SEPARATOR.split(text.strip())
    if tail.startswith(("+", "*")):
        items += [""] * (-(len(items) - 1) % (4 if "*" in items[0] else 8)) + [tail]
    return items, 0


def _without_field_ten(text: str) -> tuple[str, str]:
    """A free line may still have a mark or a sequence number in columns 73-80, far from its values."""
    start, tail = text[:72].rstrip(), text[72:]
    is_apart = 0 < len(start) <= 64 and not start.endswith(",") and len(tail) <= 8 and "," not in tail
    return (start, tail) if is_apart else (text, "")


def _row(items: list[str], width: int, line: Line) -> Row:
    head, data = items[0], items[1:]
    if width:
        return Row(head, data[:-1], data[-1], width, line)
    count = 4 if "*" in head else 8
    while len(data) > count and not data[-1]:
        data.pop()
    # A longer line runs on into the next row's data.
    ends_row = len(data) % count == 1 and len(data) > count and data[-1] != "THRU"
    is_mark = data and not _NUMBER.fullmatch(data[-1]) and (ends_row or re.fullmatch(r"\+([A-Z].*)?", data[-1]))
    mark = data.pop() if is_mark else ""
    return Row(head, data + [""] * (-len(data) % count if data else count), mark, 0, line)


def _in_place(items: list[str], previous: list[str]) -> list[str]:
    """The items, each in its own field: `n)v` moves to field n, and `/` repeats the item before it."""
    placed: list[str] = []
    for k, item in enumerate(items):
        position = _POSITION.fullmatch(item)
        if position and k == 0 and not position[1]:
            placed += [previous[-1] if previous else "+", *filter(None, [position[2]])]
        elif position:
            field = int(position[1] or 10)
            if field <= len(placed):
                raise ValueError(f"field {field} is already filled")
            placed += [""] * (field - 1 - len(placed)) + [position[2]]
        elif item and not item.strip("/") and placed:
            placed += placed[-1:] * len(item)
        else:
            placed.append(item)
    return placed


def _replicated(pattern: list[str], previous: list[str], left: int) -> list[str]:
    """`left` counts the cards still to make, this one included."""
    if not pattern or (not previous and any(item[:1] in ("=", "*", "%") for item in pattern)):
        raise ValueError("there is no card before it to copy")
    if "==" in pattern:
        pattern = pattern[: pattern.index("==")]
        pattern += ["="] * (len(previous) - len(pattern))
    items = []
    for k, item in enumerate(pattern):
        before = previous[k] if k < len(previous) else ""
        if item == "=" and (k == len(previous) - 1 or (k == 0 and before.startswith("+"))):
            counting = _COUNTING.fullmatch(before.strip())
            item = f"{counting[1]}{int(counting[2]) + 1}" if counting else ""
        elif item == "=":
            item = before
        elif 0 < k < 9 and item[:1] in ("*", "%") and len(item) > 1:
            item = _stepped(before, item[1:].strip("()"), left if item[0] == "%" else 0)
        items.append(item)
    return items


def _stepped(before: str, given: str, steps: int) -> str:
    """Adds the given amount or, with steps, goes one step towards it."""
    try:
        start, amount = parse_real(before), parse_real(given)
    except ValueError:
        raise ValueError(f"{given} cannot be added to {before or 'a blank'}") from None
    value = start + ((amount - start) / steps if steps else amount)
    whole = INTEGER.fullmatch(before or "0") and INTEGER.fullmatch(given) and value.is_integer()
    return str(int(value)) if whole else f"{value:.14E}"
