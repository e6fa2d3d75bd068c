import subprocess
import sys
from importlib import import_module

import numpy as np
import pytest

import kingpost
from kingpost.solver.factoring import cholesky, multifrontal, routines
from support import CASES, assert_case_passes, every_case, load_case, model_of


@every_case
def test_case_gives_its_published_results(case_file, each_factor):
    assert_case_passes(case_file)


def test_without_pardiso_or_scipys_private_names_the_factor_falls_back(monkeypatch):
    monkeypatch.setattr(cholesky, "DENSE_FREEDOMS", 0)
    monkeypatch.setattr(cholesky, "PARDISO_FREEDOMS", 0)
    monkeypatch.setitem(sys.modules, "pypardiso.pardiso_wrapper", None)
    monkeypatch.setattr(routines, "_compiled", lambda name: import_module("scipy.linalg.renamed"))
    monkeypatch.setattr(multifrontal, "blas_and_lapack", routines.blas_and_lapack.__wrapped__)
    assert_case_passes(CASES[0])


def test_scipy_imports_as_usual_after_its_routines_are_borrowed():
    script = (
        "from kingpost.solver.factoring.routines import blas_and_lapack; blas_and_lapack();"
        "import scipy.linalg; assert scipy.linalg.cholesky([[4.0]]) == 2"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@every_case
def test_case_is_stable_and_in_balance(case_file):
    results = kingpost.solve(model_of(load_case(case_file)))
    assert not results.mechanisms
    assert [case.residual for case in results] == pytest.approx(np.zeros(len(results.cases)), abs=1e-12)
