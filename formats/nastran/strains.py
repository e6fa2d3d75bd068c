"""Temperature and DEFORM sets: the strains that elements would take if they were free."""

from collections import defaultdict
from math import isclose

from kingpost.formats.nastran.bulk import Bulk
from kingpost.formats.nastran.cards import Card
from kingpost.formats.nastran.control import Subcase
from kingpost.formats.nastran.elements import Elements, is_rod
from kingpost.formats.nastran.supports import listed_ids
from kingpost.model.diagnostics import Place, named
from kingpost.model.records import Misfit, Temperature

# By element: its mean temperature, and its gradients along y and z.
Heats = dict[int, tuple[float, float, float]]


class Strains:
    def __init__(self, bulk: Bulk, elements: Elements) -> None:
        self.bulk, self.elements, self.grids = bulk, elements.table, elements.grids.table
        self.at_grids, self.of_elements, self.misfit_sets = bulk.sets("TEMP"), bulk.sets("TEMPRB"), bulk.sets("DEFORM")
        self.defaults: dict[int, float] = {}
        for card in bulk.named("TEMPD"):
            for k in range(0, len(card.fields), 2):
                with bulk.checking():
                    if card.text(k) or card.text(k + 1):
                        self.defaults[card.integer(k, "SID")] = card.real(k + 1, "T")
        self.temperature_sets = sorted({*self.at_grids, *self.of_elements, *self.defaults})
        self._heats: dict[int, Heats] = {}
        self._count = 0

    def temperatures(self, subcase: Subcase) -> list[Temperature]:
        loaded, initial = (self._selected(subcase, name) for name in ("TEMP", "INITIAL"))
        if subcase.sets.keys() & {"TEMP", "INITIAL", "MATERIAL"} and (tables := self.bulk.named("MATT1")):
            self.bulk.refuse(tables[0], "", "properties that depend on temperature are not modelled")
        self._count += len(loaded)
        self.bulk.job.limits.require("entities", self._count, "temperatures in all the subcases", subcase.place)
        found = []
        for id, heat in loaded.items():
            element = self.elements[id]
            before = initial.get(id, (element.property.substance.reference, 0.0, 0.0))
            change = [now - then for now, then in zip(heat, before, strict=True)]
            found += [Temperature(element.member.id, *change)] if any(change) else []
        return found

    def _selected(self, subcase: Subcase, name: str) -> Heats:
        id, place = subcase.sets.get(name, (0, subcase.place))
        if id and id not in self._heats:
            self._heats[id] = self._set(id, place)
        return self._heats.get(id, {})

    def _set(self, id: int, place: Place) -> Heats:
        log = self.bulk.log
        if id not in self.temperature_sets:
            log.warning(f"there is no temperature set {id}", place, "correct the id, or add the TEMP cards")
            return {}
        at_grids = self._grid_temperatures(id)
        stated: Heats = {}
        ids = sorted(self.elements.cards)
        for card in self.of_elements.get(id, ()):
            with self.bulk.checking():
                first = int(self.elements.of(card, 1, "EID").member.id)
                stated |= dict.fromkeys([first, *listed_ids(card, 16, "element", ids)], self._heat(card))
        heats, lacking = {}, []
        for number, element in self.elements.values.items():
            ends = [at_grids.get(grid.id, self.defaults.get(id)) for grid in element.ends]
            if not element.property.substance.material.alpha:
                continue
            if number in stated:
                heats[number] = (stated[number][0], 0.0, 0.0) if is_rod(element.card) else stated[number]
            elif ends[0] is None or ends[1] is None:
                lacking.append(element.member.id)
            else:
                heats[number] = ((ends[0] + ends[1]) / 2, 0.0, 0.0)
        if lacking:
            log.error(f"set {id} gives no temperature for {named('element', lacking)}", place, "add a TEMPD card")
        elif not heats:
            log.warning(f"temperature set {id} strains nothing", place, "give the expansion A on the MAT1 cards")
        return heats

    def _grid_temperatures(self, id: int) -> dict[int, float]:
        found: dict[int, float] = {}
        for card in self.at_grids.get(id, ()):
            with self.bulk.checking():
                card.ends_at(7)
                for k in (k for k in (1, 3, 5) if card.text(k) or card.text(k + 1)):
                    grid, value = self.grids.of(card, k, "G").id, card.real(k + 1, "T")
                    if found.setdefault(grid, value) != value:
                        raise card.fault(k, f"grid {grid} already has a temperature of {found[grid]:g}", "keep one")
        return found

    def _heat(self, card: Card) -> tuple[float, float, float]:
        TA, TB, *slopes = (card.real(k, name) for k, name in enumerate(("TA", "TB", "T1A", "T1B", "T2A", "T2B"), 2))
        if not (isclose(slopes[0], slopes[1], rel_tol=1e-6) and isclose(slopes[2], slopes[3], rel_tol=1e-6)):
            reason = "the change of a gradient along a bar is not modelled"
            self.bulk.refuse(card, "with unequal gradients", reason, 4, "give both ends the mean")
        return (TA + TB) / 2, (slopes[0] + slopes[1]) / 2, (slopes[2] + slopes[3]) / 2

    def misfits(self, subcase: Subcase) -> list[Misfit]:
        id, place = subcase.sets.get("DEFORM", (0, subcase.place))
        if id and id not in self.misfit_sets:
            self.bulk.log.warning(f"there is no DEFORM set {id}", place, "correct the id, or add the DEFORM cards")
        found: dict[str, float] = defaultdict(float)
        for card in self.misfit_sets.get(id, ()):
            with self.bulk.checking():
                card.ends_at(7)
                for k in (k for k in (1, 3, 5) if card.text(k) or card.text(k + 1)):
                    found[self.elements.of(card, k, "EID").member.id] += card.real(k + 1, "D")
        return [Misfit(member, dL) for member, dL in found.items()]
