"""Workbooks written cell by cell, against closed forms."""

import json
import os
import random
from math import pi

import pytest
from pytest import approx

import kingpost
from support import SAMPLES, run
from support.mutation import assert_survives_damage
from support.office import converted
from support.saf import RIGID, cantilever, cells_of, save, xyz

SAMPLE = SAMPLES / "bus-shelter-saf.xlsx"
MEMBER, SECTION, SUPPORT = "StructuralCurveMember", "StructuralCrossSection", "StructuralPointSupport"
FORCE, LINE, HEAT = "StructuralPointAction", "StructuralCurveAction", "StructuralCurveActionThermal"
HINGE, COMBINATION = "RelConnectsStructuralMember", "StructuralLoadCombination"
L, EIY, EIZ = 4, 16000, 4000
COMMON = {"Name": "F", "Load case": "LC", "Coordinate system": "Global", "Direction": "Z"}
FROM_START = {"Force action": "On beam", "Coordinate definition": "Relative", "Origin": "From start"}
WHOLE = {**FROM_START, "Member": "B", "Start point [m]": 0, "End point [m]": 1}
AT_TIP = COMMON | {"Force action": "In node", "Reference node": "N2", "Value [kN]": -6}
UNIFORM = COMMON | WHOLE | {"Distribution": "Uniform", "Value 1 [kN/m]": -3, "Location": "Length"}
WARMED = {"Name": "T", "Load case": "LC", **WHOLE}
NO_NUMBERS = dict.fromkeys(("A [m2]", "Iy [m4]", "Iz [m4]", "It [m4]"))


@pytest.fixture
def book(tmp_path):
    def changed(*changes):
        """Each change is a sheet, then cells for its first row, or a list of further rows."""
        sheets = cantilever()
        for name, cells in zip(changes[::2], changes[1::2], strict=True):
            if isinstance(cells, list):
                sheets[name] = sheets.get(name, []) + cells
            else:
                (sheets[name] if name == "Model" else sheets.setdefault(name, [{}])[0]).update(cells)
        return save(sheets, tmp_path / "book.xlsx")

    return changed


def solved(path):
    return kingpost.solve(kingpost.read(path)).cases[0]


def tip(path):
    return solved(path).displacement("N2")


@pytest.mark.parametrize(
    ("lcs", "vector", "turn", "y"),
    [
        ("z by vector", (5, 0, 2), 0, (0, 1, 0)),
        ("Y by vector", (0, 0, 1), 0, (0, 0, 1)),
        ("Z by vector", (0, 0, 1), 30, (0, 0.75**0.5, 0.5)),
        ("z by point", (1, 0, 3), 0, (0, 0, 1)),
        ("y by point", (1, 1, 0), 90, (0, 1, 0)),
    ],
)
def test_local_axes(book, lcs, vector, turn, y):
    path = book(
        *("StructuralPointConnection", [{"Name": "P", **xyz(0, 1, 3)}, {"Name": "Q", **xyz(4, 1, 3)}]),
        *(MEMBER, {"Nodes": "P;Q", "LCS": lcs, "LCS Rotation [deg]": turn, **xyz(*vector)}),
    )
    assert kingpost.read(path).members[0].y_axis == approx(y)


def test_iy_resists_a_load_along_z_and_g_comes_from_poisson(book):
    moment = AT_TIP | {"Direction": "Mx", "Value [kNm]": 2}
    del moment["Value [kN]"]
    vector = {"Direction": "Vector", "Vector (X;Y;Z) [kN]": "(0; 1.5; -6)"}
    moved = tip(book(FORCE, AT_TIP | vector, "StructuralPointMoment", moment))
    assert [moved["uy"], moved["uz"], moved["rx"]] == approx([1.5 * L**3 / 3 / EIZ, -6 * L**3 / 3 / EIY, 2 * L / 800])


@pytest.mark.parametrize(("origin", "share"), [("From start", 11 / 120), ("From end", 1 / 30)])
def test_a_triangle_across_an_internal_node(book, origin, share):
    triangle = {"Distribution": "Trapez", "Value 1 [kN/m]": 0, "Value 2 [kN/m]": -3, "Origin": origin}
    inner = ("StructuralPointConnection", [{"Name": "M", **xyz(1.5, 0, 0)}], MEMBER, {"Internal nodes": "M"})
    path = book(LINE, UNIFORM | triangle, *inner)
    assert [(m.id, m.i, m.j) for m in kingpost.read(path).members] == [("B.1", "N1", "M"), ("B.2", "M", "N2")]
    assert tip(path)["uz"] == approx(-3 * share * L**4 / EIY)


