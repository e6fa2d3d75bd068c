"""Writes a deck for SOL 101: rods and bars, with a subcase for each load case."""

from collections.abc import Sequence
from math import copysign

from kingpost.formats.common.description import Job
from kingpost.formats.common.equivalents.carried import carried_to_nodes
from kingpost.formats.common.equivalents.idle import idle_directions, refuse_idle_loads, rigid_movements
from kingpost.formats.common.equivalents.ids import Numbering, changes_in_words, spare_numbers
from kingpost.formats.common.equivalents.loads import combinations_as_cases, self_weight_as_loads
from kingpost.formats.common.equivalents.members import split_stepped
from kingpost.formats.common.equivalents.sections import sections_by_properties, with_stand_ins
from kingpost.formats.common.plain_text import comment, printable, provenance
from kingpost.formats.nastran.load_cards import LoadCards
from kingpost.formats.nastran.punching import LARGEST_ID, Field, card, digits
from kingpost.model.completeness import require_properties
from kingpost.model.geometry import Geometry, support_axes
from kingpost.model.kinds import COMPONENTS, FREEDOMS
from kingpost.model.records import Material
from kingpost.model.structure import Model

_SPC_SET = 1


def write_model(model: Model, job: Job) -> bytes:
    require_properties(model, Geometry(model), job.log)
    job.log.raise_errors()
    strained = {case.id for case in model.load_cases if case.temperature or case.misfit}
    # In a SUBCOM, NASTRAN works out the element forces without the subcases' temperatures and misfits.
    if any(strained & each.factors.keys() for each in model.combinations) or not model.load_cases:
        model = combinations_as_cases(model)
    model, carried = carried_to_nodes(self_weight_as_loads(sections_by_properties(model)))
    model, parts = split_stepped(with_stand_ins(model), job.log)
    geometry, numbers = Geometry(model), Numbering.of(model, LARGEST_ID)
    numbers.record(job.renaming, parts)
    job.renaming.unloaded = {id for members in carried.values() for id in members}
    _check_stability(geometry, job)
    structure, loads = _StructureCards(geometry, numbers), LoadCards(geometry, numbers)
    remarks = [provenance(model)]
    if job.renaming.unloaded:
        remarks.append("Loads on rods and on rigid zones are written as the loads that they put on their grids.")
    if changes := changes_in_words(numbers, parts):
        remarks.append("Ids that had to change are listed at the end.")
    blocks = structure.blocks()
    lines = [line for remark in remarks for line in comment(remark, "$")]
    lines += ["SOL 101", "CEND", *_case_control(model, numbers, loads, bool(blocks["Supports"]))]
    lines += ["BEGIN BULK", card("PARAM", "AUTOSPC", "YES")]
    renamed = {"Ids that had to change": [line for change in changes for line in comment(change, "$")]}
    for heading, cards in (blocks | loads.blocks() | renamed).items():
        lines += ["$", f"$ {heading}", *cards] if cards else []
    return "\n".join([*lines, "ENDDATA", ""]).encode("ascii")


def _check_stability(geometry: Geometry, job: Job) -> None:
    idle = idle_directions(geometry)
    refuse_idle_loads(geometry, idle, job.log)
    if rigid_movements(geometry, idle):
        message = "the supports let the structure move as a rigid body, so NASTRAN will stop at a singular matrix"
        job.log.warning(message, geometry.model.origin.place(geometry.model), "`kingpost check` says what to hold")


def _text(command: str, words: str) -> list[str]:
    """A $ would start a comment, and a final comma would join the next line on. A comment keeps what is cut."""
    whole = printable(words)
    text = whole.replace("$", "S")[: 69 - len(command)].rstrip(", ")
    return [f"{command} = {text}"] * bool(text) + (comment(f"In full: {whole}", "$") if text != whole else [])


def _case_control(model: Model, numbers: Numbering, loads: LoadCards, is_held: bool) -> list[str]:
    lines = [*_text("TITLE", model.title), "ECHO = NONE", "DISPLACEMENT = ALL", "SPCFORCES = ALL", "FORCE = ALL"]
    lines += [f"SPC = {_SPC_SET}"] * is_held
    for case in model.load_cases:
        lines += [f"SUBCASE {numbers.cases[case.id]}", *_text("  LABEL", case.title or case.id)]
        lines += [f"  {command} = {number}" for command, number in loads.selections(case).items()]
    for each in model.combinations:
        factors = [f"{each.factors.get(case.id, 0.0):#.14G}" for case in model.load_cases]
        factors = [text if "E" in text else text.rstrip("0") for text in factors]
        rows = ",\n    ".join(", ".join(factors[k : k + 2]) for k in range(0, len(factors), 2))
        short = ", ".join(factors)
        lines += [f"SUBCOM {numbers.cases[each.id]}", *_text("  LABEL", each.title or each.id)]
        lines.append(f"  SUBSEQ = {short if len(short) < 60 else rows}")
    return lines


