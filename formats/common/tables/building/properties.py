"""Materials and sections: from tables of their own, from the members' rows, or stated once for all."""

from typing import Any, NamedTuple

from kingpost.formats.common.tables.building.draft import Draft, Names
from kingpost.formats.common.tables.building.nodes import first_number
from kingpost.formats.common.tables.headers import fold, split_header
from kingpost.formats.common.tables.roles import DIMENSIONS, MATERIAL, PROPERTIES, SECTION
from kingpost.formats.common.tables.table import Table
from kingpost.model.records import Material, Member, Section

_RECORDS: dict[str, Any] = {"material": Material, "section": Section}
_FIELDS = {"material": MATERIAL, "section": SECTION}


class Stated(NamedTuple):
    """The properties in one row."""

    values: dict[str, Any]
    table: Table
    row: int

    def __bool__(self) -> bool:
        return bool(self.values)

    def updated(self, other: "Stated") -> "Stated":
        return other._replace(values=self.values | other.values)


class Catalogue:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.lists: dict[str, list[Any]] = {"material": draft.model.materials, "section": draft.model.sections}
        self.values: dict[str, dict[str, dict[str, Any]]] = {"material": {}, "section": {}}
        self.aliases: dict[tuple[str, str], str] = {}
        self.partner: dict[tuple[str, str], str] = {}  # the section in a material's row, and the other way round
        self._made: dict[tuple[Any, ...], str] = {}
        self.for_all: dict[str, Any] = {}
        for table in draft.of_sort("for all"):
            (role,) = table.roles
            value = draft.number(table, table.rows[0], role)
            if value is not None and self.for_all.setdefault(role, value) != value:
                draft.log.error(
                    f"{role} is stated twice, with different values",
                    table.place(),
                    "keep one, or give each member its own in a column",
                )
        for table in draft.of_sort("properties"):
            self._read(table)
        self.names = {noun: Names(values) for noun, values in self.values.items()}

    def stated_in(self, table: Table, row: int) -> Stated:
        draft, values = self.draft, {}
        for role in table.roles:
            if role not in PROPERTIES:
                continue
            value: Any
            if role in DIMENSIONS:
                value = draft.number(table, row, role)
            else:
                value = draft.code(table, row, role, "shapes") if role == "shape" else draft.yes(table, row, role)
            if value:
                values[role] = value
        if (
            "depth" in values
            and not values.keys() & {"width", "diameter"}
            and fold(split_header(table.roles["depth"].text).name) == "d"
        ):
            values["diameter"] = values.pop("depth")
        return Stated(values, table, row)

    def _read(self, table: Table) -> None:
        draft = self.draft
        nouns = [noun for noun, fields in _FIELDS.items() if set(table.roles) & (fields | {"EA", "EI"})]
        nouns = nouns or [noun for noun in _FIELDS if noun in table.roles]
        starts = {noun: first_number(draft, "members", noun) + len(self.lists[noun]) for noun in nouns}
        for k, row in enumerate(table.rows):
            stated, ids = self.stated_in(table, row), {}
            for noun in nouns:
                key = table.first_of(noun, "id", *_FIELDS, "type")
                id = draft.text(table, row, key) if key else str(starts[noun] + k)
                values = _part(_with_rigidities(draft, stated.values, table), noun)
                if not values and (not id or not key or len(nouns) > 1):
                    continue
                if key:
                    draft.lacks(table, row, key, "name")
                ids[noun] = id
                if self.values[noun].get(id) != values:
                    self._add(noun, id, values, stated)
                for role in ("type", "id"):
                    if alias := draft.text(table, row, role):
                        self.aliases[noun, fold(alias)] = id
            for noun, other in (("material", "section"), ("section", "material")):
                if noun in ids and (name := ids.get(other) or draft.text(table, row, other)):
                    # A material that comes with several sections says nothing of a member's section.
                    self.partner[noun, ids[noun]] = name if self.partner.get((noun, ids[noun]), name) == name else ""

    def _add(self, noun: str, id: str, values: dict[str, Any], stated: Stated | None) -> None:
        self.values[noun][id] = values
        values = values if self.draft.is_ours else _part(self.for_all, noun) | values
        record = _RECORDS[noun](id, **_completed(values, self.draft.is_ours))
        self.lists[noun].append(self.draft.marked(record, stated.table, stated.row) if stated else record)

    def find(self, noun: str, text: str) -> str:
        id = self.names[noun].find(text)
        return id if id in self.values[noun] else self.aliases.get((noun, fold(text)), text)

    def named(self, text: str) -> tuple[str, str] | None:
        """The section, or else the material, that the text names."""
        for noun in ("section", "material"):
            if (id := self.find(noun, text)) in self.values[noun]:
                return noun, id
        return None

    def assign(self, stated: dict[str, Stated]) -> None:
        """Gives each member its material and section, made up where its own row states values."""
        draft = self.draft
        cited = {noun for noun in _FIELDS for table in draft.of_sort("members", "on members") if noun in table.roles}
        sole = {
            noun: next(iter(values)) for noun, values in self.values.items() if len(values) == 1 and noun not in cited
        }
        by_row = self._one_for_each_member()
        for k, member in enumerate(draft.model.members):
            if (own := stated.get(member.id)) and own.values.keys() & {"EA", "EI"}:
                own = self._beside_rigidities(member, own, sole)
            for noun, other in (("material", "section"), ("section", "material")):
                if noun == "section" and member.segments:
                    continue
                id = getattr(member, noun) or self.find(noun, self.partner.get((other, getattr(member, other)), ""))
                id = id or (by_row[noun][k] if noun in by_row else sole.get(noun, ""))
                if not id and draft.is_ours and not own:
                    continue
                base = self.values[noun].get(id, {})
                extra = _part(_with_rigidities(draft, self.for_all | own.values, own.table) if own else {}, noun)
                extra = {
                    name: value
                    for name, value in extra.items()
                    if own and (name not in self.for_all or name in own.values)
                }
                if not id and not extra and member.i:
                    extra = _part(_with_rigidities(draft, self.for_all, None), noun)
                if own and (clashes := [name for name in extra if base.get(name, extra[name]) != extra[name]]):
                    self._warn_of_clash(member, own, clashes[0], f"{noun} {id}")
                if extra and base | extra != base:
                    id = self._make(noun, id, base | extra, own)
                setattr(member, noun, id)
        self._for_the_main_model()
        self._name_what_is_cited()

    def _warn_of_clash(self, member: Member, own: Stated, name: str, listed: str) -> None:
        if self.draft.once("clash", name):
            message = f"member {member.id} has one {name} in its own row and another in {listed}; its own is taken"
            self.draft.log.warning(message, own.table.place(own.row), f"state {name} once for each member")

    def _beside_rigidities(self, member: Member, own: Stated, sole: dict[str, str]) -> Stated:
        """A member's own EA or EI must go with the E, A and I that it has from its material and section."""
        cited: dict[str, Any] = {}
        for noun in _FIELDS:
            cited |= self.values[noun].get(getattr(member, noun) or sole.get(noun, ""), {})
        wanted = {"E"} | {name for product, name in (("EA", "A"), ("EI", "Iz")) if product not in own.values}
        return own._replace(values={name: cited[name] for name in wanted & cited.keys()} | own.values)

    def _one_for_each_member(self) -> dict[str, list[str]]:
        """A list that no member cites, and that is as long as theirs, goes row by row."""
        members = self.draft.model.members
        if self.draft.is_ours or len(members) < 2 or any(member.material or member.section for member in members):
            return {}
        tables = list(self.draft.of_sort("properties"))
        if any(table.first_of("material", "section", "type") for table in tables):
            return {}
        ids = [member.id for member in members]
        keyed = any("id" in table.roles for table in tables)
        return {
            noun: ids if keyed else list(values)
            for noun, values in self.values.items()
            if len(values) == len(ids) and (not keyed or set(ids) == set(values))
        }

    def _make(self, noun: str, name: str, values: dict[str, Any], stated: Stated | None) -> str:
        key = (noun, name, *sorted(values.items()))
        if key not in self._made:
            main = self.draft.job.main
            taken = {record.id for record in getattr(main, noun + "s")} if main and not name else set()
            id, count = name, len(self.values[noun])
            while not id or id in self.values[noun] or id in taken:
                count += 1
                id = f"{name}-{count}" if name else f"{noun[0].upper()}{count}"
            # The name must go on meaning what its own table says, so the new values are kept apart.
            self._add(noun, id, values, stated)
            self.values[noun][id] = {} if id == name else values
            self._made[key] = id
        return self._made[key]

    def _for_the_main_model(self) -> None:
        for noun in _FIELDS:
            values = _part(_with_rigidities(self.draft, self.for_all, None), noun)
            if values and not self.lists[noun] and self.draft.job.main is not None:
                self._make(noun, "", values, None)

    def _name_what_is_cited(self) -> None:
        """With no table of them, a name such as `steel` is a material whose values are yet to be supplied."""
        if self.draft.job.main is not None:
            return
        for noun in _FIELDS:
            if not self.lists[noun]:
                for name in dict.fromkeys(getattr(member, noun) for member in self.draft.model.members):
                    if name:
                        self._add(noun, name, {}, None)


