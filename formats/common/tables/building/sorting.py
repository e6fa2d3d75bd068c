"""Settles what each table is, now that its title, its values and the other tables are known."""

import re
from collections import Counter

from kingpost.formats.common.description import Job
from kingpost.formats.common.tables import headers
from kingpost.formats.common.tables.building.kind import is_used
from kingpost.formats.common.tables.building.strays import refuse_strays
from kingpost.formats.common.tables.building.unit_texts import unit_of
from kingpost.formats.common.tables.cells import shown
from kingpost.formats.common.tables.finding.side_by_side import parted_by_case
from kingpost.formats.common.tables.finding.sweep import topic_of
from kingpost.formats.common.tables.numbers import is_number
from kingpost.formats.common.tables.roles import AXES, FEATURES, FLAGS, ON_MEMBERS, PROPERTIES, SUPPORTING
from kingpost.formats.common.tables.table import Table, label
from kingpost.formats.common.tables.vocabulary import Vocabulary
from kingpost.model.kinds import FORCES, FREEDOMS
from kingpost.model.units import FORCE

_TWO_NODES = re.compile(r"[A-Za-z]{2}|\w+ ?[-–] ?\w+")
_STIFFNESS = {"E", "A", "Iz", "EA", "EI", "shape", "alpha"}


def settled(tables: list[Table], job: Job, words: Vocabulary) -> list[Table]:
    """The tables that are input."""
    _take_topics_from_sheets(tables, job, words)
    tables = [part for table in tables for part in parted_by_case(table)]
    spatial = any(
        is_used(table, role)
        for table in tables
        if table.sort in ("nodes", "members") and table.topic != "supports"
        for role in ("z", "zi", "zj")
    )
    spatial = spatial or (job.main is not None and job.main.kind.startswith("space"))
    kept = []
    for table in tables:
        if table.sort == "lists":
            kept += _lists(table)
            continue
        _by_topic(table, tables, job)
        _loads_along_members(table, words)
        if _is_results(table, tables):
            # A title may speak of results, and yet head the loads that cause them.
            doubtful = set(table.roles) & set(FORCES) and "loads" in words.mentions("titles", table.title)
            say = job.log.warning if doubtful and table.sort == "at nodes" else job.log.note
            say(f"the table at {label(table.columns[0])} is taken for old results, and is skipped", table.place())
            continue
        _turns_or_slides(table, spatial)
        _by_values(table)
        _areas_as_sections(table, tables)
        kept.append(table)
    _stand_upright(kept, job)
    if job.main is None:
        _ends_from_names(kept)
    for table in kept:
        refuse_strays(table, job, words)
    return kept


def _take_topics_from_sheets(tables: list[Table], job: Job, words: Vocabulary) -> None:
    """A sheet's name speaks for its one table. It marks several as results only if the input is elsewhere."""
    counts = Counter(id(table.sheet) for table in tables if table.sort != "for all")
    homes = {id(table.sheet) for table in tables if table.sort in ("nodes", "members")}
    named = {id(table.sheet): topic_of(table.sheet.name, words) for table in tables}
    has_input = any(named[home] != "results" for home in homes)
    for table in tables:
        topic = named[id(table.sheet)]
        if topic == "results" and has_input:
            table.topic, table.title = topic, ""
        elif topic != "results" and not table.topic and counts[id(table.sheet)] == 1:
            table.topic = topic


def _lists(table: Table) -> list[Table]:
    """A bare column of materials is a list of E, and one of sections a list of A."""
    found = []
    for role, column in table.roles.items():
        column.role = "E" if role == "material" else "A"
        rows = [row for row, _ in table.filled(column)]
        if any(is_number(table.sheet.get(row, column.index)) for row in rows):
            found.append(Table(table.sheet, "properties", [column], table.title, table.topic, rows))
    rest = [column for column in table.columns if not column.role]
    return found + ([Table(table.sheet, "properties", rest, rows=table.rows)] if rest and found else [])


