"""Supports, and the releases of joints and of members' ends."""

from kingpost.formats.stress.deck import Deck
from kingpost.formats.stress.rows import Fault, Row
from kingpost.model.kinds import FREEDOMS, Freedom
from kingpost.model.records import Support
from kingpost.model.units import spring_dimension

LABELS: dict[str, Freedom] = dict(zip(("FX", "FY", "FZ", "MX", "MY", "MZ"), FREEDOMS, strict=True))
_FREED = " ".join(LABELS)
_SPRINGS = " ".join(f"K{label}" for label in LABELS)


def _spring(row: Row, label: str) -> dict[Freedom, float]:
    freedom = LABELS[label[1:]]
    stiffness = row.number(f"the stiffness {label}", spring_dimension(freedom))
    return {freedom: stiffness / row.scale.angle if freedom.startswith("r") else stiffness}


def _support(joint: str, held: tuple[Freedom, ...], freed: set[Freedom], springs: dict[Freedom, float]) -> Support:
    fixed = tuple(name for name in held if name not in freed and name not in springs)
    return Support(joint, fixed, {name: stiffness for name, stiffness in springs.items() if stiffness})


def staad_support(deck: Deck, row: Row) -> None:
    joints = deck.select(row, "joint")
    form = row.keyword("FIXED PINNED ENFORCED INCLINED FOOTING ELASTIC PLATE GENERATE")
    if form not in ("FIXED", "PINNED", "ENFORCED"):
        name = f"{form}{' MAT' * (form in ('ELASTIC', 'PLATE'))} supports"
        deck.refuse(name, "this form of support is not read", row, "give FIXED BUT, with springs", len(joints))
        return
    freed: set[Freedom] = set()
    springs: dict[Freedom, float] = {}
    if form != "PINNED" and row.accept("BUT"):
        while row.next:
            label = row.keyword(f"{_FREED} {_SPRINGS}")
            if label in LABELS:
                freed.add(LABELS[label])
            else:
                springs |= _spring(row, label)
    row.end()
    for id in joints:
        support = _support(id, FREEDOMS[:3] if form == "PINNED" else FREEDOMS, freed, springs)
        if deck.supports.get(id, support) != support:
            deck.assume("a joint's second support replaces its first", row.statement.place())
        deck.supports[id] = deck.mark(support, row)


def status(deck: Deck, row: Row) -> None:
    is_support = row.keyword("SUPPORT FREE") == "SUPPORT"
    for id in deck.select(row, "joint"):
        if is_support:
            deck.supports.setdefault(id, deck.mark(Support(id, FREEDOMS), row))
        else:
            deck.supports.pop(id, None)
    row.end()


def _lettered(row: Row) -> set[Freedom]:
    """`FORCE X Y MOMENT Z`"""
    freed: set[Freedom] = set()
    while word := row.accept("FORCE MOMENT"):
        freed.add(LABELS[word[0] + row.keyword("X Y Z")])
        while axis := row.accept("X Y Z"):
            freed.add(LABELS[word[0] + axis])
    return freed


def joint_release(deck: Deck, row: Row) -> None:
    joints = deck.select(row, "joint")
    row.take_up_heading()
    freed: set[Freedom] = set()
    springs: dict[Freedom, float] = {}
    while row.next or not (freed or springs):
        if row.peek("FORCE MOMENT"):
            freed |= _lettered(row)
        elif word := row.accept("TH1 TH2 TH3 ANGLE"):
            deck.refuse(f"{word} supports", "a turned support is not read", row, count=len(joints))
            return
        else:
            springs |= _spring(row, row.keyword(f"FORCE MOMENT {_SPRINGS}"))
    if any(name.startswith("r") for name in springs):
        deck.assume("a rotational spring is per unit of angle then in force", row.statement.place())
    for id in joints:
        if id not in deck.supports:
            raise Fault(f"joint {id} is released, but is not a support", row.statement.place(), "make it a SUPPORT")
        old = deck.supports[id]
        deck.supports[id] = deck.mark(_support(id, old.fixed, freed, old.springs | springs), row)


def member_release(deck: Deck, row: Row) -> None:
    members = deck.select(row, "member")
    row.take_up_heading()
    ends: tuple[set[Freedom], set[Freedom]] = (set(), set())
    while row.next or not any(ends):
        end = row.keyword("START END BOTH")
        freed = _lettered(row)
        while label := row.accept(_FREED):
            freed.add(LABELS[label])
        if word := row.accept(f"MP MPX MPY MPZ {_SPRINGS} ELASTIC"):
            name = f"{word} in a member release"
            deck.refuse(name, "partial releases are not modelled", row, "release the end fully", len(members))
            break
        if not freed:
            raise row.expected("FX, FY, FZ, MX, MY or MZ" if deck.dialect == "STAAD" else "FORCE or MOMENT")
        for k in {"START": (0,), "END": (1,), "BOTH": (0, 1)}[end]:
            ends[k].update(freed)
    for id in members:
        bar = deck.bars[id]
        if any(new and old - new for old, new in zip(bar.releases, ends, strict=True)):
            deck.assume("a second release of a member's end adds to the first", row.statement.place())
        bar.releases = (bar.releases[0] | ends[0], bar.releases[1] | ends[1])
