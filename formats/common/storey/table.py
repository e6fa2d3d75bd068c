"""Reads a storey's table: a row for each frame and, anywhere beside or around them, the shear and its load centre."""

from dataclasses import dataclass, field
from math import degrees, tau

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.formats.common.storey.frames import DATA, FrameRow, Row, needed_columns
from kingpost.formats.common.storey.spreading import spread_settings
from kingpost.formats.common.storey.units import RADIANS, Label, table_units, unit_in
from kingpost.formats.common.storey.words import FRAME_COLUMNS, MASS_CENTRE, SETTINGS, TOTALS, angle_of, meaning
from kingpost.formats.common.tables.cells import Sheet, Value, shown
from kingpost.formats.common.tables.headers import fold, split_header
from kingpost.formats.common.tables.numbers import Numbers, is_number
from kingpost.formats.common.tables.opening import open_sheets
from kingpost.model.diagnostics import listed
from kingpost.model.records import Units
from kingpost.model.units import parse_unit

_EXAMPLE = "the header row needs k, x, y and angle (or rigidez, x, y, ángulo); see the sample storey-frames.csv"
# Squares and products of numbers beyond these overflow.
_LARGEST, _SMALLEST = 1e30, 1e-30


@dataclass
class StoreyTable:
    """`settings` holds those of `shear`, `shear_angle`, `xc` and `yc` that the file gives. Angles are in degrees."""

    frames: list[FrameRow] = field(default_factory=list)
    settings: dict[str, float] = field(default_factory=dict)
    units: Units = field(default_factory=Units)


def read_storey_table(source: Source, job: Job) -> StoreyTable:
    sheets = open_sheets(source, job)
    headed = [(sheet, row, lacking) for sheet in sheets if not sheet.hidden for row, lacking in _header_row(sheet)]
    found = [(sheet, row) for sheet, row, lacking in headed if not lacking]
    if not found:
        for sheet, row, lacking in headed:
            raise job.log.fatal(f"the table of frames has no column {listed(lacking)}", sheet.place(row), _EXAMPLE)
        raise job.log.fatal("there is no table of frames", source.place(), _EXAMPLE)
    if len(found) > 1:
        message = f"{len(found)} sheets hold a table of frames: {listed([sheet.name for sheet, _ in found])}"
        raise job.log.fatal(message, source.place(), "keep one storey to a file")
    spread_settings(found[0][0])
    table = _Reader(*found[0], Numbers(sheets, job), job).read()
    job.log.raise_errors()
    return table


def _header_row(sheet: Sheet) -> list[tuple[int, list[str]]]:
    """The first complete header or else the first partial one, if any, with the columns that it lacks."""
    partial = []
    for row, cells in sheet.rows.items():
        present = {meaning(cell, FRAME_COLUMNS) for cell in cells.values()} & {*DATA}
        if len(present) > 1:
            if not (lacking := [name for name in needed_columns(present) if name not in present]):
                return [(row, [])]
            partial.append((row, lacking))
    return partial[:1]


def _is_datum(cell: Value | None) -> bool:
    return is_number(cell) or angle_of(cell) is not None


