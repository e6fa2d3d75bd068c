"""Files as people save them, and files that are damaged."""

import datetime
import io
import random
import re
import subprocess
import zipfile

import openpyxl
import pytest
import xlsxwriter

import kingpost
from kingpost.formats.common.tables.numbers import readings
from support import SAMPLES, program, run
from support.mutation import assert_survives_damage, damaged
from support.sheets import TRIANGLE, assert_is_the_triangle, refusal, text_file, workbook

HOWE = (SAMPLES / "cercha-howe.csv").read_text(encoding="utf-8")
WITH_POINTS = HOWE.replace(",", ".")
SAVED = {
    "a byte-order mark": HOWE.encode("utf-8-sig"),
    "UTF-16 with tabs": HOWE.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": HOWE.encode("cp1252"),
    "commas and points": WITH_POINTS.replace(";", ",").encode(),
    "commas and quoted decimal commas": re.sub(r"[^;\n]+", r'"\g<0>"', HOWE).replace(";", ",").encode(),
    "capitals": HOWE.upper().encode(),
    "stray spaces": HOWE.replace(";", " ;\u00a0 ").encode(),
    "empty rows": HOWE.replace("\n", "\n;;;;;\n").encode(),
    "a title row": ("Tarea 3: cargas, apoyos y barras\n" + HOWE).encode(),
    "a sep line": ("sep=;\n" + HOWE).encode(),
    "thousands and powers": HOWE.replace("2100000", "2.100.000", 4)
    .replace("2100000", "2,1x10^6")
    .replace("-", "−")
    .encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_the_sample_as_saved(tmp_path, how):
    (tmp_path / "a.csv").write_bytes(SAVED[how])
    model, clean = kingpost.read(tmp_path / "a.csv"), kingpost.read(SAMPLES / "cercha-howe.csv")
    assert model.replace(title="") == clean.replace(title="")
    # The rafter carries the net reaction of 2.25 t, at a slope of 5 in 13.
    assert pytest.approx(-2.25 * 13 / 5) == kingpost.solve(model).cases[0].member("AF").N


@pytest.mark.parametrize("change", [str, lambda value: f" {value} ".replace(".", ",")], ids=["points", "commas"])
def test_the_sample_workbook_with_numbers_as_text(tmp_path, change):
    book = openpyxl.load_workbook(SAMPLES / "gable-frame.xlsx")
    for sheet in book:
        for cell in (cell for row in sheet for cell in row if isinstance(cell.value, int | float)):
            cell.value = change(cell.value)
        sheet.insert_rows(3)
        sheet.insert_rows(1, 2)
        sheet["A1"] = "Coursework 2"
    book.save(tmp_path / "a.xlsx")
    assert kingpost.read(tmp_path / "a.xlsx") == kingpost.read(SAMPLES / "gable-frame.xlsx")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1,250", {".": 1250, ",": 1.25}),
        ("0,125", {",": 0.125}),
        ("1.234,5", {",": 1234.5}),
        ("1 234.5", {".": 1234.5}),
        ("(12.5)", {".": -12.5}),
        ("2,1E+11", {",": 2.1e11}),
        *((text, {}) for text in ("1,2,3", "12,34.5", "nan", "inf", "1_000", "1e", "٣", "1 2")),
    ],
)
def test_readings(text, values):
    assert readings(text) == values


def test_a_mark_that_nothing_settles(tmp_path):
    text = TRIANGLE.replace("2e8|0.002", "200,000|2")
    path = text_file(tmp_path / "a.csv", text, ";")
    assert "could be 200 or 200000" in refusal(path)
    assert_is_the_triangle(kingpost.read(path, decimal="point"))
    assert kingpost.read(path, decimal="comma").materials[0].E == 200


def edited(path, cell, value):
    book = openpyxl.load_workbook(workbook(path, Data=TRIANGLE))
    book["Data"][cell] = value
    book.save(path)
    return path


BAD_CELLS = [
    ("=3*2", "'=3*2' is a formula with no stored value"),
    ("#REF!", "'#REF!' is a spreadsheet error"),
    (datetime.date(2024, 5, 1), "'2024-05-01' is a date"),
    (True, "'TRUE' is not a number"),
    ("6 kN", "'6 kN' is not a number"),
]


@pytest.mark.parametrize(("value", "words"), BAD_CELLS)
def test_a_bad_cell_is_never_a_zero(tmp_path, value, words):
    assert f"Data!B16: error: Fx: {words}" in refusal(edited(tmp_path / "a.xlsx", "B16", value))
    assert (
        f"a.csv:B16: error: Fx: {words}".casefold()
        in refusal(text_file(tmp_path / "a.csv", TRIANGLE.replace("3|6|", f"3|{value}|"))).casefold()
    )


