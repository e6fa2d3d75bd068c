"""A header's words, with case, accents, spaces and punctuation folded away, and its unit."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from kingpost.model.units import parse_unit

_GREEK = {"α": "alpha", "γ": "gamma", "δ": "delta", "θ": "theta", "ν": "nu", "ρ": "rho", "σ": "sigma", "φ": "phi"}
_SIGNS = str.maketrans({**_GREEK, "λ": "lambda", "ø": "diameter", "#": " no ", "º": "o", "°": "o"})
_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")


class Header(NamedTuple):
    """`unit` is the text as written, for `parse_unit`. It may be no unit at all, as in `Load (upwards)`."""

    name: str
    unit: str


def words(text: str) -> list[str]:
    """`Nó Inicial`, `no_inicial` and `NoInicial` give the same words."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold().translate(_SIGNS)
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return re.findall(r"[^\W\d_]+|\d+", plain)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    return "".join(words(text))


def split_header(text: str) -> Header:
    """Parts `E [kg/cm²]`, `Area(mm2)`, `x, m`, `Fx en kN` or `A_cm2` into a name and a unit."""
    text = " ".join(text[:300].split())
    if brackets := list(_BRACKETS.finditer(text)):
        last = next((each for each in reversed(brackets) if parse_unit(each[1])), brackets[-1])
        return Header(f"{text[: last.start()]} {text[last.end() :]}".strip(), last[1].strip())
    for gap in re.finditer(r",? (?:in|en|em) |, ?| / |[ _]", text):
        # A lone N or t after a word is more often a symbol than a unit.
        unit = text[gap.end() :]
        if gap.start() and unit not in ("n", "T", "M") and parse_unit(unit.replace("_", "/", "_m" in unit[1:])):
            return Header(text[: gap.start()], unit.replace("_", "/"))
    return Header(text, "")
