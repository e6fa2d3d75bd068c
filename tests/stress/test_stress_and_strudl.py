"""STRESS and STRUDL decks, against closed forms."""

from math import pi

import pytest
from pytest import approx

import kingpost
from support.languages import only_error, read_text, said

# 100 long, held at joint 1. E·Iz = 3e6.
STRESS = """STRUCTURE CANTILEVER
TYPE PLANE FRAME
JOINT COORDINATES
1 0. 0. S
2 100. 0.
MEMBER INCIDENCES
1 1 2
MEMBER PROPERTIES PRISMATIC
1 AX 10. IZ 100.
CONSTANTS E 30000. ALL
LOADING ONE
{}
SOLVE
"""
STRUDL = STRESS.replace("STRUCTURE CANTILEVER", "STRUDL 'A $5 JOB'\nUNITS KIPS").replace("ONE", "1")
STRUDL = STRUDL.replace("SOLVE", "STIFFNESS ANALYSIS")


def tip(folder, text, case=0):
    return kingpost.solve(read_text(folder, text)).cases[case].displacement("2")


@pytest.mark.parametrize("deck", [STRESS, STRUDL], ids=["STRESS", "STRUDL"])
@pytest.mark.parametrize(
    ("loads", "freedom", "expected"),
    [
        ("JOINT LOADS\n2 FORCE Y -9.", "uy", -1),
        ("JOINT LOADS\n2 0. -9.", "uy", -1),
        ("JOINT 2 LOAD FORCE X 3., Y -9", "uy", -1),
        ("JOINT LOADS FORCE Y\n2 -4.\n2 -5.", "uy", -1),
        ("MEMBER 1 LOAD FORCE Y UNIFORM W=-0.24", "uy", -1),
        ("MEMBER LOADS FORCE Y UNIFORM\n1 W -0.12 LB 50.\n1 -.12 50.\n1 THRU 1 -.12", "uy", -1),
        ("MEMBER LOADS\n1 FORCE Y LINEAR -0.9 0.", "uy", -1),
        ("MEMBER LOADS\n1 MOMENT Z CONCENTRATED 6.D3 50.", "rz", 0.1),
        ("MEMBER LOADS\n1 MOMENT Z UNIFORM 6.", "rz", 0.01),
        ("JOINT DISPLACEMENTS\n1 ROTATION Z 0.01", "uy", 1),
    ],
)
def test_each_load_moves_the_tip_as_beam_theory_says(tmp_path, deck, loads, freedom, expected):
    assert tip(tmp_path, deck.format(loads))[freedom] == approx(expected)


def test_statements_may_come_in_any_order_and_in_their_long_forms(tmp_path):
    text = """// JOB\nSTRUCTURE\nCONSTANTS E 1. ALL BUT 30000. 1 G 12000. ALL\nMEMBER 1 PRISMATIC AX 10. IZ 100.
MEMBER 1 GOES FROM 1 TO 2\nJOINT 2 COORDINATES X 100.\nJOINT 1 COORDINATES SUPPORT\nTYPE PLANE FRAME
LOADING\nJOINT 2 LOADS FORCE Y -9.\nSOLVE THIS PART\nSELECTIVE OUTPUT\nLOADING 1\nPRINT FORCES 1\nSTOP"""
    assert tip(tmp_path, text)["uy"] == approx(-1)


def test_sequence_numbers_are_not_data(tmp_path):
    cards = STRESS.format("JOINT LOADS\n2 FORCE Y -9.").splitlines()
    assert tip(tmp_path, "\n".join(f"{card:72}{10 * k:08}" for k, card in enumerate(cards)))["uy"] == approx(-1)


def test_each_temperature_heading_has_its_own_coefficient(tmp_path):
    loads = "MEMBER TEMPERATURE CHANGES 1.E-5\n1 10\nLOADING TWO\nMEMBER TEMPERATURE CHANGES 3.E-5\n1 10.\nCOMBINE 1 2."
    assert [tip(tmp_path, STRESS.format(loads), case)["ux"] for case in (0, 1)] == approx([0.01, 0.05])


def test_a_wrong_count_warns(tmp_path):
    model = read_text(tmp_path, STRESS.format("NUMBER OF JOINTS 3"))
    assert "NUMBER OF JOINTS is 3, but the deck has 2" in said(model, "warning")


def test_strudl_scales_temperatures_and_angles(tmp_path):
    loads = "CONSTANTS CTE 1.E-5 ALL\nUNITS CENTIGRADE DEGREES SECONDS\nMEMBER TEMPERATURE LOADS\n1 AXIAL 10."
    moved = tip(tmp_path, STRUDL.format(f"{loads}\nJOINT 1 DISPLACEMENT ROTATION Z 1."))
    assert (moved["ux"], moved["rz"]) == approx((0.018, pi / 180))


def test_strudl_weights_groups_and_combinations(tmp_path):
    text = STRUDL.format("""DEFINE GROUP 'g' MEMBERS 1\nDEFINE GROUP 'all' GRPS 'g'
    CONSTANTS\nDENSITY 0.024 GROUP 'all'
    JOINT LOADS\n2 FORCE Y -9.
    SELF WEIGHT LOAD 'SW' 'own' DIRECTION -Y FACTOR 2. ALL MEMBERS\nDEAD LOAD 3\nDIRECTION Y
    FORM LOAD 4 'formed' FROM 1 2. 'SW' 1.5
    CREATE LOAD COMBINATION 5 TYPE ALG SPECS 1 1. 3 4.\nLOAD COMB 6 'later'\nCOMBINE 6 5 2.\nCOMBINE ALL""")
    assert [tip(tmp_path, text, case)["uy"] for case in range(6)] == approx([-1, -2, 1, -5, 3, 6])


def test_a_shear_area_with_no_g_assumes_one_and_says_so(tmp_path):
    text = STRUDL.format("JOINT LOADS\n2 FORCE Y -9.").replace("AX 10.", "AX 10. AY 5.")
    assert tip(tmp_path, text)["uy"] == approx(-1 - 900 / (12000 * 5))
    assert "assumed: with no G, G = 0.4 E" in said(read_text(tmp_path, text), "warning")


def test_named_ranges_and_properties_on_the_heading(tmp_path):
    text = """STRUDL\nTYPE SPACE TRUSS\nJOINT COORDINATES\n'A1' 0 0 0\n'A2' 1 0 0\n'A3' 0 1 0\n'top' 0 0 1
    STATUS SUPPORT JOINTS 'A1' TO 'A3'\nMEMBER INCIDENCES\n1 'A1' 'top'\n2 'A2' 'top'\n3 'A3' 'top'
    MEMBER PROPERTIES PRISMATIC AX 2.\nALL BUT 3\nMEMBER PROPERTIES\n3 SAME AS 1\nMATERIAL STEEL"""
    model = read_text(tmp_path, text)
    assert [support.node for support in model.supports] == ["A1", "A2", "A3"]
    assert [section.A for section in model.sections] == [2] and all(member.section for member in model.members)
    assert approx(29e6) == model.materials[0].E


def test_cinput_brings_in_a_file_and_a_cycle_is_an_error(tmp_path):
    (tmp_path / "Loads.DAT").write_text("JOINT LOADS\n2 FORCE Y -9.\nCINPUT RETURN\n2 FORCE Y -9.")
    assert tip(tmp_path, STRUDL.format("CINPUT 'loads.dat'"))["uy"] == approx(-1)
    (tmp_path / "Loads.DAT").write_text("CINPUT 'input.txt'")
    assert "includes itself" in only_error(tmp_path, STRUDL.format("CINPUT 'loads.dat'")).message
