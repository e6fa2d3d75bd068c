"""Parses the text convention: `PIN`, `FY=-10 kN`, `SECTION chord A=12,5`. Nothing is ever evaluated."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from math import isfinite, radians
from typing import Any

from kingpost.formats.dxf import vocabulary as words
from kingpost.formats.dxf.naming import unescaped
from kingpost.formats.dxf.vocabulary import BY_NAME, KEYS, Key, plain
from kingpost.model.diagnostics import listed
from kingpost.model.kinds import FREEDOMS
from kingpost.model.units import METRES, NEWTONS, STRESS, Unit, parse_unit, unit_name

_LONGEST = 20_000
_ITEM = r'(?:"[^"]*"|[^\s,;="]+)'
_TOKEN = re.compile(rf"({_ITEM})(?:\s*=\s*({_ITEM}(?:,(?>{_ITEM})(?!\s*=))*))?|[=\"]")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_LOOK_ALIKES = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\x00": " ", "“": '"', "”": '"'})
_SIGNIFICANT = re.compile(
    r"(?i)[\d←-↓/]|^\s*[+-]\s*$|\b(down|up|left|right|abajo|arriba|izq|der)(wards?|uierda|echa)?\b"
)
_ALLOWED = {"material": ("material",), "section": ("section",), "layer": words.PROPERTIES}


class Misread(Exception):
    """The text does not follow the convention. `key` is its first word that does, if any."""

    def __init__(self, why: str, key: Key | None = None) -> None:
        super().__init__(why)
        self.why, self.key = why, key


@dataclass
class Statement:
    """A definition has a head and a name. `units` holds the unit of each value that was written with one."""

    head: str = ""
    name: str = ""
    values: dict[str, Any] = field(default_factory=dict)
    units: dict[str, Unit] = field(default_factory=dict)
    factors: dict[str, float] = field(default_factory=dict)

    def about(self, *topics: str) -> dict[str, Any]:
        return {name: value for name, value in self.values.items() if BY_NAME[name].topic in topics}

    def continues(self, before: "Statement") -> bool:
        """Whether this line of a paragraph says more of the line before."""
        if self.head or self.values.keys() & before.values.keys() or before.head == "combination":
            return False
        if before.head:
            return before.head in _ALLOWED and len(self.about(*_ALLOWED[before.head])) == len(self.values)
        return not ("case" in self.values and before.about(*words.ACTIONS) and self.about(*words.ACTIONS))


def parse(text: str) -> Statement:
    tokens = _tokens(text)
    statement = Statement()
    if len(tokens) > 1 and tokens[0][1] is None and tokens[1][1] is None and plain(tokens[0][0]) in words.HEADS:
        length = next((k for k, (_, value) in enumerate(tokens) if value is not None), len(tokens))
        length = next((k for k in range(2, length) if plain(tokens[k][0]) in KEYS and len(tokens[k][0]) > 3), length)
        statement.head = words.HEADS[plain(tokens[0][0])]
        statement.name = " ".join(_name(word) for word, _ in tokens[1:length])
        tokens = tokens[length:]
    try:
        _read_tokens(tokens, statement)
    except Misread as fault:
        known = (_key(word, value, tokens[k + 1 : k + 2]) for k, (word, value) in enumerate(tokens) if value)
        # A call such as point_load(Fy=-10) is another program's convention.
        if not re.match(r"\s*[\w.]+\(.*=", text):
            fault.key = next(filter(None, known), BY_NAME["case"] if statement.head == "combination" else None)
        raise
    if not (statement.head or statement.about("model", "support", "hinge", *words.ACTIONS, *words.PROPERTIES)):
        if "case" not in statement.values:
            raise Misread("it says nothing")
        statement.head, statement.name = "case", statement.values.pop("case")
    return statement


def _key(word: str, value: str | None, following: list[tuple[str, str | None]]) -> Key | None:
    """FY is a force, unless its unit makes it the yield stress."""
    key = KEYS.get(plain(word))
    if key and key.name == "fy" and value:
        with suppress(Misread):
            if (unit := _quantity(value, following)[1]) and unit.dimension == STRESS:
                return BY_NAME["yield"]
    return key


def _tokens(text: str) -> list[tuple[str, str | None]]:
    if len(text) > _LONGEST:
        raise Misread("it is too long")
    # What is in brackets is a remark, unless it is a unit.
    parts = re.split(r'("[^"]*")', text if '"' in text else text.translate(_LOOK_ALIKES))
    for k in range(0, len(parts), 2):
        part = re.sub(r"[(\[]([^()\[\]=]*)[)\]]", _unit_or_nothing, parts[k].translate(_LOOK_ALIKES))
        part = re.sub(r"(?i)\b(self|peso)[ -](weight|propio)\b", r"\1_\2", re.sub(r"\s+", " ", part))
        part = re.sub(r"(?i)^ ?(units|unidades)\b[ :=]*(\w+)(?:[ ,;/-]+(\w+))? ?$", r"\1=\2,\3", part)
        part = re.sub(r"(?i)\b([fmw][xyz]) ?: ?(?=[+-]? ?\.?\d)", r"\1=", part)
        part = re.sub(r"(?<=\d) ?[xX×·*] ?10\^([+-]?\d)", r"e\1", part)
        parts[k] = re.sub(r"= ?([+-]) (?=[\d.])", r"=\1", re.sub(r":(?= |$)", " ", part))
    return [(match[1] or match[0], match[2]) for match in _TOKEN.finditer("".join(parts))]


def _unit_or_nothing(match: re.Match[str]) -> str:
    """A remark that may bear on the value or its sign stays, and so is refused."""
    return f" {match[1]} " if parse_unit(match[1]) or _SIGNIFICANT.search(match[1]) else " "


def _name(item: str) -> str:
    return unescaped(item[1:-1]) if item.startswith('"') and len(item) > 1 else item


def _read_tokens(tokens: list[tuple[str, str | None]], statement: Statement) -> None:
    is_support = any(plain(word) in words.SUPPORT_NOUNS for word, _ in tokens)
    tokens = tokens[::-1]
    while tokens:
        word, value = tokens.pop()
        upper = plain(word)
        if statement.head == "combination" and not (upper in ("TITLE", "TITULO") and str(value).startswith('"')):
            if value is None or _name(word) in statement.factors:
                raise Misread(f"{word} needs one factor, as in dead=1.35")
            statement.factors[_name(word)] = _plain_number(value)
        elif value is None and is_support and upper in words.SUPPORT_SORTS:
            statement.values[words.SUPPORT_SORTS[upper]] = True
        elif value is None and upper in ("X", "Y", "Z") and statement.values.get("roller") is True:
            statement.values["roller"] = upper.lower()
        elif value is not None or upper not in words.SUPPORT_NOUNS | words.LOAD_NOUNS:
            if not (key := _key(word, value, tokens[-1:])):
                raise Misread(f"{word!r} is not one of its words")
            _read_value(key, value, tokens, statement)
    if statement.head in _ALLOWED and len(statement.about(*_ALLOWED[statement.head])) < len(statement.values):
        stray = [name for name in statement.values if BY_NAME[name].topic not in _ALLOWED[statement.head]]
        raise Misread(f"a {statement.head} has no {stray[0].upper()}")
    if statement.head == "case" and statement.values.keys() - {"title", "self_weight"}:
        statement.values["case"], statement.head, statement.name = statement.name, "", ""


def _read_value(key: Key, value: str | None, rest: list[tuple[str, str | None]], statement: Statement) -> None:
    """`rest` holds the tokens still to come, last first."""
    result: Any = True
    if key.name == "fix" and value is None:
        value = ""
        while rest and rest[-1][1] is None and rest[-1][0].lower() in FREEDOMS:
            value += "," + rest.pop()[0]
        key, value = (key, value) if value else (BY_NAME["fixed"], None)
    if key.name == "roller" and value and value.lower() in ("x", "y", "z"):
        result = value.lower()
    elif (key.form == "flag") != (value is None) and not (key.name == "self_weight" and value is None):
        raise Misread(f"{key.name.upper()} takes {'a' if value is None else 'no'} value")
    elif value is not None and key.form == "number":
        result, unit, in_degrees = _quantity(value, rest)
        if in_degrees and key.name in FREEDOMS[3:]:
            result = radians(result)
        elif in_degrees and key.name not in ("angle", "dT"):
            raise Misread(f"{key.name.upper()} is not measured in degrees")
        if unit and unit.dimension != key.dimension:
            raise Misread(f"the unit after {value} is not one for {key.name.upper()}")
        if unit:
            statement.units[key.name] = unit
    elif value is not None:
        result = _words(key, [_name(item) for item in re.findall(_ITEM, value)], rest)
    if key.name == "segment":
        result = (*statement.values.pop("segment", ()), result)
    if key.name in statement.values:
        raise Misread(f"{key.name.upper()} is given twice")
    statement.values[key.name] = result


def _quantity(value: str, rest: list[tuple[str, str | None]]) -> tuple[float, Unit | None, bool]:
    """The number, its unit, and whether it is marked as degrees."""
    if not (match := _NUMBER.match(value)):
        raise Misread(f"{value!r} is not a number")
    after = value[match.end() :]
    if not after and rest and rest[-1][1] is None and (_is_degrees(rest[-1][0]) or parse_unit(rest[-1][0])):
        after = rest.pop()[0]
    unit = parse_unit(after) if after[:1].isalpha() or after[:2] == "1/" else None
    if after and not unit and not _is_degrees(after):
        raise Misread(f"{value!r} is not a number, or a number with a unit")
    return _plain_number(match[0]), unit, _is_degrees(after)


def _is_degrees(word: str) -> bool:
    return word.upper() in ("°", "º", "°C", "ºC", "DEG")


def _plain_number(text: str) -> float:
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", text):
        raise Misread(f"{text} may be {text.replace(',', '')} or {text.replace(',', '.')}, so write one of those")
    if not _NUMBER.fullmatch(text) or not isfinite(value := float(text.replace(",", "."))):
        raise Misread(f"{text!r} is not a number")
    return value


def _words(key: Key, items: list[str], rest: list[tuple[str, str | None]]) -> Any:
    if key.name in ("fix", "releases_i", "releases_j"):
        while rest and rest[-1][1] is None and rest[-1][0].lower() in FREEDOMS:
            items.append(rest.pop()[0])
        if items == ["-"]:
            return ()
        if not items or any(item.lower() not in FREEDOMS for item in items):
            raise Misread(f"{key.name.upper()} takes some of {listed(FREEDOMS)}")
        return tuple(item.lower() for item in items)
    if key.form == "vector":
        if len(items) != 3:
            raise Misread(f"{key.name.upper()} takes three numbers, such as 0,0,1")
        return tuple(map(_plain_number, items))
    if key.name == "segment":
        if len(items) not in (2, 3):
            raise Misread("SEGMENT takes a length and a section, such as 2.5,haunch")
        return (_plain_number(items[0]), *items[1:])
    if key.name == "units":
        return _units(items)
    if key.name in words.CHOICES:
        choices = words.CHOICES[key.name]
        if len(items) != 1 or plain(items[0]) not in choices:
            raise Misread(f"{key.name.upper()} is {listed(list(dict.fromkeys(choices.values())), 9, 'or')}")
        return choices[plain(items[0])]
    return tuple(items) if key.form == "names" else ",".join(items)


def _units(items: list[str]) -> tuple[str, str]:
    """A length and a force, either of which may be "". A quoted pair is kept as it is."""
    if len(items) == 3 and items[0] == "-":
        return items[1], items[2]
    names = [unit_name(item) or item for item in items]
    lengths, forces = [name for name in names if name in METRES], [name for name in names if name in NEWTONS]
    if len(lengths) > 1 or len(forces) > 1 or len(lengths + forces) != len(names):
        raise Misread("UNITS takes a force and a length, such as kN,m")
    return "".join(lengths), "".join(forces)
