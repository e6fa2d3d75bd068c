"""What each load case does to the members while they are simply supported, as formulas."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

from kingpost.formats.xlsx.report.live.formulas import absolute, dot, greatest, is_constant, least, sign_of, sqrt, total
from kingpost.formats.xlsx.report.live.inputs import Inputs
from kingpost.formats.xlsx.report.live.members import LiveMember, Piece
from kingpost.formats.xlsx.report.live.pages import Grid, Page
from kingpost.model.blocks import Phrase, Text
from kingpost.model.records import DistributedMoment, LoadCase, MemberLoad, PointMoment, SpreadLoad
from kingpost.model.structure import Model

_LOAD = Phrase("live.case_and_member")


class Load(NamedTuple):
    """w1 at a to w2 at b, along a global direction. With no b it is concentrated, and with no direction a moment."""

    case: int
    member: LiveMember
    label: Text
    direction: list[float] | None
    w1: float
    w2: float | None
    a: float
    b: float | None


@dataclass
class MemberActions:
    """By case and member: the global forces passed to nodes i and j, and the deformations δ, θi and θj.

    `relief` holds end moments, placed as in p, that clear the releases which the simple supports do not.
    """

    passed: dict[tuple[int, str], list[list[list[float]]]]
    deformations: dict[tuple[int, str], list[list[float]]]
    relief: dict[tuple[int, str], list[list[float]]]

    def relieving(self, case: int, member: str, force: int) -> float:
        return total(each[force] for each in self.relief.get((case, member), ()))

    def on_node(self, case: int, member: str, end: int, axis: int) -> float:
        return total(each[end][axis] for each in self.passed.get((case, member), ()))

    def deformation(self, case: int, member: str, force: int) -> float:
        return total(each[force] for each in self.deformations.get((case, member), ()))


def member_actions(model: Model, members: list[LiveMember], read: Inputs, page: Page) -> MemberActions:
    by_id = {member.record.id: member for member in members}
    axes = "XYZ"[: len(members[0].cosines)]
    actions = MemberActions(defaultdict(list), defaultdict(list), defaultdict(list))
    headers = ["w1", "w2", "a", "b", "Wi", "Wj", *(f"F{axis}{end}" for end in "ij" for axis in axes.lower())]
    grid = page.grid("member_loads", headers, _LOAD)
    given = (load for k, case in enumerate(model.load_cases) for load in _loads(k, case, by_id, read))
    carried = [_carry(load, grid, actions) for load in given]
    rows: list[tuple[int, LiveMember, Text, list[float]]]
    rows = [(load.case, load.member, load.label, each) for load, share in carried for each in _deform(load, share)]
    grid = page.grid("relief", ["Mi", "Mj"], _LOAD)
    for load, share in (each for each in carried if each[0].member.releases):
        (Mi, Mj), (fii, fij, fjj) = grid.add(load.label, _relief(load, share)), load.member.f
        actions.relief[load.case, load.member.record.id].append([0.0, Mi, Mj])
        relieved = _label("load_relief", model.load_cases[load.case], load.member.record.id)
        rows.append((load.case, load.member, relieved, [0.0, fii * Mi + fij * Mj, fij * Mi + fjj * Mj]))
    grid = page.grid("free_deformations", ["δ", *["θi", "θj"] * (model.kind == "plane_frame")], _LOAD)
    for k, case in enumerate(model.load_cases):
        rows += [(k, *each) for each in _strains(case, by_id, read)]
    for k, member, label, terms in rows:
        shown = [None if is_constant(term, 0) else term for term in terms[: len(grid.headers)]]
        if any(term is not None for term in shown):
            actions.deformations[k, member.record.id].append(grid.add(label, shown))
    return actions


def _label(sort: str, case: LoadCase, member: str, direction: str = "") -> Phrase:
    return Phrase(f"live.{sort}", case=case.id, member=member, direction=direction)


def _loads(k: int, case: LoadCase, members: dict[str, LiveMember], read: Inputs) -> Iterator[Load]:
    for load in case.member:
        member = members[load.member]
        is_moment = isinstance(load, PointMoment | DistributedMoment)
        direction = None if is_moment else _direction(load, member)
        label = _label("load_moment" if is_moment else "load_force", case, load.member, load.dir)
        a = least(read(load, "a"), member.length)
        if isinstance(load, SpreadLoad):
            w1 = read(load, "w1")
            w2 = w1 if load.w2 is None else read(load, "w2")
            b = member.length if load.b is None else least(read(load, "b"), member.length)
            share = _projection(load, member)
            yield Load(k, member, label, direction, w1 * share, w2 * share, a, b)
        else:
            yield Load(k, member, label, direction, read(load, "value"), None, a, None)
    for member in members.values() if case.self_weight else ():
        direction = [read.self_weight(case, axis) for axis in range(len(member.cosines))]
        for piece in member.pieces:
            w = read(member.material, "weight_density") * piece.A
            yield Load(k, member, _label("load_weight", case, member.record.id), direction, w, w, *piece.extent)


def _direction(load: MemberLoad, member: LiveMember) -> list[float]:
    if load.dir in "xy":
        return member.cosines if load.dir == "x" else member.normal
    return [float(axis == load.dir) for axis in "XYZ"[: len(member.cosines)]]


def _projection(load: SpreadLoad, member: LiveMember) -> float:
    """The share of the member's length that the load is measured on."""
    if not getattr(load, "projected", False) or load.dir == "y":
        return 1.0
    across = [] if load.dir == "x" else [c for axis, c in zip("XYZ", member.cosines, strict=False) if axis != load.dir]
    return absolute(across[0]) if len(across) == 1 else sqrt(total(cosine**2 for cosine in across))


