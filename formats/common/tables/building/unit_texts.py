"""The unit in a header, which may hold a power of ten, as in `x10^6 mm4`."""

import re
from math import isclose

from kingpost.model.records import Units
from kingpost.model.units import Unit, parse_unit, si_factor, unit_name

_POWER = re.compile(r"[x×*]?\s*(?:10\s*\^|1[eE])\s*([+-]?\d{1,2})\s*(.*)")


def without_power(text: str) -> tuple[float, str]:
    """Takes a power of ten, and a `/rad`, off a unit."""
    power = _POWER.fullmatch(text)
    rest = power[2] if power else text
    return 10.0 ** int(power[1]) if power else 1.0, re.sub(r"(?i)\s*/\s*rad$|^(in|en|em) (?=\w)", "", rest)


def unit_of(text: str) -> Unit | None:
    times, rest = without_power(text)
    unit = parse_unit(rest)
    return Unit(unit.factor * times, unit.dimension) if unit else None


def spelled(text: str, table: dict[str, float]) -> str:
    """The unit of length, or of force, that the text spells out."""
    for word in re.findall(r"[^\W\d²³⁴]+", without_power(text)[1]):
        halves = (
            [word]
            if unit_name(word)
            else [
                half
                for k in range(len(word), 0, -1)
                if unit_name(word[:k]) and unit_name(word[k:])
                for half in (word[:k], word[k:])
            ]
        )
        if found := next((name for half in halves if (name := unit_name(half)) in table), ""):
            return found
    return ""


def agrees(unit: Unit, units: Units) -> bool:
    if (unit.dimension.force and not units.force) or (unit.dimension.length and not units.length):
        return False
    return isclose(unit.factor, si_factor(units, unit.dimension), rel_tol=1e-9)
