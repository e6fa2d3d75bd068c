"""Rods, bars and beams, as members of a space frame."""

import re
from math import dist
from typing import NamedTuple

import numpy as np

from kingpost.formats.nastran.bulk import Bulk, Table
from kingpost.formats.nastran.cards import Card
from kingpost.formats.nastran.grids import Grid, Grids, cleaned
from kingpost.formats.nastran.properties import Properties, Property
from kingpost.model.arrays import Floats
from kingpost.model.geometry import PARALLEL
from kingpost.model.kinds import FREEDOMS
from kingpost.model.records import Member
from kingpost.model.validation.checks import LARGEST

# An offset typed to a few digits lies along the bar if it strays by less than this share of its own length.
_ALONG = 1e-4


class Element(NamedTuple):
    member: Member
    ends: tuple[Grid, Grid]
    length: float
    property: Property
    card: Card


def is_rod(card: Card) -> bool:
    return card.name not in ("CBAR", "CBEAM")


class Elements:
    def __init__(self, bulk: Bulk, grids: Grids, properties: Properties) -> None:
        self.bulk, self.grids, self.properties = bulk, grids, properties
        self.table = Table(bulk, "element", self._element).add(
            "CROD", "CTUBE", "CONROD", "CBAR", "CBEAM", pairs=("CROD", "CTUBE")
        )
        self._defaults = {"CBAR": bulk.named("BAROR"), "CBEAM": bulk.named("BEAMOR")}

    def _stating(self, card: Card, *fields: int) -> Card:
        """BAROR fills the fields that a CBAR leaves blank."""
        defaults = self._defaults.get(card.name)
        return defaults[0] if defaults and not any(map(card.text, fields)) else card

    def _element(self, card: Card, start: int) -> Element:
        id, first = card.integer(start, "EID"), 1 if card.name == "CONROD" else start + 2
        found = self._property(card, start, id)
        ends = (
            self.grids.table.of(card, first, "its first grid"),
            self.grids.table.of(card, first + 1, "its second grid"),
        )
        if not 1 / LARGEST < (length := dist(ends[0].point, ends[1].point)) < LARGEST:
            message = f"it is {length:g} long, from grid {ends[0].id} to grid {ends[1].id}"
            raise card.fault(first, message, "correct its grids, or their coordinates")
        member = Member(str(id), str(ends[0].id), str(ends[1].id), found.substance.material.id, found.section.id)
        if is_rod(card):
            card.ends_at(8)
            member.type = "truss"
        else:
            self._bar(member, card, ends, (ends[1].point - ends[0].point) / length)
        return Element(self.bulk.mark(member, card), ends, length, found, card)

    def _property(self, card: Card, start: int, id: int) -> Property:
        if card.name == "CONROD":
            return self.properties.conrod(card)
        return self.properties.of_element[card.name].of(self._stating(card, 1), start + 1, "PID", id)

    def _bar(self, member: Member, card: Card, ends: tuple[Grid, Grid], x: Floats) -> None:
        card.ends_at(16 if card.name == "CBAR" else 18)
        flag = self._stating(card, 7).text(7)
        systems = flag if flag.isalpha() else "GGG"
        # Old CBEAM cards have a built-in twist there.
        if not re.fullmatch(r"[GB][GOE]{2}|[012]?|0?\.0*", flag):
            raise card.fault(7, f"OFFT is {flag!r}", "give three letters such as GGG, or leave it blank")
        vector = self._orientation(card, ends[0], systems[0] == "B", flag)
        y = vector - (vector @ x) * x
        if not np.linalg.norm(y) > PARALLEL * np.linalg.norm(vector):
            raise card.fault(
                4, "its orientation vector is zero, or lies along it", "give a vector that points across it"
            )
        member.y_axis = tuple(cleaned(vector).tolist())
        member.releases_i = tuple(FREEDOMS[k] for k in sorted(card.components(8, "PA")))
        member.releases_j = tuple(FREEDOMS[k] for k in sorted(card.components(9, "PB")))
        if any(card.fields[10:16]):
            zones = [self._zone(card, end, ends[end], x, systems[1 + end] == "G") for end in (0, 1)]
            member.rigid_i, member.rigid_j = zones
        if card.integer(16, "SA", 0) or card.integer(17, "SB", 0):
            self.bulk.refuse(card, "with warping points", "warping is not modelled", 16)

    def _orientation(self, card: Card, start: Grid, is_basic: bool, flag: str) -> Floats:
        stating = self._stating(card, 4, 5, 6)
        # COSMIC's flag 1 says that the fields are a vector, and some programs leave the point off its components.
        if stating.is_integer(4) and (flag == "2" or (flag != "1" and not (stating.text(5) or stating.text(6)))):
            return np.subtract(self.grids.marker(stating, 4, "G0"), start.point)
        if (
            stating.is_integer(4)
            and not (stating.real(5, "X2") or stating.real(6, "X3"))
            and stating.integer(4, "G0") > 1
        ):
            raise stating.fault(4, "field 6 is a grid, but X2 and X3 are given", "leave them blank, or give X1 a point")
        vector = np.array([self._component(card, k) for k in (4, 5, 6)])
        return vector if is_basic else vector @ self.grids.freedoms(start)

    def _component(self, card: Card, k: int) -> float:
        stating = self._stating(card, k)
        return 0.0 if stating is not card and stating.is_integer(4) else stating.real(k, f"X{k - 3}")

    def _zone(self, card: Card, end: int, grid: Grid, x: Floats, in_grid_axes: bool) -> float:
        offset = np.array(card.vector(10 + 3 * end, "W"))
        along = x * (1 - 2 * end) if in_grid_axes else np.array([1.0 - 2 * end, 0.0, 0.0])
        offset = offset @ self.grids.freedoms(grid) if in_grid_axes else offset
        zone = float(offset @ along)
        if zone < 0 or np.linalg.norm(offset - zone * along) > _ALONG * zone:
            reason = "only an offset along the bar, towards its middle, is modelled"
            self.bulk.refuse(card, "with offsets", reason, 10 + 3 * end)
            return 0.0
        return zone
