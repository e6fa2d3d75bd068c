"""The forces of a load set: on grids, along bars, and from gravity."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

import numpy as np

from kingpost.formats.common.equivalents.loads import scaled
from kingpost.formats.nastran.bulk import Bulk, Table
from kingpost.formats.nastran.cards import Card
from kingpost.formats.nastran.catalogue import NODAL_LOADS, OTHER_LOADS, OTHER_MASSES
from kingpost.formats.nastran.elements import Elements, is_rod
from kingpost.formats.nastran.grids import Grids, cleaned
from kingpost.model.arrays import Floats
from kingpost.model.diagnostics import Place
from kingpost.model.geometry import LENGTH_TOLERANCE
from kingpost.model.kinds import Direction
from kingpost.model.records import (
    DistributedLoad,
    DistributedMoment,
    LoadCase,
    MemberLoad,
    NodalLoad,
    PointLoad,
    PointMoment,
)

_DIRECTIONS: dict[str, Direction] = {"X": "X", "Y": "Y", "Z": "Z", "XE": "x", "YE": "y", "ZE": "z"}


class Loads:
    """`mass_factor` is PARAM WTMASS. `imposed` are the ids of the SPCD sets, which LOAD also selects."""

    def __init__(
        self, bulk: Bulk, elements: Elements, imposed: Collection[int], mass_factor: float, is_coupled: bool
    ) -> None:
        self.bulk, self.elements, self.imposed = bulk, elements, imposed
        self.grids: Grids = elements.grids
        self.mass_factor, self.is_coupled = mass_factor, is_coupled
        self.direct = bulk.sets(*NODAL_LOADS, "PLOAD1", "GRAV", *OTHER_LOADS)
        self.sums = Table(bulk, "LOAD", self._factors).add("LOAD")
        self._made: dict[int, list[Any]] = {}
        self._count = 0

    def unused_sets(self) -> list[int]:
        """The sets that no LOAD card takes in."""
        used = {int(text) for card, _ in self.sums.cards.values() for text in card.fields[3::2] if text.isdecimal()}
        return sorted({*self.direct, *self.sums.cards, *self.imposed} - (used - self.sums.cards.keys()))

    def _factors(self, card: Card, _: int) -> dict[int, float]:
        own, scale = card.integer(0, "SID"), card.real(1, "S", None)
        factors: dict[int, float] = defaultdict(float)
        for k in range(2, len(card.fields), 2):
            if not (card.text(k) or card.text(k + 1)):
                continue
            factor, id = scale * card.real(k, "a factor", None), card.integer(k + 1, "a set id")
            if id in self.imposed and id != own:
                message = f"{card}: the SPCD cards of set {id} do not act, since NASTRAN takes none through a LOAD card"
                self.bulk.log.warning(message, card.place(k + 1), f"give them the set id {own}")
            elif id not in self.direct and id not in self.sums.cards:
                self.bulk.log.warning(f"{card}: there is no load set {id}", card.place(k + 1), "correct the id")
            for inner, share in (self.sums[id] if id in self.sums.cards and id != own else {id: 1.0}).items():
                factors[inner] += factor * share
        if own in self.direct and own not in factors:
            raise card.fault(
                0, f"{self.direct[own][0].name} cards have the same set id", "give each set an id of its own"
            )
        return factors

    def add(self, case: LoadCase, id: int, place: Place) -> None:
        if id not in self.direct and id not in self.sums.cards and id not in self.imposed:
            self.bulk.log.warning(f"there is no load set {id}", place, "correct the id, or add the load cards")
        with self.bulk.checking():
            for member, factor in (self.sums[id] if id in self.sums.cards else {id: 1.0}).items():
                loads = self._set(member)
                self._count += len(loads)
                self.bulk.job.limits.require("entities", self._count, "loads in all the subcases", place)
                for load, card in loads:
                    into: list[Any] = case.nodal if isinstance(load, NodalLoad) else case.member
                    into.append(self.bulk.mark(scaled(load, factor), card))

    def _set(self, id: int) -> list[Any]:
        if id not in self._made:
            self._made[id] = []
            for card in self.direct.get(id, ()):
                with self.bulk.checking():
                    self._made[id] += [(load, card) for load in self._loads_of(card)]
        return self._made[id]

    def _loads_of(self, card: Card) -> list[Any]:
        if card.name in OTHER_LOADS:
            self.bulk.refuse(card, "", "this sort of load is not modelled")
            return []
        card.ends_at(8 if card.name == "PLOAD1" else 7)
        if card.name == "GRAV":
            return self._gravity(card)
        return self._along_bar(card) if card.name == "PLOAD1" else self._on_grid(card)

    def _on_grid(self, card: Card) -> list[NodalLoad]:
        grid = self.grids.table.of(card, 1, "G")
        if card.name in ("FORCE", "MOMENT"):
            size, direction = card.real(3, "F", None), np.array(card.vector(4, "N"))
            vector = size * direction @ self.grids.system(card, 2, "CID").directions(grid.point)
            if size and not direction.any():
                message = f"{card} has no direction, so it loads nothing"
                self.bulk.log.warning(message, card.place(4), "give N1, N2 and N3, or remove the card")
        else:
            a, b, *more = (self.grids.marker(card, 2 + n, f"G{n}") for n in range(1, 1 + 2 * int(card.name[-1])))
            direction = np.cross(b - a, more[1] - more[0]) if more else b - a
            if not np.linalg.norm(direction):
                raise card.fault(3, "its grids give no direction", "correct them")
            vector = card.real(2, "F", None) * direction / np.linalg.norm(direction)
        before = [0.0] * 3 * card.name.startswith("MOMENT")
        return [NodalLoad(str(grid.id), *before, *cleaned(vector).tolist())] if vector.any() else []

    def _along_bar(self, card: Card) -> list[MemberLoad]:
        element, sort, scale = self.elements.table.of(card, 1, "EID"), card.text(2), card.text(3)
        if is_rod(element.card):
            raise card.fault(1, f"{element.card} is a rod, which takes no PLOAD1", "load its grids, or make it a CBAR")
        if sort[:1] not in ("F", "M") or sort[1:] not in _DIRECTIONS:
            raise card.fault(2, f"TYPE is {sort!r}", "use FX, FY, FZ, MX, MY or MZ, with a final E for the bar's axes")
        if scale not in ("LE", "FR", "LEPR", "FRPR"):
            raise card.fault(3, f"SCALE is {scale!r}", "use LE, FR, LEPR or FRPR")
        member, dir, is_force = element.member, _DIRECTIONS[sort[1:]], sort[0] == "F"
        length = element.length - member.rigid_i - member.rigid_j
        start = card.real(4, "X1")
        a, b = (x * (length if scale.startswith("FR") else 1.0) for x in (start, card.real(6, "X2", start)))
        if not 0 <= a <= b <= length * (1 + LENGTH_TOLERANCE):
            message = f"a load from {a:g} to {b:g} does not lie on {element.card}, which is {length:.10g} long"
            raise card.fault(4, message, "X1 and X2 run from end A, and X2 is not the smaller")
        is_point, first, last = a == b, card.real(5, "P1"), card.real(7, "P2")
        # The ends are met exactly, so that a rounding puts nothing on a rigid zone.
        a, b = (member.rigid_i + x if x < length else element.length - member.rigid_j for x in (a, b))
        if is_point:
            return [(PointLoad if is_force else PointMoment)(member.id, dir, first, a)]
        values = (member.id, dir, first, None if last == first else last, a, None if b == element.length else b)
        projected = scale.endswith("PR") and dir.isupper()
        if is_force:
            return [DistributedLoad(*values, projected)]
        if projected:
            self.bulk.refuse(card, "of a projected moment", "a moment per projected length is not modelled", 3)
        return [DistributedMoment(*values)]

    def _gravity(self, card: Card) -> list[Any]:
        """Half of each element's mass is at each end, with no end moments, unless the masses are coupled."""
        system = self.grids.system(card, 1, "CID")
        if system.shape != "R":
            raise card.fault(1, "its coordinate system is not rectangular", "give the direction in one that is")
        pull = cleaned(self.mass_factor * card.real(2, "G", None) * np.array(card.vector(3, "N")) @ system.axes)
        # By grid: the mass, and its first moment about the grid.
        masses: dict[int, Floats] = defaultdict(lambda: np.zeros(4))
        spread = []
        for member, ends, length, found, own in self.elements.table.values.values():
            if self.is_coupled and not is_rod(own):
                span = (member.rigid_i, length - member.rigid_j)
                weights = zip("XYZ", (pull * found.mass_per_length).tolist(), strict=True)
                spread += [DistributedLoad(member.id, _DIRECTIONS[axis], w, None, *span) for axis, w in weights if w]
                continue
            half = found.mass_per_length * (length - member.rigid_i - member.rigid_j) / 2
            for grid, zone in zip(ends, (member.rigid_i, -member.rigid_j), strict=True):
                masses[grid.id][0] += half
                if zone:
                    masses[grid.id][1:] += half * zone * (ends[1].point - ends[0].point) / length
        self._add_point_masses(masses)
        if not spread and not any(each[0] for each in masses.values()):
            self.bulk.log.warning(f"{card} acts on no mass", card.place(), "give RHO on the MAT1 cards")
        weighed = {id: [*(mass[0] * pull), *np.cross(mass[1:], pull)] for id, mass in masses.items() if mass.any()}
        return [*(NodalLoad(str(id), *(float(f) + 0.0 for f in load)) for id, load in weighed.items()), *spread]

    def _add_point_masses(self, masses: dict[int, Floats]) -> None:
        for card in self.bulk.named(*OTHER_MASSES):
            self.bulk.refuse(card, "", "gravity acts on this sort of mass, which is not modelled", help="use CONM2")
        for card in self.bulk.named("CONM2"):
            with self.bulk.checking():
                grid, offset = self.grids.table.of(card, 1, "G"), np.array(card.vector(4, "X"))
                if card.integer(2, "CID", 0) == -1:
                    offset -= grid.point
                else:
                    offset = offset @ self.grids.system(card, 2, "CID").directions(grid.point)
                masses[grid.id] += card.real(3, "M") * np.array([1.0, *cleaned(offset)])
