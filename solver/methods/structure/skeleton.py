"""The unloaded structure: its freedoms, its member forces, and the matrices a, k and f that join them."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kingpost.model.arrays import Bools, Floats, Ints
from kingpost.model.geometry import Geometry, support_axes
from kingpost.model.kinds import COMPONENTS, forces_of, freedoms_of
from kingpost.model.structure import Model
from kingpost.solver.methods.structure.algebra import ROUNDING, independent, null_space
from kingpost.solver.methods.structure.element import Element, N
from kingpost.solver.methods.structure.profile import Profile

_IN_SPACE = (("N", "δ"), ("T", "φ"), ("Myi", "θyi"), ("Myj", "θyj"), ("Mzi", "θzi"), ("Mzj", "θzj"))
_IN_PLANE = (("N", "δ"), ("T", "φ"), ("Mi", "θi"), ("Mj", "θj"), ("Mi", "θi"), ("Mj", "θj"))


class Row(NamedTuple):
    """A force of a member or, with a `freedom`, the reaction of a spring or of a support taken as a redundant."""

    owner: str
    force: str
    deformation: str
    is_moment: bool
    freedom: int | None = None

    @property
    def label(self) -> str:
        return f"{self.owner}:{self.force}"

    @property
    def deformation_label(self) -> str:
        return f"{self.owner}:{self.deformation}"


class Skeleton:
    """Freedoms are numbered node by node, held ones too, each in the axes of its node's support.

    `props` are held freedoms to be treated as free, each held by a link of no flexibility, so that its reaction has a
    row and can be a redundant.
    """

    def __init__(self, model: Model, props: Sequence[int] = ()) -> None:
        self.model, self.geometry = model, Geometry(model)
        self.components = COMPONENTS[model.kind]
        self.width = len(self.components)
        self.size = self.width * len(model.nodes)
        self.is_rotation = np.tile(np.array(self.components) > 2, len(model.nodes))
        self.node_axes = np.tile(np.eye(3), (len(model.nodes), 1, 1))
        self.fixed = np.zeros(self.size, dtype=bool)
        self.springs = np.zeros(self.size)
        self._read_supports()
        self.held = self.fixed.copy()
        self.held[list(props)] = False
        self.elements = self._elements()
        self.freedoms: list[Ints] = [np.concatenate([self.at(i), self.at(j)]) for i, j in self.geometry.ends]
        self._number_rows([*np.flatnonzero(self.springs).tolist(), *props])
        # A length that makes moments comparable with forces, and rotations with translations.
        self.arm = float(self.geometry.lengths.mean())
        self.row_arms = np.where([row.is_moment for row in self.rows], self.arm, 1.0)
        self.freedom_arms = np.where(self.is_rotation, self.arm, 1.0)
        self.plain_a = self.a * self.row_arms[:, None] / self.freedom_arms
        unheld = np.flatnonzero(~self.held).tolist()
        self.free = independent(self.plain_a.T, unheld)
        # What moves with no strain is left at 0: a freedom that no member feels, or one freedom of each mechanism.
        self.unresisted = sorted(set(unheld) - set(self.free))

    def at(self, node: int) -> Ints:
        return np.arange(self.width) + self.width * node

    def _read_supports(self) -> None:
        names = freedoms_of(self.model.kind)
        for support in self.model.supports:
            node = self.geometry.node_index[support.node]
            self.node_axes[node] = support_axes(support.angle)
            self.fixed[self.at(node)] = [name in support.fixed for name in names]
            self.springs[self.at(node)] = [support.springs.get(name, 0.0) for name in names]

    def _elements(self) -> list[Element]:
        model, geometry = self.model, self.geometry
        sections = {section.id: section for section in model.sections}
        elements = []
        for m, member in enumerate(model.members):
            length = float(geometry.lengths[m])
            profile = Profile(member, length, model.materials[geometry.material_rows[m]], sections, model.kind)
            ends = self.node_axes[geometry.ends[m]]
            elements.append(Element(profile, length, geometry.axes[m], ends, model.is_bar(member)))
        return elements

    def _number_rows(self, supported: list[int]) -> None:
        names = _IN_SPACE if self.model.kind == "space_frame" else _IN_PLANE
        self.rows: list[Row] = []
        self.spans: list[slice] = []
        for element in self.elements:
            self.spans.append(slice(len(self.rows), len(self.rows) + len(element.kept)))
            self.rows += [Row(element.id, *names[k], k != N) for k in element.kept]
        for k in supported:
            force, movement = self.name(k, as_force=True), f"−{self.name(k)}"
            self.rows.append(Row(self.node_of(k), force, movement, bool(self.is_rotation[k]), k))
        count = len(self.rows)
        self.a, self.k, self.f = np.zeros((count, self.size)), np.zeros((count, count)), np.zeros((count, count))
        self.rigid: Bools = np.zeros(count, dtype=bool)
        for element, rows, freedoms in zip(self.elements, self.spans, self.freedoms, strict=True):
            self.a[rows, freedoms] = element.a @ element.turn
            self.k[rows, rows], self.f[rows, rows], self.rigid[rows] = element.k, element.f, element.rigid
        for r, k in enumerate(supported, count - len(supported)):
            self.a[r, k], self.rigid[r] = -1.0, not self.springs[k]
            if self.springs[k]:
                self.k[r, r], self.f[r, r] = self.springs[k], 1 / self.springs[k]

    @cached_property
    def unique(self) -> Bools:
        """The freedoms that no mechanism moves."""
        return np.asarray(np.abs(self.mechanisms * self.freedom_arms[:, None]).max(axis=1, initial=0.0) < ROUNDING)

    @cached_property
    def mechanisms(self) -> Floats:
        """[freedom, mechanism]"""
        return null_space(self.plain_a, self.free, self.unresisted) / self.freedom_arms[:, None]

    @cached_property
    def undetermined(self) -> Bools:
        """The rows of no flexibility that can carry a force with no load, so that nothing fixes their value."""
        rows = np.flatnonzero(self.rigid).tolist()
        needed = independent(self.plain_a[:, self.free], rows)
        states = null_space(self.plain_a[:, self.free].T, needed, sorted(set(rows) - set(needed)))
        return np.asarray(np.abs(states).max(axis=1, initial=0.0) > ROUNDING)

    def node_of(self, freedom: int) -> str:
        return self.model.nodes[freedom // self.width].id

    def name(self, freedom: int, *, as_force: bool = False) -> str:
        """`ux` or `fx`, with a prime where the support's axes are turned."""
        node, component = divmod(freedom, self.width)
        name = (forces_of if as_force else freedoms_of)(self.model.kind)[component]
        return name + "′" * bool(self.node_axes[node, 0, 0] != 1 and not name.endswith("z"))

    def labels(self, freedoms: Sequence[int], *, as_force: bool = False) -> list[str]:
        return [f"{self.node_of(k)}:{self.name(k, as_force=as_force)}" for k in freedoms]

    def in_node_axes(self, values: Floats) -> Floats:
        """[node, component] in global axes becomes one value for each freedom."""
        six = np.zeros((len(values), 6))
        six[:, self.components] = values
        return (
            np.asarray(np.einsum("nab,nsb->nsa", self.node_axes, six.reshape(-1, 2, 3)))
            .reshape(-1, 6)[:, self.components]
            .ravel()
        )

    def gathered(self, end_forces: Floats) -> Floats:
        """The sum at each freedom of the members' end forces, which are in local axes."""
        total = np.zeros(self.size)
        for element, freedoms, forces in zip(self.elements, self.freedoms, end_forces, strict=True):
            total[freedoms] += element.turn.T @ forces
        return total
