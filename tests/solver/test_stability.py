"""Sound structures must solve, however slender or stiff, and mechanisms must never give numbers in silence."""

import numpy as np
import pytest

import kingpost
from kingpost.model.units import scaled
from support import run
from support.structures import A, E, I, beam, frame

approx = pytest.approx
# From kN and m: as they are, to N and mm, and to MN and km.
in_any_units = pytest.mark.parametrize(("force", "length"), [(1, 1), (1e3, 1e3), (1e-3, 1e-3)])
PANEL = [(0, 0), (0, 3), (4, 3), (4, 0)]


def refusal(model):
    with pytest.raises(kingpost.UnstableError) as caught:
        kingpost.solve(model)
    return str(caught.value)


def statuses(model, folder):
    kingpost.write(model, folder / "model.json")
    return tuple(run(command, folder / "model.json").status for command in ("solve", "check"))


def king_post(kind, releases):
    points, ends = [(0, 0), (4, 0), (8, 0), (4, 3)], [(1, 2), (2, 3), (1, 4), (4, 3), (2, 4)]
    model = frame(points, ends, kind, releases_i=releases, releases_j=releases)
    held = ["uz"] if kind == "space_frame" else []
    for node, fixed in ((1, ["ux", "uy"]), (2, []), (3, ["uy"]), (4, [])):
        model.add_support(node, fixed + held)
    model.add_nodal_load(2, fy=-12)
    return model


def panel(**load):
    model = frame(PANEL, [(1, 2), (2, 3), (3, 4), (4, 1)], "plane_truss")
    model.add_support(1, "pinned")
    model.add_support(4, "uy")
    model.add_nodal_load(2, **load)
    return model


@in_any_units
@pytest.mark.parametrize(("kind", "releases"), [("plane_frame", ["rz"]), ("space_frame", ["ry", "rz"])])
def test_a_truss_of_hinged_frame_members(kind, releases, force, length, tmp_path):
    model = scaled(king_post(kind, releases), force, length)
    results = kingpost.solve(model)
    assert results["1"].N / force == approx([8, 8, -10, -10, 12])
    assert results["1"].displacement(2)["rz"] == 0
    assert (results.diagnostics, results.indeterminacy) == ([], 0)
    assert statuses(model, tmp_path) == (0, 0)


def test_a_moment_on_a_node_where_every_member_is_hinged():
    model = king_post("plane_frame", ["rz"])
    model.add_nodal_load(4, mz=1e-3)
    assert "node 4 turns in rz" in refusal(model)


@in_any_units
@pytest.mark.parametrize("slope", [0, 0.6])
def test_a_cantilever_in_a_thousand_members(force, length, slope):
    cos, sin = np.cos(slope), np.sin(slope)
    model = frame([(x * cos, x * sin) for x in np.linspace(0, 10, 1001)], [(k, k + 1) for k in range(1, 1001)])
    model.add_support(1, "fixed")
    model.add_nodal_load(1001, fx=5 * sin, fy=-5 * cos)
    results = kingpost.solve(scaled(model, force, length))
    assert results["1"].displacement(1001)["uy"] / length == approx(-cos * 5 * 10**3 / (3 * E * I), rel=1e-8)
    assert results["1"].end_forces[:, 0, 1] / force == approx(np.full(1000, 5), rel=1e-8)
    assert not results.diagnostics


def stiff_portal(contrast):
    model = frame(PANEL, [(1, 2), (2, 3), (4, 3)])
    model.add_section("stiff", A=A * contrast, Iz=I * contrast)
    model.members[1].section = "stiff"
    model.add_support(1, "pinned")
    model.add_support(4, "pinned")
    model.add_nodal_load(2, fx=10)
    return model


@in_any_units
def test_a_portal_with_a_very_stiff_beam(force, length):
    results = kingpost.solve(scaled(stiff_portal(1e8), force, length))
    sway = 5 * 3**3 / (3 * E * I) + 2 * 7.5 * 3 / (E * A) * 3 / 4
    assert results["1"].displacement(2)["ux"] / length == approx(sway, rel=1e-7)
    assert results["1"].N / force == approx([7.5, -5, -7.5], rel=1e-7)
    assert not results.diagnostics


@pytest.mark.parametrize("contrast", [1e10, 1e12, 1e14, 1e16, 1e20])
def test_a_hopeless_contrast_is_right_or_is_not_silent(contrast):
    model = stiff_portal(contrast)
    model.add_node("apex", 1.3, 4.1)
    for name, node in (("left", 2), ("right", 3)):
        model.add_member(name, node, "apex", section="stiff")
    reference = model.replace(sections=stiff_portal(1e7).sections)
    expected = kingpost.solve(reference)["1"].end_forces
    try:
        results = kingpost.solve(model)
    except kingpost.UnstableError as error:
        assert "ill-conditioned" in str(error)
    else:
        warned = any("ill-conditioned" in each.message for each in results.diagnostics)
        assert warned or results["1"].end_forces == approx(expected, abs=1e-3 * np.abs(expected).max())


@in_any_units
def test_a_hinge_at_midspan(force, length):
    model = beam(8, "pinned", "uy", pieces=2)
    model.members[0].releases_j = ("rz",)
    model.add_distributed_load(1, "Y", -5)
    message = refusal(scaled(model, force, length))
    assert "node 2 moves in uy" in message
    assert "too many hinges" in message


@in_any_units
def test_a_panel_pushed_sideways(force, length, tmp_path):
    model = scaled(panel(fx=1), force, length)
    assert "nodes 2 and 3 move in ux" in refusal(model)
    assert statuses(model, tmp_path) == (3, 3)


def test_the_least_push_beside_a_large_load_is_still_refused():
    assert "nodes 2 and 3 move in ux" in refusal(panel(fx=1e-7, fy=-1))


