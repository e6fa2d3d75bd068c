"""kingpost's own layers, and users' text made safe to stand in a drawing."""

import re

# Layers that start so hold pictures: the reader passes over them, and a new annotation replaces them.
ANNOTATION = "KINGPOST_"
# Layers that start so hold the supports, loads and properties, which count even while they are switched off.
DATA = "KP_"
NODES, SUPPORTS, PROPERTIES, LOADS = (DATA + name for name in ("NODES", "SUPPORTS", "PROPERTIES", "LOADS"))
APPLICATION = "KINGPOST"


def is_annotation(layer: str) -> bool:
    return layer.upper().startswith(ANNOTATION)


def is_data(layer: str) -> bool:
    return layer.upper().startswith(DATA)


def safe_text(text: str) -> str:
    """One line for a TEXT, in which look-alikes stand for whatever would be a DXF or formatting code."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]+", " ", text)
    return re.sub("%(?=[%<])", "% ", text).replace("\\", "∖").replace("^", "ˆ")[:250]


def safe_layer(name: str) -> str:
    """A name that CAD programs accept for a layer. They ignore its case, so two names may become one."""
    return re.sub(r"[^\w .()+$#&@!-]|[^\x00-\uffff]", "_", name).strip()[:200].strip() or "_"


def escaped(text: str, also: str = '"') -> str:
    """Text that must read back exactly. `&#92;` stands for a backslash, and so on for all that CAD would interpret."""
    pattern = rf"[\x00-\x1f\x7f-\xa0\\^{{}}%\u2028\u2029\ud800-\udfff\U00010000-\U0010ffff{also}]|&(?=#)"
    return re.sub(pattern, lambda match: f"&#{ord(match[0])};", text)


def unescaped(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        code = int(match[1])
        return chr(code) if code < 0x110000 and not 0xD800 <= code < 0xE000 else "?"

    return re.sub(r"&#([0-9]{1,7});", character, text) if "&#" in text else text


def decoded(text: str) -> str:
    """Before 2007, a drawing spells a letter outside its code page as \\U+00F1."""
    if "\\U+" in text:
        text = re.sub(r"\\U\+([0-9A-Fa-f]{4})", lambda match: chr(int(match[1], 16)), text)
    return text if text.isascii() else text.encode("utf-8", "replace").decode()
