"""Plastic collapse, against closed forms and the static theorem."""

import os
import zipfile

import numpy as np
import pytest
from pytest import approx

import kingpost
from kingpost.formats.common.collapse_figure import collapse_tables
from kingpost.solver.methods.force import Force
from kingpost.solver.methods.plastic import collapse as collapsing
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton
from support import SAMPLES
from support.coursework import beam, in_some_units, random_building, text_of, warnings_of


def collapse(model, case="1"):
    skeleton = Skeleton(collapsing.loads_alone(model))
    found = collapsing.collapse(Force(skeleton), Loading(skeleton, case))
    assert found.is_confirmed
    return found


def order(found):
    return [[found.history.sections.label(hinge.first) for hinge in stage.formed] for stage in found.history.stages]


def test_fixed_ends_under_a_uniform_load():
    model = beam([5], ["fixed", "fixed"], Mp=22.717, M_yield=18.188)
    model.add_distributed_load("AB", "y", -1)
    found = collapse(model)
    assert order(found) == [["AB@A", "AB@B"], ["AB@2.5"]]
    assert found.factor == approx(16 * 22.717 / 25)
    assert [found.factor, found.history.first_yield, found.safety_factor] == approx([14.54, 8.73, 1.67], abs=5e-3)


def test_propped_cantilever_under_a_central_load():
    model = beam([5], ["fixed", "uy"], Mp=22.717, M_yield=18.188)
    model.add_point_load("AB", "y", -1, 2.5)
    found = collapse(model)
    assert order(found) == [["AB@A"], ["AB@2.5"]]
    assert [found.factor, found.history.first_yield, found.safety_factor] == approx([27.26, 19.40, 1.41], abs=5e-3)


def test_a_shape_and_a_yield_stress_give_both_moments():
    model = beam([4], ["pinned", "uy"], A=0, Iz=0, shape="rectangle", width=0.1, depth=0.2)
    model.materials[0].Fy = 1000
    model.add_point_load("AB", "y", -1, 2)
    found = collapse(model)
    assert found.factor == approx(1000 * 0.1 * 0.2**2 / 4)
    assert found.safety_factor == approx(1.5)


def test_a_hinge_follows_the_peak_of_moment():
    """The span hinges first, at 7L/16, and must reach (√2 − 1)L."""
    model = beam([8, 8], ["pinned", "uy", "uy"], Mp=1.0)
    model.add_distributed_load("AB", "y", -1)
    found = collapse(model)
    span, x = found.history.hinges[0], found.history.sections.x
    assert span.formed == approx(512 / 49 / 64)
    assert [x[span.first], x[span.last]] == approx([3.5, 8 * (2**0.5 - 1)], abs=4e-3)
    assert found.factor == approx((6 + 4 * 2**0.5) / 64, rel=1e-6)
    assert len(found.history.hinges) == 2
    assert "moves to AB@3.31" in text_of(kingpost.solve(model, steps="plastic").working[0])


def portal(Mp, beam_Mp, H, V):
    model = beam([], ["fixed"], Mp=Mp)
    model.add_section("beam", A=1, Iz=1, Mp=beam_Mp)
    for id, x, y in (("B", 0, 4), ("C", 8, 4), ("D", 8, 0)):
        model.add_node(id, x, y)
    for ends, section in (("AB", "s"), ("BC", "beam"), ("DC", "s")):
        model.add_member(ends, *ends, section=section, inextensible=True)
    model.add_support("D", "fixed")
    model.add_nodal_load("B", fx=H)
    model.add_point_load("BC", "y", -V, 4)
    return model


@pytest.mark.parametrize(("H", "V"), [(1, 1), (1, 0.2), (0.1, 1), (1, 2), (1, 0.5), (0, 1)])
@pytest.mark.parametrize("beam_Mp", [0.6, 1.0, 1.7])
def test_a_portal_fails_by_the_weakest_of_its_three_mechanisms(H, V, beam_Mp):
    knee = min(1, beam_Mp)
    sway = (2 + 2 * knee) / (4 * H) if H else np.inf
    span, combined = (2 * knee + 2 * beam_Mp) / (4 * V), (2 + 2 * knee + 2 * beam_Mp) / (4 * H + 4 * V)
    assert collapse(portal(1.0, beam_Mp, H, V)).factor == approx(min(sway, span, combined))


def test_two_members_that_reach_mp_together_make_one_hinge():
    model = beam([2, 2], ["fixed", "", "uy"], Mp=1.0)
    model.add_nodal_load("B", fy=-1)
    found = collapse(model)
    assert order(found) == [["AB@A"], ["AB@B"]]
    assert "BC@B reaches Mp with it" in text_of(kingpost.solve(model, steps="plastic").working[0])


