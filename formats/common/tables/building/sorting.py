"""Settles what each table is, now that its title, its values and the other tables are known."""

from collections import Counter

from kingpost.formats.common.description import Job
from kingpost.formats.common.tables import headers
from kingpost.formats.common.tables.building.kind import is_used
from kingpost.formats.common.tables.cells import shown
from kingpost.formats.common.tables.finding.sweep import topic_of
from kingpost.formats.common.tables.numbers import is_number
from kingpost.formats.common.tables.roles import AXES, FEATURES, FLAGS, ON_MEMBERS, PROPERTIES, SUPPORTING
from kingpost.formats.common.tables.table import Column, Table, label
from kingpost.formats.common.tables.vocabulary import Vocabulary
from kingpost.model.kinds import FORCES, FREEDOMS


def settled(tables: list[Table], job: Job, words: Vocabulary) -> list[Table]:
    """The tables that are input."""
    _take_topics_from_sheets(tables, job, words)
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
    for table in kept:
        _refuse_strays(table, job, words)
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
    if table.sort not in ("nodes", "at nodes"):
        return
    wanted = set(FORCES[:3]) if topic == "loads" else {name for name in FLAGS if name[-2] == "u"} | {"support", "type"}
    acts = topic in ("loads", "supports", "settlements", "displacements")
    if acts and table.first_of("node", "id") and roles & set(AXES) and not roles & wanted:
        others = [other for other in tables if other.sort == "nodes" and other is not table]
        # If no other table can be the nodes, the first such one is, whatever its title says.
        if job.main or any(
            other.topic in ("", "nodes") or tables.index(other) < tables.index(table) for other in others
        ):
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
        if topic == "loads":
            table.recast("value", "load")


def _is_results(table: Table, tables: list[Table]) -> bool:
    roles = set(table.roles)
    if table.topic == "results":
        # "Data and results" may head the input itself.
        is_input = table.sort in ("nodes", "members", "properties") or roles & (SUPPORTING - set(FREEDOMS) - {"type"})
        return not (is_input and table.title)
    if table.sort == "at nodes" and roles <= {"node", "id", "case", *FREEDOMS} and table.topic in ("", "displacements"):
        cells = [table.value(row, role) for row in table.rows for role in roles & set(FREEDOMS)]
        nodes = max((len(other.rows) for other in tables if other.sort == "nodes"), default=0)
        moves = all(map(is_number, cells)) and any(shown(cell) not in ("0", "1", "0.0", "1.0") for cell in cells)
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
    if "support" in table.roles and table.first_of(*FLAGS):
        cells = [shown(value) for _, value in table.filled(table.roles["support"])]
        if cells == [str(k + 1) for k in range(len(cells))]:  # it only counts the supports
            table.recast("support", "ignore")
    if table.sort not in ("nodes", "at nodes"):
        return
    size = table.first_of("load", "force", *(["value"] if table.topic == "loads" else []))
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


def _refuse_strays(table: Table, job: Job, words: Vocabulary) -> None:
    for column in table.columns:
        if column.role:
            continue
        cells = [(row, value) for row, value in table.filled(column) if shown(value).strip("0.,")]
        is_remark = "remark" in words.mentions("mentions", column.text)
        if all(isinstance(v, str) and not is_number(v) and (is_remark or len(v.split()) > 3) for _, v in cells):
            column.role = "ignore"
            continue
        name, start = label(column), table.sheet.quoted(cells[0][0], column.index)
        message = f"{name}, which holds {start}, is not understood{'' if column.text else ': it has no header'}"
        job.log.loss(message, table.sheet.place(column.row, column.index), _cure(table, column))


def _cure(table: Table, column: Column) -> str:
    if table.sort == "at nodes" and set(column.meanings) & {"load", "force", "value", "angle"}:
        return "give a load by its components, under Fx and Fy, or with a column Direction, under the title Loads"
    if not column.text:
        return "give it a header"
    word = " ".join(column.text.split("[")[0].split("(")[0].split())[:40]
    cure = "give it a header that kingpost knows, or add its word with --headers FILE"
    return f'{cure}; if it changes nothing, FILE needs only the lines [columns] and ignore = ["{word}"]'
