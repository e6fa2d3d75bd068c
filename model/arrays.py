"""Names for the arrays that pass between layers."""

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
