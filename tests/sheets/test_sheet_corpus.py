"""Real sheets by students and teachers, against the check values that come with them."""

import openpyxl
import pytest

import kingpost
from support import corpus, run
from support.sheets import refusal, text_file, warnings_of


def sheet(name):
    return corpus("sheets", name)


def solved(path):
    (case,) = kingpost.solve(kingpost.read(path)).cases
    return case


def near(values):
    return pytest.approx(values, rel=3e-5)


def test_stacked_against_its_authors_results():
    case, book = solved(sheet("en-stacked.xlsx")), openpyxl.load_workbook(sheet("en-stacked.xlsx"))
    for node, ux, uy in book["Displacements"].iter_rows(min_row=2, values_only=True):
        assert case.displacement(str(node)) == pytest.approx({"ux": ux, "uy": uy}, abs=1e-9)
    assert near(-497164) == case.member("1").N


@pytest.mark.parametrize("name", ["en-stacked.xlsx", "pt-entrada.xlsx", "en-side-by-side.xlsx", "es-cercha.csv"])
def test_no_option_and_no_warning(name):
    assert run("solve", sheet(name), "--strict").status == 0


def test_course_template():
    case = solved(sheet("pt-entrada.xlsx"))
    assert [case.member(id).N for id in "123"] == near([100, 225, -125])
    assert case.displacement("3") == near({"ux": 1.60714e-6, "uy": -4.01786e-6})
    assert run("solve", sheet("pt-entrada-unstable.xls")).status == 3


def test_side_by_side():
    case = solved(sheet("en-side-by-side.xlsx"))
    assert case.displacement("2") == near({"ux": 0.0745678, "uy": -0.202526})
    assert [case.member("1").N, case.reaction("3")["fy"]] == near([60.0685, 112.346])


def test_frame_with_comments():
    case = solved(sheet("es-portico.xlsx"))
    assert case.reaction("3") == near({"fx": -3.4292, "fy": 6.0441, "mz": 3.3029})
    assert case.reaction("4") == near({"fx": 1.9292, "fy": 5.1559, "mz": 4.3})
    assert any("says Pa" in text for text in warnings_of(kingpost.read(sheet("es-portico.xlsx"))))


def test_truss_with_mixed_units():
    case = solved(sheet("es-cercha.csv"))
    assert case.reaction("N0") == near({"fx": 91.6667, "fy": 66.6667})
    assert case.reaction("N6") == near({"fx": -91.6667, "fy": 63.3333})
    assert case.displacement("N3")["uy"] == pytest.approx(-0.011808, abs=5e-7)


def supplied(tmp_path, name, side):
    side = text_file(tmp_path / "side.csv", side)
    assert run("convert", sheet(name), "--with", side, "-o", tmp_path / "a.json").status == 0
    return solved(tmp_path / "a.json")


def test_tower_where_one_is_free(tmp_path):
    case = supplied(tmp_path, "en-tower-one-is-free.csv", "E|A\n1e4|1")
    assert near([1.9131, -15.8142]) == [case.member("1").N, case.member("25").N]


def test_portal_where_zero_is_fixed(tmp_path):
    assert "no material (E)" in refusal(sheet("en-portal-zero-is-fixed.xlsx"))
    model = kingpost.read(sheet("en-portal-zero-is-fixed.xlsx"))
    assert {each.node: each.fixed for each in model.supports} == {"1": ("ux", "uy", "rz"), "4": ("ux", "uy")}
    assert [(each.width, each.depth) for each in model.sections] == [(0.3, 0.3), (0.3, 0.45)]
    case = supplied(tmp_path, "en-portal-zero-is-fixed.xlsx", "E [GPa]\n25")
    assert [case.reaction("1")[name] + case.reaction("4")[name] for name in ("fx", "fy")] == near([-500, 500])


@pytest.mark.parametrize(("name", "counts"), [("en-geometry-only.xlsx", (4, 4)), ("es-cercha-dof-table.xlsx", (9, 15))])
def test_geometry_converts(name, counts):
    model = kingpost.read(sheet(name))
    assert (len(model.nodes), len(model.members)) == counts
    assert "no supports" in refusal(sheet(name))


def test_a_slip_in_freedom_numbers_is_named_and_once_mended_they_are_read(tmp_path):
    assert "Hoja1!H17" in refusal(sheet("es-cercha-dof-table.xlsx"))
    book = openpyxl.load_workbook(sheet("es-cercha-dof-table.xlsx"), data_only=True)
    book["Hoja1"]["H17"] = 9
    book.save(tmp_path / "mended.xlsx")
    case = solved(tmp_path / "mended.xlsx")
    assert sum(case.reaction(node)["fy"] for node in "125") == near(40 + 70 + 40 + 20)


def test_no_headers():
    assert "Node, X, Y" in refusal(sheet("en-no-headers.xlsx"))
