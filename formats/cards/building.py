"""Drafts become a model."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from kingpost.formats.cards.drafts import PROPERTIES, Draft, Drafts
from kingpost.formats.cards.formulas import FormulaError
from kingpost.model import records
from kingpost.model.diagnostics import KingpostError, Log, Place
from kingpost.model.kinds import FORCES, freedoms_of
from kingpost.model.structure import Model
from kingpost.model.units import parse_units

# The record that each sort of load becomes, and the list of its case that holds it.
_LOADS: dict[str, tuple[type[records.Record], str]] = {
    "load": (records.NodalLoad, "nodal"),
    "settlement": (records.Settlement, "settlements"),
    "distributed": (records.DistributedLoad, "member"),
    "distributed_moment": (records.DistributedMoment, "member"),
    "point": (records.PointLoad, "member"),
    "moment": (records.PointMoment, "member"),
    "temperature": (records.Temperature, "temperature"),
    "misfit": (records.Misfit, "misfit"),
}
_NOT_SIZES = ("node", "member", "case", "dir", "direction", "a", "b", "projected")


def _under(keys: dict[str, Any], table: str) -> dict[str, Any]:
    return {key.removeprefix(f"{table}."): value for key, value in keys.items() if key.startswith(f"{table}.")}


def _plain(keys: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if "." not in key}


def _vector(keys: dict[str, Any], table: str) -> records.Vector:
    return keys.get(f"{table}.x", 0.0), keys.get(f"{table}.y", 0.0), keys.get(f"{table}.z", 0.0)


def build_model(drafts: Drafts, log: Log) -> Model:
    if "kind" not in drafts.stated:
        raise log.fatal("no card has set the kind of structure", drafts.values.deck.place(0), "set kind in the layout")
    return _Builder(drafts, log).build()


class _Builder:
    def __init__(self, drafts: Drafts, log: Log) -> None:
        self.drafts, self.log, self.deck = drafts, log, drafts.values.deck
        self.model = Model(drafts.stated["kind"], drafts.stated.get("title", ""))
        self.made: list[tuple[object, int]] = []
        self.own: dict[str, dict[Any, str]] = {record: {} for record in PROPERTIES}
        self.cases: dict[str, records.LoadCase] = {}

    def build(self) -> Model:
        model, drafts = self.model, self.drafts.records
        self._units()
        model.materials = [self._made(records.Material(**each.keys), each) for each in drafts["material"].values()]
        model.sections = [self._made(records.Section(**each.keys), each) for each in drafts["section"].values()]
        model.nodes = [self._made(records.Node(**each.keys), each) for each in drafts["node"].values()]
        model.members = [self._made(self._member(each), each) for each in drafts["member"].values()]
        self._segments()
        self._supports()
        self._loads()
        for each in drafts["combination"].values():
            combination = records.Combination(**_plain(each.keys), factors=_under(each.keys, "factors"))
            model.combinations.append(self._made(combination, each))
        deck, rows = self.deck, [row for _, row in self.made]
        model.origin.mark_all([record for record, _ in self.made], lambda k: deck.place(rows[k]))
        return model

    def _made(self, record: Any, draft: Draft) -> Any:
        self.made.append((record, draft.row))
        return record

    def _units(self) -> None:
        if units := self.drafts.stated.get("units"):
            try:
                self.model.units = parse_units(units)
            except (KingpostError, ValueError):
                self.log.error(
                    f"{units!r} is not a force and a length", Place(self.deck.name), 'give units like "kN,m"'
                )

    def _member(self, draft: Draft) -> records.Member:
        keys = _plain(draft.keys)
        y_node = keys.pop("y_node", "0")
        for optional in ("section_j", "group"):
            keys[optional] = "" if keys.get(optional, "0") == "0" else keys[optional]
        for end in ("releases_i", "releases_j"):
            keys[end] = tuple(name for name, freed in _under(draft.keys, end).items() if freed)
        keys |= {record: self._property(record, draft) for record in PROPERTIES}
        return records.Member(**keys, y_axis=self._y_axis(draft, y_node))

    def _property(self, record: str, member: Draft) -> str:
        """The id of a member's section or material. Members whose own cards give the same one share it."""
        table = self.drafts.records[record]
        name = member.keys.get(record, member.keys.get(f"near.{record}", next(iter(table)) if len(table) == 1 else ""))
        own = _under(member.keys, record)
        if not own or (name and name not in table):
            return str(name)
        keys: dict[str, Any] = (table[name].keys if name else {}) | own | {"id": ""}
        identity, known = tuple(sorted(keys.items())), self.own[record]
        if identity not in known:
            known[identity] = keys["id"] = f"{record[0].upper()}{len(known) + 1}" if table else str(len(known) + 1)
            if record == "section":
                self.model.sections.append(self._made(records.Section(**keys), member))
            else:
                self.model.materials.append(self._made(records.Material(**keys), member))
        return known[identity]

    def _y_axis(self, draft: Draft, y_node: str) -> records.Vector | None:
        by_node = y_node not in ("0", "")
        if not by_node and not _under(draft.keys, "y_point"):
            return vector if any(vector := _vector(draft.keys, "y_axis")) else None
        try:
            x, y, z = self.drafts.point(y_node) if by_node else _vector(draft.keys, "y_point")
            start = self.drafts.point(draft.keys.get("i", ""))
        except FormulaError as problem:
            message = f"member {draft.keys['id']} has no y axis: {problem}"
            self.log.error(message, self.deck.place(draft.row), "correct the node's number, or add the node")
            return None
        return x - start[0], y - start[1], z - start[2]

    def _segments(self) -> None:
        members = {member.id: member for member in self.model.members}
        for draft in self.drafts.records["segment"].values():
            keys = draft.keys
            if (member := members.get(keys["member"])) is None:
                message = f"there is a segment of member {keys['member']}, which does not exist"
                self.log.error(message, self.deck.place(draft.row), "correct its number")
            elif keys.get("length"):
                section_j = "" if keys.get("section_j", "0") == "0" else keys["section_j"]
                member.segments += (records.Segment(keys["length"], keys.get("section", ""), section_j),)
                member.section = ""

    def _supports(self) -> None:
        """Old programs hold the freedoms that a kind lacks. That changes nothing, and is dropped."""
        for draft in self.drafts.records["support"].values():
            fixed = tuple(name for name in freedoms_of(self.model.kind) if draft.keys.get(name))
            springs: Any = {name: k for name, k in _under(draft.keys, "springs").items() if k}
            if fixed or springs:
                support = records.Support(draft.keys["node"], fixed, springs, draft.keys.get("angle", 0.0))
                self.model.supports.append(self._made(support, draft))

    def _loads(self) -> None:
        for name, draft in self.drafts.records["case"].items():
            weight = _vector(draft.keys, "self_weight")
            case = records.LoadCase(**_plain(draft.keys), self_weight=weight if any(weight) else None)
            self.cases[name] = self._made(case, draft)
        loads = [(record, draft) for record in _LOADS for draft in self.drafts.records[record].values()]
        for record, draft in (*loads, *self._fixed_end_loads()):
            if any(value for key, value in draft.keys.items() if key not in _NOT_SIZES):
                keys = {key: value for key, value in draft.keys.items() if key != "b" or value}
                name = keys.pop("case")
                if name not in self.cases:
                    self.cases[name] = self._made(records.LoadCase(name), draft)
                make, holder = _LOADS[record]
                getattr(self.cases[name], holder).append(self._made(make(**keys), draft))
        declared = self.drafts.records["case"]
        # Cases that only their loads name come in the order of their numbers.
        order = sorted(self.cases, key=lambda name: (0, "") if name in declared else (len(name), name))
        self.model.load_cases = [self.cases[name] for name in order]

    def _fixed_end_loads(self) -> Iterator[tuple[str, Draft]]:
        """What the clamped ends exert on a member, reversed, as loads at its two ends."""
        for draft in self.drafts.records["fixed_end"].values():
            member, length = draft.keys["member"], 0.0
            # Validation tells of an unknown member.
            with suppress(FormulaError):
                length = self.drafts.length(member)
            for end, a in (("i", 0.0), ("j", length)):
                for force, value in _under(draft.keys, end).items():
                    keys = {"member": member, "case": draft.keys["case"], "dir": force[1], "value": -value, "a": a}
                    yield "point" if force in FORCES[:3] else "moment", Draft(keys, draft.row, draft.entry)