class _Reader:
    def __init__(self, sheet: Sheet, header: int, numbers: Numbers, job: Job) -> None:
        self.sheet, self.header, self.numbers, self.log = sheet, header, numbers, job.log
        self.labels: dict[str, Label] = {}
        self.value_cells: dict[str, list[tuple[int, int]]] = {}
        self.taken: set[tuple[int, int]] = set()
        self.factors: dict[str, float] = {}
        self.columns: dict[str, int] = {}

    def read(self) -> StoreyTable:
        names = {column: meaning(cell, FRAME_COLUMNS) for column, cell in self.sheet.rows[self.header].items()}
        needed = needed_columns(names.values())
        for column, name in names.items():
            if name in ("id", "storey", *needed):
                self._label(name, self.header, column)
        self.columns = {name: self.labels[name].column for name in needed}
        self._find_settings()
        self._find_row_of_units()
        table = StoreyTable()
        table.units, self.factors = table_units(self.labels, self.sheet, self.log)
        rows = self._frame_rows()
        self._check_other_columns(rows)
        table.frames = self._frames(rows)
        for name, cells in self.value_cells.items():
            values = {value: at for at in cells if (value := self._number(name, *at)) is not None}
            if len(values) > 1:
                message = f"{self.sheet.quoted(*self.labels[name][:2])} has more than one value"
                self.log.error(message, self.sheet.place(*list(values.values())[1]), "give the storey's value once")
            if values:
                table.settings[name] = next(iter(values))
        for label in self.labels.values():
            if meaning(self.sheet.get(*label[:2]), MASS_CENTRE):
                message = "the centre of mass is taken as the load centre, as it is if the floors above share it"
                self.log.note(message, self.sheet.place(*label[:2]))
                break
        return table

    def _label(self, name: str, row: int, column: int) -> None:
        if name in self.labels:
            message = f"{self.sheet.quoted(row, column)} repeats {self.sheet.quoted(*self.labels[name][:2])}"
            raise self.log.fatal(
                message, self.sheet.place(row, column), "keep one of the two, and one storey to a file"
            )
        self.labels[name] = Label(row, column, split_header(shown(self.sheet.get(row, column))).unit)
        self.taken.add((row, column))

    def _find_settings(self) -> None:
        """A setting is a column of the table, or a label with its value to the right or below."""
        sheet, own = self.sheet, self.columns.values()
        names = self.labels["id"].column if "id" in self.labels else None
        for row, cells in sheet.rows.items():
            # A frame may well be called V.
            data = sum(map(_is_datum, map(cells.get, own))) * (row > self.header)
            for column, cell in cells.items():
                name = meaning(cell, SETTINGS)
                if not name or (column == names and data > (1 if name == "shear" and "kx" in self.columns else 2)):
                    continue
                right = cells.get(column + 1)
                if name == "centre":
                    self._setting("xc", row, column, [(row, column + 1)])
                    self._setting("yc", row, column, [(row, column + 2)])
                elif right is not None and not meaning(right, SETTINGS) and (row != self.header or is_number(right)):
                    self._setting(name, row, column, [(row, column + 1)])
                else:
                    below = [r for r in sheet.rows if r > row] if row == self.header else [row + 1]
                    self._setting(name, row, column, [(r, column) for r in below])

    def _setting(self, name: str, row: int, column: int, cells: list[tuple[int, int]]) -> None:
        self._label(name, row, column)
        self.value_cells[name] = cells
        self.taken.update(cells)
        # As in `Shear, 50, kN`.
        beyond = (row, column + (3 if meaning(self.sheet.get(row, column), SETTINGS) == "centre" else 2))
        if cells and cells[0][0] == row and not self.labels[name].unit and parse_unit(shown(self.sheet.get(*beyond))):
            self.labels[name] = Label(row, column, shown(self.sheet.get(*beyond)))
            self.taken.add(beyond)

    def _find_row_of_units(self) -> None:
        row = self.header + 1
        units = {column: unit_in(cell) for column, cell in self.sheet.rows.get(row, {}).items()}
        if units and None not in units.values():
            self.taken.update((row, column) for column in units)
            for name, label in self.labels.items():
                if label.row == self.header:
                    self.labels[name] = label._replace(unit=label.unit or units.get(label.column) or "")
                    self.value_cells[name] = [at for at in self.value_cells.get(name, ()) if at[0] != row]

    def _frame_rows(self) -> list[int]:
        rows, header = [], self.sheet.rows[self.header]
        own = [self.labels[name].column for name in ("id", *self.columns) if name in self.labels]
        for row, cells in self.sheet.rows.items():
            filled = [cells[column] for column in own if column in cells and (row, column) not in self.taken]
            if row <= self.header or not filled or cells == header:
                continue
            text = shown(filled[0])
            if fold(text) in TOTALS or text == "Σ" or (text.startswith("#") and not any(map(is_number, filled))):
                self.log.note(f"the row {text[:40]!r} is not a frame, and is skipped", self.sheet.place(row))
            elif len(filled) == 1 and not is_number(filled[0]):
                message = f"the row {text[:40]!r} has no numbers, and is skipped"
                self.log.warning(message, self.sheet.place(row), "if it is a frame, fill it in; else start it with #")
            else:
                rows.append(row)
        return rows

    def _check_other_columns(self, rows: list[int]) -> None:
        sheet, known = self.sheet, {label.column for label in self.labels.values() if label.row == self.header}
        if (storey := self.labels.get("storey")) and len({sheet.get(row, storey.column) for row in rows} - {None}) > 1:
            self.log.error("the table holds several storeys", sheet.place(*storey[:2]), "keep one storey to a file")
        stray: dict[int, int] = {}
        for row in rows:
            for column, cell in sheet.rows[row].items():
                if column not in known and (row, column) not in self.taken and is_number(cell):
                    stray.setdefault(column, row)
        for column, row in stray.items():
            if sheet.get(self.header, column) is not None:
                message = f"the column {sheet.quoted(self.header, column)} is not read"
                self.log.warning(message, sheet.place(self.header, column), "remove it, or give it a known header")
            elif sheet.delimiter == "," and column > max(known):
                message = "this row has more numbers than the header has columns"
                self.log.error(message, sheet.place(row, column), "a decimal comma needs ; between the cells")
            else:
                self.log.warning("this number has no header, and is not read", sheet.place(row, column), _EXAMPLE)

    def _number(self, name: str, row: int, column: int) -> float | None:
        is_angle = name.endswith("angle")
        if is_angle and (angle := angle_of(self.sheet.get(row, column))) is not None:
            return angle
        if (value := self.numbers.read(self.sheet, row, column, name.replace("_", " "))) is None:
            return None
        if abs(value) > _LARGEST or (name.startswith("k") and 0 < value < _SMALLEST):
            self.log.error(
                f"{name} is {value:g}, which is out of range", self.sheet.place(row, column), "check its exponent"
            )
        if is_angle and fold(self.labels[name].unit or shown(self.sheet.get(*self.labels[name][:2]))).endswith(RADIANS):
            return degrees(value)
        return value * self.factors.get(name, 1.0)

    def _frames(self, rows: list[int]) -> list[FrameRow]:
        sheet, names = self.sheet, self.labels.get("id")
        frames: dict[str, FrameRow] = {}
        for number, row in enumerate(rows, 1):
            id = (shown(sheet.get(row, names.column)) if names else "") or str(number)
            for frame in Row(sheet, row, self.columns, self._number, self.log).frames(id):
                if frame.id in frames:
                    self.log.error(f"frame {frame.id} is listed twice", sheet.place(row), "give each its own name")
                frames[frame.id] = frame
        if not rows:
            self.log.error("the table has no frames", sheet.place(self.header), "add a row for each frame")
        if (label := self.labels.get("angle")) and 0 < max((abs(f.angle) for f in frames.values()), default=0) <= tau:
            message = "every angle is under 6.3°: the angles look like radians, but are read as degrees"
            self.log.warning(message, sheet.place(*label[:2]), "if they are radians, head the column 'angle [rad]'")
        return list(frames.values())
