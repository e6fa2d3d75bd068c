"""A validated model becomes results, with the working of any hand methods asked for."""

from collections.abc import Sequence

from kingpost.formats.common.description import Job
from kingpost.model.completeness import require_properties, require_supports_and_loads
from kingpost.model.geometry import Geometry
from kingpost.model.results import Results
from kingpost.solver import methods
from kingpost.solver.analysis import analyse


def solve_model(geometry: Geometry, job: Job, steps: Sequence[str] = (), *, loads_needed: bool = True) -> Results:
    job.log.raise_errors()
    require_properties(geometry.model, geometry, job.log)
    require_supports_and_loads(geometry.model, job.log, loads_needed=loads_needed)
    job.log.raise_errors()
    results = analyse(geometry, job.log, job.stage)
    if steps or any(option.name in job.options for option in methods.OPTIONS):
        job.stage("working the hand methods")
        results.working = methods.work(results, steps, job.options, job.log)
        job.log.raise_errors()
    results.diagnostics = list(job.log.diagnostics)
    return results
