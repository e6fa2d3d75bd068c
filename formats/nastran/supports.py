"""Constraints and springs. NASTRAN states them in each grid's own directions, and for each subcase."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from math import atan2, degrees

import numpy as np

from kingpost.formats.nastran.bulk import Bulk, Table
from kingpost.formats.nastran.cards import Card
from kingpost.formats.nastran.control import Subcase
from kingpost.formats.nastran.grids import BASIC, Grids, cleaned
from kingpost.model.arrays import Floats
from kingpost.model.geometry import support_axes
from kingpost.model.kinds import FREEDOMS
from kingpost.model.records import Settlement, Support

# By grid and component: the movement imposed, and the card that says so.
Held = dict[tuple[int, int], tuple[float, Card]]
# Directions that agree to the digits of a small field are one.
_SAME = 1e-6


def listed_ids(card: Card, start: int, name: str, existing: list[int]) -> Iterator[int]:
    """The ids from field `start` on. Of those in a THRU range, only the existing ones, which are in order."""
    fields = [k for k in range(start, len(card.fields)) if card.fields[k]]
    n = 0
    while n < len(fields):
        first = card.integer(fields[n], name)
        if n + 2 < len(fields) and card.fields[fields[n + 1]] == "THRU":
            low, high = sorted((first, card.integer(fields[n + 2], name)))
            yield from existing[bisect_left(existing, low) : bisect_right(existing, high)]
            n += 2
        elif existing[(at := bisect_left(existing, first)) : at + 1] == [first]:
            yield first
        elif first:
            raise card.fault(fields[n], f"there is no {name} {first}", "correct the id, or add the card")
        n += 1


class Supports:
    def __init__(self, bulk: Bulk, grids: Grids, subcases: list[Subcase]) -> None:
        self.bulk, self.grids = bulk, grids
        self.direct, self.unions = bulk.sets("SPC", "SPC1"), bulk.sets("SPCADD")
        self.imposed = bulk.sets("SPCD")
        self._ids = sorted(grids.table.cards)
        self._permanent: Held = {}
        for grid in grids.table.values.values():
            with bulk.checking():
                self._permanent |= {(grid.id, k): (0.0, grid.card) for k in grids.permanent(grid)}
        self._sets: dict[int, Held] = {}
        self.held = self._selected(subcases[0])
        self._moved = {subcase.id: self._movements(subcase) for subcase in subcases}
        self._angles: dict[int, float] = {}

    def _selected(self, subcase: Subcase) -> Held:
        """Set -1 stands for all sets together."""
        id, place = subcase.sets.get("SPC", (0, subcase.place))
        if id not in self._sets:
            self._sets[id] = held = dict(self._permanent)
            if id > 0 and id not in self.direct and id not in self.unions:
                self.bulk.log.warning(f"there is no SPC set {id}", place, "correct the id, or add the SPC cards")
            if id in self.direct and id in self.unions:
                message = (
                    f"SPCADD {id} and the SPC cards of the same id are taken together; MSC Nastran drops the cards"
                )
                self.bulk.log.warning(message, self.unions[id][0].place(), "give each set an id of its own")
            for member in self.direct if id < 0 else self._members(id):
                for card in self.direct.get(member, ()):
                    with self.bulk.checking():
                        self._hold(card, held)
        return self._sets[id]

    def _members(self, id: int) -> list[int]:
        found, waiting = {id: None}, [id]
        while waiting:
            for card in self.unions.get(waiting.pop(), ()):
                with self.bulk.checking():
                    for k in range(1, len(card.fields)):
                        if (member := card.integer(k, "a set id", 0)) and member not in found:
                            found[member] = None
                            waiting.append(member)
                            if member not in self.direct and member not in self.unions:
                                self.bulk.log.warning(f"{card}: there is no SPC set {member}", card.place(k), "add it")
        return list(found)

    def _entries(self, card: Card) -> Iterator[tuple[int, int, float]]:
        if card.name == "SPC1":
            components = card.components(1, "C")
            yield from ((id, k, 0.0) for id in listed_ids(card, 2, "grid", self._ids) for k in components)
            return
        card.ends_at(7)
        for start in (1, 4):
            if start == 1 or card.integer(start, "G", 0):
                id, value = self.grids.table.of(card, start, "G").id, card.real(start + 2, "D")
                yield from ((id, k, value) for k in card.components(start + 1, "C"))

    def _hold(self, card: Card, held: Held) -> None:
        for id, k, value in self._entries(card):
            before, other = held.get((id, k), (0.0, card))
            if before and value and before != value:
                message = f"component {k + 1} of grid {id} is moved by {value:g}, but by {before:g} at {other.place()}"
                raise card.fault(None, message, "keep one of the two")
            held[id, k] = (before or value, card)

    def _movements(self, subcase: Subcase) -> dict[tuple[int, int], float]:
        held = self._selected(subcase)
        if held.keys() != self.held.keys():
            place = subcase.sets.get("SPC", (0, subcase.place))[1]
            reason = "the supports differ from one subcase to another, and a model has one set of supports"
            self.bulk.refusals.refuse("SPC", reason, place, "make a deck for each SPC set")
        moved = {key: value for key, (value, _) in held.items() if value}
        imposed: Held = {}
        for card in self.imposed.get(subcase.sets.get("LOAD", (0,))[0], ()):
            with self.bulk.checking():
                self._hold(card, imposed)
        for (id, k), (value, card) in imposed.items():
            with self.bulk.checking():
                if (id, k) not in held:
                    message = f"it moves component {k + 1} of grid {id}, which subcase {subcase.id} does not hold"
                    raise card.fault(None, message, "add that component to the SPC set")
                moved[id, k] = value
        return {key: value for key, value in moved.items() if value and key in self.held}

    def _springs(self) -> dict[tuple[int, int], tuple[float, Card]]:
        rates = Table(self.bulk, "PELAS", lambda card, k: card.real(k + 1, "K")).add("PELAS", pairs=("PELAS",))
        still = self.held.keys() - {key for moved in self._moved.values() for key in moved}
        springs: dict[tuple[int, int], tuple[float, Card]] = {}
        for card in self.bulk.named("CELAS1", "CELAS2"):
            with self.bulk.checking():
                rate = card.real(1, "K") if card.name == "CELAS2" else rates.of(card, 1, "PID", card.integer(0, "EID"))
                both = [self._spring_end(card, k) for k in (2, 4) if card.integer(k, "G", 0)]
                ends = [end for end in both if end not in still]
                self.grids.markers.update(id for id, k in both if (id, k) in still)
                if len(ends) == 2:
                    self.bulk.refuse(card, "between two grids", "only a spring to the ground is modelled")
                elif ends and ends[0] not in self.held:
                    springs[ends[0]] = (springs.get(ends[0], (0.0,))[0] + rate, card)
        return springs

    def _spring_end(self, card: Card, k: int) -> tuple[int, int]:
        if len(components := card.components(k + 1, "C")) != 1:
            raise card.fault(
                k + 1, "a spring acts on one component of a grid", "give one digit; scalar points are not read"
            )
        return self.grids.table.of(card, k, "G").id, components.pop()

    def records(self) -> list[Support]:
        """Each grid's constraints and springs, in axes turned about Z if they need to be."""
        fixed: dict[int, Floats] = defaultdict(lambda: np.zeros(6))
        rates: dict[int, Floats] = defaultdict(lambda: np.zeros(6))
        cards = {}
        for (id, k), (_, cards[id]) in self.held.items():
            fixed[id][k] = 1.0
        for (id, k), (rate, cards[id]) in self._springs().items():
            rates[id][k] = rate
        supports = []
        for id in filter(cards.__contains__, self.grids.table.cards):
            with self.bulk.checking():
                supports += self._support(id, fixed[id], rates[id], cards[id])
        return supports

    def _support(self, id: int, fixed: Floats, rates: Floats, card: Card) -> list[Support]:
        own, angle = self.grids.freedoms(self.grids.table[id]), 0.0
        if own is not BASIC.axes:
            for angle in (0.0, *(round(degrees(atan2(y, x)), 12) for x, y, _ in own)):
                turn = np.kron(np.eye(2), support_axes(angle) @ own.T)
                turned = [turn * values @ turn.T for values in (fixed, rates)]
                if all(np.abs(each - np.diag(each.diagonal())).max() <= _SAME * np.abs(each).max() for each in turned):
                    fixed, rates = (
                        each.diagonal() * (np.abs(each.diagonal()) > _SAME**2 * each.max()) for each in turned
                    )
                    break
            else:
                reason = f"grid {id} is held along a skew direction, and a support can be turned only about Z"
                self.bulk.refuse(card, "in a skew CD system", reason)
                return []
        self._angles[id] = angle
        held = tuple(name for name, share in zip(FREEDOMS, fixed, strict=True) if share > 0.5)
        springs = {name: float(k) for name, k in zip(FREEDOMS, rates, strict=True) if k and name not in held}
        return [self.bulk.mark(Support(str(id), held, springs, angle), card)]

    def settlements(self, subcase: Subcase) -> list[Settlement]:
        """Call `records` first."""
        moves: dict[int, Floats] = defaultdict(lambda: np.zeros((2, 3)))
        for (id, k), value in self._moved[subcase.id].items():
            moves[id].flat[k] = value
        found = []
        for id in filter(self._angles.__contains__, moves):
            turn = self.grids.freedoms(self.grids.table[id]) @ support_axes(self._angles[id]).T
            # What strays into a free direction is only the rounding of the coordinate system.
            reach = (np.array([(id, k) in self.held for k in range(6)]).reshape(2, 3) @ turn**2) > 0.5
            values = [cleaned(each) for each in moves[id] @ turn * reach]
            found.append(Settlement(str(id), *np.concatenate(values).tolist()))
        return found
