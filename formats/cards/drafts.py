"""Gathers what the cards feed into drafts of the model's records."""

from collections import Counter
from dataclasses import dataclass
from math import dist
from typing import Any

from kingpost.formats.cards.formulas import FormulaError, as_id
from kingpost.formats.cards.keys import KEYS, RECORDS, owner_of
from kingpost.formats.cards.layout import Entry
from kingpost.formats.cards.values import Values, cure
from kingpost.model.diagnostics import listed
from kingpost.model.kinds import FORCES, FREEDOMS, KINDS, freedoms_of

PROPERTIES = ("section", "material")
_MOST_NOTES = 5


@dataclass(slots=True)
class Draft:
    keys: dict[str, Any]
    row: int
    entry: Entry


def _code(value: Any) -> Any:
    """A digit that was read as text is a number, and a blank is 0."""
    if not isinstance(value, str):
        return value
    return int(value) if value.strip().isdecimal() and len(value) < 19 else value.strip().upper() or 0


class Drafts:
    """One structure. A record with an id, or a support, may be fed by several cards. Loads add up."""

    def __init__(self, values: Values) -> None:
        self.values = values
        self.records: dict[str, dict[Any, Draft]] = {record: {} for record in RECORDS}
        self.stated: dict[str, Any] = {}
        self.counts: Counter[str] = Counter()
        self.case = "1"

    def imply(self, entry: Entry, turn: int) -> None:
        """Gives each record the id, node or member that its card leaves out."""
        for record, keys in entry.feeds.items():
            owner = owner_of(record)
            name = f"{record}.{owner}"
            if owner == "id" and self._is_new(entry, record):
                # Counted by key, so that a block of x and a block of y are of the same nodes.
                self.counts.update(f"{record}.{key}" for key in keys)
                if owner not in keys:
                    self.values[name] = max(self.counts[f"{record}.{key}"] for key in keys)
                    self.values.fields.pop(name, None)
            elif owner not in keys and owner != "id" and not entry.within(owner):
                self.values[name] = turn

    @staticmethod
    def _is_new(entry: Entry, record: str) -> bool:
        """A nested card adds to the record of the card above, unless it repeats: then it can only be a factor."""
        nested = entry.parent is not None and entry.parent.within(record)
        return not nested or (entry.repeats and record != "combination")

    def feed(self, entry: Entry) -> None:
        for name in ("kind", "title", "units"):
            if name in entry.names:
                self.stated[name] = self._typed(name, entry)
        own: dict[str, Any] = {}
        for record, names in entry.feeds.items():
            keys = {key: self._typed(f"{record}.{key}", entry) for key in names}
            owner = owner_of(record)
            if record in PROPERTIES and owner not in keys and entry.within("member"):
                own |= {f"{record}.{key}": value for key, value in keys.items()}
                continue
            if owner not in keys:
                implied = f"{owner}.id" if owner != "id" and entry.within(owner) else f"{record}.{owner}"
                keys[owner] = as_id(self.values[implied])
            if record == "member":
                keys = self._properties_above(entry, own) | keys
            self._store(record, self._spelt_out(record, keys, entry), entry)
        if own:
            self._merge("member", {"id": as_id(self.values["member.id"])} | own, entry, adds=True)

    def _properties_above(self, entry: Entry, own: dict[str, Any]) -> dict[str, str]:
        """The section and material of a new member's own card, or of a card that it is nested in."""
        if "i" not in entry.feeds["member"]:
            return {}
        named = (each for each in PROPERTIES if entry.within(each) and not any(key.startswith(each) for key in own))
        return {f"near.{record}": as_id(self.values[f"{record}.id"]) for record in named}

    def _typed(self, name: str, entry: Entry) -> Any:
        sort, value = KEYS[name], self.values[name]
        if sort in ("id", "text"):
            return as_id(value)
        if sort == "flag":
            return _code(value) != 0
        if sort == "code":
            if (held := entry.codes.holds(_code(value))) is not None:
                return held
            wanted = str(entry.codes)
        elif sort == "number":
            if not isinstance(value, str):
                return float(value)
            wanted = "a number"
        elif value in sort:
            return value
        else:
            wanted = f"{listed(sort, 9, 'or')}; pick() turns a code into a word"
        raise self.values.log.fatal(f"{name} is {value!r}, and it takes {wanted}", self.values.place(name), cure(entry))

    def _spelt_out(self, record: str, keys: dict[str, Any], entry: Entry) -> dict[str, Any]:
        """Puts a value that came with a direction number, or with a case, under its own key."""
        if "direction" in keys:
            size = keys.pop("spring" if record == "support" else "value", None)
            # The unused room of a card that holds several is all zeros.
            if size == 0 and keys["direction"] in ("0", ""):
                return keys
            freedom = self._freedom(keys.pop("direction"), record, entry)
            if record == "support":
                keys |= {freedom: True} if size is None else {f"springs.{freedom}": size}
            else:
                key = FORCES[FREEDOMS.index(freedom)] if record == "load" else freedom
                keys[key] = keys.get(key, 0.0) + size
        for word in keys.pop("fixed", "").replace(",", " ").split():
            keys[self._freedom(word, record, entry)] = True
        if "factor" in keys:
            case, factor = keys.pop("case"), keys.pop("factor")
            keys |= {f"factors.{case}": factor} if factor else {}
        return keys

    def _freedom(self, direction: str, record: str, entry: Entry) -> str:
        kind = self.stated.get("kind")
        order = entry.directions or (freedoms_of(kind) if kind in KINDS else ())
        known = {str(k): name for k, name in enumerate(order, 1)}
        for names in ("xyz", FORCES, FREEDOMS):
            known |= dict(zip(names, FREEDOMS, strict=False))
        if direction.lower() not in known:
            message = f"the direction of this {record} is {direction}, and the directions are "
            message += listed([f"{k} for {name}" for k, name in enumerate(order, 1)]) or "not yet known"
            raise self.values.log.fatal(message, self.values.place(f"{record}.direction"), cure(entry))
        return known[direction.lower()]

    def _store(self, record: str, keys: dict[str, Any], entry: Entry) -> None:
        if record == "case":
            self.case = keys["id"]
        if owner_of(record) == "id" or record == "support":
            self._merge(record, keys, entry)
            return
        if record != "segment":
            keys["case"] = keys.get("case", self.case)
        drafts = self.records[record]
        identity = (id(entry), keys.get("case"), keys[owner_of(record)]) if entry.replaces else len(drafts)
        if identity in drafts:
            self._note_replacement(
                f"the {record} card of {owner_of(record)} {keys[owner_of(record)]}", drafts[identity]
            )
        drafts[identity] = Draft(keys, self.values.row, entry)

    def _merge(self, record: str, keys: dict[str, Any], entry: Entry, *, adds: bool = False) -> None:
        name = keys[owner_of(record)]
        draft = self.records[record].get(name)
        if draft is None:
            self.records[record][name] = Draft(keys, self.values.row, entry)
            return
        same_entry = entry is draft.entry
        if record == "support" and not same_entry:
            # What one sort of card leaves free, such as a node's own, another may hold.
            keys = {key: value for key, value in keys.items() if value}
            draft.keys = {key: value for key, value in draft.keys.items() if value}
        clash = any(draft.keys.get(key, value) != value for key, value in keys.items())
        what = f"the support of node {name}" if record == "support" else f"{record} {name}"
        if same_entry and (adds or (record == "support" and "node" in entry.feeds)):
            pass  # The card's member or node has been judged.
        elif entry.replaces:
            if clash:
                self._note_replacement(what, draft)
        elif clash or (same_entry and record in ("node", "member")):
            message = f"{what} is given twice: the other card is on line {draft.row + 1}"
            help = 'remove one, or correct its number; if the later card should count, give it again = "replace"'
            self.values.log.error(message, self.values.deck.place(self.values.row), help)
        draft.keys |= keys

    def _note_replacement(self, what: str, earlier: Draft) -> None:
        if self.values.deck.tally("replaced") <= _MOST_NOTES:
            message = f"this card replaces {what}, from line {earlier.row + 1}"
            self.values.log.note(message, self.values.deck.place(self.values.row))

    def point(self, node: Any) -> list[float]:
        if (draft := self.records["node"].get(as_id(node))) is None:
            raise FormulaError(f"node {as_id(node)} has not been read")
        return [draft.keys.get(axis, 0.0) for axis in "xyz"]

    def length(self, member: Any) -> float:
        if (draft := self.records["member"].get(as_id(member))) is None:
            raise FormulaError(f"member {as_id(member)} has not been read")
        return dist(self.point(draft.keys.get("i", "")), self.point(draft.keys.get("j", "")))
