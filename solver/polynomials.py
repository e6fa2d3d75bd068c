"""Many polynomials at once, each on 0 <= t <= 1. Axis 0 holds the coefficients, from the constant upwards."""

import numpy as np

from kingpost.model.arrays import Floats


def evaluate(p: Floats, t: Floats) -> Floats:
    value: Floats = p[-1] + np.zeros_like(t)
    for coefficient in p[-2::-1]:
        value = value * t + coefficient
    return value


def padded(p: Floats, terms: int) -> Floats:
    return np.concatenate([p, np.zeros((terms - len(p), *p.shape[1:]))]) if terms > len(p) else p


def add(p: Floats, q: Floats) -> Floats:
    return padded(p, len(q)) + padded(q, len(p))


def multiply(p: Floats, q: Floats) -> Floats:
    product = np.zeros((len(p) + len(q) - 1, *np.broadcast_shapes(p.shape[1:], q.shape[1:])))
    for power, coefficient in enumerate(q):
        product[power : power + len(p)] += p * coefficient
    return product


def powers(p: Floats) -> Floats:
    """0, 1, 2... along axis 0, shaped to broadcast against p."""
    return np.arange(len(p), dtype=float).reshape(-1, *[1] * (p.ndim - 1))


def derivative(p: Floats) -> Floats:
    return (p * powers(p))[1:]


def roots(p: Floats) -> Floats:
    """[root, polynomial]: the points inside (0, 1) where each of p[:, k] changes sign, ascending, padded with 1."""
    while len(p) and not p[-1].any():
        p = p[:-1]
    if len(p) <= 3:
        return _quadratic_roots(*padded(p, 3))
    # Between two of its turning points a polynomial crosses zero at most once.
    turns = roots(derivative(p))
    lows, highs = np.vstack([np.zeros(p.shape[1]), turns]), np.vstack([turns, np.ones(p.shape[1])])
    signs = np.sign(evaluate(p[:, None], lows))
    brackets = np.nonzero((signs != 0) & (signs != np.sign(evaluate(p[:, None], highs))))
    crossing, sign, low, high = p[:, brackets[1]], signs[brackets], lows[brackets], highs[brackets]
    for _ in range(50):
        middle = (low + high) / 2
        before = np.sign(evaluate(crossing, middle)) == sign
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    found = np.ones_like(lows)
    found[brackets] = high
    found.sort(axis=0)
    return found[: max(1, int((found < 1).any(axis=1).sum()))]


def _quadratic_roots(c: Floats, b: Floats, a: Floats) -> Floats:
    with np.errstate(all="ignore"):
        # This form loses no digits when a is small or zero.
        q = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
        found = np.stack([q / a, c / q])
    return np.sort(np.where((found > 0) & (found < 1), found, 1.0), axis=0)
