"""Shapes against a fine grid of points, handbook torsion coefficients, and steel tables."""

import numpy as np
import pytest

import kingpost
from kingpost import Section
from kingpost.model.shapes import by_properties, rectangle, shape_properties
from support.structures import E, beam, frame

FLANGED = {"depth": 0.4, "width": 0.2, "web": 0.02, "flange": 0.04}
# Each shape's dimensions, and which points (y, z) lie in it.
OUTLINES = {
    "rectangle": ({"depth": 0.4, "width": 0.2}, lambda y, z: abs(z) < 0.1),
    "circle": ({"diameter": 0.4}, lambda y, z: np.hypot(y, z) < 0.2),
    "pipe": ({"diameter": 0.4, "wall": 0.05}, lambda y, z: abs(np.hypot(y, z) - 0.175) < 0.025),
    "box": (FLANGED, lambda y, z: (abs(z) < 0.1) & ((abs(z) > 0.08) | (abs(y) > 0.16))),
    "I": (FLANGED, lambda y, z: (abs(z) < 0.1) & ((abs(z) < 0.01) | (abs(y) > 0.16))),
    "T": (FLANGED, lambda y, z: (abs(z) < 0.1) & ((abs(z) < 0.01) | (y > 0.16))),
    "T thin": (FLANGED | {"flange": 0.01}, lambda y, z: (abs(z) < 0.1) & ((abs(z) < 0.01) | (y > 0.19))),
    "channel": (FLANGED, lambda y, z: (abs(z) < 0.1) & ((z < -0.08) | (abs(y) > 0.16))),
}


@pytest.mark.parametrize("name", OUTLINES)
def test_properties_are_those_of_the_outline(name):
    dimensions, inside = OUTLINES[name]
    y, z = np.meshgrid(*[(np.arange(1000) + 0.5) * 0.0004 - 0.2] * 2)
    y, z, cell = y[inside(y, z)], z[inside(y, z)], 0.0004**2
    Iz = np.sum((y - y.mean()) ** 2) * cell
    expected = len(y) * cell, Iz, np.sum((z - z.mean()) ** 2) * cell, np.sum(abs(y - np.median(y))) * cell
    found = shape_properties(Section("s", shape=name.split()[0], **dimensions))
    assert (found.A, found.Iz, found.Iy, found.Zz) == pytest.approx(expected, rel=3e-4)
    assert found.Sz == pytest.approx(Iz / (abs(y - y.mean()).max() + 0.0002), rel=3e-4)


@pytest.mark.parametrize(("ratio", "beta"), [(1, 0.141), (1.5, 0.196), (2, 0.229), (5, 0.291), (10, 0.312)])
def test_torsion_of_a_rectangle_is_saint_venants(ratio, beta):
    assert rectangle(ratio, 1).J / ratio == pytest.approx(beta, abs=5e-4)
    assert rectangle(1, ratio).J == rectangle(ratio, 1).J


def test_torsion_of_thin_walls():
    thin = {"depth": 1.0, "width": 0.5, "web": 1e-4, "flange": 2e-4}
    J = {shape: shape_properties(Section("s", shape=shape, **thin)).J for shape in ("box", "I", "T", "channel")}
    open_walls = {"I": 3e-12, "channel": 3e-12, "T": 5e-12 / 3}  # the sum of b t³/3
    assert pytest.approx({"box": 4 * 0.5**2 / (2 / 1e-4 + 1 / 2e-4), **open_walls}, rel=1e-3, abs=0) == J


def test_shear_areas_count_only_on_request_and_a_stated_value_wins():
    section = Section("s", shape="rectangle", depth=0.6, width=0.2, Iz=1e-3)
    plain = by_properties(section, "plane_frame", Fy=100)
    assert (plain.Iz, plain.Ay, plain.Mp, plain.M_yield) == pytest.approx((1e-3, 0, 1.8, 1.2))
    section.shear_deformation = True
    assert by_properties(section, "plane_frame").Ay == pytest.approx(0.1)


@pytest.mark.parametrize(("kind", "force"), [("plane_frame", "fy"), ("grid", "fz")])
def test_the_depth_resists_the_load_in_a_frame_and_in_a_grid(kind, force):
    model = beam(3, "fixed", None, kind=kind)
    model.sections = [Section("s", shape="rectangle", depth=0.6, width=0.2)]
    model.add_nodal_load(2, **{force: 1})
    assert kingpost.solve(model)["1"].displacement(2)[f"u{force[1]}"] == pytest.approx(9 / (E * 0.0036), rel=1e-12)


def test_a_beam_that_lies_flat_in_space_is_pointed_out():
    model = frame([(0, 0, 0), (3, 0, 0)], [(1, 2)], "space_frame")
    model.sections = [Section("s", shape="rectangle", depth=0.6, width=0.2)]
    model.add_support(1, "fixed")
    model.add_nodal_load(2, fz=1)
    assert "no y_axis" in kingpost.solve(model).diagnostics[0].message
    model.members[0].y_axis = (0, 0, 1)
    assert not kingpost.solve(model).diagnostics
