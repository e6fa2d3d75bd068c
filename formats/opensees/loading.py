"""The statements of one load case. A load is OpenSees's own wherever its element takes that load."""

from collections.abc import Mapping
from math import isclose

import numpy as np

from kingpost.formats.common.equivalents import fixed_ends
from kingpost.formats.common.equivalents.loads import summed_at_nodes, summed_temperatures
from kingpost.formats.common.equivalents.spans import Span, span_of, to_global
from kingpost.formats.opensees.code import Code, call, literal, times
from kingpost.formats.opensees.structure import Element, Structure
from kingpost.model.arrays import Floats
from kingpost.model.geometry import support_axes
from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.records import LoadCase, MemberLoad, Temperature


class Loading:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.geometry, self.tags = structure, structure.geometry, structure.numbers.nodes
        self.supports = {support.node: support for support in structure.model.supports}

    def blocks(self, case: LoadCase, carried: Mapping[str, Floats]) -> list[tuple[str, list[str]]]:
        """`carried` holds, by member, the global loads on its two nodes that stand for loads on it."""
        nodal = [call("ops.load", self.tags[w.node], *self._own([getattr(w, n) for n in FORCES])) for w in case.nodal]
        settled = summed_at_nodes(case.settlements, FREEDOMS)
        return [
            ("Loads on nodes", nodal),
            ("Loads on members", [line for load in case.member for line in self._member_load(load)]),
            (
                "Loads on truss members and rigid zones, which pass straight to the nodes",
                [call("carry", id, *map(self._own, loads)) for id, loads in carried.items()],
            ),
            ("Temperature and misfit", [self._temperature(heat) for heat in summed_temperatures(case)]),
            ("Settlements", [line for node, moves in settled.items() for line in self._settlement(node, moves)]),
        ]

    def _own(self, six: Floats | list[float]) -> list[float]:
        return [float(six[k]) for k in self.structure.components]

    def _member_load(self, load: MemberLoad) -> list[str]:
        row = self.geometry.member_index[load.member]
        element, axes = self.structure.elements[row], self.geometry.axes[row]
        span, zone = span_of(load, axes, float(self.geometry.lengths[row])), self.geometry.model.members[row].rigid_i
        span = span._replace(a=span.a - zone, b=span.b - zone)
        if not (span.first.any() or span.last.any()):
            return []
        if values := self._native(span, element, self._side(row)):
            return [call("ops.eleLoad", "-ele", element.tag, "-type", *values)]
        loads = to_global(fixed_ends.of_load(span, element.length, element.material, element.section), axes)
        remark = f"{load.__struct_config__.tag} load, {load.dir}".replace("_", " ")
        return [call("end_loads", element.tag, *map(self._own, loads), remark=remark)]

    def _side(self, row: int) -> float:
        """-1 where a plane member's y axis is opposite to the one that OpenSees gives it."""
        return float(np.sign(self.geometry.axes[row, 2, 2])) if self.structure.dimensions == 2 else 1.0

    def _native(self, span: Span, element: Element, side: float) -> list[object]:
        if span.first[3:].any() or span.last[3:].any():
            return []
        flat = self.structure.dimensions == 2
        first, last = ([side * w[1], w[0]] if flat else [w[1], w[2], w[0]] for w in (span.first, span.last))
        a, b = (min(max(x / element.length, 0.0), 1.0) for x in (span.a, span.b))
        if first == last and a == 0 and isclose(b, 1, rel_tol=1e-14):
            return ["-beamUniform", *first]
        if element.type != "elasticBeamColumn":
            return []
        if span.a == span.b:
            return ["-beamPoint", *first[:-1], a, first[-1]]
        if flat:
            return ["-beamUniform", *first, a, b, *last]
        # In space, the element takes the first intensity of a varying load for the whole of it.
        return ["-beamUniform", *first, a, b] if first == last else []

    def _temperature(self, heat: Temperature) -> str:
        row = self.geometry.member_index[heat.member]
        element, axes = self.structure.elements[row], self.geometry.axes[row]
        if element.type == "Truss":
            material = self.structure.numbers.materials[element.material.id]
            return call("lengthen", element.tag, element.area, material, element.material.alpha * heat.dT)
        if element.type == "elasticBeamColumn" and self.structure.dimensions == 2:
            half = self._side(row) * heat.gradient_y / 2
            return call("ops.eleLoad", "-ele", element.tag, "-type", "-beamTemp", heat.dT + half, heat.dT - half)
        loads = to_global(fixed_ends.of_temperature(heat, element.material, element.section), axes)
        ends: list[list[float | Code]] = [[*self._own(each)] for each in loads]
        if isinstance(element.area, Code):
            for end, load in zip(ends, loads * self.structure.area_factor, strict=True):
                end[: self.structure.dimensions] = [times(f, "inextensible") for f in load[: self.structure.dimensions]]
        return call("end_loads", element.tag, *ends, remark=f"rise {literal(heat.dT)}")

    def _settlement(self, node: str, moves: list[float]) -> list[str]:
        if not any(moves):
            return []
        structure, support, tag = self.structure, self.supports[node], self.tags[node]
        direct, skew = structure.fixed_at(support)
        moved = to_global(np.array(moves), support_axes(support.angle)).tolist()
        targets = dict.fromkeys(structure.components, structure.grounds[tag]) if skew else {}
        targets |= dict.fromkeys(direct, tag)
        return [call("settle", target, structure.dof(k), moved[k]) for k, target in targets.items() if moved[k]]
