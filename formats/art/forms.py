"""The functions that choose what to evaluate, or that need the evaluator's state: loops, choices, files and chance."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import TYPE_CHECKING, Any

from lark import Token

from kingpost.formats.art.data_files import read_table
from kingpost.formats.art.functions import List, Misuse, listing, number, whole

if TYPE_CHECKING:
    from kingpost.formats.art.evaluator import Evaluator

Nodes = Sequence[Any]


def _require(nodes: Nodes, name: str, least: int, most: float = math.inf) -> None:
    if not least <= len(nodes) <= most or None in nodes[1:2]:
        raise Misuse(f"{name} has the wrong number of arguments")


def _series(state: Evaluator, bounds: list[Any]) -> Sequence[Any]:
    """The values of `{n}`, `{a, b}`, `{a, b, step}` or `{{a, b, c}}`."""
    if len(bounds) == 1 and isinstance(bounds[0], List):
        first, step, count = None, 0, float(len(bounds[0]))
    elif 1 <= len(bounds) <= 3:
        first, last, step = map(number, [1, *bounds, 1] if len(bounds) == 1 else [*bounds, 1][:3])
        if not step:
            raise Misuse("the step is 0")
        count = max((last - first) / step + 1 + 1e-10, 0.0)
    else:
        raise Misuse("an iterator is {i, last}, {i, first, last} or {i, first, last, step}")
    if count * state.repeats > state.job.limits.entities:
        state.job.limits.require("entities", count * state.repeats - 1e-3, "items in a table", state.place())
    state.spend(count)
    return bounds[0] if first is None else [first + k * step for k in range(int(count))]


def _table(state: Evaluator, name: Token, nodes: Nodes) -> Any:
    _require(nodes, name, 2)
    body, iterator, *inner = nodes
    variable = ""
    if iterator.data == "list" and len(iterator.children) > 2:
        variable, _ = state.name_of(iterator.children[1])
        bounds = list(map(state.value, iterator.children[2:]))
    else:
        bounds = count if isinstance(count := state.value(iterator), List) else [count]
    series = _series(state, bounds)
    outer, repeats = {variable: state.values[variable]} if variable in state.values else {}, state.repeats
    state.repeats *= max(len(series), 1)
    items, steps = List(), state.steps
    try:
        for state.values[variable] in series:
            items.append(_table(state, name, [body, *inner]) if inner else state.value(body))
            if len(items) == 100:
                # The first items tell what the rest would cost.
                state.afford((state.steps - steps) * (len(series) / 100 - 1))
    finally:
        state.values.pop(variable, None)
        state.values.update(outer)
        state.repeats = repeats
    return items if name == "Table" else None


def _range(state: Evaluator, name: Token, nodes: Nodes) -> List:
    return List(_series(state, [number(state.value(node)) for node in nodes]))


def _constant_array(state: Evaluator, name: Token, nodes: Nodes) -> Any:
    _require(nodes, name, 2, 2)
    value, sizes = map(state.value, nodes)
    for size in reversed(sizes) if isinstance(sizes, List) else [sizes]:
        value = List([value] * len(_series(state, [whole(size)])))
    return value


def _which(state: Evaluator, name: Token, nodes: Nodes) -> Any:
    if len(nodes) % 2:
        raise Misuse("Which takes pairs of a test and a value")
    return next(
        (state.value(node) for test, node in zip(nodes[::2], nodes[1::2], strict=True) if state.truth(test)), None
    )


def _if(state: Evaluator, name: Token, nodes: Nodes) -> Any:
    _require(nodes, name, 2, 3)
    return state.value([*nodes, None][1 if state.truth(nodes[0]) else 2])


def _length(state: Evaluator, name: Token, nodes: Nodes) -> int:
    _require(nodes, name, 1, 1)
    return len(listing(state.value(nodes[0])))


def _append_to(state: Evaluator, name: Token, nodes: Nodes) -> List:
    _require(nodes, name, 2, 2)
    variable, token = state.name_of(nodes[0])
    item, old = state.value(nodes[1]), listing(state.variable(variable, token))
    new: List = state.apply("Append", [old, item])
    new.place, state.values[variable] = old.place, new
    return new


def _clear(state: Evaluator, name: Token, nodes: Nodes) -> None:
    names = {node.children[0] for node in nodes if node and node.data in ("name", "string")}
    state.spend(len(state.values))
    for variable in list(state.values):
        if variable.partition("[")[0] in names or '"Global`*"' in names:
            del state.values[variable]


def _random(state: Evaluator, name: Token, nodes: Nodes) -> Any:
    values = list(map(state.value, nodes))
    kind = name.removeprefix("Random") or (values.pop(0) if values else "Real")
    if kind not in ("Real", "Integer") or len(values) > 1:
        raise Misuse("it is read as Random[Real, {least, most}], RandomReal[{least, most}], or the same for Integer")
    span = (values[0] if isinstance(values[0], List) else [0, values[0]]) if values else [0, 1]
    if len(span) != 2:
        raise Misuse("the range of a random number is {least, most}")
    if state.random is None:
        state.random = Random(1)
        message = (
            f"{name} differs on every run of the original: a load case that uses it is one sample, from a fixed seed"
        )
        state.job.log.warning(message, state.place(name), "to design from it, write out the values")
    least, most = sorted(map(number, span))
    # random() alone is promised to give the same numbers in every version of Python.
    share = state.random.random()
    return least + share * (most - least) if kind == "Real" else whole(least) + int(share * (whole(most) - least + 1))


def _read(state: Evaluator, name: Token, nodes: Nodes) -> List:
    arguments = list(map(state.value, nodes))
    state.last = name
    table = read_table(name, arguments, state.includes, state.place(name))
    state.spend(len(table))
    return table


def _skip(state: Evaluator, name: Token, nodes: Nodes) -> str:
    """These name the author's disk, or set up the session."""
    state.refusals.skip(str(name))
    return ""


def _show(state: Evaluator, name: Token, nodes: Nodes) -> Any:
    """These only display a value. What is inside is still evaluated, since it may be an assignment."""
    return state.value(nodes[0]) if name != "Print" and nodes else state.on_sequence(*nodes, None)


FORMS: dict[str, Callable[[Evaluator, Token, Nodes], Any]] = {
    "Table": _table,
    "Do": _table,
    "Range": _range,
    "ConstantArray": _constant_array,
    "Which": _which,
    "If": _if,
    "Length": _length,
    "AppendTo": _append_to,
    **dict.fromkeys(("Clear", "ClearAll", "Remove"), _clear),
    **dict.fromkeys(("Random", "RandomReal", "RandomInteger"), _random),
    **dict.fromkeys(("ReadList", "Import"), _read),
    **dict.fromkeys(("SetDirectory", "NotebookDirectory", "Directory", "SeedRandom", "Off"), _skip),
    **dict.fromkeys(("Print", "MatrixForm", "TableForm"), _show),
}
