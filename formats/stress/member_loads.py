"""MEMBER LOADS: forces and moments, concentrated or spread."""

from dataclasses import dataclass
from typing import cast

from kingpost.formats.stress.deck import Deck
from kingpost.formats.stress.loads import loaded
from kingpost.formats.stress.rows import Fault, Row
from kingpost.model.kinds import Direction
from kingpost.model.records import DistributedLoad, DistributedMoment, MemberLoad, PointLoad, PointMoment
from kingpost.model.units import FORCE, LENGTH, LINE_LOAD, MOMENT

# Decks give lengths to three or four figures, so a load may pass a member's end by this share in silence.
_ROUNDING = 2e-3
_LABELS = {"CONCENTRATED": ("P", "L"), "UNIFORM": ("W", "LA", "LB"), "LINEAR": ("WA", "WB", "LA", "LB")}


@dataclass
class _Action:
    """What one row applies, to each member of its list."""

    deck: Deck
    row: Row
    axis: str
    is_moment: bool
    is_projected: bool

    def within(self, member: str, distance: float) -> float:
        length = self.deck.length(member)
        clipped = min(max(distance, 0.0), length)
        if abs(distance - clipped) > _ROUNDING * length:
            message = f"member {member} is {length:.6g} long, and a load on it reaches {distance:.6g}"
            place = self.row.statement.place()
            if self.deck.dialect != "STAAD":
                raise Fault(message, place, "distances are from the start joint, in the unit then in force")
            if (key := f"clipped {place}") not in self.deck.said:
                self.deck.said.add(key)
                self.deck.job.log.warning(f"{message}: the distance is cut to fit", place, "check it, and its unit")
        return clipped

    def point(self, member: str, value: float, a: float) -> list[MemberLoad]:
        value *= self.row.scale.factor(MOMENT if self.is_moment else FORCE)
        load = PointMoment if self.is_moment else PointLoad
        return [self.deck.mark(load(member, cast(Direction, self.axis), value, self.within(member, a)), self.row)]

    def spread(self, member: str, w1: float, w2: float, a: float = 0.0, b: float = 0.0) -> list[MemberLoad]:
        """A `b` of 0 is the far end."""
        length, factor = self.deck.length(member), self.row.scale.factor(FORCE if self.is_moment else LINE_LOAD)
        start, end = self.within(member, a), self.within(member, b or length)
        if start == end and a <= (b or a):
            return []
        values = (w1 * factor, None if w2 == w1 else w2 * factor, start, None if end == length else end)
        axis = cast(Direction, self.axis)
        if self.is_moment:
            return [self.deck.mark(DistributedMoment(member, axis, *values), self.row)]
        return [self.deck.mark(DistributedLoad(member, axis, *values, self.is_projected), self.row)]


def staad_member_load(deck: Deck, row: Row) -> None:
    case, members = loaded(deck, row, "member")
    shape = row.keyword("UNIFORM CONCENTRATED LINEAR TRAPEZOIDAL CMOMENT UMOMENT")
    word = row.keyword("X Y Z GX GY GZ PX PY PZ")
    action = _Action(deck, row, word[1:] or word.lower(), shape.endswith("MOMENT"), word[0] == "P")
    first = row.number("the size of the load")
    second = row.number("its size at the end") if shape in ("LINEAR", "TRAPEZOIDAL") else first
    is_point = shape in ("CONCENTRATED", "CMOMENT")
    peak = sum(row.numbers(1)) if shape == "LINEAR" else 0.0
    distances = row.numbers(0 if shape == "LINEAR" else 1 if is_point else 2, LENGTH)
    if shape not in ("LINEAR", "TRAPEZOIDAL") and any(row.numbers(1)) and not action.is_moment:
        cure = "give the load on the axis, and its torque as CMOM or UMOM"
        deck.refuse("an eccentric member load", "loads act on the member's axis", row, cure, len(members))
        return
    row.end()
    if peak and (first or second):
        raise Fault("LIN has a peak as well as end values", row.statement.place(), "write 0 0 before a peak")
    if action.is_moment and action.is_projected and not is_point:
        deck.refuse("a projected UMOM", "moments are per unit of member length", row, count=len(members))
        return
    for id in members:
        half = deck.length(id) / 2
        if is_point:
            case.member += action.point(id, first, distances[0] if distances else half)
        elif peak:
            case.member += action.spread(id, 0.0, peak, 0.0, half) + action.spread(id, peak, 0.0, half)
        else:
            case.member += action.spread(id, first, second, *distances)


def member_load(deck: Deck, row: Row) -> None:
    case, members = loaded(deck, row, "member")
    while True:
        is_moment, axis = row.keyword("FORCE MOMENT") == "MOMENT", row.keyword("X Y Z")
        words = set()
        while word := row.accept(f"GLOBAL LOCAL PROJECTED FRACTIONAL {' '.join(_LABELS)}"):
            words.add(word)
        if len(shapes := words & set(_LABELS)) != 1:
            raise row.expected("one of CONCENTRATED, UNIFORM and LINEAR")
        shape = shapes.pop()
        values = row.labelled(_LABELS[shape], "M" * (shape == "CONCENTRATED"))
        if not values:
            raise row.expected("the size of the load")
        action = _Action(
            deck, row, axis if words & {"GLOBAL", "PROJECTED"} else axis.lower(), is_moment, "PROJECTED" in words
        )
        if action.is_projected and shape != "CONCENTRATED":
            if is_moment:
                raise Fault("a moment cannot be PROJECTED", row.statement.place(), "remove the word")
            deck.assume(
                "a PROJECTED load is per unit of length normal to it; its distances run along the member",
                row.statement.place(),
            )
        for id in members:
            unit = deck.length(id) if "FRACTIONAL" in words else row.scale.length
            L, LA, LB = (values.get(label, 0.0) * unit for label in ("L", "LA", "LB"))
            if shape == "CONCENTRATED":
                case.member += action.point(id, values.get("P", values.get("M", 0.0)), L)
            else:
                WA, WB = (values.get(label, values.get("W", 0.0)) for label in ("WA", "WB"))
                case.member += action.spread(id, WA, WB, LA, LB)
        if shape == "CONCENTRATED" and "L" not in values:
            deck.assume("a concentrated load with no L acts at the start of its member", row.statement.place())
        if not row.peek("FORCE MOMENT"):
            row.end()
            return
        deck.generate(len(members), row)
