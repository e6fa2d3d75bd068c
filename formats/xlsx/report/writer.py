"""Renders the report as a workbook: a summary, figures, the model, a sheet for each table, and the working."""

from collections.abc import Iterable

from xlsxwriter.utility import quote_sheetname

from kingpost.formats.common.collapse_figure import collapse_scene, collapse_tables
from kingpost.formats.common.description import Job
from kingpost.formats.common.figure_budget import figures_to_draw
from kingpost.formats.common.figures.pictures import Png, png_of
from kingpost.formats.common.figures.png import render
from kingpost.formats.common.figures.scene import PENS
from kingpost.formats.common.language import entries, say
from kingpost.formats.common.report import build_report
from kingpost.formats.common.workbook import Book, Placed, Sheet
from kingpost.formats.xlsx.model_sheets import add_model_sheets
from kingpost.formats.xlsx.report.live.sheets import METHODS, live_working
from kingpost.formats.xlsx.report.marks import LIVE_TAB, MARK, RESULTS_TAB, WORKING_TAB, Banner
from kingpost.formats.xlsx.report.stacking import stacked
from kingpost.model.blocks import Block, Chapter, Paragraph, Phrase, Report, Table, Text
from kingpost.model.results import Results

_STANDARD = ("summary", "model", "solution", "case", "envelope")
# Pictures are fitted to an upright page of this many pixels, two to a page if they stay legible.
_PAGE_WIDTH, _PAGE_HEIGHT, _HALF_PAGE = 800, 1000, 479


def write_results(results: Results, job: Job) -> bytes:
    report = build_report(results, job)
    book = Book(report.title, job.lang)
    banner = MARK + [(Phrase("workbook.fixed"), "note")] * _wants_live(results)
    summary = book.add_sheet(Phrase("report.summary"), RESULTS_TAB, banner)
    summary.paragraph(report.title, "title")
    _add_blocks(summary, (block for chapter in _chapters(report, "summary") for block in chapter.blocks))
    _add_figures(book, results, report, banner)
    cells = add_model_sheets(book, results.model, job)
    envelopes = [block for chapter in _chapters(report, "envelope") for block in chapter.blocks]
    for table in stacked(_chapters(report, "case")):
        _add_table(book, table, banner)
    for table in (block for block in envelopes if isinstance(block, Table)):
        _add_table(book, table, banner, [block for block in envelopes if isinstance(block, Paragraph)])
    live = live_working(results, cells, job.lang) if _wants_live(results) else None
    remarks = []
    if isinstance(live, Phrase):
        remarks = [Paragraph(Phrase("live.none", reason=live), "warning")]
        job.log.note(f"the workbook's working is numbers, not formulas: {say(live, 'en')}")
    for chapter in (each for each in report.chapters if each.key not in _STANDARD):
        _add_chapter(book, chapter, banner, remarks if chapter.key in METHODS else [])
    if live and not isinstance(live, Phrase):
        live.add_to(book)
        remarks = [Paragraph(Phrase("workbook.live_guide"))]
    _add_blocks(summary, [Paragraph(Phrase("workbook.contents"), "heading"), *remarks])
    _add_contents(summary, cells.sheets)
    return book.to_bytes()


def write_report(report: Report, job: Job) -> bytes:
    book = Book(report.title, job.lang)
    for chapter in report.chapters:
        _add_chapter(book, chapter, [*MARK, (report.title, "heading")], [])
    return book.to_bytes()


def _wants_live(results: Results) -> bool:
    return any(chapter.key in METHODS for chapter in results.working)


def _chapters(report: Report, key: str) -> list[Chapter]:
    return [chapter for chapter in report.chapters if chapter.key == key]


def _sheet_name(key: str, title: Text) -> Text:
    """A sheet's name has room for fewer words than a title."""
    return Phrase(f"workbook.{key}") if key in entries("workbook") else title


def _add_blocks(sheet: Sheet, blocks: Iterable[Block]) -> None:
    after_words = False
    for block in blocks:
        if isinstance(block, Table):
            sheet.row += after_words and bool(block.title)
            sheet.table(block)
            after_words = False
        elif isinstance(block, Paragraph):
            sheet.row += after_words and block.style == "heading"
            sheet.paragraph(block.text, block.style)
            after_words = block.style != "heading"
    sheet.row += after_words


def _add_chapter(book: Book, chapter: Chapter, banner: Banner, remarks: list[Paragraph]) -> None:
    sheet = book.add_sheet(_sheet_name(chapter.key, chapter.title), WORKING_TAB, banner)
    sheet.paragraph(chapter.title, "title")
    _add_blocks(sheet, [*remarks, *chapter.blocks])


def _add_table(book: Book, table: Table, banner: Banner, remarks: Iterable[Paragraph] = ()) -> None:
    notes: Banner = [(each.text, "note") for each in remarks]
    sheet = book.add_sheet(_sheet_name(table.key, table.title), RESULTS_TAB, banner + notes)
    for placed in sheet.table(table, alone=True):
        _colour_states(book, table, placed)


def _colour_states(book: Book, table: Table, placed: Placed) -> None:
    colours = {
        "report.state": {"tension": PENS["tension"].colour, "compression": PENS["compression"].colour},
        "report.flag": {"over_strain": "#C00000"},
    }
    for k, column in enumerate(table.columns):
        for word, colour in colours.get(getattr(column.header, "key", ""), {}).items():
            look = book.workbook.add_format({"font_color": colour, "bold": True})
            value = f'"{say(Phrase(f"report.{word}"), book.lang)}"'
            rule = {"type": "cell", "criteria": "==", "value": value, "format": look}
            placed.worksheet.conditional_format(placed.header + 1, k, placed.header + placed.rows, k, rule)


def _add_figures(book: Book, results: Results, report: Report, banner: Banner) -> None:
    figures, left_out = figures_to_draw(report)
    sheet = book.add_sheet(Phrase("workbook.figures"), RESULTS_TAB, banner)
    sheet.widen_to(_PAGE_WIDTH)
    if left_out:
        sheet.paragraph(Phrase("workbook.figures_left_out", count=left_out), "warning")
    # Each hand method repeats the structure.
    distinct = {(each.view, each.case): each for each in reversed(figures)}
    for figure in (each for each in figures if distinct[each.view, each.case] is each):
        _add_picture(sheet, png_of(results, figure, book.lang), figure.title)
    for table in collapse_tables(block for chapter in report.chapters for block in chapter.blocks):
        _add_picture(sheet, Png(*render(collapse_scene(results.geometry, table, book.lang))), table.title)


def _add_picture(sheet: Sheet, png: Png, title: Text) -> None:
    fit = min(1.0, _PAGE_WIDTH / png.width, _PAGE_HEIGHT / png.height)
    if (paired := _HALF_PAGE / png.height) > 0.65:
        fit = min(fit, paired)
    sheet.picture(png.data, png.width * fit, say(title, sheet.book.lang))


def _add_contents(summary: Sheet, model_sheets: Iterable[str]) -> None:
    book = summary.book
    sorts = dict.fromkeys(model_sheets, "is_model")
    for worksheet in book.workbook.worksheets()[1:]:
        if not worksheet.hidden:
            name, style = worksheet.name, book.format("link", indent=1)
            summary.worksheet.write_url(summary.row, 0, f"internal:{quote_sheetname(name)}!A1", style, name)
            summary.widen(0, len(name) + 1)
            sort = sorts.get(name) or ("is_live" if book.tabs.get(name) == LIVE_TAB else "is_fixed")
            summary.put(summary.row, 1, Phrase(f"workbook.{sort}"), book.format("note", indent=1))
            summary.row += 1
