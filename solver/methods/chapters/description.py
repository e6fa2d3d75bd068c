"""The tables that describe the structure to a method: members, unknowns, sways, and loads on members."""

from collections.abc import Sequence

import numpy as np

from kingpost.model.arrays import Floats, without_noise
from kingpost.model.blocks import Cell, Column, Figure, Text
from kingpost.model.kinds import FORCES, is_flat, is_truss
from kingpost.model.units import FORCE, LENGTH, Dimension
from kingpost.solver.methods.chapters.working import Working, cells, joined, shared
from kingpost.solver.methods.structure.algebra import largest
from kingpost.solver.methods.structure.element import Element
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton

_RIGIDITIES = ("EA", "GAy", "GAz", "GJ", "EIy", "EIz")


def describe(working: Working, skeleton: Skeleton, *, cosines: bool = True) -> None:
    """The signs, the units, and a row for each member."""
    model, geometry, elements = skeleton.model, skeleton.geometry, skeleton.elements
    working.say("methods.signs_truss" if is_truss(model.kind) else f"methods.signs_{model.kind}")
    if model.units and model.units.force and model.units.length:
        working.say("methods.units", force=model.units.force, length=model.units.length)
    working.blocks.append(Figure(shared("figure"), "structure"))
    columns = [
        member_column(skeleton),
        *(Column(shared("node_end", end=end), [getattr(each, end) for each in model.members]) for end in "ij"),
        Column("L", geometry.lengths, working.unit(LENGTH)),
    ]
    for axis, name in enumerate("XYZ"[: 2 if is_flat(model.kind) else 3] if cosines else ""):
        columns.append(Column(f"c{name}", without_noise(geometry.directions[:, axis], 1.0)))
    for c in skeleton.components:
        values = [_rigidity(element, c) for element in elements]
        if any(each is not None for each in values):
            name = "EI" if c > 3 and model.kind != "space_frame" else _RIGIDITIES[c]
            columns.append(Column(name, values, working.unit(Dimension(1, 2) if c > 2 else FORCE)))
    for end in "ij":
        if any(zones := [getattr(each, f"rigid_{end}") or None for each in model.members]):
            columns.append(Column(shared("rigid_end", end=end), zones, working.unit(LENGTH)))
        if any(freed := [joined(getattr(each, f"releases_{end}")) for each in model.members]):
            columns.append(Column(shared("released_end", end=end), freed))
    working.table("methods.members_cosines" if cosines else "methods.members", columns)
    if turned := [each.node for each in model.supports if each.angle % 360]:
        working.say("methods.turned_supports", nodes=joined(turned))
    if flipped := [each.id for each in elements if is_flat(model.kind) and each.axes[2, 2] < 0]:
        working.say("methods.flipped", members=joined(flipped))
    if skeleton.unresisted:
        working.say("methods.unresisted", freedoms=joined(skeleton.labels(skeleton.unresisted)))


def member_column(skeleton: Skeleton) -> Column:
    return Column(shared("member"), [element.id for element in skeleton.elements])


def _rigidity(element: Element, component: int) -> Cell:
    if component == 0 and element.member.inextensible:
        return "∞"
    value = float(element.profile.rigidities(element.profile.steps[0], 0.0)[component])
    if not value or (component and element.is_bar):
        return None
    return value if element.profile.is_prismatic else shared("varies")


def is_plain(element: Element) -> bool:
    """Whether the textbook's formulas for a prismatic member hold as they stand."""
    profile = element.profile
    sheared = not element.is_bar and profile.rigidities(profile.steps[0], 0.0)[1:3].any()
    return profile.is_prismatic and not (sheared or element.member.rigid_i or element.member.rigid_j)


def row_labels(skeleton: Skeleton, rows: Sequence[int] | None = None, *, deformations: bool = False) -> list[str]:
    chosen = skeleton.rows if rows is None else [skeleton.rows[r] for r in rows]
    return [row.deformation_label if deformations else row.label for row in chosen]


