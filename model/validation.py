"""Checks that a model is consistent. It need not be complete: see `completeness`."""

from collections.abc import Iterable, Sequence
from math import isfinite
from typing import Any

import numpy as np

from kingpost.model.diagnostics import Log, named, suggestion
from kingpost.model.geometry import LENGTH_TOLERANCE, PARALLEL, Geometry, field_array
from kingpost.model.kinds import COMPONENTS, FORCES, FREEDOMS, Kind, freedoms_of, is_flat, is_truss
from kingpost.model.records import (
    DistributedLoad,
    DistributedMoment,
    LoadCase,
    Member,
    MemberLoad,
    PointMoment,
    Section,
    SpreadLoad,
)
from kingpost.model.shapes import STIFFNESS_PROPERTIES, by_properties, shape_fault
from kingpost.model.structure import Model

# Squares and fourth powers of larger numbers overflow.
LARGEST = 1e60
# A member shorter than this share of the structure has no length.
_NO_LENGTH = 1e-12
_AS_FRAME: dict[Kind, Kind] = {"plane_truss": "plane_frame", "space_truss": "space_frame"}


def validate(model: Model, log: Log) -> Geometry:
    """Logs every fault, and returns the geometry, which is sound only if there was none."""
    checks = _Checks(model, log)
    with np.errstate(all="ignore"):
        checks.ids()
        checks.properties()
        checks.nodes()
        checks.members()
        checks.supports()
        for case in model.load_cases:
            checks.loads(case)
        checks.combinations()
    return checks.geometry


def _numbers(record: Any) -> Iterable[tuple[str, float]]:
    for name in record.__struct_fields__:
        if isinstance(value := getattr(record, name), float | int):
            yield name, value


def _sound(value: float) -> bool:
    return isfinite(value) and abs(value) < LARGEST


