"""The independent displacements. Inextensible members tie translations together, which leaves the sways."""

from collections.abc import Collection

from msgspec.structs import replace

from kingpost.model.arrays import Floats
from kingpost.model.blocks import Phrase
from kingpost.model.structure import Model
from kingpost.solver.methods.refusal import Refusal
from kingpost.solver.methods.structure.algebra import fitted, independent, largest, null_space
from kingpost.solver.methods.structure.loading import Loading
from kingpost.solver.methods.structure.skeleton import Skeleton


def without_axial_strain(model: Model) -> Model:
    """The model with every frame member inextensible, or itself if they are so. Braces and ties still stretch."""
    members = [each if model.is_bar(each) else replace(each, inextensible=True) for each in model.members]
    return model if members == model.members else model.replace(members=members)


class Unknowns:
    """Column u of `shapes` is the movement of every freedom when unknown u, the freedom `named[u]`, is 1.

    A sway is named after the first freedom that it moves, and after one of `last` only if it moves nothing else.
    """

    def __init__(self, skeleton: Skeleton, last: Collection[int] = ()) -> None:
        self.skeleton = skeleton
        self.ties = skeleton.a[skeleton.rigid]
        order = sorted(skeleton.free, key=lambda k: (k not in last, -k))
        self.tied = independent(self.ties.T, order)
        self.named = [k for k in skeleton.free if k not in self.tied]
        if len(self.ties):
            self.named.sort(key=lambda k: not skeleton.is_rotation[k])
        self.shapes = null_space(self.ties, self.tied, self.named)
        self.is_rotation = skeleton.is_rotation[self.named]
        self.labels = skeleton.labels(self.named)

    def locked(self, loading: Loading) -> Floats:
        """Every freedom's movement while the unknowns are 0: settlements, and what inextensible members pass on."""
        wanted = loading.imposed[self.skeleton.rigid]
        movement = loading.settlements.copy()
        movement[self.tied] = fitted(self.ties[:, self.tied], wanted)
        lacking = self.ties[:, self.tied] @ movement[self.tied] - wanted
        if largest(lacking) > 1e-8 * largest(wanted, loading.settlements * ~self.skeleton.is_rotation):
            raise Refusal(
                f"case {loading.id} forces members to change length, and the method takes them as inextensible",
                Phrase("methods.must_stretch", case=loading.id),
                "use --steps stiffness or force, which count axial strain",
            )
        return movement

    def with_axial_forces(self, loading: Loading, p: Floats) -> Floats:
        """Completes p with the N of the inextensible members, from the equilibrium of the nodes."""
        skeleton, whole = self.skeleton, p * ~self.skeleton.rigid
        unbalanced = loading.carried - skeleton.a.T @ whole
        whole[skeleton.rigid] = fitted(self.ties[:, self.tied].T, unbalanced[self.tied])
        return whole