def test_repeated_loads_are_measured_from_their_origin(book):
    where = {"Reference member": "B", "Origin": "From end", "Coordinate definition": "Absolute", "Position x [m]": 0.5}
    reaction = solved(book(FORCE, AT_TIP | FROM_START | where | {"Repeat (n)": 3, "Delta x [m]": 1})).reaction("N1")
    assert [reaction["fz"], reaction["my"]] == approx([18, -6 * (3.5 + 2.5 + 1.5)])


def test_a_projected_load(book):
    sloping = ("StructuralPointConnection", [{"Name": "P", **xyz(4, 0, 3)}], MEMBER, {"Nodes": "N1;P"})
    assert solved(book(LINE, UNIFORM | {"Location": "Projection"}, *sloping)).reaction("N1")["fz"] == approx(12)


def test_a_support_on_the_beam_and_a_hinge_at_the_outer_end(book):
    prop = {"Name": "P", "Boundary condition": "On beam", "Member": "B", "Position x [m]": 0.75, "uz": "Rigid"}
    prop = dict.fromkeys(RIGID, "Free") | prop | {"Coordinate system": "Local", "Coordinate definition": "Relative"}
    hinge = {"Name": "H", "Member": "B", "Position": "Begin", **RIGID, "fiy": "Free"}
    assert solved(book(SUPPORT, [prop], HINGE, hinge, FORCE, AT_TIP)).reaction("B:1")["fz"] == approx(6 * 4 / 3)


def test_a_member_free_to_twist_at_both_ends(book):
    hinge = {"Name": "H", "Member": "B", "Position": "Both", **RIGID, "fix": "Free", "fiy": "Free"}
    path = book(SUPPORT, [{"Name": "S2", "Node": "N2", **RIGID}], HINGE, hinge, LINE, UNIFORM)
    assert solved(path).member("B").at(2)["dz"] == approx(-5 * 3 * L**4 / 384 / EIY)


def test_springs_and_settlements(book):
    springs = {"uz": "Flexible", "Stiffness Z [MN/m]": 2, "fiy": "Flexible", "Stiffness Fiy [MNm/rad]": 5}
    turn = {"Name": "D", "Point support": "Sn", "Direction": "Rz", "Rotation value [mrad]": 2, "Load case": "LC"}
    shift = turn | {"Direction": "X", "Translation value [mm]": 7}
    moved = tip(book(SUPPORT, springs, FORCE, AT_TIP, "StructuralPointSupportDef", [turn, shift]))
    assert [moved["ux"], moved["uy"]] == approx([0.007, 0.002 * L])
    assert moved["uz"] == approx(-6 * (L**3 / 3 / EIY + 1 / 2000 + L**2 / 5000))


@pytest.mark.parametrize(("vertical", "force", "sign"), [("Z", "fz", 1), ("minus Z", "fz", -1), ("Y", "fy", 1)])
def test_self_weight(book, vertical, force, sign):
    settings = {"Global coordinate system": f"{vertical} vertical"}
    path = book("Model", settings, "StructuralLoadCase", {"Load type": "Self weight"})
    assert solved(path).reaction("N1")[force] == approx(sign * 8 * 9.80665 * 0.01 * L)


def test_imperial_units(book):
    spring = {"fiy": "Flexible", "Stiffness Fiy [MNm/rad]": 50}
    path = book(
        *("Model", {"System of units": "Imperial"}, SUPPORT, spring, FORCE, AT_TIP),
        *(HEAT, WARMED | {"Variation": "Constant", "deltaT [°C]": 90}),
    )
    model = kingpost.read(path)
    assert (model.units.length, model.units.force, model.materials[0].weight_density) == ("ft", "kip", 8)
    assert tip(path)["ux"] == approx(90e-5 * L)
    assert tip(path)["uz"] == approx(-6 * L**3 / (3 * 200000 * 144 * 8e-5) - 6 * L / 50 * pi / 180 * L)