@pytest.mark.parametrize("cell", ["A2", "B7", "B12", "A16"])
def test_an_error_in_place_of_a_name(tmp_path, cell):
    assert f"Data!{cell}: error: '#REF!'" in refusal(edited(tmp_path / "a.xlsx", cell, "#REF!"))


@pytest.mark.parametrize("stored", [0, 6])
def test_a_formula_that_a_library_stored_as_zero(tmp_path, stored):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for row, line in enumerate(TRIANGLE.split("\n")):
            sheet.write_row(row, 0, line.split("|"))
        sheet.write_formula("B16", "=3*2", None, stored)
    if stored:
        assert_is_the_triangle(kingpost.read(path))
    else:
        assert "no stored value" in refusal(path)


def test_a_far_cell_and_a_large_workbook_are_refused(tmp_path):
    assert "Data!XFD1048576" in refusal(edited(tmp_path / "a.xlsx", "XFD1048576", 1))
    assert "unpacks to" in refusal(workbook(tmp_path / "b.xlsx", Data=TRIANGLE), "--limit", "unpacked_size=1000")


def test_a_damaged_file_gets_one_line(tmp_path):
    data = workbook(path := tmp_path / "a.xlsx", Data=TRIANGLE).read_bytes()
    for broken in (data[: len(data) // 2], data[:30], b"\xd0\xcf\x11\xe0" + bytes(600)):
        path.write_bytes(broken)
        assert refusal(path).count("\n") == 1
        assert "damaged" in refusal(path)


def test_an_encrypted_file_gets_one_line(tmp_path):
    # A compound file of two sectors: the table of sectors, and a directory that names the encrypted package.
    head = bytearray(b"\xd0\xcf\x11\xe0".ljust(512, b"\0"))
    head[30], head[44], head[48], head[68:72] = 9, 1, 1, b"\xfe\xff\xff\xff"
    directory = "EncryptedPackage".encode("utf-16-le").ljust(512, b"\0")
    (path := tmp_path / "a.xlsx").write_bytes(head + b"\xfe\xff\xff\xff" * 128 + directory)
    assert refusal(path).endswith("error: the workbook is encrypted; save a copy with no password\n")


def test_an_open_quote(tmp_path):
    assert "a.csv:13: error: a quote" in refusal(text_file(tmp_path / "a.csv", TRIANGLE.replace("roller", '"roller')))


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_files_that_libreoffice_saves(tmp_path, ending):
    paths = [
        edited(tmp_path / f"{name}.xlsx", "B16", value)
        for name, value in (("good", "=3*2"), ("error", "=1/0"), ("date", datetime.date(2024, 5, 1)))
    ]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", ending, "--outdir", tmp_path]
    subprocess.run([*command, *paths, SAMPLES / "gable-frame.xlsx"], check=True, capture_output=True, timeout=300)
    assert_is_the_triangle(kingpost.read(tmp_path / f"good.{ending}"))
    assert kingpost.read(tmp_path / f"gable-frame.{ending}") == kingpost.read(SAMPLES / "gable-frame.xlsx")
    assert "Data!B16: error: Fx: '#DIV/0!'" in refusal(tmp_path / f"error.{ending}")
    assert "is a date" in refusal(tmp_path / f"date.{ending}")


def test_damaged_text(tmp_path):
    assert_survives_damage(HOWE.encode(), tmp_path / "a.csv")
    kingpost.write(kingpost.read(SAMPLES / "gable-frame.xlsx"), tmp_path / "b.csv")
    assert_survives_damage((tmp_path / "b.csv").read_bytes(), tmp_path / "a.csv")


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_part_of_a_workbook(tmp_path, seed):
    rng, packed = random.Random(seed), io.BytesIO()
    with zipfile.ZipFile(SAMPLES / "gable-frame.xlsx") as source, zipfile.ZipFile(packed, "w") as copy:
        victim = rng.choice(source.namelist())
        for name in source.namelist():
            copy.writestr(name, damaged(source.read(name), rng) if name == victim else source.read(name))
    (tmp_path / "a.xlsx").write_bytes(packed.getvalue())
    status, _, err = run("solve", tmp_path / "a.xlsx")
    assert status == 0 or (status in (1, 3) and "error" in err)


@pytest.mark.parametrize("rows", ["1048576", "3000"])
def test_an_ods_cell_that_is_repeated_without_end(tmp_path, rows):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("table", "office"))
    cell = '<table:table-cell table:number-columns-repeated="16384" office:value-type="float" office:value="1"/>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("content.xml", f'<table:table {spaces} table:name="S">{row}</table:table>')
    assert "past the limit" in refusal(tmp_path / "a.ods")