def _carry(load: Load, grid: Grid, actions: MemberActions) -> tuple[Load, float]:
    """Shares a load between the ends by the lever rule. Returns it in terms of its new cells, with the share of i."""
    L = load.member.length
    w1, w2, a, b = grid.add(load.label, [load.w1, load.w2, load.a, load.b])
    size = w1 if load.b is None else (w1 + w2) * (b - a) / 2
    if load.direction is None:
        at_i, at_j = grid.put(-size / L), grid.put(size / L)
    else:
        moment = w1 * a if load.b is None else (b - a) * (w1 * (2 * a + b) + w2 * (a + 2 * b)) / 6
        at_i, at_j = grid.put(size - moment / L), grid.put(moment / L)
    along = load.direction or load.member.normal
    forces = [[grid.put(share * cosine) for cosine in along] for share in (at_i, at_j)]
    actions.passed[load.case, load.member.record.id].append(forces)
    if load.b is None:
        return load._replace(w1=w1, a=a), at_i
    # A constant 0 stays one, which keeps the formulas of the commonest loads short.
    return load._replace(w1=w1, w2=w1 if load.w2 is load.w1 else w2, a=0.0 if is_constant(load.a, 0) else a, b=b), at_i


def _deform(load: Load, at_i: float) -> Iterator[list[float]]:
    """δ, θi and θj from each piece, by integrating the moment of the simply supported member."""
    member, L = load.member, load.member.length
    across = _across(load) if member.bends else 0.0
    for piece in member.pieces:
        elongation = turn_i = turn_j = 0.0
        if not member.is_plain and piece.EA and load.direction:
            elongation = -dot(load.direction, member.cosines) * _change(load, at_i, piece, 0) / piece.EA
        if member.bends:
            area = _change(load, at_i, piece, 1)
            x1, x2 = piece.start, piece.end
            moment = x2 * _integral(load, at_i, x2, 1) - x1 * _integral(load, at_i, x1, 1)
            moment = moment - _change(load, at_i, piece, 2)
            turn_i, turn_j = (moment / L - area) / piece.EI, moment / (L * piece.EI)
        if piece.GAy:
            shear = _change(load, at_i, piece, 0) if load.direction else -at_i * (piece.end - piece.start)
            turn_i, turn_j = turn_i + shear / (L * piece.GAy), turn_j + shear / (L * piece.GAy)
        yield [elongation, across * turn_i, across * turn_j]


def _across(load: Load) -> float:
    """The share of a load that bends the member."""
    if load.direction is None:
        return 1.0
    return 0.0 if load.direction is load.member.cosines else dot(load.direction, load.member.normal)


def _relief(load: Load, at_i: float) -> list[float]:
    """Mi and Mj that cancel the load's moment or shear at each release."""
    releases = load.member.releases
    left = [
        -at_i if each.slides and load.direction is None else _integral(load, at_i, each.x, -each.slides, bool(each.end))
        for each in releases
    ]
    (bi, bj), (ci, cj), across = releases[0].b, releases[-1].b, _across(load)
    if len(releases) == 1:
        return [-across * left[0] * b / (bi**2 + bj**2) for b in (bi, bj)]
    return [across * (left[1] * b - left[0] * c) / (bi * cj - bj * ci) for b, c in ((bj, cj), (-bi, -ci))]


def _change(load: Load, at_i: float, piece: Piece, times: int) -> float:
    return _integral(load, at_i, piece.end, times) - _integral(load, at_i, piece.start, times)


def _integral(load: Load, at_i: float, x: float, times: int, after: bool = False) -> float:
    """The bending moment at x, integrated so many times from node i, in Macaulay's brackets. -1 gives the shear.

    A load at x itself counts only `after` it.
    """
    if is_constant(x, 0):
        return -at_i if times < 0 else 0.0
    sign, order = (-1, times) if load.direction is None else (1, times + 1)
    if load.b is None or load.w2 is None:
        terms = [(load.w1, load.a, order)]
    else:
        slope = 0.0 if load.w2 is load.w1 else (load.w2 - load.w1) / (load.b - load.a) if load.b > load.a else 0.0
        terms = [(load.w1, load.a, order + 1), (slope, load.a, order + 2)]
        terms += [(-load.w2, load.b, order + 1), (-slope, load.b, order + 2)]
    of_load = total(size * _bracket(x, start, power, after) for size, start, power in terms)
    return sign * of_load - at_i * (_bracket(x, 0.0, times + 1, after) if times >= 0 else 1.0)


def _bracket(x: float, start: float, power: int, after: bool) -> float:
    if power == 0:
        return 1 - sign_of(greatest(start - x, 0)) if after else sign_of(greatest(x - start, 0))
    reach = x if is_constant(start, 0) else greatest(x - start, 0)
    return reach**power / prod(range(1, power + 1))


def _strains(
    case: LoadCase, members: dict[str, LiveMember], read: Inputs
) -> Iterator[tuple[LiveMember, Text, list[float]]]:
    for heat in case.temperature:
        member = members[heat.member]
        alpha, L = read(member.material, "alpha"), member.length
        x1, x2 = member.pieces[0].start, member.pieces[-1].end
        # The hotter face lengthens, which bends the member away from it.
        turn = alpha * read(heat, "gradient_y") * (x2 - x1) if member.bends else 0.0
        middle = 0.5 if member.is_plain else (x1 + x2) / (2 * L)
        terms = [alpha * read(heat, "dT") * (x2 - x1), turn * (1 - middle), -turn * middle]
        yield member, _label("load_heat", case, heat.member), terms
    for misfit in case.misfit:
        yield members[misfit.member], _label("load_misfit", case, misfit.member), [read(misfit, "dL"), 0.0, 0.0]