def shaped(shape, parameters):
    return SECTION, NO_NUMBERS | {"Cross-section type": "Parametric", "Shape": shape, "Parameters [mm]": parameters}


def test_a_hot_top_bends_half_a_cantilever_down(book):
    faces = {"Variation": "Linear", "TempT [°C]": 30, "TempB [°C]": 10, "TempL [°C]": 20, "TempR [°C]": 20}
    moved = tip(book(*shaped("Rectangle", "400;100"), HEAT, WARMED | faces | {"End point [m]": 0.5}))
    assert [moved["ux"], moved["uz"]] == approx([20e-5 * 2, -1e-5 * 20 / 0.4 * 2 * 3])


@pytest.mark.parametrize(
    ("shape", "parameters", "cm2_and_cm4"),
    [
        ("Rectangle", "300;100", (300, 22500, 2500)),
        ("Circle", 200, (100 * pi, 2500 * pi, 2500 * pi)),
        ("I rolled", "300;150;10.7;7.1;15", (53.81, 8356, 603.8)),  # IPE 300
        ("Tube", "200;100;8;12;8", (44.8, 2234, 739)),  # hot-finished, to EN 10210
        ("Pipe", "168.3;8", (40.3, 1297, 1297)),
        ("I section", "100;20;40;10;20;10", (15, 174.98, 7.25)),
        ("L section", "100;60;10;10", (15, 151.25, 41.25)),
    ],
)
def test_parametric_shapes(book, shape, parameters, cm2_and_cm4):
    section = kingpost.read(book(*shaped(shape, parameters))).sections[0]
    assert (section.A * 1e4, section.Iy * 1e8, section.Iz * 1e8) == approx(cm2_and_cm4, rel=2e-3)


def test_the_height_may_lie_along_y(book):
    path = book(*shaped("Rectangle", "300;100"), "Model", {"LCS of cross-section": "YMinusZX"})
    assert kingpost.read(path).sections[0].Iz == approx(22500e-8)


def test_steps(book):
    stiff = cantilever()[SECTION][0] | {"Name": "big", "Iy [m4]": 16e-5}
    steps = {"Name": "AD", "Cross sections 1": "big", "Span 1": 0.5, "Cross sections 2": "CS", "Span 2": 0.5}
    changes = (SECTION, [stiff], f"{MEMBER}Varying", steps, MEMBER, {"Arbitrary definition": "AD"})
    assert tip(book(FORCE, AT_TIP, *changes))["uz"] == approx(-6 * L**3 * 3 / 16 / EIY)


def test_a_combination_multiplies_its_factors(book):
    row = {"Name": "CO", "Category": "Not defined", "Load factor 1": 1.5, "Multiplier 1": 2, "Load case name 1": "LC"}
    assert kingpost.read(book(COMBINATION, row)).combinations[0].factors == {"LC": 3}


@pytest.mark.parametrize(
    "section", [{"A": 0.03, "Iy": 2.25e-4, "Iz": 1e-5, "J": 1e-5}, {"shape": "rectangle", "depth": 0.3, "width": 0.1}]
)
def test_a_catalogue_section_is_named_and_then_supplied(book, section, tmp_path):
    path, side = book(SECTION, NO_NUMBERS, FORCE, AT_TIP), tmp_path / "side.json"
    status, _, err = run("solve", path)
    assert status == 1
    assert "section CS (IPE300; member B) has no properties" in err
    document = {"format": "kingpost-model", "version": 1, "kind": "space_frame", "sections": [{"id": "CS", **section}]}
    side.write_text(json.dumps(document))
    case = kingpost.solve(kingpost.read(path, with_file=side)).cases[0]
    assert case.displacement("N2")["uz"] == approx(-6 * L**3 / (3 * 2e8 * 2.25e-4))


