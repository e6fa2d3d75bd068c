"""Records put into the words of the text convention, so that they read back exactly."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from kingpost.formats.dxf.naming import escaped
from kingpost.formats.dxf.vocabulary import KEYS, plain
from kingpost.model import records
from kingpost.model.records import Combination, LoadCase, Material, Member, MemberLoad, Section, Support
from kingpost.model.structure import Model
from kingpost.model.units import METRES, NEWTONS

_SPELLINGS = {"Fy": "YIELD", "releases_i": "RELEASE_I", "releases_j": "RELEASE_J"}


def number(value: float) -> str:
    for form in ("g", ".15g"):
        if float(text := format(value + 0.0, form)) == value:
            return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", text)
    return repr(float(value))


def name(text: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z0-9_.+-]+", text) and plain(text) not in KEYS and "peso-" not in text.lower()
    return text if is_plain and "self-" not in text.lower() else quoted(text)


def quoted(text: str) -> str:
    return f'"{escaped(text)}"'


def pairs(values: Mapping[str, Any]) -> str:
    """`A=0.002 SHAPE=pipe INEXTENSIBLE`"""
    words = []
    for key, value in values.items():
        key = _SPELLINGS.get(key, key.upper())
        items = value if isinstance(value, tuple | list) else (value,)
        shown = ",".join(name(item) if isinstance(item, str) else number(item) for item in items if item is not True)
        words.append(key if value is True else f"{key}={shown or '-'}")
    return " ".join(words)


def stated(record: Any, first: int = 1, least: str = "") -> dict[str, Any]:
    """The fields that are given or, if there are none, the one that `least` names."""
    values = {key: value for key in record.__struct_fields__[first:] if (value := getattr(record, key))}
    return values or ({least: 0.0} if least else {})


def freedoms(key: str, names: Iterable[str]) -> str:
    return f"{key}={','.join(names).upper() or '-'}"


def heading(model: Model) -> list[str]:
    lines = [f"TITLE={quoted(model.title)}"] * bool(model.title) + [f"KIND={model.kind}"]
    if (units := model.units) and (units.length or units.force):
        if units.length in ("", *METRES) and units.force in ("", *NEWTONS):
            lines.append(f"UNITS={','.join(filter(None, (units.force, units.length)))}")
        else:
            lines.append(f"UNITS=-,{quoted(units.length)},{quoted(units.force)}")
    return lines


def definition(record: Material | Section | LoadCase | Combination) -> str:
    if isinstance(record, Material):
        return f"MATERIAL {name(record.id)} {pairs(stated(record, least='E'))}"
    if isinstance(record, Section):
        return f"SECTION {name(record.id)} {pairs(stated(record, least='A'))}"
    if isinstance(record, LoadCase):
        weight = f" {pairs({'self_weight': record.self_weight})}" if record.self_weight else ""
        return f"CASE {name(record.id)} TITLE={quoted(record.title)}{weight}"
    factors = [f"{name(case)}={number(factor)}" for case, factor in record.factors.items()]
    title = [f"TITLE={quoted(record.title)}"] if record.title or not factors else []
    return " ".join(["COMBINATION", name(record.id), *factors, *title])


def support(record: Support) -> str:
    springs = {f"k{key.removeprefix('u')}": value for key, value in record.springs.items()}
    rest = pairs(springs | ({"angle": record.angle} if record.angle else {}))
    return f"{freedoms('FIX', record.fixed) if record.fixed or not springs else ''} {rest}".strip()


def features(member: Member, *also: str) -> str:
    """What a member has beyond its line. `also` names the fields that are otherwise kept in the line's own data."""
    keys = (*also, "rigid_i", "rigid_j", "inextensible", "section_j")
    values = {key: value for key in keys if (value := getattr(member, key))}
    words = [pairs(values | ({"taper": member.taper} if member.taper != "dimensions" else {}))]
    words += [freedoms(_SPELLINGS[key], getattr(member, key)) for key in list(_SPELLINGS)[1:] if getattr(member, key)]
    for step in member.segments:
        words.append(pairs({"segment": (step.length, step.section, *filter(None, [step.section_j]))}))
    return " ".join(filter(None, words))


def member_load(load: MemberLoad) -> str:
    """A point load stands where its block does."""
    axis, values = load.dir.lower(), dict[str, Any]()
    if isinstance(load, records.ConcentratedLoad):
        values[("f" if isinstance(load, records.PointLoad) else "m") + axis] = load.value
    else:
        stem = "w" if isinstance(load, records.DistributedLoad) else "t"
        given = {stem + axis: load.w1, f"{stem}2": load.w2, "from": load.a or None, "to": load.b}
        values = {key: value for key, value in given.items() if value is not None}
        values |= {"projected": True} if getattr(load, "projected", False) else {}
    return pairs(values | ({"local": True} if load.dir.islower() else {}))
