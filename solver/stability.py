"""Decides what each mechanism means for the analysis: nothing, a warning, or a refusal."""

import numpy as np

from kingpost.model.arrays import Floats, Ints
from kingpost.model.blocks import Phrase
from kingpost.model.diagnostics import Log, UnstableError, counted, named, some
from kingpost.model.results import Mechanism
from kingpost.solver.causes import Account, account_of
from kingpost.solver.equilibrium import Equilibrium, ratio
from kingpost.solver.mechanisms import IN_LINE, Mechanisms, TooManyMechanisms
from kingpost.solver.system import System

# A matrix softer than this may be singular, so its geometry is searched for mechanisms.
_SUSPECT = 1e-11
_MOST_DESCRIBED = 6


class Stability:
    """`loads` are [node, freedom, case], and `load_sizes` [node, case] the size of what was summed to give them."""

    def __init__(self, system: System, loads: Floats, load_sizes: Floats, log: Log) -> None:
        self.system, self.log, self._geometry = system, log, system.geometry
        self.mechanisms = Mechanisms(system)
        self.is_soft = False
        unresisted = self.mechanisms.part_alone(loads)
        excess = np.abs(unresisted * system.as_force[:, None]).max(axis=1) > IN_LINE * load_sizes
        if excess.any():
            cases = np.flatnonzero(excess.any(axis=0))
            raise self._refusal((unresisted * excess[:, None])[:, :, cases[0]], cases)
        self.loads = loads - unresisted

    def equilibrium(self, stiffness: Floats) -> Equilibrium:
        """Factors the structure with its mechanisms held."""
        system, mechanisms = self.system, self.mechanisms
        equilibrium = Equilibrium(system, stiffness, system.fixed | mechanisms.pins)
        if equilibrium.softness() > _SUSPECT:
            return equilibrium
        del equilibrium  # its memory is needed for the search
        try:
            mechanisms.search(self._refuse_plain_work)
        except TooManyMechanisms as found:
            raise self._hopeless(found.args[0]) from None
        equilibrium = Equilibrium(system, stiffness, system.fixed | mechanisms.pins)
        self.is_soft = equilibrium.softness() <= _SUSPECT
        return equilibrium

    def _hopeless(self, shapes: Floats) -> UnstableError:
        if not shapes.size:
            return self.failure(
                "the structure is too slender to tell whether it is stable", "use fewer, longer members"
            )
        _, account = self._described(shapes[:, :, 0] / self.mechanisms.unit[:, 0])
        message = f"the structure has at least {shapes.shape[2]} mechanisms, too many to solve: {account.movement}"
        return self.failure(message, account.cure, account.nodes)

    def _refuse_plain_work(self, shapes: Floats) -> None:
        loads = self.loads / self.mechanisms.unit * shapes.any(axis=2, keepdims=True)
        works = np.einsum("nfs,nfc->sc", shapes, loads)
        cases = np.flatnonzero(np.linalg.norm(works, axis=0) > 1e-5 * np.linalg.norm(loads, axis=(0, 1)))
        if len(cases):
            raise self._refusal(shapes @ works[:, cases[0]] / self.mechanisms.unit[:, 0], cases)

    def refuse_work(self, unbalanced: Floats, force_scales: Floats) -> None:
        """A pin that holds a mechanism takes a force only if the loads do work on it. This finds the least work."""
        taken = unbalanced * self.mechanisms.shape_pins[:, :, None]
        cases = np.flatnonzero(ratio(self.system.largest_load(taken), force_scales) > 1e-9)
        if len(cases):
            shapes, unit = self.mechanisms.shapes, self.mechanisms.unit[:, 0]
            raise self._refusal(shapes @ np.einsum("nfs,nf->s", shapes, taken[:, :, cases[0]] / unit) / unit, cases)

    def _described(self, shape: Floats) -> tuple[Mechanism, Account]:
        shape = self.system.to_global(shape[:, :, None])[:, :, 0]
        account = account_of(shape, self._geometry)
        moves = np.abs(shape[:, ~self.system.is_rotation]).max()
        turns_only = moves < IN_LINE * np.abs(shape / self.system.as_force).max()
        return Mechanism(shape / (np.abs(shape).max() if turns_only else moves) + 0.0, account.movement), account

    def _refusal(self, shape: Floats, cases: Ints) -> UnstableError:
        mechanism, account = self._described(shape)
        ids = [self._geometry.model.load_cases[k].id for k in cases]
        message = (
            f"the structure is unstable under {named('load case', ids)}: {account.movement}, with nothing strained"
        )
        others = "; --cases solves the other load cases alone" * (len(ids) < len(self._geometry.model.load_cases))
        error = self.failure(message, account.cure + others, account.nodes)
        error.mechanisms = [mechanism]
        return error

    def failure(self, message: str, cure: str, nodes: tuple[str, ...] = ()) -> UnstableError:
        self.log.error(message, self._geometry.model.origin.file, cure, nodes=nodes)
        return UnstableError(self.log.diagnostics)

    def warn(self) -> list[Mechanism]:
        """Warns of loose nodes, and of the mechanisms on which no load does work. A free rotation needs no word."""
        model, mechanisms = self._geometry.model, self.mechanisms
        touched = np.bincount(self._geometry.ends.ravel(), minlength=len(model.nodes)) > 0
        if loose := [model.nodes[k] for k in np.flatnonzero(~touched)]:
            ids = tuple(node.id for node in loose)
            phrase = Phrase("report.loose_nodes", nodes=some(ids))
            cure = "remove it, or add the member that is missing"
            self.log.warning(
                f"no member touches {named('node', ids)}", model.origin.place(loose[0]), cure, nodes=ids, phrase=phrase
            )
        # One shape shows all the nodes that can move alone. An uneven push reaches every such direction.
        push = np.outer(touched, np.sqrt(np.arange(self.system.shape[1]) + np.pi) * ~self.system.is_rotation)
        alone = mechanisms.part_alone(push[:, :, None])[:, :, 0]
        together = list((mechanisms.translating() / mechanisms.unit).transpose(2, 0, 1))
        shapes = [alone, *together] if alone.any() else together
        found = []
        for shape in shapes[:_MOST_DESCRIBED]:
            mechanism, account = self._described(shape)
            found.append(mechanism)
            self.log.warning(
                f"the structure is a mechanism: {account.movement}. "
                "No load does work on that movement, so the forces are right, but the displacements are not unique",
                model.origin.file,
                account.cure,
                nodes=account.nodes,
                phrase=Phrase("report.mechanism", movement=account.phrase),
            )
        if (more := len(shapes) - len(found)) > 0:
            message = f"it has {counted(more, 'more mechanism')} of that sort"
            self.log.warning(message, model.origin.file, phrase=Phrase("report.more_mechanisms", count=more))
        return found