@pytest.mark.parametrize(
    ("sheet", "cells", "words"),
    [
        (MEMBER, {"System line": "Top"}, "off the centre"),
        (MEMBER, {"Eccentricity ez [mm]": 40}, "eccentricity"),
        (MEMBER, {"Segments": "Circular Arc"}, "curvature"),
        (SUPPORT, {"uz": "Compression only"}, "Compression only"),
        (HINGE, {"Member": "B", "Position": "End", "Name": "H", **RIGID, "fiy": "Nonlinear"}, "Non linear"),
        (LINE, UNIFORM | {"Eccentricity ey [mm]": 5}, "eccentricity"),
        (HEAT, WARMED | {"Variation": "Linear", "TempT [°C]": 5}, "difference of temperature"),
        (COMBINATION, {"Name": "CO", "Type": "Envelope"}, "Envelope"),
        ("StructuralSurfaceMember", {"Name": "S1"}, "plates"),
        ("StructuralSomethingNew", {"Name": "S1"}, "does not know"),
    ],
)
def test_what_changes_the_results_is_refused_by_sheet_and_row(book, sheet, cells, words):
    path = book(FORCE, AT_TIP, sheet, cells)
    status, _, err = run("solve", path)
    assert status == 1
    assert any(f"{sheet}!" in line and "2: error" in line and words in line for line in err.splitlines()), err
    assert run("solve", path, "--allow-loss").status == 0


@pytest.mark.parametrize(
    ("sheet", "cells", "words"),
    [
        (MEMBER, {"Nodes": "N1;N9"}, "C2: error: Nodes: StructuralPointConnection has no 'N9'"),
        (FORCE, {"Value [kN]": "#REF!"}, "spreadsheet error"),
        (FORCE, {"Value [kN]": None}, "Value is empty"),
        (FORCE, {"Direction": "down"}, "use X, Y, Z or Vector"),
        (LINE, UNIFORM | {"End point [m]": 100}, "a Relative position runs from 0 to 1"),
        (SUPPORT, {"uz": "Flexible"}, "no column Stiffness Z"),
        ("Model", {"System of units": None}, "does not state its system of units"),
        (MEMBER, {"Inner nodes": "N1"}, "did you mean 'Internal nodes'"),
        ("StructuralMaterial", {"G modulus [GPa]": 80}, "is read in MPa, not GPa"),
    ],
)
def test_faults(book, sheet, cells, words):
    status, _, err = run("solve", book(FORCE, AT_TIP, sheet, cells), "--strict")
    assert status == 1
    assert words in err


def test_a_node_on_a_member_that_does_not_list_it(book):
    post = cantilever()[MEMBER][0] | {"Name": "C", "Nodes": "P;Q", **xyz(1, 0, 0)}
    nodes = [{"Name": "P", **xyz(3.1, 0, 0)}, {"Name": "Q", **xyz(3.1, 0, -1)}]
    model = kingpost.read(book("StructuralPointConnection", nodes, MEMBER, [post]))
    assert [each.nodes for each in model.diagnostics if each.severity == "warning"] == [("P",)]


def test_detection(tmp_path):
    assert kingpost.read(SAMPLES / "gable-frame.xlsx").origin.format == "xlsx"
    for path in (SAMPLE, *(converted([SAMPLE], ending, tmp_path)[0] for ending in ("ods", "xls"))):
        model = kingpost.read(path)
        assert (model.origin.format, len(model.members)) == ("saf", 10)


def test_damaged_bytes(tmp_path):
    assert_survives_damage(SAMPLE.read_bytes(), tmp_path / "book.xlsx", rounds=20)


def test_damaged_cells(tmp_path):
    words = [None, 0, -1, 0.5, 1e29, 1e-300, 1e300, True, "#REF!", ";", "1;2", "(1;2;3)", "A1", "A1;B4;A3", "post A"]
    words += ["Vector", "On beam", "Flexible", "Free", "Trapez", "Local", "From end", "Axial force only", "Y by point"]
    sound = json.dumps(cells_of(SAMPLE))
    for seed in range(40 * int(os.environ.get("KINGPOST_FUZZ", "1"))):
        rng, sheets = random.Random(seed), json.loads(sound)
        for _ in range(rng.randint(1, 3)):
            rows = rng.choice(list(sheets.values()))
            row = rows if isinstance(rows, dict) else rng.choice(rows)
            row[rng.choice(list(row))] = rng.choice(words)
        status, _, err = run("solve", save(sheets, tmp_path / "book.xlsx"), "--allow-loss")
        assert status == 0 or (status in (1, 3) and "error" in err), f"seed {seed}: {err}"
