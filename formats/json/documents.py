"""The two documents as types, from which come their checking and their JSON Schemas."""

from typing import Any, Literal

import msgspec
from msgspec import Struct

from kingpost.model.structure import Model

MODEL, RESULTS, VERSION = "kingpost-model", "kingpost-results", 1
ByName = dict[str, float]


class ModelDocument(Model, kw_only=True):
    """A kingpost model."""

    format: Literal["kingpost-model"] = "kingpost-model"
    version: Literal[1] = 1


class Entry(Struct, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    pass


class Range(Entry):
    """The least and greatest value, their distances from node i, and in an envelope the cases that govern."""

    min: float
    max: float
    min_at: float | None = None
    max_at: float | None = None
    min_case: str | None = None
    max_case: str | None = None


class MemberEntry(Entry):
    """N, stress and strain are axial, at end i. i and j are what the nodes exert on the member, in local axes."""

    N: float
    stress: float | None = None
    strain: float | None = None
    i: ByName | None = None
    j: ByName | None = None
    extremes: dict[str, Range] | None = None
    stations: dict[str, list[float]] | None = None


class CaseEntry(Entry):
    """residual is the largest force out of balance at a node, as a share of the largest force in the case."""

    id: str
    displacements: dict[str, ByName] = {}
    reactions: dict[str, ByName] = {}
    members: dict[str, MemberEntry] = {}
    residual: float | None = None


class Envelopes(Entry):
    """Over the combinations or, if there are none, the load cases: by id, then by quantity."""

    cases: list[str]
    displacements: dict[str, dict[str, Range]]
    reactions: dict[str, dict[str, Range]]
    members: dict[str, dict[str, Range]]


class ResultsDocument(Entry):
    """The results of a kingpost analysis, with the model that was solved."""

    format: Literal["kingpost-results"]
    model: ModelDocument
    version: Literal[1] = 1
    cases: list[CaseEntry] = []
    envelopes: Envelopes | None = None
    indeterminacy: int | None = None
    warnings: list[str] = []
    signs: str = ""


def schema(document: type[Struct]) -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **msgspec.json.schema(document)}
