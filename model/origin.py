"""Where a model came from, so that a fault found later still points into the user's file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from kingpost.model.diagnostics import Diagnostic, Place


@dataclass
class Origin:
    format: str = ""
    path: Path | None = None
    diagnostics: list[Diagnostic] = field(default_factory=list)
    inputs: list[Path] = field(default_factory=list)
    # What a reader leaves for the writer of its own format, such as the drawing to annotate.
    kept: dict[str, Any] = field(default_factory=dict)
    # Records are told apart by identity, which survives renaming and merging. Holding them keeps their ids unique.
    _places: dict[int, tuple[object, Place | Callable[[int], Place], int]] = field(default_factory=dict)
    _batches: list[tuple[Sequence[object], Callable[[int], Place]]] = field(default_factory=list)

    @property
    def file(self) -> Place | None:
        return Place(str(self.path)) if self.path else None

    def mark(self, record: object, place: Place | None) -> None:
        if place:
            self._places[id(record)] = (record, place, 0)

    def mark_all(self, records: Sequence[object], place_of: Callable[[int], Place]) -> None:
        """Marks many records at no cost: `place_of(k)` is called only if record k turns out to have a fault."""
        self._batches.append((tuple(records), place_of))

    def inherit(self, records: Sequence[object], sources: Sequence[object]) -> None:
        """Gives each record the place of the one that it was made from."""
        pairs = [(new, old) for new, old in zip(records, sources, strict=True) if new is not old]
        self.mark_all([new for new, _ in pairs], lambda k: self.place(pairs[k][1]) or Place())

    def branch(self) -> "Origin":
        """An origin for a copy of the model, whose further marks do not pile up here."""
        return replace(self, _places=dict(self._places), _batches=list(self._batches))

    def absorb(self, other: "Origin") -> None:
        """Takes over the places of another model's records."""
        self._places.update(other._places)
        self._batches += other._batches

    def place(self, record: object) -> Place | None:
        """The record's place or, failing that, the file."""
        while self._batches:
            records, place_of = self._batches.pop()
            for k, each in enumerate(records):
                self._places.setdefault(id(each), (each, place_of, k))
        if id(record) in self._places:
            _, place, k = self._places[id(record)]
            return place if isinstance(place, Place) else place(k)
        return self.file

    def __reduce__(self) -> tuple[Any, ...]:
        # A copied or pickled model has new records, which the places do not describe.
        return Origin, (self.format, self.path, list(self.diagnostics), list(self.inputs))
