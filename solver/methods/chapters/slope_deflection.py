"""The chapter of the slope-deflection method."""

from kingpost.model.arrays import Floats, without_noise
from kingpost.model.blocks import Column
from kingpost.model.units import LENGTH, MOMENT
from kingpost.solver.methods.chapters import end_moments
from kingpost.solver.methods.chapters.description import forces, row_labels
from kingpost.solver.methods.chapters.working import Working, cells, shared
from kingpost.solver.methods.slope_deflection import SlopeDeflection, SlopeDeflectionCase
from kingpost.solver.methods.structure.algebra import largest
from kingpost.solver.methods.structure.bending import Bending
from kingpost.solver.methods.structure.loading import Loading


def write(working: Working) -> None:
    frame = end_moments.frame_of(working, members=40)
    method = SlopeDeflection(frame)
    working.say("about")
    working.formula("Mi = rii (φi − ψ) + rij (φj − ψ) + μi\nMj = rij (φi − ψ) + rjj (φj − ψ) + μj")
    end_moments.describe(working, frame)
    meanings = [
        shared(
            "rotation" if u < frame.rotations else "sway",
            node=frame.skeleton.node_of(k),
            axis=frame.skeleton.name(k)[1:].upper(),
        )
        for u, k in enumerate(frame.named)
    ]
    columns = [Column(shared("unknown"), _symbols(frame)), Column(shared("freedom"), frame.labels)]
    working.table("unknowns", [*columns, Column(shared("meaning"), meanings)])
    if not frame.named:
        working.say("methods.no_unknowns")
    for id in working.cases():
        with working.refusing():
            _case(working, method, Loading(frame.skeleton, id))


def _symbols(frame: Bending) -> list[str]:
    turning = [f"φ[{frame.skeleton.node_of(k)}]" for k in frame.named[: frame.rotations]]
    return turning + [f"D{n + 1}" for n in range(frame.sways)]


def _sum(factors: Floats, symbols: list[str]) -> str:
    """`2 x − 0.5 y + 3`, where the last symbol is empty."""
    terms = [
        f"{'−' if factor < 0 else '+'} {'' if abs(factor) == 1 and symbol else f'{abs(factor):.6g} '}{symbol}".strip()
        for factor, symbol in zip(factors.tolist(), symbols, strict=True)
        if factor
    ]
    text = " ".join(terms) or "0"
    return "−" + text[2:] if text.startswith("−") else text.removeprefix("+ ")


def _number(value: float) -> str:
    return f"{'−' if value < 0 else ''}{abs(value):.6g}"


def _linear(factors: Floats, symbols: list[str], constant: float, scale: float) -> str:
    terms = _sum(without_noise(factors, scale), symbols)
    if not constant:
        return terms
    return _number(constant) if terms == "0" else f"{terms} {'−' if constant < 0 else '+'} {abs(constant):.6g}"


def _case(working: Working, method: SlopeDeflection, loading: Loading) -> None:
    case, frame = method.solve(loading), method.frame
    end_moments.locked_state(working, frame, loading, case.locked)
    _equations(working, method, case, loading)
    units = ["rad"] * frame.rotations + [working.unit(LENGTH)] * frame.sways
    columns = [Column(shared("unknown"), _symbols(frame)), Column(shared("value"), cells(case.x))]
    working.table("solution", columns + [Column(shared("unit"), units)] * all(units))
    fixed, split, unit = case.locked.moments, frame.rotations, working.unit(MOMENT)
    parts = [Column("μ", forces(loading, fixed), unit)]
    for name, some in (("by_rotations", slice(split)), ("by_sways", slice(split, None))):
        if len(case.x[some]):
            parts.append(
                Column(working.phrase(name), forces(loading, method.coefficients[:, some] @ case.x[some]), unit)
            )
    working.table("moments", [end_moments.end_column(frame), *parts, Column("M", forces(loading, case.moments), unit)])
    end_moments.compare(working, frame, loading, case.moments, case.x)


def _equations(working: Working, method: SlopeDeflection, case: SlopeDeflectionCase, loading: Loading) -> None:
    frame, symbols, locked = method.frame, _symbols(method.frame), case.locked
    names = [f"M[{frame.label(end)}]" for end in frame.ends]
    links = [f"p[{label}]" for label in row_labels(frame.skeleton, frame.links)]
    scale = max(loading.force_scale, largest(locked.moments, locked.link_forces))
    constants = [*without_noise(locked.moments, scale), *without_noise(locked.link_forces, scale)]
    rows = zip([*names, *links], [*method.coefficients, *method.link_coefficients], constants, strict=True)
    working.say("expressions")
    size = largest(method.coefficients)
    working.formula("\n".join(f"{name} = {_linear(row, symbols, constant, size)}" for name, row, constant in rows))
    if not symbols:
        return
    working.say("conditions" if frame.sways else "node_conditions")
    lines, loads = [], without_noise(locked.loads, scale)
    for u, symbol in enumerate(symbols):
        left = [_sum(without_noise(frame.turns[:, u]), names), _sum(without_noise(frame.stretch[:, u], 1.0), links)]
        text = " + ".join(each for each in left if each != "0").replace("+ −", "− ")
        lines.append(f"{symbol}:  {text} = {_number(loads[u])}")
    working.formula("\n".join(lines))
    working.say("substituted")
    sides = zip(symbols, method.equations, without_noise(case.constants, scale), strict=True)
    working.formula("\n".join(f"{name}:  {_sum(without_noise(row), symbols)} = {_number(c)}" for name, row, c in sides))
