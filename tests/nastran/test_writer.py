"""Written decks: read back by our own reader, and by pyNastran."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

import kingpost
from kingpost.formats.nastran.punching import card
from kingpost.model.features import Feature, users_of, without
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import KINDS
from kingpost.model.shapes import by_properties
from support import CASES, SAMPLES, every_case, lacking, load_case, model_of, run, structures
from support.random_models import random_model


def convert(model, folder, *flags):
    kingpost.write(model, folder / "model.json")
    return run("convert", folder / "model.json", "-o", folder / "model.bdf", *flags)


def assert_reads_back(model, folder):
    status, out, err = convert(model, folder, "--verify", "--strict")
    assert status == 0, err
    assert "verified" in out + err
    copy = kingpost.read(folder / "model.bdf")
    assert copy.kind == model.kind
    assert not [each for each in copy.diagnostics if each.severity == "warning"]
    assert max(map(len, (folder / "model.bdf").read_text("ascii").splitlines())) <= 80


@every_case
def test_reference_cases(case_file, tmp_path):
    model = model_of(load_case(case_file))
    if users_of(model, Feature.INEXTENSIBLE):
        status, _, err = convert(model, tmp_path)
        assert status == 1
        assert "inextensible members" in err
    else:
        assert_reads_back(model, tmp_path)


@pytest.mark.parametrize("seed", range(15))
def test_random_models(seed, tmp_path):
    cold = [Feature.TEMPERATURE, Feature.GRADIENTS, Feature.MISFIT] * (seed % 3 == 0)
    assert_reads_back(random_model(seed, [Feature.INEXTENSIBLE, *cold]), tmp_path)


@pytest.mark.parametrize("kind", KINDS)
def test_the_solvers_own_random_models(kind, tmp_path):
    assert_reads_back(without(structures.random_model(kind, 1), [Feature.TAPERED, Feature.INEXTENSIBLE]), tmp_path)


def test_a_title_that_is_cut_short_is_kept_in_a_comment(tmp_path):
    model = structures.beam(4, "fixed", None)
    model.title = "Shed, $900"
    convert(model, tmp_path)
    assert "\nTITLE = Shed, S900\n$ In full: Shed, $900\n" in (tmp_path / "model.bdf").read_text()


def test_fields_are_large_only_where_digits_would_be_lost():
    assert card("GRID", 7, None, 0.1 + 0.2, -2.5e-9, 2.1e11) == "GRID           7             0.3  -2.5-9  2.1+11"
    large = card("GRID", 7, None, 1234.56789, 0.0, 0.0).split("\n")
    assert large == [f"GRID*   {7:16}{'':16}{'1234.56789':>16}{'0.':>16}*", f"*       {'0.':>16}"]


def test_words_stay_text(tmp_path):
    words = "Cañón $,\nENDDATA\nINCLUDE 'x' " + "long " * 30 + "SUBCASE 9,"
    model = kingpost.Model("plane_frame", words)
    model.add_material(words, E=2e8), model.add_section(words, A=0.01, Iz=1e-4)
    model.add_node(words), model.add_node(2, 4)
    model.add_member(words, words, 2), model.add_support(words, "fixed")
    model.add_nodal_load(2, fy=-1, case=words)
    assert_reads_back(model, tmp_path)
    assert kingpost.read(tmp_path / "model.bdf").title.startswith("Canon S, ENDDATA")


def test_what_nastran_would_swallow_or_stop_at_is_said(tmp_path):
    assert "singular matrix" in run("convert", SAMPLES / "thesis-roof.aatd", "-o", tmp_path / "roof.bdf").err
    model = kingpost.Model("plane_truss")
    model.add_material("m", E=1), model.add_section("s", A=1), model.add_node(1), model.add_node(2, 4)
    model.add_member(1, 1, 2), model.add_support(1, "pinned"), model.add_nodal_load(2, fy=1)
    status, _, err = convert(model, tmp_path)
    assert status == 1
    assert "nothing resists node 2 (uy)" in err


def test_pynastran_finds_the_same_structure_and_loads(tmp_path):
    python = os.environ.get("KINGPOST_PYNASTRAN") or lacking("KINGPOST_PYNASTRAN, a python that has pyNastran")
    models = [model_of(load_case(path)) for path in CASES] + [
        random_model(k, [Feature.INEXTENSIBLE]) for k in range(10)
    ]
    models = [model for model in models if not users_of(model, Feature.INEXTENSIBLE)]
    paths = [tmp_path / f"{k}.bdf" for k in range(len(models))]
    for model, path in zip(models, paths, strict=True):
        kingpost.write(model, path)
    command = [python, Path(__file__).with_name("pynastran_view.py"), tmp_path / "seen.json", *paths]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    for model, seen in zip(models, json.loads((tmp_path / "seen.json").read_text()), strict=True):
        assert not seen["rejected"]
        assert_same_members(model, seen)
        for case, resultant in zip(kingpost.solve(model).cases, seen["resultants"], strict=False):
            assert resultant == pytest.approx(case.applied, abs=1e-8 * np.abs(case.applied).max())
        assert len(seen["resultants"]) >= len(model.load_cases)


def assert_same_members(model, seen):
    geometry, elements = Geometry(model), iter(seen["elements"])
    assert np.array(seen["points"][: len(model.nodes)]) == pytest.approx(geometry.points)
    sections = {section.id: by_properties(section, model.kind) for section in model.sections}
    moduli = {material.id: material.E for material in model.materials}
    for row, member in enumerate(model.members):
        first = last = next(elements)
        while not np.allclose(last["ends"][1], geometry.points[geometry.ends[row, 1]]):
            last = next(elements)
        assert first["ends"][0] == pytest.approx(geometry.points[geometry.ends[row, 0]])
        assert (first["type"], first["E"]) == (
            "CROD" if model.is_bar(member) else "CBAR",
            pytest.approx(moduli[member.material]),
        )
        if not model.is_bar(member):
            assert first["y"] == pytest.approx(geometry.axes[row, 1], abs=1e-9)
        if member.section and not (model.is_bar(member) and (member.rigid_i or member.rigid_j)):
            stated = {name: value for name in first["section"] if (value := getattr(sections[member.section], name))}
            assert {name: first["section"][name] for name in stated} == pytest.approx(stated)
    assert next(elements, None) is None
