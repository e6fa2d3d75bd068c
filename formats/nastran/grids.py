"""Grid points and their coordinate systems."""

from math import atan2, degrees, hypot
from typing import NamedTuple

import numpy as np

from kingpost.formats.nastran.bulk import Bulk, Table
from kingpost.formats.nastran.cards import Card
from kingpost.formats.nastran.catalogue import SYSTEMS
from kingpost.model.arrays import Floats
from kingpost.model.geometry import PARALLEL, support_axes
from kingpost.model.records import Vector


class System(NamedTuple):
    """`shape` is R, C or S: rectangular, cylindrical or spherical. `axes` are rows, in the basic system."""

    shape: str
    origin: Floats
    axes: Floats

    def point(self, coordinates: Vector) -> Floats:
        first, second, third = coordinates
        local = np.array(coordinates)
        if self.shape == "C":
            local = first * support_axes(second)[0] + [0.0, 0.0, third]
        elif self.shape == "S":
            cos, sin, _ = support_axes(second)[0]
            local = first * (sin * support_axes(third)[0] + [0.0, 0.0, cos])
        return np.asarray(self.origin + local @ self.axes)

    def directions(self, point: Floats) -> Floats:
        """The three directions at the point, as rows. On the axis of a curved system, the angle is 0."""
        if self.shape == "R":
            return self.axes
        x, y, z = self.axes @ (point - self.origin)
        off_axis = hypot(x, y) > 1e-12 * (np.abs(point).max() + np.abs(self.origin).max())
        radial, round_, up = support_axes(degrees(atan2(y, x)) if off_axis else 0.0)
        if self.shape == "C":
            return np.asarray([radial, round_, up] @ self.axes)
        cos, sin, _ = support_axes(degrees(atan2(hypot(x, y) * off_axis, z)))[0]
        return np.asarray([sin * radial + cos * up, cos * radial - sin * up, round_] @ self.axes)


BASIC = System("R", np.zeros(3), np.eye(3))


class Grid(NamedTuple):
    id: int
    point: Floats
    card: Card


class Grids:
    def __init__(self, bulk: Bulk) -> None:
        self.bulk = bulk
        self.table = Table(bulk, "grid", self._grid).add("GRID")
        self.systems = Table(bulk, "coordinate system", self._system).add(*SYSTEMS, pairs=SYSTEMS[:3])
        # The grids that some card names only to give a direction, or to be the ground of a spring.
        self.markers: set[int] = set()
        self._defaults = bulk.named("GRDSET")
        for card in self._defaults[1:]:
            with bulk.checking():
                if card.fields != self._defaults[0].fields:
                    raise card.fault(None, "a deck may have only one GRDSET", "merge them")

    def system(self, card: Card, k: int, name: str) -> System:
        return self.systems.of(card, k, name) if card.integer(k, name, 0) else BASIC

    def marker(self, card: Card, k: int, name: str) -> Floats:
        grid = self.table.of(card, k, name)
        self.markers.add(grid.id)
        return grid.point

    def _stating(self, card: Card, k: int) -> Card:
        """GRDSET fills the fields that a GRID leaves blank."""
        return card if card.text(k) or not self._defaults else self._defaults[0]

    def _grid(self, card: Card, _: int) -> Grid:
        if card.integer(7, "SEID", 0):
            self.bulk.refuse(card, "with SEID", "superelements are not modelled", 7)
        card.ends_at(8)
        system, coordinates = self.system(self._stating(card, 1), 1, "CP"), card.vector(2, "X")
        return Grid(
            card.integer(0, "ID"), np.array(coordinates) if system is BASIC else system.point(coordinates), card
        )

    def freedoms(self, grid: Grid) -> Floats:
        """The directions of the grid's components 1 to 3, and so of 4 to 6, as rows."""
        return self.system(self._stating(grid.card, 5), 5, "CD").directions(grid.point)

    def permanent(self, grid: Grid) -> set[int]:
        return self._stating(grid.card, 6).components(6, "PS")

    def _system(self, card: Card, start: int) -> System:
        if card.name.startswith("CORD1"):
            a, b, c = (self.marker(card, start + k, f"G{k}") for k in (1, 2, 3))
        else:
            reference = self.system(card, 1, "RID")
            if len(card.fields) <= 8:
                raise card.fault(None, "its continuation, with point C, is missing", "add the line")
            a, b, c = (reference.point(card.vector(k, name)) for k, name in ((2, "A"), (5, "B"), (8, "C")))
        z = b - a
        y = np.cross(z, c - a)
        if not np.linalg.norm(y) > PARALLEL * np.linalg.norm(z) * np.linalg.norm(c - a):
            raise card.fault(None, "its three points lie in one line", "give the origin, a point on z and one in x-z")
        y, z = y / np.linalg.norm(y), z / np.linalg.norm(z)
        return System(card.name[-1], a, np.array([np.cross(y, z), y, z]))


def cleaned(vector: Floats) -> Floats:
    """Without what is only the rounding of a turn, which would put a plane structure into space."""
    return np.where(np.abs(vector) > 1e-13 * np.abs(vector).max(), vector, 0.0)
