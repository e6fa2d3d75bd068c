"""The cards of each load case. Its sets take the number of its subcase."""

from kingpost.formats.common.equivalents.ids import Numbering
from kingpost.formats.common.equivalents.loads import summed_at_nodes, summed_misfits, summed_temperatures
from kingpost.formats.common.equivalents.spans import extent
from kingpost.formats.nastran.punching import card
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.records import DistributedLoad, DistributedMoment, LoadCase, MemberLoad, PointMoment, SpreadLoad


class LoadCards:
    def __init__(self, geometry: Geometry, numbers: Numbering) -> None:
        self.geometry, self.numbers = geometry, numbers

    def selections(self, case: LoadCase) -> dict[str, int]:
        wanted = {"LOAD": True, "TEMPERATURE(LOAD)": self._is_heated(case), "DEFORM": bool(case.misfit)}
        return {command: self.numbers.cases[case.id] for command, is_wanted in wanted.items() if is_wanted}

    def _is_heated(self, case: LoadCase) -> bool:
        return any(heat.dT or heat.gradient_y or heat.gradient_z for heat in case.temperature)

    def blocks(self) -> dict[str, list[str]]:
        cases = self.geometry.model.load_cases
        return {
            f"Subcase {self.numbers.cases[case.id]}": self._cards(case, self.numbers.cases[case.id]) for case in cases
        }

    def _cards(self, case: LoadCase, number: int) -> list[str]:
        nodes, members = self.numbers.nodes, self.numbers.members
        cards = [
            card(name, number, nodes[node], 0, 1.0, *vector)
            for node, load in summed_at_nodes(case.nodal, FORCES).items()
            for name, vector in (("FORCE", load[:3]), ("MOMENT", load[3:]))
            if any(vector)
        ]
        cards += [text for load in case.member if (text := self._on_bar(load, number))]
        # LOAD must select some load, and an SPCD is not one to every NASTRAN.
        cards = cards or [card("FORCE", number, next(iter(nodes.values())), 0, 0.0, 1.0, 0.0, 0.0)]
        for node, moves in summed_at_nodes(case.settlements, FREEDOMS).items():
            cards += [card("SPCD", number, nodes[node], k + 1, move) for k, move in enumerate(moves) if move]
        if self._is_heated(case):
            cards.append(card("TEMPD", number, 0.0))
            for heat in summed_temperatures(case):
                is_rod = self.geometry.is_bar[self.geometry.member_index[heat.member]]
                values = [heat.dT] if is_rod else [heat.dT, heat.gradient_y, heat.gradient_z]
                cards.append(card("TEMPRB", number, members[heat.member], *(v for v in values for _ in "AB")))
        return cards + [card("DEFORM", number, members[each.member], each.dL) for each in summed_misfits(case)]

    def _on_bar(self, load: MemberLoad, number: int) -> str:
        row = self.geometry.member_index[load.member]
        member, length = self.geometry.model.members[row], float(self.geometry.lengths[row])
        sort = "M" if isinstance(load, PointMoment | DistributedMoment) else "F"
        sort += load.dir if load.dir.isupper() else f"{load.dir.upper()}E"
        # As shares of the length between offsets, the ends are met whatever the rounding of the grids.
        flexible = length - member.rigid_i - member.rigid_j
        a, b = (min(max(round((x - member.rigid_i) / flexible, 14), 0.0), 1.0) for x in extent(load, length))
        start = (number, self.numbers.members[load.member], sort)
        if not isinstance(load, SpreadLoad):
            return card("PLOAD1", *start, "FR", a, float(load.value))
        scale = "FRPR" if isinstance(load, DistributedLoad) and load.projected and load.dir.isupper() else "FR"
        last = load.w1 if load.w2 is None else load.w2
        return card("PLOAD1", *start, scale, a, float(load.w1), b, float(last)) if b - a > 1e-11 else ""