def _by_topic(table: Table, tables: list[Table], job: Job) -> None:
    """Under the title Loads, x and y are forces. Under Supports, they and Fx are flags."""
    roles, topic = set(table.roles), table.topic
    if table.sort == "freedoms":
        is_held = "freedom_held" in roles or topic in ("supports", "settlements")
        table.recast("value", "movement" if is_held else "load" if topic == "loads" else "")
    if table.sort not in ("nodes", "at nodes"):
        return
    wanted = set(FORCES[:3]) if topic == "loads" else {name for name in FLAGS if name[-2] == "u"} | {"support", "type"}
    acts = topic in ("loads", "supports", "settlements", "displacements")
    others = [other for other in tables if other.sort == "nodes" and other is not table] if acts else []
    by_row = roles <= set(AXES) and any(len(other.rows) == len(table.rows) for other in others)
    # If no other table can be the nodes, the first such one is, whatever its title says.
    is_spare = job.main or any(o.topic in ("", "nodes") or tables.index(o) < tables.index(table) for o in others)
    if acts and is_spare and (table.first_of("node", "id") or by_row) and roles & set(AXES) and not roles & wanted:
        table.sort = "at nodes"
        for axis in AXES:
            table.recast(axis, ("f" if topic == "loads" else "u") + axis)
    if topic == "supports":
        for force, freedom in zip(FORCES, FREEDOMS, strict=True):
            if (
                force in table.roles
                and {shown(value) for _, value in table.filled(table.roles[force])} <= {"0", "1"}
                and table.sort == "at nodes"
            ):
                table.recast(force, freedom)
    elif topic == "settlements":
        for freedom in FREEDOMS:
            table.recast(freedom, "moved_" + freedom)
    if "direction" in table.roles:
        if "rz" in table.roles and "angle" in table.roles["rz"].meanings:
            table.recast("rz", "angle")
        unit = unit_of(table.roles["value"].unit) if "value" in table.roles else None
        if topic == "loads" or (unit and unit.dimension == FORCE):
            table.recast("value", "load")


def _loads_along_members(table: Table, words: Vocabulary) -> None:
    """Under the title Distributed loads, Fy is per length. Among any loads, it is not the yield stress."""
    is_spread = "spread" in words.mentions("titles", table.title or table.sheet.name)
    is_spread = is_spread and "nodes" not in words.mentions("titles", table.title or table.sheet.name)
    if is_spread and table.sort == "at nodes" and "id" in table.roles and "node" not in table.roles:
        table.sort = "on members"
        for column in table.columns:
            column.role = column.role if column.role in ("id", "case", "ignore") else ""
        table.roles = {role: column for role, column in table.roles.items() if column.role}
    if table.sort not in ("on members", "members"):
        return
    has_properties = table.roles.keys() & _STIFFNESS or table.roles.keys() >= {"width", "depth"}
    if table.sort == "on members" and table.roles.keys() & ON_MEMBERS and not has_properties:
        # Among loads alone, T is no wall, a width may be tributary, and an angle may be the load's.
        for column in table.columns:
            is_derived = column.role == "ignore" and "derived" in column.meanings
            if is_derived or column.role in PROPERTIES | {"angle"}:
                table.roles.pop(column.role, None)
                column.role = ""
    if table.topic == "loads" or is_spread or any("fx" in column.meanings for column in table.columns):
        table.recast("Fy", "")
    if is_spread and table.sort == "on members" and not table.first_of("type", "a"):
        for role in ("load", "value"):
            table.recast(role, "w")
        for column in table.columns:
            for force in set(FORCES[:3]).intersection(column.meanings) if not column.role else ():
                table.take(column, "w" + force[1])


def _ends_from_names(tables: list[Table]) -> None:
    """Where no table gives the ends, members called AB or 1-2 give their own."""
    for table in tables:
        if table.sort == "on members" and "member" in table.roles:
            names = [shown(value) for _, value in table.filled(table.roles["member"])]
            if all(map(_TWO_NODES.fullmatch, names)) and not any(each.sort == "members" for each in tables):
                table.sort, table.roles["ends"] = "members", table.roles["member"]


def _is_results(table: Table, tables: list[Table]) -> bool:
    roles = set(table.roles)
    if table.topic == "results":
        # "Data and results" may head the input itself.
        is_input = table.sort in ("nodes", "members", "properties") or roles & (SUPPORTING - set(FREEDOMS) - {"type"})
        flags = {shown(value) for role in roles & FLAGS for _, value in table.filled(table.roles[role])}
        return not (is_input and table.title) and flags != {"0", "1"}  # Reactions may only mark where they act
    if table.sort == "at nodes" and roles <= {"node", "id", "case", *FREEDOMS} and table.topic in ("", "displacements"):
        cells = [table.value(row, role) for row in table.rows for role in roles & set(FREEDOMS)]
        nodes = max((len(other.rows) for other in tables if other.sort == "nodes"), default=0)
        moves = all(map(is_number, cells)) and any(
            shown(cell).lstrip("-") not in ("0", "1", "0.0", "1.0") for cell in cells
        )
        return moves and len(table.rows) >= nodes > 0
    if table.sort == "on members" and table.topic != "loads":
        return roles & (ON_MEMBERS | PROPERTIES | FEATURES) - {"type"} == {"force"} and not roles & {"a", "direction"}
    return False


