"""What a drawing's lines may have wrong: duplicates, near misses, free ends and separate parts."""

from collections.abc import Sequence

import numpy as np

from kingpost.formats.dxf import proximity
from kingpost.formats.dxf.contents import Stroke
from kingpost.formats.dxf.finder import Finder
from kingpost.formats.dxf.reading import Reading
from kingpost.formats.dxf.stamps import Stamp
from kingpost.model.arrays import Floats, Ints
from kingpost.model.diagnostics import Place, counted
from kingpost.model.structure import Model

# A gap of this share of the usual member is too small to be meant.
_NEAR = 0.02
# A triangle within this share of the member that it hangs from looks like a symbol.
_SYMBOL = 0.3
_MOST_LISTED = 8


class Flaws:
    """What kingpost itself drew is as the model had it, so only what the user drew or changed is in question."""

    def __init__(self, reading: Reading, finder: Finder, strokes: Sequence[Stroke], stamps: Sequence[Stamp | None]):
        self.reading, self.log, self.strokes = reading, reading.log, strokes
        self.network = network = finder.network
        self.nodes, self.members = finder.numbering.nodes, finder.numbering.members
        self.is_users = np.ones(len(network.ends), bool)
        for row, (line, (i, j)) in enumerate(zip(network.line.tolist(), network.ends.tolist(), strict=True)):
            if stamp := stamps[line]:
                self.is_users[row] = (stamp.id, stamp.i, stamp.j) != (self.members[row], self.nodes[i], self.nodes[j])
        self.member_at = np.zeros(len(network.points), np.intp)
        self.member_at[network.ends.ravel()] = np.repeat(np.arange(len(network.ends)), 2)
        self.is_touched = np.isin(np.arange(len(network.points)), network.ends[self.is_users])

    def _place(self, member: int, point: Floats) -> Place:
        return self.reading.place(self.strokes[self.network.line[member]].layer, point)

    def _warn_at(self, rows: Ints, message: str, cure: str) -> None:
        place = self._place(self.member_at[rows[0]], self.network.points[rows[0]])
        self.log.warning(message, place, cure, nodes=tuple(self.nodes[row] for row in rows))

    def report_joints(self, lines: Floats, crossings: Floats | None) -> None:
        network, where, place = self.network, self.reading.where, self.reading.place()
        closed = f"the largest gap closed is {network.gap:.3g}" + f", at {where([network.gap_at])}" * bool(network.gap)
        self.log.note(f"ends within {network.tolerance:.3g} are joined; {closed}", place)
        if len(tees := network.points[network.tees]):
            self.log.note(f"lines are split at {counted(len(tees), 'T-junction')}: {where(tees)}", place)
        if crossings is None:
            self.log.note("lines that cross are not joined, and are too crowded for crossings to be counted", place)
        elif len(crossings) and self.reading.settings.get("join_crossings"):
            self.log.note(f"{counted(len(crossings), 'crossing')} joined: {where(crossings, 3)}", place)
        elif len(crossings):
            message = f"{counted(len(crossings), 'crossing')} with no joint: {where(crossings, 3)}"
            self.log.note(message, place, "--join-crossings puts a node at each")
        if len(rows := network.collapsed):
            self.log.note(f"{counted(len(rows), 'line')} of zero length dropped: {where(lines[rows, 0])}", place)
        if len(rows := network.repeats):
            middles, ids = network.members[rows].mean(axis=1), tuple(self.members[row] for row in rows)
            message = f"duplicate or overlapping lines are dropped along {counted(len(rows), 'member')}: "
            cure = "each member is kept once; erase the copies, as OVERKILL does"
            self.log.warning(message + where(middles), self._place(rows[0], middles[0]), cure, members=ids)
        self._near_misses()
        self._parts()
        self._triangles()

    def _near_misses(self) -> None:
        network = self.network
        reach = max(
            min(_NEAR * float(np.median(network.lengths)), 0.005 * proximity.diagonal(network.points)),
            network.tolerance,
        )
        try:
            hits = proximity.touches(network.points, network.members, reach, self.reading.job.limits)
        except proximity.Crowded:
            self.log.note("the lines are too crowded to be searched for near misses", self.reading.place())
            return
        count, ends = len(network.points), network.ends[hits.lines]
        linked = np.concatenate([network.ends @ (count, 1), network.ends @ (1, count), np.arange(count) * (count + 1)])
        # A node is near to a member beside it wherever a short member joins the two.
        is_linked = np.isin(hits.points[:, None] * count + ends, linked)
        is_close = np.linalg.norm(network.points[ends] - network.points[hits.points, None], axis=2) <= 5 * reach
        is_loose = network.degrees[hits.points] == 1
        is_own = (ends == hits.points[:, None]).any(axis=1)
        missed = ~is_own & ~(is_linked & (is_close | ~is_loose[:, None])).any(axis=1)
        k = np.flatnonzero(missed & (self.is_touched[hits.points] | self.is_users[hits.lines]))
        k = k[np.lexsort((hits.gaps[k], hits.points[k]))]
        k = k[np.unique(hits.points[k], return_index=True)[1]]
        if len(k):
            k = k[np.unique(proximity.clusters(network.points[hits.points[k]], 2 * reach), return_index=True)[1]]
            k = k[np.argsort(hits.gaps[k], kind="stable")]
        to_ends = np.linalg.norm(network.points[ends[k]] - network.points[hits.points[k], None], axis=2).min(axis=1)
        for each, to_end in zip(k[:_MOST_LISTED], to_ends, strict=False):
            node, member, gap = self.nodes[hits.points[each]], self.members[hits.lines[each]], hits.gaps[each]
            enough = 1.5 * (to_end if to_end < 2 * reach else gap)
            cure = f"if they should meet, snap them together, or give --tolerance {enough:.2g}"
            message = f"near miss: node {node} is {gap:.3g} from member {member}"
            self._warn_at(hits.points[each : each + 1], message, cure)
        if len(rest := hits.points[k[_MOST_LISTED:]]):
            where = self.reading.where(network.points[rest])
            message = f"{len(rest):,} more near misses, of up to {hits.gaps[k[-1]]:.3g}: {where}"
            self._warn_at(rest, message, "`kingpost check` with -o problems.dxf circles them all")

    def _parts(self) -> None:
        network = self.network
        labels, first, sizes = np.unique(network.parts[network.ends[:, 0]], return_index=True, return_counts=True)
        if len(labels) > 1 and self.is_users.any():
            order = np.argsort(-sizes, kind="stable")
            rows = network.ends[first[order[1:]], 0]
            where = self.reading.where(network.points[rows])
            message = (
                f"the drawing is in {len(labels):,} separate parts: the largest has "
                f"{counted(sizes[order[0]], 'member')}, and the others are at {where}"
            )
            self._warn_at(rows, message, "join them, or choose the structure's layers with --layers")

    def _triangles(self) -> None:
        """A support drawn with lines among the members is read as members, and the text beside it holds its corner."""
        network, found = self.network, []
        bases = np.flatnonzero((network.degrees[network.ends] == 2).all(axis=1) & self.is_users)
        # Of a node with two neighbours, the one is the sum less the other.
        sums = np.bincount(network.ends.ravel(), network.ends[:, ::-1].ravel()).astype(np.intp)
        longest = np.zeros(len(network.points))
        np.maximum.at(longest, network.ends.ravel(), network.lengths.repeat(2))
        for i, j in network.ends[bases].tolist():
            if (apex := sums[i] - j) == sums[j] - i and max(longest[i], longest[j]) < _SYMBOL * longest[apex]:
                found.append(apex)
        if len(rows := np.unique(np.array(found, np.intp))):
            where = self.reading.where(network.points[rows])
            message = f"a small triangle, read as three members, hangs from {counted(len(rows), 'node')}: {where}"
            self._warn_at(rows, message, "if it is a symbol, make it a block or put it on a layer called SYMBOLS")

    def report_free_ends(self, model: Model) -> None:
        """Waits for the side files, since a support or a load explains an end."""
        used = {support.node for support in model.supports}
        used |= {load.node for case in model.load_cases for load in case.nodal}
        loaded = {load.member for case in model.load_cases for load in case.member if model.kind[-5:] != "truss"}
        rows = np.flatnonzero((self.network.degrees == 1) & self.is_touched)
        rows = rows[[self.nodes[k] not in used and self.members[self.member_at[k]] not in loaded for k in rows]]
        if len(rows):
            where = self.reading.where(self.network.points[rows])
            message = f"{counted(len(rows), 'free end')}, with no support or load: {where}"
            self._warn_at(
                rows, message, "if it is not the tip of a cantilever, join it to the structure or give it a support"
            )
