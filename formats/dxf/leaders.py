"""A text at the tail of a LEADER speaks of the point at its tip."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from kingpost.formats.dxf import proximity
from kingpost.formats.dxf.marks import Mark
from kingpost.model.arrays import Floats

# How far a tail may stop from the middle line of its text, in text heights.
_REACH = 2.0


class Pointer(NamedTuple):
    """`text` is the mark that the drawing ties to the leader. Many programs tie none."""

    tip: Floats
    tail: Floats
    text: Mark | None


def follow(pointers: Sequence[Pointer], marks: Sequence[Mark]) -> list[Mark]:
    """Moves each text to its leader's tip. Returns a copy of it for each further leader."""
    texts = [mark for mark in marks if mark.sort == "text" and mark.height and not mark.stamp]
    shown = set(texts)
    tips: dict[Mark, list[Floats]] = {}
    tree = cKDTree([end for mark in texts for end in (mark.start, mark.end)]) if texts else None
    for tip, tail, text in pointers:
        if not text and tree:
            near = [texts[row // 2] for row in tree.query(tail, min(8, 2 * len(texts)))[1]]
            text = min(near, key=lambda mark: _gap(tail, mark))
            if _gap(tail, text) > min(_REACH * text.height, _gap(tip, text)):
                continue
        if text and text in shown:
            tips.setdefault(text, []).append(tip)
    copies = []
    for text, points in tips.items():
        first, *others = np.unique(points, axis=0)
        text.at, text.start, text.end, text.height = first, first, first, 0.0
        copies += [text.copy_at(tip) for tip in others]
    return copies


def _gap(point: Floats, mark: Mark) -> float:
    """From the text's middle line, or from its insertion point, where a paragraph's leader lands."""
    along = proximity.feet(point, np.array([mark.start, mark.end]))[1]
    return min(float(along), float(np.linalg.norm(point - mark.at)))
