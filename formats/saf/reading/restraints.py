"""Point supports, and the releases at the ends of members."""

from contextlib import suppress
from math import inf

from kingpost.formats.saf.layout import HINGES, RESTRAINTS, STIFFNESSES, SUPPORTS
from kingpost.formats.saf.reading.lines import Line
from kingpost.formats.saf.reading.members import Framework
from kingpost.formats.saf.reading.rows import BadRow, Row, Workbook
from kingpost.formats.saf.restraint import in_global_axes, support_of
from kingpost.model.kinds import FREEDOMS
from kingpost.model.structure import Model

_LINEAR = ("Rigid", "Free", "Flexible")
_ONE_WAY = ("Compression only", "Tension only", "Flexible compression only", "Flexible tension only")
_STATES = (*_LINEAR, *_ONE_WAY, "Non linear")


def read_supports(book: Workbook, framework: Framework, model: Model) -> dict[str, set[str]]:
    """Rows for one node act side by side. Returns the nodes that each support's name stands for."""
    nodes_of: dict[str, set[str]] = {}
    found: dict[str, tuple[Row, list[float]]] = {}
    for row in book.rows(SUPPORTS):
        with suppress(BadRow):
            named = nodes_of.setdefault(row.label("Name"), set())
            node, stiffness = _support(row, framework)
            named.add(node)
            first, before = found.get(node, (row, [0.0] * 6))
            found[node] = first, [a + b for a, b in zip(before, stiffness, strict=True)]
    rows = [row for row, _ in found.values()]
    model.supports += [support_of(node, stiffness) for node, (_, stiffness) in found.items()]
    model.origin.mark_all(model.supports, lambda k: rows[k].place())
    return nodes_of


def _support(row: Row, framework: Framework) -> tuple[str, list[float]]:
    stiffness = [_stiffness(row, k, "support") for k in range(6)]
    likely = "On beam" if row.has("Member") and not row.has("Node") else "In node"
    if row.choice("Boundary condition", ("In node", "On beam"), likely) == "In node":
        return framework.node(row, "Node").id, stiffness
    line = framework.line(row, "Member")
    x = line.position(row, "Position x")
    if row.choice("Coordinate system", ("Global", "Local")) == "Local":
        stiffness = _from_local(row, stiffness, line, line.span_at(x))
    return line.joint_at(x, framework.nodes).id, stiffness


def _from_local(row: Row, stiffness: list[float], line: Line, k: int) -> list[float]:
    turned = in_global_axes(stiffness, line.axes(k))
    if turned is None:
        row.refuse("Coordinate system", "a support in the axes of a sloping member", "only global directions are read")
    return turned or [0.0] * 6


def _stiffness(row: Row, k: int, noun: str) -> float:
    state = row.choice(RESTRAINTS[k], _STATES)
    if state not in _LINEAR:
        row.refuse(RESTRAINTS[k], f"'{state}' in a {noun}", "the analysis is linear")
    if state.startswith("Flexible") or (state == "Non linear" and row.has(STIFFNESSES[k])):
        if (stiffness := row.number(STIFFNESSES[k])) < 0:
            raise row.fault(STIFFNESSES[k], f"{STIFFNESSES[k]} is negative", "give a positive stiffness")
        return stiffness
    return 0.0 if state == "Free" else inf


def read_releases(book: Workbook, framework: Framework) -> None:
    for row in book.rows(HINGES):
        with suppress(BadRow):
            line, where = framework.line(row, "Member"), row.choice("Position", ("Begin", "End", "Both"))
            ends = [line.releases[k] for k, end in enumerate(("Begin", "End")) if where in (end, "Both")]
            # An axial member is pinned already.
            for k in range(3 if line.is_bar else 6):
                stiffness = _stiffness(row, k, "hinge")
                if line.is_bar and not stiffness:
                    row.refuse(RESTRAINTS[k], "a sliding end of an axial member", "it would leave the member loose")
                elif not stiffness:
                    for released in ends:
                        released.add(FREEDOMS[k])
                elif stiffness < inf:
                    row.refuse(RESTRAINTS[k], "the give of a flexible hinge", "a member's end is rigid or free")
