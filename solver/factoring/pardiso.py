"""Intel's PARDISO, which the `fast` extra installs. It factors on every core."""

import os
import weakref
from typing import Any

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.solver.factoring.blocks import Blocks, Solve

_POSITIVE_DEFINITE, _BAD_PIVOT = 2, -4


def factor(lower: Blocks) -> Solve | None:
    """None if PARDISO is not installed, or gives up for a reason of its own, such as the size of its integers."""
    try:
        from pypardiso.pardiso_wrapper import PyPardisoError, PyPardisoSolver
    except (ImportError, OSError):
        return None
    matrix = _upper_rows(lower)
    solver = PyPardisoSolver(_POSITIVE_DEFINITE, size_limit_storage=np.inf)
    # Not the defaults; keep our order, which is found faster than its own; round alike on every run.
    for number, value in ((1, 1), (5, 1), (34, os.cpu_count() or 1)):
        solver.set_iparm(number, value)
    solver.perm = np.arange(1, matrix.shape[0] + 1, dtype=np.int32)

    def solve(forces: Floats) -> Floats:
        return np.reshape(solver.solve(matrix, forces), forces.shape)

    weakref.finalize(solve, solver.free_memory, everything=True).atexit = False
    try:
        solver.factorize(matrix)
    except PyPardisoError as failure:
        if failure.value == _BAD_PIVOT:
            raise np.linalg.LinAlgError from None
        return None
    return solve


def _upper_rows(lower: Blocks) -> Any:
    from scipy.sparse import bsr_matrix, csr_matrix

    starts = np.searchsorted(lower.columns, np.arange(lower.columns[-1] + 2))
    rows = bsr_matrix((lower.values.transpose(0, 2, 1), lower.rows, starts)).tocsr()
    # Each row begins with its part of a diagonal block, of which the left is below the diagonal.
    width, kept = lower.values.shape[1], np.ones(rows.nnz, dtype=bool)
    below = np.arange(rows.shape[0]) % width
    for k in range(width - 1):
        kept[rows.indptr[:-1][below > k] + k] = False
    return csr_matrix((rows.data[kept], rows.indices[kept], rows.indptr - np.cumsum(np.append(0, below))), rows.shape)
