"""The kind of structure, where the file does not state it, and what follows from the kind."""

from typing import cast

from kingpost.formats.common.tables.building.draft import Draft
from kingpost.formats.common.tables.numbers import is_number, readings
from kingpost.formats.common.tables.roles import FLAGS, SPREAD
from kingpost.formats.common.tables.table import Table
from kingpost.model.kinds import Freedom, Kind, is_flat, is_truss

_CURE = "to change that, give --kind"


def is_used(table: Table, role: str) -> bool:
    """Whether the column holds anything but zeros."""
    cells = table.filled(table.roles[role]) if role in table.roles else ()
    return any(
        any(readings(value).values()) or not is_number(value) if isinstance(value, str) else value for _, value in cells
    )


def infer_kind(draft: Draft) -> Kind:
    model, main = draft.model, draft.job.main

    def used(*roles: str) -> bool:
        return any(is_used(table, role) for table in draft.tables for role in roles)

    across = used("fz", "mx", "my", "wz", "wz1", "wz2")
    along = used("fx", "fy", "mz", "wx", "wy", "wx1", "wx2", "wy1", "wy2")
    spatial = len({node.z for node in model.nodes}) > 1 or (main is not None and not is_flat(main.kind))
    turns = any(role in FLAGS and role[-2] == "r" for table in draft.tables for role in table.roles)
    bends = used("mx", "my", "mz", "moment", "m1", "m2", "spring_rz", "releases_i", "releases_j")
    bends = bends or any(member.type == "frame" for member in model.members)
    has_inertia = any(section.Iz or section.Iy for section in model.sections)
    has_shape = any(section.shape for section in model.sections)
    if model.members and all(member.type == "truss" for member in model.members) and not bends:
        frame, why = False, "every member is a truss member"
    elif bends or ((has_inertia or has_shape) and (turns or used(*SPREAD, "a"))):
        frame, why = True, "it has moments, member loads or joints that can be held from turning"
    elif (has_inertia or has_shape) and not _speaks_of_a_truss(draft):
        frame = has_inertia or any(section.shape not in ("circle", "pipe") for section in model.sections)
        why = "its sections have an inertia" if frame else "its members are rods or tubes with no moments"
    else:
        frame, why = False, "it is called one" if has_inertia or has_shape else "no inertia or moment is given"
    if main is not None and (not frame or not is_truss(main.kind)):
        return main.kind
    kind = ("space" if spatial or across else "plane") + ("_frame" if frame else "_truss")
    if frame and across and not along and not spatial:
        kind = "grid"
    draft.log.note(f"the structure is taken for a {kind.replace('_', ' ')}, since {why}", draft.file, _CURE)
    return cast(Kind, kind)


def _speaks_of_a_truss(draft: Draft) -> bool:
    texts = [*draft.notes.values(), *draft.notes, draft.model.title]
    return any("truss" in draft.words.mentions("mentions", part) for text in texts for part in text.split(" ; "))


def hinge_of(kind: Kind) -> tuple[Freedom, ...]:
    return ("ry",) if kind == "grid" else ("ry", "rz") if kind == "space_frame" else ("rz",)


def settle_members(draft: Draft) -> None:
    kind = draft.model.kind
    for member in draft.model.members:
        if "hinge" in member.releases_i:
            member.releases_i = hinge_of(kind)
        if "hinge" in member.releases_j:
            member.releases_j = hinge_of(kind)
    for table in draft.of_sort("members", "on members"):
        if kind == "space_frame" and is_used(table, "angle"):
            cure = "turn a section with the columns y axis X, y axis Y and y axis Z; if it is only the slope, remove it"
            draft.log.loss(
                "an angle in a space frame may turn the section, and is not read", table.place(None, "angle"), cure
            )
