"""How cells look: a few named styles, and number formats."""

from collections.abc import Sequence
from typing import Any, Literal

from kingpost.formats.common.digits import decimals_for

Style = Literal[
    "plain", "title", "heading", "note", "warning", "formula", "header", "cell", "label", "total", "input", "link"
]

INK = "#1F3A5F"
_RULED = {"bottom": 1, "bottom_color": "#D9DEE5"}
STYLES: dict[Style, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 14, "font_color": INK},
    "heading": {"bold": True, "font_size": 11, "font_color": INK},
    "note": {"font_color": "#555F6B"},
    "warning": {"font_color": "#8A3B00", "bg_color": "#FDF0DD"},
    "formula": {"font_name": "Courier New", "font_size": 10},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": INK, "valign": "top", "text_wrap": True},
    "cell": _RULED,
    "label": {**_RULED, "bg_color": "#F1F4F8"},
    "total": {"bold": True, "top": 1, "bottom": 1},
    "input": {"border": 1, "border_color": "#D9DEE5", "bg_color": "#FFF8D6", "font_color": "#0000C8"},
    "link": {**_RULED, "font_color": "#0B57D0", "underline": 1},
}


def number_format(values: Sequence[float], digits: int = 6, bare_zero: bool = False) -> tuple[str, int]:
    """One format for a column, and its width in characters. The largest value shows `digits` significant digits."""
    decimals = decimals_for(values, digits)
    if decimals is None:
        shown = f"0.{'0' * max(1, digits - 2)}E+00"
        return f"{shown};-{shown};0", digits + 5
    widest = max(len(f"{value:.{decimals}f}") for value in (min(values, default=0), max(values, default=0)))
    shown = "0." + "0" * decimals if decimals else "0"
    return f"{shown};-{shown};0" if bare_zero else shown, widest + 1
