"""Renders the report as a listing."""

from collections.abc import Iterator
from dataclasses import replace
from textwrap import wrap

from kingpost.formats.common.description import Job
from kingpost.formats.common.language import say
from kingpost.formats.common.report import build_report
from kingpost.formats.common.report.columns import words
from kingpost.formats.listing.tables import WIDTH, heading, plain, table_lines
from kingpost.model.blocks import Block, Chapter, Paragraph, Report, Table
from kingpost.model.results import Results
from kingpost.model.structure import Model
from kingpost.model.version import VERSION


def write(subject: Model | Results, job: Job) -> bytes:
    report = build_report(subject, job)
    summary, *chapters = report.chapters
    # The original opens with the data, so the summary closes the listing. Its warnings must come before the results.
    if isinstance(subject, Results):
        warnings = [each for each in summary.blocks if isinstance(each, Paragraph) and each.style == "warning"]
        next(chapter for chapter in chapters if chapter.key == "solution").blocks += warnings
        summary.blocks = [each for each in summary.blocks if not any(each is warning for warning in warnings)]
    working = len(chapters) - (len(subject.working) if isinstance(subject, Results) else 0)
    return write_report(replace(report, chapters=[*chapters[:working], summary, *chapters[working:]]), job)


def write_report(report: Report, job: Job) -> bytes:
    lines = [*wrap(heading(report.title, job.lang), WIDTH), f"kingpost {VERSION}"]
    for chapter in report.chapters:
        lines += _chapter(chapter, job.lang)
    return "".join(f"{part.rstrip()}\n" for line in lines for part in line.split("\n")).encode("utf-8", "replace")


def _chapter(chapter: Chapter, lang: str) -> Iterator[str]:
    title = heading(chapter.title, lang)
    yield from ("", "", "=" * WIDTH, *wrap(" ".join(title) if chapter.key == "solution" else title, WIDTH), "=" * WIDTH)
    for block in chapter.blocks:
        if isinstance(block, Table) and block.key == "forces" and chapter.key == "case":
            # The original's line of five bars, and then the table in full.
            yield from _block(replace(block, columns=block.columns[:2], note="", across=5, digits=4), lang)
            block = replace(block, title=words("stresses"))
        yield from _block(block, lang)


def _block(block: Block, lang: str) -> Iterator[str]:
    if isinstance(block, Table):
        yield ""
        if titles := [*wrap(heading(block.title, lang), WIDTH), *wrap(plain(block.note, lang), WIDTH)]:
            yield from (*titles, "")
        yield from table_lines(block, lang)
    elif isinstance(block, Paragraph):
        yield ""
        if block.style == "heading":
            yield from wrap(heading(block.text, lang), WIDTH)
        elif block.style == "formula":
            for line in say(block.text, lang).split("\n"):
                yield from wrap(plain(line, lang), WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8)
        else:
            mark = "*** " if block.style == "warning" else ""
            yield from wrap(plain(block.text, lang), WIDTH, initial_indent=mark, subsequent_indent=mark)
