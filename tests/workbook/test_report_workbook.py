import subprocess

import openpyxl
import pytest

import kingpost
from kingpost.formats.common.workbook import Book
from kingpost.formats.xlsx.report import writer
from support import CASES, SAMPLES, load_case, model_of, program, run
from support.office import converted


@pytest.fixture
def no_figures(monkeypatch):
    """They take most of the time."""
    monkeypatch.setattr(writer, "figures_to_draw", lambda _: ([], 0))


def hanger(title="Hanger"):
    """Two bars at 45° and a level one between their pins, so each sloping bar takes P/√2."""
    model = kingpost.Model("plane_truss", title=title, units=kingpost.Units("m", "kN"))
    model.add_material("soft", E=1e4)
    model.add_section("rod", A=0.5)
    for id, x, y in (("=A", 0, 1), ("-B", 2, 1), ("007", 1, 0)):
        model.add_node(id, x, y)
    for id, i, j in (("+left", "=A", "007"), ("@right", "-B", "007"), ("level", "=A", "-B")):
        model.add_member(id, i, j)
    model.add_support("=A", "pinned")
    model.add_support("-B", "pinned")
    model.add_nodal_load("007", fy=-10, case="down")
    model.add_nodal_load("007", fy=100, case="up")
    return model


def written(model, path, steps=(), **options):
    kingpost.write(kingpost.solve(model, steps=steps), path, **options)
    return openpyxl.load_workbook(path)


def rows_of(sheet):
    headers, *rows = ([cell.value for cell in row] for row in sheet[sheet.auto_filter.ref])
    return [dict(zip(headers, row, strict=True)) for row in rows]


def test_member_forces_are_stacked_marked_and_flagged(tmp_path, no_figures):
    sheet = written(hanger(), tmp_path / "report.xlsx")["Member forces"]
    rows = {(row["Case"], row["Member"]): row for row in rows_of(sheet)}
    assert len(rows) == 6
    for key, force, state, flag in (
        (("down", "+left"), 10 / 2**0.5, "tension", None),
        (("up", "@right"), -100 / 2**0.5, "compression", "over 0.5 %"),
        (("up", "level"), 0, "no force", None),
    ):
        assert rows[key]["Force [kN]"] == pytest.approx(force)
        assert rows[key]["Stress [kN/m²]"] == pytest.approx(force / 0.5)
        assert (rows[key]["State"], rows[key]["Flag"]) == (state, flag)
    assert sheet.freeze_panes
    assert sheet.print_title_rows


def test_no_cell_of_a_plain_report_is_a_formula(tmp_path, no_figures):
    workbook = written(hanger("=1+1"), tmp_path / "report.xlsx")
    cells = [cell for sheet in workbook for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} <= {"s", "n", "b"}
    assert {"=1+1", "=A", "007"} <= {cell.value for cell in cells}


@pytest.mark.parametrize("lang", ["en", "es"])
@pytest.mark.parametrize("steps", [(), ("stiffness", "assembly", "force")])
def test_the_report_reads_back_as_its_model(tmp_path, no_figures, lang, steps):
    written(hanger(), tmp_path / "report.xlsx", steps, lang=lang)
    assert kingpost.read(tmp_path / "report.xlsx") == hanger()


def test_tables_that_run_on_to_further_sheets_still_read_back(tmp_path, monkeypatch, no_figures):
    monkeypatch.setattr(Book, "most_rows", 100)
    model = kingpost.read(SAMPLES / "thesis-roof.aatd")
    workbook = written(model, tmp_path / "report.xlsx")
    forces = [row for sheet in workbook if sheet.title.startswith("Member forces") for row in rows_of(sheet)]
    assert [row["Member"] for row in forces] == [member.id for member in model.members] * len(model.load_cases)
    assert kingpost.read(tmp_path / "report.xlsx") == model


def test_the_same_input_gives_the_same_bytes(tmp_path):
    kingpost.write(hanger(), tmp_path / "hanger.json")
    outputs = [word for name in "ab" for word in ("-o", tmp_path / f"{name}.xlsx")]
    assert run("solve", tmp_path / "hanger.json", "--steps", "stiffness", *outputs).status == 0
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()


def test_a_storey_report_has_its_shears_as_numbers(tmp_path):
    assert run("storey", SAMPLES / "storey-frames.csv", "-o", tmp_path / "storey.xlsx").status == 0
    rows = openpyxl.load_workbook(tmp_path / "storey.xlsx")["Summary"].iter_rows(values_only=True)
    along_x = {row[0]: row[1] for row in rows}
    # Frames A and B lie along X, frame 1 along Y, and frame 2 at 60°. Together they carry the shear of 500.
    assert along_x["A"] + along_x["B"] + along_x["2"] / 2 == pytest.approx(500)


def test_libreoffice_prints_the_report_with_every_number_legible(tmp_path):
    model = model_of(load_case(next(path for path in CASES if path.name.startswith("portal-ext"))))
    workbook = written(model, tmp_path / "report.xlsx", ("stiffness", "assembly"), lang="es")
    (pdf,) = converted([tmp_path / "report.xlsx"], "pdf", tmp_path)
    text = subprocess.run([program("pdftotext"), pdf, "-"], check=True, capture_output=True).stdout.decode()
    assert all(sheet.title in text for sheet in workbook if sheet.sheet_state == "visible")
    assert "Valores que rigen" in text
    assert not any(fault in text for fault in ("###", "#REF", "#VALUE", "#NAME", "Err:"))
    assert pdf.read_bytes().count(b"/Subtype/Image") >= 6
