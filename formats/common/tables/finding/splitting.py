"""Splits a row of headers into tables, which may touch, and gives each column its role."""

from kingpost.formats.common.tables.roles import AT_NODES, KEYS, ON_MEMBERS, PROPERTIES, SORTS, Sort
from kingpost.formats.common.tables.table import Column
from kingpost.model.kinds import FORCES

# Far more than any table has. It keeps the search linear on a sheet with thousands of headers.
_WIDEST = 120
_LOADS = ON_MEMBERS | frozenset(FORCES)


def split(columns: list[Column]) -> list[tuple[str, list[Column]]]:
    """The sort and the columns of each table. A column that fits nowhere joins the table beside it, with no role."""
    if _is_by_row(columns):
        for column in columns:
            column.role = _at_node(column)
        return [("at nodes", columns)]
    tables: list[tuple[str, list[Column]]] = []
    strays: list[Column] = []
    start = 0
    while start < len(columns):
        sort, roles = _best(columns[start : start + _WIDEST]) if columns[start].meanings else ("", [])
        if sort == "lists" and len(columns) - len(strays) < 3:
            roles = []
        if "Fy" in roles[:1] and set(roles) <= {"Fy", "", "ignore"} and tables and "nodes" in tables[-1][0]:
            roles = []  # one more load, and not a table of yield stresses
        taken = columns[start : start + max(len(roles), 1)]
        if roles:
            for column, role in zip(taken, roles, strict=True):
                column.role = role
            tables.append((sort, [*strays, *taken]))
            strays = []
        else:
            taken[0].role = "ignore" if "ignore" in taken[0].meanings else ""
            (tables[-1][1] if tables else strays).extend(taken)
        start += len(taken)
    return tables if any(sort != "lists" for sort, _ in tables) else []


def _is_by_row(columns: list[Column]) -> bool:
    """Loads or flags with no ids, which have a row for every node."""
    roles = set(map(_at_node, columns))
    return len(roles) == len(columns) > 1 and not roles & {"", "support", "type"}


def _at_node(column: Column) -> str:
    return next((role for role in column.meanings if role in AT_NODES), "")


def _best(columns: list[Column]) -> tuple[str, list[str]]:
    fits = [(sort.name, _fit(sort, columns)) for sort in SORTS]
    return max(fits, key=lambda fit: sum(role not in ("", "ignore") for role in fit[1]))


def _fit(sort: Sort, columns: list[Column]) -> list[str]:
    """The roles of as many columns as a table of that sort can take. None if they do not make one."""
    roles: list[str] = []
    used: set[str] = set()
    for k, column in enumerate(columns):
        choices = [role for role in column.meanings if role in sort.allowed and role not in used]
        if "derived" in choices and choices[0] == "id" and used:  # N is a number at first, and later a force
            choices.remove("id")
        role = choices[0] if choices else ""
        complete = all(used & needed for needed in sort.needed)
        foreign = not role and column.meanings and "ignore" not in column.meanings
        if sort.name == "combinations" and foreign and not set(column.meanings) & {*KEYS, "material", "section"}:
            foreign = False  # the name of a load case
        if foreign and (not used or _starts_table(columns[k:]) or (complete and set(column.meanings) & used)):
            break
        if _begins_another(role, columns[k:], used, complete):
            break
        if role in ("", "derived") and not used:
            break
        is_idle = role == "derived" or (not role and "ignore" in column.meanings)
        roles.append("ignore" if is_idle else role)
        used.add("ignore" if is_idle else role)
    return roles if all(used & needed for needed in sort.needed) else []


def _begins_another(role: str, rest: list[Column], used: set[str], complete: bool) -> bool:
    """Whether a column that this table could take is more likely the first of one that touches it."""
    following = set(rest[1].meanings) if len(rest) > 1 else set()
    is_catalogue = bool(used & {"material", "section"}) and not used & KEYS
    if role == "i":
        return is_catalogue
    if role in KEYS:
        return (complete or (is_catalogue and bool(used & PROPERTIES))) and _starts_table(rest)
    if role == "case":
        return complete and not used & _LOADS and bool(following & KEYS) and _starts_table(rest[1:])
    is_loads_alone = complete and bool(used & ON_MEMBERS) and not used & {"i", "xi", "ends", *PROPERTIES}
    return role in ("material", "section") and is_loads_alone and bool(following & PROPERTIES)


def _starts_table(columns: list[Column]) -> bool:
    """Whether the columns hold all that some table needs, starting with one of its own."""
    meanings = {role for column in columns[:12] for role in column.meanings}
    first = set(columns[0].meanings)
    for sort in SORTS:
        opens = first & sort.allowed & (KEYS | sort.needed[0] | {"material", "section", "case", "group"})
        if opens and all(meanings & needed for needed in sort.needed):
            return True
    return False
