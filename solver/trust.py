"""Says how far a solution can be trusted, and refuses one that cannot."""

from math import floor, log10

import numpy as np

from kingpost.model.arrays import Floats
from kingpost.model.blocks import Phrase
from kingpost.model.diagnostics import counted
from kingpost.solver.equilibrium import Equilibrium, State, ratio
from kingpost.solver.stability import Stability

# How many times the sum of the loads an axial force or a reaction may be: before a warning, and before a refusal.
_LEVERAGE_DOUBTED, _LEVERAGE_REFUSED = 1e3, 1e6
_ILL_CONDITIONED = (
    "stiffnesses that differ very widely cause this, as do very many members in a chain; "
    "for a stiff member use a rigid zone or inextensible"
)


def judge(stability: Stability, equilibrium: Equilibrium, state: State, error: Floats, restrained: Floats) -> None:
    """`error` is what the iterations left, and `restrained` the largest force with all nodes locked: each [case]."""
    system = equilibrium.system
    applied, forces = system.largest_load(stability.loads), system.largest_force(state.forces)
    scales = np.maximum(applied, forces)
    unbalanced = equilibrium.unbalanced(stability.loads, state)
    if error.max() < 1e-9:
        stability.refuse_work(unbalanced, np.maximum(scales, 1e-3 * restrained))
    _judge_leverage(stability, state, unbalanced, restrained)
    if stability.is_soft:
        rounding = ratio(equilibrium.rounding(state), scales)
        # With no load the true forces may all be 0, and then no digit of them means anything.
        error = np.maximum(error, np.where(applied > 0, rounding, np.minimum(rounding, 0.1)))
    else:
        state.forces[:, :, (applied == 0) & (forces < 1e-14 * restrained)] = 0.0
    if (worst := float(error.max())) > 0.1:
        raise stability.failure("the equations are too ill-conditioned to give one sure digit", _ILL_CONDITIONED)
    if worst > 1e-4:
        digits = floor(-log10(worst))
        model = system.geometry.model
        message = f"the equations are ill-conditioned: only about {counted(digits, 'digit')} can be trusted"
        stability.log.warning(
            message, model.origin.file, _ILL_CONDITIONED, phrase=Phrase("report.few_digits", digits=digits)
        )


def _judge_leverage(stability: Stability, state: State, unbalanced: Floats, restrained: Floats) -> None:
    """Members that are in line but for the rounding of their coordinates carry a load across them by huge forces."""
    system = stability.system
    model = system.geometry.model
    total = np.abs(stability.loads * system.as_force[:, None]).sum(axis=(0, 1)) + restrained * len(system.a)
    axial = np.abs(state.forces[:, 0]).max(axis=0) * (model.kind != "grid")
    leverage = ratio(np.maximum(axial, system.largest_load(unbalanced)), total)
    case = int(leverage.argmax())
    if leverage[case] <= _LEVERAGE_DOUBTED:
        return
    node = model.nodes[int(np.abs(state.displacements[:, :, case] / system.as_force).max(axis=1).argmax())].id
    message = (
        f"the structure is nearly a mechanism: node {node} moves most, "
        f"and load case {model.load_cases[case].id} causes forces {leverage[case]:.2g} times its whole load"
    )
    cure = (
        "look for bars, hinges or inextensible members that are nearly in line, and supports that are nearly parallel"
    )
    if leverage[case] > _LEVERAGE_REFUSED:
        raise stability.failure(message, cure, (node,))
    phrase = Phrase("report.near_mechanism", node=node, times=f"{leverage[case]:.2g}")
    stability.log.warning(message, model.origin.file, cure, nodes=(node,), phrase=phrase)
