import re
import shutil

import openpyxl

import kingpost
from kingpost.model.examples import example
from support import SAMPLES, run


def test_one_bad_file_stops_nothing(tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    (old / "box 2").mkdir(parents=True)
    shutil.copy(SAMPLES / "thesis-roof.aatd", old / "roof.dat")
    kingpost.write(example("grid"), old / "roof.txt", "json")
    kingpost.write(example("plane_truss"), old / "box 2" / "truss.json")
    (old / "bad.dat").write_bytes((old / "roof.dat").read_bytes().replace(b"200.", b"2O0.", 1))
    (old / "notes.md").write_text("Found in the basement.")
    status, out, err = run("convert", old, "-o", new, "--to", "json", "--verify", "--table", tmp_path / "t.xlsx")
    assert status == 1
    assert "bad.dat:2:" in err
    assert {path.relative_to(new).as_posix() for path in new.rglob("*.json")} == {
        "roof.dat.json",
        "roof.txt.json",
        "box 2/truss.json",
    }
    assert kingpost.read(new / "roof.txt.json") == example("grid")
    assert re.search(r"roof.dat +aatd +59 +192 +0 +done", out)
    assert out.endswith("Done: 3. Failed: 1. Skipped: 1.\n")
    rows = [row for sheet in openpyxl.load_workbook(tmp_path / "t.xlsx") for row in sheet.values]
    assert ("roof.dat", "aatd", 59, 192, 0, "done") in [row[:6] for row in rows]


def test_the_status_tells_whether_all_passed(tmp_path):
    model = example("plane_truss")
    kingpost.write(model, tmp_path / "sound.json")
    assert run("solve", tmp_path).status == 0
    assert run("convert", tmp_path, "-o", tmp_path, "--to", "json").status == 2
    model.supports.pop()
    kingpost.write(model, tmp_path / "loose.json")
    assert run("solve", tmp_path, "-o", tmp_path / "out").status == 3
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["sound.lst"]
