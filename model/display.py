"""How a model and its results show themselves in a notebook.

The page is drawn by a format, which this layer may not import, so the top layer installs the renderer.
"""

from collections.abc import Callable
from typing import Any

renderer: Callable[[Any], str | None] | None = None


def as_html(subject: object) -> str | None:
    return renderer(subject) if renderer else None
