"""The chapter of the Gauss-Seidel iteration."""

from kingpost.model.arrays import without_noise
from kingpost.model.blocks import Column
from kingpost.model.structure import Model
from kingpost.solver.methods.chapters import description, states
from kingpost.solver.methods.chapters.working import Working, cells, shared
from kingpost.solver.methods.comparison import Comparison, displacements, end_forces
from kingpost.solver.methods.gauss_seidel import ACCURACY, GaussSeidel, Sweeps
from kingpost.solver.methods.refusal import Refusal
from kingpost.solver.methods.stiffness import Stiffness
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton
from kingpost.solver.methods.structure.unknowns import without_axial_strain

_SHOWN_SWEEPS = 30
# At a rate above this, the iteration takes more than a hundred sweeps.
_SLOW = 0.9


def write(working: Working) -> None:
    working.require_small(members=60)
    system = _system(working)
    labels = system.unknowns.labels
    working.require_size(unknowns=(len(labels), 40))
    if not labels:
        raise Refusal("no node can move, so there are no equations", shared("no_equations"), "use --steps stiffness")
    method = GaussSeidel(system.K)
    working.say("about")
    working.formula("x(i) ← F(i)/K(i,i) + Σ c(i,j) x(j)      c(i,j) = −K(i,j)/K(i,i)      c(i,i) = 0")
    if system.skeleton.model is not working.model:
        working.say("why_inextensible")
        working.say("methods.no_axial_strain")
    description.describe(working, system.skeleton)
    states.number_unknowns(working, system.unknowns)
    working.matrix("K", labels, labels, system.K)
    working.matrix("coefficients", labels, labels, method.coefficients)
    working.say("rate", rate=method.rate if method.rate > 1e-12 else 0.0, limit=method.limit)
    for id in working.cases():
        with working.refusing():
            _case(working, system, method, Loading(system.skeleton, id))


def _system(working: Working) -> Stiffness:
    """The model as given; but a plane frame has no axial strain, as in the courses, if that spares many sweeps."""
    given = Stiffness(Skeleton(working.model))
    if working.model.kind != "plane_frame" or (rate := GaussSeidel(given.K).rate) < _SLOW:
        return given
    simpler = Stiffness(Skeleton(without_axial_strain(working.model)))
    try:
        for case in working.results.cases:
            simpler.unknowns.locked(Loading(simpler.skeleton, case.id))
    except Refusal:
        return given
    return simpler if simpler.K.size and 1 - GaussSeidel(simpler.K).rate > 2 * (1 - rate) else given


def _case(working: Working, system: Stiffness, method: GaussSeidel, loading: Loading) -> None:
    direct, unknowns = system.solve(loading), system.unknowns
    states.load_vector(working, unknowns, direct.fixed, direct.node_loads, direct.F)
    sweeps = method.solve(without_noise(direct.F, loading.force_scale))
    columns = [Column(shared("unknown"), unknowns.labels), Column("K(i,i)", method.diagonal)]
    working.table("constants", [*columns, Column("F(i)/K(i,i)", cells(sweeps.constants))])
    _sweeps(working, unknowns.labels, sweeps)
    count = len(sweeps.values)
    if sweeps.converged:
        working.say("converged", count=count)
    else:
        message = f"case {loading.id} has not converged after {count:,} sweeps"
        cure = "the stiffnesses differ too widely for iteration; use --steps stiffness"
        working.warn(message, working.phrase("not_converged", count=count, case=loading.id), cure)

    skeleton, x = system.skeleton, sweeps.values[-1]
    if moves_freely := not skeleton.unique[unknowns.named].all():
        working.say("by_forces")

    def against(model: Model) -> Comparison:
        case = working.solver(model, loading.id)
        found = displacements(loading, unknowns.named, x, case)
        return found + end_forces(system.state(direct.fixed, x), case) if moves_freely else found

    given = None if skeleton.model is working.model else against(working.model)
    working.compare(loading.id, against(skeleton.model), given, 10 * ACCURACY)


def _sweeps(working: Working, labels: list[str], sweeps: Sweeps) -> None:
    count = len(sweeps.values)
    later = [step * 10**power for power in range(1, 5) for step in (1, 2, 5)]
    numbers = sorted({n for n in (*range(1, _SHOWN_SWEEPS + 1), *later, count - 1, count) if 0 < n <= count})
    rows = [n - 1 for n in numbers]
    values = without_noise(sweeps.values[rows])
    columns = [Column(label, values[:, u]) for u, label in enumerate(labels)]
    changes = without_noise(sweeps.changes[rows], 1e-3)
    working.table(
        "sweeps", [Column(working.phrase("sweep"), numbers), *columns, Column(working.phrase("change"), changes)]
    )
    if len(numbers) < count:
        working.say("some_sweeps", shown=_SHOWN_SWEEPS)
