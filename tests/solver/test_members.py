"""Members against closed forms. The stepped and tapered values are those of the ENEP Aragón thesis, re-derived."""

import warnings

import numpy as np
import pytest
from scipy.integrate import quad

import kingpost
from kingpost import Segment
from support.structures import A, E, G, I, beam, frame

approx = pytest.approx


def test_simply_supported_beam_under_a_triangular_load():
    model = beam(6, "pinned", "uy")
    model.add_distributed_load(1, "Y", 0, w2=-9)
    member = kingpost.solve(model)["1"].member(1)
    assert member.max("Mz") == approx((9 * 6**2 / (9 * 3**0.5), 6 / 3**0.5), rel=1e-12)
    x = 6 * (1 - (8 / 15) ** 0.5) ** 0.5
    sag = 9 * x * (7 * 6**4 - 10 * 6**2 * x**2 + 3 * x**4) / (360 * E * I * 6)
    assert member.min("dy") == approx((-sag, x), rel=1e-12)
    assert (member.max("Vy").value, member.min("Vy").value) == approx((9, -18))


def test_both_sides_of_a_jump():
    model = beam(10, "pinned", "uy")
    model.add_point_load(1, "y", -20, a=4)
    model.add_point_moment(1, "z", 30, a=7)
    member = kingpost.solve(model)["1"].member(1)
    assert [member.at(4, side)["Vy"] for side in ("before", "after")] == approx([15, -5])
    assert [member.at(7, side)["Mz"] for side in ("before", "after")] == approx([45, 15])
    stations = member.stations(2)
    assert stations["x"].tolist() == approx([0, 4, 4, 5, 7, 7, 10])
    assert stations["Mz"].tolist() == approx([0, 60, 60, 55, 45, 15, 0])


def test_shear_deformation_adds_to_a_cantilever_tip():
    model = beam(2, "fixed", None)
    model.sections[0].Ay = 0.004
    model.add_nodal_load(2, fy=-50)
    case = kingpost.solve(model)["1"]
    assert case.displacement(2)["uy"] == approx(-50 * (2**3 / (3 * E * I) + 2 / (G * 0.004)), rel=1e-12)
    assert case.member(1).at(1)["dy"] == approx(-50 * (5 / (6 * E * I) + 1 / (G * 0.004)), rel=1e-12)


def test_distributed_torque_and_bending_moment():
    model = frame([(0, 0), (4, 0)], [(1, 2)], "space_frame")
    model.add_support(1, "fixed")
    model.add_distributed_moment(1, "x", 3)
    model.add_distributed_moment(1, "z", 2)
    case = kingpost.solve(model)["1"]
    assert case.displacement(2)["rx"] == approx(3 * 4**2 / (2 * G * I / 3), rel=1e-12)
    assert case.displacement(2)["uy"] == approx(2 * 4**3 / (3 * E * I), rel=1e-12)
    assert [case.member(1).at(1)[name] for name in ("T", "Mz", "Vy")] == approx([9, 6, 0])


def test_a_grid_sags_with_positive_moment():
    model = frame([(0, 0), (6, 0)], [(1, 2)], "grid")
    model.add_support(1, "uz rx")
    model.add_support(2, "uz")
    model.add_distributed_load(1, "Z", -4)
    member = kingpost.solve(model)["1"].member(1)
    assert member.max("My") == approx((18, 3))
    assert member.at(0)["Vz"] == approx(12)
    assert member.min("dz") == approx((-5 * 4 * 6**4 / (384 * E * I / 2), 3))


