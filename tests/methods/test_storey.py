"""A storey shear shared among frames: the arithmetic, the table, and the command."""

import os
import random

import pytest
from numpy.testing import assert_allclose
from openpyxl import Workbook
from pytest import approx

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.formats.common.storey.table import read_storey_table
from kingpost.solver.methods.storey import Frame, Storey
from support import SAMPLES, run
from support.mutation import damaged

SAMPLE = SAMPLES / "storey-frames.csv"
FRAMES = [Frame("A", 100, 0, 0, 0), Frame("B", 50, 0, 6, 0), Frame("V", 50, 0, 0, 90), Frame("D", 150, 8, 0, 60)]
ROWS = "A,100,0,0,0\nB,50,0,6,0\nV,50,0,0,90\nD,150,8,0,60\n"
HEADER = "frame,k,x,y,angle\n"


def test_the_worked_example():
    storey = Storey(FRAMES)
    assert storey.centre == approx((5.8852, 0.8674), abs=5e-5)
    assert approx(3893.85, abs=5e-3) == storey.J
    assert [storey.alpha, storey.K1, storey.K2] == approx([39.553, 241.144, 108.856], abs=5e-4)
    assert_allclose(storey.share(50, 0, (4, 3)).shears, [28.577, 22.504, 1.872, -2.162], atol=5e-4)
    assert_allclose(storey.share(50, 90, (4, 3)).shears, [-14.472, 0.026, 24.980, 28.890], atol=6e-4)
    assert_allclose(storey.worst(50, (4, 3))[0], [32.032, 22.504, 25.050, 28.971], atol=5e-4)


def test_the_worst_direction_gives_the_largest_shear():
    storey = Storey(FRAMES)
    for k, (largest, angle) in enumerate(zip(*storey.worst(50, (4, 3)), strict=True)):
        near = [storey.share(50, angle + turn, (4, 3)).shears[k] for turn in (-1, 0, 1)]
        assert near[1] == approx(largest)
        assert near[0] < near[1] > near[2]


def read(data):
    job = Job()
    table = read_storey_table(Source(data, "t.csv"), job)
    assert not [each for each in job.log.diagnostics if each.severity != "note"]
    return table


@pytest.mark.parametrize(
    "text",
    [
        "frame,k,x,y,angle,V,xc,yc\n,kN/m,[m],m,°,kN,cm,-\n" + ROWS.replace("0\n", "0,50,400,3\n", 1),
        "V,50\nLoad centre,4,3\n\n" + HEADER + ROWS,
        "Second floor\n" + HEADER + ROWS + "Total,350\n\nV,xc,yc\n50,4,3\n",
        HEADER + ROWS + "shear,50,kN\nxc,4\nyc,3\n# from the survey\n",
        "Marco;Rigidez;X;Y;Ángulo (°);Cortante;xC;yC\nA;100,0;;0;X;50;4;3\nB;50;;6;0;50\nV;50;0;;Y\nD;150;8,0;0;60°\n",
        "θ [rad],y [cm],x [m],k [kN/cm],id,V [kN],xc [mm],yc\n0,0,0,1,A,50,4000,3\n0,600,0,0.5,B\n"
        "1.5707963267948966,0,0,0.5,V\n1.0471975511965976,0,8,1.5,D\n",
    ],
)
def test_tables_as_people_write_them(text):
    table = read(text.encode())
    assert [frame.id for frame in table.frames] == list("ABVD")
    assert_allclose([frame[1:] for frame in table.frames], [frame[1:] for frame in FRAMES])
    assert table.settings == approx({"shear": 50, "xc": 4, "yc": 3})


@pytest.mark.parametrize(
    "text",
    [
        "Eje,Sentido,K (t/cm),Posición (m)\nA,X,1,0\nB,horizontal,0.5,6\n1,Y,0.5,0\n2,vertical,1.5,8\n"
        "V = 50 t\nXcm,4\nYcm = 300 cm\n",
        "Marco,Kx,Ky,x,y\nA,100,,,0\nB,50,0,-,6\n1,-,50,0,\n2,,150,8,\nCortante:,50 t\nXm,4\nYm,3\n",
        "Marco;k;x;y;alfa\nA;100;-;0;0\nB;50;-;6;0\n1;50;0;-;90\n2;150;8;-;90\nV=50\nCentro de masa;4;3\n",
        "V: 50\nCentre of mass\t(4, 3)\nid\tkx [t/m]\tky [t/cm]\tposition\n"
        "A\t100\t\t0\nB\t50\t\t6\nV\t\t0.5\t0\n2\t\t1.5\t8\n",
    ],
)
def test_tables_of_frames_along_the_axes(text):
    table = read(text.encode())
    assert_allclose(
        [frame[1:] for frame in table.frames], [(100, 0, 0, 0), (50, 0, 6, 0), (50, 0, 0, 90), (150, 8, 0, 90)]
    )
    assert table.settings == approx({"shear": 50, "xc": 4, "yc": 3})


