"""Checks that a model is consistent. It need not be complete: see `completeness`."""

import numpy as np

from kingpost.model.diagnostics import Log
from kingpost.model.diagnostics import named as named
from kingpost.model.diagnostics import suggestion as suggestion
from kingpost.model.geometry import LENGTH_TOLERANCE as LENGTH_TOLERANCE
from kingpost.model.geometry import PARALLEL as PARALLEL
from kingpost.model.geometry import Geometry
from kingpost.model.geometry import field_array as field_array
from kingpost.model.geometry import index_array as index_array
from kingpost.model.kinds import COMPONENTS as COMPONENTS
from kingpost.model.kinds import FORCES as FORCES
from kingpost.model.kinds import FREEDOMS as FREEDOMS
from kingpost.model.kinds import Kind as Kind
from kingpost.model.kinds import freedoms_of as freedoms_of
from kingpost.model.kinds import is_flat as is_flat
from kingpost.model.kinds import is_truss as is_truss
from kingpost.model.load_table import load_table as load_table
from kingpost.model.records import DistributedLoad as DistributedLoad
from kingpost.model.records import DistributedMoment as DistributedMoment
from kingpost.model.records import LoadCase as LoadCase
from kingpost.model.records import Member as Member
from kingpost.model.records import MemberLoad as MemberLoad
from kingpost.model.records import PointMoment as PointMoment
from kingpost.model.records import Section as Section
from kingpost.model.records import SpreadLoad as SpreadLoad
from kingpost.model.shapes import STIFFNESS_PROPERTIES as STIFFNESS_PROPERTIES
from kingpost.model.shapes import by_properties as by_properties
from kingpost.model.shapes import shape_fault as shape_fault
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
