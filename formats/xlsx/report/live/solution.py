"""The displacement method, as matrix formulas: K = aᵀ k a, K d = F, e = a d and p = k e."""

from collections import defaultdict
from dataclasses import dataclass

from kingpost.formats.xlsx.report.live.formulas import greatest, is_constant, total
from kingpost.formats.xlsx.report.live.inputs import Inputs
from kingpost.formats.xlsx.report.live.loads import MemberActions
from kingpost.formats.xlsx.report.live.members import LiveMember
from kingpost.formats.xlsx.report.live.numbering import Numbering, Place, Row
from kingpost.formats.xlsx.report.live.pages import Grid, Page
from kingpost.model.blocks import Phrase
from kingpost.model.structure import Model


@dataclass
class Loading:
    """By load case. For each row of a, `locked` is its strain with the nodes held, and `relief` clears releases."""

    cases: list[str]
    on_nodes: dict[Place, list[float]]
    settlements: dict[Place, list[float]]
    locked: list[list[float]]
    relief: list[list[float]]


@dataclass
class Solution:
    """`misclosure` is the largest force out of balance, as a share of the largest load.

    `restraint` bounds the forces of the fixed state, whose rounding stays even where they all cancel.
    """

    displacements: Grid
    forces: Grid
    misclosure: float
    restraint: float


def loading_of(
    model: Model, members: list[LiveMember], actions: MemberActions, numbering: Numbering, read: Inputs, page: Page
) -> Loading:
    cases = [case.id for case in model.load_cases]
    loads: dict[Place, list[float]] = {place: [0.0] * len(cases) for place in numbering.active}
    moved: dict[Place, list[float]] = defaultdict(lambda: [0.0] * len(cases))
    for k, case in enumerate(model.load_cases):
        for f in range(numbering.count):
            for load in case.nodal:
                if (load.node, f) in loads:
                    loads[load.node, f][k] += read(load, numbering.force_names[f])
            for settlement in case.settlements:
                if (settlement.node, f) in numbering.held:
                    moved[settlement.node, f][k] += read(settlement, numbering.names[f])
        for member in members:
            for end, node in enumerate((member.record.i, member.record.j)):
                for axis in range(len(member.cosines)):
                    loads[node, axis][k] += actions.on_node(k, member.record.id, end, axis)
    grid = page.grid("node_loads", cases)
    on_nodes = {(node, f): grid.add(f"{node}:{numbering.force_names[f]}", row) for (node, f), row in loads.items()}
    grid = page.grid("settlements", cases)
    settlements = {place: grid.add(numbering.label(place), row) for place, row in moved.items()}
    locked = [[_locked(row, k, settlements, actions) for k in range(len(cases))] for row in numbering.rows]
    relief = [
        [actions.relieving(k, row.member.record.id, row.force) if row.member else 0.0 for k in range(len(cases))]
        for row in numbering.rows
    ]
    return Loading(cases, on_nodes, settlements, locked, relief)


def _locked(row: Row, case: int, settlements: dict[Place, list[float]], actions: MemberActions) -> float:
    imposed = total(term * settlements[place][case] for place, term in row.terms.items() if place in settlements)
    return imposed - (actions.deformation(case, row.member.record.id, row.force) if row.member else 0.0)


def solve(numbering: Numbering, loading: Loading, page: Page, assembled: Grid | None) -> Solution:
    """Uses the K that is given, or else makes it from a and k."""
    rows, cases = numbering.rows, loading.cases
    unknowns = [numbering.label(place) for place in numbering.free]
    equations = [numbering.label(place, force=True) for place in numbering.free]
    strains, forces = [row.deformation_label for row in rows], [row.force_label for row in rows]
    continuity = page.matrix("a", strains, unknowns, [[r.terms.get(at, 0.0) for at in numbering.free] for r in rows])
    a = continuity.block()
    k = page.matrix("k", forces, strains, [[_stiffness(row, other) for other in rows] for row in rows]).block()
    K = assembled or page.matrix("K", equations, unknowns, a.T @ (k @ a))
    P = page.matrix("P", equations, cases, [_own_loads(place, numbering, loading) for place in numbering.free])
    F, locked, fixed = P, None, None
    if _any_live(loading.locked):
        locked = page.matrix("locked", strains, cases, loading.locked)
        if _any_live(loading.relief):
            relief = page.matrix("pR", forces, cases, loading.relief).block()
            fixed = page.matrix("fixed_relieved", forces, cases, k @ locked.block() + relief)
        else:
            fixed = page.matrix("fixed", forces, cases, k @ locked.block())
        F = page.matrix("F", equations, cases, P.block() - a.T @ fixed.block())
    free = set(numbering.free)
    ties = [n for n, row in enumerate(rows) if row.is_constraint and not free.isdisjoint(row.terms)]
    if ties:
        d = _constrained(K, F, continuity, locked, {n: forces[n] for n in ties}, page)
    else:
        d = page.matrix("d", unknowns, cases, K.block().inverse @ F.block())
    e = page.matrix("e", strains, cases, a @ d.block(range(len(unknowns))))
    p = page.matrix("p_released" if fixed or ties else "p", forces, cases, k @ e.block())
    if fixed or ties:
        axial = {n: len(unknowns) + position for position, n in enumerate(ties)}
        terms = [
            [d[axial[n], c] if n in axial else p[n, c] + (fixed[n, c] if fixed else 0.0) for c in range(len(cases))]
            for n in range(len(rows))
        ]
        p = page.matrix("p_sum", forces, cases, terms)
    residual = page.matrix("residual", equations, cases, a.T @ p.block() - P.block())
    # Not beside the member forces: those of a mechanism are huge, and would excuse its residual.
    restraint = k.largest * locked.block().largest if locked else 0.0
    return Solution(d, p, residual.block().largest / greatest(P.block().largest + restraint, 1e-30), float(restraint))


def _any_live(terms: list[list[float]]) -> bool:
    return not all(is_constant(term, 0) for row in terms for term in row)


def _stiffness(row: Row, other: Row) -> float:
    if row.member is None or row.member is not other.member:
        return row.stiffness if row is other else 0.0
    return row.member.k[row.force][other.force]


def _own_loads(place: Place, numbering: Numbering, loading: Loading) -> list[float]:
    node, f = place
    none = [0.0] * len(loading.cases)
    vectors = zip(*(loading.on_nodes.get((node, n), none) for n in range(numbering.count)), strict=True)
    return [numbering.to_own_axes(node, list(vector))[f] for vector in vectors]


def _constrained(K: Grid, F: Grid, a: Grid, locked: Grid | None, ties: dict[int, str | Phrase], page: Page) -> Grid:
    """Each inextensible member adds an unknown, its N, and an equation, that its length does not change."""
    count, cases = range(len(K.headers)), range(len(F.headers))
    unknowns, equations = [*K.headers, *ties.values()], [*F.labels, *(a.labels[n] for n in ties)]
    terms = [[*(K[r, c] for c in count), *(a[n, r] for n in ties)] for r in count]
    terms += [[*(a[n, c] for c in count), *[0.0] * len(ties)] for n in ties]
    bordered = page.matrix("bordered", equations, unknowns, terms)
    sides = [[F[r, c] for c in cases] for r in count] + [
        [-locked[n, c] if locked else 0.0 for c in cases] for n in ties
    ]
    right = page.matrix("bordered_loads", equations, F.headers, sides)
    return page.matrix("d_and_N", unknowns, F.headers, bordered.block().inverse @ right.block())
