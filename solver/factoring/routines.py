"""scipy's BLAS and LAPACK, loaded without the rest of scipy.linalg, which takes as long as factoring 50,000 bars."""

import sys
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType


@cache
def blas_and_lapack() -> tuple[ModuleType, ModuleType]:
    try:
        return _compiled("_fblas"), _compiled("_flapack")
    except ImportError:  # those two names are scipy's own, and it may change them
        from scipy.linalg import blas, lapack

        return blas, lapack


def _compiled(name: str) -> ModuleType:
    import scipy

    name = f"scipy.linalg.{name}"
    if name in sys.modules:
        return sys.modules[name]
    spec = PathFinder.find_spec(name, [str(Path(folder, "linalg")) for folder in scipy.__path__])
    if not spec or not spec.loader:
        raise ImportError(name)
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
