"""Reads the structure of a Frame3DD file."""

import re
from math import cos, hypot, radians, sin

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.formats.frame3dd import COMMENT
from kingpost.formats.frame3dd.loads import LoadReader
from kingpost.formats.frame3dd.stream import Row, Stream
from kingpost.model.diagnostics import counted, named
from kingpost.model.geometry import PARALLEL
from kingpost.model.kinds import FREEDOMS
from kingpost.model.records import Material, Member, Node, Section, Support, Vector
from kingpost.model.structure import Model

_MEMBER_FIELDS = "n1 n2 Ax Asy Asz Jxx Iyy Izz E G roll density"


def read(source: Source, job: Job) -> Model:
    stream = Stream(source, job)
    title = re.sub(COMMENT, "", source.lines[0] if source.lines else "").strip(' \t,;"')
    model = Model("space_frame", title)
    count = stream.count("nodes", 1)
    nodes = list(stream.rows(count, "nodes", "node", count, "x y z r"))
    _require_each_once(stream, nodes, "node")
    model.nodes = [Node(row.id, *row.values[:3]) for row in nodes]
    model.origin.mark_all(model.nodes, lambda k: stream.place(nodes[k].at))
    _read_supports(stream, model)
    count = stream.count("members", 1)
    members = []
    for row in stream.rows(count, "members", "member", count, _MEMBER_FIELDS):
        for k in (0, 1):
            if not (row.values[k].is_integer() and 1 <= row.values[k] <= len(nodes)):
                raise stream.fault(
                    f"member {row.id} runs to node {row.values[k]:g}, which does not exist", row.at + k + 1
                )
        members.append(row)
    _require_each_once(stream, members, "member")
    _add_members(stream, model, members, {row.id: row for row in nodes}, _read_options(stream))
    LoadReader(stream, model).read_cases()
    _read_modes(stream)
    stream.warn_of_shift()
    return model


def _require_each_once(stream: Stream, rows: list[Row], noun: str) -> None:
    seen = set()
    for row in rows:
        if row.id in seen:
            raise stream.fault(f"{noun} {row.id} is defined twice", row.at)
        seen.add(row.id)


def _read_supports(stream: Stream, model: Model) -> None:
    rows = {}
    for row in stream.rows(stream.count("supports"), "supports", "node", len(model.nodes), " ".join(FREEDOMS)):
        for k, flag in enumerate(row.values):
            if flag not in (0, 1):
                raise stream.fault(
                    f"{FREEDOMS[k]} of node {row.id} must be 1 (held) or 0 (free), not {flag:g}", row.at + k + 1
                )
        if row.id in rows:
            stream.job.log.warning(
                f"this support of node {row.id} replaces an earlier one", stream.place(row.at), "keep one"
            )
        rows[row.id] = row
    held = [row for row in rows.values() if any(row.values)]
    model.supports = [
        Support(row.id, tuple(n for n, flag in zip(FREEDOMS, row.values, strict=True) if flag)) for row in held
    ]
    model.origin.mark_all(model.supports, lambda k: stream.place(held[k].at))


def _read_options(stream: Stream) -> bool:
    """Whether the members deform in shear."""
    has_shear = stream.whole("the switch for shear deformation", 0, 1)
    if stream.whole("the switch for geometric stiffness", 0, 1):
        message = "geom = 1 asks for geometric stiffness, so the results of this linear analysis differ"
        stream.job.log.warning(message, stream.place(stream.at - 1), "set it to 0 to compare like with like")
    for what in ("the exaggeration of plots", "the zoom of plots", "the step for internal forces"):
        stream.number(what)
    return bool(has_shear)


def _add_members(stream: Stream, model: Model, rows: list[Row], nodes: dict[str, Row], has_shear: bool) -> None:
    sections: dict[tuple[float, ...], Section] = {}
    materials: dict[tuple[float, ...], Material] = {}
    marks: list[tuple[object, int]] = []
    for row in rows:
        n1, n2, A, Ay, Az, J, Iy, Iz, E, G, roll, density = row.values
        # With no shear deformation, files hold dummy shear areas.
        properties = (A, Iz, Iy, J, Ay * has_shear, Az * has_shear)
        if properties not in sections:
            sections[properties] = Section(f"S{len(sections) + 1}", *properties)
            marks.append((sections[properties], row.at + 3))
        if (E, G, density) not in materials:
            materials[E, G, density] = Material(f"M{len(materials) + 1}", E, G, weight_density=density)
            marks.append((materials[E, G, density], row.at + 9))
        start, end = nodes[str(int(n1))], nodes[str(int(n2))]
        member = Member(row.id, start.id, end.id, materials[E, G, density].id, sections[properties].id)
        member.y_axis, member.rigid_i, member.rigid_j = _y_axis(start, end, roll), start.values[3], end.values[3]
        model.members.append(member)
        marks.append((member, row.at))
    model.sections, model.materials = list(sections.values()), list(materials.values())
    model.origin.mark_all([record for record, _ in marks], lambda k: stream.place(marks[k][1]))
    if round_nodes := [row for row in nodes.values() if row.values[3]]:
        message = (
            f"the radius of {named('node', [row.id for row in round_nodes])} is read as a rigid zone; results differ"
            " from Frame3DD's, which only shortens the member, and so is out of equilibrium"
        )
        stream.job.log.warning(
            message, stream.place(round_nodes[0].at + 4), "set the radii to 0 to compare like with like"
        )


def _y_axis(start: Row, end: Row, roll: float) -> Vector | None:
    """None where the model's default is Frame3DD's. To Frame3DD, only an exactly plumb member is parallel to Z."""
    dx, dy, dz = (b - a for a, b in zip(start.values[:3], end.values[:3], strict=True))
    plan, length = hypot(dx, dy), hypot(dx, dy, dz)
    if not length or not (roll % 360 or 0 < plan < 2 * PARALLEL * length):
        return None
    yx, yy = (-dy / plan, dx / plan) if plan else (0.0, 1.0)
    z = (-dz * yy / length, dz * yx / length, (dx * yy - dy * yx) / length)
    # Rounded, so that a right angle is exact.
    c, s = round(cos(radians(roll)), 14), round(sin(radians(roll)), 14)
    return c * yx + s * z[0] + 0.0, c * yy + s * z[1] + 0.0, s * z[2] + 0.0


def _read_modes(stream: Stream) -> None:
    at = stream.at
    if at == len(stream.words):
        message = "the file ends before the number of modes, so it may lack a number, or have been cut short"
        stream.job.log.warning(message, stream.place(at), "if it is whole, end it with 0")
        return
    modes = stream.whole("the number of modes", 0, float("inf"))
    if modes and _is_modal_data(stream):
        message = f"the {counted(modes, 'mode')} of vibration asked for will not be computed"
        stream.job.log.note(message, stream.place(at))
    elif stream.at < len(stream.words):
        message = "numbers follow the end of the data: a count above may be too small"
        cure = "check the counts; or remove these, if they are modal data"
        stream.job.log.warning(message, stream.place(at if modes else stream.at), cure)


def _is_modal_data(stream: Stream) -> bool:
    """A row that its count left out may pass for a number of modes. But no method, lumping and tolerance follow it."""
    words = stream.words[stream.at : stream.at + 3]
    try:
        method, lumping, tolerance = [float(word) for word in words] + [1.0, 0.0, 1e-9][len(words) :]
    except ValueError:
        return False
    return method in (1, 2) and lumping in (0, 1) and 0 < tolerance < 1
