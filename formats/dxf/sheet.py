"""Finds the border and the title block of a sheet that was drawn in model space."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kingpost.formats.dxf import vocabulary as words
from kingpost.formats.dxf.marks import Mark
from kingpost.formats.dxf.network import Network
from kingpost.model.arrays import Bools, Floats, Ints

# Only the largest parts can be a border or a title block.
_MOST_PARTS = 40


class _Part(NamedTuple):
    """`low` and `high` are the corners of its box, in X and Y."""

    rows: Ints
    low: Floats
    high: Floats

    @property
    def size(self) -> Floats:
        return self.high - self.low

    def holds(self, low: Floats, high: Floats, margin: float | Floats = 0.0) -> Bools:
        return np.asarray(((low > self.low + margin) & (high < self.high - margin)).all(axis=-1))


def sheet_members(network: Network, marks: Sequence[Mark]) -> Bools:
    """[member]: whether it belongs to a border or a title block."""
    label = network.parts[network.ends[:, 0]]
    count = int(network.parts.max()) + 1
    dropped = np.zeros(count, bool)
    if len(np.unique(label)) < 2:
        return dropped[label]
    flat = network.members[:, :, :2]
    low, high = np.full((count, 2), np.inf), np.full((count, 2), -np.inf)
    np.minimum.at(low, label, flat.min(axis=1))
    np.maximum.at(high, label, flat.max(axis=1))
    extents = (high - low).max(axis=1)
    largest = [k for k in np.argsort(-extents, kind="stable")[:_MOST_PARTS].tolist() if extents[k] > 0]
    parts = {k: _Part(np.flatnonzero(label == k), low[k], high[k]) for k in largest}
    boxes = {k: part for k, part in parts.items() if _is_box(part, network) and not _is_acted_on(part, network, marks)}
    borders = []
    for k, box in boxes.items():
        inside = box.holds(low, high, 1e-3 * box.size) & (extents > 0.03 * extents[k])
        if inside.any() and _is_hollow(box, flat):
            dropped[k] = True
            borders.append(box)
    texts = np.array([(m.start + m.end)[:2] / 2 for m in marks if not m.statements]).reshape(-1, 2)
    for k, box in boxes.items():
        others = [j for j in parts if j != k and not dropped[j] and not box.holds(low[j], high[j])]
        in_corner = any(_in_corner(box, border) for border in borders)
        captions = int(box.holds(texts, texts).sum())
        rival = any(np.hypot(*parts[j].size) > np.hypot(*box.size) for j in others)
        if not dropped[k] and others and ((in_corner and (captions or rival)) or (captions > 1 and rival)):
            dropped |= box.holds(low, high)
            dropped[k] = True
    # Ticks and zone marks lie in the margin of a border.
    for border in borders:
        margin = 0.06 * border.size.min()
        near = border.holds(low, high, -margin) & (extents < 2 * margin)
        dropped |= near & ~border.holds(high, low, margin)
    return np.zeros(len(label), bool) if dropped[label].all() else dropped[label]


def _is_box(part: _Part, network: Network) -> bool:
    """Whether it is flat, nearly all level and upright lines, and closed all round."""
    lines, lengths, close = network.members[part.rows], network.lengths[part.rows], 10 * network.tolerance
    if np.ptp(lines[:, :, 2]) > close or part.size.min() <= close:
        return False
    square = np.abs(lines[:, 1, :2] - lines[:, 0, :2]) <= close
    if lengths[square.any(axis=1)].sum() < 0.9 * lengths.sum():
        return False
    for axis in (0, 1):
        for side in (part.low[axis], part.high[axis]):
            # Centring marks may stand out past the frame.
            along = square[:, axis] & (np.abs(lines[:, 0, axis] - side) <= max(close, 0.03 * part.size.min()))
            if lengths[along].sum() < 0.93 * part.size[1 - axis]:
                return False
    return True


def _is_hollow(box: _Part, flat: Floats) -> bool:
    """A frame of several bays or storeys has members near its middle, and a border has none."""
    lines = flat[box.rows]
    return not box.holds(lines.max(axis=1), lines.min(axis=1), 0.32 * box.size).any()


def _in_corner(box: _Part, border: _Part) -> bool:
    gaps = np.minimum(np.abs(box.low - border.low), np.abs(box.high - border.high))
    return bool((gaps < 0.05 * border.size.min()).all() and box.size.prod() < 0.3 * border.size.prod())


def _is_acted_on(part: _Part, network: Network, marks: Sequence[Mark]) -> bool:
    """A support or load nearer to this part than to any other shows it to be structure."""
    acting = [m.at for m in marks if any(s.about("support", *words.ACTIONS) for s in m.statements)][:50]
    label = network.parts[network.ends[part.rows[0], 0]]
    for at in acting:
        gaps = np.linalg.norm(network.points - at, axis=1)
        if network.parts[np.argmin(gaps)] == label and gaps.min() < 0.1 * part.size.max():
            return True
    return False
