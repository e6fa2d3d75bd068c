"""The kind of structure, where the file does not state it, and what follows from the kind."""

from typing import cast

from kingpost.formats.common.tables.building.draft import Draft
from kingpost.formats.common.tables.headers import words
from kingpost.formats.common.tables.numbers import is_number, readings
from kingpost.formats.common.tables.roles import FLAGS, SPREAD
from kingpost.formats.common.tables.table import Table
from kingpost.model.kinds import Freedom, Kind, is_flat, is_truss


def is_used(table: Table, role: str) -> bool:
    """Whether the column holds anything but zeros."""
    cells = table.filled(table.roles[role]) if role in table.roles else ()
    return any(
        any(readings(value).values()) or not is_number(value) if isinstance(value, str) else value for _, value in cells
    )


def support_word(draft: Draft, text: str) -> str:
    """What `Roller`, or `Roller support`, means."""
    if (meaning := draft.words.meaning("supports", text)) or not text:
        return meaning
    rest = [word for word in words(text) if draft.words.meaning("titles", word) != "supports" or word.startswith("fix")]
    return draft.words.meaning("supports", " ".join(rest))


def infer_kind(draft: Draft) -> Kind:
    model, main = draft.model, draft.job.main
    frame, why, is_sure = _has_rigid_joints(draft)
    if main is not None and not (frame and is_truss(main.kind)):
        return main.kind
    across = _uses(draft, "fz", "mx", "my", "wz", "wz1", "wz2")
    along = _uses(draft, "fx", "fy", "mz", "wx", "wy", "wx1", "wx2", "wy1", "wy2")
    spatial = len({node.z for node in model.nodes}) > 1 or (main is not None and not is_flat(main.kind))
    kind = ("space" if spatial or across else "plane") + ("_frame" if frame else "_truss")
    if frame and across and not along and not spatial:
        kind = "grid"
    elif frame and not spatial and not has_depth(draft) and _uses(draft, "fz") and not _uses(draft, "mz"):
        why, is_sure = "a load acts along z; if that is a moment, head it Mz", False
    message = f"the structure is taken for a {kind.replace('_', ' ')}, since {why}"
    if is_sure:
        draft.log.note(f"{message} (--kind changes that)", draft.file)
    else:
        draft.log.warning(message, draft.file, f"say which it is with --kind, or with a row such as: Kind, {kind}")
    return cast(Kind, kind)


def has_depth(draft: Draft) -> bool:
    """Whether any column gives z, even as zeros."""
    return any(table.first_of("z", "zi") for table in draft.tables)


def _uses(draft: Draft, *roles: str) -> bool:
    return any(is_used(table, role) for table in draft.tables for role in roles)


def _has_rigid_joints(draft: Draft) -> tuple[bool, str, bool]:
    """The answer, the reason, and whether that leaves no doubt."""
    model = draft.model
    types = {member.type for member in model.members}
    if "frame" in types or _uses(
        draft, "mx", "my", "mz", "moment", "m1", "m2", "spring_rz", "releases_i", "releases_j"
    ):
        return True, "it has moments, hinges or frame members", True
    if types == {"truss"} and draft.job.main is None:
        return False, "every member is a truss member", True
    if not any(section.Iz or section.Iy or section.shape for section in model.sections):
        return False, "no inertia or moment is given", True
    if _uses(draft, *SPREAD, "a"):
        return True, "its members can bend, and are loaded along their length", True
    joints = {
        support_word(draft, draft.text(table, row, table.first_of("support", "type")))
        for table in draft.of_sort("nodes", "at nodes")
        for row in (table.rows if table.first_of("support", "type") else ())
    }
    if "joint_hinge" in joints and joints <= {"joint_hinge", "pinned", "roller"}:
        return False, "every joint is hinged", True
    if any(role in FLAGS and role[-2] == "r" for table in draft.tables for role in table.roles):
        return True, "its members can bend, and its supports have rotations", True
    texts = [model.title, *(text for notes in draft.notes.values() for text in notes)]
    texts += [table.sheet.name for table in draft.tables if not table.sheet.delimiter]
    called = {name for text in texts for name in draft.words.mentions("mentions", text)} & {"truss", "frame"}
    if len(called) == 1:
        return "frame" in called, "it is called one", "frame" in called or "fixed" not in joints
    if all(section.shape in ("circle", "pipe") for section in model.sections) and "fixed" not in joints:
        return False, "its members are rods or tubes with no moments", False
    return True, "its sections have an inertia", "fixed" in joints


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
