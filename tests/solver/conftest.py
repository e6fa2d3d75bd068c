import pytest

from kingpost.solver.factoring import cholesky
from support import require_module


@pytest.fixture(params=["dense", "multifrontal", "pardiso"])
def each_factor(request, monkeypatch):
    """Sends small models through each way of factoring."""
    if request.param != "dense":
        monkeypatch.setattr(cholesky, "DENSE_FREEDOMS", 0)
        monkeypatch.setattr(cholesky, "_LEAF_FREEDOMS", 6)
    if request.param == "pardiso":
        require_module("pypardiso")
        import pypardiso

        monkeypatch.setattr(cholesky, "PARDISO_FREEDOMS", 0)
        monkeypatch.delattr(cholesky, "multifrontal")
        # Or it searches the disk for its library at every factorisation.
        monkeypatch.setenv("PYPARDISO_MKL_RT", pypardiso.ps.libmkl._name)
