"""Names for the arrays that pass between layers, and a few operations on them."""

from math import prod

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def without_noise(values: Floats, scale: float | None = None) -> Floats:
    """Shows as 0 what is only rounding beside `scale`, by default the largest value. For display alone."""
    if scale is None:
        scale = float(np.abs(values).max(initial=0.0))
    return np.where(np.abs(values) <= 1e-11 * scale, 0.0, values)


# The next two stand in for numpy's own, whose imports would add a fifth to the run time of a small model.


def median(values: Floats) -> float:
    """The upper of the two middle values, if there are two."""
    return float(np.partition(values, len(values) // 2)[len(values) // 2])


def scatter(*shape: int) -> Floats:
    """Numbers between -1 and 1 with no pattern, the same on every run: the SplitMix64 sequence."""
    bits = np.arange(1, prod(shape) + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    return np.reshape(bits.view(np.int64) / 2.0**63, shape)
