"""The text of figures: its numbers, and the room that it takes."""

import unicodedata
from functools import lru_cache

# The height of a capital as a share of the font size, in Arial and its like.
CAPITAL = 0.716

# Widths in capital heights. They hold DejaVu Sans, the widest font that is likely to stand in for Arial.
_WIDTHS = (
    dict.fromkeys(" .,:;·'|/ijlíIJ", 0.46)
    | dict.fromkeys("-()[]!frt²³⁴", 0.57)
    | dict.fromkeys("0123456789abdeghknopquvxyáéñóúü", 0.88)
    | dict.fromkeys('csz°"_?*', 0.76)
    | dict.fromkeys("ABCEFKLPRSTVXYZ", 0.96)
)


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    return sum(_WIDTHS.get(letter) or (1.4 if letter in "mMW%@…" or letter > "\u2e7f" else 1.15) for letter in text)


def one_line(text: str, most: int = 10_000) -> str:
    """A user's words with nothing that breaks a line or is no character, and cut short with a mark if too long."""
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() else " " for letter in text)
    text = " ".join(unicodedata.normalize("NFC", text).split())
    return text if len(text) <= most else text[: most // 2] + "…" + text[-(most // 2) :]


def wrapped(text: str, width: float) -> list[str]:
    lines = [""]
    for word in text.split():
        if lines[-1] and text_width(f"{lines[-1]} {word}") > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    return lines


def number(value: float, unit: str = "") -> str:
    """Four significant digits, with no exponent in the range of ordinary loads and forces."""
    # Two bars that differ by rounding alone must not show different digits.
    value = float(f"{value:.10g}")
    text = f"{value:.0f}" if 9999.5 <= abs(value) < 1e8 else f"{value + 0.0:.4g}"
    text = text.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    return f"{text} {unit}" if unit else text