def test_a_couple_on_a_joint_needs_both_hinges():
    model = beam([1, 3], ["fixed", "uy", "fixed"], Mp=1.0)
    model.add_nodal_load("B", mz=1)
    found = collapse(model)
    assert order(found) == [["AB@B"], ["BC@B"]]
    assert found.factor == approx(2)


def test_a_hinge_that_would_turn_backwards_locks():
    """Hinges at B, C and A look like a mechanism at 11, but C would turn against its moment. A, B and D make one."""
    model = beam([1, 1, 1], ["fixed", "", "", "fixed"], Mp=10.0)
    model.add_section("weak", A=1, Iz=1, Mp=1.0)
    model.members[1].section = "weak"
    model.add_nodal_load("B", fy=-1.0)
    model.add_nodal_load("C", fy=-0.7)
    found = collapse(model)
    assert order(found) == [["BC@B"], ["BC@C"], ["AB@A"], ["CD@D"]]
    assert [hinge.unloaded for hinge in found.history.hinges] == [None, approx(10 + 2 - 1), None, None]
    assert found.factor == approx((10 + 1.5 + 10 / 2) / (1 + 0.7 / 2))
    assert "BC@C would now turn against" in text_of(kingpost.solve(model, steps="plastic").working[0])


def test_a_tapered_cantilever_fails_away_from_its_root():
    """With the depth 1 at the tip and 4 at the root, M/Mp peaks where it is 2."""
    model = beam([3], ["", "fixed"], A=0, Iz=0, shape="rectangle", width=4, depth=1)
    model.materials[0].Fy = 1
    model.add_section("root", shape="rectangle", width=4, depth=4)
    model.members[0].section_j = "root"
    model.add_nodal_load("A", fy=-1)
    assert collapse(model).factor == approx(4, rel=1e-6)


@pytest.mark.parametrize("seed", range(10 * int(os.environ.get("KINGPOST_FUZZ", "1"))))
def test_random_frames_meet_the_static_theorem(seed):
    try:
        results = kingpost.solve(in_some_units(random_building(seed), seed), steps="plastic", steps_case="load")
    except kingpost.UnstableError:
        pytest.skip("its random releases make a mechanism")
    assert all("axial force alone" in each for each in warnings_of(results))
    assert "The three agree" in text_of(results.working[0])
    assert "Los tres coinciden" in text_of(results.working[0], "es")


def test_a_factor_that_the_static_theorem_does_not_confirm_is_flagged(monkeypatch):
    monkeypatch.setattr(collapsing, "static_factor", lambda _: 1.0)
    results = kingpost.solve(kingpost.read(SAMPLES / "portal.json"), steps="plastic")
    assert "not confirmed" in warnings_of(results)[0]
    assert "NOT CONFIRMED" in text_of(results.working[0])
    assert "The collapse factor is" not in text_of(results.working[0])


def test_loads_that_need_no_bending_have_no_collapse_factor():
    model = beam([4], ["fixed", "uy"], Mp=1.0)
    model.add_nodal_load("B", fx=1)
    assert "no mechanism" in warnings_of(kingpost.solve(model, steps="plastic"))[0]


def test_a_member_that_squashes_first_is_flagged():
    model = beam([4], ["fixed", ""], Mp=4.0)
    model.materials[0].Fy = 10
    model.add_nodal_load("B", fx=-11, fy=-1)
    assert "axial force alone yields member AB" in warnings_of(kingpost.solve(model, steps="plastic"))[0]


def test_a_settlement_is_left_out_and_said_so():
    model = beam([4], ["fixed", "uy"], Mp=1.0)
    model.add_point_load("AB", "y", -1, 2)
    model.add_settlement("B", uy=-1)
    results = kingpost.solve(model, steps="plastic")
    assert "left out" in warnings_of(results)[0]
    assert "The collapse factor is λ = 1.5." in text_of(results.working[0])


def shape_of(results):
    (table,) = collapse_tables(results.working[0].blocks)
    return list(zip(*(column.values for column in table.columns), strict=True))


def test_the_shape_of_the_mechanism_is_tabled_and_drawn(tmp_path):
    """A unit kink at the middle of a span of 5 drops it by 5/4."""
    model = beam([5], ["fixed", "uy"], Mp=1.0)
    model.add_point_load("AB", "y", -1, 2.5)
    results = kingpost.solve(model, steps="plastic")
    assert shape_of(results) == [
        ("AB", "AB@A", 1, 0, 0, 0, 0),
        ("AB", "AB@2.5", 2, 2.5, 0, 0, approx(-1.25)),
        ("AB", "AB@B", None, 5, 0, 0, 0),
    ]
    for name in ("a.html", "a.xlsx"):
        kingpost.write(results, tmp_path / name)
    assert "<title>Shape of the mechanism, case 1</title>" in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert b"Shape of the mechanism" in zipfile.ZipFile(tmp_path / "a.xlsx").read("xl/drawings/drawing1.xml")
