"""What lies near what, among points [point, xyz] and lines [line, end, xyz], in time that grows with their number."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from kingpost.model.arrays import Floats, Ints
from kingpost.model.limits import Limits

_NEIGHBOURS = 8
_BATCH = 500_000
# What a bounded search may look at: a share of the limit on entities, and more for each point or line.
_STRETCHES, _STRETCHES_EACH = 0.2, 20
_PAIRS, _PAIRS_EACH = 0.4, 150


def lengths_of(lines: Floats) -> Floats:
    return np.asarray(np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1))


def diagonal(points: Floats) -> float:
    return float(np.linalg.norm(np.ptp(points.reshape(-1, 3), axis=0))) if points.size else 0.0


def feet(points: Floats, lines: Floats) -> tuple[Floats, Floats]:
    """For each point and its line: the share of the way along at which they come closest, and the gap there."""
    spans, offsets = lines[..., 1, :] - lines[..., 0, :], points - lines[..., 0, :]
    shares = ((offsets * spans).sum(axis=-1) / np.maximum((spans * spans).sum(axis=-1), 1e-300)).clip(0, 1)
    return shares, np.linalg.norm(offsets - shares[..., None] * spans, axis=-1)


def groups(count: int, pairs: Ints) -> Ints:
    """A label for each of `count` things, which those that pairs link together share."""
    links = coo_matrix((np.ones(len(pairs), bool), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], np.intp)


def clusters(points: Floats, tolerance: float) -> Ints:
    """A label for each point, which it shares with its nearest neighbours within the tolerance."""
    gaps, others = cKDTree(points).query(points, _NEIGHBOURS, distance_upper_bound=np.nextafter(tolerance, np.inf))
    rows, columns = np.nonzero(np.isfinite(gaps))
    pairs = np.stack([rows, others[rows, columns]], axis=1)
    labels = groups(len(points), pairs)
    # Where more ends meet than were looked at, two knots of them may yet be one.
    if len(crowded := np.flatnonzero(np.isfinite(gaps[:, -1]))) and tolerance:
        cells = np.floor((points[crowded] - points.min(axis=0)) / (tolerance / 4))
        _, first, cell = np.unique(cells, axis=0, return_index=True, return_inverse=True)
        near = cKDTree(points[crowded[first]]).query_pairs(tolerance, output_type="ndarray")
        same = np.stack([crowded, crowded[first[cell.ravel()]]], axis=1)
        labels = groups(len(points), np.concatenate([pairs, same, crowded[first[near]]]))
    return labels


class Touches(NamedTuple):
    """Pairs of a point and a line, in order along each line."""

    points: Ints
    lines: Ints
    shares: Floats
    gaps: Floats


class Crowded(Exception):
    """So many points lie near so many lines that the search would grow with the square of their number."""


def touches(points: Floats, lines: Floats, reach: float, limits: Limits | None = None) -> Touches:
    """The points within reach of each line. A stretch of line is halved until few points are near it."""
    tree, lengths = cKDTree(points), lengths_of(lines)
    rows, middles, half = np.arange(len(lines)), np.full(len(lines), 0.5), 0.5
    found = [np.zeros(0, np.intp)]
    budget = _STRETCHES * limits.entities + _STRETCHES_EACH * (len(points) + len(lines)) if limits else np.inf
    while len(rows) and len(points):
        if (budget := budget - len(rows)) < 0:
            raise Crowded
        centres = lines[rows, 0] + middles[:, None] * (lines[rows, 1] - lines[rows, 0])
        gaps, near = tree.query(centres, _NEIGHBOURS)
        within = gaps <= (half * lengths[rows] * (1 + 1e-9) + reach)[:, None]
        crowded = within[:, -1] & (half * lengths[rows] > reach / 2) & (half > 1e-9)
        stretch, column = np.nonzero(within & ~crowded[:, None])
        line, point = rows[stretch], near[stretch, column]
        found.append((line * len(points) + point)[feet(points[point], lines[line])[1] <= reach])
        half /= 2
        rows, middles = np.repeat(rows[crowded], 2), (middles[crowded, None] + (-half, half)).ravel()
    line, point = np.divmod(np.unique(np.concatenate(found)), max(len(points), 1))
    shares, gaps = feet(points[point], lines[line])
    order = np.lexsort((shares, line))
    return Touches(point[order], line[order], shares[order], gaps[order])


def stretches(lines: Floats, share: float) -> tuple[Ints, Floats, float]:
    """The lines cut to about a share of their usual length: each stretch's line and middle, and the longest."""
    lengths = lengths_of(lines)
    step = share * max(float(np.median(lengths)), float(lengths.mean()) / 2, 1e-300) * (1 + 1e-6)
    counts = np.maximum(np.ceil(lengths / step), 1).astype(np.intp)
    rows = np.repeat(np.arange(len(lines)), counts)
    shares = (np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows] + 0.5) / counts[rows]
    return rows, lines[rows, 0] + shares[:, None] * (lines[rows, 1] - lines[rows, 0]), step


def crossings(lines: Floats, ends: Ints, tolerance: float, limits: Limits) -> Floats | None:
    """A point for each pair of lines that cross. None if the lines are so crowded that too many pairs need a look."""
    rows, middles, step = stretches(lines, 0.5)
    tree = cKDTree(middles)
    most_pairs = _PAIRS * limits.entities + _PAIRS_EACH * len(lines)
    sample = middles[:: max(1, len(middles) // 500)]
    if tree.query_ball_point(sample, step + tolerance, return_length=True).mean() * len(middles) / 2 > most_pairs:
        return None
    near = tree.query_pairs(step + tolerance, output_type="ndarray")
    found = [np.zeros((0, 4))]
    for first in range(0, len(near), _BATCH):
        a, b = np.sort(rows[near[first : first + _BATCH]], axis=1).T
        apart = (ends[a, 0] != ends[b, 0]) & (ends[a, 0] != ends[b, 1])
        apart &= (ends[a, 1] != ends[b, 0]) & (ends[a, 1] != ends[b, 1])
        found.append(_crossing(lines, a[apart], b[apart], tolerance))
    every = np.concatenate(found)
    return every[np.unique(every[:, 0], return_index=True)[1], 1:]


def _crossing(lines: Floats, a: Ints, b: Ints, tolerance: float) -> Floats:
    """[crossing, a number for the pair then xyz]"""
    u, v, w = lines[a, 1] - lines[a, 0], lines[b, 1] - lines[b, 0], lines[b, 0] - lines[a, 0]
    uu, uv, vv, uw, vw = (np.einsum("pk,pk->p", *pair) for pair in ((u, u), (u, v), (v, v), (u, w), (v, w)))
    skew = uu * vv - uv**2
    with np.errstate(all="ignore"):
        s, t = (uw * vv - vw * uv) / skew, (uw * uv - vw * uu) / skew
        inside = (np.minimum(s, 1 - s) * np.sqrt(uu) > tolerance) & (np.minimum(t, 1 - t) * np.sqrt(vv) > tolerance)
    k = np.flatnonzero(inside & (skew > 1e-12 * uu * vv))
    k = k[np.linalg.norm(s[k, None] * u[k] - w[k] - t[k, None] * v[k], axis=1) <= tolerance]
    return np.column_stack([a[k] * float(len(lines)) + b[k], lines[a[k], 0] + s[k, None] * u[k]])
