"""Numbers and matrices that carry their own spreadsheet formula, so that a formula and its value cannot part."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from kingpost.model.arrays import Floats

# How tightly a formula binds.
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class Live(float):
    """A value with the formula that gives it. Arithmetic on it builds the formula too, and drops terms that are 0."""

    __slots__ = ("binding", "text")
    __array_ufunc__ = None  # numpy's own arithmetic would keep the value and lose the formula
    text: str
    binding: int

    def __new__(cls, value: float, text: str, binding: int = _ATOM) -> Live:
        live = super().__new__(cls, value)
        live.text, live.binding = text, binding
        return live

    def __add__(self, other: float) -> float:
        return _add(self, other)

    def __radd__(self, other: float) -> float:
        return _add(other, self)

    def __sub__(self, other: float) -> float:
        if is_constant(other, 0):
            return self
        return Live(float(self) - float(other), f"{self.text}-{text_of(other, _PRODUCT)}", _SUM)

    def __rsub__(self, other: float) -> float:
        return -self if is_constant(other, 0) else Live(other, text_of(other)) - self

    def __mul__(self, other: float) -> float:
        return _multiply(self, other)

    def __rmul__(self, other: float) -> float:
        return _multiply(other, self)

    def __truediv__(self, other: float) -> float:
        return _divide(self, other)

    def __rtruediv__(self, other: float) -> float:
        return _divide(other, self)

    def __pow__(self, power: int) -> float:  # type: ignore[override]
        return self if power == 1 else Live(float(self) ** power, f"{text_of(self, _ATOM)}^{power}", _POWER)

    def __neg__(self) -> float:
        # In a spreadsheet, -x^2 is the square of -x.
        return Live(-float(self), f"-{text_of(self, _ATOM)}", _PRODUCT)


def is_constant(number: float | None, value: float) -> bool:
    return not isinstance(number, Live) and number == value


def text_of(number: float, binding: int = _SUM) -> str:
    """The formula, in brackets if it binds less tightly than its place needs."""
    if not isinstance(number, Live):
        text = repr(float(number) + 0.0).removesuffix(".0").upper()
        return f"({text})" if number < 0 and binding > _PRODUCT else text
    return number.text if number.binding >= binding else f"({number.text})"


def _add(left: float, right: float) -> float:
    if is_constant(left, 0) or is_constant(right, 0):
        return right if is_constant(left, 0) else left
    sign = "" if text_of(right).startswith("-") else "+"
    return Live(float(left) + float(right), f"{text_of(left)}{sign}{text_of(right)}", _SUM)


def _multiply(left: float, right: float) -> float:
    for factor, other in ((left, right), (right, left)):
        if not isinstance(factor, Live) and factor in (0, 1, -1):
            return other if factor == 1 else -other if factor else 0.0
    return Live(float(left) * float(right), f"{text_of(left, _PRODUCT)}*{text_of(right, _PRODUCT)}", _PRODUCT)


def _divide(left: float, right: float) -> float:
    if is_constant(left, 0) or is_constant(right, 1):
        return left
    return Live(float(left) / float(right), f"{text_of(left, _PRODUCT)}/{text_of(right, _POWER)}", _PRODUCT)


def total(terms: Iterable[float]) -> float:
    result = 0.0
    for term in terms:
        result = result + term
    return result


def dot(left: Iterable[float], right: Iterable[float]) -> float:
    return total(a * b for a, b in zip(left, right, strict=True))


def _function(name: str, compute: Callable[..., float]) -> Callable[..., float]:
    def call(*arguments: float) -> float:
        value = compute(*map(float, arguments))
        if any(isinstance(each, Live) for each in arguments):
            return Live(value, f"{name}({','.join(map(text_of, arguments))})")
        return value

    return call


sqrt, absolute = _function("SQRT", math.sqrt), _function("ABS", abs)
sign_of = _function("SIGN", lambda value: float(np.sign(value)))
least, greatest = _function("MIN", min), _function("MAX", max)
cos, sin, radians = _function("COS", math.cos), _function("SIN", math.sin), _function("RADIANS", math.radians)


@dataclass(frozen=True)
class Matrix:
    """A range of cells, or an array formula on ranges."""

    values: Floats
    text: str

    def __matmul__(self, other: Matrix) -> Matrix:
        return Matrix(self.values @ other.values, f"MMULT({self.text},{other.text})")

    def __add__(self, other: Matrix) -> Matrix:
        return Matrix(self.values + other.values, f"({self.text}+{other.text})")

    def __sub__(self, other: Matrix) -> Matrix:
        return Matrix(self.values - other.values, f"({self.text}-{other.text})")

    @property
    def T(self) -> Matrix:
        return Matrix(self.values.T, f"TRANSPOSE({self.text})")

    @property
    def inverse(self) -> Matrix:
        return Matrix(np.linalg.inv(self.values).astype(float), f"MINVERSE({self.text})")

    @property
    def largest(self) -> float:
        """The size of the largest term of a range."""
        return Live(float(np.abs(self.values).max()), f"MAX(MAX({self.text}),-MIN({self.text}))")
