"""kingpost reads, solves and writes trusses and frames.

>>> model = kingpost.read("roof.aatd")
>>> results = kingpost.solve(model)
>>> kingpost.write(results, "roof.xlsx")

The names in `__all__` are the public interface. The subpackages are not.
"""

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
