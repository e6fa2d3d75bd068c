"""The statements that give the type of structure, the joints and the members."""

from collections.abc import Callable
from math import dist, hypot

from kingpost.formats.stress.deck import Bar, Deck
from kingpost.formats.stress.rows import Fault, Row, keyword_for
from kingpost.model.kinds import FREEDOMS, Kind
from kingpost.model.records import Support, Vector
from kingpost.model.units import LENGTH

_STAAD_KINDS: dict[str, Kind] = {
    "SPACE": "space_frame",
    "PLANE": "plane_frame",
    "TRUSS": "space_truss",
    "FLOOR": "space_frame",
}
_KINDS: dict[str, dict[str, Kind]] = {
    "PLANE": {"TRUSS": "plane_truss", "FRAME": "plane_frame", "GRID": "grid"},
    "SPACE": {"TRUSS": "space_truss", "FRAME": "space_frame"},
}


def staad_title(deck: Deck, row: Row) -> None:
    word, *title = row.text.split(maxsplit=1) or [""]
    if not (name := keyword_for(word.upper(), " ".join(_STAAD_KINDS))):
        raise Fault("the type of structure is not given", row.statement.place(), "add SPACE, PLANE, TRUSS or FLOOR")
    deck.kind = deck.first_kind = _STAAD_KINDS[name]
    deck.is_floor, deck.title = name == "FLOOR", "".join(title)


def title(deck: Deck, row: Row) -> None:
    quoted = [text.strip() for text in row.text.split("'")[1::2] if text.strip()]
    deck.title = quoted[-1] if quoted and deck.dialect == "STRUDL" else " ".join(row.text.split())


def structure_type(deck: Deck, row: Row) -> None:
    kinds = _KINDS[row.keyword("PLANE SPACE")]
    deck.kind = kinds[row.keyword(" ".join(kinds))]
    deck.first_kind = deck.first_kind or deck.kind
    if (plane := row.accept("XY XZ YZ")) in ("XZ", "YZ"):
        deck.refuse(f"the plane {plane}", "plane structures are read in X-Y only", row, "make it a SPACE type")
        deck.kind = "space_truss" if deck.kind == "plane_truss" else "space_frame"
    row.end()


def stated_count(deck: Deck, row: Row) -> None:
    row.accept("OF")
    noun = row.keyword("JOINTS MEMBERS SUPPORTS LOADINGS")
    deck.stated_counts[noun] = (row.integer("the count"), row.place(1))
    row.end()


def open_block(deck: Deck, row: Row) -> None:
    deck.last_row, deck.run, deck.last_repeat = [], [], ""
    while row.accept("GLOBAL NOCHECK NOREDUCE BAND"):
        pass
    if word := row.accept("CYLINDRICAL SPHERICAL JTORIGIN"):
        deck.refuse(f"JOINT COORDINATES {word}", "only plain X, Y and Z are read", row, "give the global coordinates")
    else:
        row.end()


def _add_joint(deck: Deck, id: str, point: Vector, row: Row) -> None:
    if id in deck.points and dist(point, deck.points[id]) > 1e-9 * hypot(*point):
        first = deck.joint_statements[id].place().line
        raise Fault(f"joint {id} is already defined, on line {first}", row.statement.place(), "renumber one of the two")
    deck.points[id], deck.joint_statements[id] = point, row.statement


def _add_member(deck: Deck, id: str, i: str, j: str, row: Row) -> None:
    if (old := deck.bars.get(id)) and (old.i, old.j) != (i, j):
        message = f"member {id} is already defined, on line {old.statement.place().line}"
        raise Fault(message, row.statement.place(), "renumber one of the two")
    deck.bars[id] = Bar(i, j, row.statement, deck.kind)


def _point(row: Row) -> Vector:
    return row.number("X", LENGTH), row.number("Y", LENGTH), row.number("Z", LENGTH)


