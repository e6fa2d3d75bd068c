"""What must hold for any structure, on random ones with every feature."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace
from scipy.spatial.transform import Rotation

import kingpost
from kingpost import Segment
from kingpost.model.kinds import FORCES, FREEDOMS, KINDS, all_six, forces_of, internal_forces_of
from kingpost.model.units import scaled
from support import assert_matches
from support.structures import length_of, random_model

seeds = st.integers(0, 10**6)
seeded = settings(max_examples=25, derandomize=True, deadline=None, database=None)
any_model = st.builds(random_model, st.sampled_from(KINDS), seeds)


def assert_close(actual, expected, scale=None):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-9 * (scale or np.abs(expected).max()))


def assert_same_at_nodes(actual, expected):
    for got, wanted in zip(actual, expected, strict=True):
        assert_close(got.displacements[: len(wanted.displacements)], wanted.displacements)
        assert_close(got.reactions[: len(wanted.reactions)], wanted.reactions, wanted.force_scale)


@seeded
@given(any_model)
def test_equilibrium(model):
    results = kingpost.solve(model)
    for case in results:
        assert case.residual < 1e-11
        assert case.overall_residual < 1e-11
    # Node by node, from the reported end forces and the loads as given.
    case, geometry = results["nodal"], results.geometry
    total = all_six(case.reactions, model.kind)
    for load in model.load_case("nodal").nodal:
        total[geometry.node_index[load.node]] += [getattr(load, name) for name in FORCES]
    np.subtract.at(total, geometry.ends, geometry.to_global(all_six(case.end_forces, model.kind)))
    assert_close(total, 0 * total, case.force_scale)


@seeded
@given(any_model, seeds)
def test_reciprocity(model, seed):
    rng = np.random.default_rng(seed)
    loads = rng.normal(size=(2, len(model.nodes), len(forces_of(model.kind))))
    model.load_cases, model.combinations = [], []
    for case, forces in enumerate(loads):
        for node, row in zip(model.nodes, forces, strict=True):
            model.add_nodal_load(node.id, case=case, **dict(zip(forces_of(model.kind), row, strict=True)))
    first, second = kingpost.solve(model)
    own_work = np.sum(loads[0] * first.displacements)
    assert np.sum(loads[0] * second.displacements) == pytest.approx(
        np.sum(loads[1] * first.displacements), abs=1e-10 * own_work
    )


@seeded
@given(any_model, seeds)
def test_renumbering(model, seed):
    expected = kingpost.solve(model)
    for records in (model.nodes, model.members, model.supports, model.sections, model.load_cases):
        random.Random(seed).shuffle(records)
    assert_matches(kingpost.solve(model), expected, 1e-9)


@seeded
@given(any_model, st.sampled_from([1e-3, 1e3, 0.2248]), st.sampled_from([1e-3, 1e3, 39.37]))
def test_change_of_units(model, force, length):
    rotation = np.array([name[0] == "m" for name in forces_of(model.kind)])
    for got, wanted in zip(kingpost.solve(scaled(model, force, length)), kingpost.solve(model), strict=True):
        assert_close(got.displacements / np.where(rotation, 1, length), wanted.displacements)
        assert_close(got.end_forces / force / np.where(rotation, length, 1), wanted.end_forces)


def turned(record, names, turn):
    values = np.reshape([getattr(record, name) for name in names], (-1, 3)) @ turn.T
    return replace(record, **dict(zip(names, values.ravel().tolist(), strict=True)))


@seeded
@given(any_model, seeds)
def test_rotation_of_the_whole_model(model, seed):
    rng = np.random.default_rng(seed)
    vector = rng.normal(size=3) * ([1, 1, 1] if model.kind.startswith("space") else [0, 0, 1])
    turn = Rotation.from_rotvec(vector).as_matrix()
    if model.kind.startswith("space"):  # a support turns only about Z
        model.supports[-1] = kingpost.Support("0", model.supports[0].fixed)
    span = model.load_case("span")
    span.member = [load for load in span.member if load.dir.islower()]
    expected = kingpost.solve(model)
    model.nodes = [turned(node, "xyz", turn) for node in model.nodes]
    model.supports[-1].angle += np.degrees(vector[2])
    for member in model.members:
        member.y_axis = member.y_axis and tuple(turn @ member.y_axis)
    for case in model.load_cases:
        case.nodal = [turned(load, FORCES, turn) for load in case.nodal]
        case.settlements = [turned(each, FREEDOMS, turn) for each in case.settlements]
        case.self_weight = case.self_weight and tuple(turn @ case.self_weight)
    for got, wanted in zip(kingpost.solve(model), expected, strict=True):
        assert_close(got.end_forces, wanted.end_forces)
        moved = all_six(wanted.displacements, model.kind) @ np.kron(np.eye(2), turn.T)
        assert_close(all_six(got.displacements, model.kind), moved)


@seeded
@given(any_model)
def test_reversal_of_every_member(model):
    expected = kingpost.solve(model)
    # Local x is reversed. A given y_axis stays, so z is reversed; the default y is reversed, so z stays.
    flipped = "xz" if model.kind.startswith("space") else "xy"
    lengths = {member.id: length_of(model, member) for member in model.members}
    for m in model.members:
        m.i, m.j, m.releases_i, m.releases_j, m.rigid_i, m.rigid_j = (
            m.j,
            m.i,
            m.releases_j,
            m.releases_i,
            m.rigid_j,
            m.rigid_i,
        )
        m.segments = m.segments[::-1]
        if m.section_j:
            m.section, m.section_j = m.section_j, m.section
    for load in model.load_case("span").member:
        sign, length = -1 if load.dir in flipped else 1, lengths[load.member]
        if hasattr(load, "w1"):
            load.a, load.b, load.w1, load.w2 = length - load.b, length - load.a, sign * load.w2, sign * load.w1
        else:
            load.a, load.value = length - load.a, sign * load.value
    for heat in model.load_case("strain").temperature:
        setattr(heat, f"gradient_{flipped[1]}", -getattr(heat, f"gradient_{flipped[1]}"))
    assert_same_at_nodes(kingpost.solve(model), expected)


def cut(model, member, share):
    """Replaces a prismatic or stepped member by two, and returns where it was cut."""
    length = length_of(model, member)
    x = share * length
    i, j = (next(node for node in model.nodes if node.id == end) for end in (member.i, member.j))
    model.add_node("cut", *(getattr(i, axis) + share * (getattr(j, axis) - getattr(i, axis)) for axis in "xyz"))
    far = replace(member, id="far", i="cut", releases_i=(), rigid_i=0.0)
    member.j, member.releases_j, member.rigid_j = "cut", (), 0.0
    if member.segments:
        first, second = member.segments
        member.segments = (first, Segment(x - first.length, second.section))
        far.segments = (Segment(length - x, second.section),)
    model.members.append(far)
    for case in model.load_cases:
        case.temperature += [replace(heat, member="far") for heat in case.temperature if heat.member == member.id]
        loads, case.member = case.member, []
        for load in loads:
            end = getattr(load, "b", load.a)
            if load.member != member.id or end <= x:
                case.member.append(load)
            elif load.a >= x:
                case.member.append(
                    replace(load, member="far", a=load.a - x, **({"b": end - x} if end > load.a else {}))
                )
            else:
                w = np.interp(x, [load.a, end], [load.w1, load.w2])
                case.member += [replace(load, b=x, w2=w), replace(load, member="far", a=0.0, b=end - x, w1=w)]
    return x


@settings(seeded, max_examples=60)
@given(st.sampled_from(["plane_frame", "grid", "space_frame"]), seeds, st.floats(0.4, 0.8))
def test_subdivision_changes_nothing_and_the_new_node_lies_on_the_diagrams(kind, seed, share):
    model = random_model(kind, seed)
    member = random.Random(seed).choice([m for m in model.members if not (m.type or m.section_j or m.id == "m1")])
    expected = kingpost.solve(model)
    x = cut(model, member, share)
    results = kingpost.solve(model)
    assert_same_at_nodes(results, expected)
    axes = results.geometry.axes[-1]
    for got, wanted in zip(results, expected, strict=True):
        there, far = wanted.member(member.id).at(x), got.member("far").at(0, "before")
        names = internal_forces_of(kind)
        assert_close([there[name] for name in names], [far[name] for name in names], wanted.force_scale)
        movement = axes @ all_six(got.displacements[-1], kind)[:3]
        assert_close([there.get(name, 0) for name in ("dx", "dy", "dz")], movement, np.abs(got.displacements).max())


@seeded
@given(any_model)
def test_no_station_passes_the_extremes_and_each_extreme_is_met(model):
    case = kingpost.solve(model)["all"]
    stations = case.diagrams.stations(200)
    rows = np.arange(len(model.members))
    for name, values in stations.values.items():
        found, slack = case.diagrams.extremes(name), 1e-9 * np.abs(values).max()
        assert (values <= found.max[stations.member] + slack).all()
        assert (values >= found.min[stations.member] - slack).all()
        for extreme, x in ((found.min, found.min_at), (found.max, found.max_at)):
            sides = [case.diagrams.at(rows, x, np.full(len(rows), after))[name] for after in (False, True)]
            assert (np.abs(np.subtract(sides, extreme)).min(axis=0) <= slack).all()
