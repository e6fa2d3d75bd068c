"""STAAD decks as they are written, against closed forms and the same structure spelt out."""

from math import pi

import pytest
from pytest import approx

import kingpost
from support import SAMPLES
from support.languages import only_error, read_text, said

# 4 m along X, held at joint 1. E·Iz = 2000 and E·Iy = 1000.
CANTILEVER = """STAAD SPACE
UNIT METER KN
JOINT COORDINATES
1 0 0 0; 2 4 0 0
MEMBER INCIDENCES
1 1 2
MEMBER PROPERTY
1 PRIS AX 0.01 IX 2E-5 IY 5E-6 IZ 1E-5
CONSTANTS
E 2E8 ALL
POISSON 0.25 ALL
DENSITY 80 ALL
ALPHA 1E-5 ALL
SUPPORTS
1 FIXED
{structure}
LOAD 1
{loads}
PERFORM ANALYSIS
FINISH
"""


def cantilever(folder, loads, structure="", **options):
    return read_text(folder, CANTILEVER.format(structure=structure, loads=loads), **options)


def geometry(folder, rows):
    return read_text(folder, f"STAAD SPACE\nUNIT METER KN\nJOINT COORD\n{rows}\nFINISH\n")


def test_the_sample_carries_its_snow_and_gives_no_warning():
    model = kingpost.read(SAMPLES / "warehouse-portal.std")
    assert not said(model, "warning")
    assert kingpost.solve(model).cases[1].reaction("1")["fy"] == approx(3.6 * 9)


@pytest.mark.parametrize(
    ("loads", "freedom", "expected"),
    [
        ("JOINT LOAD\n2 FY -3", "uy", -3 * 64 / 6000),
        ("joi loa; 2 fz 1 ; 2 fz 2", "uz", 3 * 64 / 3000),
        ("MEMB LOAD\n1 UNI GY -2", "uy", -2 * 256 / 16000),
        ("MEMBER LOAD\n1 UNI Y -2 0 0", "uy", -2 * 256 / 16000),
        ("MEMBER LOAD\n1 CON GY -6", "uy", -6 * 4 * (12 - 2) / 12000),
        ("MEMBER LOAD\n1 CMOM Z 5 1", "rz", 5 / 2000),
        ("MEMBER LOAD\n1 UMOM X 2", "rx", 2 * 16 / 2 / (8e7 * 2e-5)),
        ("MEMBER LOAD\n1 LIN Y -3 0", "uy", -3 * 256 / 30 / 2000),
        ("MEMBER LOAD\n1 LIN Y 0 0 -3", "uy", -11 * 3 * 256 / 192 / 2000),
        ("MEMBER LOAD\n1 TRAP GY 0 -3", "uy", -11 * 3 * 256 / 120 / 2000),
        ("UNIT MMS NEWTON\nMEMBER LOAD\n1 CON GY -6000 2000", "uy", -6 * 4 * (12 - 2) / 12000),
        ("SELFWEIGHT", "uy", -0.8 * 256 / 16000),
        ("SELF WEIGHT Z 0.5\nSELFW Z 0.5 LIST ALL", "uz", 0.8 * 256 / 8000),
        ("TEMP LOAD\n1 TEMP 30", "ux", 30 * 4e-5),
        ("TEMP LOAD\n1 STRAINRATE 0.001", "ux", 0.004),
        ("UNIT CM\nTEMP LOAD\n1 STRAIN 0.1", "ux", 0.001),
        ("SUPPORT DISPLACEMENT LOAD\n1 MZ 0.5", "uy", 4 * 0.5 * pi / 180),
    ],
)
def test_each_load_moves_the_tip_as_beam_theory_says(tmp_path, loads, freedom, expected):
    model = cantilever(tmp_path, loads)
    assert not said(model, "warning")
    assert kingpost.solve(model).cases[0].displacement("2")[freedom] == approx(expected)


def test_beta_turns_the_weak_axis_to_the_load_and_warns_once(tmp_path):
    model = cantilever(tmp_path, "JOINT LOAD\n2 FY -3", "CONSTANTS\nBETA 90 ALL\nBETA 90 MEMB 1")
    assert model.members[0].y_axis == (0, 0, 1)
    assert kingpost.solve(model).cases[0].displacement("2")["uy"] == approx(-3 * 64 / 3000)
    assert len(said(model, "warning")) == 1


