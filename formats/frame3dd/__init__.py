"""The input files of Frame3DD."""

import re
from itertools import islice

from kingpost.formats.common.description import CERTAIN, LIKELY, Format
from kingpost.formats.common.source import Source

COMMENT = r"[#%?].*"
WORD = r'[^\s,;"]+'


def recognise(source: Source) -> float:
    """Nothing names the format, so the numbers must fall into its tables: nodes, supports, then members."""
    body = source.head.partition("\n")[2]
    words = [match[0] for match in islice(re.finditer(WORD, re.sub(COMMENT, "", body)), 4000)]
    is_named = bool(
        re.search(r"(?i)frame3dd|number of (nodes|joints) with reactions|number of frame elements", source.head)
    )
    if not words or not re.fullmatch("[0-9]{1,9}", words[0]) or int(words[0]) < 2:
        return LIKELY if is_named and "#" in body else 0.0
    count = int(words[0])
    ids = words[1 : 1 + 5 * count : 5]
    sound = {word for word in ids if re.fullmatch("[0-9]{1,9}", word) and 1 <= int(word) <= count}
    if is_named or (len(sound) == len(ids) > 1 and _has_supports(words[1 + 5 * count :], len(words) == 4000)):
        return CERTAIN
    # A damaged file still has the count alone on its line, and rows of five below it.
    widths = [len(re.findall(WORD, line)) for line in re.sub(COMMENT, "", body).split("\n")]
    widths = [width for width in widths if width]
    if widths[0] == 1 and 2 * widths[1 : count + 1].count(5) >= min(count, len(widths)):
        return LIKELY + 0.2 if 13 in widths else 0.3
    return 0.0


def _has_supports(words: list[str], is_cut: bool) -> bool:
    if len(words) < 15 or not re.fullmatch("[0-9]{1,9}", words[0]):
        return is_cut and len(words) < 15
    rows = words[1 : 1 + 7 * int(words[0])]
    return all(word in ("0", "1") if k % 7 else word.isdigit() for k, word in enumerate(rows))


FORMAT = Format("frame3dd", "Frame3DD input files", (".3dd",), recognise=recognise, reader="reader:read")
