"""The frames that one row of a storey's table gives."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from kingpost.formats.common.tables.cells import Sheet
from kingpost.model.diagnostics import Log

# A table gives its stiffnesses in one of two ways, and its places in one of two. The first of each is preferred.
_WAYS = ((("k", "angle"), ("kx", "ky")), (("x", "y"), ("position",)))
DATA = tuple(name for ways in _WAYS for way in ways for name in way)
_DASHES = ("-", "--", "\N{EN DASH}", "\N{EM DASH}")
_FILL = "fill the cell, even with 0; if the row gives the shear or the load centre, label it V, xc or yc"


class FrameRow(NamedTuple):
    id: str
    k: float
    x: float
    y: float
    angle: float


def needed_columns(present: Collection[str]) -> list[str]:
    """Those of the ways that the header comes nearest to."""
    nearest = (max(ways, key=lambda way: sum(name in present for name in way) / len(way)) for ways in _WAYS)
    return [name for way in nearest for name in way]


class Row:
    """`columns` holds the needed ones alone. `number` reads a cell by its name, row and column."""

    def __init__(
        self,
        sheet: Sheet,
        row: int,
        columns: Mapping[str, int],
        number: Callable[[str, int, int], float | None],
        log: Log,
    ) -> None:
        self.sheet, self.row, self.columns, self.log = sheet, row, columns, log
        filled = [name for name, column in columns.items() if sheet.get(row, column) not in (None, *_DASHES)]
        self.values = {name: number(name, row, columns[name]) for name in filled}

    def frames(self, id: str) -> list[FrameRow]:
        """A column with both kx and ky acts as two frames."""
        if "k" in self.columns:
            self._require(id, "k", "angle")
            return [self._frame(id, "k", self.values.get("angle"))]
        given = [name for name in ("kx", "ky") if self.values.get(name, 0) != 0]
        if not given:
            self._error(f"frame {id} has neither kx nor ky", "kx", _FILL)
        elif len(given) == 2 and "position" in self.columns:
            self._error(f"frame {id} has both kx and ky, and only one position", "position", "give columns x and y")
        return [self._frame(id + f" ({name[1]})" * (len(given) - 1), name, 90.0 * (name == "ky")) for name in given]

    def _frame(self, id: str, stiffness: str, angle: float | None) -> FrameRow:
        if (k := self.values.get(stiffness)) is not None and k <= 0:
            cure = "give its storey shear over its drift, which is positive"
            self._error(f"frame {id} has a stiffness of {k:g}", stiffness, cure)
        # Only its distance from the axis matters to a frame that is parallel to one.
        across = {0.0: "y", 90.0: "x"}.get(-1.0 if angle is None else angle % 180)
        if "position" not in self.columns:
            self._require(id, *(across or "xy"))
            point = self.values
        else:
            self._require(id, "position")
            point = {across or "": self.values.get("position")}
            if angle is not None and not across:
                message = f"frame {id} is along neither X nor Y, so one number cannot place it"
                self._error(message, "position", "give columns x and y")
        return FrameRow(id, k or 0.0, point.get("x") or 0.0, point.get("y") or 0.0, angle or 0.0)

    def _require(self, id: str, *names: str) -> None:
        for name in (name for name in names if name not in self.values):
            self._error(f"frame {id} has no {name}", name, _FILL)

    def _error(self, message: str, name: str, cure: str) -> None:
        self.log.error(message, self.sheet.place(self.row, self.columns[name]), cure)
