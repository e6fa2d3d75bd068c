"""NASTRAN decks of rods, bars and beams, in linear statics."""

import re

from kingpost.formats.common.description import CERTAIN, LIKELY, Format
from kingpost.formats.common.includes import INCLUDE_FROM
from kingpost.formats.common.source import Source
from kingpost.model.features import ALL_FEATURES, Feature

_SECTION = r"^[ \t]*(?:BEGIN[ \t]+BULK|CEND[ \t]*(?:\$|$))"
_CARD = r"^[ \t]*(GRID|CBAR|CBEAM|CROD|CONROD|CTUBE|PBARL?|PBEAML?|PROD|MAT1|SPC1|CORD2[RCS]|PLOAD1)\*?[ \t]*[ \t,]\d"


def recognise(source: Source) -> float:
    if not (head := source.head):
        return 0.0
    if head.lstrip().startswith("$") and (first := re.search(r"^[ \t]*[^$\s]", source.text, re.MULTILINE)):
        # Comments can fill the whole of the head.
        head = source.text[first.start() : first.start() + len(head)]
    if re.search(_SECTION, head, re.IGNORECASE | re.MULTILINE):
        return CERTAIN
    names = [name.upper() for name in re.findall(_CARD, head, re.IGNORECASE | re.MULTILINE)]
    if len(set(names)) > 1:
        return 0.9
    return LIKELY if len(names) > 1 else 0.2 * len(names)


_EQUIVALENTS = {
    Feature.STEPPED: "one bar for each step",
    Feature.SELF_WEIGHT: "PLOAD1 on bars and FORCE at the ends of rods",
}

FORMAT = Format(
    "nastran",
    "NASTRAN bulk data",
    (".bdf", ".nas"),
    recognise=recognise,
    reader="reader:read",
    model_writer="writer:write_model",
    holds=ALL_FEATURES - {*_EQUIVALENTS, Feature.TAPERED, Feature.INEXTENSIBLE},
    equivalents=_EQUIVALENTS,
    options=(INCLUDE_FROM,),
)
