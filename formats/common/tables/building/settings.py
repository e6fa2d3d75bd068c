"""What a file states about the whole model: its title, kind and units."""

import re
from dataclasses import dataclass, field
from typing import cast

from kingpost.formats.common.description import Job
from kingpost.formats.common.tables.finding.loose import OUR_FORMAT, Setting
from kingpost.formats.common.tables.headers import fold
from kingpost.formats.common.tables.vocabulary import Vocabulary
from kingpost.model.diagnostics import listed
from kingpost.model.kinds import KINDS, Kind
from kingpost.model.records import Units
from kingpost.model.units import METRES, NEWTONS, unit_name


@dataclass
class Settings:
    title: str = ""
    kind: Kind | None = None
    units: Units = field(default_factory=Units)
    is_ours: bool = False


def read_settings(found: list[Setting], job: Job, words: Vocabulary) -> Settings:
    settings = Settings()
    settings.is_ours = any(name == "format" and fold(text) == fold(OUR_FORMAT) for name, text, _ in found)
    for name, text, place in found:
        if name == "title":
            settings.title = settings.title or text
        elif name == "kind":
            settings.kind = cast(Kind, words.meaning("kinds", text)) or settings.kind
            if not settings.kind and settings.is_ours:
                job.log.error(f"{text!r} is not a kind of structure", place, f"write {listed(KINDS, 9, 'or')}")
        elif name != "format" and not _take_units(settings, name, text):
            message = f"{text!r} does not name {'one force and one length' if name == 'units' else 'a unit of ' + name}"
            job.log.warning(f"{message}, and is skipped", place, "write units such as kN, m")
    settings.kind = job.options.get("kind") or settings.kind
    if given := job.options.get("sheet_units"):
        settings.units = given
    return settings


def _take_units(settings: Settings, name: str, text: str) -> bool:
    names = [unit_name(word) or "" for word in re.split(r"[\s,;/\-]+", text.strip("[]() ."))]
    found = {"length": {each for each in names if each in METRES}, "force": {each for each in names if each in NEWTONS}}
    if name != "units" and settings.is_ours and (len(names) > 1 or not names[0] or names[0] in found[name]):
        found = {name: {text}}  # a model may have units of any name, as long as none is converted
    wanted = ("length", "force") if name == "units" else (name,)
    if any(len(found[each]) != 1 for each in wanted):
        return False
    for each in wanted:
        setattr(settings.units, each, found[each].pop())
    return True
