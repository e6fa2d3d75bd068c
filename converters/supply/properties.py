"""A side file's materials and sections, and the members that it gives them to."""

import re
from collections import defaultdict
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any

from msgspec.structs import replace

from kingpost.converters.supply.names import Names, folded
from kingpost.model.diagnostics import Log, counted, listed, named
from kingpost.model.records import Member, Section
from kingpost.model.structure import Model

_MOST_COMPARED = 50
_PLAIN = Member("")
_FIELDS = [name for name in Member.__struct_fields__ if name not in ("id", "i", "j")]
_ONE_WAY = ("releases_i", "releases_j", "rigid_i", "rigid_j", "segments", "section_j")


def assign_members(model: Model, side: Model, names: Names, log: Log) -> Model:
    """Gives the stated fields of each side member to the members that it names."""
    members = list(model.members)
    given: dict[tuple[int, str], tuple[int, object]] = {}
    _turn_round(members, model, side, names, log)
    overridden: dict[str, list[str]] = defaultdict(list)
    for entry in sorted(side.members, key=lambda each: names.breadth(each.id)):
        stated = {name: value for name in _FIELDS if (value := getattr(entry, name)) != getattr(_PLAIN, name)}
        if entry.section or entry.segments:
            stated = {"section": "", "section_j": "", "segments": ()} | stated
        for row in names.members(entry.id, entry):
            for name, value in stated.items():
                if getattr(model.members[row], name) not in (value, getattr(_PLAIN, name)) and name != "group":
                    overridden[name].append(members[row].id)
                rank, other = given.get((row, name), (-1, value))
                if rank == names.breadth(entry.id) and other != value:
                    message = f"member {members[row].id} is given its {name} twice: {other} and {value}"
                    names.error(message, entry, "keep one of the two")
                given[row, name] = names.breadth(entry.id), value
            members[row] = replace(members[row], **stated)
    for name, ids in overridden.items():
        log.note(f"overrides the {name} of {named('member', list(dict.fromkeys(ids)))}", side.origin.place(side))
    model.origin.inherit(members, model.members)
    return model.replace(members=members)


def _turn_round(members: list[Member], model: Model, side: Model, names: Names, log: Log) -> None:
    """Where the side file runs a member from j to i, its loads and releases mean that direction."""
    loaded = {load.member for case in model.load_cases for load in case.member}
    loaded |= {heat.member for case in model.load_cases for heat in case.temperature}
    for row in sorted(names.reversed):
        member = members[row]
        if member.id in loaded or any(getattr(member, name) for name in _ONE_WAY):
            message = f"the side file runs member {member.id} from node {member.j} to {member.i}, against the input"
            names.error(message, side, "swap its ends in the side file")
        members[row] = replace(member, i=member.j, j=member.i)
    if ids := [members[row].id for row in sorted(names.reversed)]:
        log.note(f"i and j are swapped, as the side file has them, in {named('member', ids)}", side.origin.place(side))


def fill_properties(model: Model, side: Model, log: Log) -> Model:
    for noun in ("material", "section"):
        model = _Filling(model, side, noun, log).filled()
    return model


def _table_name(name: str) -> str:
    """STAAD's `TABLE ST W12X26` and `UPTABLE 1 W12X26`, and STRUDL's `'STEELW' 'W12X26'`, are all `W12X26`."""
    name = re.sub(r"(?i)^(upt(able?)?\s+\d+\s+|(ta(ble?)?[\s_]+)?(st[\s_]+)?)", "", name.strip())
    return folded(quoted[1] if (quoted := re.fullmatch(r"(?:'[^']*'\s*)?'([^']+)'", name)) else name)


def _misprint(name: str, others: Iterable[str]) -> str:
    """The one of the others that is nearly the name, or "". W12X26 is no misprint of W12X30."""
    alike = [each for each in others if re.findall(r"\d", each) == re.findall(r"\d", name)]
    return "".join(get_close_matches(name, alike, 1, 0.75))


