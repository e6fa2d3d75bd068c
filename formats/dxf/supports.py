"""The supports and hinges that a drawing's marks put at its nodes."""

from collections import defaultdict
from math import atan2, degrees, isclose

from kingpost.formats.dxf.finder import Doubt, Finder, Spot
from kingpost.formats.dxf.marks import Mark
from kingpost.formats.dxf.orientation import DIRECTED, Orientation
from kingpost.formats.dxf.reading import Reading
from kingpost.formats.dxf.statements import Statement
from kingpost.model.diagnostics import named
from kingpost.model.kinds import FREEDOMS, Freedom, freedoms_of, is_truss
from kingpost.model.records import Member, Support
from kingpost.model.structure import Model

AT_NODES = ("support", "hinge", "settlement")
ON_THE_NODE = "put its insertion point on the node; along a member, put it on the line or beside a POINT there"


def spot_of(mark: Mark, finder: Finder, reading: Reading, *, is_load: bool) -> Spot | None:
    """None once it has said why there is none."""
    try:
        spot = finder.spot(mark)
    except Doubt as doubt:
        reading.log.error(f"{mark.quoted} {doubt}", reading.at(mark), ON_THE_NODE)
        return None
    if spot is None and finder.is_orphan(mark):
        reading.log.loss(f"{mark.quoted} is on a node that is gone", reading.at(mark), "move it to a node, or erase it")
    elif spot is None:
        # A word such as PIN may stand in a legend.
        say = reading.log.loss if is_load else reading.log.warning
        say(f"{mark.quoted} is at no node{'' if is_load else ', and is passed over'}", reading.at(mark), ON_THE_NODE)
    elif mark.sort == "block" and not finder.is_at(spot.point, mark) and spot.node >= 0:
        node = finder.numbering.nodes[spot.node]
        reading.log.note(f"{mark.quoted} is not on a node, and is taken to be at node {node}", reading.at(mark))
    return spot


def read_supports(model: Model, reading: Reading, finder: Finder, orientation: Orientation) -> None:
    found: dict[bool, dict[str, Support]] = {False: {}, True: {}}
    hinges: set[str] = set()
    for mark, statement in reading.statements(*AT_NODES):
        if not statement.about("support", "hinge") and mark.stamp:
            continue
        if (spot := spot_of(mark, finder, reading, is_load=False)) is None or spot.node < 0:
            continue
        node = finder.numbering.nodes[spot.node]
        if "hinge" in statement.values:
            hinges.add(node)
        if statement.about("support", "settlement"):
            if node not in (supports := found[mark.is_supplied]):
                supports[node] = Support(node)
                model.origin.mark(supports[node], reading.at(mark))
            _hold(supports[node], mark, statement, reading, orientation)
    model.supports = list((found[False] | found[True]).values())
    if hinges and not is_truss(model.kind):
        turns: dict[str, tuple[Freedom, ...]] = {"plane_frame": ("rz",), "grid": ("ry",), "space_frame": ("ry", "rz")}
        for member in model.members:
            _release(member, hinges, () if model.is_bar(member) else turns[model.kind])
        ids = [node.id for node in model.nodes if node.id in hinges]
        reading.log.note(f"every member is hinged at {named('node', ids)}", reading.place())


def _release(member: Member, hinges: set[str], turns: tuple[Freedom, ...]) -> None:
    if member.i in hinges:
        member.releases_i = tuple(dict.fromkeys(member.releases_i + turns))
    if member.j in hinges:
        member.releases_j = tuple(dict.fromkeys(member.releases_j + turns))


def _hold(support: Support, mark: Mark, statement: Statement, reading: Reading, orientation: Orientation) -> None:
    values, own = statement.values, freedoms_of(orientation.kind)

    def turned(name: str) -> Freedom:
        stem, letter = DIRECTED[name]
        return FREEDOMS[orientation.axis(letter, mark, reading)[0] + 3 * stem.endswith("r")]

    held = [name for name in own if "fixed" in values or ("pin" in values and name[0] == "u")]
    if roller := values.get("roller"):
        held = [FREEDOMS[orientation.up] if roller is True else turned(f"u{roller}")]
    # A movement can only be imposed on a freedom that is held.
    held += map(turned, (*values.get("fix", ()), *statement.about("settlement")))
    if held and support.fixed and values.keys() & {"pin", "fixed", "roller"} and set(held) != set(support.fixed):
        message = f"{mark.quoted} is a second support at node {support.node}, which then holds what either does"
        reading.log.warning(message, reading.at(mark), "keep one", nodes=(support.node,))
    support.fixed = tuple(dict.fromkeys((*support.fixed, *held)))
    for name in values.keys() & {"kx", "ky", "kz", "krx", "kry", "krz"}:
        support.springs[turned(name)] = support.springs.get(turned(name), 0.0) + values[name]
    support.springs = {name: support.springs[name] for name in FREEDOMS if name in support.springs}
    if "angle" in values:
        support.angle = values["angle"]
    elif roller is True and mark.upward is not None and orientation.kind.startswith("plane"):
        support.angle = _turn(mark, orientation)


def _turn(mark: Mark, orientation: Orientation) -> float:
    """A roller block holds its node along the block's own Y."""
    assert mark.upward is not None
    x, y, _ = (orientation.axes @ mark.upward).tolist()
    if abs(x) + abs(y) < 1e-9 * abs(mark.upward).max():
        return 0.0
    angle = degrees(atan2(-x, y)) + 90.0 * (orientation.up == 0)
    if mark.stamp and isclose((angle - mark.stamp.turn + 180) % 360, 180, abs_tol=1e-9):
        return mark.stamp.turn
    return round((angle + 90) % 180 - 90, 9) + 0.0


def echo_supports(model: Model, reading: Reading) -> None:
    alike: dict[str, list[str]] = defaultdict(list)
    for each in model.supports:
        words = [f"held in {', '.join(each.fixed)}"] * bool(each.fixed)
        words += [f"on springs in {', '.join(each.springs)}"] * bool(each.springs)
        alike[" and ".join(words) + f", turned by {each.angle:g}°" * bool(each.angle)].append(each.node)
    if alike:
        said = [f"{named('node', ids)} {words}" for words, ids in alike.items()]
        reading.log.note(f"supports: {'; '.join(said[:8])}{'; ...' * (len(said) > 8)}", reading.place())
