"""The written file, run in CalculiX. The bounds on frames are those that the file and the manual state."""

import pytest

import kingpost
from kingpost.formats.calculix.writer import MEASURED_PERCENT
from kingpost.model.features import Feature, users_of
from kingpost.model.kinds import is_truss
from support import SAMPLES, every_case, load_case, model_of
from support.calculix import difference, slender_frame
from support.random_models import random_model

# It prints seven digits.
PRINTED = 6e-7


def allowed(model):
    return PRINTED if is_truss(model.kind) else MEASURED_PERCENT[model.kind] / 100


@every_case
def test_reference_cases(case_file, tmp_path):
    model = model_of(load_case(case_file))
    lacking = [
        each.value for each in (Feature.RELEASES, Feature.RIGID_ZONES, Feature.INEXTENSIBLE) if users_of(model, each)
    ]
    if any(name.startswith("r") for support in model.supports for name in support.springs) and not lacking:
        lacking = ["rotational springs"]
    if lacking:
        with pytest.raises(kingpost.KingpostError, match=lacking[0]):
            kingpost.write(model, tmp_path / "model.inp")
    else:
        assert difference(model, tmp_path) <= allowed(model)


@pytest.mark.parametrize("seed", [0, 3, 5, 8, 10, 13])
def test_random_trusses(seed, tmp_path):
    assert difference(random_model(seed, [Feature.INEXTENSIBLE, Feature.RIGID_ZONES]), tmp_path) <= PRINTED


@pytest.mark.parametrize("seed", [6, 7, 9])
def test_random_frames(seed, tmp_path):
    model = slender_frame(seed)
    assert difference(model, tmp_path) <= allowed(model)
    words = " ".join((tmp_path / "model.inp").read_text().replace("**", "").split())
    assert f"differ from beam theory: by up to {MEASURED_PERCENT[model.kind]:g} %" in words


def test_the_unloaded_spin_of_the_thesis_roof_is_held_at_zero(tmp_path):
    assert difference(kingpost.read(SAMPLES / "thesis-roof.aatd"), tmp_path) <= PRINTED


def test_a_skew_idle_direction_is_held_unless_it_is_loaded(tmp_path):
    model = kingpost.Model("space_truss", "*STEP\n*END STEP ñ")
    model.add_material("m\n*STEP", E=2e8), model.add_section("s", A=0.01)
    for id, point in {"A": (0, 0, 0), "B": (4, 1, 0), "C": (1, 2, 3), "loose": (9, 9, 9)}.items():
        model.add_node(id, *point)
    for end in "AB":
        model.add_member(end, end, "C"), model.add_support(end, "pinned")
    model.add_nodal_load("C", fx=5, fy=3, fz=3)
    assert difference(model, tmp_path) <= PRINTED
    model.add_nodal_load("C", fz=1)
    with pytest.raises(kingpost.KingpostError, match="nothing resists node C"):
        kingpost.write(model, tmp_path / "model.inp")


def test_an_open_section_in_space_is_refused(tmp_path):
    with pytest.raises(kingpost.KingpostError, match="sections of members 1 and 2"):
        kingpost.write(kingpost.read(SAMPLES / "crane-gantry.bdf"), tmp_path / "model.inp")


def test_a_model_with_no_loads_keeps_its_supports(tmp_path):
    model = random_model(0, [Feature.INEXTENSIBLE, Feature.RIGID_ZONES]).replace(load_cases=[], combinations=[])
    kingpost.write(model, tmp_path / "model.inp")
    assert "*BOUNDARY, OP=NEW\n1, 1, 1, 0.\n1, 2, 2, 0." in (tmp_path / "model.inp").read_text()
