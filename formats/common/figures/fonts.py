"""Letters for PNG pictures, on any machine.

Pillow's own font has no accents or superscripts. So a system font is used where there is one, and where there is none
they are built from the letters that it has.
"""

import unicodedata
from functools import cache

from PIL import Image, ImageDraw, ImageFont

from kingpost.formats.common.figures.lettering import CAPITAL

Font = ImageFont.FreeTypeFont | ImageFont.ImageFont
SYSTEM_FONTS = ("arial.ttf", "Arial.ttf", "LiberationSans-Regular.ttf", "DejaVuSans.ttf", "NotoSans-Regular.ttf")
# Each accent as strokes, in capital heights from the middle of the letter's top.
_ACCENTS = {
    "\u0301": [[(-0.08, 0.12), (0.16, 0.36)]],
    "\u0300": [[(0.08, 0.12), (-0.16, 0.36)]],
    "\u0302": [[(-0.2, 0.12), (0, 0.34), (0.2, 0.12)]],
    "\u0303": [[(-0.27, 0.14), (-0.12, 0.29), (0.12, 0.16), (0.27, 0.31)]],
    "\u0308": [[(-0.16, 0.15), (-0.16, 0.3)], [(0.16, 0.15), (0.16, 0.3)]],
}


@cache
def _system_font() -> str | None:
    for name in SYSTEM_FONTS:
        try:
            return str(ImageFont.truetype(name, 10).path)
        except OSError:
            continue
    return None


@cache
def _font(path: str | None, size: int) -> Font:
    return (
        ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC) if path else ImageFont.load_default(size)
    )


def lettered(text: str, height: float) -> tuple[Image.Image, Image.Image, int]:
    """Masks of the text and of a halo round it, centred on capitals of that height; and the margin at each end."""
    path = _system_font()
    font, margin = _font(path, max(2, round(height / CAPITAL))), round(height / 3)
    plain = text if path else "".join(unicodedata.normalize("NFKD", letter)[0] for letter in text)
    size = round(font.getlength(plain)) + 2 * margin + 1, round(2.2 * height) + 1
    masks = []
    for stroke in (0, max(1, round(height / 8))):
        masks.append(Image.new("L", size))
        canvas, baseline = ImageDraw.Draw(masks[-1]), (size[1] + height) / 2
        if path:
            canvas.text((margin, baseline), text, 255, font, "ls", stroke_width=stroke)
        else:
            _spell(canvas, text, margin, baseline, height, stroke)
    return masks[0], masks[1], margin


def _spell(canvas: ImageDraw.ImageDraw, text: str, x: float, baseline: float, height: float, stroke: int) -> None:
    font = _font(None, max(2, round(height / CAPITAL)))
    for letter in text:
        base, *marks = list(unicodedata.normalize("NFKD", letter) if letter != "…" else letter)
        width = font.getlength(base)
        if letter in "²³⁴":
            small = _font(None, max(2, round(0.65 * height / CAPITAL)))
            canvas.text((x, baseline - 0.45 * height), base, 255, small, "ls", stroke_width=stroke)
        elif base == "i" and marks:
            stem = [(x + width / 2, baseline - 1), (x + width / 2, baseline - 0.72 * height)]
            canvas.line(stem, 255, max(1, round(height / 8)) + 2 * stroke)
        else:
            canvas.text((x, baseline), base, 255, font, "ls", stroke_width=stroke)
        top = baseline - height * (1.0 if base.isupper() else 0.74)
        for line in (line for mark in marks for line in _ACCENTS.get(mark, ())):
            points = [(x + width / 2 + right * height, top - up * height) for right, up in line]
            canvas.line(points, 255, max(1, round(height / 8)) + 2 * stroke)
        x += width
