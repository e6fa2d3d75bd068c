"""The unknowns, and the rows of the continuity matrix a: a member's deformations, or a spring's."""

from dataclasses import dataclass

from kingpost.formats.xlsx.report.live.formulas import cos, is_constant, radians, sin
from kingpost.formats.xlsx.report.live.inputs import Inputs
from kingpost.formats.xlsx.report.live.members import AXIAL, LiveMember
from kingpost.formats.xlsx.report.live.pages import Page
from kingpost.model.blocks import Phrase, Text
from kingpost.model.kinds import forces_of, freedoms_of
from kingpost.model.structure import Model

NODE = Phrase("live.node")
Place = tuple[str, int]  # a node, and one of the kind's freedoms


@dataclass
class Row:
    """`terms` are in each node's own axes, held or not. A spring has no member, and its `stiffness`."""

    deformation_label: Text
    force_label: Text
    terms: dict[Place, float]
    member: LiveMember | None = None
    force: int = AXIAL
    stiffness: float = 0.0

    @property
    def is_constraint(self) -> bool:
        return self.member is not None and self.force == AXIAL and self.member.record.inextensible


class Numbering:
    """`active` freedoms are held, or resisted by something. The rest, such as the rotation of a pin, stay 0."""

    def __init__(self, model: Model, members: list[LiveMember], read: Inputs, page: Page) -> None:
        self.names, self.force_names = freedoms_of(model.kind), forces_of(model.kind)
        self.count = len(self.names)
        grid = page.grid("inclined", ["α [°]", "cos α", "sin α"], NODE)
        self.turned: dict[str, tuple[float, float]] = {}
        for support in model.supports:
            if support.angle:
                (angle,) = grid.add(support.node, [read(support, "angle")])
                self.turned[support.node] = grid.put(cos(radians(angle))), grid.put(sin(radians(angle)))
        self.held = {(each.node, self.names.index(name)) for each in model.supports for name in each.fixed}
        self.rows = [self._member_row(member, force) for member in members for force in member.forces]
        for support in model.supports:
            for name in support.springs:
                if support.springs[name] and (place := (support.node, self.names.index(name))) not in self.held:
                    label = Phrase("live.spring", freedom=self.label(place))
                    self.rows.append(Row(label, label, {place: 1.0}, stiffness=read.spring(support, name)))
        resisted = {place for row in self.rows for place in row.terms} | self.held
        self.active = [(node.id, f) for node in model.nodes for f in range(self.count) if (node.id, f) in resisted]
        self.free = [place for place in self.active if place not in self.held]

    def _member_row(self, member: LiveMember, force: int) -> Row:
        terms = {}
        for end, node in enumerate((member.record.i, member.record.j)):
            for f, term in enumerate(self.to_own_axes(node, member.row_of_a(force, end)[: self.count])):
                if not is_constant(term, 0):
                    terms[node, f] = term
        id = member.record.id
        return Row(f"{id}:{('δ', 'θi', 'θj')[force]}", f"{id}:{('N', 'Mi', 'Mj')[force]}", terms, member, force)

    def to_own_axes(self, node: str, vector: list[float], back: bool = False) -> list[float]:
        if node not in self.turned:
            return vector
        (c, s), (x, y, *rest) = self.turned[node], vector
        return [c * x - s * y, s * x + c * y, *rest] if back else [c * x + s * y, c * y - s * x, *rest]

    def label(self, place: Place, force: bool = False) -> str:
        """`B:ux`, or `B:ux′` in the axes of an inclined support."""
        node, f = place
        prime = "′" if node in self.turned and f < 2 else ""
        return f"{node}:{(self.force_names if force else self.names)[f]}{prime}"
