"""What the report's tables share: their words, their units, and the removal of rounding noise."""

from collections.abc import Iterable, Sequence

import numpy as np

from kingpost.model.arrays import Floats, without_noise
from kingpost.model.blocks import Column, Phrase
from kingpost.model.kinds import deflections_of
from kingpost.model.results import CaseResults
from kingpost.model.structure import Model
from kingpost.model.units import FORCE, LENGTH, MOMENT, unit_label

# By the first letter of a quantity's name: ux, dy, x, fx, N, Vy, mz, Mz, T.
_DIMENSIONS = dict.fromkeys("udxyz", LENGTH) | dict.fromkeys("fNV", FORCE) | dict.fromkeys("mMT", MOMENT)


def words(key: str, /, **values: object) -> Phrase:
    return Phrase(f"report.{key}", **values)


def unit_of(model: Model, quantity: str) -> str:
    return "rad" if quantity.startswith("r") else unit_label(model.units, _DIMENSIONS[quantity[0]])


def quantity_columns(model: Model, names: Iterable[str], values: Iterable[Floats]) -> list[Column]:
    return [Column(name, column, unit_of(model, name)) for name, column in zip(names, values, strict=True)]


def scale_of(cases: Sequence[CaseResults], quantity: str) -> float:
    """The size beside which rounding is judged. A force is judged beside the moments too, and the other way round."""
    size = cases[0].geometry.size
    if quantity[0] in "udr":
        translations = len(deflections_of(cases[0].geometry.model.kind))
        largest = np.max([np.abs(case.displacements).max(axis=0) for case in cases], axis=0)
        movement = float(max(largest[:translations].max(), size * largest[translations:].max(initial=0.0)))
        return movement / size if quantity[0] == "r" else movement
    return max(case.force_scale for case in cases) * (size if _DIMENSIONS[quantity[0]] == MOMENT else 1.0)


def cleaned(cases: Sequence[CaseResults], quantity: str, values: Floats) -> Floats:
    return without_noise(values, max(scale_of(cases, quantity), float(np.abs(values).max(initial=0.0))))


def result_columns(case: CaseResults, names: Sequence[str], values: Iterable[Floats]) -> list[Column]:
    clean = (cleaned([case], name, column) for name, column in zip(names, values, strict=True))
    return quantity_columns(case.geometry.model, names, clean)


def repeated(ids: Sequence[str], times: int) -> list[str]:
    return [id for id in ids for _ in range(times)]


def interleaved(columns: Iterable[Floats]) -> Floats:
    """One row for each id and quantity, from one column for each quantity."""
    return np.stack(list(columns), axis=1).ravel()