def test_a_plane_deck_with_beta_is_held_in_its_plane_and_needs_no_torsion_constant(tmp_path):
    text = CANTILEVER.format(structure="CONSTANTS\nBETA 90", loads="JOINT LOAD\n2 FY -3")
    model = read_text(tmp_path, text.replace("SPACE", "PLANE").replace("IX 2E-5", ""))
    assert (model.kind, model.supports[1].fixed) == ("space_frame", ("uz", "rx", "ry"))
    assert kingpost.solve(model).cases[0].displacement("2")["uy"] == approx(-3 * 64 / 3000)


def test_a_floor_bends_and_twists(tmp_path):
    text = CANTILEVER.format(structure="", loads="JOINT LOAD\n2 FY -3 MX 4")
    tip = kingpost.solve(read_text(tmp_path, text.replace("SPACE", "FLOOR").replace("IY 5E-6", ""))).cases[0]
    assert (tip.displacement("2")["uy"], tip.displacement("2")["rx"]) == approx((-3 * 64 / 6000, 16 / 1600))


def test_local_y_points_up_on_a_member_that_runs_backwards_in_a_plane(tmp_path):
    text = CANTILEVER.format(structure="", loads="MEMBER LOAD\n1 UNI Y -2")
    model = read_text(tmp_path, text.replace("SPACE", "PLANE").replace("2 4 0 0", "2 -4 0"))
    assert kingpost.solve(model).cases[0].displacement("2")["uy"] == approx(-2 * 256 / 16000)


def test_a_rectangle_deforms_in_shear_unless_set_shear_is_given(tmp_path):
    bending = -3 * 64 / (3 * 2e8 * 0.2 * 0.5**3 / 12)
    for setting, shear in (("", -3 * 4 / (8e7 * 0.85 * 0.1)), ("SET SHEAR", 0)):
        model = cantilever(tmp_path, "JOINT LOAD\n2 FY -3", f"MEMB PROP INDIAN\n1 PR YD .5 ZD .2\n{setting}")
        assert kingpost.solve(model).cases[0].displacement("2")["uy"] == approx(bending + shear)


def test_a_pipe_by_its_diameters_needs_no_table(tmp_path):
    model = cantilever(tmp_path, "JOINT LOAD\n2 FX 100", "MEMBER PROPERTY\n1 TABLE ST PIPE OD 0.1 ID 0.08")
    assert kingpost.solve(model).cases[0].displacement("2")["ux"] == approx(400 / (2e8 * pi * 0.0009))


def test_a_rotational_spring_is_per_degree(tmp_path):
    model = cantilever(tmp_path, "JOINT LOAD\n2 MZ 5", "SUPPORTS\n1 FIXED BUT KMZ 10")
    assert kingpost.solve(model).cases[0].displacement("1")["rz"] == approx(0.5 * pi / 180)


def test_torsion_released_at_both_ends_is_held_at_one_unless_a_torque_acts(tmp_path):
    structure = "MEMBER RELEASE\n1 START MX END MX\nSUPPORTS\n2 FIXED"
    model = cantilever(tmp_path, "MEMBER LOAD\n1 UNI GY -2", structure)
    assert (model.members[0].releases_i, model.members[0].releases_j) == ((), ("rx",))
    text = CANTILEVER.format(structure=structure, loads="MEMBER LOAD\n1 CMOM GX 2")
    assert "rx at both ends" in only_error(tmp_path, text).message


def test_cases_are_copied_and_combined(tmp_path):
    loads = """JOINT LOAD\n2 FY -1
    LOAD 2 LOADTYPE Live REDUCIBLE TITLE 2 TO MANY\nREFERENCE LOAD\nR1 2.0\nREPEAT LOAD\n1 3
    LOAD COMB 3\n1 1.5 2 2 1 0.5\nLOAD COMBINATION 4 NESTED\n3 0.5 -\n1 1"""
    structure = "DEFINE REFERENCE LOADS\nLOAD R1 TITLE UNIT\nJOINT LOAD\n2 FY -10\nEND DEFINE REFERENCE LOADS"
    model = cantilever(tmp_path, loads, structure)
    assert model.load_cases[1].title == "2 TO MANY"
    reactions = {case.id: case.reaction("1")["fy"] for case in kingpost.solve(model).cases}
    assert reactions == approx({"1": 1, "2": 23, "3": 48, "4": 25})


def test_the_weight_of_a_group_only(tmp_path):
    structure = """JOINT COORD\n3 6 0 0\nMEMB INCI\n2 2 3
    START GROUP DEFINITION\nJOINT\n_TIP 3\nMEMBER\n_END-SPAN 2 77\nFLOOR\n_SLAB 1 2\nEND GROUP DEFINITION
    MEMBER PROPERTY\n_END-SPAN PRIS AX 0.02 IX 1 IY 1 IZ 1"""
    model = cantilever(tmp_path, "SELFWEIGHT Y -1.5 LIST _END-SPAN\nLOAD 2\nREPEAT LOAD\n1 2", structure)
    assert [case.reaction("1")["fy"] for case in kingpost.solve(model).cases] == approx([4.8, 9.6])


