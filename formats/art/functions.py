"""The closed list of functions that data may use. Each takes values and gives a value, and touches nothing else."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from kingpost.model.diagnostics import Place

# Past this, a whole number is carried as a float, so that no power can fill the memory.
_EXACT = 10**18


class Misuse(Exception):
    """A function cannot work on these values."""


class List(list[Any]):
    """`place` tells where it was written. `merged` holds the second copies that Union took out of it."""

    __slots__ = ("merged", "place")

    def __init__(self, items: Iterable[Any] = (), place: Callable[[], Place] | None = None) -> None:
        super().__init__(items)
        self.place = place
        self.merged: tuple[Any, ...] = ()


def is_number(value: Any) -> bool:
    return type(value) in (int, float)


def shown(value: Any) -> str:
    if isinstance(value, list):
        items = ["{...}" if isinstance(each, list) else shown(each) for each in value[:6]]
        return f"{{{', '.join(items + ['...'] * (len(value) > 6))}}}"
    if is_number(value):
        return f"{value:.10g}"
    return "Null" if value is None else f'"{value[:40]}"' if isinstance(value, str) else str(value)[:40]


def number(value: Any) -> Any:
    if not is_number(value):
        raise Misuse(f"{shown(value)} is not a number")
    return value


def whole(value: Any) -> int:
    nearest: int = round(finite(number(value)))
    if abs(value - nearest) > 1e-9:
        raise Misuse(f"{shown(value)} is not a whole number")
    return nearest


def listing(value: Any) -> List:
    if not isinstance(value, List):
        raise Misuse(f"{shown(value)} is not a list")
    return value


def finite(value: Any) -> Any:
    if isinstance(value, complex) or not math.isfinite(value):
        raise Misuse("the result is not a finite, real number")
    return float(value) if abs(value) > _EXACT else value


def _divide(a: Any, b: Any) -> Any:
    return a // b if isinstance(a, int) and isinstance(b, int) and a % b == 0 else a / b


def _snapped(function: Callable[[float], float]) -> Callable[[float], float]:
    """Wolfram's Sin[Pi] is exactly 0, and the order of a Union can hang on it."""
    return lambda angle: 0.0 if abs(value := function(angle)) < 1e-15 * min(abs(angle), 100) else value


def _is_close(a: Any, b: Any) -> bool:
    return math.isclose(a, b, rel_tol=1e-14) if is_number(a) and is_number(b) else bool(a == b)


# Functions of numbers, which work item by item on lists.
ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "×": operator.mul,
    "/": _divide,
    "^": lambda a, b: a**b if abs(b) <= 64 else float(a) ** b,
    "Sqrt": math.sqrt,
    "Abs": abs,
    "Sign": lambda a: (a > 0) - (a < 0),
    "Floor": lambda a: round(a) if _is_close(a, round(a)) else math.floor(a),
    "Ceiling": lambda a: round(a) if _is_close(a, round(a)) else math.ceil(a),
    "Round": lambda a, step=1: round(a / step) * step,
    "Mod": lambda a, b, offset=0: (a - offset) % b + offset,
    "Quotient": operator.floordiv,
    "Sin": _snapped(math.sin),
    "Cos": _snapped(math.cos),
    "Tan": _snapped(math.tan),
    "ArcSin": math.asin,
    "ArcCos": math.acos,
    "ArcTan": lambda x, y=None: math.atan(x) if y is None else math.atan2(y, x),
    "Exp": math.exp,
    "Log": lambda a, b=None: math.log(a) if b is None else math.log(b, a),
    "N": lambda a, digits=0: float(a),
}
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": _is_close,
    "!=": lambda a, b: not _is_close(a, b),
    "<": lambda a, b: number(a) < number(b) and not _is_close(a, b),
    ">": lambda a, b: number(a) > number(b) and not _is_close(a, b),
    "<=": lambda a, b: number(a) < number(b) or _is_close(a, b),
    ">=": lambda a, b: number(a) > number(b) or _is_close(a, b),
}
CONSTANTS = {
    "Pi": math.pi,
    "π": math.pi,
    "Degree": math.pi / 180,
    "E": math.e,
    "True": True,
    "False": False,
    "Null": None,
}


def size(value: Any, known: dict[int, int]) -> int:
    """How many items and letters a walk through the value would meet. A part that is shared is measured once."""
    if not isinstance(value, list):
        return len(value) if isinstance(value, str) else 0
    if id(value) not in known:
        is_flat = {int, float}.issuperset(map(type, value))
        known[id(value)] = len(value) + (0 if is_flat else sum(size(item, known) for item in value))
    return known[id(value)]


def leaves(value: Any, depth: float = math.inf) -> Iterator[Any]:
    for item in value:
        if isinstance(item, list) and depth > 0:
            yield from leaves(item, depth - 1)
        else:
            yield item


def _rank(value: Any) -> Any:
    """Wolfram's canonical order: numbers by size, then lists by length and then item by item."""
    if isinstance(value, list):
        return 2, len(value), tuple(map(_rank, value))
    return (0, value) if is_number(value) else (1, str(value))


def _join(*lists: Any) -> List:
    joined = List()
    for each in lists:
        joined += listing(each)
        joined.merged += each.merged
    return joined


def _union(*lists: Any) -> List:
    joined, union, merged = _join(*lists), List(), List()
    for item in sorted(joined, key=_rank):
        (merged if union and item == union[-1] else union).append(item)
    union.merged = (*joined.merged, *merged)
    return union


def _partition(items: Any, width: Any) -> List:
    count, width = len(listing(items)), whole(width)
    if width < 1 or count % width:
        raise Misuse(f"{count} items do not make rows of {width}")
    return List(List(items[k : k + width]) for k in range(0, count, width))


def _text(*parts: Any) -> list[str]:
    if not all(isinstance(part, str) for part in parts):
        raise Misuse("only strings can be joined")
    return list(parts)


FUNCTIONS: dict[str, Any] = {
    "List": lambda *items: List(items),
    "Join": _join,
    "Union": _union,
    "Append": lambda items, item: _join(items, List([item])),
    "Prepend": lambda items, item: _join(List([item]), items),
    "Flatten": lambda items, depth=None: List(leaves(listing(items), math.inf if depth is None else whole(depth))),
    "Partition": _partition,
    "Transpose": lambda rows: List(map(List, zip(*map(listing, listing(rows)), strict=True))),
    "Sort": lambda items: List(sorted(listing(items), key=_rank)),
    "Reverse": lambda items: List(reversed(listing(items))),
    "First": lambda items: listing(items)[0],
    "Last": lambda items: listing(items)[-1],
    "Min": lambda *values: min(map(number, leaves(values))),
    "Max": lambda *values: max(map(number, leaves(values))),
    "EvenQ": lambda value: type(value) is int and value % 2 == 0,
    "OddQ": lambda value: type(value) is int and value % 2 == 1,
    "StringJoin": lambda *parts: "".join(_text(*parts)),
    "FileNameJoin": lambda parts: "/".join(filter(None, _text(*listing(parts)))),
}
# These copy or pick the items of a list, and do not look inside them.
COPYING = {"Join", "Append", "Prepend", "Reverse"}
PICKING = {"List", "First", "Last"}
