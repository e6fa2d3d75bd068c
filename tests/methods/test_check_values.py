"""The worked examples of the courses, and closed forms, through each method's own arithmetic."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import kingpost
from kingpost.solver.methods.assembly import Assembly
from kingpost.solver.methods.cross import Cross
from kingpost.solver.methods.force import Force
from kingpost.solver.methods.gauss_seidel import GaussSeidel
from kingpost.solver.methods.redundants import with_redundants
from kingpost.solver.methods.slope_deflection import SlopeDeflection
from kingpost.solver.methods.stiffness import Stiffness
from kingpost.solver.methods.structure.bending import Bending
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton
from kingpost.solver.methods.structure.unknowns import without_axial_strain
from kingpost.solver.methods.unit_load import Target, deflection, strain_energy, unit_state
from support import assert_matches, every_case, load_case, model_of
from support.coursework import as_case, beam, reference


def fixed_end_forces(model):
    skeleton = Skeleton(model)
    return Stiffness(skeleton).solve(Loading(skeleton, "1")).fixed.end_forces[0]


def frame_of(model):
    return Bending(Skeleton(without_axial_strain(model)))


@every_case
@pytest.mark.parametrize("method", [Stiffness, Assembly, Force])
def test_the_reference_cases(case_file, method):
    case = load_case(case_file)
    skeleton = Skeleton(model_of(case))
    states = [method(skeleton).solve(Loading(skeleton, each["id"])).state for each in case["expected"]]
    assert_matches([as_case(state) for state in states], case["expected"], case["tolerance"])


@pytest.mark.parametrize("method", [Stiffness, Assembly])
def test_stiffness_matrices(method):
    assert_allclose(method(Skeleton(reference("four-springs-in-line"))).K, [[3, -2], [-2, 3]])
    assert_allclose(method(Skeleton(reference("five-bar-fan"))).K, np.diag([1.0649, 3.1382]), atol=5e-5)


def test_the_rows_of_a_frame_member():
    model = beam([3], ["", ""], A=2.0, Iz=7.0)
    model.nodes[1].y = 4.0
    skeleton, c, s, L = Skeleton(model), 0.6, 0.8, 5
    rows = [[-c, -s, 0, c, s, 0], [-s / L, c / L, 1, s / L, -c / L, 0], [-s / L, c / L, 0, s / L, -c / L, 1]]
    assert_allclose(skeleton.a, rows, atol=1e-15)
    assert_allclose(skeleton.k, np.array([[2, 0, 0], [0, 28, 14], [0, 14, 28]]) / L)


def test_bandwidth_and_cholesky_factor():
    method = Assembly(Skeleton(reference("four-springs-in-line")))
    assert_allclose(method.L, [[3**0.5, 0], [-2 / 3**0.5, (5 / 3) ** 0.5]])
    assert method.half_bandwidth == 2
    assert Assembly(Skeleton(reference("five-bar-fan"))).half_bandwidth == 1


def test_fixed_end_forces():
    L, a, b = 7.0, 2.0, 5.0
    uniform, point, triangle, couple = (beam([L], ["fixed", "fixed"]) for _ in range(4))
    uniform.add_distributed_load("AB", "y", 1)
    point.add_point_load("AB", "y", 1, a)
    triangle.add_distributed_load("AB", "y", 0, w2=1)
    couple.add_point_moment("AB", "z", 1, a)
    table = [
        (uniform, [-L / 2, -(L**2) / 12, -L / 2, L**2 / 12]),
        (point, [-(b**2) * (L + 2 * a) / L**3, -a * b**2 / L**2, -(a**2) * (L + 2 * b) / L**3, a**2 * b / L**2]),
        (triangle, [-3 * L / 20, -(L**2) / 30, -7 * L / 20, L**2 / 20]),
        (couple, [6 * a * b / L**3, b * (2 * a - b) / L**2, -6 * a * b / L**3, a * (2 * b - a) / L**2]),
    ]
    for model, expected in table:
        assert_allclose(fixed_end_forces(model)[[1, 2, 4, 5]], expected)


def test_temperature_and_misfit():
    model = beam([4], ["fixed", "fixed"], A=3.0, Iz=5.0)
    model.materials[0].alpha = 0.01
    model.add_temperature("AB", 10, gradient_y=2)
    model.add_misfit("AB", 0.2)
    axial = 3 * 0.01 * 10 + 3 * 0.2 / 4
    assert_allclose(fixed_end_forces(model), [axial, 0, -0.1, -axial, 0, 0.1], atol=1e-15)


def stepped(L):
    model = beam([L], ["fixed", "fixed"])
    model.add_section("heavy", A=2, Iz=8)
    model.members.clear()
    steps = [{"length": L / 4, "section": "s"}, {"length": 3 * L / 4, "section": "heavy"}]
    model.add_member("AB", "A", "B", segments=steps)
    return model


def test_stepped_member():
    expected = [[1.6, 0, 0], [0, 43.9714, -32.4789], [0, -32.4789, 26.8992]]
    assert_allclose(Assembly(Skeleton(stepped(1))).local[0][3:, 3:], expected, atol=5e-5)
    model = stepped(8)
    model.add_distributed_load("AB", "y", -3)
    assert_allclose(fixed_end_forces(model)[[2, 5]], [9.182, -20.659], atol=5e-4)


@pytest.mark.parametrize(
    ("depths", "features", "expected"),
    [
        ([0.6, 0.3], {"section": "0", "section_j": "1"}, [69.3147, 32710.6, 10000, 5000]),
        (
            [0.55, 0.45, 0.35],
            {"segments": [{"length": 2, "section": name} for name in "012"]},
            [68.975, 34294.6, 10355.8, 4837.0],
        ),
    ],
)
def test_tapered_member(depths, features, expected):
    model = beam([6], ["fixed", ""])
    for k, depth in enumerate(depths):
        model.add_section(k, shape="rectangle", width=0.2, depth=depth)
    model.members.clear()
    model.add_member("AB", "A", "B", **features)
    f = Skeleton(model).elements[0].cantilever_flexibility
    assert_allclose([f[0, 0], f[1, 1], f[1, 2], f[2, 2]], expected, rtol=1e-5)


def test_shear_deformation():
    model = beam([2], ["fixed", "fixed"], Ay=5.0)
    model.materials[0].G = 0.4
    c = 3 / (0.4 * 5 * 2**2)
    near, far = 2 * (1 + c) / (1 + 4 * c), (1 - 2 * c) / (1 + 4 * c)
    assert_allclose(Skeleton(model).k[1:, 1:], [[near, far], [far, near]])


def test_rigid_zones():
    model = beam([5.5], ["fixed", "fixed"])
    model.members[0].rigid_i, model.members[0].rigid_j = 1.0, 0.5
    a, b = 1 / 4, 0.5 / 4
    far = (1 + 3 * a + 3 * b + 6 * a * b) / 2
    assert_allclose(Skeleton(model).k[1:, 1:], [[1 + 3 * a + 3 * a**2, far], [far, 1 + 3 * b + 3 * b**2]])


@pytest.mark.parametrize(("release", "terms"), [("rz", [3 / 8, 3 / 4, 3 / 2]), ("uy", [0, 0, 1 / 2])])
def test_end_releases(release, terms):
    model = beam([2], ["fixed", "fixed"])
    model.members[0].releases_j = (release,)
    K = Assembly(Skeleton(model)).local[0]
    assert_allclose([K[1, 1], K[1, 2], K[2, 2]], terms, atol=1e-15)


@pytest.mark.parametrize(
    ("name", "sways"),
    [("portal-inextensible", ["1:ux"]), ("two-storey-frame-transfer-beam", ["1:ux", "2:uy", "4:ux"])],
)
def test_sways_follow_the_rotations(name, sways):
    labels = Stiffness(Skeleton(reference(name))).unknowns.labels
    assert labels[-len(sways) :] == sways
    assert all(label.endswith("rz") for label in labels[: -len(sways)])


def test_force_method_on_four_springs():
    method = with_redundants(reference("four-springs-in-line"), ["3", "4"])
    assert_allclose(method.flexibility, [[3, 2], [2, 3]])
    assert_allclose(method.solve(Loading(method.skeleton, "1")).R, [-1, -1])
    with pytest.raises(kingpost.UsageError, match="primary structure is unstable"):
        with_redundants(reference("four-springs-in-line"), ["1", "2"])


def test_force_method_on_ten_bars():
    method = with_redundants(reference("ten-bar-truss-two-redundants"), ["9", "10"])
    case = method.solve(Loading(method.skeleton, "1"))
    assert_allclose(method.flexibility, [[8, -7], [-7, 9]])
    assert_allclose(case.gaps, [-6.6667, 10], atol=5e-5)
    assert_allclose(case.R, [-0.4348, -1.4493], atol=5e-5)
    assert_allclose(case.closure, 0, atol=1e-12)


def test_a_settling_prop_as_the_redundant():
    model = beam([4], ["fixed", "uy"])
    model.add_distributed_load("AB", "y", -3)
    model.add_settlement("B", uy=-2)
    method = with_redundants(model, ["B:fy"])
    assert_allclose(method.flexibility, [[4**3 / 3]])
    assert_allclose(method.solve(Loading(method.skeleton, "1")).R, [3 * 3 * 4 / 8 - 3 * 2 / 4**3])


def found_by_unit_load(model, case, target):
    method = Force(Skeleton(model))
    return deflection(method.solve(Loading(method.skeleton, case)).state, unit_state(method, target)).value


def test_unit_load_on_nine_bars():
    model = reference("nine-bar-truss-deflections")
    assert found_by_unit_load(model, "P", Target("a", 1)) == approx(-0.031852, abs=5e-7)
    assert found_by_unit_load(model, "P", Target("b", 1)) == approx(-0.052481, abs=5e-7)


def test_unit_load_within_a_span():
    model = beam([6], ["fixed", "fixed"])
    model.add_distributed_load("AB", "y", -2)
    assert found_by_unit_load(model, "1", Target("AB", 1, 3.0)) == approx(-2 * 6**4 / 384)


def test_strain_energy_of_a_cantilever():
    model = beam([500], ["fixed", ""], A=0, Iz=0, shape="rectangle", depth=30, width=10, shear_deformation=True)
    model.materials[0].G = 1 / 2.6
    model.add_nodal_load("B", fx=1, fy=1)
    skeleton = Skeleton(model)
    axial, shear, *_, bending = strain_energy(Force(skeleton).solve(Loading(skeleton, "1")).state).members[0]
    assert shear / bending == approx(0.00281, abs=5e-6)
    assert axial / bending == approx(0.0009)


def test_gauss_seidel_sweeps():
    sweeps = GaussSeidel(np.array([[10.0, 1, -2], [-1, 8, 1], [2, -3, 20]])).solve(np.array([6.0, 18, 56]))
    expected = [(0.6, 2.325, 3.0888), (0.9853, 1.9871, 2.9995), (1.0012, 2.0002, 2.9999)]
    assert_allclose(sweeps.values[:3], expected, atol=6e-5)
    assert_allclose(sweeps.values[-1], [1, 2, 3], rtol=1e-4)


@pytest.mark.parametrize("method", [Cross, SlopeDeflection])
def test_two_spans(method):
    frame = frame_of(reference("two-span-beam-fixed-ends-point-loads"))
    case = method(frame).solve(Loading(frame.skeleton, "1"))
    assert_allclose(case.locked.moments, [93.75, -93.75, 72, -108])
    assert_allclose(case.moments, [99.1875, -82.875, 82.875, -102.5625])


def test_the_rows_of_moment_distribution():
    model = beam([4, 4], ["fixed", "uy", "uy"])
    model.add_distributed_load("AB", "y", -12)
    method = Cross(frame_of(model))
    assert_allclose(method.factors, [0, 0.5, 0.5, 1])
    assert_allclose(method.carry_over, 0.5)
    steps = method.solve(Loading(method.frame.skeleton, "1")).propped.steps
    assert_allclose(steps[:3], [[0, 8, 8, 0], [4, 0, 0, 4], [0, 0, 0, -4]], atol=1e-12)


@pytest.mark.parametrize("method", [Cross, SlopeDeflection])
def test_a_swaying_portal(method):
    frame = frame_of(reference("portal-extensible"))
    moments = method(frame).solve(Loading(frame.skeleton, "1")).moments
    assert_allclose(moments[2:], [3.200, 6.711, 6.504, -6.711], atol=4e-3)


def test_an_overhang_is_statics_and_not_a_sway():
    model = beam([6, 1, 1], ["fixed", "uy", "", ""])
    model.add_nodal_load("D", fy=-5)
    frame = frame_of(model)
    assert frame.labels == ["B:rz"]
    assert_allclose(Cross(frame).solve(Loading(frame.skeleton, "1")).moments, [-5, -10, 10, -5, 5, 0], atol=1e-12)
