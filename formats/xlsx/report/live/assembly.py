"""Direct assembly, as formulas: each member's matrix in local and global axes, and their sum."""

from collections import defaultdict

from kingpost.formats.xlsx.report.live.formulas import Live, sqrt, total
from kingpost.formats.xlsx.report.live.members import LiveMember
from kingpost.formats.xlsx.report.live.numbering import Numbering, Place
from kingpost.formats.xlsx.report.live.pages import Grid, Page


def assemble(members: list[LiveMember], numbering: Numbering, page: Page) -> Grid:
    """K, with the held freedoms struck out."""
    sums: dict[tuple[Place, Place], list[float]] = defaultdict(list)
    for member in members:
        places, matrix = _member_matrices(member, numbering, page)
        for r, row in enumerate(places):
            for c, column in enumerate(places):
                sums[row, column].append(matrix[r, c])
    for spring in numbering.rows:
        if spring.member is None:
            (place,) = spring.terms
            sums[place, place].append(spring.stiffness)
    active, labels = numbering.active, [numbering.label(place) for place in numbering.active]
    whole = page.matrix("assembled", labels, labels, [[total(sums.get((r, c), ())) for c in active] for r in active])
    kept = [(active.index(place), place) for place in numbering.free]
    labels = [labels[k] for k, _ in kept]
    terms = [[whole[r, c] if (row, column) in sums else 0.0 for c, column in kept] for r, row in kept]
    reduced = page.matrix("reduced", labels, labels, terms)
    # Without their axial stiffness, inextensible members leave K singular.
    if not any(row.is_constraint for row in numbering.rows):
        _cholesky(reduced, page)
    return reduced


def _member_matrices(member: LiveMember, numbering: Numbering, page: Page) -> tuple[list[Place], Grid]:
    id, nodes = member.record.id, (member.record.i, member.record.j)
    axes = [[*member.cosines, 0.0], [*member.normal, 0.0], [0.0, 0.0, 1.0]] if member.bends else [member.cosines]
    size = len(axes[0])
    names = [f"{name} {end}" for end in "ij" for name in ("ux", "uy", "rz")[: len(axes)]]
    places = [(node, f) for node in nodes for f in range(size)]
    labels = [numbering.label(place) for place in places]
    local = page.matrix("local", names, names, _local_stiffness(member), brief=bool(page.grids), member=id)
    turns = [
        [0.0] * size * end + numbering.to_own_axes(node, axis) + [0.0] * size * (1 - end)
        for end, node in enumerate(nodes)
        for axis in axes
    ]
    T = page.matrix("rotation", names, labels, turns, brief=len(page.grids) > 1, member=id).block()
    return places, page.matrix("global", labels, labels, T.T @ (local.block() @ T), brief=True, member=id)


def _local_stiffness(member: LiveMember) -> list[list[float]]:
    (n, _, _), (_, rii, rij), (_, _, rjj) = member.k
    if not member.bends:
        return [[n, -n], [-n, n]]
    L = member.length
    mi, mj, v = (rii + rij) / L, (rij + rjj) / L, (rii + 2 * rij + rjj) / L**2
    return [
        [n, 0, 0, -n, 0, 0],
        [0, v, mi, 0, -v, mj],
        [0, mi, rii, 0, -mi, rij],
        [-n, 0, 0, n, 0, 0],
        [0, -v, -mi, 0, v, -mj],
        [0, mj, rij, 0, -mj, rjj],
    ]


def _cholesky(K: Grid, page: Page) -> None:
    factor = page.grid("cholesky", K.headers)
    for r, label in enumerate(K.labels):
        factor.add(label)
        for c in range(r + 1):
            rest = K[r, c]
            if c:
                left, right = (factor.block(range(k, k + 1), range(c)) for k in (r, c))
                rest = rest - Live((left.values * right.values).sum(), f"SUMPRODUCT({left.text},{right.text})")
            factor.put(sqrt(rest) if c == r else rest / factor[c, c])
        for _ in range(r + 1, len(K.labels)):
            factor.put(0.0)
