"""Workbooks that Karamba3D and SCIA wrote."""

from math import dist

import pytest
from pytest import approx

import kingpost
from kingpost.model.features import Feature
from support import corpus, run
from support.random_models import random_model
from support.saf import cells_of

TRUSS, HALL, HOUSE = "truss-with-results-2.3.0.xlsx", "steel-hall-2.1.0.xlsx", "house-2.2.0.xlsx"


def test_the_truss_gives_its_stored_forces():
    path = corpus("saf", TRUSS)
    case, stored = kingpost.solve(kingpost.read(path)).cases[0], cells_of(path)["ResultInternalForce1D"]
    ours = [case.member(row["Member"]).at(row["Section at [m]"]) for row in stored]
    assert len(stored) == 75
    assert [each["N"] for each in ours] == approx([row["N [kN]"] for row in stored], abs=0.002 * 18.598)
    # The posts' LCS puts z normal to the truss, so that they bend about z; yet the file stores that moment as My.
    bending = [-each["Mz"] if "Posts" in row["Member"] else each["My"] for each, row in zip(ours, stored, strict=True)]
    assert bending == approx([row["My [kNm]"] for row in stored], abs=0.02 * 0.495)
    assert run("solve", path, "--strict").status == 0


def test_the_hall_carries_its_weight_once_its_offsets_are_given_up():
    path = corpus("saf", HALL)
    status, _, err = run("solve", path)
    assert status == 1
    assert "eccentricity (16 times" in err
    assert "national standard (2 times" in err
    sheets, model = cells_of(path), kingpost.read(path, allow_loss=True)
    areas = {row["Name"]: row["A [m2]"] for row in sheets["StructuralCrossSection"]}
    volume = sum(areas[row["Cross section"]] * row["Length [m]"] for row in sheets["StructuralCurveMember"])
    case = kingpost.solve(model).cases[0]
    assert len(model.members) == 47 + 29
    assert sum(case.reaction(each.node)["fz"] for each in model.supports) == approx(volume * 7.85 * 9.80665)


def test_the_house_names_all_that_is_left_out(tmp_path):
    status, _, err = run("convert", corpus("saf", HOUSE), "-o", tmp_path / "house.json")
    assert status == 1
    for words in ("StructuralSurfaceMember (11", "centre (33", "curvature", "RelConnectsRigidLink", "IPE180"):
        assert words in err
    model = kingpost.read(corpus("saf", HOUSE), allow_loss=True)
    assert len(model.nodes) >= 127 - 59
    assert model.combinations[0].factors == {"LC1": 7.5, "LC2": 2}


@pytest.mark.parametrize("name", [TRUSS, HALL])
def test_what_we_write_has_the_cells_of_the_original(name, tmp_path):
    path = tmp_path / "again.xlsx"
    assert run("convert", corpus("saf", name), "-o", path, "--to", "saf", "--allow-loss", "--verify").status == 0
    theirs, ours = cells_of(corpus("saf", name)), cells_of(path)
    for key in ("Global coordinate system", "LCS of cross-section", "System of units", "National code"):
        assert ours["Model"][key] == theirs["Model"][key]
    numbers = {
        "StructuralMaterial": ("Unit mass [kg/m3]", "E modulus [MPa]", "G modulus [MPa]", "Thermal expansion [1/K]"),
        "StructuralCrossSection": ("A [m2]", "Iy [m4]", "Iz [m4]", "It [m4]"),
    }
    for sheet, columns in numbers.items():
        written = {row["Name"]: [row[column] for column in columns] for row in ours[sheet]}
        given = {row["Name"]: approx([row[column] for column in columns]) for row in theirs[sheet]}
        assert written == {name: given[name] for name in written}
    points = {row["Name"]: _vector(row) for row in theirs["StructuralPointConnection"]}
    z_axes = {row["Name"]: _vector(row) for row in theirs["StructuralCurveMember"]}
    for row in ours["StructuralCurveMember"]:
        start, end = (points[node] for node in row["Nodes"].split(";"))
        x, y = [(b - a) / dist(start, end) for a, b in zip(start, end, strict=True)], _vector(row)
        z = [x[k - 2] * y[k - 1] - x[k - 1] * y[k - 2] for k in range(3)]
        assert z == approx(z_axes[row["Name"].split(".")[0]], abs=1e-6)
    hinges = [
        sorted([row[key] for key in ("Member", "Position", "ux", "fix", "fiy", "fiz")] for row in rows)
        for rows in (each.get("RelConnectsStructuralMember", []) for each in (ours, theirs))
    ]
    assert hinges[0] == hinges[1]
    assert ours["StructuralLoadCase"][0]["Load type"] == theirs["StructuralLoadCase"][0]["Load type"]


def _vector(row):
    return [row[f"Coordinate {axis} [m]"] for axis in "XYZ"]


def test_our_headers_are_those_of_a_real_workbook(tmp_path):
    lacking = [Feature.RIGID_ZONES, Feature.SHEAR_DEFORMATION, Feature.INEXTENSIBLE, Feature.INCLINED_SUPPORTS]
    model = random_model(4, lacking).replace(units=kingpost.Units("m", "kN"))
    model.combinations[0].factors.popitem()
    kingpost.write(model, tmp_path / "ours.xlsx", format="saf")
    ours, theirs = cells_of(tmp_path / "ours.xlsx"), cells_of(corpus("saf", HOUSE))
    assert len(ours) == 17
    for name, rows in ours.items():
        if isinstance(rows, dict):
            assert set(rows) <= set(theirs[name])
        else:
            assert list(rows[0]) == [header for header in theirs[name][0] if header], name
