from html.parser import HTMLParser

import numpy as np
import pytest

import kingpost
from kingpost.formats.common.description import Job
from kingpost.formats.common.figure_budget import figures_to_draw
from kingpost.formats.common.report import build_report
from kingpost.formats.html import markup
from kingpost.model.blocks import Column, Table
from support import CASES, SAMPLES, load_case, model_of, run


class Cells(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.values = [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        if self.tags and self.tags[-1] == "td" and data.strip():
            self.values.append(data)


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ([1234.56789, -0.5, -1e-13], ["1234.57", "-0.50", "0.00"]),
        ([123456.789, 0.0123456], ["123457", "0.01235"]),
        ([2.5, 4.0], ["2.5", "4.0"]),
        ([1.234567e-7, 0.0], ["1.2346e-07", "0"]),
    ],
)
def test_a_column_shows_the_digits_that_matter(values, shown):
    assert Cells(markup.table(Table("", [Column("x", np.array(values))], labels=0), "en")).values == shown


def test_the_page_holds_every_table_and_figure_of_the_report(tmp_path):
    results = kingpost.solve(kingpost.read(SAMPLES / "thesis-roof.aatd"))
    kingpost.write(results, tmp_path / "roof.html")
    report, page = build_report(results, Job()), Cells((tmp_path / "roof.html").read_text("utf-8"))
    tables = [block for chapter in report.chapters for block in chapter.blocks if isinstance(block, Table)]
    assert page.tags.count("tr") == sum(len(table) + 1 for table in tables)
    assert page.tags.count("svg") == len(figures_to_draw(report)[0]) > 4


def test_the_same_input_gives_the_same_page(tmp_path):
    assert run("solve", SAMPLES / "thesis-roof.aatd", "-o", tmp_path / "a.html", "-o", tmp_path / "b.html").status == 0
    assert (tmp_path / "a.html").read_bytes() == (tmp_path / "b.html").read_bytes()


def test_of_many_cases_the_combinations_are_drawn_first():
    model = model_of(load_case(CASES[0]))
    for k in range(40):
        model.add_nodal_load(model.nodes[0].id, fx=k, case=f"extra {k}")
    model.add_combination("last", {"extra 1": 2})
    figures, left_out = figures_to_draw(build_report(kingpost.solve(model), Job()))
    assert left_out > 0
    assert [figure.view for figure in figures if figure.case == "last"] == ["loads", "deformed", "N"]


def test_check_writes_a_page_for_a_file_that_is_no_model(tmp_path):
    (tmp_path / "bad.json").write_text('{"kind": <b>')
    assert run("check", tmp_path / "bad.json", "-o", tmp_path / "check.html").status == 1
    page = (tmp_path / "check.html").read_text("utf-8")
    assert "&lt;b&gt;" in page
    assert str(tmp_path) not in page
