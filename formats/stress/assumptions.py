"""Warns of the unconfirmed axes and defaults on which this deck's results do depend."""

from kingpost.formats.stress.axes import direction, y_is_up
from kingpost.formats.stress.deck import Deck
from kingpost.formats.stress.statements import Statement
from kingpost.model.kinds import FORCES, FREEDOMS, is_flat
from kingpost.model.records import DistributedMoment, PointMoment
from kingpost.model.structure import Model

_Y_UP = "Y is vertical: local z is horizontal and local y points up, and on a column local z lies along +Z"
_Z_NORMAL = "local z lies along +Z, so local y is 90 degrees anticlockwise from the member"


def warn_of_assumptions(deck: Deck, model: Model, has_local_load: set[str]) -> None:
    found: dict[str, Statement] = {}
    kinds = {bar.kind for bar in deck.bars.values()}
    is_mixed = model.kind == "space_frame" and len(kinds) > 1 and kinds != {"plane_frame", "plane_truss"}
    for id, bar in deck.bars.items():
        if bar.is_truss and id not in has_local_load:
            continue
        if deck.dialect != "STAAD":
            found.setdefault(_Y_UP if y_is_up(deck, bar) else _Z_NORMAL, bar.statement)
            if is_mixed and not bar.is_truss and is_flat(bar.kind or "space_frame"):
                found.setdefault("members of a PLANE type are stiff out of their plane too", bar.statement)
        if bar.beta % 180 and bar.turned:
            found.setdefault("a positive BETA turns local y towards local z, by the right-hand rule", bar.turned)
    if deck.flat_joint and any(point[2] for point in deck.points.values()):
        found["a joint with two coordinates has Z = 0"] = deck.flat_joint
    if deck.first_kind is None and deck.bars:
        found["with no TYPE, the structure is a SPACE FRAME"] = next(iter(deck.bars.values())).statement
    for assumption, statement in found.items():
        deck.assume(assumption, statement.place())
    _warn_of_sections(deck, model)


def _warn_of_sections(deck: Deck, model: Model) -> None:
    bent = {member.section for member in model.members if not model.is_bar(member)}
    guesses = [deck.section_guesses[id] for id in deck.section_guesses if id in bent]
    may_twist = any(guess == "J" for guess, _ in guesses) and not _acts_in_one_plane(deck, model)
    for guess, place in guesses:
        if guess != "J":
            deck.assume(guess, place)
        elif may_twist:
            deck.assume("a section with YD alone is a circle, whose J is twice its IZ", place)


def _acts_in_one_plane(deck: Deck, model: Model) -> bool:
    """Whether the structure and its loads lie in one global plane, so that nothing twists."""
    if model.kind == "plane_frame":
        return True
    normal = next((k for k in (2, 0, 1) if len({point[k] for point in deck.points.values()}) == 1), None)
    if normal is None or any(bar.turned for bar in deck.bars.values()):
        return False
    outward = [normal, *(3 + k for k in range(3) if k != normal)]
    for case in deck.cases.values():
        loads = case.loads
        parts = [getattr(load, FORCES[k]) for load in loads.nodal for k in outward]
        parts += [getattr(load, FREEDOMS[k]) for load in loads.settlements for k in outward]
        parts += [weight.factors[normal] for weight in case.weights] + [(loads.self_weight or (0, 0, 0))[normal]]
        parts += [heat.gradient_z or (normal != 2 and heat.gradient_y) for heat in loads.temperature]
        for load in loads.member:
            share = abs(direction(deck, deck.bars[load.member], load.dir)[normal])
            parts.append(round(share - isinstance(load, PointMoment | DistributedMoment), 9))
        if any(parts):
            return False
    return True