def test_stepped_member():
    model = beam(8, "fixed", "fixed")
    model.add_section("big", A=2 * A, Iz=8 * I)
    model.members[0].section, model.members[0].segments = "", (Segment(2, "s"), Segment(6, "big"))
    model.add_distributed_load(1, "y", -3, case="w")
    for freedom in ("ux", "uy", "rz"):
        model.add_settlement(2, case=freedom, **{freedom: 1})
    results = kingpost.solve(model)
    member = results["w"].member(1)
    assert (member.i["mz"], member.j["mz"]) == approx((9.182, -20.659), abs=5e-4)
    assert results["ux"].reaction(2)["fx"] == approx(1.6 * E * A / 8)
    assert results["uy"].reaction(2)["fy"] * 8**3 / (E * I) == approx(43.9714, abs=5e-5)
    assert results["uy"].reaction(2)["mz"] * 8**2 / (E * I) == approx(-32.4789, abs=5e-5)
    assert results["rz"].reaction(2)["mz"] * 8 / (E * I) == approx(26.8992, abs=5e-5)


def tapered_cantilever(root, tip):
    model = beam(6, "fixed", None)
    for name, depth in (("root", root), ("tip", tip)):
        model.add_section(name, shape="rectangle", width=0.2, depth=depth)
    model.members[0].section, model.members[0].section_j = "root", "tip"
    for name in ("fx", "fy", "mz"):
        model.add_nodal_load(2, case=name, **{name: E})
    model.load_case("weight").self_weight = (0, -1, 0)
    return kingpost.solve(model)


def test_tapered_member_is_integrated_and_not_stepped():
    results = tapered_cantilever(0.6, 0.3)
    terms = [
        results[case].displacement(2)[name] for case, name in (("fx", "ux"), ("fy", "uy"), ("fy", "rz"), ("mz", "rz"))
    ]
    assert terms == approx([69.3147, 32710.6, 10000, 5000], rel=2e-6)
    assert terms[0] == approx(100 * np.log(2), rel=1e-11)


@pytest.mark.parametrize(("root", "tip"), [(2.0, 0.02), (0.05, 1.0)])
def test_a_sharp_taper_under_its_own_weight(root, tip):
    def depth(x):
        return root + (tip - root) * x / 6

    def moment(x):
        return 77 * 0.2 * (6 - x) ** 2 * (depth(x) + 2 * tip) / 6

    member = tapered_cantilever(root, tip)["weight"].member(1)
    for x in (2.5, 6):
        sag = quad(lambda s, x=x: moment(s) * (x - s) * 12 / (E * 0.2 * depth(s) ** 3), 0, x, epsabs=0, epsrel=1e-12)[0]
        assert member.at(x)["dy"] == approx(-sag, rel=1e-10)
    assert member.at(2.5)["Mz"] == approx(-moment(2.5), rel=1e-10)


def test_taper_by_properties():
    model = beam(3, "fixed", None)
    model.add_section("end", A=3 * A, Iz=4 * I, Iy=I, J=I)
    model.members[0].section_j, model.members[0].taper = "end", "properties"
    model.add_nodal_load(2, fx=1, mz=1)
    moved = kingpost.solve(model)["1"].displacement(2)
    assert (moved["ux"], moved["rz"]) == approx((3 * np.log(3) / (2 * E * A), 3 * np.log(4) / (3 * E * I)), rel=1e-11)


def test_a_release_that_slides():
    model = beam(4, "fixed", "fixed", releases_j=["uy"])
    model.add_distributed_load(1, "y", -6)
    member = kingpost.solve(model)["1"].member(1)
    assert (member.i["mz"], member.j["mz"], member.j["fy"]) == approx((32, 16, 0))
    assert member.at(4, "before")["dy"] == approx(-6 * 4**4 / (24 * E * I))
    assert member.at(4, "after")["dy"] == 0


def test_a_truss_member_carries_a_load_to_its_nodes():
    model = frame([(0, 0), (4, 3)], [(1, 2)], "plane_truss")
    model.add_support(1, "pinned")
    model.add_support(2, "pinned")
    model.add_point_load(1, "Y", -10, a=1)
    case = kingpost.solve(model)["1"]
    assert case.reactions == approx(np.array([[0, 8], [0, 2]]))
    assert (case.member(1).min("N").value, case.member(1).max("N").value) == approx((-4.8, 1.2))


