"""The written cells, against the specification; and round trips of models with every feature."""

import pytest
from pytest import approx

import kingpost
from kingpost.model.examples import example
from kingpost.model.features import Feature, without
from kingpost.model.kinds import KINDS
from kingpost.model.records import Units
from support import run, structures
from support.random_models import random_model
from support.saf import FREEDOMS, cells_of

LACKING = [Feature.TAPERED, Feature.RIGID_ZONES, Feature.SHEAR_DEFORMATION, Feature.INEXTENSIBLE]
LACKING += [Feature.INCLINED_SUPPORTS]


@pytest.fixture
def convert(tmp_path):
    def converted(model, *flags):
        kingpost.write(model, tmp_path / "given.json")
        return run("convert", tmp_path / "given.json", "-o", tmp_path / "out.xlsx", "--to", "saf", *flags)

    return converted


@pytest.fixture
def written(convert, tmp_path):
    def verified(model, units="kN,m"):
        status, out, err = convert(model, "--verify", "--units", units)
        assert status == 0, err
        assert "verified" in out
        assert not kingpost.solve(kingpost.read(tmp_path / "out.xlsx")).mechanisms
        return cells_of(tmp_path / "out.xlsx")

    return verified


def picked(rows, *headers):
    return [tuple(row[header] for header in headers) for row in rows]


@pytest.mark.parametrize("seed", range(10))
def test_models_with_every_feature_verify(seed, written):
    model = random_model(seed, LACKING)
    if seed >= 5:
        model.sections[-1] = kingpost.Section("shaped", shape="I", depth=0.3, width=0.15, web=0.01, flange=0.02)
    assert written(model, ("kN,m", "kip,in")[seed % 2])["Model"]["System of units"] == "Metric"


@pytest.mark.parametrize("kind", KINDS)
def test_larger_structures_verify(kind, written):
    sheets = written(without(structures.random_model(kind, 1), LACKING))
    assert sheets["Model"]["Global coordinate system"] == ("Y vertical" if "plane" in kind else "Z vertical")


def test_a_plane_frame_in_other_units(written):
    model = kingpost.Model("plane_frame", units=Units("mm", "N"))
    model.add_material("steel", E=210000, weight_density=7.85e-6 * 9.80665, alpha=1.2e-5)
    model.add_section("s", A=3e4, Iz=2.25e8)
    model.add_node(1, 0, 0)
    model.add_node(2, 4000, 3000)
    model.add_member(1, 1, 2, releases_j=["rz"])
    model.add_support(1, "fixed")
    model.add_support(2, "ux", springs={"uy": 500.0, "rz": 2e9})
    model.add_distributed_load(1, "Y", -2, w2=-5, a=1000, b=3000, projected=True)
    model.add_point_load(1, "y", -7000, 2500)
    model.add_nodal_load(2, mz=4e6)
    model.add_settlement(1, uy=-8, rz=0.002)
    sheets = written(model, "N,mm")
    material = picked(sheets["StructuralMaterial"], "E modulus [MPa]", "Unit mass [kg/m3]")
    assert material[0] == approx((210000, 7850))
    section = sheets["StructuralCrossSection"][0]
    assert (section["A [m2]"], section["Iz [m4]"]) == approx((0.03, 2.25e-4))
    # H along z, then B along y: the depth lies in the frame's plane.
    assert [float(size) for size in section["Parameters [mm]"].split(";")] == approx([100, 300])
    member = picked(sheets["StructuralCurveMember"], "Nodes", "LCS", *(f"Coordinate {axis} [m]" for axis in "XYZ"))
    assert member == [("1;2", "Y by vector", -0.6, 0.8, 0)]
    assert picked(sheets["RelConnectsStructuralMember"], "Position", *FREEDOMS) == [("End", *["Rigid"] * 5, "Free")]
    support = picked(sheets["StructuralPointSupport"], *FREEDOMS, "Stiffness Y [MN/m]", "Stiffness Fiz [MNm/rad]")
    assert support[1] == ("Rigid", "Flexible", "Rigid", "Rigid", "Rigid", "Flexible", 0.5, 2)
    line = sheets["StructuralCurveAction"]
    assert picked(line, "Direction", "Coordinate system", "Location", "Distribution", "Coordinate definition") == [
        ("Y", "Global", "Projection", "Trapez", "Absolute")
    ]
    assert picked(line, "Value 1 [kN/m]", "Value 2 [kN/m]", "Start point [m]", "End point [m]")[0] == approx(
        (-2, -5, 1, 3)
    )
    point = picked(sheets["StructuralPointAction"], "Direction", "Coordinate system", "Value [kN]", "Position x [m]")
    assert point == [("Y", "Local", -7, 2.5)]
    assert picked(sheets["StructuralPointMoment"], "Direction", "Value [kNm]") == [("Mz", approx(4))]
    moved = picked(sheets["StructuralPointSupportDef"], "Direction", "Translation value [mm]", "Rotation value [mrad]")
    assert moved == [("Y", -8, None), ("Rz", None, 2)]


