"""Every elastic method agrees with the solver, on the reference cases and on seeded random structures."""

import os

import pytest

import kingpost
from kingpost.model.kinds import KINDS
from support import every_case, load_case, model_of
from support.coursework import in_some_units, random_building, random_structure, text_of, warnings_of

MATRIX_METHODS = ["stiffness", "assembly", "force", "unit-load"]
FRAME_METHODS = ["slope-deflection", "cross"]
MORE = int(os.environ.get("KINGPOST_FUZZ", "1"))


def assert_agreement(model, methods, cases):
    try:
        results = kingpost.solve(model, steps=methods, steps_case=cases)
    except kingpost.UnstableError:
        pytest.skip("its random releases make a mechanism")
    # A beam between fixed ends cannot be heated with no axial strain.
    refused = [each for each in warnings_of(results) if "ignoring axial strain changes" not in each]
    assert all("forces members to change length" in each for each in refused), refused
    agreed = sum(text_of(chapter).count("The method agrees with the solver") for chapter in results.working)
    assert agreed == len(methods) * len(cases) - len(refused)
    assert all(text_of(chapter, "es") != text_of(chapter) for chapter in results.working)


@every_case
def test_reference_cases(case_file):
    model = model_of(load_case(case_file))
    methods = MATRIX_METHODS + FRAME_METHODS * (model.kind == "plane_frame")
    methods += ["gauss-seidel"] * (not model.kind.startswith("space_frame"))
    assert_agreement(model, methods, [case.id for case in model.load_cases])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3 * MORE))
def test_random_structures(kind, seed):
    model = in_some_units(random_structure(kind, seed), seed)
    # Some space frames need more sweeps than are allowed, and are warned of.
    iterates = kind != "space_frame" or seed == 0
    assert_agreement(model, MATRIX_METHODS + ["gauss-seidel"] * iterates, ["load", "both"])


@pytest.mark.parametrize("seed", range(9 * MORE))
def test_random_buildings(seed):
    model = in_some_units(random_building(seed), seed)
    assert_agreement(model, [*MATRIX_METHODS, *FRAME_METHODS, "gauss-seidel"], ["both"])
