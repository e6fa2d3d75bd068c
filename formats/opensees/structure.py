"""The statements that build the structure in OpenSees: nodes, elements, joints and supports."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kingpost.formats.common.equivalents.idle import Idle
from kingpost.formats.common.equivalents.ids import Numbering, spare_numbers
from kingpost.formats.opensees.code import Code, call, times
from kingpost.model.arrays import Floats
from kingpost.model.geometry import Geometry, support_axes
from kingpost.model.kinds import COMPONENTS, FREEDOMS, Kind
from kingpost.model.records import Material, Section, Support
from kingpost.model.structure import Model

LARGEST_TAG = 999_999_999
# The element needs both shear areas. One this many times A adds nothing to the deflection.
_NO_SHEAR = 1e14


def components_of(kind: Kind) -> tuple[int, ...]:
    """The freedoms of an OpenSees node. A grid is a space frame that is held in its plane."""
    return COMPONENTS["space_frame" if kind == "grid" else kind]


class Element(NamedTuple):
    """`length` is that between any rigid zones. `area` is as the script has it."""

    tag: int
    type: str
    length: float
    material: Material
    section: Section
    area: float | Code


class Structure:
    """The model must have uniform members, with every property that OpenSees asks for."""

    def __init__(self, model: Model, numbers: Numbering) -> None:
        self.model, self.numbers, self.geometry = model, numbers, Geometry(model)
        self.components = list(components_of(model.kind))
        self.dimensions = 2 if model.kind.startswith("plane") else 3
        self.lines: dict[str, list[str]] = defaultdict(list)
        self.elements: list[Element] = []
        # The further nodes that belong to a node: the faces of rigid zones, released ends, and the ground.
        self.attached: dict[int, list[int]] = defaultdict(list)
        self.grounds: dict[int, int] = {}
        # Settlements need the Transformation handler, which in OpenSees 3.7 misplaces nodes tied by equalDOF.
        self.settles = any(case.settlements for case in model.load_cases)
        self.large_factors: set[str] = set()
        self._node_tags = spare_numbers(numbers.nodes.values(), LARGEST_TAG)
        self._element_tags = spare_numbers(numbers.members.values(), LARGEST_TAG)
        self._transforms: dict[tuple[float, ...], int] = {}
        self._sections = {section.id: section for section in model.sections}
        self._materials = {material.id: material for material in model.materials}
        self._measure_stiffness()
        for node, point in zip(model.nodes, self.geometry.points, strict=True):
            self._node("nodes", numbers.nodes[node.id], point)
        for id in dict.fromkeys(member.material for member in model.members if model.is_bar(member)):
            line = call(
                "ops.uniaxialMaterial", "Elastic", numbers.materials[id], self._materials[id].E, remark=repr(id)
            )
            self.lines["materials"].append(line)
        for row in range(len(model.members)):
            self._member(row)
        for support in model.supports:
            self._support(support)

    def _measure_stiffness(self) -> None:
        """What a spring or an area must outweigh to count as rigid: [member or node, translation or rotation]."""
        model, rows = self.model, []
        for member, full in zip(model.members, self.geometry.lengths.tolist(), strict=True):
            E, section = self._materials[member.material].E, self._sections[member.section]
            length, axial = full - member.rigid_i - member.rigid_j, E * section.A
            bending = 0.0 if model.is_bar(member) else 12 * E * max(section.Iy, section.Iz, section.J) / length**3
            rows.append((axial / length, bending, bending * full**2, member.inextensible and model.kind != "grid"))
        along, across, turning, rigid = np.array(rows).T
        springs = [k for each in model.supports for name, k in each.springs.items() if name.startswith("u")]
        self.stiffest = float(max([(along * (1 - rigid)).max(), across.max(), *springs]) or along.max())
        self.area_factor = float(self.stiffest / along[rigid > 0].min()) if rigid.any() else 0.0
        self._of_member = np.stack([np.maximum(np.where(rigid, self.stiffest, along), across), turning], axis=1)
        self._of_node = np.zeros((len(model.nodes), 2))
        np.maximum.at(self._of_node, self.geometry.ends, self._of_member[:, None])
        self._of_node[self._of_node == 0] = self.stiffest

    def _node(self, block: str, tag: int, point: Floats) -> None:
        self.lines[block].append(call("ops.node", tag, *point[: self.dimensions].tolist()))

    def _attach(self, block: str, owner: int, point: Floats) -> int:
        self.attached[owner].append(tag := next(self._node_tags))
        self._node(block, tag, point)
        return tag

    def _member(self, row: int) -> None:
        model, member = self.model, self.model.members[row]
        material, section = self._materials[member.material], self._sections[member.section]
        tag, area = self.numbers.members[member.id], section.A
        length = float(self.geometry.lengths[row]) - member.rigid_i - member.rigid_j
        written: float | Code = area
        if member.inextensible and model.kind != "grid":
            written = times(area * self.area_factor, "inextensible")
            self.large_factors.add("inextensible")
        E, G, flat = material.E, material.G, self.dimensions == 2
        shear_areas = [value for k, value in ((5, section.Ay), (4, section.Az)) if k in COMPONENTS[model.kind]]
        values: list[object]
        if model.is_bar(member):
            name, ends = "Truss", [self.numbers.nodes[member.i], self.numbers.nodes[member.j]]
            values = [written, self.numbers.materials[material.id]]
        else:
            ends, transform = [self._end(row, 0), self._end(row, 1)], self._transform(row)
            inertias = [section.Iz] if flat else [section.J, section.Iy, section.Iz]
            if any(shear_areas):
                given = [value or _NO_SHEAR * area for value in (section.Ay, section.Az)[: self.dimensions - 1]]
                name, values = "ElasticTimoshenkoBeam", [E, G, written, *inertias, *given, transform]
            else:
                name, values = "elasticBeamColumn", [written, E, *[G] * (not flat), *inertias, transform]
                values += ["-alpha", material.alpha, "-depth", 1.0] if flat and material.alpha else []
        self.lines[name].append(call("ops.element", name, tag, *ends, *values))
        self.elements.append(Element(tag, name, length, material, section, written))

    def _transform(self, row: int) -> int:
        z = tuple(self.geometry.axes[row, 2].tolist()) if self.dimensions == 3 else ()
        if z not in self._transforms:
            self._transforms[z] = len(self._transforms) + 1
            self.lines["axes"].append(call("ops.geomTransf", "Linear", self._transforms[z], *z))
        return self._transforms[z]

    def _end(self, row: int, end: int) -> int:
        """The node that the element ends at: past any rigid zone, and then past any release."""
        member, axes = self.model.members[row], self.geometry.axes[row]
        owner = tag = self.numbers.nodes[(member.i, member.j)[end]]
        arm = (member.rigid_i, -member.rigid_j)[end]
        point = self.geometry.points[self.geometry.ends[row, end]] + arm * axes[0]
        if arm:
            tag = self._attach("joints", owner, point)
            rates = self._rigid((0, 3), self._of_member[row]).values()
            link = (next(self._element_tags), owner, tag, *rates, self._transform(row))
            self.lines["joints"].append(call("rigid_zone", *link, remark=f"member {member.id!r}"))
        releases = (member.releases_i, member.releases_j)[end]
        if not (free := [k for k in COMPONENTS[self.model.kind] if FREEDOMS[k] in releases]):
            return tag
        twin = self._attach("joints", owner, point)
        held = [k for k in self.components if k not in free]
        direct, skew = ([], held) if self.settles else self.sort_out(held, axes)
        remark = f"member {member.id!r} releases {' '.join(FREEDOMS[k] for k in free)}"
        if direct:
            self.lines["joints"].append(call("ops.equalDOF", tag, twin, *map(self.dof, direct), remark=remark))
        self._springs("joints", tag, twin, axes, self._rigid(skew, self._of_member[row]), "" if direct else remark)
        return twin

    def sort_out(self, held: Sequence[int], axes: Floats) -> tuple[list[int], list[int]]:
        """Freedoms in turned axes: the global ones that they hold outright, and those that are left, which are skew."""
        rows = np.kron(np.eye(2), axes)
        direct = [k for k in self.components if np.abs(np.delete(rows, held, axis=0)[:, k]).sum() < 1e-14]
        return direct, [k for k in held if np.abs(np.delete(rows[k], direct)).sum() > 1e-14]

    def dof(self, component: int) -> int:
        return self.components.index(component) + 1

    def _rigid(self, freedoms: Sequence[int], stiffness: Floats) -> dict[int, float | Code]:
        self.large_factors.update(["rigid"] if freedoms else [])
        return {k: times(float(f"{stiffness[k // 3]:.2g}"), "rigid") for k in freedoms}

    def _springs(self, block: str, a: int, b: int, axes: Floats, rates: dict[int, float | Code], remark: str) -> None:
        if rates:
            by_name = {FREEDOMS[k]: rate for k, rate in rates.items()}
            line = call("springs", next(self._element_tags), a, b, by_name, *axes[:2].tolist(), remark=remark)
            self.lines[block].append(line)

    def _fix(self, block: str, tag: int, held: Sequence[int]) -> None:
        if held:
            self.lines[block].append(call("ops.fix", tag, *(int(k in held) for k in self.components)))

    def _ground(self, block: str, row: int) -> int:
        owner = self.numbers.nodes[self.model.nodes[row].id]
        if owner not in self.grounds:
            self.grounds[owner] = self._attach(block, owner, self.geometry.points[row])
            self._fix(block, self.grounds[owner], self.components)
        return self.grounds[owner]

    def fixed_at(self, support: Support) -> tuple[list[int], list[int]]:
        held = [k for k in COMPONENTS[self.model.kind] if FREEDOMS[k] in support.fixed]
        return self.sort_out(held, support_axes(support.angle))

    def _support(self, support: Support) -> None:
        tag, row = self.numbers.nodes[support.node], self.geometry.node_index[support.node]
        direct, skew = self.fixed_at(support)
        self._fix("supports", tag, direct)
        rates = self._rigid(skew, self._of_node[row]) | {FREEDOMS.index(n): k for n, k in support.springs.items() if k}
        if rates:
            self._springs("supports", self._ground("supports", row), tag, support_axes(support.angle), rates, "")

    def steady(self, idle: Sequence[Idle]) -> None:
        """Holds what nothing else resists."""
        if self.model.kind == "grid":
            self.lines["plane"] += ["for node in NODES.values():", "    ops.fix(node, 1, 1, 0, 0, 0, 1)"]
        for each in idle:
            tag, half = self.numbers.nodes[self.model.nodes[each.node].id], int(each.direction[3:].any())
            if each.freedom is not None:
                self._fix("idle", tag, [each.freedom])
                continue
            x = each.direction[3 * half : 3 * half + 3]
            y = np.cross([0.0, 0.0, 1.0] if abs(x[2]) < 0.9 else [1.0, 0.0, 0.0], x)
            # A ground of its own, since that of a support may settle.
            ground = self._attach("idle", tag, self.geometry.points[each.node])
            self._fix("idle", ground, self.components)
            self._springs("idle", ground, tag, np.array([x, y]), {3 * half: float(self._of_node[each.node, half])}, "")
