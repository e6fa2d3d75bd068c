"""Nodes that lie on a member which does not list them. SAF leaves them loose, though some programs join them."""

import numpy as np

from kingpost.formats.saf.reading.lines import ROUNDING
from kingpost.model.diagnostics import Log, named
from kingpost.model.geometry import Geometry
from kingpost.model.structure import Model

# Each member is searched in so many stretches at most, each for its nearest nodes, so that the time stays linear.
_STRETCHES, _NEAREST = 32, 6


def warn_of_unjoined_nodes(model: Model, log: Log) -> None:
    if len(model.members) < 2:
        return
    from scipy.spatial import KDTree

    geometry = Geometry(model)
    lengths, joints = geometry.lengths, np.flatnonzero(np.bincount(geometry.ends.ravel()))
    counts = np.ceil(np.minimum(2 * lengths / np.sort(lengths)[len(lengths) // 4], _STRETCHES)).astype(int)
    rows = np.repeat(np.arange(len(lengths)), counts)
    shares = (np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows] + 0.5) / counts[rows]
    starts = geometry.points[geometry.ends[rows, 0]]
    middles = starts + shares[:, None] * geometry.projections[rows]
    _, nearest = KDTree(geometry.points[joints]).query(middles, list(range(1, min(_NEAREST, len(joints)) + 1)))
    found: dict[int, int] = {}
    for nodes in joints[np.transpose(nearest)]:
        reach, directions = geometry.points[nodes] - starts, geometry.directions[rows]
        along, off = (reach * directions).sum(axis=1), np.linalg.norm(np.cross(reach, directions), axis=1)
        on = (off < ROUNDING) & (along > ROUNDING) & (along < lengths[rows] - ROUNDING)
        found |= zip(nodes[on].tolist(), rows[on].tolist(), strict=True)
    if found:
        ids, first = [model.nodes[k].id for k in sorted(found)], model.members[found[min(found)]]
        log.warning(
            f"not joined to a member that passes through: {named('node', ids)} (the first is on member {first.id})",
            model.origin.place(first),
            "to join them, add each to that member's Internal nodes",
            nodes=tuple(ids),
        )