def test_a_mechanism_on_which_no_load_works(tmp_path):
    model = panel(fy=-7)
    with pytest.warns(kingpost.KingpostWarning, match="nodes 2 and 3 move in ux.*not unique"):
        results = kingpost.solve(model)
    assert approx([-7, 0, 0, 0]) == results["1"].N
    assert results["1"].displacement(2) == approx({"ux": 0, "uy": -7 * 3 / (E * A)})
    assert results.indeterminacy == 0
    assert statuses(model, tmp_path) == (0, 3)


def test_no_supports():
    model = frame(PANEL, [(1, 2), (2, 3), (4, 3)])
    model.add_nodal_load(2, fx=1)
    assert "no supports" in refusal(model)


def test_a_free_body_under_balanced_loads():
    model = frame([(0, 0, 0), (1, 2, 2)], [(1, 2)], "space_frame")
    model.add_nodal_load(1, fx=-1, fy=-2, fz=-2)
    model.add_nodal_load(2, fx=1, fy=2, fz=2)
    results = kingpost.solve(model)
    assert approx([3]) == results["1"].N
    assert len(results.mechanisms) == 5  # the sixth only turns the nodes


def test_a_loaded_part_that_is_not_attached():
    model = frame([(0, 0), (3, 0), (3.001, 0), (6, 0)], [(1, 2), (3, 4)])
    model.add_support(1, "fixed")
    model.add_nodal_load(4, fy=-1)
    message = refusal(model)
    assert "not attached" in message
    assert "Nodes 3 and 2 are 0.001 apart" in message


def test_a_node_that_no_member_touches(tmp_path):
    model = king_post("plane_frame", [])
    model.add_node("stray", 9, 9)
    with pytest.warns(kingpost.KingpostWarning, match="no member touches node stray"):
        assert not kingpost.solve(model).mechanisms
    assert statuses(model, tmp_path) == (0, 0)
    model.add_nodal_load("stray", fx=1)
    assert "node stray moves in ux" in refusal(model)


def toggle(rise, origin=0.0):
    points = [(origin, origin), (origin + 1 - 0.3 * rise, origin + 0.3 + rise), (origin + 2, origin + 0.6)]
    model = frame(points, [(1, 2), (2, 3)], "plane_truss")
    model.add_support(1, "pinned")
    model.add_support(3, "pinned")
    model.add_nodal_load(2, fy=-1)
    return model


@pytest.mark.parametrize(("rise", "origin"), [(0, 0), (0, 5e6), (1e-9, 0), (2e-7, 0)])
def test_bars_in_line(rise, origin):
    assert "node 2 moves" in refusal(toggle(rise, origin))


def test_bars_in_line_but_for_rounding():
    with pytest.warns(kingpost.KingpostWarning, match="nearly a mechanism: node 2"):
        kingpost.solve(toggle(1e-5))
    assert not kingpost.solve(toggle(0.01)).diagnostics


def lattice(bays, braced, kind="plane_truss"):
    """Turned off the axes, so that no mechanism shows on the matrix's diagonal."""
    along, up = np.array([0.8, 0.6, 0]), np.array([-0.6, 0.8, 0] if kind == "plane_truss" else [-0.36, 0.48, 0.8])
    numbers = np.arange(1, (bays + 1) ** 2 + 1).reshape(bays + 1, -1)
    ends = [
        *zip(numbers[:-1].flat, numbers[1:].flat, strict=True),
        *zip(numbers[:, :-1].flat, numbers[:, 1:].flat, strict=True),
    ]
    ends += [(numbers[row, column], numbers[row + 1, column + 1]) for row in braced for column in range(bays)]
    model = frame([row * up + column * along for row, column in np.ndindex(numbers.shape)], ends, kind)
    for node in numbers[0]:
        model.add_support(node, "pinned")
    return model, numbers[-1, -1], along, up


def load(model, node, vector):
    model.load_cases = []
    model.add_nodal_load(node, **dict(zip(("fx", "fy", "fz"), vector, strict=True)))
    return model


def test_one_unbraced_storey_in_a_large_lattice():
    model, corner, along, up = lattice(40, braced=[row for row in range(40) if row != 17])
    assert "unstable" in refusal(load(model, corner, along))
    assert len(kingpost.solve(load(model, corner, up)).mechanisms) == 1


@pytest.mark.parametrize("kind", ["plane_truss", "space_truss"])
def test_many_mechanisms_at_once(kind):
    model, corner, along, up = lattice(20, braced=[], kind=kind)
    results = kingpost.solve(load(model, corner, up))
    assert np.sort(results["1"].N)[::-1] == approx([1] * 20 + [0] * 820, abs=1e-9)
    assert results.indeterminacy == 20  # the bars between the supports
    assert "unstable" in refusal(load(model, corner, along))


def test_a_spring_is_a_support_however_soft():
    model = beam(4, "pinned", None)
    model.add_support(2, springs={"uy": 1e-6})
    model.add_nodal_load(2, fy=-1e-6)
    results = kingpost.solve(model)
    assert results["1"].displacement(2)["uy"] == approx(-1, rel=1e-9)
    assert not results.diagnostics


def test_a_determinate_structure_takes_no_force_from_heat_or_settlement():
    model = king_post("plane_frame", ["rz"])
    model.add_temperature(3, 40, case="heat")
    model.add_settlement(3, uy=-0.02, case="heat")
    case = kingpost.solve(model)["heat"]
    assert not case.end_forces.any()
    assert case.residual == 0


def test_every_node_held():
    model = beam(6, "fixed", "fixed")
    model.add_distributed_load(1, "Y", -2)
    assert kingpost.solve(model)["1"].reaction(1) == approx({"fx": 0, "fy": 6, "mz": 6})
