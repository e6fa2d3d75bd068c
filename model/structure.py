"""The model: a whole structure with its loads, and the methods that build one in Python."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, TypeVar

import msgspec

from kingpost.model import display
from kingpost.model.diagnostics import Diagnostic, InputError, counted, suggestion
from kingpost.model.kinds import KINDS, Kind, freedoms_of, is_truss
from kingpost.model.origin import Origin
from kingpost.model.records import (
    Combination,
    DistributedLoad,
    DistributedMoment,
    LoadCase,
    Material,
    Member,
    Misfit,
    NodalLoad,
    Node,
    PointLoad,
    PointMoment,
    Record,
    Section,
    Settlement,
    Support,
    Temperature,
    Units,
)

Id = str | int
R = TypeVar("R", bound=Record)


class Model(msgspec.Struct, omit_defaults=True, forbid_unknown_fields=True, dict=True):
    """A truss or frame, with its supports, load cases and combinations."""

    kind: Kind
    title: str = ""
    units: Units | None = None
    materials: list[Material] = []
    sections: list[Section] = []
    nodes: list[Node] = []
    members: list[Member] = []
    supports: list[Support] = []
    load_cases: list[LoadCase] = []
    combinations: list[Combination] = []

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError.of(f"{self.kind!r} is not a kind of structure", help=suggestion(str(self.kind), KINDS))

    @cached_property
    def origin(self) -> Origin:
        """Where the model and its records were read from. It is no part of the document."""
        return Origin()

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The warnings and notes given when the model was read."""
        return self.origin.diagnostics

    def replace(self, **changes: Any) -> "Model":
        """A shallow copy with some fields changed, which keeps its origin."""
        copy = msgspec.structs.replace(self, **changes)
        copy.__dict__["origin"] = self.origin
        return copy

    def checked_copy(self) -> "Model":
        """A deep copy. Records made in Python are not checked when made, so their types are checked here."""
        try:
            copy = msgspec.convert(msgspec.to_builtins(self, enc_hook=plain_number), Model)
        except (msgspec.ValidationError, TypeError) as problem:
            raise InputError.of(f"the model holds a value of the wrong type: {problem}") from None
        copy.__dict__["origin"] = origin = self.origin.branch()
        for owner, twin in ((self, copy), *zip(self.load_cases, copy.load_cases, strict=True)):
            for name in owner.__struct_fields__:
                if isinstance(records := getattr(twin, name), list):
                    origin.inherit(records, list(getattr(owner, name)))
        return copy

    def is_bar(self, member: Member) -> bool:
        """Whether the member is a truss member, by its own type or by the model's kind."""
        return member.type == "truss" or (member.type is None and is_truss(self.kind))

    def add_material(self, id: Id, **properties: float) -> Material:
        """`add_material("steel", E=2.1e8, G=8.1e7)`"""
        return _append(self.materials, Material, id=str(id), **properties)

    def add_section(self, id: Id, **properties: Any) -> Section:
        """`add_section("col", A=0.01, Iz=2e-4)` or `add_section("beam", shape="rectangle", width=0.3, depth=0.5)`"""
        return _append(self.sections, Section, id=str(id), **properties)

    def add_node(self, id: Id, x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Node:
        """`add_node("B", 0, 4)`"""
        return _append(self.nodes, Node, id=str(id), x=x, y=y, z=z)

    def add_member(self, id: Id, i: Id, j: Id, material: Id = "", section: Id = "", **features: Any) -> Member:
        """`add_member("beam", "B", "C", "steel", "col", releases_j=["rz"])`

        While the model has just one material, or one section, that one is the default.
        """
        if material == "" and len(self.materials) == 1:
            material = self.materials[0].id
        if section == "" and len(self.sections) == 1 and not features.get("segments"):
            section = self.sections[0].id
        names = {"id": id, "i": i, "j": j, "material": material, "section": section}
        return _append(self.members, Member, **{key: str(name) for key, name in names.items()}, **features)

    def add_support(self, node: Id, fixed: str | Iterable[str] = (), **features: Any) -> Support:
        """`fixed` is "fixed", "pinned", or the freedoms held: `add_support("D", "uy", springs={"ux": 500})`"""
        if fixed in ("fixed", "pinned"):
            fixed = [name for name in freedoms_of(self.kind) if fixed == "fixed" or name.startswith("u")]
        held = fixed.replace(",", " ").split() if isinstance(fixed, str) else list(fixed)
        return _append(self.supports, Support, node=str(node), fixed=held, **features)

    def load_case(self, id: Id = "1") -> LoadCase:
        """The load case of that id, which is added if it is new."""
        found = next((case for case in self.load_cases if case.id == str(id)), None)
        return found or _append(self.load_cases, LoadCase, id=str(id))

    def add_nodal_load(self, node: Id, *, case: Id = "1", **forces: float) -> NodalLoad:
        """`add_nodal_load("B", fx=10, case="wind")`"""
        return _append(self.load_case(case).nodal, NodalLoad, node=str(node), **forces)

    def add_distributed_load(self, member: Id, dir: str, w1: float, *, case: Id = "1", **keys: Any) -> DistributedLoad:
        """`add_distributed_load("beam", "Y", -12)`; the other keys are w2, a, b and projected."""
        return _append(self.load_case(case).member, DistributedLoad, member=str(member), dir=dir, w1=w1, **keys)

    def add_distributed_moment(
        self, member: Id, dir: str, w1: float, *, case: Id = "1", **keys: float
    ) -> DistributedMoment:
        """`add_distributed_moment("beam", "x", 2)`; the other keys are w2, a and b."""
        return _append(self.load_case(case).member, DistributedMoment, member=str(member), dir=dir, w1=w1, **keys)

    def add_point_load(self, member: Id, dir: str, value: float, a: float, *, case: Id = "1") -> PointLoad:
        """`add_point_load("beam", "Y", -20, a=3)`"""
        return _append(self.load_case(case).member, PointLoad, member=str(member), dir=dir, value=value, a=a)

    def add_point_moment(self, member: Id, dir: str, value: float, a: float, *, case: Id = "1") -> PointMoment:
        """`add_point_moment("beam", "z", 5, a=3)`"""
        return _append(self.load_case(case).member, PointMoment, member=str(member), dir=dir, value=value, a=a)

    def add_settlement(self, node: Id, *, case: Id = "1", **movements: float) -> Settlement:
        """`add_settlement("D", uy=-0.01)`"""
        return _append(self.load_case(case).settlements, Settlement, node=str(node), **movements)

    def add_temperature(self, member: Id, dT: float = 0.0, *, case: Id = "1", **gradients: float) -> Temperature:
        """`add_temperature("beam", 30, gradient_y=40)`"""
        return _append(self.load_case(case).temperature, Temperature, member=str(member), dT=dT, **gradients)

    def add_misfit(self, member: Id, dL: float, *, case: Id = "1") -> Misfit:
        """`add_misfit("tie", -0.005)`"""
        return _append(self.load_case(case).misfit, Misfit, member=str(member), dL=dL)

    def add_combination(self, id: Id, factors: Mapping[Any, float]) -> Combination:
        """`add_combination("ULS", {"dead": 1.35, "wind": 1.5})`"""
        return _append(self.combinations, Combination, id=str(id), factors={str(k): v for k, v in factors.items()})

    def __repr__(self) -> str:
        counts: dict[str, list[Any]]
        counts = {"node": self.nodes, "member": self.members, "support": self.supports, "load case": self.load_cases}
        sizes = [counted(len(records), noun) for noun, records in counts.items()]
        if self.combinations:
            sizes.append(counted(len(self.combinations), "combination"))
        return f"<Model{f' {self.title!r}' if self.title else ''}: {self.kind}, {', '.join(sizes)}>"

    def _repr_html_(self) -> str | None:
        return display.as_html(self)


def plain_number(value: Any) -> Any:
    """Lets numpy's scalars and arrays stand wherever Python's numbers and lists do."""
    if not hasattr(value, "tolist"):
        raise TypeError(f"{value!r} is neither a number nor text")
    return value.tolist()


def _append(records: list[Any], record_type: type[R], /, **fields: Any) -> R:
    what = f"{record_type.__name__} {next(iter(fields.values()))}"
    for key in fields:
        if key not in record_type.__struct_fields__:
            raise InputError.of(f"{what}: unknown key {key!r}", help=suggestion(key, record_type.__struct_fields__))
    try:
        record = msgspec.convert(msgspec.to_builtins(fields, enc_hook=plain_number), record_type)
    except (msgspec.ValidationError, TypeError) as problem:
        raise InputError.of(f"{what}: {problem}") from None
    records.append(record)
    return record
