"""Numbers as Fortran reads them from a field, and as they are fitted into one."""

import re
from math import isfinite

INTEGER = re.compile(r"[+-]?[0-9]+")
REAL = re.compile(
    r"(?P<sign>[+-]?)(?P<whole>[0-9]*)(?P<point>\.?)(?P<fraction>(?<=\.)[0-9]*|)"
    r"(?:(?:[EeDdQq]|(?=[+-]))(?P<exponent>[+-]?[0-9]+))?"
)
# No count or id needs more, and 64 bits hold no more.
_LONGEST_INTEGER = 18


def parse_integer(text: str) -> int:
    """Blanks are dropped, and an empty field is 0. Raises ValueError."""
    packed = text.replace(" ", "") or "0"
    if not INTEGER.fullmatch(packed):
        raise ValueError("is not a whole number")
    if len(packed.lstrip("+-0")) > _LONGEST_INTEGER:
        raise ValueError("is too large")
    return int(packed)


def parse_real(text: str, decimals: int = 0, scale: int = 0) -> float:
    """Reads `1.5`, `1.5E3`, `1.5D3` or `1.5+3`. Blanks are dropped, and a field with no digits is 0.

    `decimals` is the d of Fw.d, which places a missing point, and `scale` is the k of kP. Raises ValueError.
    """
    parts = REAL.fullmatch(text.replace(" ", ""))
    if not parts:
        raise ValueError("is not a number")
    value = float(f"{parts['sign']}0{parts['whole']}{parts['fraction']}e{_last_place(parts, decimals, scale)}")
    if not isfinite(value):
        raise ValueError("is too large")
    return value + 0.0


def last_place(text: str, decimals: int = 0, scale: int = 0) -> int:
    """The power of ten that the last digit of a valid real stands for: -2 for `1.25`."""
    parts = REAL.fullmatch(text.replace(" ", ""))
    return _last_place(parts, decimals, scale) if parts else 0


def _last_place(parts: re.Match[str], decimals: int, scale: int) -> int:
    exponent = max(-9999, min(9999, float(parts["exponent"]))) if parts["exponent"] else -scale
    return int(exponent) - (len(parts["fraction"]) if parts["point"] else decimals)


def fit_real(value: float, width: int, *, letter: str = "E", exponent: bool = False) -> str:
    """The text of at most `width` columns that comes closest to the value. It always has a point, and is not padded.

    With `letter=""` an exponent is written as in `1.5-7`, which saves a column. `exponent` insists on one.
    Raises ValueError if the value is not finite, or if not even one digit fits.
    """
    if not isfinite(value):
        raise ValueError(f"{value} cannot be punched")
    if value == 0 and width >= 2:
        return "0."
    sign, size = "-" * (value < 0), abs(float(value))
    needed = len(repr(size).partition("e")[0].replace(".", "").strip("0"))
    for count in range(min(needed, width - 1 - len(sign)), 0, -1):
        rounded = f"{size:.{count - 1}e}"
        if not isfinite(float(rounded)):
            rounded = f"{size:.17e}"[: count + 1] + "e308"
        mantissa, _, power = rounded.partition("e")
        for text in _spellings(mantissa.replace(".", "").rstrip("0"), int(power), letter, exponent):
            if len(sign) + len(text) <= width:
                return sign + text
    raise ValueError(f"{value:g} does not fit in {width} columns")


def _spellings(digits: str, power: int, letter: str, exponent: bool) -> list[str]:
    """The ways to write d.ddd times a power of ten, the most readable first."""

    def pointed(before: int) -> str:
        rest = power + 1 - before
        return f"{digits[:before]}.{digits[before:]}{letter}{rest:{'' if letter else '+'}d}"

    if power >= 0:
        plain = [f"{digits[: power + 1]:0<{power + 1}}.{digits[power + 1 :]}"]
    else:
        plain = [f"{start}{'0' * (-power - 1)}{digits}" for start in ("0.", ".")]
    return [*([] if exponent else plain), pointed(1), pointed(0), pointed(len(digits))]
