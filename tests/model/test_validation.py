import re

import pytest

import kingpost
from kingpost import Segment
from support.structures import beam, frame

NAN = float("nan")


def set_on(records, **fields):
    for name, value in fields.items():
        setattr(records[0], name, value)


FAULTS = [
    (lambda m: m.add_member(2, 1, 9), "member 2 runs to node 9, which does not exist"),
    (lambda m: m.add_member(2, 1, 1), "member 2 has zero length"),
    (lambda m: m.add_node(1, 3, 3), "node 1 is defined twice"),
    (lambda m: m.add_combination("1", {"1": 2}), "combination 1 is defined twice"),
    (lambda m: m.add_combination("c", {"snow": 2}), "combination c uses snow"),
    (lambda m: set_on(m.nodes, x=NAN), "node 1: x is nan"),
    (lambda m: set_on(m.nodes, z=1.0), "off the X-Y plane"),
    (lambda m: set_on(m.materials, E=-1.0), "material steel: E is negative"),
    (lambda m: set_on(m.materials, E=0.0), "material steel has no E, which member 1 needs"),
    (lambda m: set_on(m.sections, Iz=0.0), "section s has no Iz, which member 1 needs"),
    (lambda m: (set_on(m.sections, Ay=0.1), set_on(m.materials, G=0.0)), "steel has no G, which member 1 needs"),
    (lambda m: (m.add_temperature(1, 20), set_on(m.materials, alpha=0.0)), "steel has no alpha"),
    (
        lambda m: (set_on(m.load_cases, self_weight=(0, -1, 0)), set_on(m.materials, weight_density=0.0)),
        "weight_density",
    ),
    (lambda m: set_on(m.sections, shape="pipe", diameter=0.1), "needs a positive wall"),
    (lambda m: set_on(m.members, section="t"), "member 1 has section t, which does not exist"),
    (lambda m: set_on(m.members, releases_i=["ux"], releases_j=["ux"]), "member 1 releases ux at both ends"),
    (lambda m: set_on(m.members, releases_i=["rz", "uy"], releases_j=["rz"]), "frees the member itself"),
    (lambda m: set_on(m.members, rigid_i=3.0, rigid_j=3.0), "member 1 is 6 long, with rigid zones"),
    (lambda m: set_on(m.members, section="", segments=[Segment(2, "s"), Segment(3, "s")]), "segments add up to 5"),
    (lambda m: set_on(m.members, section_j="s"), "cannot be interpolated"),
    (lambda m: set_on(m.members, y_axis=(2, 0, 0)), "member 1: y_axis lies along"),
    (lambda m: set_on(m.members, y_axis=(0, 0, 1)), "member 1: y_axis leaves the X-Y plane"),
    (lambda m: m.add_support(1, "uy"), "node 1 has two supports"),
    (lambda m: set_on(m.supports, springs={"uy": 5.0}), "both fixes uy and has a spring"),
    (lambda m: m.add_point_load(1, "y", 1, a=6.1), "at 6.1 lies outside member 1"),
    (lambda m: m.add_distributed_load(1, "y", 1, a=-1), "lies outside member 1"),
    (lambda m: m.add_distributed_load(1, "y", 1, b=7), "lies outside member 1"),
    (lambda m: m.add_distributed_load(1, "y", 1, a=4, b=2), "starts at 4 and ends at 2"),
    (lambda m: m.add_distributed_load(1, "y", 1, w2=NAN), "member 1: w2 is nan"),
    (lambda m: m.add_distributed_load(1, "y", 1, b=float("inf")), "member 1: b is inf"),
    (lambda m: m.add_distributed_load(7, "y", 1), "acts on member 7, which does not exist"),
    (lambda m: m.add_distributed_load(1, "Z", 1), "member 1 has a load along Z, which a plane_frame lacks"),
    (lambda m: m.add_point_moment(1, "x", 1, a=1), "member 1 has a moment about x"),
    (lambda m: m.add_nodal_load(2, fz=1), "loads node 2 with fz, which a plane_frame lacks"),
    (lambda m: m.add_nodal_load(8, fx=1), "loads node 8, which does not exist"),
    (lambda m: m.add_temperature(1, gradient_z=4), "temperature of member 1"),
    (lambda m: m.add_settlement(2, ux=0.1), "settles node 2 in ux, which is not fixed"),
    (lambda m: set_on(m.nodes, x="4"), "wrong type"),
]


def loaded_beam():
    model = beam(6, "fixed", "uy")
    model.add_nodal_load(2, mz=1)
    return model


@pytest.mark.parametrize(("damage", "message"), FAULTS, ids=[message for _, message in FAULTS])
def test_a_fault_is_named(damage, message):
    model = loaded_beam()
    damage(model)
    with pytest.raises(kingpost.InputError, match=re.escape(message)):
        kingpost.solve(model)


def test_every_fault_is_listed_in_one_run():
    model = loaded_beam()
    model.add_member(2, 1, 9)
    model.add_point_load(1, "y", 1, a=7)
    model.add_settlement(2, ux=0.1)
    with pytest.raises(kingpost.InputError) as caught:
        kingpost.solve(model)
    assert len(caught.value.diagnostics) == 3


def test_all_that_a_bare_model_lacks_is_listed():
    model = frame([(0, 0), (1, 0)], [], "plane_truss").replace(materials=[], sections=[])
    model.add_member(1, 1, 2)
    with pytest.raises(kingpost.InputError, match=r"(?s)no section \(A\).*no material \(E\).*no loads.*no supports"):
        kingpost.solve(model)


def test_a_rounded_length_reaches_the_end():
    model = frame([(0, 0), (4, 4)], [(1, 2)])
    model.add_support(1, "fixed")
    model.add_distributed_load(1, "Y", -1, b=5.657)
    assert kingpost.solve(model)["1"].reaction(1)["fy"] == pytest.approx(32**0.5)
