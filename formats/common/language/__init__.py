"""The two languages of reports. Each TOML file here holds one topic, with `en` and `es` side by side in each entry."""

import tomllib
from functools import cache
from pathlib import Path

from kingpost.model.blocks import Phrase, Text

LANGUAGES = ("en", "es")


@cache
def entries(topic: str) -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_name(f"{topic}.toml").read_text(encoding="utf-8"))


def say(text: Text, lang: str) -> str:
    """A phrase in that language. A plain string is returned as it is."""
    if not isinstance(text, Phrase):
        return text
    topic, name = text.key.split(".", 1)
    values = {key: say(value, lang) if isinstance(value, Phrase) else value for key, value in text.values.items()}
    return entries(topic)[name][lang].format(**values)
