"""Damaged and hostile drawings, and the drawing of problems."""

import ezdxf
import pytest

from support import SAMPLES, run
from support.drawings import KING_POST, PORTAL, assert_audits_clean, counts, drawing, read, said, saved
from support.mutation import assert_survives_damage


def refusal(path, *flags):
    status, _, err = run("convert", path, "-o", path.with_suffix(".json"), *flags)
    assert status == 1
    return err


def test_a_dwg_is_recognised(tmp_path):
    (tmp_path / "plan.dxf").write_bytes(b"AC1032\0\0\0\0\0" + bytes(range(256)))
    assert "DWG" in (err := refusal(tmp_path / "plan.dxf")) and "save it as DXF" in err


def test_a_damaged_drawing_is_recovered_with_a_warning_or_refused(tmp_path):
    path = saved(drawing(KING_POST, version="R12"), tmp_path)
    data = path.read_bytes()
    path.write_bytes(data.replace(b"ENDSEC", b"", 1))
    assert counts(model := read(path)) == (4, 5) and "it was recovered" in said(model, "warning")
    path.write_bytes(data[:300])
    assert "damaged past recovery" in refusal(path)
    path.write_bytes(data.replace(b" 11\n8.0", b" 11\nnan"))
    assert "not a number" in refusal(path)
    data = saved(drawing(KING_POST), tmp_path, fmt="bin").read_bytes()
    path.write_bytes(data[: len(data) // 2])
    assert "is damaged" in refusal(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_drawing_saved_by_a_text_editor(encoding, tmp_path):
    text = (SAMPLES / "howe-roof.dxf").read_text(encoding="cp1252")
    (tmp_path / "roof.dxf").write_bytes(text.replace("ROLLER", "MÓVIL").replace("\n", " \r\n").encode(encoding))
    assert read(tmp_path / "roof.dxf") == read(SAMPLES / "howe-roof.dxf")


def test_a_drawing_with_no_members_lists_what_it_holds(tmp_path):
    document = drawing(texts=[("Plan", (0, 0), "notes")])
    document.modelspace().add_circle((0, 0), 1, {"layer": "columns"})
    document.paperspace().add_line((0, 0), (1, 1))
    err = refusal(saved(document, tmp_path))
    assert all(
        words in err for words in ("no members", "layer columns: skipped 1 CIRCLE", "layer notes", "paper layout")
    )


def chain(depth, copies):
    document = drawing()
    document.blocks.new("b0").add_line((0, 0), (1, 0))
    for k in range(1, depth):
        block = document.blocks.new(f"b{k}")
        for _ in range(copies):
            block.add_blockref(f"b{k - 1}", (0, 0))
    return document, document.modelspace().add_blockref(f"b{depth - 1}", (0, 0))


def test_blocks_that_never_end_are_refused(tmp_path):
    document, _ = chain(3, 1)
    document.blocks.get("b0").add_blockref("B2", (0, 0))
    assert "refers to itself: b2 > b1 > b0 > B2" in refusal(saved(document, tmp_path))
    assert "--limit entities" in refusal(saved(chain(30, 10)[0], tmp_path))
    assert "--limit nesting" in refusal(saved(chain(120, 1)[0], tmp_path))
    document, insert = chain(1, 1)
    insert.grid((30000, 30000), (1, 1))
    assert "--limit entities" in refusal(saved(document, tmp_path))


def test_thousands_of_lines_on_one_another_are_refused(tmp_path):
    lines = [((k, 0), (6000 - k, 0)) for k in range(2000)]
    assert "lie on one another" in refusal(saved(drawing(lines, version="R12"), tmp_path))


def test_a_copy_of_a_drawing_gains_no_unit(tmp_path):
    run("check", SAMPLES / "footbridge.dxf", "-o", tmp_path / "problems.dxf")
    assert read(tmp_path / "problems.dxf") == read(SAMPLES / "footbridge.dxf")
    assert ezdxf.readfile(tmp_path / "problems.dxf").units == 0


@pytest.mark.parametrize("source", ["text", "written"])
def test_damage_never_gives_a_traceback(source, tmp_path):
    run("new", tmp_path / "written.dxf", "--kind", "plane_frame")
    data = (SAMPLES / "howe-roof.dxf" if source == "text" else tmp_path / "written.dxf").read_bytes()
    if source == "written":
        # Most of the file is tables, in which damage says little about our own code.
        data = (
            data[data.rindex(b"  0\nSECTION\n  2\nBLOCKS") : data.index(b"  0\nSECTION\n  2\nOBJECTS")] + b"  0\nEOF\n"
        )
    assert_survives_damage(data, tmp_path / "damaged.dxf", rounds=30)


def circles(path):
    return sorted(
        (each.dxf.layer, round(each.dxf.center.x, 6), round(each.dxf.center.y, 6))
        for each in ezdxf.readfile(path).query("CIRCLE")
    )


def test_each_problem_is_circled_on_its_own_layer(tmp_path):
    path = saved(drawing([*KING_POST[:3], ((4, 0.01), (4, 3))], [("FY=ten", (0, 0))]), tmp_path)
    assert run("check", path, "-o", tmp_path / "problems.dxf").status == 1
    found = circles(tmp_path / "problems.dxf")
    assert ("KINGPOST_PROBLEM_1", 4, 0.01) in found and ("KINGPOST_PROBLEM_2", 0, 0) in found
    assert_audits_clean(tmp_path / "problems.dxf")
    assert counts(read(tmp_path / "problems.dxf", allow_loss=True)) == (4, 4)


@pytest.mark.parametrize("ending", ["dxf", "json"])
def test_a_mechanism_is_drawn(ending, tmp_path):
    path = saved(drawing(PORTAL, [("PIN", (0, 0)), ("PIN", (6, 0)), ("E=1 A=1", (9, 9)), ("FX=1", (0, 4))]), tmp_path)
    run("convert", path, "-o", tmp_path / "drawing.json")
    assert run("check", path.with_suffix(f".{ending}"), "-o", tmp_path / "problems.dxf").status == 3
    lines = ezdxf.readfile(tmp_path / "problems.dxf").query('LINE[layer=="KINGPOST_MECHANISM_1"]')
    (beam,) = [line.dxf for line in lines if line.dxf.start.y > 3.9]
    assert abs(beam.start.x) > 0.1 and beam.end.x - beam.start.x == pytest.approx(6)
    assert_audits_clean(tmp_path / "problems.dxf")


@pytest.mark.parametrize(
    "content", ["{", '{"kind": "plane_truss", "nodes": [{"id": "1"}], "members": [{"id": "1", "i": "1", "j": "9"}]}']
)
def test_problems_are_listed_even_where_there_is_no_model_to_draw(content, tmp_path):
    (tmp_path / "bad.json").write_text(content)
    assert run("check", tmp_path / "bad.json", "-o", tmp_path / "problems.dxf").status == 1
    assert any("error" in each.dxf.text for each in ezdxf.readfile(tmp_path / "problems.dxf").query("TEXT"))
