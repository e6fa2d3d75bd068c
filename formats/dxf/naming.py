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
