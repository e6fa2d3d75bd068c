"""Reads a model document, or the model in a results document."""

import json
import re
from collections import Counter
from functools import partial
from typing import Any, cast

import msgspec
import msgspec.inspect
import numpy as np

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.formats.json.documents import RESULTS, VERSION, ModelDocument, ResultsDocument
from kingpost.formats.json.faults import faults
from kingpost.formats.json.positions import JsonPath, Positions
from kingpost.model.diagnostics import Place
from kingpost.model.structure import Model

_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"')
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


def read(source: Source, job: Job) -> Model:
    positions = Positions(source)
    raw = _parse(source, positions, job)
    document_type: type[ModelDocument | ResultsDocument] = ModelDocument
    kind_is_open = False
    if isinstance(raw, dict):
        raw.pop("$schema", None)
        if raw.get("version") == VERSION:
            raw["version"] = VERSION  # some programs write every number with a point
        if type(version := raw.get("version")) is int and version > VERSION:
            message = f"the document is of version {version}, and this kingpost reads up to {VERSION}"
            raise job.log.fatal(message, positions.place(("version",)), "install a newer kingpost")
        if raw.get("format") == RESULTS:
            document_type = ResultsDocument
        elif job.main and "kind" not in raw:
            raw["kind"], kind_is_open = job.main.kind, True
    document = _convert(raw, document_type, positions, job)
    root: JsonPath = ()
    if isinstance(document, ResultsDocument):
        document, root = document.model, ("model",)
    model = Model(**{name: getattr(document, name) for name in Model.__struct_fields__})
    model.origin.kept["kind_is_open"] = kind_is_open
    _mark(model, model, root, positions)
    for k, case in enumerate(model.load_cases):
        _mark(model, case, (*root, "load_cases", k), positions)
    return model


def _parse(source: Source, positions: Positions, job: Job) -> Any:
    brackets = np.frombuffer(_STRING.sub(b"", source.text.encode()).translate(None, _NOT_BRACKETS), np.uint8)
    depth = np.cumsum(np.where(brackets & 2, 1, -1), dtype=np.int32).max(initial=0)  # bit 1 is set in [ and {
    job.limits.require("nesting", int(depth), "depth of brackets", source.place())
    repeats: dict[int, str] = {}

    def record(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        merged = dict(pairs)
        if len(merged) < len(pairs):
            repeats[id(merged)] = Counter(key for key, _ in pairs).most_common(1)[0][0]
        return merged

    try:
        raw = json.loads(source.text, object_pairs_hook=record)
    except json.JSONDecodeError as problem:
        cure = "JSON needs double quotes and decimal points, and allows no comment and no comma before } or ]"
        raise job.log.fatal(
            f"this is not valid JSON: {problem.msg}", positions.span(problem.pos, problem.pos), cure
        ) from None
    except (RecursionError, ValueError):
        raise job.log.fatal(
            "the JSON is nested too deeply, or holds a number too long to read", source.place()
        ) from None
    if "\\ud" in source.text.lower() and _LONE_SURROGATE.search(json.dumps(raw, ensure_ascii=False)):
        raise job.log.fatal("a \\u escape is half of a character", source.place(), "write the character itself")
    if repeats:
        _report_repeats(raw, (), repeats, positions, job)
    return raw


def _report_repeats(value: Any, path: JsonPath, repeats: dict[int, str], positions: Positions, job: Job) -> None:
    """JSON parsers keep the last of two equal keys, which would drop a load in silence."""
    if isinstance(value, dict) and (key := repeats.get(id(value))) is not None:
        job.log.error(f"the key {key!r} is given twice", positions.place((*path, key)), "keep one, or add them up")
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            _report_repeats(item, (*path, step), repeats, positions, job)


def _convert(raw: Any, document_type: Any, positions: Positions, job: Job) -> ModelDocument | ResultsDocument:
    try:
        document = msgspec.convert(raw, document_type)
    except msgspec.ValidationError:
        for fault in faults(raw, msgspec.inspect.type_info(document_type)):
            job.log.error(fault.message, positions.place(fault.path), fault.help)
        job.log.raise_errors()
        try:
            document = msgspec.convert(raw, document_type)
        except msgspec.ValidationError as problem:
            raise job.log.fatal(str(problem), positions.source.place()) from None
    return cast(ModelDocument | ResultsDocument, document)


def _mark(model: Model, owner: Any, path: JsonPath, positions: Positions) -> None:
    def place(name: str, k: int) -> Place:
        return positions.place((*path, name, k))

    for name in owner.__struct_fields__:
        if isinstance(records := getattr(owner, name), list):
            model.origin.mark_all(records, partial(place, name))
