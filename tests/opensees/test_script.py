"""The written script, run in OpenSeesPy, gives our results or stops with a reason."""

import ast
import json
import subprocess
import sys

import pytest

import kingpost
from kingpost.model.features import Feature, without
from kingpost.model.kinds import KINDS
from support import SAMPLES, assert_matches, every_case, load_case, model_of, require_module, run, structures
from support.random_models import random_model, without_rounding


def run_script(model, folder):
    require_module("openseespy")
    kingpost.write(model, folder / "model.py")
    done = subprocess.run([sys.executable, "model.py", "results.json"], cwd=folder, capture_output=True, check=False)
    done.stdout, done.stderr = (each.decode("utf-8", "replace") for each in (done.stdout, done.stderr))
    return done


def assert_agrees(model, folder, tolerance=1e-7):
    done = run_script(model, folder)
    assert done.returncode == 0, done.stderr
    assert "WARNING" not in done.stderr
    cases, ours = json.loads((folder / "results.json").read_text())["cases"], kingpost.solve(model)
    assert [case["id"] for case in cases] == [case.id for case in ours.cases]
    for case in cases:
        assert (list(case["displacements"]), list(case["members"])) == (ours.node_ids, ours.member_ids)
        assert list(case["reactions"]) == [support.node for support in model.supports]
    assert_matches(cases, without_rounding(ours), tolerance)
    return done


def assert_stops(model, folder, words):
    done = run_script(model, folder)
    assert done.returncode == 3
    assert words in done.stderr
    assert not (folder / "results.json").exists()


def structure(kind, points, bars, **features):
    model = kingpost.Model(kind)
    model.add_material("steel", E=2e8, G=8e7, alpha=1e-5)
    model.add_section("s", A=0.01, Iz=1e-4, Iy=2e-4, J=1e-4)
    for id, point in enumerate(points, 1):
        model.add_node(id, *point)
    for id, (i, j) in enumerate(bars, 1):
        model.add_member(id, i, j, **features)
    return model


@every_case
def test_reference_cases(case_file, tmp_path):
    assert_agrees(model_of(load_case(case_file)), tmp_path)


@pytest.mark.parametrize("seed", range(15))
def test_random_models(seed, tmp_path):
    assert_agrees(random_model(seed, [Feature.SETTLEMENTS] * (seed % 3 == 0)), tmp_path)


@pytest.mark.parametrize("kind", KINDS)
def test_the_solvers_own_random_models(kind, tmp_path):
    assert_agrees(without(structures.random_model(kind, 1), [Feature.TAPERED]), tmp_path, 1e-6)


def test_the_unloaded_spin_of_the_thesis_roof_is_taken_out(tmp_path):
    done = assert_agrees(kingpost.read(SAMPLES / "thesis-roof.aatd"), tmp_path)
    assert "rigid body" in done.stderr


def hinged_tripod():
    points = [(0, 0, 0), (4, 1, 0), (1, 5, 0), (2, 2, 3)]
    model = structure("space_frame", points, [(1, 4), (2, 4), (3, 4)], releases_i=["ry", "rz"], releases_j=["ry", "rz"])
    model.members[0].releases_j += ("rx",)
    for node in (1, 2, 3):
        model.add_support(node, "fixed" if node > 1 else "pinned")
    model.add_nodal_load(4, fx=3, fz=-10)
    return model


def test_rotations_that_nothing_resists_are_zero(tmp_path):
    model = hinged_tripod()
    model.add_distributed_moment(2, "x", 2.0)
    model.add_node("loose", 9, 9, 9)
    assert_agrees(model, tmp_path)


def test_a_moment_that_nothing_resists_stops_the_run(tmp_path):
    model = hinged_tripod()
    model.add_nodal_load(1, mz=1)
    assert_stops(model, tmp_path, "nothing resists the movement of node '1'")


@pytest.mark.parametrize("fx", [0, 1])
def test_a_beam_on_rollers_stands_only_while_nothing_pushes_it(fx, tmp_path):
    model = structure("plane_frame", [(0, 0), (3, 1), (7, 0)], [(1, 2), (2, 3)])
    model.add_support(1, "uy"), model.add_support(3, "uy")
    model.add_nodal_load(2, fx=fx, fy=-10)
    assert_stops(model, tmp_path, "unstable in case '1'") if fx else assert_agrees(model, tmp_path)


@pytest.mark.parametrize("lean", [0, 0.37])
def test_an_unbraced_panel_stops_the_run(lean, tmp_path):
    model = structure("plane_truss", [(0, 0), (4, 0), (4.1 * bool(lean) or 4, 3), (lean, 3)], [(2, 3), (3, 4), (4, 1)])
    model.add_support(1, "pinned"), model.add_support(2, "pinned")
    model.add_nodal_load(3, fx=1)
    assert_stops(model, tmp_path, "`kingpost check`")


def test_inextensible_members_share_a_force_in_proportion_and_refuse_a_stretch(tmp_path):
    model = structure("plane_frame", [(0, 0), (2, 0), (6, 0)], [(1, 2), (2, 3)], inextensible=True)
    model.add_support(1, "fixed"), model.add_support(3, "fixed")
    model.add_nodal_load(2, fx=9, fy=-10)
    assert_agrees(model, tmp_path)
    (tmp_path / "results.json").unlink()
    model.add_settlement(3, ux=0.01)
    assert_stops(model, tmp_path, "depend on how stiff the inextensible parts are")


def test_a_structure_with_no_free_node(tmp_path):
    model = structure("plane_frame", [(0, 0), (6, 0)], [(1, 2)])
    model.add_support(1, "fixed"), model.add_support(2, "fixed")
    model.add_distributed_load(1, "Y", -12)
    assert "3.600000e+01" in assert_agrees(model, tmp_path).stdout  # wL/2 and wL²/12


def test_words_stay_text(tmp_path):
    words = "Cañón \"\"\" ''' \\\nraise SystemExit(9)\r# \u2028\0"
    model = structure("plane_frame", [(0, 0)], [])
    model.title = words
    model.add_node(words, 4)
    model.add_member(words, 1, words, releases_j=["rz"], rigid_i=0.2)
    model.add_support(1, "fixed")
    model.add_nodal_load(words, fy=-1, case=words)
    model.load_cases[0].title = words
    assert_agrees(model, tmp_path)
    assert not any(isinstance(each, ast.Raise) for each in ast.walk(ast.parse((tmp_path / "model.py").read_bytes())))


def test_a_taper_and_a_missing_property_are_refused_by_name(tmp_path):
    model = structure("plane_frame", [(0, 0), (6, 0)], [(1, 2)], section_j="s", taper="properties")
    with pytest.raises(kingpost.KingpostError, match="tapered members"):
        kingpost.write(model, tmp_path / "model.py")
    model.members[0].section_j, model.sections[0].Iz = "", 0.0
    kingpost.write(model, tmp_path / "model.json")
    status, _, err = run("convert", tmp_path / "model.json", "-o", tmp_path / "model.py")
    assert status == 1
    assert "has no Iz" in err