def test_a_column_with_two_stiffnesses_is_two_frames():
    assert read(b"id,kx,ky,x,y\nC1,7,9,2,3\n").frames == [("C1 (x)", 7, 2, 3, 0), ("C1 (y)", 9, 2, 3, 90)]


def test_a_workbook(tmp_path):
    book = Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Marcos")
    for row in [["Marco", "k [t/cm]", "x [m]", "y [m]", "θ"], *FRAMES]:
        sheet.append(list(row))
    book.save(tmp_path / "t.xlsx")
    table = read((tmp_path / "t.xlsx").read_bytes())
    assert (table.frames[0].k, table.units.force, table.units.length) == (approx(10000), "tf", "m")


@pytest.mark.parametrize("lang", ["en", "es"])
def test_the_three_reports(lang, tmp_path):
    outputs = [word for name in ("-", tmp_path / "a.html", tmp_path / "a.xlsx") for word in ("-o", name)]
    status, out, err = run("storey", SAMPLE, "--lang", lang, "--strict", *outputs)
    assert (status, err) == (0, "")
    assert "320.32" in out
    # Mz/J, with digits enough to carry on by calculator.
    assert f"φ = Mz/J = {-1066.3 / 389384.6:.6g} rad" in out
    assert "320.32" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_options_override_the_table():
    status, out, _ = run("storey", SAMPLE, "--shear", "100", "--load-centre=5.88516,0.8674", "--shear-angle", "30")
    assert status == 0
    assert "V(β = 30°)" in out
    # With no torsion, frame A takes k·V·Kyy/Q along X.
    assert f"{10000 * 100 * 16250 / 2.625e8:.3f}"[:-1] in out


def test_what_is_not_given_is_warned_of(tmp_path):
    (tmp_path / "t.csv").write_text(HEADER + ROWS)
    status, out, err = run("storey", tmp_path / "t.csv")
    assert (status, err.count("warning")) == (0, 2)
    assert "No load centre was given" in out


@pytest.mark.parametrize(
    ("text", "status", "message"),
    [
        (HEADER + "A,1,0,0,0\nB,1,0,5,180\n", 3, "parallel"),
        (HEADER + "A,1,0,2,0\nB,1,3,0,90\nC,1,4,3,45\n", 3, "one point"),
        (HEADER, 1, "no frames"),
        ("frame,k,x,y\nA,1,0,0\n", 1, "no column angle"),
        ("a,b\n1,2\n", 1, "no table of frames"),
        (HEADER + ROWS + "E,-5,0,0,0\n", 1, "stiffness of -5"),
        (HEADER + ROWS + "E,5,,0,30\n", 1, "frame E has no x"),
        (HEADER + ROWS + "E,5O,0,0,30\n", 1, "not a number"),
        (HEADER + ROWS + "A,5,0,0,30\n", 1, "listed twice"),
        (HEADER + ROWS + "E,5,2,5,0,30\n", 1, "more numbers than the header"),
        (HEADER.replace("k", "k [kN]") + ROWS, 1, "not a unit for k"),
        ("k,angle,position\n1,30,2\n", 1, "one number cannot place it"),
        ("kx,ky,position\n1,3,2\n", 1, "only one position"),
        ("kx,ky,x,y\n0,-,2,2\n", 1, "neither kx nor ky"),
        (HEADER + ROWS + "E,5,1,-,X\n", 1, "frame E has no y"),
        (HEADER + ROWS.replace("90", "1.5708").replace("60", "1.0472"), 0, "look like radians"),
        (HEADER + ROWS + "xc,4\n", 1, "only one of its two"),
        ("frame,k,x,y,angle,V\nA,1,0,0,0,5\nB,1,0,1,0,6\n", 1, "more than one value"),
        ("piso,k,x,y,angle\n1,1,0,0,0\n2,1,0,1,0\n", 1, "several storeys"),
        (HEADER.replace("\n", ",count\n") + ROWS.replace("\n", ",2\n"), 0, "'count' is not read"),
    ],
)
def test_faults(text, status, message, tmp_path):
    (tmp_path / "t.csv").write_text(text)
    ran = run("storey", tmp_path / "t.csv")
    assert ran.status == status
    assert message in ran.err


def test_damage_gets_a_message(tmp_path, monkeypatch):
    monkeypatch.setenv("KINGPOST_DEBUG", "1")
    for seed in range(60 * int(os.environ.get("KINGPOST_FUZZ", "1"))):
        (tmp_path / "t.csv").write_bytes(damaged(SAMPLE.read_bytes(), random.Random(seed)))
        status, _, err = run("storey", tmp_path / "t.csv")
        assert status == 0 or (status in (1, 3) and "error" in err), f"seed {seed}: {err}"
