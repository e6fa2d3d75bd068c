"""Blocks: their true names, which are symbols by name, and the refusal of those that never end."""

from typing import Any

from kingpost.formats.common.description import Job
from kingpost.formats.dxf import vocabulary as words
from kingpost.formats.dxf.marks import is_title_block, support_named
from kingpost.formats.dxf.naming import decoded, is_data
from kingpost.model.diagnostics import Place

_SYMBOLS = words.LOAD_NOUNS | {"ARROW", "ARROWHEAD", "FLECHA", "LOGO", "SYMBOL", "SIMBOLO", "MOMENT", "MOMENTO"}
# Python's own stack sets this bound, whatever the limit is raised to.
_DEEPEST = 250


def true_name(insert: Any) -> str:
    """A dynamic block is inserted under a name such as *U5, whose record points to the real one."""
    name = str(insert.dxf.name)
    block = insert.block() if name.startswith("*") else None
    if block is not None and block.block_record.has_xdata("AcDbBlockRepBTag"):
        for code, handle in block.block_record.get_xdata("AcDbBlockRepBTag"):
            if code == 1005 and (record := insert.doc.entitydb.get(handle)) and record.dxftype() == "BLOCK_RECORD":
                name = record.dxf.name
    return decoded(name)


def is_symbol(name: str) -> bool:
    found = set(words.words_of(name))
    if is_data(name) or name.upper().startswith(("*D", "*T", "*X")) or support_named(name) or is_title_block(name):
        return True
    # `LOAD_BEARING_TRUSS` has such a word, and is not a symbol.
    plain = {"POINT", "Q", "W", "P", "UDL", "PUNTUAL", "NORTH", "NORTE", "HEAD", "X", "Y", "Z", "NODAL", "DE"}
    return bool(found & _SYMBOLS) and found <= _SYMBOLS | plain


def copies(insert: Any) -> int:
    dxf = insert.dxf
    rows, columns = dxf.row_count if dxf.row_spacing else 1, dxf.column_count if dxf.column_spacing else 1
    return int(max(rows, 1) * max(columns, 1))


class Nesting:
    """Counts what the blocks would expand to, without expanding them."""

    def __init__(self, job: Job, place: Place) -> None:
        self.job, self.place = job, place
        self.known: dict[str, tuple[int, int]] = {}
        self.total = 0

    def admit(self, insert: Any) -> None:
        self.total += self._size(insert, ())[0]
        self.job.limits.require("entities", self.total, "entities that the blocks expand to", self.place)

    def _size(self, insert: Any, chain: tuple[str, ...]) -> tuple[int, int]:
        """The entities in all its copies, and the depth of blocks."""
        name = str(insert.dxf.get("name", ""))
        if name.upper() in map(str.upper, chain):
            loop = " > ".join((*chain[[each.upper() for each in chain].index(name.upper()) :], name))
            raise self.job.log.fatal(
                f"block {name} refers to itself: {loop}", self.place, "redefine or erase the block"
            )
        self.job.limits.require("nesting", len(chain) + 1, "depth of blocks", self.place)
        if len(chain) > _DEEPEST:
            raise self.job.log.fatal(f"the blocks are nested over {_DEEPEST} deep", self.place, "explode some of them")
        if name not in self.known:
            count, depth = 1, 0
            for entity in (insert.block() if name else None) or ():
                if entity.dxftype() == "INSERT":
                    inner, below = self._size(entity, (*chain, name))
                    count, depth = count + inner, max(depth, below)
                else:
                    count += self._lines(entity)
            self.known[name] = count, depth + 1
        count, depth = self.known[name]
        self.job.limits.require("nesting", len(chain) + depth, "depth of blocks", self.place)
        return count * copies(insert), depth

    def _lines(self, entity: Any) -> int:
        sort, pieces = entity.dxftype(), int(self.job.options.get("arcs", 1))
        if sort in ("LWPOLYLINE", "POLYLINE"):
            return max(len(entity), 1) * (pieces if entity.has_arc else 1)
        return max(entity.control_point_count(), 1) if sort == "SPLINE" else pieces if sort == "ARC" else 1
