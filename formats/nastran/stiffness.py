"""Zero stiffnesses, rods that twist and bars that are freed at both ends, all as releases."""

from collections import defaultdict
from math import pi

import numpy as np

from kingpost.formats.common.equivalents.spans import span_of
from kingpost.formats.nastran.elements import Element, is_rod
from kingpost.model.diagnostics import Log, named
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import COMPONENTS, FREEDOMS
from kingpost.model.structure import Model

_PLANES = ((1, 5), (2, 4))
_NAMES = {0: "axial force", 3: "torsion", 1: "shear along y", 2: "shear along z"}


class Stiffness:
    """Changes the members in place."""

    def __init__(self, elements: list[Element], model: Model, log: Log, *, rods_twist: bool) -> None:
        self.elements, self.log = elements, log
        # By member: the local components in which it can carry no load of its own.
        self.slack: dict[str, set[int]] = defaultdict(set)
        self.kept: dict[int, list[Element]] = defaultdict(list)
        for element in elements:
            found = element.property
            if is_rod(element.card) and not (rods_twist and found.section.J * found.substance.material.G):
                continue
            if found.is_known:
                self._release(element)
        self._refuse_slack_loads(model)

    def _release(self, element: Element) -> None:
        member, section = element.member, element.property.section
        i, j = ({FREEDOMS.index(name) for name in names} for names in (member.releases_i, member.releases_j))
        slack = self.slack[member.id]
        for k, stiffness in ((0, section.A), (3, section.J * element.property.substance.material.G)):
            if k in i & j:
                self.kept[k].append(element)
            if k in i & j or not stiffness:
                slack.add(k)
                i, j = i - {k}, j | {k}
        for (shear, turn), inertia in zip(_PLANES, (section.Iz, section.Iy), strict=True):
            if not inertia or (turn in i & j and shear in i | j) or (shear in i & j and turn in i | j):
                slack |= {shear, turn}
                i, j = i - {shear} | {turn}, j - {shear} | {turn}
            elif shear in i & j:
                self.kept[shear].append(element)
                slack.add(shear)
                i -= {shear}
        member.type = None
        member.releases_i, member.releases_j = (tuple(FREEDOMS[k] for k in sorted(end)) for end in (i, j))

    def _refuse_slack_loads(self, model: Model) -> None:
        geometry = Geometry(model)
        for load in (load for case in model.load_cases for load in case.member if self.slack.get(load.member)):
            row = geometry.member_index[load.member]
            span = span_of(load, geometry.axes[row], float(geometry.lengths[row]))
            sizes = np.abs(span.first) + np.abs(span.last)
            if sizes[list(self.slack[load.member])].max() > 1e-9 * sizes.max():
                message = f"element {load.member} is loaded in a direction in which it has no stiffness, or no hold"
                cure = "give it the property that it lacks, or remove a pin flag at one end"
                self.log.error(message, model.origin.place(load), cure, members=(load.member,))

    def fit(self, model: Model) -> None:
        """Once the kind is known, drops what it has no use for."""
        own = COMPONENTS[model.kind]
        is_loaded = any(case.member for case in model.load_cases)
        stood_in = set()
        for member, _, _, found, _ in self.elements:
            only_stretches = set(own) - self.slack.get(member.id, set()) == {0}
            if only_stretches and not (member.rigid_i or member.rigid_j):
                member.type, member.releases_i, member.releases_j, member.y_axis = "truss", (), (), None
            if member.type == "truss":
                member.type = None if model.kind.endswith("truss") else "truss"
                continue
            member.releases_i, member.releases_j = (
                tuple(name for name in names if FREEDOMS.index(name) in own)
                for names in (member.releases_i, member.releases_j)
            )
            needed = [name for k, name in ((0, "A"), (4, "Iy"), (5, "Iz")) if k in own and (is_loaded or k == 0)]
            if found.is_known and any(not getattr(found.section, name) for name in needed):
                stood_in.add((found.section.id, *needed))
        self._stand_in(model, stood_in)
        for k, elements in self.kept.items():
            if k in own:
                which = named("element", [each.member.id for each in elements])
                message = f"pin flags release {_NAMES[k]} at both ends of {which}. End A is kept held, to no effect"
                self.log.note(message, elements[0].card.place(8))

    def _stand_in(self, model: Model, needs: set[tuple[str, ...]]) -> None:
        """The analysis asks for these properties even where releases leave them no effect."""
        sections = {section.id: section for section in model.sections}
        for id, *names in needs:
            section = sections[id]
            inertia = max(section.Iz, section.Iy) or section.J / 2 or section.A**2 / (4 * pi) or 1.0
            for name in names:
                setattr(
                    section, name, getattr(section, name) or ((4 * pi * inertia) ** 0.5 if name == "A" else inertia)
                )
        if ids := sorted(id for id, *_ in needs):
            message = f"what is zero in {named('section', ids)} is released, and has a nominal value"
            self.log.note(message, model.origin.place(sections[ids[0]]))
