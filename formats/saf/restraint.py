"""A support as six stiffnesses, ux to rz: 0 where it is free, and infinite where it is rigid."""

from collections.abc import Sequence
from math import inf

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.model.geometry import PARALLEL
from kingpost.model.kinds import FREEDOMS
from kingpost.model.records import Support


def stiffnesses(support: Support) -> list[float]:
    return [inf if name in support.fixed else support.springs.get(name, 0.0) for name in FREEDOMS]


def support_of(node: str, stiffness: Sequence[float]) -> Support:
    pairs = list(zip(FREEDOMS, stiffness, strict=True))
    return Support(node, tuple(name for name, k in pairs if k == inf), {name: k for name, k in pairs if 0 != k != inf})


def in_global_axes(stiffness: Sequence[float], axes: Floats) -> list[float] | None:
    """The support along X, Y and Z that acts as this one does along the rows of `axes`, if there is one."""
    turned = [0.0] * 6
    for first in (0, 3):
        three = np.array(stiffness[first : first + 3])
        for value in set(three.tolist()):
            rows = axes[three == value]
            share = (rows**2).sum(axis=0)
            if np.abs(rows.T @ rows - np.diag(share.round())).max() > PARALLEL:
                return None
            for k in np.flatnonzero(share.round()):
                turned[first + k] = value
    return turned