def _turns_or_slides(table: Table, spatial: bool) -> None:
    """Rx and Ry are restraints along x and y where no column has those, and Rz then a rotation only in a plane."""
    for role, column in list(table.roles.items()) if spatial else ():
        if {"horizontal", "vertical"} & set(headers.words(column.text)):  # in space, either y or z may be up
            table.recast(role, "")
    for prefix in ("", "held_"):
        if prefix + "rx" in table.roles and not any(role in FLAGS and role[-2] == "u" for role in table.roles):
            for axis in AXES if spatial else "xy":
                table.recast(f"{prefix}r{axis}", f"{prefix}u{axis}")


def _areas_as_sections(table: Table, tables: list[Table]) -> None:
    """With no area anywhere, fractions under Section are areas, and no names."""
    if table.sort == "members" and "section" in table.roles and not any(each.first_of("A", "width") for each in tables):
        cells = [value for _, value in table.filled(table.roles["section"])]
        if all(map(is_number, cells)) and not all(shown(value).removesuffix(".0").isdecimal() for value in cells):
            table.recast("section", "A")


def _by_values(table: Table) -> None:
    numbering = [role for role in table.roles if role.startswith("dof_")]
    cells = [shown(value) for role in numbering for _, value in table.filled(table.roles[role])]
    if len(set(cells)) == len(cells) > 2 and all(map(str.isdecimal, cells)):
        for role in numbering:
            table.recast(role, "numbered_" + role[-2:])
    if table.sort == "combinations" and "case" not in table.roles:
        for column in table.columns:
            if column.role in ("", "ignore") and any(is_number(value) for _, value in table.filled(column)):
                column.role = "factors"
    if table.sort == "members":
        table.recast("force", "ignore")
    if table.sort == "properties" and "id" in table.roles and "type" not in table.roles:
        for column in table.columns:
            if column.role == "ignore" and "id" in column.meanings:  # a name, by which it may be cited too
                table.take(column, "type")
    for role, others in (("support", (*FLAGS, "type")), ("load", FORCES), ("force", FORCES)):
        if role in table.roles and table.first_of(*others) and (role == "support" or table.columns[0].role == role):
            cells = [shown(value) for _, value in table.filled(table.roles[role])]
            if cells == [str(k + 1) for k in range(len(cells))]:  # it only counts the rows
                table.recast(role, "ignore")
    if table.sort not in ("nodes", "at nodes"):
        return
    size = table.first_of("load", "force", *(["value"] if table.topic in ("", "loads") else []))
    if size and "angle" in table.roles and not set(table.roles) & (SUPPORTING | {"direction"}):
        table.recast(size, "resultant")
        return
    if "direction" not in table.roles:
        for role in ("load", "force", "value", "movement"):
            table.recast(role, "")
    elif table.first_of("load", "force"):
        for role in ("value", "movement", *(["force"] if "load" in table.roles else [])):
            table.recast(role, "")
    elif table.topic == "loads" or ("value" in table.roles and table.topic not in ("supports", "settlements")):
        table.recast("value", "")
        table.recast("direction", "")
    if not set(table.roles) & SUPPORTING and (table.first_of("load", "force") or "direction" not in table.roles):
        table.recast("angle", "")
    if table.sort == "at nodes":
        for axis in AXES:
            table.recast(axis, "")


def _stand_upright(tables: list[Table], job: Job) -> None:
    """A structure given by x and z alone is turned into the X-Y plane."""
    placed = [table for table in tables if table.sort in ("nodes", "members") and table.first_of("z", "zi")]
    if not placed or job.main is not None or any(table.first_of("y", "yi", "fy") for table in tables):
        return
    job.log.note("there is no y, so z is taken for y", placed[0].place())
    for table in tables:
        for role in list(table.roles):
            if role in ("z", "zi", "zj", "fz", "wz", "wz1", "wz2") or role.endswith("uz"):
                table.recast(role, role.replace("z", "y"))
            elif (role.endswith("ry") and role in SUPPORTING and "moved" not in role) or role == "Iy":
                table.recast(role, role[:-1] + "z")
