"""What the tests share: the reference cases, the corpus, outside programs, and the command line."""

import importlib.util
import io
import json
import os
import shutil
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

import msgspec
import pytest

import kingpost
from kingpost.cli.main import main
from kingpost.model.kinds import FORCES, FREEDOMS

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "samples"
CASES = sorted((ROOT / "tests" / "data" / "cases").glob("*.case.json"))
every_case = pytest.mark.parametrize("case_file", CASES, ids=lambda path: path.name.removesuffix(".case.json"))


def lacking(what):
    """Skips the test, except in CI, where everything must run."""
    if os.environ.get("KINGPOST_REQUIRE_ALL"):
        pytest.fail(f"needs {what}")
    pytest.skip(f"needs {what}")


def corpus(*parts):
    if not os.environ.get("KINGPOST_CORPUS"):
        lacking("the corpus: set KINGPOST_CORPUS to its folder")
    return Path(os.environ["KINGPOST_CORPUS"], *parts)


def corpus_files(folder, pattern):
    """Names to parametrize by. With no corpus there is one, so that the test shows as skipped."""
    if not os.environ.get("KINGPOST_CORPUS"):
        return ["no-corpus"]
    names = sorted(path.relative_to(corpus(folder)).as_posix() for path in corpus(folder).glob(pattern))
    assert names, f"the corpus has no {folder}/{pattern}"
    return names


def program(name):
    return shutil.which(name) or lacking(f"the program {name}")


def require_module(name):
    if not importlib.util.find_spec(name):
        lacking(f"the package {name}: uv sync --group peers --extra fast")


class Run(NamedTuple):
    status: int
    out: str
    err: str


def run(*words):
    """Runs the command line in this process."""
    out, err = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
    return Run(status, out.buffer.getvalue().decode("utf-8", "replace"), err.getvalue())


def load_case(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


def model_of(document):
    """The model of a model document, or of a reference case that holds one."""
    document = document.get("model", document)
    return msgspec.convert({k: v for k, v in document.items() if k not in ("format", "version")}, kingpost.Model)


def as_cases(results):
    """Results in the shape of a results document's `cases`."""
    cases = []
    for case in results.cases:
        members = [case.member(id) for id in results.member_ids]
        cases.append(
            {
                "id": case.id,
                "displacements": {id: case.displacement(id) for id in results.node_ids},
                "reactions": {support.node: case.reaction(support.node) for support in results.model.supports},
                "members": {each.id: {"N": each.N, "i": each.i, "j": each.j} for each in members},
            }
        )
    return cases


_QUANTITIES = ("N", *FREEDOMS, *FORCES)


def _values(tree, path=()):
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from _values(value, (*path, key))
        elif key in _QUANTITIES:
            yield (*path, key), value


_SORTS = {"u": "translation", "r": "rotation", "f": "force", "N": "force", "m": "moment"}


def assert_matches(actual, expected, tolerance):
    """Each side is Results or a list of cases. The tolerance is a share of the largest expected value of its sort.

    Where all the expected values of a sort are 0, it is absolute.
    """
    actual, expected = (as_cases(each) if isinstance(each, kingpost.Results) else each for each in (actual, expected))
    assert expected
    by_id = {case["id"]: dict(_values(case)) for case in actual}
    for case in expected:
        wanted = dict(_values(case))
        largest = dict.fromkeys(_SORTS.values(), 0.0)
        for path, value in wanted.items():
            largest[_SORTS[path[-1][0]]] = max(largest[_SORTS[path[-1][0]]], abs(value))
        # Beside its companion sort, what is only rounding counts as 0.
        for small, large in (("rotation", "translation"), ("moment", "force")):
            for one, other in ((small, large), (large, small)):
                if largest[one] < 1e-12 * largest[other]:
                    largest[one] = 0.0
        for path, value in wanted.items():
            # A kind that lacks a component has none of it.
            got = by_id[case["id"]].get(path)
            if got is None:
                assert any(each[:-1] == path[:-1] for each in by_id[case["id"]]), f"no {path} in case {case['id']}"
            allowed = tolerance * (largest[_SORTS[path[-1][0]]] or 1.0)
            assert abs((got or 0.0) - value) <= allowed, f"case {case['id']} {path}: {got} is not {value}"


def assert_case_passes(case_file, **read_options):
    """Checks a reference case: its model, its input file, or both."""
    case = load_case(case_file)
    models = [model_of(case)] if "model" in case else []
    if "input" in case:
        models.append(kingpost.read(Path(case_file).parent / case["input"], **read_options))
    assert models
    for model in models:
        assert_matches(kingpost.solve(model), case["expected"], case["tolerance"])