class _Filling:
    """The materials, or the sections."""

    def __init__(self, model: Model, side: Model, noun: str, log: Log) -> None:
        self.model, self.side, self.noun, self.log = model, side, noun, log
        self.records: list[Any] = list(getattr(model, f"{noun}s"))
        self.rows = {record.id: row for row, record in enumerate(self.records)}
        self.members = list(model.members)
        self.wanted = dict.fromkeys([*self.rows, *(name for member in self.members for name in self.used_by(member))])
        self.alike: dict[str, list[str]] = defaultdict(list)
        for name in self.wanted:
            self.alike[_table_name(name)].append(name)
        self.lacking: dict[str, list[int]] = defaultdict(list)
        for row, member in enumerate(self.members):
            if not self.used_by(member):
                self.lacking[folded(member.group)].append(row)

    def used_by(self, member: Member) -> list[str]:
        if self.noun == "material":
            return [member.material] if member.material else []
        steps: tuple[Any, ...] = (member, *member.segments)
        return [name for step in steps for name in (step.section, step.section_j) if name]

    def filled(self) -> Model:
        given: list[Any] = getattr(self.side, f"{self.noun}s")
        ids, seen, spare = {record.id for record in given}, set(), []
        for record in given:
            if record.id in seen:
                self.log.error(f"{self.noun} {record.id} is defined twice", self.side.origin.place(record), "keep one")
            seen.add(record.id)
            targets = [name for name in self.alike[_table_name(record.id)] if name == record.id or name not in ids]
            if record.id in targets:
                # With an exact match, a look-alike that has properties of its own is another one.
                targets = [record.id, *(name for name in targets if name != record.id and self.is_empty(name))]
            for name in targets:
                self.fill(name, record)
            layer = self.lacking.pop(folded(record.id), []) if record.id else []
            if not targets:
                self.fill(record.id, record)
            self.serve(layer, (targets or [record.id])[0], f"of the layer or group {record.id}")
            if not targets and not layer:
                spare.append(record)
        rest = sorted(row for rows in self.lacking.values() for row in rows)
        if rest and len(given) == 1:
            self.serve(rest, (self.alike[_table_name(given[0].id)] or [given[0].id])[0], f"with no {self.noun}")
            spare = []
        if spare:
            self.set_aside(spare, given)
        self.model.origin.inherit(self.members, self.model.members)
        return self.model.replace(members=self.members, **{f"{self.noun}s": self.records})

    def set_aside(self, spare: list[Any], given: list[Any]) -> None:
        """A catalogue holds much that nothing uses. That is a fault only where it seems meant for something."""
        ids, place = {record.id for record in spare}, self.side.origin.place
        unused = {_table_name(record.id): record for record in spare}
        served = {_table_name(record.id) for record in given} - unused.keys()
        # For each name that one might be meant for, whether it is still without properties.
        lacks = dict.fromkeys((member.group for member in self.members if member.group), False)
        lacks |= {member.group: True for member in self.members if member.group and not self.used_by(member)}
        lacks |= {name: self.is_empty(name) for name in self.wanted}
        for name in sorted(lacks, key=lambda each: not lacks[each])[:_MOST_COMPARED]:
            if _table_name(name) not in served and (close := _misprint(_table_name(name), unused)):
                record = unused.pop(close)
                say = self.log.error if lacks[name] else self.log.warning
                cure = f"did you mean {name!r}?"
                if close == _table_name(name):
                    cure = f"that layer's members have a {self.noun} already; name the layer under members to change it"
                say(f"{self.noun} {record.id} is given to no member", place(record), cure)
        self.records = [record for record in self.records if record.id not in ids]
        if unused:
            # If none at all is used, an override has missed its mark.
            say = self.log.warning if len(spare) == len(given) else self.log.note
            message = f"no member uses {named(self.noun, [record.id for record in unused.values()])}"
            say(message, place(self.side), "a member is given one by its id, its layer or *")

    def is_empty(self, name: str) -> bool:
        return name not in self.rows or (record := self.records[self.rows[name]]) == type(record)(name)

    def serve(self, rows: list[int], name: str, which: str) -> None:
        for row in rows:
            change: dict[str, Any] = {self.noun: name}
            self.members[row] = replace(self.members[row], **change)
        if rows:
            message = f"{self.noun} {name} serves the {counted(len(rows), 'member')} {which}"
            self.log.note(message, self.side.origin.place(self.side))

    def fill(self, name: str, record: Any) -> None:
        stated = {key: value for key in record.__struct_fields__[1:] if (value := getattr(record, key))}
        if name not in self.rows:
            self.rows[name] = len(self.records)
            self.records.append(type(record)(name))
        before = self.records[self.rows[name]]
        # A stated property would override the new shape's, so none of the old ones may stay.
        after = replace(Section(name) if "shape" in stated else before, **stated)
        changes = [
            f"{key} from {_shown(old)} to {_shown(getattr(after, key))}"
            for key in before.__struct_fields__
            if (old := getattr(before, key)) and old != getattr(after, key)
        ]
        if changes:
            self.log.note(f"overrides {self.noun} {name}: {listed(changes)}", self.side.origin.place(record))
        self.records[self.rows[name]] = after
        self.model.origin.inherit([after], [record])


def _shown(value: object) -> str:
    return f"{value:.8g}" if isinstance(value, float) else str(value)
