"""Works the live sheets out, checks them against the solver, and adds them to a workbook."""

from dataclasses import dataclass

import numpy as np

from kingpost.formats.common.language import say
from kingpost.formats.common.workbook import Book, Sheet
from kingpost.formats.xlsx.model_sheets import ModelCells
from kingpost.formats.xlsx.report.live.answers import Answers
from kingpost.formats.xlsx.report.live.assembly import assemble
from kingpost.formats.xlsx.report.live.coverage import obstacle
from kingpost.formats.xlsx.report.live.formulas import text_of
from kingpost.formats.xlsx.report.live.inputs import Inputs
from kingpost.formats.xlsx.report.live.loads import member_actions
from kingpost.formats.xlsx.report.live.members import live_members
from kingpost.formats.xlsx.report.live.numbering import Numbering
from kingpost.formats.xlsx.report.live.pages import FIRST_ROW, LONGEST_FORMULA, Page
from kingpost.formats.xlsx.report.live.solution import loading_of, solve
from kingpost.formats.xlsx.report.marks import LIVE_TAB, MARK, Banner
from kingpost.model.blocks import Phrase
from kingpost.model.results import Results

METHODS = ("stiffness", "assembly")


@dataclass
class LiveWorking:
    pages: list[Page]
    inputs: Inputs
    misclosure: float

    def add_to(self, book: Book) -> None:
        banner: Banner = [*MARK, (Phrase("live.banner"), "plain")]
        sheets = [book.add_sheet(page.name, LIVE_TAB, banner) for page in self.pages]
        watch = book.add_sheet(Phrase("live.watch_sheet"), banner=[*MARK, (Phrase("live.watch"), "plain")])
        watch.worksheet.hide()
        changed = self.inputs.watch(watch)
        self.inputs.highlight(book)
        for page, sheet in zip(self.pages, sheets, strict=True):
            self._status(sheet, changed)
            page.write(sheet)

    def _status(self, sheet: Sheet, changed: str) -> None:
        """A line that stays in view, and turns red when the numbers below it cannot be trusted."""
        book, row = sheet.book, FIRST_ROW - 2
        sound, edited, unstable = (say(Phrase(f"live.{key}"), book.lang) for key in ("sound", "edited", "unstable"))
        balance = f'IF(IFERROR({text_of(self.misclosure)},1)>0.000001,"{unstable}","{sound}")'
        formula = f'=IF(IFERROR({changed},1)>0,"{edited}",{balance})'
        sheet.worksheet.write_formula(row, 0, formula, book.format(bold=True, font_color="#1E7A3C"), sound)
        alarm = book.workbook.add_format({"font_color": "#C00000"})
        rule = {"type": "formula", "criteria": f'=$A${row + 1}<>"{sound}"', "format": alarm}
        sheet.worksheet.conditional_format(row, 0, row, 0, rule)
        sheet.worksheet.freeze_panes(row + 1, 1)


def live_working(results: Results, cells: ModelCells, lang: str) -> LiveWorking | Phrase:
    """The live sheets, or the reason why there can be none."""
    if reason := obstacle(results):
        return reason
    model, read, methods = results.model, Inputs(cells), {chapter.key for chapter in results.working}
    pages = {key: Page(key, lang) for key in ("members", "loads", "assembly", "solution", "results")}
    members = live_members(model, read, pages["members"])
    numbering = Numbering(model, members, read, pages["members"])
    if not numbering.free or not model.load_cases:
        return Phrase("live.not_unknowns")
    actions = member_actions(model, members, read, pages["loads"])
    loading = loading_of(model, members, actions, numbering, read, pages["loads"])
    try:
        assembled = assemble(members, numbering, pages["assembly"]) if "assembly" in methods else None
        solution = solve(numbering, loading, pages["solution"], None if "stiffness" in methods else assembled)
    except (np.linalg.LinAlgError, ValueError, ZeroDivisionError):
        return Phrase("live.not_accurate")
    answers = Answers(results, members, actions, numbering, loading, solution)
    answers.write(read, pages["results"])
    if any(page.longest_formula > LONGEST_FORMULA for page in pages.values()):
        return Phrase("live.not_length")
    if not answers.agree_with_solver():
        return Phrase("live.not_accurate")
    return LiveWorking([page for page in pages.values() if page.grids], read, solution.misclosure)