def _series(deck: Deck, row: Row, first: int, last: int, step: int) -> range:
    if step == 0 or (last - first) * step < 0 or (last - first) % step:
        cure = "correct the last number or the step; or end the row with ; if another begins"
        raise Fault(f"steps of {step} do not lead from {first} to {last}", row.statement.place(), cure)
    deck.generate((last - first) // step + 1, row)
    return range(first, last + step, step)


def staad_joint(deck: Deck, row: Row) -> None:
    if row.accept("REPEAT"):
        _repeat(deck, row, _copy_joints)
        return
    first = row.integer("a joint number")
    if len(row.items) == 3:
        start = (row.number("X", LENGTH), row.number("Y", LENGTH), 0.0)
        deck.flat_joint = deck.flat_joint or row.statement
    else:
        start = _point(row)
    made = [str(first)]
    _add_joint(deck, made[0], start, row)
    if row.next:
        last, end = row.integer("the last joint to generate"), _point(row)
        numbers = _series(deck, row, first, last, row.integer("the step") if row.next else 1)
        row.end()
        made = list(map(str, numbers))
        for k, id in enumerate(made[1:] or made, 1):
            x, y, z = (a + (b - a) * k / max(len(made) - 1, 1) for a, b in zip(start, end, strict=True))
            _add_joint(deck, id, (x, y, z), row)
    _remember(deck, made)


def staad_member(deck: Deck, row: Row) -> None:
    if row.accept("REPEAT"):
        _repeat(deck, row, _copy_members)
        return
    first, i, j = row.integer("a member number"), row.integer("its start joint"), row.integer("its end joint")
    last = row.integer("the last member to generate") if row.next else first
    step = row.integer("the step between members") if row.next else 1
    shift = row.integer("the step between joints") if row.next else 1
    row.end()
    made = list(map(str, _series(deck, row, first, last, step)))
    for k, id in enumerate(made):
        _add_member(deck, id, str(i + k * shift), str(j + k * shift), row)
    _remember(deck, made)


def _remember(deck: Deck, made: list[str]) -> None:
    if deck.last_repeat == "ALL":
        deck.run = []
    deck.run += made
    deck.last_row, deck.last_repeat = made, ""


def _repeat(deck: Deck, row: Row, copy: Callable[[Deck, Row, list[str], int], list[str]]) -> None:
    everything = row.accept("ALL")
    times = row.integer("the number of copies")
    if everything and times == 0:
        deck.run, deck.last_repeat = [], "ALL"
        return
    pattern = list(deck.run if everything else deck.last_row)
    if not pattern or times < 0:
        raise Fault("there is nothing to repeat", row.statement.place(), "put REPEAT after the rows that it copies")
    if deck.last_repeat and not everything:
        deck.assume("a REPEAT after another goes on from the last copy", row.statement.place())
    deck.generate(times * len(pattern), row)
    copies = copy(deck, row, pattern, times)
    row.end()
    if everything:
        deck.run += copies
    else:
        _remember(deck, copies)
    deck.last_row, deck.last_repeat = copies[-len(pattern) :], everything or "ROW"


def _copy_joints(deck: Deck, row: Row, pattern: list[str], times: int) -> list[str]:
    last = int(pattern[-1])
    if last - int(pattern[0]) + 1 != len(pattern):
        deck.assume("REPEAT numbers its joints one by one, whatever gaps the originals have", row.statement.place())
    copies: list[str] = []
    shift, total = _point(row), (0.0, 0.0, 0.0)
    for k in range(times):
        # A copy cannot lie on the one before it: three zeros stand for the same shift again.
        if k and row.next and any(given := _point(row)):
            if any(old and not new for old, new in zip(shift, given, strict=True)):
                deck.assume("a lone 0 among the shifts of REPEAT is 0, not the shift before", row.statement.place())
            shift = given
        total = (total[0] + shift[0], total[1] + shift[1], total[2] + shift[2])
        for id in pattern:
            x, y, z = deck.points[id]
            copies.append(str(last + len(copies) + 1))
            _add_joint(deck, copies[-1], (x + total[0], y + total[1], z + total[2]), row)
    return copies


def _copy_members(deck: Deck, row: Row, pattern: list[str], times: int) -> list[str]:
    step, shift = row.integer("the step between members"), row.integer("the step between joints")
    copies = []
    for k in range(1, times + 1):
        for id in pattern:
            bar = deck.bars[id]
            copies.append(str(int(id) + k * step))
            _add_member(deck, copies[-1], str(int(bar.i) + k * shift), str(int(bar.j) + k * shift), row)
    return copies


def joint(deck: Deck, row: Row) -> None:
    id = row.id("a joint")
    status = row.accept("SUPPORT FREE")
    values = row.labelled(("X", "Y", "Z"), "XCOORD YCOORD ZCOORD")
    status = status or row.accept("SUPPORT FREE")
    row.end()
    x, y, z = (values.get(axis, values.get(f"{axis}COORD", 0.0)) * row.scale.length for axis in "XYZ")
    _add_joint(deck, id, (x, y, z), row)
    if status == "SUPPORT":
        deck.supports[id] = deck.mark(Support(id, FREEDOMS), row)


def member(deck: Deck, row: Row) -> None:
    id = row.id("a member")
    while row.accept("GOES FROM JOINT"):
        pass
    if row.has("RANGE"):
        ends = row.take()
        i, j = ends.text, ends.last
    else:
        i, j = row.id("its start joint"), row.id("its end joint")
    row.end()
    _add_member(deck, id, i, j, row)


def drop_loose_members(deck: Deck) -> None:
    """Members that run to no joint have no length, which later statements would need."""
    for id, bar in list(deck.bars.items()):
        if missing := [end for end in (bar.i, bar.j) if end not in deck.points]:
            del deck.bars[id]
            message = f"member {id} runs to joint {missing[0]}, which does not exist"
            deck.job.log.error(message, bar.statement.place(), "correct the member's end, or add the joint")
