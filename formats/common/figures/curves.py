"""Deformed shapes and diagrams as lines in global axes, scaled to the structure."""

from typing import NamedTuple

import numpy as np

from kingpost.formats.common.figures.actions import NOISE
from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import COMPONENTS, DEFLECTIONS, is_truss
from kingpost.model.results import CaseResults, Mechanism, Stations


class Deformed(NamedTuple):
    """A line for each member. `largest` is the largest movement, which is drawn at the point `at`."""

    lines: list[Floats] | Floats
    scale: float
    largest: float
    at: Floats


class Diagram(NamedTuple):
    """Stations in order. `outwards` is the way in which each member's positive values are drawn: [member, xyz]."""

    member: Ints
    x: Floats
    values: Floats
    bases: Floats
    outwards: Floats
    scale: float

    @property
    def tips(self) -> Floats:
        return self.bases + self.scale * self.values[:, None] * self.outwards[self.member]


def by_member(values: Floats, member: Ints) -> list[Floats]:
    return np.split(values, np.flatnonzero(np.diff(member)) + 1)


def through_nodes(geometry: Geometry) -> Bools:
    """The nodes that only divide a longer beam or an arch: two members meet there nearly in line, with no support."""
    count = len(geometry.points)
    leaving = np.zeros((count, 3))
    np.add.at(leaving, geometry.ends[:, 0], geometry.directions)
    np.add.at(leaving, geometry.ends[:, 1], -geometry.directions)
    through: Bools = (np.bincount(geometry.ends.ravel(), minlength=count) == 2) & (
        np.linalg.norm(leaving, axis=1) < 0.3
    )
    through[[geometry.node_index[support.node] for support in geometry.model.supports]] = False
    return through


def typical_span(geometry: Geometry) -> float:
    """The mean length between true joints, however finely the members between them are divided."""
    return float(geometry.lengths.sum()) / max(1, len(geometry.ends) - int(through_nodes(geometry).sum()))


def _translations(geometry: Geometry, movements: Floats) -> Floats:
    every = np.zeros((len(movements), 6))
    every[:, list(COMPONENTS[geometry.model.kind])] = movements
    return every[:, :3]


def _stations(case: CaseResults) -> Stations:
    count = len(case.geometry.ends)
    return case.diagrams.stations(20 if count <= 100 else 10 if count <= 2000 else 4)


def _points(geometry: Geometry, member: Ints, x: Floats) -> Floats:
    return np.asarray(geometry.points[geometry.ends[member, 0]] + x[:, None] * geometry.directions[member])


def _moves(geometry: Geometry, stations: Stations) -> tuple[Floats, Floats]:
    """The stations' points, and their displacements in global axes."""
    local = np.stack([stations.values.get(name, 0 * stations.x) for name in DEFLECTIONS], axis=1)
    return _points(geometry, stations.member, stations.x), np.einsum(
        "sl,slk->sk", local, geometry.axes[stations.member]
    )


def _round_down(value: float) -> float:
    power = 10.0 ** np.floor(np.log10(value))
    return float(power * max(step for step in (1, 2, 2.5, 5) if step <= max(1.0, value / power)))


def deformed_shape(case: CaseResults) -> Deformed:
    geometry = case.geometry
    if is_truss(geometry.model.kind):
        stations, points, moves = None, geometry.points, _translations(geometry, case.displacements)
        close_points, close_moves = points, moves
    else:
        stations = _stations(case)
        points, moves = _moves(geometry, stations)
        # The largest lies between stations, so the members that move most are looked at closely.
        likely = np.unique(stations.member[np.argsort(-np.linalg.norm(moves, axis=1))[:100]])
        close_points, close_moves = _moves(geometry, case.diagrams.stations(400, likely))
    sizes = np.linalg.norm(close_moves, axis=1)
    worst = int(sizes.argmax())
    largest = float(sizes[worst]) if sizes[worst] > 1e-14 * geometry.size else 0.0
    room = min(0.08 * geometry.size, max(0.4 * typical_span(geometry), 0.04 * geometry.size))
    scale = _round_down(room / largest) if largest else 1.0
    moved = points + scale * moves
    lines = moved[geometry.ends] if stations is None else by_member(moved, stations.member)
    return Deformed(lines, scale, largest, close_points[worst] + scale * close_moves[worst])


def mechanism_lines(geometry: Geometry, mechanism: Mechanism) -> Floats:
    """[member, end, xyz]: the members once moved. They stay straight, since a mechanism strains nothing."""
    moves = _translations(geometry, mechanism.shape)
    largest = float(np.linalg.norm(moves, axis=1).max(initial=0.0))
    scale = 0.06 * geometry.size / largest if largest > NOISE * min(1.0, geometry.size) else 0.0
    return (geometry.points + scale * moves)[geometry.ends]


def without_rounding(case: CaseResults, quantity: str, values: Floats) -> Floats:
    noise = NOISE * case.force_scale * (case.geometry.size if quantity[0] in "MT" else 1.0)
    return np.where(np.abs(values) > noise, values, 0.0)


def _with_peaks(case: CaseResults, quantity: str) -> tuple[Ints, Floats, Floats]:
    """The member, distance and value of each station, and of each exact extreme that lies between stations."""
    stations, extremes = _stations(case), case.diagrams.extremes(quantity)
    parts = [(stations.member, stations.x, stations.values[quantity])]
    firsts = np.searchsorted(stations.member, np.arange(len(extremes.min)))
    for sign, peaks, at in ((1, extremes.max, extremes.max_at), (-1, extremes.min, extremes.min_at)):
        beyond = sign * peaks - np.maximum.reduceat(sign * stations.values[quantity], firsts)
        rows = np.flatnonzero(without_rounding(case, quantity, beyond) > 0)
        parts.append((rows, at[rows], peaks[rows]))
    member, x, values = map(np.concatenate, zip(*parts, strict=True))
    order = np.lexsort((x, member))
    return member[order], x[order], values[order]


def diagram_of(case: CaseResults, quantity: str) -> Diagram:
    """A moment is drawn on the face that it stretches, and a shear along its own axis."""
    geometry = case.geometry
    member, x, values = _with_peaks(case, quantity)
    values, bases = without_rounding(case, quantity, values), _points(geometry, member, x)
    axis = 2 if quantity in ("Vz", "My") or geometry.model.kind == "grid" else 1
    outwards = geometry.axes[:, axis] * (-1 if quantity[0] == "M" else 1)
    largest = float(np.abs(values).max(initial=0.0))
    room = min(0.13 * geometry.size, 0.27 * typical_span(geometry))
    return Diagram(member, x, values, bases, outwards, room / largest if largest else 0.0)
