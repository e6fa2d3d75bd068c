"""What is written reads back to the same model."""

import csv

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import kingpost
from kingpost.formats.common.examples import example_in
from kingpost.formats.common.workbook import Book
from kingpost.model.examples import example
from kingpost.model.kinds import KINDS
from kingpost.model.records import Combination, LoadCase, Units
from support import assert_matches, every_case, load_case, model_of, run
from support.random_models import random_model
from support.sheets import warnings_of

both = pytest.mark.parametrize(("ending", "lang"), [("xlsx", "en"), ("csv", "es")])
all_four = pytest.mark.parametrize(("ending", "lang"), [(e, lang) for e in ("xlsx", "csv") for lang in ("en", "es")])


def through(model, path, lang="en"):
    kingpost.write(model, path, lang=lang)
    copy = kingpost.read(path)
    assert copy == model
    return copy


@every_case
@both
def test_reference_case(case_file, tmp_path, ending, lang):
    case = load_case(case_file)
    copy = through(model_of(case), tmp_path / f"model.{ending}", lang)
    assert warnings_of(copy) == []
    assert_matches(kingpost.solve(copy), case["expected"], case["tolerance"])


@all_four
@pytest.mark.parametrize("seed", range(5))
def test_random_model(tmp_path, seed, ending, lang):
    through(random_model(seed), tmp_path / f"model.{ending}", lang)


@all_four
@pytest.mark.parametrize("units", [None, Units("cm", "kg"), Units("mm"), Units("vara", "arroba")], ids=repr)
def test_every_field(tmp_path, ending, lang, units):
    model = kingpost.Model("space_frame", 'Two\nlines, with a "quote"', units)
    model.add_material("m", E=0.1 + 0.2, G=1 / 3, alpha=-1e-5, weight_density=77, Fy=2.5e5)
    model.add_material("bare")
    model.add_section("all", A=1, Iz=2, Iy=3, J=4, Ay=5, Az=6, Mp=7, M_yield=8, shear_deformation=True)
    for shape in ("box", "I", "T", "channel"):
        model.add_section(shape, shape=shape, depth=0.4, width=0.2, web=0.01, flange=0.02)
    model.add_section("p", shape="pipe", diameter=0.2, wall=0.01)
    model.add_section("c", shape="circle", diameter=1.234, A=1, Iz=2)
    model.add_section("r", shape="rectangle", depth=0.4, width=0.2)
    for k in range(4):
        model.add_node(k, 4.0 * k, 1e-300, -1.125)
    model.add_member(
        1, 0, 1, "m", "r", section_j="r", y_axis=(0, 0, 1), releases_j=["rz", "ry"], rigid_i=0.1, rigid_j=0.2
    )
    steps = [{"length": 1, "section": "all"}, {"length": 3, "section": "p", "section_j": "p"}]
    model.add_member(2, 1, 2, "m", segments=steps, taper="properties", inextensible=True, type="frame", group="Total")
    model.add_member(3, 2, 3, type="truss")
    model.add_support(0, "fixed", angle=30)
    model.add_support(1, springs={"ux": 5, "rz": 0})
    model.add_support(2)
    model.load_cases += [LoadCase("empty"), LoadCase("Empty", self_weight=(0, 0, 0), title="Load case")]
    model.add_nodal_load(1)
    model.add_distributed_load(1, "Z", 0, w2=0, a=1, b=2, projected=True)
    model.add_distributed_moment(1, "x", 2, w2=3)
    model.add_point_load(1, "y", 0, 0)
    model.add_point_moment(1, "Y", 4, 2)
    model.add_settlement(0)
    model.add_settlement(0, uz=1, rx=0.01)
    model.add_temperature(1)
    model.add_temperature(1, 1, gradient_y=2, gradient_z=3)
    model.add_misfit(1, 0)
    model.combinations += [Combination("none"), Combination("U", {"1": 0, "empty": 1.5}, "Ultimate")]
    through(model, tmp_path / f"model.{ending}", lang)


