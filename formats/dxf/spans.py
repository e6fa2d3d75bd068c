"""Texts beside a line that other lines have split: which of its members they mean, and how far along each lies."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from kingpost.formats.dxf.finder import Doubt, Finder, Span
from kingpost.formats.dxf.marks import Mark
from kingpost.formats.dxf.reading import Reading
from kingpost.formats.dxf.statements import Statement
from kingpost.model.diagnostics import named

ON_IT = "move it nearer, or put its insertion point on the line"


def spans_of(
    wanted: Iterable[tuple[Mark, Statement, Hashable]], finder: Finder, reading: Reading, *, are_loads: bool
) -> Iterator[tuple[Mark, Statement, Span | None]]:
    """A text means the whole line as it was drawn, unless texts of one sort stand beside several of its members.

    The span is None for one that is beside no member.
    """
    found: list[tuple[Mark, Statement, Hashable, Span | int | None]] = []
    labelled: dict[Hashable, set[int]] = defaultdict(set)
    for mark, statement, sort in wanted:
        target: Span | int | None = finder.stamped_span(mark)
        try:
            if target is None and not finder.is_orphan(mark):
                target = finder.member(mark, are_loads)
        except Doubt as doubt:
            reading.log.error(f"{mark.quoted} {doubt}", reading.at(mark), ON_IT)
            continue
        if isinstance(target, int):
            labelled[sort, finder.network.line[target]].add(target)
            if mark.sort == "block" and mark.stamp and target not in finder.under(mark):
                member = finder.numbering.members[target]
                message = f"{mark.quoted} is on no line, and is taken to be on member {member}"
                reading.log.warning(message, reading.at(mark), "snap it to its member", members=(member,))
        found.append((mark, statement, sort, target))
    for mark, statement, sort, target in found:
        if isinstance(target, int):
            line = int(finder.network.line[target])
            is_measured = statement.values.keys() & {"at", "from", "to"}
            span = (
                finder.alone(target) if len(labelled[sort, line]) > 1 and not is_measured else finder.whole_line(line)
            )
            if are_loads and len(span.rows) > 1:
                ids = [finder.numbering.members[row] for row in span.rows]
                how = "is measured along" if is_measured else "loads"
                message = f"{mark.quoted} {how} the whole line beside it, which is {named('member', ids)}"
                cure = "break the line at its joints, or write a load beside each member (0 for none)"
                reading.log.warning(message, reading.at(mark), cure, members=tuple(ids))
            target = span
        yield mark, statement, target


def stretch(span: Span, row: int, finder: Finder) -> tuple[float, float]:
    """The distances along the span of a member's ends i and j."""
    i, j = (span.distance(point) for point in finder.network.members[row])
    return (i, j) if len(span.rows) > 1 else (0.0, span.length) if i < j else (span.length, 0.0)
