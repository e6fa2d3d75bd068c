"""The input of Art2D and Art3D: a Mathematica notebook, or plain Wolfram text, that assigns variables."""

import re

from kingpost.formats.common.description import CERTAIN, LIKELY, Format
from kingpost.formats.common.includes import INCLUDE_FROM
from kingpost.formats.common.source import Source
from kingpost.model.options import Option

ADD_REPEATED_LOADS = Option(
    "add_repeated_loads", "add the loads that an Art load case puts on one node; the original keeps only the last"
)
_VARIABLES = "nudos|barras|tipos|ligaduras|hipotesis|coordenadas|croquis|areas|apoyos|cargas"


def is_notebook(source: Source) -> bool:
    return bool(re.search(r"(?m)^[ \t]*Notebook\[\s*\{|^[ \t]*Cell\[(BoxData|CellGroupData)\[", source.head))


def recognise(source: Source) -> float:
    if "=" not in source.head and "Notebook[" not in source.head:
        return 0.0
    if is_notebook(source):
        return CERTAIN
    assigned = set(re.findall(rf"\b({_VARIABLES})\s*=", source.head))
    tables = re.search(r"\b(coordenadas|croquis|apoyos|cargas)\s*=\s*(\{\s*[{h]|[A-Z]\w+\[)", source.head)
    if tables:
        return CERTAIN if len(assigned) >= 3 else LIKELY
    return min(0.1 * len(assigned), 0.4)


FORMAT = Format(
    "art",
    "Art2D and Art3D notebooks, and their text",
    (".nb", ".wl", ".m"),
    recognise=recognise,
    reader="reader:read",
    options=(ADD_REPEATED_LOADS, INCLUDE_FROM),
)
