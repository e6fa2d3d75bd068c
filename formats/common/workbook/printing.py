"""The page set-up of a sheet. Widths are in characters, and heights in points."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

ROW_HEIGHT = 15
PORTRAIT = 100

_WIDEST_PORTRAIT, _WIDEST_LANDSCAPE = 140, 230
_A4, _SHORT_SIDE, _LONG_SIDE = 9, 595, 842
_SIDE_MARGIN, _END_MARGIN = 0.5, 0.8  # inches
_MOST_BREAKS = 1000


def set_up_page(
    worksheet: Any, title: str, widths: Sequence[float], heights: Mapping[int, float], blocks: Sequence[int]
) -> None:
    """`blocks` holds the first row of each thing that should stay on one page, and then the row after the last."""
    across, landscape = math.ceil(sum(widths) / _WIDEST_LANDSCAPE), sum(widths) > _WIDEST_PORTRAIT
    worksheet.set_paper(_A4)
    worksheet.set_margins(_SIDE_MARGIN, _SIDE_MARGIN, _END_MARGIN, _END_MARGIN)
    worksheet.fit_to_pages(across, 0)
    if landscape:
        worksheet.set_landscape()
    printable = "".join(filter(str.isprintable, title))[:90].replace("&", "&&")
    worksheet.set_header(f"&L{printable}&R&A")
    worksheet.set_footer("&Lkingpost&R&P / &N")
    if len(blocks) > 2:
        width, height = (_LONG_SIDE, _SHORT_SIDE) if landscape else (_SHORT_SIDE, _LONG_SIDE)
        shrink = min(1.0, across * (width - 144 * _SIDE_MARGIN) / sum(5.25 * each + 3.75 for each in widths))
        # Programs differ a little in how much a page holds.
        room = 0.96 * (height - 144 * _END_MARGIN) / shrink
        worksheet.set_h_pagebreaks(_breaks(heights, blocks, room)[:_MOST_BREAKS])


def _breaks(heights: Mapping[int, float], blocks: Sequence[int], room: float) -> list[int]:
    breaks, used = [], 0.0
    for start, stop in pairwise(blocks):
        rows = [heights.get(row, ROW_HEIGHT) for row in range(start, stop)]
        if used > 0.2 * room and used + sum(rows[:-1]) > room:
            breaks.append(start)
            used = 0.0
        for row, height in enumerate(rows, start):
            if used + height > room and row < stop - 1:
                breaks.append(row)
                used = 0.0
            used += height
    return breaks