def test_joints_are_generated_and_repeated(tmp_path):
    model = geometry(
        tmp_path, "1 3*0. 5 8 0 0 2\nREPEAT ALL 0\n11 0 0 0 12 1 0 0\nR 1 0 0 2\nR A 1 0 3 0\nREP ALL 1 9 0 0"
    )
    points = {node.id: (node.x, node.y, node.z) for node in model.nodes}
    assert len(points) == 19
    assert [points[id] for id in ("3", "14", "17", "26")] == [(4, 0, 0), (1, 0, 2), (0, 3, 2), (10, 3, 2)]


def test_three_zeros_repeat_the_shift_before(tmp_path):
    model = geometry(tmp_path, "1 0 0 0\nREPEAT 5 0. 12. 0. 6*0 0. 10. 0.")
    assert [node.y for node in model.nodes] == [0, 12, 24, 36, 46, 56]


def test_members_are_generated_and_repeated(tmp_path):
    model = geometry(tmp_path, "1 0 0 0 30 29 0 0\nMEMBER INCIDENCES\n1 1 2 5 2 3\nREPEAT 1 10 10")
    ends = {member.id: (member.i, member.j) for member in model.members}
    assert list(ends) == ["1", "3", "5", "11", "13", "15"]
    assert (ends["5"], ends["15"]) == (("7", "8"), ("17", "18"))


def test_values_given_before_the_first_joint_take_its_units(tmp_path):
    text = """STAAD TRUSS\nUNIT INCHES KIP\nDEFINE MATERIAL START\nISOTROPIC A36\nE 29000\nEND DEFINE MATERIAL
    UNIT FEET POUND\nJOINT COORD\n1 0 0; 2 1 0\nMEMB INCI\n1 1 2\nCONST\nMATERIAL a36\nFINISH"""
    model = read_text(tmp_path, text)
    assert (model.kind, model.units.length, model.units.force) == ("plane_truss", "ft", "lbf")
    assert approx(29e6 * 144) == model.materials[0].E


def test_built_in_materials_and_a_guessed_poisson_ratio(tmp_path):
    steel = cantilever(tmp_path, "SELFWEIGHT", "CONSTANTS\nMATERIAL STEEL ALL")
    assert approx((2.05e8, 76.8195)) == (steel.materials[0].E, steel.materials[0].weight_density)
    assert not said(steel, "warning")
    text = CANTILEVER.format(structure="CONST\nE CONCRETE", loads="SELFWEIGHT").replace("POISSON 0.25 ALL", "")
    concrete = read_text(tmp_path, text)
    assert approx(2.17185e7 / 2.34) == concrete.materials[0].G
    assert "0.17" in said(concrete, "warning")[0]


def test_design_and_output_change_nothing(tmp_path):
    plain = CANTILEVER.format(structure="", loads="JOINT LOAD\n2 FY -3")
    busy = plain.replace(
        "UNIT METER KN",
        "START JOB INFORMATION\nJOB NAME A; LOAD 1 -\nEND JOB INFORMATION\nSET NL 5\n<! HIDDEN\nFLOOR LOAD\n!> END\n"
        "DEFINE PMEMBER\n1 PMEMBER 1\nUNIT METER KN; * a comment; ELEMENT LOAD",
    ).replace(
        "FINISH",
        """DEFINE ENVELOPE\n1 ENVELOPE 1 TYPE STRENGTH\nEND DEFINE ENVELOPE\nPARAMETER 1\nCODE IS800 LSD\nCB 0 ALL
        UNIT MMS\nDFF 240 MEMB 1\nCHECK CODE ALL\nTRACK 2 ALL\nSELECT OPTIMIZED\nSTEEL TAKE OFF LIST 1
        START CONCRETE DESIGN\nLOAD LIST 1\nFC 25 ALL\nDESIGN BEAM 1\nCONCRETE TAKE\nEND CONCRETE DESIGN
        PRINT MEMBER FORCES LIST 1 TO -\n5\nFINISH\nanything at all""",
    )
    model = read_text(tmp_path, busy)
    assert model == read_text(tmp_path, plain)
    assert not said(model, "warning")


def test_a_load_past_the_end_is_clipped_with_a_warning(tmp_path):
    model = cantilever(tmp_path, "MEMBER LOAD\n1 UNI GY -2 1 40")
    assert kingpost.solve(model).cases[0].reaction("1")["fy"] == approx(6)
    assert "reaches 40" in said(model, "warning")[0]
