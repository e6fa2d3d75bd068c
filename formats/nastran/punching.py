"""Cards as text: in small fields, or in large ones where eight columns would lose digits."""

from collections.abc import Iterable
from functools import lru_cache
from math import isclose

from kingpost.formats.common.cards.numbers import fit_real, parse_real

LARGEST_ID = 99_999_999
Field = int | float | str | None


def card(name: str, *fields: Field) -> str:
    """None is a blank field."""
    values = list(fields)
    while values[-1] is None or values[-1] == "":
        values.pop()
    is_small = all(_fits_small(value) for value in values if isinstance(value, float))
    width, lead, more = (8, name, "+") if is_small else (16, f"{name}*", "*")
    texts = [_text(value, width).rjust(width) for value in values]
    count = 64 // width
    rows = ["".join(texts[k : k + count]) for k in range(0, len(texts), count)]
    # Large-field lines come in pairs.
    rows += [""] * (len(rows) % 2 * (not is_small))
    marks = [lead, *[more] * (len(rows) - 1)]
    lines = [f"{mark:8}{row:64}{more}" for mark, row in zip(marks, rows, strict=True)]
    return "\n".join([*lines[:-1], lines[-1][:-1].rstrip()])


@lru_cache(4096)
def _fits_small(value: float) -> bool:
    """What differs only by the rounding of our own arithmetic has lost nothing."""
    return isclose(parse_real(fit_real(value, 8, letter="")), value, rel_tol=1e-14)


@lru_cache(4096, typed=True)
def _text(value: Field, width: int) -> str:
    if isinstance(value, float):
        return fit_real(float(f"{value:.14g}"), width, letter="")
    return "" if value is None else str(value)


def digits(components: Iterable[int]) -> str:
    return "".join(str(k + 1) for k in sorted(components))
