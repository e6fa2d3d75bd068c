"""The little linear algebra that numpy does not have ready."""

from collections.abc import Iterable, Sequence

import numpy as np

from kingpost.model.arrays import Floats

# In a matrix whose entries are about 1, what is smaller than this is rounding.
ROUNDING = 1e-9


def independent(vectors: Floats, order: Iterable[int]) -> list[int]:
    """Takes rows in that order, and skips each that depends on those already taken. Entries must be about 1 in size.

    A row that nearly depends on them is taken only as a last resort, since it would spoil the arithmetic.
    """
    waiting = list(order)
    taken: list[int] = []
    basis = np.zeros((min(vectors.shape), vectors.shape[1]))
    for least in (1e-2, 1e-5, ROUNDING):
        skipped = []
        for row in waiting:
            rest, known = vectors[row], basis[: len(taken)]
            for _ in range(2):
                rest = rest - (known @ rest) @ known
            size = np.linalg.norm(rest)
            if size > least and len(taken) < len(basis):
                basis[len(taken)] = rest / size
                taken.append(row)
            elif size > ROUNDING:
                skipped.append(row)
        waiting = skipped
    return sorted(taken)


def null_space(matrix: Floats, pivots: Sequence[int], others: Sequence[int]) -> Floats:
    """One column for each of `others`: 1 there, and at the pivots whatever makes `matrix @ column` zero."""
    basis = np.zeros((matrix.shape[1], len(others)))
    basis[list(others), range(len(others))] = 1.0
    basis[list(pivots)] = -fitted(matrix[:, list(pivots)], matrix[:, list(others)])
    return np.where(np.abs(basis) < 1e-12, 0.0, basis)


def fitted(matrix: Floats, wanted: Floats) -> Floats:
    """The least-squares solution, of a system that may be empty."""
    if not (matrix.size and wanted.size):
        return np.zeros((matrix.shape[1], *wanted.shape[1:]))
    return np.asarray(np.linalg.lstsq(matrix, wanted, rcond=1e-12)[0], dtype=float)


def solved(matrix: Floats, wanted: Floats) -> Floats:
    return np.asarray(np.linalg.solve(matrix, wanted), dtype=float) if matrix.size else np.zeros(wanted.shape)


def largest(*arrays: Floats) -> float:
    return max(float(np.abs(each).max(initial=0.0)) for each in arrays)
