"""What each version of the formats wrote still opens whole. Add a folder for a new version, and never rewrite one."""

import pytest

import kingpost
from support import ROOT, as_cases, assert_matches, load_case

DATA = ROOT / "tests" / "data"


def stored(*patterns):
    paths = sorted(path for pattern in patterns for path in (DATA / "stored").glob(f"*/{pattern}"))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: f"{path.parent.name}/{path.name}")


@stored("*.model.*", "*.results.*")
def test_a_model_or_a_report_gives_the_results_of_its_reference_case(path):
    case = load_case(DATA / "cases" / f"{path.name.split('.')[0]}.case.json")
    model = kingpost.read(path)
    assert not [each for each in model.diagnostics if each.severity != "note"]
    assert_matches(kingpost.solve(model), case["expected"], case["tolerance"])


@stored("*.toml")
def test_a_layout_reads_its_deck_as_it_did(path):
    model, then = kingpost.read(path.with_suffix(".dat"), layout=path), kingpost.read(path.with_suffix(".json"))
    assert_matches(kingpost.solve(model), as_cases(kingpost.solve(then)), 1e-12)
