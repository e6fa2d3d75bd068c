"""The formulas of a layout, such as `NN - 1` or `KG or 1`. They are parsed and interpreted, and never executed."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from kingpost.model.diagnostics import suggestion

_LONGEST = 500
_LARGEST = 1e100


class FormulaError(Exception):
    """A formula cannot be parsed, or cannot be worked out for these values."""


def as_id(value: Any) -> str:
    """A number or text as an id: 3.0 is `3`."""
    if isinstance(value, str):
        return value.strip()
    return str(int(value)) if value == int(value) else f"{value:.15g}"


def _pick(code: Any, *choices: Any) -> Any:
    if code not in range(1, len(choices) + 1):
        raise FormulaError(f"the code is {code}, and pick knows 1 to {len(choices)}")
    return choices[int(code) - 1]


_PURE: dict[str, Callable[..., Any]] = {
    "abs": abs,
    "min": min,
    "max": max,
    "int": math.trunc,
    "sqrt": math.sqrt,
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "pick": _pick,
    "join": lambda *parts: "-".join(map(as_id, parts)),
}
# The reader supplies these, since they look at the deck or at what has been read from it.
_SUPPLIED = ("columns", "length", "x", "y", "z")
_ARITHMETIC: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: math.pow,
}
_COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda one, many: one in many,
    ast.NotIn: lambda one, many: one not in many,
}
_SIGNS: dict[type, Callable[[Any], Any]] = {ast.USub: operator.neg, ast.UAdd: operator.pos, ast.Not: operator.not_}

# Gives the value of a name. That of a supplied function is asked for as `length()`.
Lookup = Callable[[str], Any]
_Step = Callable[[Lookup], Any]


@dataclass(frozen=True)
class Formula:
    text: str
    names: tuple[str, ...]
    _work: _Step

    def value(self, lookup: Lookup) -> Any:
        try:
            return self._work(lookup)
        except ZeroDivisionError:
            raise FormulaError("it divides by zero") from None
        except (OverflowError, ValueError):
            raise FormulaError("a number is out of range") from None
        except TypeError:
            raise FormulaError("it mixes text and numbers, or gives a function the wrong values") from None


def constant(value: Any) -> Formula:
    return Formula(repr(value), (), lambda _: value)


def parse_formula(text: str) -> Formula:
    if len(text) > _LONGEST:
        raise FormulaError(f"it is longer than {_LONGEST} characters")
    names: list[str] = []
    try:
        work = _compile(ast.parse(" ".join(text.split("\n")).strip(), mode="eval").body, names)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise FormulaError("write it like NN - 1, or N == 0 or N > NN, with text in 'single quotes'") from None
    return Formula(text, tuple(dict.fromkeys(names)), work)


def _dotted(node: ast.expr) -> str:
    if isinstance(node, ast.Attribute):
        return f"{_dotted(node.value)}.{node.attr}"
    if isinstance(node, ast.Name):
        return node.id
    raise SyntaxError


def _compile(node: ast.expr, names: list[str]) -> _Step:
    def each(*nodes: ast.expr) -> list[_Step]:
        return [_compile(one, names) for one in nodes]

    match node:
        case ast.Constant(value=str() as value):
            return lambda _: value
        case ast.Constant(value=int() | float() as number) if abs(number) < _LARGEST:
            return lambda _: number
        case ast.Name() | ast.Attribute():
            names.append(name := _dotted(node))
            return lambda lookup: lookup(name)
        case ast.UnaryOp(op=op) if type(op) in _SIGNS:
            sign, (operand,) = _SIGNS[type(op)], each(node.operand)
            return lambda lookup: sign(operand(lookup))
        case ast.BinOp(op=op) if type(op) in _ARITHMETIC:
            work, (left, right) = _ARITHMETIC[type(op)], each(node.left, node.right)
            return lambda lookup: _number(work(_number(left(lookup)), _number(right(lookup))))
        case ast.BoolOp():
            either, terms = isinstance(node.op, ast.Or), each(*node.values)
            return lambda lookup: _first_deciding(terms, either, lookup)
        case ast.Compare() if all(type(op) in _COMPARISONS for op in node.ops):
            return _comparison(node, names)
        case ast.IfExp():
            test, body, otherwise = each(node.test, node.body, node.orelse)
            return lambda lookup: body(lookup) if test(lookup) else otherwise(lookup)
        case ast.Call(func=ast.Name(id=function), keywords=[]):
            if function not in (*_PURE, *_SUPPLIED):
                raise FormulaError(f"there is no function {function}; {suggestion(function, [*_PURE, *_SUPPLIED])}")
            arguments = each(*node.args)
            return lambda lookup: (_PURE.get(function) or lookup(f"{function}()"))(*[a(lookup) for a in arguments])
    raise SyntaxError


def _comparison(node: ast.Compare, names: list[str]) -> _Step:
    def term(one: ast.expr) -> _Step:
        if not isinstance(one, ast.Tuple | ast.List):
            return _compile(one, names)
        items = [_compile(item, names) for item in one.elts]
        return lambda lookup: [item(lookup) for item in items]

    terms, tests = [term(one) for one in (node.left, *node.comparators)], [_COMPARISONS[type(op)] for op in node.ops]
    return lambda lookup: all(test(terms[k](lookup), terms[k + 1](lookup)) for k, test in enumerate(tests))


def _first_deciding(terms: list[_Step], either: bool, lookup: Lookup) -> Any:
    for term in terms[:-1]:
        if bool(value := term(lookup)) == either:
            return value
    return terms[-1](lookup)


def _number(value: Any) -> Any:
    if isinstance(value, str):
        raise TypeError
    if not abs(value) < _LARGEST:
        raise OverflowError
    return value


def values_shown(formula: Formula, values: Mapping[str, Any]) -> str:
    """` (NN is 4, NB is 0)`, to follow a message about the formula."""
    known = [f"{name} is {values[name]!r}" for name in formula.names if name in values]
    return f" ({', '.join(known)})" if known else ""
