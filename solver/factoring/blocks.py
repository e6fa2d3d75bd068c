"""The lower triangle of a sparse matrix, as a block for each pair of nodes that a member joins."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Floats, Ints

# From forces to displacements. It may overwrite the forces.
Solve = Callable[[Floats], Floats]


class Blocks(NamedTuple):
    """Sorted by column, and then by row."""

    rows: Ints
    columns: Ints
    values: Floats


def lower_blocks(order: Ints, ends: Ints, diagonal: Floats, coupling: Floats) -> Blocks:
    """With the nodes renumbered in that order."""
    count = len(order)
    position = np.empty(count, dtype=np.intp)
    position[order] = np.arange(count)
    i, j = position[ends].T
    keys = np.concatenate([position * (count + 1), np.minimum(i, j) * count + np.maximum(i, j)])
    blocks = np.concatenate([diagonal, np.where((i > j)[:, None, None], coupling, coupling.transpose(0, 2, 1))])
    by_key = np.argsort(keys)
    keys, blocks = keys[by_key], blocks.take(by_key, axis=0)
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    if len(starts) < len(keys):  # members side by side
        keys, blocks = keys[starts], np.add.reduceat(blocks, starts)
    return Blocks(keys % count, keys // count, blocks)
