"""Text that a reader could take for another number, another place, or nothing at all."""

from math import pi

import pytest

import kingpost
from kingpost import NodalLoad
from support.drawings import KING_POST, PORTAL, drawing, read, said, saved


def loads_of(document, folder, **options):
    return [load for case in read(saved(document, folder), **options).load_cases for load in case.nodal]


@pytest.mark.parametrize("text", ["P=10 kN", "10 kN", "q = 2,5 t/m", "FX 10", "15kips"])
def test_a_load_in_other_words_is_not_left_out_from_among_the_rest(text, tmp_path):
    document = drawing(PORTAL, [("FY=-3", (6, 4)), (text, (0, 4.2))])
    with pytest.raises(kingpost.InputError, match="looks like a load"):
        loads_of(document, tmp_path)
    assert loads_of(document, tmp_path, allow_loss=True) == [NodalLoad("4", fy=-3)]


@pytest.mark.parametrize("text", ["(10 kN)", "p = 15%", "f = 250 kg/cm2", "V-1", "3 N°"])
def test_a_remark_is_no_load(text, tmp_path):
    assert loads_of(drawing(PORTAL, [("FY=-3", (6, 4)), (text, (0, 4.2))]), tmp_path) == [NodalLoad("4", fy=-3)]


def test_a_mistyped_support_is_pointed_out(tmp_path):
    assert "ROLER" in said(read(saved(drawing(KING_POST, [("ROLER", (8, 0))]), tmp_path)), "warning")


@pytest.mark.parametrize("text", ["FY=-2.1x10^3", r"FY=-2.1×10\S3^;", "FY: -2100"])
def test_powers_of_ten_and_colons(text, tmp_path):
    document = drawing(PORTAL)
    document.modelspace().add_mtext(text, {"insert": (6, 4), "char_height": 0.1})
    assert loads_of(document, tmp_path) == [NodalLoad("4", fy=-2100)]


def test_a_stacked_fraction_does_not_run_into_its_number(tmp_path):
    document = drawing(PORTAL)
    document.modelspace().add_mtext(r"FY=-2\S1/2;", {"insert": (6, 4), "char_height": 0.1})
    with pytest.raises(kingpost.InputError, match="not understood"):
        loads_of(document, tmp_path)


def test_a_point_may_mark_thousands_where_commas_mark_decimals(tmp_path):
    with pytest.raises(kingpost.InputError, match="write 2500 or 2,5000"):
        loads_of(drawing(PORTAL, [("FY=-2.500", (6, 4)), ("FX=1,5", (0, 4))]), tmp_path)


def test_fy_in_units_of_stress_is_the_yield_stress(tmp_path):
    model = read(saved(drawing(PORTAL, [("UNITS kN m", (0, 9)), ("E=200 GPa Fy=250 MPa", (0, 8))]), tmp_path))
    assert not model.load_cases and model.materials[0].Fy == pytest.approx(250e3)


def test_a_text_acts_at_the_tip_of_each_leader_that_ends_beside_it(tmp_path):
    document = drawing(PORTAL, [("FY=-5", (3, 6))])
    for tip, tail in (((0, 4), (2.95, 6.05)), ((6, 4), (3.7, 6.05))):
        document.modelspace().add_leader([tip, tail])
    assert loads_of(document, tmp_path) == [NodalLoad("2", fy=-5), NodalLoad("4", fy=-5)]


def test_a_support_drawn_with_lines_is_questioned(tmp_path):
    triangle = [((0, 0), (-0.2, -0.3)), ((-0.2, -0.3), (0.2, -0.3)), ((0.2, -0.3), (0, 0))]
    assert "a small triangle" in said(read(saved(drawing(KING_POST + triangle), tmp_path)), "warning")


@pytest.mark.parametrize(
    ("texts", "why"),
    [
        ([("FY=-5", (6, 4)), ("FY=-5", (6, 4))], "given twice in one place"),
        ([("FY=-5 (TYP.)", (6, 4))], "only where its text stands"),
        ([("FY=-5", (6, 4), "DEAD"), ("FX=2", (0, 4), "WIND")], "DEAD and WIND are added up in load case 1"),
    ],
)
def test_loads_whose_sum_may_not_be_meant_are_questioned(texts, why, tmp_path):
    assert why in said(read(saved(drawing(PORTAL, texts), tmp_path)), "warning")


def test_a_drawing_that_is_all_but_flat_is_questioned_and_the_cure_works(tmp_path):
    path = saved(drawing([*KING_POST, ((2, 1.5, 0.001), (4, 0, 0))]), tmp_path)
    assert "--tolerance 0.002" in said(read(path), "warning")
    assert read(path, tolerance=0.002).kind == "plane_truss"


def test_degrees_turn_a_support_and_are_no_area(tmp_path):
    model = read(saved(drawing(PORTAL, [("RZ=1.8°", (0, 0)), ("A=0.01", (0, -3)), ("a=37°", (3, 4))]), tmp_path))
    assert model.load_cases[0].settlements[0].rz == pytest.approx(pi / 100)
    assert [section.A for section in model.sections] == [0.01]
    assert "not measured in degrees" in said(model, "warning")


@pytest.mark.parametrize(("text", "is_doubtful"), [("e=10", True), ("E=10", False), ("(e=10)", False)])
def test_a_small_letter_among_capitals_may_be_something_else(text, is_doubtful, tmp_path):
    model = read(saved(drawing(PORTAL, [("E=2e8 A=0.01", (0, -3)), (text, (3, 4))]), tmp_path))
    assert ("e=10" in said(model, "warning").lower()) == is_doubtful


def test_text_at_another_height_serves_a_level_drawing(tmp_path):
    raised = [((*start, 5), (*end, 5)) for start, end in PORTAL]
    assert loads_of(drawing(raised, [("FY=-3", (6.1, 4.1))]), tmp_path) == [NodalLoad("4", fy=-3)]
