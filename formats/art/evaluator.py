"""Evaluates the statements as data: a closed list of functions, within a limit on the work and on what it builds."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from random import Random
from typing import Any

from lark import Token, Tree

from kingpost.formats.art.data_files import value_of
from kingpost.formats.art.forms import FORMS
from kingpost.formats.art.functions import (
    ARITHMETIC,
    COMPARISONS,
    CONSTANTS,
    COPYING,
    FUNCTIONS,
    PICKING,
    List,
    Misuse,
    finite,
    listing,
    number,
    shown,
    size,
    whole,
)
from kingpost.formats.art.text import Fault, Text
from kingpost.formats.common.includes import Includes
from kingpost.formats.common.refusals import Refusals
from kingpost.model.diagnostics import Place

Node = Tree[Any]

_WORDS = {"Number", "Real", "Integer", "RecordLists", "All"}
# Steps of evaluation allowed for each entity that a file may generate.
_STEPS = 4
_COPIES_PER_STEP = 10


class Evaluator:
    """`values` holds each variable by its name, such as `e` or `hipo[1]`. A failed one holds its Fault."""

    def __init__(self, includes: Includes) -> None:
        self.includes, self.job = includes, includes.job
        self.values: dict[str, Any] = {}
        self.places: dict[str, Callable[[], Place]] = {}
        self.assigned: set[str] = set()  # the names, with no index
        self.refusals = Refusals()
        self.random: Random | None = None
        self.steps, self.repeats, self.has_warned = 0, 1, False
        self.text: Text
        self.last = Token("", "", 0)  # the latest token met, where a fault is reported

    def run(self, statements: list[Node], text: Text) -> None:
        self.text = text
        for statement in statements:
            try:
                self.value(statement)
            except Fault as fault:
                # With no message, it follows from one that has been given.
                if fault.args:
                    self.job.log.error(*fault.args)

    def place(self, token: Token | None = None) -> Place:
        token = self.last if token is None else token
        return self.text.place(token.start_pos or 0, len(token.partition("\n")[0]))

    def spend(self, steps: float) -> None:
        self.steps += int(steps)
        self.afford(0)

    def afford(self, steps: float) -> None:
        if (total := self.steps + steps) > _STEPS * self.job.limits.entities:
            self.job.limits.require("entities", total // _STEPS + 1, "values to compute", self.place())

    def weigh(self, value: Any) -> None:
        """Pays for a walk through a value before it is made: lists may share their parts, and so hide their size."""
        self.spend(min(size(value, {}), 10**18))

    def pay_for_copy(self, items: int) -> None:
        if items > self.job.limits.entities:
            self.job.limits.require("entities", items, "items in a list", self.place())
        self.spend(items / _COPIES_PER_STEP)

    def value(self, node: Node | None) -> Any:
        if node is None:
            return None
        self.spend(1)
        try:
            return getattr(self, f"on_{node.data}")(*node.children)
        except Misuse as problem:
            raise Fault(str(problem), self.place(), "correct the expression") from None

    def on_number(self, token: Token) -> Any:
        self.last = token
        return finite(value_of(token.replace("``", "`")))

    def on_numbers(self, token: Token) -> List:
        self.spend(token.count(","))
        values = (float(word) if "." in word else int(word) for word in "".join(token[1:-1].split()).split(","))
        return List(values, partial(self.text.place, token.start_pos or 0, len(token.partition("\n")[0])))

    def on_string(self, token: Token) -> str:
        return token[1:-1].replace("\\\\", "\\")

    def on_list(self, brace: Token, *items: Node | None) -> List:
        values = () if items == (None,) else map(self.value, items)
        return List(values, partial(self.text.place, brace.start_pos or 0))

    def on_name(self, token: Token) -> Any:
        if token in CONSTANTS or token in _WORDS:
            return CONSTANTS.get(token, str(token))
        return self.variable(str(token), token)

    def variable(self, name: str, token: Token) -> Any:
        self.last = token
        if name not in self.values:
            raise Fault(f"{name} has no value", self.place(token), "assign it first, or correct its name")
        if isinstance(self.values[name], Fault):
            raise Fault
        return self.values[name]

    def on_sequence(self, *statements: Node | None) -> Any:
        return [self.value(each) for each in statements][-1]

    def on_rule(self, name: Node, value: Node) -> tuple[Any, Any]:
        return self.value(name), self.value(value)

    def truth(self, node: Node | None) -> bool:
        if not isinstance(value := self.value(node), bool):
            raise Misuse(f"{shown(value)} is neither True nor False")
        return value

    def on_either(self, *tests: Node) -> bool:
        return any(map(self.truth, tests))

    def on_both(self, *tests: Node) -> bool:
        return all(map(self.truth, tests))

    def on_negation(self, test: Node) -> bool:
        return not self.truth(test)

    def on_comparison(self, *parts: Any) -> bool:
        values = list(map(self.value, parts[::2]))
        self.weigh(values)
        return all(COMPARISONS[sign](a, b) for sign, (a, b) in zip(parts[1::2], pairwise(values), strict=True))

    def arithmetic(self, name: str, *values: Any) -> Any:
        self.spend(1)
        for each in values:
            if isinstance(each, List):
                self.weigh(each)
        return self.item_by_item(name, values)

    def item_by_item(self, name: str, values: tuple[Any, ...]) -> Any:
        if lists := [each for each in values if isinstance(each, List)]:
            if any(len(each) != len(lists[0]) for each in lists):
                raise Misuse(f"{name} joins lists of unequal length")
            rows = zip(*(each if isinstance(each, List) else [each] * len(lists[0]) for each in values), strict=True)
            return List((self.item_by_item(name, row) for row in rows), lists[0].place)
        try:
            return finite(ARITHMETIC[name](*map(number, values)))
        except (ArithmeticError, ValueError, TypeError):
            raise Misuse(f"{name} has no value for {' and '.join(map(shown, values)) or 'nothing'}") from None

    def on_product(self, first: Node, *parts: Any) -> Any:
        total, sign = self.value(first), ""
        for part in parts:
            if isinstance(part, Token):
                sign = part
            else:
                if not sign and isinstance(total, List) and part.data in ("list", "numbers"):
                    self.warn_of_missing_comma(part.children[0])
                total, sign = self.arithmetic(sign or "*", total, self.value(part)), ""
        return total

    on_sum = on_product

    def warn_of_missing_comma(self, token: Token) -> None:
        if not self.has_warned:
            self.has_warned = True
            message = "this list multiplies the one before it, item by item"
            self.job.log.warning(message, self.place(token), "put a comma between the two, or * if a product is meant")

    def on_signed(self, sign: Token, node: Node) -> Any:
        return self.arithmetic(sign, 0, self.value(node))

    def on_fraction(self, above: Node, below: Node) -> Any:
        return self.arithmetic("/", self.value(above), self.value(below))

    def on_power(self, base: Node, exponent: Node) -> Any:
        return self.arithmetic("^", self.value(base), self.value(exponent))

    def on_root(self, node: Node) -> Any:
        return self.arithmetic("Sqrt", self.value(node))

    def on_joined(self, *parts: Node) -> Any:
        return self.apply("StringJoin", list(map(self.value, parts)))

    def on_part(self, node: Node, *indices: Node) -> Any:
        return self.part(self.value(node), list(map(self.value, indices)))

    def part(self, value: Any, indices: list[Any]) -> Any:
        if not indices:
            return value
        if indices[0] == "All":
            self.spend(len(listing(value)))
            return List(self.part(item, indices[1:]) for item in value)
        return self.part(listing(value)[_position(value, indices[0])], indices[1:])

    def on_assignment(self, target: Node, sign: Token, node: Node) -> Any:
        indices: list[Any] = []
        while target.data == "part":
            target, indices = target.children[0], [*map(self.value, target.children[1:]), *indices]
        name, token = self.name_of(target)
        self.assigned.add(token)
        try:
            value = self.value(node)
            if sign != "=":
                value = self.arithmetic(sign[0], self.part(self.variable(name, token), indices), value)
            self.values[name] = self.replaced(self.variable(name, token), indices, value) if indices else value
        except Fault as fault:
            self.values[name] = fault
            raise
        self.places[name] = partial(self.text.place, token.start_pos or 0, len(token))
        return value

    def name_of(self, target: Node | None) -> tuple[str, Token]:
        if target is None or target.data not in ("name", "call"):
            if target is not None and isinstance(first := target.children[0], Token):
                self.last = first
            raise Misuse("only a name can be given a value")
        children: list[Any] = target.children
        token, *indices = children
        self.last = token
        if token in CONSTANTS or token in _WORDS or token in ARITHMETIC or token in FUNCTIONS:
            raise Misuse(f"{token} is built in, and cannot be given a value")
        return f"{token}[{', '.join(shown(self.value(each)) for each in indices)}]" if indices else str(token), token

    def replaced(self, old: Any, indices: list[Any], value: Any) -> Any:
        if not indices:
            return value
        self.pay_for_copy(len(listing(old)))
        new, at = List(old, old.place), _position(old, indices[0])
        new[at] = self.replaced(old[at], indices[1:], value)
        return new

    def on_postfix(self, node: Node, name: Token) -> Any:
        return self.on_call(name, node)

    def on_prefixed(self, name: Token, node: Node) -> Any:
        return self.on_call(name, node)

    def on_call(self, name: Token, *nodes: Any) -> Any:
        self.last, nodes = name, () if nodes == (None,) else nodes
        if name in FORMS:
            return FORMS[name](self, name, nodes)
        if name in FUNCTIONS or name in ARITHMETIC:
            values = list(map(self.value, nodes))
            self.last = name
            return self.arithmetic(name, *values) if name in ARITHMETIC else self.apply(name, values)
        if name in self.assigned or not name[0].isupper():
            return self.variable(*self.name_of(Tree("call", [name, *nodes])))
        reason = "this function is not among those that are evaluated"
        self.refusals.refuse(str(name), reason, partial(self.place, name), "write out the values that it gives")
        raise Fault

    def apply(self, name: str, values: list[Any]) -> Any:
        if name in COPYING:
            self.pay_for_copy(sum(len(each) for each in values if isinstance(each, List)))
        elif name not in PICKING:
            self.weigh(values)
        try:
            return FUNCTIONS[name](*values)
        except (TypeError, ValueError, IndexError):
            raise Misuse(f"{name} cannot be applied to {shown(values)}") from None


def _position(items: List, index: Any) -> int:
    if not 0 < abs(at := whole(index)) <= len(items):
        raise Misuse(f"a list of {len(items)} has no part {at}")
    return at - (at > 0)