def test_envelope_names_the_governing_combination():
    model = beam(6, "pinned", "uy")
    model.add_distributed_load(1, "Y", -4, case="dead")
    model.add_point_load(1, "Y", 30, a=3, case="wind")
    model.add_combination("down", {"dead": 1.5})
    model.add_combination("up", {"dead": 1, "wind": 1})
    results = kingpost.solve(model)
    moment = results.envelope("Mz")
    assert (moment.max_case, moment.min_case) == (["down"], ["up"])
    assert (moment.max[0], moment.max_at[0], moment.min[0], moment.min_at[0]) == approx((27, 3, -27, 3))
    assert results.envelope("fy").min.tolist() == approx([-3, -3])


class TestInextensible:
    def test_the_length_does_not_change_at_all(self):
        model = frame([(0, 0), (0, 4), (6, 4), (6, 0)], [(1, 2), (2, 3), (4, 3)], inextensible=True)
        model.sections[0].A = 0.0
        model.add_support(1, "pinned")
        model.add_support(4, "pinned")
        model.add_nodal_load(2, fx=10)
        results = kingpost.solve(model)
        sway = 10 * 4**2 * (2 * 4 + 6) / (12 * E * I)
        assert results["1"].displacements[1:3, 0] == approx([sway, sway], rel=1e-13)
        assert not results["1"].displacements[:, 1].any()
        assert approx([20 / 3, -5, -20 / 3], rel=1e-12) == results["1"].N
        assert not results.diagnostics

    def test_an_undetermined_force_is_named(self):
        model = beam(6, "pinned", "pinned", pieces=3, inextensible=True)
        model.add_node("top", 2, 3)
        model.add_member("post", 2, "top", inextensible=True)
        model.add_nodal_load(2, fx=9)
        with pytest.warns(kingpost.KingpostWarning, match="undetermined in inextensible members 1, 2 and 3;"):
            results = kingpost.solve(model)
        assert results.undetermined == ["1", "2", "3"]
        assert approx([6, -3, -3, 0]) == results["1"].N

    def test_a_change_of_length_that_cannot_happen_is_refused(self):
        model = beam(6, "pinned", "pinned", pieces=2, inextensible=True)
        model.add_settlement(3, ux=0.01)
        with pytest.raises(kingpost.InputError, match="would change the length of inextensible members 1 and 2"):
            kingpost.solve(model)

    @pytest.mark.parametrize("kink", [0, 1e-12, 1e-10, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4])
    def test_a_beam_that_is_straight_but_for_rounding_bends_or_is_not_silent(self, kink):
        model = beam(6, "pinned", "pinned", pieces=2, inextensible=True)
        model.nodes[1].y = kink
        model.add_nodal_load(2, fy=-10)
        if kink <= 1e-7:
            assert kingpost.solve(model)["1"].member(1).j["mz"] == approx(15, rel=1e-6)
        else:  # the exact constraint makes it a flat arch
            with pytest.raises((kingpost.UnstableError, kingpost.KingpostWarning)), warnings.catch_warnings():
                warnings.filterwarnings("error", ".*nearly a mechanism")
                kingpost.solve(model)

    def test_temperature_still_lengthens_it(self):
        model = beam(6, "pinned", "uy", inextensible=True)
        model.add_temperature(1, 50)
        assert kingpost.solve(model)["1"].displacement(2)["ux"] == approx(1.2e-5 * 50 * 6, rel=1e-13)

    def test_a_shallow_arch_of_many_links(self):
        count = 60
        points = [(x, 0.05 * x * (20 - x) / 100) for x in np.linspace(0, 20, count + 1)]
        model = frame(points, [(k, k + 1) for k in range(1, count + 1)], inextensible=True)
        model.add_support(1, "pinned")
        model.add_support(count + 1, "pinned")
        for node in range(2, count + 1):
            model.add_nodal_load(node, fy=-20 / count)
        case = kingpost.solve(model)["1"]
        # The polygon is the loads' funicular, so nothing bends.
        assert case.reaction(1)["fx"] == approx(20**2 / (8 * 0.05), rel=1e-10)
        assert np.abs(case.end_forces[:, :, 2]).max() < 1e-9
