"""Checks ids, materials, sections, nodes and supports."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from kingpost.model.arrays import median
from kingpost.model.geometry import PARALLEL
from kingpost.model.kinds import FREEDOMS, freedoms_of, is_flat
from kingpost.model.shapes import shape_fault
from kingpost.model.validation.checks import LARGEST, Checks, numbers_of


class PartChecks(Checks):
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
                for name, value in numbers_of(record):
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
            level = median(points[:, 2])
            for k in np.flatnonzero(np.abs(points[:, 2] - level) > PARALLEL * self.geometry.size):
                message = f"node {nodes[k].id} has z = {nodes[k].z:g}, off the X-Y plane of a {self.kind}"
                self.error(nodes[k], message, "correct z, or make the kind space_truss or space_frame")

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
