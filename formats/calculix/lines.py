"""Data lines. CalculiX reads at most 20 characters of a number, and 16 numbers of a line."""

from collections.abc import Sequence
from functools import lru_cache

from kingpost.formats.common.cards.numbers import fit_real

# It keeps arrays as long as the largest id.
LARGEST_ID = 999_999


def data(*values: int | float | str) -> str:
    return ", ".join(_real(value) if isinstance(value, float) else str(value) for value in values)


@lru_cache(4096)
def _real(value: float) -> str:
    return fit_real(float(f"{value:.14g}"), 20)


def in_rows(values: Sequence[int | float], count: int) -> list[str]:
    return [data(*values[k : k + count]) for k in range(0, len(values), count)]


def node_set(name: str, tags: list[int]) -> list[str]:
    return [f"*NSET, NSET={name}", *in_rows(tags, 10)]
