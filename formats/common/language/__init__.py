"""The two languages of reports. Each TOML file here holds one topic, with `en` and `es` side by side in each entry."""

import re
import tomllib
from collections.abc import Callable
from functools import cache
from pathlib import Path

from kingpost.model.blocks import Phrase, Text

LANGUAGES = ("en", "es")


@cache
def entries(topic: str) -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_name(f"{topic}.toml").read_text(encoding="utf-8"))


def say(text: Text, lang: str, style: Callable[[str], str] | None = None) -> str:
    """A phrase in that language. A plain string is returned as it is. `style` alters the words, but not the values."""
    if not isinstance(text, Phrase):
        return text
    topic, name = text.key.split(".", 1)
    template = entries(topic)[name][lang]
    if style:
        template = "".join(part if part.startswith("{") else style(part) for part in re.split(r"(\{.*?\})", template))
    values = {key: say(value, lang) if isinstance(value, Phrase) else value for key, value in text.values.items()}
    return template.format(**values)
