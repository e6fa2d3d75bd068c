"""Lists every way in which a document departs from its type. msgspec, which is much faster, stops at the first."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from msgspec import inspect

from kingpost.formats.json.positions import JsonPath
from kingpost.model.diagnostics import suggestion


class Fault(NamedTuple):
    path: JsonPath
    message: str
    help: str = ""


def faults(value: Any, expected: inspect.Type, path: JsonPath = ()) -> Iterator[Fault]:
    """Also turns whole numbers into text where an id is due, in place: that loses nothing."""
    if isinstance(expected, inspect.UnionType):
        choices = [each for each in expected.types if not isinstance(each, inspect.NoneType)]
        if value is not None or not expected.includes_none:
            yield from (_tagged(value, choices, path) if len(choices) > 1 else faults(value, choices[0], path))
    elif isinstance(expected, inspect.StructType) and isinstance(value, dict):
        yield from _record(value, expected, path)
    elif isinstance(expected, inspect.DictType) and isinstance(value, dict):
        for key, item in value.items():
            yield from faults(key, expected.key_type, (*path, key))
            yield from faults(item, expected.value_type, (*path, key))
    elif isinstance(expected, inspect.ListType | inspect.VarTupleType) and isinstance(value, list):
        for k, item in enumerate(value):
            yield from faults(item, expected.item_type, (*path, k))
    elif isinstance(expected, inspect.TupleType) and isinstance(value, list) and len(value) == len(expected.item_types):
        for k, (item, item_type) in enumerate(zip(value, expected.item_types, strict=True)):
            yield from faults(item, item_type, (*path, k))
    elif isinstance(expected, inspect.LiteralType):
        if isinstance(value, bool) or value not in expected.values:
            yield Fault(
                path, f"{_name(path)} cannot be {_shown(value)}", suggestion(str(value), map(str, expected.values))
            )
    else:
        accepted, words = _PLAIN[type(expected)]
        if type(value) not in accepted:
            cure = "write it with no quotes, and with a point for decimals" if float in accepted else f"give {words}"
            cure = f"give {words}, or leave the key out" if value is None else cure
            yield Fault(path, f"{_name(path)} must be {words}, not {_shown(value)}", cure)


_PLAIN: dict[type[inspect.Type], tuple[tuple[type, ...], str]] = {
    inspect.FloatType: ((float, int), "a number"),
    inspect.IntType: ((int,), "a whole number"),
    inspect.StrType: ((str,), "text in quotes"),
    inspect.BoolType: ((bool,), "true or false"),
    inspect.StructType: ((), "an object, {...}"),
    inspect.DictType: ((), "an object, {...}"),
    inspect.ListType: ((), "a list, [...]"),
    inspect.VarTupleType: ((), "a list, [...]"),
    inspect.TupleType: ((), "a list of three numbers"),
}


def _record(value: dict[str, Any], expected: inspect.StructType, path: JsonPath) -> Iterator[Fault]:
    fields = {field.name: field for field in expected.fields}
    for key, item in value.items():
        if key in fields:
            if isinstance(fields[key].type, inspect.StrType) and type(item) is int:
                value[key] = str(item)
            yield from faults(value[key], fields[key].type, (*path, key))
        elif key != expected.tag_field:
            yield Fault((*path, key), f"unknown key {key!r} in {_name(path)}", suggestion(key, fields))
    for name, field in fields.items():
        if field.required and name not in value:
            yield Fault(path, f"{_name(path)} lacks the key {name!r}", "add it")


def _tagged(value: Any, choices: list[Any], path: JsonPath) -> Iterator[Fault]:
    by_tag = {each.tag: each for each in choices}
    tag = value.get("type") if isinstance(value, dict) else None
    if isinstance(tag, str) and tag in by_tag:
        yield from faults(value, by_tag[tag], path)
    else:
        fault = "lacks the key 'type'" if tag is None else f"has the unknown type {_shown(tag)}"
        yield Fault((*path, "type"), f"{_name(path)} {fault}", suggestion(str(tag or ""), by_tag))


def _name(path: JsonPath) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).lstrip(".") or "the document"


def _shown(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return text if len(text) <= 40 else f"{text[:37]}..."
