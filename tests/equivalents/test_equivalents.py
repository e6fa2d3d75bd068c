"""Each equivalent gives the results of the model that it stands for."""

import copy
from itertools import islice

import numpy as np
import pytest

import kingpost
from kingpost.formats.common.description import Renaming
from kingpost.formats.common.equivalents import fixed_ends
from kingpost.formats.common.equivalents.carried import carried_to_nodes
from kingpost.formats.common.equivalents.ids import Numbering, integer_ids, rising_ids, spare_numbers
from kingpost.formats.common.equivalents.loads import combinations_as_cases, misfit_as_temperature, self_weight_as_loads
from kingpost.formats.common.equivalents.members import split_stepped
from kingpost.formats.common.equivalents.sections import sections_by_properties
from kingpost.formats.common.equivalents.spans import Span
from kingpost.model.features import Feature, users_of
from kingpost.model.kinds import COMPONENTS
from kingpost.model.records import Material, Section
from support import as_cases, assert_matches
from support.random_models import nodal_results, random_model

seeds = pytest.mark.parametrize("seed", range(10))


@seeds
def test_loads_of_another_sort_give_the_same_results(seed):
    model = random_model(seed)
    before = copy.deepcopy(model)
    changed = sections_by_properties(misfit_as_temperature(self_weight_as_loads(combinations_as_cases(model))))
    assert model == before
    assert not any(users_of(changed, each) for each in (Feature.MISFIT, Feature.SELF_WEIGHT, Feature.COMBINATIONS))
    assert_matches(kingpost.solve(changed), kingpost.solve(model), 1e-9)


@seeds
def test_parts_have_the_end_forces_of_the_stepped_member(seed):
    model = random_model(seed)
    changed, parts = split_stepped(self_weight_as_loads(model))
    assert all(changed.is_bar(member) for member in users_of(changed, Feature.STEPPED))
    cases = as_cases(kingpost.solve(changed))
    for members in (case["members"] for case in cases):
        members |= {id: members[each[0]] | {"j": members[each[-1]]["j"]} for id, each in parts.items()}
    assert_matches(cases, kingpost.solve(model), 1e-9)


@seeds
def test_carried_loads_restore_the_end_forces(seed):
    model = combinations_as_cases(random_model(seed))
    changed, carried = carried_to_nodes(self_weight_as_loads(model))
    bars = {member.id for member in model.members if model.is_bar(member)}
    assert not any(load.member in bars for case in changed.load_cases for load in case.member)
    old, new = kingpost.solve(model), kingpost.solve(changed)
    assert_matches(new, nodal_results(old), 1e-9)
    for case in old.cases:
        added = np.array([carried[case.id].get(id, np.zeros((2, 6))) for id in old.member_ids])
        restored = new[case.id].end_forces + added[..., COMPONENTS[model.kind]]
        assert restored == pytest.approx(case.end_forces, abs=1e-9 * case.force_scale)


def test_fixed_end_loads_are_those_of_the_handbooks():
    down, turn = np.array([0, -1.0, 0, 0, 0, 0]), np.array([0, 0, 0, 0, 0, 1.0])

    def loads(*span):
        return fixed_ends.of_load(Span(*span), 6.0, Material("m", E=1), Section("s", Iz=1))[:, [1, 5]].ravel()

    # A triangle: 3wL/20, wL²/30, 7wL/20, wL²/20. A moment at mid-span: 3M/2L and M/4.
    assert loads(0, 6, 0 * down, 10 * down) == pytest.approx([-9, -12, -21, 18])
    assert loads(3, 3, 8 * turn, 8 * turn) == pytest.approx([-2, -2, 2, -2])


def test_only_the_ids_that_must_change_do():
    assert integer_ids(["7", "A", "07", "0", "100", "٣"], 99) == {"7": 7, "A": 8, "07": 9, "0": 10, "100": 11, "٣": 12}
    assert integer_ids(["99", "A", "1"], 99) == {"99": 99, "A": 2, "1": 1}
    assert rising_ids(["10", "20", "ULS"], 99) == {"10": 10, "20": 20, "ULS": 21}
    assert rising_ids(["35", "8"], 99) == {"35": 1, "8": 2}


def test_the_renaming_maps_a_split_member_to_its_parts():
    model = kingpost.Model("plane_frame")
    model.add_node(1), model.add_node("B", 4)
    model.add_member(5, 1, "B", segments=[{"length": 1, "section": "a"}, {"length": 3, "section": "b"}])
    model, parts = split_stepped(model)
    Numbering.of(model, 99).record(renaming := Renaming(), parts)
    assert (renaming.nodes, renaming.members) == ({"B": "2", "5:1": "3"}, {"5": ["1", "2"]})


def test_spare_numbers_never_repeat():
    assert list(islice(spare_numbers([1, 3], 5), 5)) == [4, 5, 2, 6, 7]