def test_an_i_beam_stands_along_z(written):
    model = structures.beam(5, "fixed", "fixed", releases_j=["rz"])
    model.sections[0] = kingpost.Section("s", shape="I", depth=0.3, width=0.15, web=0.007, flange=0.011)
    model.add_distributed_load(1, "y", -4)
    model.add_temperature(1, gradient_y=100)
    sheets = written(model)
    section = sheets["StructuralCrossSection"][0]
    assert section["Parameters [mm]"] == "300;150;150;11;11;7"
    assert section["Iy [m4]"] > 10 * section["Iz [m4]"]
    assert sheets["StructuralCurveMember"][0]["Coordinate Z [m]"] == -1  # so z = X × -Z = Y, which is up
    assert picked(sheets["RelConnectsStructuralMember"], "fiy", "fiz") == [("Free", "Rigid")]
    assert picked(sheets["StructuralCurveAction"], "Direction", "Value 1 [kN/m]") == [("Z", -4)]
    assert picked(sheets["StructuralCurveActionThermal"], "TempT [°C]", "TempB [°C]") == [(15, -15)]


def test_weight_is_generated_or_written_but_never_both(written):
    model = structures.frame([(0, 0, 0), (4, 0, 0)], [(1, 2)], "space_frame")
    model.add_support(1, "fixed")
    for case, factor in (("plain", -1.0), ("more", -1.1), ("mixed", -1.0)):
        model.load_case(case).self_weight = (0.0, 0.0, factor)
    model.add_nodal_load(2, fz=-1, case="mixed")
    sheets = written(model)
    assert picked(sheets["StructuralLoadCase"], "Load type") == [("Self weight",), ("Others",), ("Others",)]
    loads = picked(sheets["StructuralCurveAction"], "Load case", "Value 1 [kN/m]")
    assert loads == [("more", approx(-0.847)), ("mixed", approx(-0.77))]


def test_inclined_supports_are_written_only_where_global_ones_act_alike(convert, written):
    model = example("plane_truss")
    model.supports[0].angle, model.supports[1].angle, model.supports[1].fixed = 30.0, 90.0, ("ux",)
    model.add_settlement(1, ux=0.01, case="dead")
    model.add_settlement(3, ux=-0.02, case="dead")
    moved = picked(written(model)["StructuralPointSupportDef"], "Direction", "Translation value [mm]")
    assert moved == [("X", approx(75**0.5)), ("Y", approx(5)), ("Y", -20)]
    model.supports[1].angle = 60.0
    assert "cannot hold inclined supports (node 3)" in convert(model).err


def test_a_loaded_hinge_is_not_held(convert, tmp_path):
    model = structures.beam(4, "fixed", "pinned", releases_j=["rz"])
    model.add_nodal_load(2, mz=1)
    assert convert(model, "--units", "kN,m").status == 0
    assert run("solve", tmp_path / "out.xlsx").status == 3


def test_names_stay_text_and_changes_are_listed(written):
    model = structures.frame([], [])
    model.title = "=1+1"
    for k, id in enumerate(["a;b", "a_b", "=A1", " 007"]):
        model.add_node(id, k, 0)
    for k in range(3):
        model.add_member(f"m\t{k}", model.nodes[k].id, model.nodes[k + 1].id)
    model.add_support("a;b", "fixed")
    model.add_nodal_load(" 007", fy=-1)
    sheets = written(model)
    assert picked(sheets["StructuralCurveMember"], "Nodes") == [("a_b';a_b",), ("a_b;=A1",), ("=A1;007",)]
    assert "node 'a;b' is a_b'" in sheets["Project"]["Description"]


def test_units_are_asked_for_and_stand_ins_are_told(convert, tmp_path):
    model = example("plane_frame")
    assert "warning: SAF needs a shape for section tube" in convert(model).err
    first = (tmp_path / "out.xlsx").read_bytes()
    assert convert(model).status == 0
    assert (tmp_path / "out.xlsx").read_bytes() == first
    status, _, err = convert(model.replace(units=None))
    assert status == 1
    assert "--units kN,m" in err
