"""Loads on members as columns of numbers."""

from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.model.records import DistributedMoment, MemberLoad, PointMoment, SpreadLoad


class LoadTable(NamedTuple):
    """`span` and `values` are [load, at a or b]. Where a load runs `to_end`, its b is infinite."""

    axis: Ints
    is_global: Bools
    is_moment: Bools
    is_spread: Bools
    projected: Bools
    to_end: Bools
    span: Floats
    values: Floats


def _row(load: MemberLoad) -> tuple[float, ...]:
    direction, is_moment = "xyzXYZ".index(load.dir), isinstance(load, _MOMENTS)
    if isinstance(load, SpreadLoad):
        b, w2 = np.inf if load.b is None else load.b, load.w1 if load.w2 is None else load.w2
        return direction, is_moment, True, getattr(load, "projected", False), load.b is None, load.a, b, load.w1, w2
    return direction, is_moment, False, False, False, load.a, load.a, load.value, load.value


_MOMENTS = (PointMoment, DistributedMoment)


def load_table(loads: list[MemberLoad]) -> LoadTable:
    table = np.array(list(map(_row, loads)), dtype=float).reshape(-1, 9)
    direction = table[:, 0].astype(np.intp)
    is_moment, is_spread, projected, to_end = table[:, 1:5].T != 0
    return LoadTable(direction % 3, direction > 2, is_moment, is_spread, projected, to_end, table[:, 5:7], table[:, 7:])
