"""Checks that a model is consistent. It need not be complete: see `completeness`."""

import numpy as np

from kingpost.model.diagnostics import Log
from kingpost.model.geometry import Geometry
from kingpost.model.structure import Model
from kingpost.model.validation.loads import LoadChecks
from kingpost.model.validation.members import MemberChecks
from kingpost.model.validation.parts import PartChecks


def validate(model: Model, log: Log) -> Geometry:
    """Logs every fault, and returns the geometry, which is sound only if there was none."""
    geometry = Geometry(model)
    with np.errstate(all="ignore"):
        parts, members = PartChecks(geometry, log), MemberChecks(geometry, log)
        parts.ids()
        parts.properties()
        parts.nodes()
        members.members()
        parts.supports()
        loads = LoadChecks(geometry, log, members.lengths)
        for case in model.load_cases:
            loads.loads(case)
        loads.combinations()
    return geometry
