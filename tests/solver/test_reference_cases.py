import numpy as np
import pytest

import kingpost
from kingpost.solver import cholesky
from support import assert_case_passes, every_case, load_case, model_of


@every_case
def test_case_gives_its_published_results(case_file):
    assert_case_passes(case_file)


@every_case
def test_the_sparse_factor_gives_them_too(case_file, monkeypatch):
    monkeypatch.setattr(cholesky, "DENSE_FREEDOMS", 0)
    monkeypatch.setattr(cholesky, "_LEAF_FREEDOMS", 6)
    assert_case_passes(case_file)


@every_case
def test_case_is_stable_and_in_balance(case_file):
    results = kingpost.solve(model_of(load_case(case_file)))
    assert not results.mechanisms
    assert [case.residual for case in results] == pytest.approx(np.zeros(len(results.cases)), abs=1e-12)