def explain_rows(working: Working, skeleton: Skeleton) -> None:
    kind = skeleton.model.kind
    working.say("methods.rows_truss" if is_truss(kind) else f"methods.rows_{kind}", id=skeleton.elements[0].id)
    if released := [element.id for element in skeleton.elements if element.releases]:
        working.say("methods.rows_released", members=joined(released))
    if skeleton.springs.any():
        working.say("methods.rows_springs")


def member_blocks(working: Working, skeleton: Skeleton, which: str) -> None:
    """k or f, which are block diagonal, with each member's block moved to the left."""
    rows = [r for r in range(len(skeleton.rows)) if which == "f" or not skeleton.rigid[r]]
    terms = skeleton.k if which == "k" else skeleton.f
    blocks: dict[str, list[Cell]] = {}
    for n, r in enumerate(rows):
        for c in next((range(len(terms))[span] for span in skeleton.spans if span.start <= r < span.stop), [r]):
            other = skeleton.rows[c]
            name = "" if other.freedom is not None else other.deformation if which == "k" else other.force
            if c == r or (c in rows and terms[r, c]):
                blocks.setdefault(name, [None] * len(rows))[n] = float(terms[r, c])
    columns = [Column(name or shared("support"), values) for name, values in blocks.items()]
    labels = Column("p" if which == "k" else "e", row_labels(skeleton, rows, deformations=which == "f"))
    kind = "truss" if is_truss(skeleton.model.kind) else "frame"
    working.table(f"methods.{which}_{kind}", [labels, *columns])
    if special := [element.id for element in skeleton.elements if not is_plain(element)]:
        working.say("methods.special_members", members=joined(special))


def sway_table(working: Working, skeleton: Skeleton, named: list[int], shapes: Floats) -> None:
    sways = [u for u, k in enumerate(named) if not skeleton.is_rotation[k]]
    moved = np.flatnonzero(shapes[:, sways].any(axis=1)).tolist()
    if sways:
        labels = skeleton.labels([named[u] for u in sways])
        working.matrix("methods.sways", skeleton.labels(moved), labels, shapes[np.ix_(moved, sways)])
    else:
        working.say("methods.no_sway")


def span_loads(working: Working, loading: Loading) -> None:
    """What acts on each member, in its local axes, and the settlements."""
    rows: list[tuple[Cell, ...]] = []
    strains: list[tuple[Cell, ...]] = []
    for span in loading.spans:
        id, loads = span.element.id, span.loads
        for a, value in loads.concentrated:
            rows += [
                (id, FORCES[c], float(value[c]), a, None, None, None) for c in np.flatnonzero(without_noise(value))
            ]
        for a, b, values in loads.spread:
            clean = without_noise(values)
            rows += [(id, FORCES[c], None, a, b, *clean[::2, c].tolist()) for c in np.flatnonzero(clean.any(axis=0))]
        if loads.strain.any():
            strains.append((id, *(value or None for value in loads.strain[[0, 4, 5]].tolist())))
    if rows:
        headers = (shared("member"), shared("component"), "P", "a", "a′", "w(a)", "w(a′)")
        working.table("methods.span_loads", _filled(headers, rows), labels=2)
    if strains:
        working.table("methods.free_strains", _filled((shared("member"), "ε0", "κy0", "κz0"), strains))
    settled = np.flatnonzero(loading.settlements).tolist()
    columns = [Column(shared("freedom"), loading.skeleton.labels(settled))]
    working.table("methods.settlements", [*columns, Column(shared("movement"), loading.settlements[settled])])


def _filled(headers: Sequence[Text], rows: list[tuple[Cell, ...]]) -> list[Column]:
    columns = zip(headers, zip(*rows, strict=True), strict=True)
    return [Column(header, values) for header, values in columns if any(each is not None for each in values)]


def forces(loading: Loading, values: Floats, shown: object = True) -> list[Cell]:
    """Forces and moments, with what is only rounding beside the loads shown as 0."""
    return cells(values, shown, max(loading.force_scale, largest(values)))


def load_formulas(working: Working, key: str) -> None:
    """Formulas for loads along local y, and what changes for those along z."""
    working.formula(working.phrase(key))
    if working.model.kind in ("grid", "space_frame"):
        working.say("methods.along_z")