def named(names):
    """A chain in which every sort of record takes each of the names."""
    model = kingpost.Model("plane_truss", names[0])
    for k, name in enumerate(names):
        model.add_node(name, k, k % 2)
        model.add_material(name, E=k)
        model.add_section(name, A=k)
        model.add_support(name, "pinned")
        model.load_case(name)
        model.add_nodal_load(name, fy=-1, case=name)
        if k:
            model.add_member(name, names[k - 1], name, name, name)
    return model


AWKWARD = [
    "=A1",
    "+1",
    "-1",
    "@SUM(1)",
    "007",
    "7",
    "1.0",
    "1",
    "1,5",
    "1.500",
    "1e3",
    "Nó á",
    " a ",
    "'q'",
    "-",
    "*",
    "#REF!",
]
AWKWARD += [
    "Total",
    "Node",
    "Member",
    "x",
    "y",
    "E",
    "A",
    "i",
    "j",
    "loads",
    "all",
    "E =",
    "a;b",
    "TRUE",
    "0",
    "Title",
    "m",
]


@all_four
def test_awkward_names(tmp_path, ending, lang):
    through(named(AWKWARD), tmp_path / f"model.{ending}", lang)


@settings(max_examples=60, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(
    st.lists(
        st.sampled_from(AWKWARD) | st.text("aE1 .,;'\"=-#ñ\t", min_size=1, max_size=4),
        min_size=2,
        max_size=5,
        unique=True,
    )
)
def test_any_names(tmp_path, names):
    through(named(names), tmp_path / "model.csv")


def test_a_member_named_as_its_column_does_not_hide_the_next_table(tmp_path):
    model = example("plane_frame")
    model.add_member("Member", model.members[0].i, model.members[-1].j, "steel", model.members[0].section)
    model.add_point_load("Member", "y", -1, 1, case="heat")
    model.add_temperature("Member", dT=30, case="heat")
    through(model, tmp_path / "model.csv")


def test_no_text_becomes_a_formula(tmp_path):
    model = named(["=1+1", "+a", "-a", "@a"])
    kingpost.write(model, tmp_path / "a.xlsx")
    kingpost.write(model, tmp_path / "a.csv")
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        assert {cell for row in csv.reader(file) for cell in row if cell[:1] in tuple("=+-@")} == {"-1"}


def test_a_long_table_runs_on_to_further_sheets(tmp_path, monkeypatch):
    monkeypatch.setattr(Book, "most_rows", 8)
    through(named([f"n{k}" for k in range(20)]), tmp_path / "a.xlsx")
    assert "Nodes (3)" in openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames


@all_four
def test_a_report_reads_back(tmp_path, ending, lang):
    model = example("plane_frame")
    kingpost.write(kingpost.solve(model), path := tmp_path / f"report.{ending}", lang=lang)
    copy = kingpost.read(path)
    assert copy == model
    assert warnings_of(copy) == []


def test_results_in_csv(tmp_path):
    kingpost.write(kingpost.solve(example("plane_truss")), tmp_path / "a.csv")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.reader(file) if "compression" in row and row[0] == "3"]
    # Each rafter carries half of 30 kN, at a slope of 3 in 5.
    assert any(cell[:1] == "-" and float(cell) == pytest.approx(-25) for cell in rows[0])


@pytest.mark.parametrize("kind", KINDS)
@both
def test_new_writes_a_sound_example(tmp_path, kind, ending, lang):
    path = tmp_path / f"new.{ending}"
    assert run("new", path, "--kind", kind, "--lang", lang).status == 0
    assert kingpost.read(path) == example_in(kind, lang)
    assert run("solve", path, "--strict").status == 0


def test_the_example_has_notes_and_lists_and_takes_edits(tmp_path):
    run("new", path := tmp_path / "new.xlsx", "--kind", "plane_frame")
    book = openpyxl.load_workbook(path)
    assert "negative" in book["Nodal loads"]["D1"].comment.text
    assert '"fixed,free"' in [rule.formula1 for rule in book["Supports"].data_validations.dataValidation]
    book["Materials"]["B1"], book["Materials"]["B2"] = "E [GPa]", 70
    book["Misfit"].append(["fit", 2, 0.002])
    book.save(path)
    model = kingpost.read(path)
    assert model.materials[0].E == 7e7
    assert model.load_case("fit").misfit[0].dL == 0.002
