"""Checks the names in a layout against each other and against the model's keys."""

import keyword

from kingpost.formats.cards.formulas import Formula
from kingpost.formats.cards.keys import KEYS, RECORDS, owner_of
from kingpost.formats.cards.layout import SKIPPED, Entry
from kingpost.formats.cards.tables import Table
from kingpost.model.diagnostics import listed, suggestion

_PEEKS = ("blank", "end")
# What other programs, and the model document, call our records.
_SYNONYMS = {"joint": "node", "element": "member", "bar": "member", "nodal": "load", "load_case": "case"}


def check_names(root: Entry, tables: dict[int, Table]) -> None:
    entries = list(root.family())
    known = {name for entry in entries for name in entry.names}
    known |= {f"{record}.id" for entry in entries for record in entry.feeds if owner_of(record) == "id"}
    for entry in entries:
        table = tables[id(entry)]
        for name in entry.names:
            _check_name(name, table)
        for formula in _formulas(entry):
            _check_formula(formula, entry, known, table)
        _check_fields(entry, table)
        for record, keys in entry.feeds.items():
            _check_record(record, keys, entry, table)
    top = tables[id(root)]
    if "kind" not in known:
        top.error("the layout does not say what kind of structure it reads", 'add a line like kind = "plane_truss"')
    if sum(entry.structure for entry in entries) > 1:
        top.error("more than one card has structure = true", "keep it on the one that repeats for each structure")
    if not any(entry.feeds for entry in entries):
        top.error("no field feeds the model", "give the fields names such as node.id, node.x and member.i")


def tell_of_oversights(root: Entry, tables: dict[int, Table]) -> None:
    """What is allowed, but would give another structure in silence if it were not meant."""
    entries = list(root.family())
    used = {name.removeprefix("previous.") for each in entries for formula in _formulas(each) for name in formula.names}
    for entry in entries:
        table = tables[id(entry)]
        spent = {*used, *KEYS, *entry.packed, SKIPPED, entry.generate.number if entry.generate else ""}
        if idle := [name for name in entry.fields if name not in spent]:
            message = f"the layout reads {listed(idle)}, but feeds nothing with {'them' if idle[1:] else 'it'}"
            table.log.note(
                message, table.place(idle[0]), "name a field - to skip it, or like load.fx to feed the model"
            )
    if any(name.startswith("case.") or name.endswith(".case") for entry in entries for name in entry.names):
        return
    for entry in entries:
        runs = (card for card in entry.family() if card is not entry and card.repeats and card.fields)
        loaded = any("case" in RECORDS[record] for card in runs for record in card.feeds)
        if loaded and entry.repeats and not (entry.structure or entry.within("node") or entry.within("member")):
            cure = 'for a case each time, add counter = "L" and set.case.id = "L"; for one in all, set.case.id = 1'
            message = "the loads of every repeat of this card add up in one load case"
            tables[id(entry)].log.warning(message, entry.place, cure)


def _check_name(name: str, table: Table) -> None:
    record, dot, key = name.partition(".")
    if name in KEYS:
        return
    if dot and record in RECORDS:
        table.error(f"a {record} has no key {key!r}", suggestion(key, RECORDS[record]), name)
    elif dot:
        table.error(f"there is no record {record!r}", suggestion(_SYNONYMS.get(record, record), RECORDS), name)
    elif not name.isidentifier() or keyword.iskeyword(name) or name in (*_PEEKS, "previous"):
        cure = "use capitals and digits, like X1; for a list such as (X(I), I=1,N), nest a card with no format"
        table.error(f"{name!r} cannot be a name", cure, name)


def _formulas(entry: Entry) -> list[Formula]:
    rule = entry.generate
    generating = [rule.step, *rule.add.values(), *rule.set.values()] if rule else []
    steering = [entry.when, entry.repeat, entry.until, entry.last, entry.require]
    return [*filter(None, steering), *entry.set.values(), *generating]


def _check_formula(formula: Formula, entry: Entry, known: set[str], table: Table) -> None:
    for name in formula.names:
        own = name.removeprefix("previous.")
        if own != name and own not in entry.names:
            table.error(f"{name}: this card has no {own}", suggestion(own, entry.names), name)
        elif own not in known and own not in _PEEKS:
            cure = f"{suggestion(name, sorted(known))} (text goes in single quotes: \"'{name}'\")"
            table.error(f"no card gives {name} a value", cure, name)


def _check_fields(entry: Entry, table: Table) -> None:
    if entry.fields and entry.format is None and not any(each.format for each in entry.lineage()):
        table.error("this card has fields but no format", 'add its FORMAT, like format = "2I5,F10.0"', "fields")
    if twice := next((name for name in entry.fields if name != SKIPPED and entry.fields.count(name) > 1), None):
        cure = "for several records on one card, nest a card with those fields, a repeat and no format"
        table.error(f"the field {twice} is named twice", cure, "fields")
    wanted = [*entry.packed, *entry.blank_repeats, *entry.zero_repeats]
    if made := entry.generate:
        wanted += [made.number, *made.spread, *made.add, *made.set]
        if not entry.repeats or entry.cards:
            table.error("generate needs a card that repeats, with none nested in it", "see the manual", "generate")
        elif not made.spread and not made.add and ("member" in entry.feeds or "node" in entry.feeds):
            cure = 'say what changes: generate.add = { member.i = 1, member.j = 1 }, or generate.spread = "X Y"'
            table.error("the generated cards would all be alike", cure, "generate")
    for name in wanted:
        if name not in entry.fields:
            table.error(f"{name} is not a field of this card", suggestion(name, entry.fields), name)


def _check_record(record: str, keys: tuple[str, ...], entry: Entry, table: Table) -> None:
    owner = owner_of(record)
    if owner != "id" and owner not in keys and not entry.within(owner) and not entry.repeats:
        table.error(f"this card does not say which {owner} its {record} is for", f"add {record}.{owner}")
    pairs = {"direction": "value", "value": "direction"} if record in ("load", "settlement") else {}
    pairs |= {"case": "factor", "factor": "case"} if record == "combination" else {}
    pairs |= {"spring": "direction"}
    needed = [partner for key, partner in pairs.items() if key in keys]
    for key in [*needed, *(["dir"] if "dir" in RECORDS[record] else [])]:
        if key not in keys:
            example = f'set.{record}.dir = "Y"' if key == "dir" else f"set.{record}.{key} = 1"
            table.error(f"this card gives no {record}.{key}", f"name a field so, or add a line like {example}")
