"""Each member's geometry and stiffness, as formulas.

A member's forces p are N and the end moments Mi and Mj. Its deformations e are the elongation δ and the end rotations
θi and θj, measured from the chord. A hinge leaves out its end's moment.
"""

from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from kingpost.formats.xlsx.report.live.formulas import greatest, least, sqrt, total
from kingpost.formats.xlsx.report.live.inputs import Inputs
from kingpost.formats.xlsx.report.live.pages import Page
from kingpost.model.blocks import Phrase
from kingpost.model.records import Material, Member, Section
from kingpost.model.shapes import SHAPES
from kingpost.model.structure import Model

MEMBER = Phrase("live.member")
AXIAL, AT_I, AT_J = range(3)


class Piece(NamedTuple):
    """A length of one section. It flexes from `start` to `end`, and `extent` takes in any rigid zone."""

    start: float
    end: float
    extent: tuple[float, float]
    A: float
    EA: float
    EI: float
    GAy: float


class Release(NamedTuple):
    """The moment or shear at x is 0. A unit Mi and a unit Mj would give it the values `b`."""

    end: int
    x: float
    slides: bool
    b: tuple[float, float]


@dataclass
class LiveMember:
    """`forces` lists which of N, Mi and Mj it has, and `k` is its stiffness against all three.

    `releases` is empty unless one of them is more than a hinge at a node. `f` holds fii, fij and fjj, if not plain.
    """

    record: Member
    material: Material
    forces: list[int]
    length: float
    cosines: list[float]
    pieces: list[Piece] = field(default_factory=list)
    k: list[list[float]] = field(default_factory=list)
    is_plain: bool = True
    releases: list[Release] = field(default_factory=list)
    f: list[float] = field(default_factory=list)

    @property
    def bends(self) -> bool:
        return len(self.forces) > 1

    @property
    def normal(self) -> list[float]:
        """Local y, in a plane structure."""
        return [-self.cosines[1], self.cosines[0]]

    def row_of_a(self, force: int, end: int) -> list[float]:
        """The deformation that a unit movement of that end causes: along each global axis, then turning."""
        sign = 1 if end else -1
        if force == AXIAL:
            return [*(sign * cosine for cosine in self.cosines), 0.0]
        c, s = self.cosines
        return [sign * s / self.length, -sign * c / self.length, float(force == AT_I + end)]


def live_members(model: Model, read: Inputs, page: Page) -> list[LiveMember]:
    members = _geometry(model, read, page)
    sections = {section.id: section for section in model.sections}
    frame = model.kind == "plane_frame"
    grid = page.grid("properties", ["E", "A", *["Iz"] * frame], MEMBER)
    for member in members:
        record = member.record
        section = sections.get(record.section, Section(""))
        sheared = member.bends and _has_shear_area(section)
        member.is_plain = not (
            record.segments or record.rigid_i or record.rigid_j or sheared or _has_inner_release(member)
        )
        if member.is_plain:
            A = None if record.inextensible and not (section.A or section.shape) else _property(section, "A", read)
            inertia = [_property(section, "Iz", read) if member.bends else None] * frame
            E, A, I = [*grid.add(record.id, [read(member.material, "E"), A, *inertia]), 0.0][:3]
            member.pieces = [Piece(0.0, member.length, (0.0, member.length), A, E * A, E * I, 0.0)]
    flexibilities = _pieces([member for member in members if not member.is_plain], sections, read, page)
    grid = page.grid("rigidities", ["kN", *["rii", "rij", "rjj"] * frame], MEMBER)
    for member in members:
        terms = _plain_stiffness(member) if member.is_plain else _stiffness(member, *flexibilities[member.record.id])
        kN, rii, rij, rjj = [*grid.add(member.record.id, terms[: len(grid.headers)]), 0.0, 0.0, 0.0][:4]
        member.k = [[kN, 0.0, 0.0], [0.0, rii, rij], [0.0, rij, rjj]]
    return members


def _geometry(model: Model, read: Inputs, page: Page) -> list[LiveMember]:
    axes = "xyz" if model.kind == "space_truss" else "xy"
    nodes, materials = {node.id: node for node in model.nodes}, {each.id: each for each in model.materials}
    grid = page.grid("geometry", [*(f"Δ{axis}" for axis in axes), "L", *(f"c{axis}" for axis in axes)], MEMBER)
    members = []
    for record in model.members:
        label = f"{record.id} ({record.i} → {record.j})"
        spans = grid.add(label, [read(nodes[record.j], axis) - read(nodes[record.i], axis) for axis in axes])
        length = grid.put(sqrt(total(span**2 for span in spans)))
        ends = ((AT_I, record.releases_i, record.rigid_i), (AT_J, record.releases_j, record.rigid_j))
        moments = [end for end, releases, zone in ends if zone or "rz" not in releases]
        forces = [AXIAL] if model.is_bar(record) else [AXIAL, *moments]
        cosines = [grid.put(span / length) for span in spans]
        members.append(LiveMember(record, materials[record.material], forces, length, cosines))
    return members


