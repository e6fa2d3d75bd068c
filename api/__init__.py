"""kingpost reads, solves and writes trusses and frames.

>>> model = kingpost.read("roof.aatd")
>>> results = kingpost.solve(model)
>>> kingpost.write(results, "roof.xlsx")

The names in `__all__` are the public interface. The subpackages are not.
"""

from typing import TYPE_CHECKING

__all__ = [
    "Combination",
    "Diagnostic",
    "DistributedLoad",
    "DistributedMoment",
    "InputError",
    "KingpostError",
    "KingpostWarning",
    "LoadCase",
    "Material",
    "Member",
    "Misfit",
    "Model",
    "NodalLoad",
    "Node",
    "OutputError",
    "PointLoad",
    "PointMoment",
    "Results",
    "Section",
    "Segment",
    "Settlement",
    "Support",
    "Temperature",
    "Units",
    "UnstableError",
    "UsageError",
    "__version__",
    "read",
    "solve",
    "write",
]

if TYPE_CHECKING:
    from kingpost.functions import read, solve, write
    from kingpost.model.diagnostics import (
        Diagnostic,
        InputError,
        KingpostError,
        KingpostWarning,
        OutputError,
        UnstableError,
        UsageError,
    )
    from kingpost.model.records import (
        Combination,
        DistributedLoad,
        DistributedMoment,
        LoadCase,
        Material,
        Member,
        Misfit,
        NodalLoad,
        Node,
        PointLoad,
        PointMoment,
        Section,
        Segment,
        Settlement,
        Support,
        Temperature,
        Units,
    )
    from kingpost.model.results import Results
    from kingpost.model.structure import Model
    from kingpost.model.version import VERSION as __version__
else:
    # The names load at first use, so that the command can set numpy's threads before numpy starts.

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'kingpost' has no attribute {name!r}")
        from kingpost import functions
        from kingpost.model import diagnostics, records, results, structure, version

        homes = (functions, diagnostics, records, results, structure)
        found = {key: value for home in homes for key, value in vars(home).items() if key in __all__}
        globals().update(found, __version__=version.VERSION)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
