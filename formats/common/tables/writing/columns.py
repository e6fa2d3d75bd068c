"""One column of a written model: its header, its unit and its values."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from kingpost.formats.common.language import entries, say
from kingpost.model import units
from kingpost.model.blocks import Phrase
from kingpost.model.structure import Model
from kingpost.model.units import Dimension

Cell = str | float | None


class Field(NamedTuple):
    """A column. `name` is the record's field, and `about` names the header's note in the language file."""

    name: str
    header: str
    unit: str
    values: list[Cell]
    about: str


class Columns:
    """Makes columns in one language. A column that nothing uses is left out, but a `template` keeps the common ones."""

    def __init__(self, model: Model, lang: str, *, template: bool = False) -> None:
        self.model, self.lang, self.template = model, lang, template
        own = model.units
        is_known = own and all(
            not name or units.unit_name(name) in table
            for name, table in ((own.length, units.METRES), (own.force, units.NEWTONS))
        )
        self.units = own if is_known else None

    def word(self, key: str, **values: str) -> str:
        """A symbol is the same in both languages, and has no entry."""
        return say(Phrase(f"sheets.{key}", **values), self.lang) if key in entries("sheets") else key

    def _field(
        self,
        name: str,
        values: list[Any],
        unit: Dimension | str = "",
        *,
        always: bool = False,
        header: str = "",
        about: str = "",
    ) -> Field | None:
        if not always and all(value is None or value == "" for value in values):
            return None
        label = unit if isinstance(unit, str) else units.unit_label(self.units, unit)
        return Field(name, header or self.word(name), label, values, about or name)

    def _own(
        self,
        name: str,
        records: Sequence[Any],
        unit: Dimension | str = "",
        *,
        always: bool = False,
        zeros: bool = False,
        **words: str,
    ) -> Field | None:
        """A field of the records. With `zeros` the column is always there, and shows its zeros."""
        values = list(map(attrgetter(name), records))
        if not zeros:
            values = [self.word("yes") if value is True else value or None for value in values]
        return self._field(name, values, unit, always=always or zeros, **words)

    def _ids(self, noun: str, records: Sequence[Any], name: str = "id") -> Field | None:
        return self._field(noun, list(map(attrgetter(name), records)), always=True)

    def _codes(self, name: str, codes: list[str | None], *, always: bool = False) -> Field | None:
        words = {code: self.word(code) for code in set(codes) if code}
        return self._field(name, [words.get(code or "") for code in codes], always=always)
