"""The structure itself: members, joints, hinges and ids, and bars coloured by their forces."""

import numpy as np

from kingpost.formats.common.figures.curves import without_rounding
from kingpost.formats.common.figures.lettering import number, one_line
from kingpost.formats.common.figures.placing import Wish
from kingpost.formats.common.figures.scene import Shape
from kingpost.formats.common.figures.sketch import Sketch, across
from kingpost.model.kinds import is_truss
from kingpost.model.results import CaseResults
from kingpost.model.units import FORCE, unit_label

_LONGEST_ID = 40


def draw_members(sketch: Sketch, faint: bool = False) -> None:
    lines, bars = sketch.outline.members, sketch.geometry.is_bar
    weight = sketch.outline.fineness
    sketch.add(Shape("members", "ghost" if faint else "bar", lines[bars], weight=weight))
    sketch.add(Shape("members", "ghost" if faint else "member", lines[~bars], weight=weight))


def draw_joints(sketch: Sketch, dots: bool = False) -> None:
    """Pins of a truss; or hinges, rigid zones and steps of a frame, with a dot on each node if asked."""
    outline, truss = sketch.outline, is_truss(sketch.model.kind)
    if (truss or dots) and sketch.outline.fineness == 1 and len(outline.nodes) <= sketch.most:
        centres = outline.nodes[outline.shown_nodes, None]
        sketch.add(Shape("joints", "bar", centres, *((-1.0, 0.3) if truss else (1.0, 0.22))))
    for row in () if truss else sketch.geometry.special:
        if outline.shown_members[row]:
            _draw_features(sketch, row, named=dots)


def _draw_features(sketch: Sketch, row: int, named: bool) -> None:
    member, (start, end) = sketch.model.members[row], sketch.outline.members[row]
    length, shown = sketch.geometry.lengths[row], sketch.outline.lengths[row]
    normal = across(sketch.outline.directions[row])
    bending = {"plane_frame": {"rz"}, "grid": {"ry"}}.get(sketch.model.kind, {"ry", "rz"})
    for near, far, rigid, releases in (
        (start, end, member.rigid_i, member.releases_i),
        (end, start, member.rigid_j, member.releases_j),
    ):
        face = near + (far - near) * rigid / length
        if rigid:
            sketch.line("joints", "rigid", [near, face])
        at = face + (far - near) * min(0.8 / shown, 0.2)
        if sketch.geometry.is_bar[row] or bending & set(releases):
            sketch.circle("joints", "bar", at, min(0.42, shown / 10))
        elif releases:
            for each in (at, (at + face) / 2):
                sketch.line("joints", "bar", [each - 0.6 * normal, each + 0.6 * normal])
        if named and releases and set(releases) != bending:
            text = sketch.say("released", freedoms=" ".join(releases))
            sketch.label(Wish("joints", "support", text, at, 4, (normal[0], normal[1]), 0.7))
    for distance in np.cumsum([segment.length for segment in member.segments[:-1]]):
        at = start + (end - start) * distance / length
        sketch.line("joints", "bar", [at - 0.45 * normal, at + 0.45 * normal])


def draw_node_ids(sketch: Sketch) -> None:
    outline = sketch.outline
    rows = np.flatnonzero(outline.shown_nodes)
    if _has_room(sketch, len(rows)):
        for row in rows.tolist():
            text = one_line(sketch.model.nodes[row].id, _LONGEST_ID)
            sketch.label(Wish("node-ids", "text", text, outline.nodes[row], 5, _widest_gap(sketch, row), 0.55))
        sketch.explain("text", "node_ids")


def _widest_gap(sketch: Sketch, node: int) -> tuple[float, float]:
    """The middle of the widest angle between what meets at the node, and by choice an upper one."""
    taken = [*sketch.outline.leaving(node), *(side[:2] for side, _ in sketch.claims.get(node, ()))]
    if not taken:
        return 0.7, 0.7
    angles = np.sort([np.arctan2(y, x) for x, y in taken])
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    middle = max(zip(gaps, angles + gaps / 2, strict=True), key=lambda each: each[0] + 0.1 * np.sin(each[1] + 0.3))[1]
    return float(np.cos(middle)), float(np.sin(middle))


