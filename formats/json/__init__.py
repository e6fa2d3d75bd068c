"""kingpost's own model and results documents."""

import re

from kingpost.formats.common.description import CERTAIN, LIKELY, Format
from kingpost.formats.common.options import STATIONS
from kingpost.formats.common.source import Source


def recognise(source: Source) -> float:
    head = source.head.lstrip()
    if head.startswith("{") and any(f'"{word}' in head for word in ("kingpost-", 'kind"', 'nodes"', 'members"')):
        return CERTAIN
    if re.search(r'"(format|kind)"\s*:\s*"', head):  # after a comment, or pasted with the text round it
        return 0.9
    return LIKELY if head[:1] in ("{", "[") and head[1:].lstrip()[:1] in ('"', "'", "{", "[", "}", "]", "") else 0.0


FORMAT = Format(
    "json",
    "kingpost's model and results documents",
    (".json",),
    recognise=recognise,
    reader="reader:read",
    model_writer="writer:write_model",
    results_writer="writer:write_results",
    example_writer="writer:write_example",
    options=(STATIONS,),
    tolerance=1e-12,
)
