"""Any fixed-column deck, read by a layout: a TOML file that names the fields of the old program's FORMATs."""

import re

from kingpost.formats.common.description import Format
from kingpost.formats.common.source import Source
from kingpost.model.options import Option


def _ordinal(text: str) -> int:
    if int(text) < 1:
        raise ValueError("give 1 or more")
    return int(text)


def recognise(source: Source) -> float:
    # Trying the layouts takes time, and the second card of each holds nothing but counts.
    second = [*source.head.split("\n", 2), ""][1][:20]
    if len(re.findall(r"\d+", second)) < 2 or len(re.findall(r"[^\d\s,]", second)) > 2:
        return 0.0
    from kingpost.formats.cards.choosing import best_layout

    return best_layout(source)[0]


FORMAT = Format(
    "cards",
    "any fixed-column deck, by a layout; those of STAP and FR1 are built in",
    recognise=recognise,
    reader="reader:read",
    explainer="explainer:explain",
    options=(
        Option("layout", "the layout of a fixed-column deck: a TOML file, or stap, stap90 or fr1", "FILE"),
        Option("structure", "which structure to read, from a deck that holds several", "N", _ordinal),
    ),
)
