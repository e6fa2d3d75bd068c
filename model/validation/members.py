"""Checks each member: its ends, releases, profile and axes."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

import numpy as np

from kingpost.model.diagnostics import Log, named, suggestion
from kingpost.model.geometry import LENGTH_TOLERANCE, PARALLEL, Geometry
from kingpost.model.kinds import FREEDOMS, freedoms_of, is_flat, is_truss
from kingpost.model.records import (
    Member,
    Section,
)
from kingpost.model.shapes import STIFFNESS_PROPERTIES, by_properties, shape_fault
from kingpost.model.validation.checks import LARGEST, Checks, is_sound

# A member shorter than this share of the structure has no length.
_NO_LENGTH = 1e-12


class MemberChecks(Checks):
    def __init__(self, geometry: Geometry, log: Log) -> None:
        super().__init__(geometry, log)
        self.sections = {section.id: section for section in self.model.sections}
        self.lengths = np.full(len(self.model.members), np.nan)  # stays NaN where a member's ends are at fault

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
            shortest = max(_NO_LENGTH * geometry.size, 1 / LARGEST) if is_sound(geometry.size) else 0.0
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
            if not all(is_sound(step.length) and step.length > 0 for step in member.segments):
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
