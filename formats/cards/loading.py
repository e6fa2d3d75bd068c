"""A layout file becomes a Layout."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import Any

from kingpost.formats.cards.checking import check_names, tell_of_oversights
from kingpost.formats.cards.formulas import Formula, constant
from kingpost.formats.cards.keys import KEYS
from kingpost.formats.cards.layout import SKIPPED, Codes, Entry, Generation, Layout
from kingpost.formats.cards.tables import Table, header_lines, load_toml
from kingpost.formats.common.cards.edits import parse_format
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import Log
from kingpost.model.kinds import FORCES, FREEDOMS, KINDS
from kingpost.model.limits import Limits

_FORMULAS = ("when", "repeat", "until", "last", "require")
_SHARED = ("name", "set", "held", "free", "directions", "card")
_TOP = (*_SHARED, "kind", "title", "units")
_READING = ("format", "fields", "packed", "blank_repeats", "zero_repeats", "generate")
_CARD = (*_SHARED, *_FORMULAS, *_READING, "counter", "refuse", "again", "structure")


def load_layout(source: Source, name: str, log: Log, limits: Limits) -> Layout:
    """Raises every mistake that the layout shows without a deck."""
    table, errors = Table(load_toml(source, log), 0, source, log), log.errors
    table.allow(_TOP)
    root = Entry(table.get("name", str, name, '"STAP"'), source.place())
    stated = {key: table.get(key, str, "", '"text"') for key in ("kind", "title", "units") if key in table.values}
    if "kind" in stated:
        table.choice("kind", KINDS, stated["kind"])
    tables = {id(root): table}
    _fill(root, table, header_lines(source), tables, limits)
    root.set |= {key: constant(value) for key, value in stated.items()}
    if not root.cards:
        table.error("the layout has no cards", "add a [[card]] table, with a format and fields, for each READ")
    elif log.errors == errors:
        check_names(root, tables)
    if log.errors > errors:
        log.raise_errors()
    tell_of_oversights(root, tables)
    return Layout(name, root)


def _fill(entry: Entry, table: Table, lines: Iterator[int], tables: dict[int, Table], limits: Limits) -> None:
    """What the top of the file and a card have in common."""
    limits.require("nesting", len(list(entry.lineage())), "the depth of nested cards", entry.place)
    entry.set = _settings(table)
    entry.codes = _codes(table, entry.parent.codes if entry.parent else Codes())
    names = [table.choice("directions", (*FREEDOMS, *FORCES), name) for name in table.words("directions")]
    entry.directions = tuple(FREEDOMS[FORCES.index(name)] if name in FORCES else name for name in names)
    entry.directions = entry.directions or (entry.parent.directions if entry.parent else ())
    cards = table.values.get("card", [])
    if not isinstance(cards, list) or not all(isinstance(card, dict) for card in cards):
        table.error("card must be a list of tables", "head each card with [[card]], in double brackets", "card")
        return
    for values in cards:
        inner = Table(values, next(lines, table.line), table.source, table.log)
        entry.cards.append(card := _card(inner, entry))
        tables[id(card)] = inner
        _fill(card, inner, lines, tables, limits)
        if not card.name:
            card.name = next((each for each in ("node", "member", *card.feeds) if each in card.feeds), "")
            card.name = card.name or " ".join(card.fields[:4]) or "unnamed"


def _card(table: Table, parent: Entry) -> Entry:
    table.allow(_CARD)
    entry = Entry(table.get("name", str, "", '"joint"'), table.place(), parent)
    fields = [word.partition(":") for word in table.words("fields")]
    entry.fields = tuple(SKIPPED if name == "_" else name for name, _, _ in fields)
    for name, colon, length in fields:
        if colon and not (length.isdecimal() and 0 < len(length) < 4):
            table.error(f"{name}:{length} needs a length after its colon", f"write it like {name}:8", name)
        elif colon:
            entry.lengths[name] = int(length)
    if "format" in table.values:
        _format(entry, table)
    for key in _FORMULAS:
        if key in table.values:
            setattr(entry, key, table.formula(key, table.values[key]))
    if entry.until and entry.last:
        table.error("a card takes until or last, not both", "until drops the card that ends the run; last keeps it")
    packed = table.flattened("packed", table.values.get("packed", {}))
    entry.packed = {name: table.words("packed", names) for name, names in packed.items()}
    entry.counter = table.get("counter", str, "", '"K"')
    entry.refuse = table.get("refuse", str, "", '"plate elements"')
    entry.structure = table.get("structure", bool, False, "true")
    entry.blank_repeats, entry.zero_repeats = table.words("blank_repeats"), table.words("zero_repeats")
    entry.replaces = "again" in table.values and bool(table.choice("again", ("replace",), table.values["again"]))
    if "generate" in table.values:
        entry.generate = _generation(entry, table)
    return entry


def _format(entry: Entry, table: Table) -> None:
    text = table.get("format", str, "*", '"2I5,F10.0"')
    if text.strip() == "*":
        entry.format = "*"
        return
    try:
        format = parse_format(text)
    except ValueError as problem:
        table.error(f"the FORMAT is wrong: {problem}", "copy it from the program, like 2I5,3F10.0", text, "format")
        entry.format = "*"
        return
    if literal := next((edit.text for edit in format.edits if edit.code == "'"), None):
        cure = f"skip those columns with {len(literal)}X"
        table.error(f"the FORMAT holds the text {literal!r}, which cannot be read into", cure, "format")
    fewer_names = 0 < len(entry.fields) < sum(edit.is_data for edit in format.edits)
    entry.format = format.with_whole_text() if fewer_names else format


def _settings(table: Table) -> dict[str, Formula]:
    """In an order in which each comes after those that it uses."""
    formulas = {}
    for name, value in table.flattened("set", table.values.get("set", {})).items():
        is_word = isinstance(sort := KEYS.get(name), tuple) and value in sort
        formulas[name] = constant(value) if is_word else table.formula(name, value)
    uses = {name: [used for used in each.names if used in formulas and used != name] for name, each in formulas.items()}
    try:
        return {name: formulas[name] for name in TopologicalSorter(uses).static_order()}
    except CycleError as cycle:
        table.error(f"{' and '.join(cycle.args[1][1:])} are set from each other", "use another name for one", "set")
        return {}


def _codes(table: Table, inherited: Codes) -> Codes:
    if "held" not in table.values and "free" not in table.values:
        return inherited

    def listed(key: str) -> tuple[Any, ...] | None:
        value = table.values[key]
        codes = value if isinstance(value, list) else [value]
        if not all(isinstance(code, int | str) for code in codes):
            table.error(f"{key} takes whole numbers or letters", f"write it like {key} = 1 or {key} = [1, -1]", key)
        return None if value == "other" else tuple(c.strip().upper() or 0 if isinstance(c, str) else c for c in codes)

    given = {key: listed(key) for key in ("held", "free") if key in table.values}
    # With one of the two given, the other is whichever of 0 and 1 is left.
    held = given.get("held", (0,) if 1 in (given.get("free") or ()) else (1,))
    free = given.get("free", (1,) if 0 in (held or ()) else (0,))
    if held is free is None or any(code in (free or ()) for code in held or ()):
        table.error("held and free share a code", "give each its own", "held", "free")
    return Codes(held, free)


def _generation(entry: Entry, table: Table) -> Generation:
    values = table.values["generate"]
    values = {} if values is True else table.get("generate", dict, {}, '{ step = "KN" }')
    table.allow(("number", "step", "spread", "add", "set", "copy"), values)
    ids = [name for name in entry.fields if name in ("node.id", "member.id")]
    number = str(values.get("number", [*ids, *entry.fields, ""][0]))
    coordinates = [name for name in entry.fields if name in ("node.x", "node.y", "node.z")]

    def formulas(key: str) -> dict[str, Formula]:
        return {name: table.formula(name, value) for name, value in table.flattened(key, values.get(key, {})).items()}

    return Generation(
        number,
        table.formula("step", values.get("step", 1)),
        table.words("spread", values.get("spread", coordinates)),
        formulas("add"),
        formulas("set"),
        table.choice("copy", ("earlier", "later"), values["copy"]) if "copy" in values else None,
    )