class _StructureCards:
    def __init__(self, geometry: Geometry, numbers: Numbering) -> None:
        self.geometry, self.model, self.numbers = geometry, geometry.model, numbers
        self.own = COMPONENTS[self.model.kind]
        self.angles = {support.node: support.angle for support in self.model.supports if support.angle}
        self.systems = {angle: k for k, angle in enumerate(dict.fromkeys(self.angles.values()), 1)}
        # NASTRAN puts the material on the property, and has one sort for rods and one for bars.
        self.properties: dict[tuple[str, str, bool], int] = {}
        taken: set[int] = set()
        spare = spare_numbers(numbers.sections.values(), LARGEST_ID)
        for key in dict.fromkeys((m.section, m.material, self.model.is_bar(m)) for m in self.model.members):
            self.properties[key] = next(spare) if numbers.sections[key[0]] in taken else numbers.sections[key[0]]
            taken.add(self.properties[key])

    def blocks(self) -> dict[str, list[str]]:
        model, lacking = self.model, digits(set(range(6)) - set(self.own))
        used = {member.material for member in model.members}
        return {
            "Axes of inclined supports": [
                card("CORD2R", k, 0, *[0.0] * 5, 1.0, *support_axes(angle)[0].tolist())
                for angle, k in self.systems.items()
            ],
            "Grid points": [
                card(
                    "GRID",
                    self.numbers.nodes[node.id],
                    None,
                    *point,
                    self.systems.get(self.angles.get(node.id, 0.0)),
                    lacking,
                )
                for node, point in zip(model.nodes, self.geometry.points.tolist(), strict=True)
            ],
            "Elements": [self._element(row) for row in range(len(model.members))],
            "Properties": self._properties(),
            "Materials": [self._material(each) for each in model.materials if each.id in used],
            "Supports": [
                card("SPC1", _SPC_SET, held, self.numbers.nodes[support.node])
                for support in model.supports
                if (held := self._digits(support.fixed))
            ],
            "Springs to the ground": self._springs(),
        }

    def _digits(self, names: tuple[str, ...]) -> str:
        return digits(k for k in self.own if FREEDOMS[k] in names)

    def _in_grid_axes(self, vector: Sequence[float], node: str) -> list[float]:
        turned = (support_axes(self.angles[node]) @ vector).tolist() if node in self.angles else vector
        least = 1e-15 * max(map(abs, vector))
        return [float(value) if abs(value) > least else 0.0 for value in turned]

    def _element(self, row: int) -> str:
        member, nodes = self.model.members[row], self.numbers.nodes
        is_bar = self.model.is_bar(member)
        start = (self.numbers.members[member.id], self.properties[member.section, member.material, is_bar])
        if is_bar:
            return card("CROD", *start, nodes[member.i], nodes[member.j])
        x, y, z = self.geometry.axes[row].tolist()
        vector = self._in_grid_axes(member.y_axis or _plain_vector(y, z), member.i)
        rest: list[Field] = [None, self._digits(member.releases_i), self._digits(member.releases_j)]
        if member.rigid_i or member.rigid_j:
            for arm, node in ((member.rigid_i, member.i), (-member.rigid_j, member.j)):
                rest += self._in_grid_axes([arm * share for share in x], node)
        return card("CBAR", *start, nodes[member.i], nodes[member.j], *vector, *rest)

    def _properties(self) -> list[str]:
        sections, cards = {section.id: section for section in self.model.sections}, []
        for (name, material, is_bar), number in self.properties.items():
            s, start = sections[name], (number, self.numbers.materials[material])
            cards += comment(f"section {name!a}", "$") if name != str(number) else []
            if is_bar:
                cards.append(card("PROD", *start, float(s.A)))
                continue
            # In a grid, A only carries the shear factor.
            A = float(s.A or s.Az or 1.0)
            factors = [area / A if area and k in self.own else None for k, area in ((5, s.Ay), (4, s.Az))]
            cards.append(card("PBAR", *start, A, float(s.Iz), float(s.Iy), float(s.J), *[None] * 10, *factors))
        return cards

    def _material(self, material: Material) -> str:
        E, G = float(material.E), float(material.G)
        # NASTRAN refuses the NU that it would work out from some pairs. Rods and bars do not use it.
        nu = 0.3 if G and not 2 * G <= E < 3 * G else None
        return card("MAT1", self.numbers.materials[material.id], E, G or None, nu, None, float(material.alpha) or None)

    def _springs(self) -> list[str]:
        spare = spare_numbers(self.numbers.members.values(), LARGEST_ID)
        return [
            card("CELAS2", next(spare), float(rate), self.numbers.nodes[support.node], FREEDOMS.index(name) + 1)
            for support in self.model.supports
            for name, rate in support.springs.items()
            if rate
        ]


def _plain_vector(y: list[float], z: list[float]) -> list[float]:
    """A global axis that gives the same local y, where there is one that is well clear of the member."""
    k = max(range(3), key=lambda n: abs(y[n]))
    return [copysign(1.0, y[k]) if n == k else 0.0 for n in range(3)] if abs(z[k]) < 1e-15 else y
