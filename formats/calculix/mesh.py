"""The nodes, elements, sections and springs."""

from collections import defaultdict
from itertools import count

import numpy as np

from kingpost.formats.calculix.beams import Rectangle, rectangle_for
from kingpost.formats.calculix.lines import LARGEST_ID, data
from kingpost.formats.common.equivalents.ids import Numbering, spare_numbers
from kingpost.model.arrays import Floats
from kingpost.model.geometry import Geometry, support_axes
from kingpost.model.kinds import FREEDOMS

DIVISIONS = 8


class Mesh:
    """The members must be uniform. A frame member is DIVISIONS elements, of which the first has its number."""

    def __init__(self, geometry: Geometry, numbers: Numbering) -> None:
        self.geometry, self.model, self.numbers = geometry, geometry.model, numbers
        self.materials = {material.id: material for material in self.model.materials}
        self.sections = {section.id: section for section in self.model.sections}
        self.tags = [numbers.nodes[node.id] for node in self.model.nodes]
        # By member: the nodes between its elements.
        self.inner: dict[int, list[int]] = {}
        self._nodes = [data(tag, *point) for tag, point in zip(self.tags, geometry.points.tolist(), strict=True)]
        self._node_tags = spare_numbers(self.tags, LARGEST_ID)
        self._element_tags = spare_numbers(numbers.members.values(), LARGEST_ID)
        self._names = (f"SET{k}" for k in count(1))
        self._rectangles: dict[int, Rectangle] = {}
        self._on_beams = set(geometry.ends[~geometry.is_bar].ravel().tolist())
        self._twins: dict[int, int] = {}
        # The fixed far ends of springs.
        self.anchors: list[int] = []
        elements = [*self._trusses(), *self._frames(), *self._springs(), *self._ties()]
        self.lines = ["*NODE", *self._nodes, *elements]

    def _node(self, point: Floats) -> int:
        self._nodes.append(data(tag := next(self._node_tags), *point.tolist()))
        return tag

    def _ends(self, row: int) -> tuple[int, int, int]:
        member = self.model.members[row]
        return self.numbers.members[member.id], self.numbers.nodes[member.i], self.numbers.nodes[member.j]

    def _trusses(self) -> list[str]:
        groups, lines = defaultdict(list), []
        for row, member in enumerate(self.model.members):
            if self.geometry.is_bar[row]:
                groups[member.section, member.material].append(row)
        for (section, material), rows in groups.items():
            lines.append(f"** Section {section!a:.50}, material {material!a:.50}")
            bars = [(self._ends(row)[0], *map(self._pin, self.geometry.ends[row].tolist())) for row in rows]
            lines += self._bars(bars, self.materials[material].E, self.sections[section].A)
        return lines

    def _pin(self, node: int) -> int:
        """Where a truss element ends. It would take the rotations from a beam's node, so there it ends at a twin."""
        if node in self._on_beams and node not in self._twins:
            self._twins[node] = self._node(self.geometry.points[node])
        return self._twins.get(node, self.tags[node])

    def _ties(self) -> list[str]:
        angles, lines = {support.node: support.angle for support in self.model.supports}, []
        for node, twin in self._twins.items():
            for k, shares in enumerate(support_axes(angles.get(self.model.nodes[node].id, 0.0)).T.tolist(), 1):
                terms = [(twin, k, 1.0), *((self.tags[node], n, -share) for n, share in enumerate(shares, 1) if share)]
                lines += [str(len(terms)), data(*(value for term in terms for value in term))]
        return ["** Truss elements are pinned to the beams", "*EQUATION", *lines] if lines else []

    def _bars(self, elements: list[tuple[int, ...]], E: float, A: float) -> list[str]:
        name = next(self._names)
        lines = [f"*ELEMENT, TYPE=T3D2, ELSET={name}", *(data(*element) for element in elements)]
        lines += [f"*MATERIAL, NAME={name}", "*ELASTIC", data(float(E), 0.0)]
        return [*lines, f"*SOLID SECTION, ELSET={name}, MATERIAL={name}", data(float(A))]

    def _frames(self) -> list[str]:
        lines = []
        for row in np.flatnonzero(~self.geometry.is_bar).tolist():
            member = self.model.members[row]
            section, material = self.sections[member.section], self.materials[member.material]
            length, axes = float(self.geometry.lengths[row]), self.geometry.axes[row]
            lines.append(f"** Member {member.id!a:.40}: section {section.id!a:.30}, material {material.id!a:.30}")
            self._rectangles[row] = rectangle_for(section, material, self.model.kind, length)
            tag, i, j = self._ends(row)
            start, end = self.geometry.points[self.geometry.ends[row]]
            points = np.linspace(start, end, 2 * DIVISIONS + 1)
            nodes = [i, *map(self._node, points[1:-1]), j]
            self.inner[row] = nodes[2:-1:2]
            elements = [(next(self._element_tags) if k else tag, *nodes[k : k + 3]) for k in range(0, 2 * DIVISIONS, 2)]
            lines += self._beams(elements, axes, self._rectangles[row])
        return lines + self._stubs()

    def _beams(self, elements: list[tuple[int, ...]], axes: Floats, solid: Rectangle) -> list[str]:
        name, E = next(self._names), solid.E
        return [
            f"*ELEMENT, TYPE=B32R, ELSET={name}",
            *(data(*element) for element in elements),
            f"*ORIENTATION, NAME={name}",
            data(*axes[:2].flat),
            f"*MATERIAL, NAME={name}",
            "*ELASTIC, TYPE=ENGINEERING CONSTANTS",
            data(E, E, E, 0.0, 0.0, 0.0, solid.Gxy, solid.Gxz),
            data(E, 0.0),
            f"*BEAM SECTION, ELSET={name}, MATERIAL={name}, ORIENTATION={name}, SECTION=RECT",
            data(solid.depth, solid.width),
            data(*axes[1]),
        ]

    def _stubs(self) -> list[str]:
        """A node has true rotations only where beams meet at an angle, so an idle stub is put at the rest."""
        geometry, beams_at, lines = self.geometry, defaultdict(list), []
        for row in self._rectangles:
            for node in geometry.ends[row].tolist():
                beams_at[node].append(row)
        for node, rows in beams_at.items():
            if np.abs(geometry.directions[rows] @ geometry.directions[rows[0]]).min() > 0.5:
                solid, (x, y, z) = self._rectangles[rows[0]], geometry.axes[rows[0]]
                further = [self._node(geometry.points[node] + y * solid.depth * share) for share in (0.5, 1.0)]
                element = (next(self._element_tags), self.tags[node], *further)
                lines.append(f"** A stub that carries nothing, so that node {self.tags[node]} can be held or turned")
                lines += self._beams([element], np.array([y, -x, z]), solid)
        return lines

    def _springs(self) -> list[str]:
        """Each is a bar to the ground. CalculiX's own springs go wrong after a settlement or an earlier step."""
        lines, length = [], float(np.median(self.geometry.lengths))
        area = (length / 50) ** 2
        for support in self.model.supports:
            row = self.geometry.node_index[support.node]
            for name, direction in zip(FREEDOMS, support_axes(support.angle), strict=False):
                if rate := support.springs.get(name):
                    self.anchors.append(self._node(self.geometry.points[row] - direction * length))
                    element = (next(self._element_tags), self.anchors[-1], self._pin(row))
                    lines.append(f"** The spring in {name} at node {self.tags[row]}")
                    lines += self._bars([element], rate * length / area, area)
        return lines
