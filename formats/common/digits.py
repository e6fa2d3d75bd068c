"""How many digits the numbers of a column show, in a workbook and on a page."""

import math
from collections.abc import Sequence

import numpy as np


def decimals_for(values: Sequence[float], digits: int) -> int | None:
    """The decimals that give the largest value so many digits, or fewer if exact. None asks for powers of 10."""
    sizes = np.abs(np.asarray(values, dtype=float))
    sizes = sizes[np.isfinite(sizes)]
    largest = float(sizes.max(initial=0.0))
    power = math.floor(math.log10(largest or 1.0))
    if not -4 <= power <= 9:
        return None
    most = max(0, digits - 1 - power)
    return next((k for k in range(most) if np.abs(sizes.round(k) - sizes).max(initial=0.0) <= 1e-11 * largest), most)


def stragglers(values: Sequence[float], digits: int) -> set[float]:
    """The values, other than mere rounding, that the decimals of their column would leave with under three digits."""
    decimals = decimals_for(values, digits)
    if decimals is None:
        return set()
    numbers = np.asarray(values, dtype=float)
    numbers = numbers[np.isfinite(numbers)]
    sizes = np.abs(numbers)
    inexact = np.abs(sizes.round(decimals) - sizes) > 1e-11 * sizes.max(initial=0.0)
    return set(numbers[inexact & (sizes < 10.0 ** (min(digits, 3) - 1 - decimals))].tolist())
