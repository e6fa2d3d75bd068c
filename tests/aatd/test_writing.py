"""A truss written as a deck keeps its results, or is refused."""

import numpy as np
import pytest

import kingpost
from support import CASES, SAMPLES, load_case, model_of, run

TRUSSES = [path for path in CASES if load_case(path)["model"]["kind"].endswith("truss")]


def convert(model, folder, *flags):
    kingpost.write(model, folder / "model.json")
    return run("convert", folder / "model.json", "-o", folder / "deck.aatd", *flags)


def assert_keeps_results(model, folder):
    """Members keep their order here, so each end of one tells a node's new number."""
    status, _, err = convert(model, folder, "--verify")
    assert status == 0, err
    copy = kingpost.read(folder / "deck.aatd")
    assert not [each for each in copy.diagnostics if each.severity == "warning"]
    pairs = list(zip(model.members, copy.members, strict=True))
    nodes = {getattr(old, end): getattr(new, end) for old, new in pairs for end in "ij"}
    for old, new in zip(kingpost.solve(model).cases, kingpost.solve(copy).cases, strict=True):
        compared = [[(old.member(a.id).N, new.member(b.id).N) for a, b in pairs]]
        compared += [[(v, new.displacement(nodes[n])[k]) for n in nodes for k, v in old.displacement(n).items()]]
        held = [support.node for support in model.supports]
        compared += [[(v, new.reaction(nodes[n])[k]) for n in held for k, v in old.reaction(n).items()]]
        for wanted, got in (np.transpose(each) for each in compared):
            assert np.abs(got - wanted).max() <= 1e-6 * np.abs(wanted).max()
    return err


def dome(scale=1.0):
    """Uneven digits, text ids, two moduli, supports first, a loaded support, five cases and a combination."""
    model, random = kingpost.Model("space_truss"), np.random.default_rng(4)
    model.add_material("steel", E=2.1e11)
    model.add_material("timber", E=1.1e10 / 3)
    model.add_section("tube", A=np.pi * 1e-4)
    for k in range(12):
        model.add_node(f"n{k}", *(scale * (random.uniform(-7, 7, 3) + 1000)))
        for other in range(max(0, k - 4), k if k > 2 else 0):
            model.add_member(f"m{k}-{other}", f"n{k}", f"n{other}", ("steel", "timber")[k % 2])
    for k in range(3):
        model.add_support(f"n{k}", "pinned")
    model.add_support("n7", "uz")
    for case in "abcde":
        for node in ("n1", "n9", "n9", "n11"):
            model.add_nodal_load(node, case=case, fx=random.normal() * 1e4, fz=-1e5 / 3)
    model.add_combination("all", {"a": 1.35, "e": -1.5})
    return model


@pytest.mark.parametrize("scale", [1e-2, 1, 1e3, 1e9])
def test_an_awkward_truss(scale, tmp_path):
    err = assert_keeps_results(dome(scale), tmp_path)
    assert "n0 is 11" in err
    assert "all is 6" in err
    assert "could not run this deck of 6 load cases" in err
    assert max(map(len, (tmp_path / "deck.aatd").read_text().splitlines())) <= 70


@pytest.mark.parametrize("case_file", TRUSSES, ids=lambda path: path.name)
def test_reference_trusses_are_kept_or_refused(case_file, tmp_path):
    model = model_of(load_case(case_file))
    plain = not any(support.springs or support.angle for support in model.supports) and not any(
        case.member or case.settlements or case.temperature or case.misfit or case.self_weight
        for case in model.load_cases
    )
    if plain:
        assert_keeps_results(model, tmp_path)
    else:
        status, _, err = convert(model, tmp_path)
        assert (status, "cannot hold" in err, (tmp_path / "deck.aatd").exists()) == (1, True, False)
        assert convert(model, tmp_path, "--allow-loss").status == 0


def test_exact_equivalents(tmp_path):
    model = kingpost.Model("plane_truss")
    model.add_material("steel", E=2e8)
    model.add_section("thin", A=0.001)
    model.add_section("thick", A=0.003)
    for id, x, y in (("A", 0, 0), ("B", 4, 0), ("C", 4, 3)):
        model.add_node(id, x, y)
    steps = [{"length": 1, "section": "thin"}, {"length": 3, "section": "thick"}]
    model.add_member("AB", "A", "B", segments=steps, rigid_j=0.5)
    model.add_member("BC", "B", "C", section="thin", releases_i=["rz"])
    model.add_member("AC", "A", "C", section="thick", rigid_i=1)
    model.add_support("A", "pinned", angle=30)
    model.add_support("C", "uy", angle=90)
    model.add_nodal_load("B", fx=10, fy=-20)
    assert_keeps_results(model, tmp_path)


def test_deck_to_json_to_deck_changes_nothing(tmp_path):
    roof = kingpost.read(SAMPLES / "thesis-roof.aatd")
    status, _, err = convert(roof, tmp_path)
    assert (status, "renumbered" in err) == (0, False)
    assert kingpost.read(tmp_path / "deck.aatd") == roof


def test_a_model_with_no_properties_is_refused(tmp_path):
    status, _, err = convert(
        dome().replace(materials=[kingpost.Material("steel"), kingpost.Material("timber")]), tmp_path
    )
    assert (status, "has no E" in err) == (1, True)
