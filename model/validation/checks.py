"""What every group of checks shares."""

from collections.abc import Iterable, Sequence
from math import isfinite
from typing import Any

from kingpost.model.diagnostics import Log
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import COMPONENTS
from kingpost.model.records import (
    Member,
)

# Squares and fourth powers of larger numbers overflow.
LARGEST = 1e60


def numbers_of(record: Any) -> Iterable[tuple[str, float]]:
    for name in record.__struct_fields__:
        if isinstance(value := getattr(record, name), float | int):
            yield name, value


def is_sound(value: float) -> bool:
    return isfinite(value) and abs(value) < LARGEST


class Checks:
    def __init__(self, geometry: Geometry, log: Log) -> None:
        self.geometry, self.log = geometry, log
        self.model, self.kind = geometry.model, geometry.model.kind

    def error(self, record: Any, message: str, help: str = "") -> None:
        member = record.id if isinstance(record, Member) else getattr(record, "member", None)
        node = getattr(record, "node", None)
        about = {"members": (member,) if isinstance(member, str) else (), "nodes": (node,) if node else ()}
        self.log.error(message, self.model.origin.place(record), help, **about)

    def finite(self, record: Any, what: str, numbers: Iterable[tuple[str, float]] | None = None) -> bool:
        faults = [
            (name, value) for name, value in (numbers_of(record) if numbers is None else numbers) if not is_sound(value)
        ]
        for name, value in faults:
            self.error(record, f"{what}: {name} is {value}", f"give a finite number, smaller than {LARGEST:g}")
        return not faults

    def known_node(self, record: Any, what: str) -> bool:
        if record.node not in self.geometry.node_index:
            self.error(record, f"{what} node {record.node}, which does not exist", "correct the id, or add the node")
        return record.node in self.geometry.node_index

    def lacks(self, record: Any, what: str, names: Iterable[str], order: Sequence[str]) -> None:
        """Refuses the names that are not among the kind's own."""
        own = [order[k] for k in COMPONENTS[self.kind]]
        if stray := [name for name in names if name not in own]:
            message = f"{what} {', '.join(stray)}, which a {self.kind} lacks"
            self.error(record, message, f"a {self.kind} has {', '.join(own)}; remove it, or change the kind")