def _part(values: dict[str, Any], noun: str) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name in _FIELDS[noun]}


def _with_rigidities(draft: Draft, values: dict[str, Any], table: Table | None) -> dict[str, Any]:
    """EA and EI give what is not stated apart. With no E at all, E is 1."""
    lacking = {
        name: values[product]
        for product, name in (("EA", "A"), ("EI", "Iz"))
        if product in values and name not in values
    }
    if not lacking:
        return values
    modulus = values.get("E") or next(
        (values[p] / values[n] for p, n in (("EA", "A"), ("EI", "Iz")) if p in values and n in values), 0.0
    )
    if not modulus and values.keys() & {"A", "Iz"}:
        if draft.once("rigidity alone"):
            message = "a rigidity is given beside A or I, but without E"
            draft.log.error(message, table.place() if table else None, "give E too, or give both EA and EI")
    elif not modulus and draft.once("rigidities"):
        message = (
            "EA or EI is given without E, so E is taken as 1: forces and movements are right, but stresses mean nothing"
        )
        draft.log.warning(message, table.place() if table else None, "give E, A and I apart")
    return values | {"E": modulus or 1.0} | {name: value / (modulus or 1.0) for name, value in lacking.items()}


def _completed(values: dict[str, Any], as_stated: bool) -> dict[str, Any]:
    values = dict(values)
    if (nu := values.pop("nu", None)) is not None and "E" in values and nu > -1:
        values.setdefault("G", values["E"] / (2 * (1 + nu)))
    if "shape" not in values and not as_stated:
        if "diameter" in values:
            values["shape"] = "pipe" if "wall" in values else "circle"
        elif values.keys() >= {"depth", "width"} and not values.keys() & {"web", "flange", "wall"}:
            values["shape"] = "rectangle"
        if values.keys() >= {"A", "Iz"} or ("A" in values and "shape" not in values):  # the dimensions only describe it
            values = {name: value for name, value in values.items() if name not in _SIZES}
    return values


_SIZES = ("shape", "depth", "width", "web", "flange", "diameter", "wall")
