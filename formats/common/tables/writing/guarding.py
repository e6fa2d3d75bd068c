"""Guards with an apostrophe the few texts that a spreadsheet, or our reader, would take for something else."""

from collections.abc import Iterator

from kingpost.formats.common.tables.cells import ERROR_TEXT, trimmed
from kingpost.formats.common.tables.finding.header_row import unit_in
from kingpost.formats.common.tables.finding.meaning import read_header
from kingpost.formats.common.tables.finding.sweep import is_total, topic_of
from kingpost.formats.common.tables.numbers import is_number
from kingpost.formats.common.tables.quoting import guarded
from kingpost.formats.common.tables.table import DASHES
from kingpost.formats.common.tables.vocabulary import built_in
from kingpost.formats.common.tables.writing.columns import Cell
from kingpost.formats.common.tables.writing.layout import Listing


def as_text(text: str, *, in_csv: bool) -> str:
    """A workbook marks its text cells as such. A text file does not, so there `=A1` and `1.0` need the guard too."""
    if not text or (text.isalnum() and not (in_csv and is_number(text) and not text.isdecimal())):
        return text
    risky = (
        text != trimmed(text)
        or text[0] == "'"
        or text in DASHES
        or ERROR_TEXT.fullmatch(text)
        or ("kingpost" in text and " " in text)
    )
    return guarded(text) if risky or (in_csv and (text[0] in "=+-@" or is_number(text))) else text


def guarded_rows(listing: Listing, *, in_csv: bool) -> Iterator[list[Cell]]:
    for cells in zip(*(field.values for field in listing.fields), strict=True):
        row = [as_text(cell, in_csv=in_csv) if isinstance(cell, str) else cell for cell in cells]
        at = 1 if listing.key == "model" else 0
        if isinstance(first := row[at], str) and first == cells[at] and not first.isdecimal() and _would_mislead(row):
            row[at] = guarded(first)
        yield row


def _would_mislead(row: list[Cell]) -> bool:
    """Whether the row could pass for totals, a note, a title, headers or their units."""
    words, filled = built_in(), [cell for cell in row if cell is not None and cell != ""]
    first = str(filled[0])
    if is_total(first, words) or first.endswith((":", "=")) or first.startswith("#"):
        return True
    if all(isinstance(cell, str) and unit_in(cell) for cell in filled):
        return True
    if len(filled) == 1:
        is_remark = not first[0].isalnum() or len(first.split()) > 3
        return bool(is_remark or topic_of(first, words) or read_header(first, words)[0])
    return all(isinstance(cell, str) and read_header(cell, words)[0] for cell in filled)
