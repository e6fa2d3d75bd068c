"""A small workbook to edit, with notes on its headers and drop-down lists."""

from xlsxwriter.utility import quote_sheetname

from kingpost.formats.common.description import Job
from kingpost.formats.common.examples import example_in
from kingpost.formats.common.language import entries
from kingpost.formats.common.tables.writing.columns import Field
from kingpost.formats.common.tables.writing.layout import Layout, Listing
from kingpost.formats.common.workbook import Book
from kingpost.formats.xlsx.model_sheets import add_model_sheets
from kingpost.model.kinds import KINDS, Kind, freedoms_of
from kingpost.model.units import METRES, NEWTONS

_ROWS = 2000
# The table whose first column lists what a column may cite.
_CITED = {
    "node": "nodes",
    "i": "nodes",
    "j": "nodes",
    "member": "members",
    "material": "materials",
    "section": "sections",
    "case": "load_cases",
}


def write_example(kind: Kind, job: Job) -> bytes:
    model = example_in(kind, job.lang)
    book, layout = Book(model.title, job.lang), Layout(model, job.lang)
    for listing, (part,) in add_model_sheets(book, model, job, template=True).placed:
        sheet = part.worksheet
        sheet.set_row(part.header, 32)  # with notes on it, a row no longer grows to fit wrapped headers
        for k, field in enumerate(listing.fields):
            is_own_id = _CITED.get(field.name) == listing.key and field.name in ("material", "section")
            if f"about_{field.about}" in entries("sheets") and not is_own_id:
                options = {"author": "kingpost", "width": 300, "height": 90, "font_size": 10}
                sheet.write_comment(part.header, k, layout.word(f"about_{field.about}"), options)
            if source := _choices(layout, listing, field):
                sheet.data_validation(part.header + 1, k, _ROWS, k, _drop_down(source))
        if listing.key == "model":
            lists = {"kind": list(map(layout.word, KINDS)), "length_unit": list(METRES), "force_unit": list(NEWTONS)}
            for row, key in enumerate(listing.records, part.header + 1):
                if key in lists:
                    sheet.data_validation(row, 1, row, 1, _drop_down(lists[key]))
    return book.to_bytes()


def _drop_down(source: str | list[str]) -> dict[str, object]:
    # The reader knows more words than a list shows, so other entries are not refused.
    return {"validate": "list", "source": source, "show_error": False}


def _choices(layout: Layout, listing: Listing, field: Field) -> str | list[str]:
    if (cited := _CITED.get(field.name, listing.key)) != listing.key:
        return f"={quote_sheetname(layout.word(cited))}!$A$2:$A${_ROWS}"
    if field.name == "dir":
        return [*(f"global {axis}" for axis in "XYZ"), *(f"local {axis}" for axis in "xyz")]
    if field.about == "releases_i":
        turns: list[str] = [name for name in freedoms_of(layout.model.kind) if name[0] == "r"]
        return turns + ["ry rz"] * (len(turns) == 3)
    if field.name == "type":
        return list(
            map(layout.word, ("frame", "truss") if listing.key == "members" else ("distributed", "point", "moment"))
        )
    return [layout.word("held"), layout.word("free")] if field.about == "flag" else []