class _Checks:
    def __init__(self, model: Model, log: Log) -> None:
        self.model, self.log, self.kind = model, log, model.kind
        self.geometry = Geometry(model)
        self.sections = {section.id: section for section in model.sections}
        self.lengths = np.full(len(model.members), np.nan)  # NaN where a member's ends are at fault
        self.fixed = {support.node: support.fixed for support in model.supports}

    def error(self, record: Any, message: str, help: str = "") -> None:
        member = record.id if isinstance(record, Member) else getattr(record, "member", None)
        node = getattr(record, "node", None)
        about = {"members": (member,) if isinstance(member, str) else (), "nodes": (node,) if node else ()}
        self.log.error(message, self.model.origin.place(record), help, **about)

    def finite(self, record: Any, what: str, numbers: Iterable[tuple[str, float]] | None = None) -> bool:
        faults = [
            (name, value) for name, value in (_numbers(record) if numbers is None else numbers) if not _sound(value)
        ]
        for name, value in faults:
            self.error(record, f"{what}: {name} is {value}", f"give a finite number, smaller than {LARGEST:g}")
        return not faults

    def ids(self) -> None:
        model = self.model
        groups: dict[str, Sequence[Any]] = {
            "material": model.materials,
            "section": model.sections,
            "node": model.nodes,
            "member": model.members,
            "load case or combination": [*model.load_cases, *model.combinations],
        }
        for noun, records in groups.items():
            ids = {record.id for record in records}
            if len(ids) == len(records) and "" not in ids:
                continue
            seen = set()
            for record in records:
                if not record.id:
                    self.error(record, f"a {noun} has no id", "give it one")
                elif record.id in seen:
                    self.error(record, f"{noun} {record.id} is defined twice", "give each one an id of its own")
                seen.add(record.id)

    def properties(self) -> None:
        groups: dict[str, Sequence[Any]] = {"material": self.model.materials, "section": self.model.sections}
        for noun, records in groups.items():
            for record in records:
                self.finite(record, f"{noun} {record.id}")
                for name, value in _numbers(record):
                    if value < 0 and name != "alpha":
                        self.error(
                            record, f"{noun} {record.id}: {name} is negative, {value:g}", "give a positive value"
                        )
                    elif 0 < value < 1 / LARGEST:
                        self.error(record, f"{noun} {record.id}: {name} is too small, {value:g}", "check its exponent")
        for section in self.model.sections:
            if fault := shape_fault(section):
                self.error(section, f"section {section.id} {fault}", "correct its shape or its dimensions")
            elif section.shear_deformation and not (section.shape or section.Ay or section.Az):
                self.error(section, f"section {section.id} has no shear area", "give it Ay, Az or a shape")

    def nodes(self) -> None:
        nodes, points = self.model.nodes, self.geometry.points
        sound = (np.abs(points) < LARGEST).all(axis=1)
        for k in np.flatnonzero(~sound):
            self.finite(nodes[k], f"node {nodes[k].id}")
        if is_flat(self.kind) and sound.all() and nodes:
            level = np.median(points[:, 2])
            for k in np.flatnonzero(np.abs(points[:, 2] - level) > PARALLEL * self.geometry.size):
                message = f"node {nodes[k].id} has z = {nodes[k].z:g}, off the X-Y plane of a {self.kind}"
                self.error(nodes[k], message, "correct z, or make the kind space_truss or space_frame")

    def members(self) -> None:
        model, geometry = self.model, self.geometry
        members, ends = model.members, geometry.ends
        for k, end in np.argwhere(ends < 0):
            member = members[k]
            node = (member.i, member.j)[end]
            fault = f"runs to node {node}, which does not exist" if node else f"has no node {'ij'[end]}"
            self.error(member, f"member {member.id} {fault}", "correct the member's end, or add the node")
        if model.nodes:
            self.lengths = np.where((ends >= 0).all(axis=1) & (geometry.lengths < LARGEST), geometry.lengths, np.nan)
            shortest = max(_NO_LENGTH * geometry.size, 1 / LARGEST) if _sound(geometry.size) else 0.0
            for k in np.flatnonzero(self.lengths <= shortest):
                member = members[k]
                message = f"member {member.id} has zero length: nodes {member.i} and {member.j} are at one point"
                self.error(member, message, "correct its ends, or remove it")
                self.lengths[k] = np.nan
        for k in np.flatnonzero(geometry.material_rows < 0):
            if name := members[k].material:
                cure = suggestion(name, [material.id for material in model.materials]) or "add the material"
                self.error(members[k], f"member {members[k].id} has material {name}, which does not exist", cure)
        for k in np.flatnonzero(geometry.section_rows < 0):
            self.section(members[k], members[k].section)
        for k in geometry.special:
            member = members[k]
            if self.finite(member, f"member {member.id}"):
                self.type_and_releases(member)
                self.profile(member, self.lengths[k])
                if member.y_axis is not None and isfinite(self.lengths[k]):
                    self.y_axis(member, geometry.projections[k] / self.lengths[k])
        if self.kind == "grid" and (bars := [members[k].id for k in np.flatnonzero(geometry.is_bar)]):
            self.log.error(f"a truss member carries nothing in a grid: {named('member', bars)}", help="make it a frame")

    def section(self, member: Member, name: str) -> Section | None:
        if name and name not in self.sections:
            cure = suggestion(name, self.sections) or "add the section"
            self.error(member, f"member {member.id} has section {name}, which does not exist", cure)
        return self.sections.get(name)

    def type_and_releases(self, member: Member) -> None:
        what = f"member {member.id}"
        if member.type == "frame" and is_truss(self.kind):
            self.error(member, f"{what} is a frame member in a {self.kind}", "make the kind a frame, or drop the type")
        if self.model.is_bar(member):
            if sliding := [name for name in (*member.releases_i, *member.releases_j) if name.startswith("u")]:
                message = f"{what} is a truss member, and releasing {sliding[0]} frees it"
                self.error(member, message, "remove the release, or the member")
            return
        freed: list[str] = [
            name for name in (*set(member.releases_i), *set(member.releases_j)) if name in freedoms_of(self.kind)
        ]
        faults = [f"{name} at both ends" for name in FREEDOMS[:4] if freed.count(name) == 2]
        faults += [
            f"{turn} at both ends, and {slide}"
            for slide, turn in (("uy", "rz"), ("uz", "ry"))
            if freed.count(turn) == 2 and freed.count(slide) == 1
        ]
        for fault in faults:
            self.error(member, f"{what} releases {fault}, which frees the member itself", "keep it held at one end")
        if stray := sorted({*member.releases_i, *member.releases_j} - set(freed)):
            message = f"{what} releases {', '.join(stray)}, which has no effect in a {self.kind}"
            hinge = "ry" if self.kind == "grid" else "rz"
            self.log.warning(message, self.model.origin.place(member), f"a hinge is {hinge}", members=(member.id,))

    def profile(self, member: Member, length: float) -> None:
        what = f"member {member.id}"
        if min(member.rigid_i, member.rigid_j) < 0 or member.rigid_i + member.rigid_j >= length * (1 - PARALLEL):
            message = f"{what} is {length:.10g} long, with rigid zones of {member.rigid_i:g} and {member.rigid_j:g}"
            self.error(member, message, "the zones must be positive, and leave a flexible length")
        if member.segments:
            if member.section or member.section_j:
                self.error(member, f"{what} has both a section and segments", "keep one of the two")
            total = sum(step.length for step in member.segments)
            if not all(_sound(step.length) and step.length > 0 for step in member.segments):
                self.error(member, f"{what} has a segment whose length is not positive", "give each its length")
            elif abs(total - length) > LENGTH_TOLERANCE * length:
                message = f"{what} is {length:.10g} long, but its segments add up to {total:.10g}"
                self.error(member, message, "make them add up to the length from node to node")
        steps: Sequence[Any] = member.segments or (member,)
        for step in steps:
            start = self.section(member, step.section) if member.segments else self.sections.get(step.section)
            end = self.section(member, step.section_j)
            if start and end and not shape_fault(start) and not shape_fault(end):
                self.taper(member, start, end)

    def taper(self, member: Member, start: Section, end: Section) -> None:
        what = f"member {member.id} tapers from section {start.id} to {end.id}"
        if member.taper == "dimensions":
            stated = any(getattr(section, name) for section in (start, end) for name in STIFFNESS_PROPERTIES)
            if not start.shape or start.shape != end.shape or stated:
                cure = 'give both one shape and no A, I or J, or set "taper": "properties" to vary those linearly'
                self.error(member, f"{what}, whose dimensions cannot be interpolated", cure)
                return
        a, b = by_properties(start, self.kind), by_properties(end, self.kind)
        if odd := [name for name in STIFFNESS_PROPERTIES if bool(getattr(a, name)) != bool(getattr(b, name))]:
            self.error(member, f"{what}, but only one of them has {', '.join(odd)}", "give both the same properties")

    def y_axis(self, member: Member, direction: Any) -> None:
        vector = np.array(member.y_axis)
        if not self.finite(member, f"member {member.id}", [("y_axis", value) for value in vector]):
            return
        normal = np.linalg.norm(np.cross(direction, vector))
        if normal <= PARALLEL * np.linalg.norm(vector) or normal < 1 / LARGEST:
            self.error(
                member, f"member {member.id}: y_axis lies along the member", "give a vector that points across it"
            )
        elif is_flat(self.kind) and abs(vector[2]) > PARALLEL * normal:
            message = f"member {member.id}: y_axis leaves the X-Y plane of a {self.kind}"
            self.error(member, message, "remove it, and swap Iy and Iz to turn the section; or use a space_frame")

    def known_node(self, record: Any, what: str) -> bool:
        if record.node not in self.geometry.node_index:
            self.error(record, f"{what} node {record.node}, which does not exist", "correct the id, or add the node")
        return record.node in self.geometry.node_index

    def lacks(self, record: Any, what: str, names: Iterable[str], order: Sequence[str]) -> None:
        """Refuses the names that are not among the kind's own."""
        own = [order[k] for k in COMPONENTS[self.kind]]
        if stray := [name for name in names if name not in own]:
            message = f"{what} {', '.join(stray)}, which a {self.kind} lacks"
            self.error(record, message, f"a {self.kind} has {', '.join(own)}; remove it, or change the kind")

    def supports(self) -> None:
        seen = set()
        for support in self.model.supports:
            what = f"the support of node {support.node}"
            self.known_node(support, "there is a support at")
            if support.node in seen:
                self.error(support, f"node {support.node} has two supports", "merge them into one")
            seen.add(support.node)
            self.finite(support, what, [("angle", support.angle), *support.springs.items()])
            # Holding a freedom that the kind lacks changes nothing, unless it is all that the support does.
            if not set(support.fixed) & set(freedoms_of(self.kind)) and not support.springs:
                self.lacks(support, f"{what} holds only", support.fixed, FREEDOMS)
            self.lacks(support, f"{what} has a spring in", [n for n, k in support.springs.items() if k], FREEDOMS)
            for name, stiffness in support.springs.items():
                if stiffness < 0:
                    self.error(support, f"{what} has a negative spring in {name}", "give a positive stiffness")
                elif stiffness and name in support.fixed:
                    self.error(support, f"{what} both fixes {name} and has a spring in it", "keep one of the two")

    def loads(self, case: LoadCase) -> None:
        what = f"load case {case.id}"
        forces = np.stack([field_array(case.nodal, name) for name in FORCES], axis=1)
        stray = np.delete(forces, COMPONENTS[self.kind], axis=1)
        suspect = ~(np.abs(forces) < LARGEST).all(axis=1) | (np.count_nonzero(stray, axis=1) > 0)
        for k, load in enumerate(case.nodal):
            if self.known_node(load, f"{what} loads") and suspect[k] and self.finite(load, f"{what}, node {load.node}"):
                self.lacks(load, f"{what} loads node {load.node} with", [n for n in FORCES if getattr(load, n)], FORCES)
        for each in case.settlements:
            if self.known_node(each, f"{what} moves") and self.finite(each, f"{what}, node {each.node}"):
                moved = [name for name in FREEDOMS if getattr(each, name)]
                self.lacks(each, f"{what} moves node {each.node} in", moved, FREEDOMS)
                held = self.fixed.get(each.node, ())
                if free := [name for name in moved if name in freedoms_of(self.kind) and name not in held]:
                    message = f"{what} settles node {each.node} in {', '.join(free)}, which is not fixed"
                    self.error(each, message, "fix that freedom at the node's support, or remove the settlement")
        for member_load in case.member:
            if (row := self.loaded_member(member_load, what)) is not None:
                self.member_load(member_load, what, row)
        for misfit in case.misfit:
            if self.loaded_member(misfit, what) is not None and misfit.dL:
                self.lacks(misfit, f"{what}: the misfit of member {misfit.member} acts along", ["ux"], FREEDOMS)
        for heat in case.temperature:
            if self.loaded_member(heat, what) is not None:
                acts = [
                    n for n, value in zip(FREEDOMS, (heat.dT, heat.gradient_y, heat.gradient_z), strict=False) if value
                ]
                self.lacks(heat, f"{what}: the temperature of member {heat.member} acts along local", acts, FREEDOMS)
        weight = list(zip(FORCES, case.self_weight or (), strict=False))
        if self.finite(case, f"{what}, self weight", weight):
            self.lacks(case, f"{what} has self weight along", [name for name, factor in weight if factor], FORCES)

    def loaded_member(self, load: Any, what: str) -> int | None:
        row = self.geometry.member_index.get(load.member)
        if row is None:
            self.error(load, f"{what} acts on member {load.member}, which does not exist", "correct the member's id")
        return row if row is not None and self.finite(load, f"{what}, member {load.member}") else None

    def member_load(self, load: MemberLoad, what: str, row: int) -> None:
        length = self.lengths[row]
        slack = LENGTH_TOLERANCE * length
        end = (length if load.b is None else load.b) if isinstance(load, SpreadLoad) else load.a
        if min(load.a, end) < -slack or max(load.a, end) > length + slack:
            where = f"from {load.a:g} to {end:g}" if isinstance(load, SpreadLoad) else f"at {load.a:g}"
            message = f"{what}: a load {where} lies outside member {load.member}, which is {length:.10g} long"
            self.error(load, message, "a and b are distances from node i")
        elif isinstance(load, SpreadLoad) and end <= load.a:
            message = f"{what}: a load on member {load.member} starts at {load.a:g} and ends at {end:g}"
            self.error(load, message, "b must be greater than a; leave b out to reach the member's end")
        axis = "xyz".index(load.dir.lower())
        is_moment = isinstance(load, PointMoment | DistributedMoment)
        # A truss member passes a moment in its plane to its nodes as two forces.
        components = COMPONENTS[_AS_FRAME.get(self.kind, self.kind)]
        if axis + 3 * is_moment not in components:
            message = f"{what}: member {load.member} has a {'moment about' if is_moment else 'load along'} {load.dir}"
            self.error(load, f"{message}, which a {self.kind} lacks", "correct dir, or change the kind")
        elif is_moment and self.geometry.is_bar[row]:
            along = self.geometry.projections[row, axis] / length if load.dir.isupper() and length > 0 else axis == 0
            if abs(along) > PARALLEL:
                message = f"{what}: member {load.member} is a truss member, and cannot carry a torque"
                self.error(load, message, "make it a frame member, or remove the load")
        elif isinstance(load, DistributedLoad) and load.projected and load.dir == "x":
            message = f"{what}: member {load.member} has no length projected normal to its own axis"
            self.error(load, message, "remove projected, or give a global dir")

    def combinations(self) -> None:
        cases = [case.id for case in self.model.load_cases]
        for combination in self.model.combinations:
            what = f"combination {combination.id}"
            self.finite(combination, what, combination.factors.items())
            for name in combination.factors:
                if name not in cases:
                    self.error(combination, f"{what} uses {name}, which is not a load case", suggestion(name, cases))
