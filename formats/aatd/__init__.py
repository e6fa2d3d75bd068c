"""Decks of AATD, the space-truss program of L. F. Dzib Cobos's thesis (UNAM, 1983)."""

import re

from kingpost.formats.common.description import CERTAIN, LIKELY, Format
from kingpost.formats.common.source import Source
from kingpost.model.features import Feature


def looks_like_bar(card: str) -> bool:
    """Whether a card starts with three whole numbers, in fields of ten columns or parted by commas."""
    return bool(re.match(r"(?=.{9}\d.{9}\d.{9}\d) *\d+ +\d+ {2,}\d+(?<=^.{30})| *\d+, *\d+, *\d+ *(,|$)", card))


def recognise(source: Source) -> float:
    first, *rest = [card[:72] for card in source.head[:4000].split("\n") if card.strip()][:9] or [""]
    words = first.replace(",", " ").split()
    counts = sum(bool(re.fullmatch(r" +\d+", first[k : k + 10])) for k in (0, 10, 20, 30, 50, 60))
    has_modulus = bool(re.search(r"\d", first[40:50]))
    bars = sum(looks_like_bar(card) and "," not in card for card in rest)
    if counts >= 4 and has_modulus and bars and looks_like_bar(rest[0]):
        return CERTAIN
    # A damaged deck, or one whose columns were lost to tabs or commas.
    seven = len(words) == 7 and all(word.isdigit() for word in words[:4] + words[5:]) and len(words[4]) > 2
    if (counts >= 4 and has_modulus) or (counts >= 2 and bars >= 2):
        return 0.7
    if seven and rest and all(re.match(r"\s*(\d+[\s,]+){2}\d+", card) for card in rest[:2]):
        return LIKELY
    return 0.4 if bars > len(rest) / 2 else 0.0


FORMAT = Format(
    "aatd",
    "decks of AATD, a space-truss program of 1983",
    (".aatd",),
    recognise=recognise,
    reader="reader:read",
    explainer="explainer:explain",
    model_writer="writer:write",
    holds=frozenset(),
    equivalents={
        Feature.COMBINATIONS: "further load cases",
        Feature.RELEASES: "nothing, since a bar is hinged already",
        Feature.STEPPED: "a bar of the same stiffness",
        Feature.RIGID_ZONES: "a bar of the same stiffness",
        Feature.INCLINED_SUPPORTS: "a plain support, for a pin or a turn by right angles; any other is refused",
    },
)