def draw_member_ids(sketch: Sketch, side: int = 0) -> None:
    """On the members, hiding them, or to one side. A frame's also show the way from i to j, on which signs depend."""
    outline = sketch.outline
    rows = np.flatnonzero(outline.shown_members)
    if not _has_room(sketch, len(rows)):
        return
    framed = side == 0 or len(rows) <= 400
    # Level text keeps a 6 from being read as a 9. But in a crowd, only its slope tells which member it is beside.
    level = side == 0 or (len(rows) <= 40 and outline.projection.name == "plan")
    for row in rows.tolist():
        start, end = outline.members[row]
        text = one_line(sketch.model.members[row].id, _LONGEST_ID)
        text = text if framed else f"[{text}]"
        sketch.label(Wish("member-ids", "member_id", text, start, 6, end=end, side=side, framed=framed, level=level))
        if framed and not sketch.geometry.is_bar[row] and outline.lengths[row] > 6:
            tip, back = start + 0.25 * (end - start), -0.9 * np.append(outline.directions[row], 0.0)
            wing = 0.45 * across(back)
            sketch.line("member-ids", "member_id", [tip + back + wing, tip, tip + back - wing], weight=2.0)
            sketch.explain("i_to_j")
    sketch.explain("member_id", "boxed_ids" if framed else "bracketed_ids")


def _has_room(sketch: Sketch, count: int) -> bool:
    """A few ids scattered over a very large structure would tell nothing, so it gets none."""
    fits = len(sketch.wishes) + count <= sketch.most
    sketch.omitted += 0 if fits else count
    return fits and count > 0


def draw_bar_forces(sketch: Sketch, case: CaseResults, values: bool = True) -> None:
    """Colours the truss members by sign, the thicker the larger the force."""
    outline, bars = sketch.outline, sketch.geometry.is_bar
    if not bars.any():
        return
    extremes = case.diagrams.extremes("N")
    low, high, forces = (
        without_rounding(case, "N", each) * bars for each in (extremes.min, extremes.max, extremes.peak)
    )
    sizes = np.abs(forces) / (np.abs(forces).max() or 1.0)
    grades, weight = np.minimum(4 * sizes, 3).astype(int), sketch.outline.fineness
    pens = np.array(["compression", "unloaded", "tension"])[np.sign(forces).astype(int) + 1]
    # In an elevation, a thick bar behind would show round a thin one in front.
    for in_front in (True,) if outline.projection.name in ("front", "side") else (False, True):
        for grade in range(4):
            for pen in ("unloaded", "tension", "compression"):
                rows = bars & (outline.shown_members == in_front) & (grades == grade) & (pens == pen)
                sketch.add(Shape(pen, pen, outline.members[rows], weight=weight * (0.75 + 0.4 * grade)))
    unit = unit_label(sketch.model.units, FORCE)
    for pen, peak in (("tension", high.max()), ("compression", low.min())):
        row = int(high.argmax() if pen == "tension" else low.argmin())
        if peak and (peak > 0) == (pen == "tension"):
            id = one_line(sketch.model.members[row].id, _LONGEST_ID)
            sketch.explain(pen, value=number(peak, unit), member=id)
    if (pens[bars] == "unloaded").any():
        sketch.explain("unloaded")
    labelled = np.flatnonzero(bars & outline.shown_members) if values else np.zeros(0, np.intp)
    for row in labelled[sketch.foremost(sizes[labelled])].tolist():
        text = number(forces[row])
        if number(low[row]) != number(high[row]):
            text = sketch.say("range", low=number(low[row]), high=number(high[row]))
        if outline.overlapping[row]:
            text = f"{one_line(sketch.model.members[row].id, _LONGEST_ID)}: {text}"
        start, end = outline.members[row]
        sketch.label(Wish("bar-forces", str(pens[row]), text, start, 3 - sizes[row], end=end))