def _has_inner_release(member: LiveMember) -> bool:
    record = member.record
    ends = ((record.releases_i, record.rigid_i), (record.releases_j, record.rigid_j))
    return member.bends and any("uy" in releases or (zone and "rz" in releases) for releases, zone in ends)


def _releases(member: LiveMember, faces: tuple[float, float]) -> list[Release]:
    L, found = member.length, []
    for end, (x, names) in enumerate(zip(faces, (member.record.releases_i, member.record.releases_j), strict=True)):
        found += [Release(end, x, False, (x / L - 1, x / L))] * ("rz" in names)
        found += [Release(end, x, True, (1 / L, 1 / L))] * ("uy" in names)
    return found


def _has_shear_area(section: Section) -> bool:
    return bool(section.Ay or (section.shape and section.shear_deformation))


def _property(section: Section, name: str, read: Inputs) -> float:
    if getattr(section, name) or not section.shape:
        return read(section, name)
    # The shapes' own arithmetic, done on live numbers, gives their formulas.
    formula, dimensions = SHAPES[section.shape]
    value: float = getattr(formula(*(read(section, dimension) for dimension in dimensions)), name)
    return value


def _pieces(
    members: list[LiveMember], sections: dict[str, Section], read: Inputs, page: Page
) -> dict[str, list[float]]:
    """Gives these members their pieces, and returns their flexibilities fN, fii, fij and fjj."""
    grid = page.grid("pieces", ["x1", "x2", "A", "EA", "EI", "GAy", "fN", "fii", "fij", "fjj"], MEMBER)
    flexibilities = {}
    for member in members:
        record, L, E = member.record, member.length, read(member.material, "E")
        reach = list(accumulate((read(step, "length") for step in record.segments), initial=0.0))
        bounds = [0.0, *(each / reach[-1] * L for each in reach[1:-1]), L]
        zone_i, zone_j = (read(record, name) if getattr(record, name) else 0.0 for name in ("rigid_i", "rigid_j"))
        terms = []
        for n, name in enumerate([step.section for step in record.segments] or [record.section]):
            section, extent = sections.get(name, Section("")), (bounds[n], bounds[n + 1])
            flexible = [least(greatest(x, zone_i), L - zone_j) for x in extent] if zone_i or zone_j else extent
            start, end, A = grid.add(f"{record.id} ({name})", [*flexible, _property(section, "A", read)])
            EA = grid.put(None if record.inextensible else E * A)
            EI = grid.put(E * _property(section, "Iz", read) if member.bends else None)
            sheared = member.bends and _has_shear_area(section)
            GAy = grid.put(read(member.material, "G") * _property(section, "Ay", read) if sheared else None)
            member.pieces.append(Piece(start, end, extent, A, EA, EI, GAy))
            terms.append([grid.put(term) for term in _flexibility(member.pieces[-1], L)])
        flexibilities[record.id] = [total(column) for column in zip(*terms, strict=True)]
        member.f = flexibilities[record.id][1:]
        member.releases = _releases(member, (zone_i, L - zone_j)) if _has_inner_release(member) else []
    return flexibilities


def _flexibility(piece: Piece, L: float) -> list[float | None]:
    x1, x2 = piece.start, piece.end
    axial = (x2 - x1) / piece.EA if piece.EA else None
    if not piece.EI:
        return [axial, None, None, None]
    shear = (x2 - x1) / (piece.GAy * L**2) if piece.GAy else 0.0
    integrals = ((L - x1) ** 3 - (L - x2) ** 3, x2**3 - x1**3 - 1.5 * L * (x2**2 - x1**2), x2**3 - x1**3)
    return [axial, *(integral / (3 * piece.EI * L**2) + shear for integral in integrals)]


def _plain_stiffness(member: LiveMember) -> list[float | None]:
    piece, L = member.pieces[0], member.length
    axial = None if member.record.inextensible else piece.EA / L
    if len(member.forces) == 3:
        return [axial, 4 * piece.EI / L, 2 * piece.EI / L, 4 * piece.EI / L]
    at_i, at_j = (3 * piece.EI / L if end in member.forces else None for end in (AT_I, AT_J))
    return [axial, at_i, None, at_j]


def _stiffness(member: LiveMember, fN: float, fii: float, fij: float, fjj: float) -> list[float | None]:
    axial = None if member.record.inextensible else 1 / fN
    if len(member.releases) > 1:
        return [axial, None, None, None]
    if member.releases:
        # Only end moments in this ratio leave the release unloaded.
        ti, tj = member.releases[0].b[1], -member.releases[0].b[0]
        f = fii * ti**2 + 2 * fij * ti * tj + fjj * tj**2
        return [axial, ti**2 / f, ti * tj / f, tj**2 / f]
    if len(member.forces) == 3:
        determinant = fii * fjj - fij**2
        return [axial, fjj / determinant, -fij / determinant, fii / determinant]
    return [axial, 1 / fii if AT_I in member.forces else None, None, 1 / fjj if AT_J in member.forces else None]
