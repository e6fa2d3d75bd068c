"""Random, mostly unsound structures on a lattice, where members fall in line, against a singular value decomposition.

The reference assembles the textbook matrices and condenses the releases, so it shares no code with the solver.
"""

import os
from itertools import combinations

import numpy as np
import pytest

import kingpost
from kingpost.model.geometry import Geometry
from kingpost.model.kinds import COMPONENTS, FREEDOMS, KINDS, forces_of, freedoms_of, is_truss
from support.structures import A, E, G, I, frame


def rickety(kind, rng):
    shape = (3, 3, 2) if kind.startswith("space") else (4, 3)
    points = rng.permutation(list(np.ndindex(shape)))[: rng.integers(3, 9)] * [3.0, 4.0, 2.0][: len(shape)]
    pairs = rng.permutation(list(combinations(range(1, len(points) + 1), 2)))
    model = frame(points, pairs[: rng.integers(2, 4 * len(points) if is_truss(kind) else 2 * len(points))], kind)
    names = freedoms_of(kind)
    for member in model.members:
        member.releases_i = tuple(name for name in names if name[0] == "r" and rng.random() < 0.4)
        member.releases_j = tuple(name for name in names if name in ("ry", "rz") and rng.random() < 0.4)
    for node in model.nodes[:3]:
        model.add_support(node.id, [name for name in names if rng.random() < 0.7])
    return model


def textbook_stiffness(model):
    geometry = Geometry(model)
    K = np.zeros((6 * len(model.nodes),) * 2)
    for member, L, axes, ends in zip(model.members, geometry.lengths, geometry.axes, geometry.ends, strict=True):
        k = np.zeros((12, 12))
        k[0::6, 0::6] = E * A / L * np.array([[1, -1], [-1, 1]])
        if not is_truss(model.kind):
            k[3::6, 3::6] = G * I / 3 / L * np.array([[1, -1], [-1, 1]])
            bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * E / L**3
            for rows, arm, inertia in (([1, 5, 7, 11], L, I), ([2, 4, 8, 10], -L, I / 2)):
                k[np.ix_(rows, rows)] = inertia * bending * np.outer([1, arm, 1, arm], [1, arm, 1, arm])
            for row in [*map(FREEDOMS.index, member.releases_i), *(6 + FREEDOMS.index(n) for n in member.releases_j)]:
                k -= np.outer(k[row], k[row]) / k[row, row]
        turn, rows = np.kron(np.eye(4), axes), (6 * ends[:, None] + np.arange(6)).ravel()
        K[np.ix_(rows, rows)] += turn.T @ k @ turn
    used = np.isin(np.arange(len(K)) % 6, COMPONENTS[model.kind])
    return K[np.ix_(used, used)]


@pytest.mark.parametrize("kind", KINDS)
def test_the_verdict_and_the_reactions_are_those_of_the_svd(kind, each_factor):
    verdicts = set()
    for seed in range(30 * int(os.environ.get("KINGPOST_FUZZ", "1"))):
        rng = np.random.default_rng(seed)
        model, names = rickety(kind, rng), freedoms_of(kind)
        fixed = {support.node: support.fixed for support in model.supports}
        free = np.array([name not in fixed.get(node.id, ()) for node in model.nodes for name in names])
        K = textbook_stiffness(model)
        values, vectors = np.linalg.eigh(K[np.ix_(free, free)])
        null = vectors[:, values < 1e-13 * E * A]
        moves = np.zeros(len(free))
        moves[free] = rng.normal(size=free.sum()) * 1e-3
        # The loads that hold a movement do no work on any mechanism.
        loads, reactions = K @ moves * free, K @ moves * ~free
        loads[np.abs(loads) < 1e-9] = 0.0
        for node, row in zip(model.nodes, loads.reshape(-1, len(names)), strict=True):
            model.add_nodal_load(node.id, **dict(zip(forces_of(kind), row, strict=True)))
        results = kingpost.solve(model)
        assert results["1"].reactions.ravel() == pytest.approx(reactions, abs=1e-7 * max(1, np.abs(loads).max())), seed
        assert results.unknowns == free.sum() - null.shape[1], seed
        touched = np.isin([node.id for node in model.nodes], [(m.i, m.j) for m in model.members])
        translation = np.outer(touched, [name[0] == "u" for name in names]).ravel()[free]
        assert bool(results.mechanisms) == (np.abs(null[translation]).max(initial=0) > 1e-6), seed
        verdicts.add(null.size > 0)
        if null.size:
            node, column = divmod(np.flatnonzero(free)[np.abs(null).sum(axis=1).argmax()], len(names))
            model.add_nodal_load(node + 1, **{forces_of(kind)[column]: 1e-4 * max(1, np.abs(loads).max())})
            with pytest.raises(kingpost.UnstableError):
                kingpost.solve(model)
    assert verdicts == {False, True}
