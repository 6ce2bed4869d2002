"""The one reader for tables: histories, spectra, profiles and laboratory logs."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.errors import InputError, suggest, warn
from fem_coat.readers.cells import decimal_marks, is_gap, is_garbled, is_value, split, to_numbers
from fem_coat.readers.columns import split_columns
from fem_coat.readers.formats import read_lines
from fem_coat.readers.headers import Header, unit_to_use
from fem_coat.readers.layout import find_layout
from fem_coat.readers.preamble import missing_markers, stated_unit
from fem_coat.readers.stamps import is_stamp, read_stamps
from fem_coat.units import convert

_UNIT_LINES = {"temperature": r"(?:temp\w*\.?[ _])?(?:units?|scale)", "time": r"time[ _]units?"}


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of a file. A column is named by its header, in any case, or by its index from 0."""

    file: str
    headers: tuple[Header, ...]  # with empty names where the file has none
    preamble: str  # the lines above the header
    lines: Indices = field(repr=False)  # each row's line in the file, from 1
    _cells: list[Sequence[str]] = field(repr=False)
    _separator: str = field(repr=False)

    def __len__(self) -> int:
        return len(self.lines)

    def index(self, column: str | int) -> int:
        """The index of `column`. Text such as "2" that is no header counts columns from 1."""
        count = len(self.headers)
        if isinstance(column, int):
            found = [column] if 0 <= column < count else []
        else:
            wanted = column.strip()
            found = (
                [i for i, header in enumerate(self.headers) if header.text == wanted]
                or [i for i, header in enumerate(self.headers) if header.name == wanted]
                or [
                    i
                    for i, header in enumerate(self.headers)
                    if wanted.casefold() in (header.text.casefold(), header.name.casefold())
                ]
                or [i for i in range(count) if wanted == str(i + 1)]
            )
        if len(found) == 1:
            return found[0]
        if found:
            numbers = " or ".join(str(i + 1) for i in found)
            problem, fix = f"several columns are called '{column}'", f"give its number: {numbers}"
        else:
            problem = f"no column '{column + 1 if isinstance(column, int) else column}'"
            fix = suggest(str(column), [h.text or str(i) for i, h in enumerate(self.headers, 1)])
        raise InputError(problem, file=self.file, fix=fix)

    def label(self, column: str | int) -> str:
        """The column as a message names it."""
        index = self.index(column)
        text = self.headers[index].text
        return f"column '{text}'" if text else f"column {index + 1}"

    def cells(self, column: str | int) -> list[str]:
        """The column as it is written."""
        return [cell.strip() for cell in self._cells[self.index(column)]]

    def titles(self) -> list[str]:
        """The cells of the line above the header, where some instruments name their samples."""
        return split(self.preamble.rpartition("\n")[2], self._separator)

    def only(self, rows: Indices) -> "Table":
        """The table with just these rows."""
        picked = rows.tolist()
        cells: list[Sequence[str]] = [[column[row] for row in picked] for column in self._cells]
        return replace(self, lines=self.lines[rows], _cells=cells)

    def holds_values(self, column: str | int) -> bool:
        """False for a column of remarks, or an empty one."""
        return any(is_value(cell.strip()) for cell in self._cells[self.index(column)])

    def holds_stamps(self, column: str | int) -> bool:
        """Whether the column holds dates or clock times."""
        cells = map(str.strip, self._cells[self.index(column)])
        first = list(islice(filter(is_value, cells), 3))  # one garbled number may look like a date
        return 2 * sum(map(is_stamp, first)) >= len(first) > 0

    def numbers(self, column: str | int, *, gaps: bool = False) -> Floats:
        """The column's numbers as written; time stamps as seconds since the first.

        A cell without a finite number is an error, or NaN with `gaps`. A garbled number is always
        an error: left out, all negative values written `(1.5)` would go and the rest look sound.
        """
        index = self.index(column)
        cells, header = self._cells[index], self.headers[index]
        with located(self.file, self.label(index)):
            if self.holds_stamps(index):
                values = read_stamps(cells, self.lines, header.text + header.unit).seconds
            else:
                values = to_numbers(cells, self.lines, self._decimal_marks, self._separator)
            # Data loggers write 9.9e37 for an open or overloaded channel.
            missing = ~(np.abs(values) < 9e37) | np.isin(values, self._markers)
            faulty: Iterator[int] = map(int, np.flatnonzero(missing))
            if gaps and not missing.all():
                rows = np.flatnonzero(np.isnan(values)).tolist()
                unread = ((row, cells[row].strip()) for row in rows)
                # A logger that is restarted writes its header again.
                faulty = (row for row, cell in unread if is_garbled(cell) and cell != header.text)
            if (row := next(faulty, None)) is not None:
                raise _bad_cell(cells[row].strip(), int(self.lines[row]))
        values[missing] = np.nan
        return values

    def column(
        self, column: str | int, kind: str, unit: str | None = None, *, gaps: bool = False
    ) -> Floats:
        """The column in SI, from the header's unit or the stated `unit`; both must agree."""
        index = self.index(column)
        return self.in_si(index, self.numbers(index, gaps=gaps), kind, unit, "unit")

    def in_si(
        self, index: int, values: Floats, kind: str, unit: str | None, unit_key: str
    ) -> Floats:
        """As `column`, for `values` already read. The user states the unit with `unit_key`."""
        with located(self.file, self.label(index)):
            if self.holds_stamps(index):
                if kind == "time":
                    return values
                raise InputError("it holds time stamps", fix="choose another column")
            header = self.headers[index]
            if not header.unit and kind in _UNIT_LINES:
                header = header._replace(unit=stated_unit(self.preamble, _UNIT_LINES[kind], kind))
            unit = unit_to_use(header, kind, unit, unit_key)
            try:
                return convert(values, unit, kind)
            except InputError as error:  # the unit is sound, so this is below absolute zero
                error.line = int(self.lines[np.nanargmin(values)])
                raise

    @cached_property
    def _markers(self) -> list[float]:
        return missing_markers(self.preamble)

    @cached_property
    def _decimal_marks(self) -> set[str]:
        if self._separator == "," and not any("," in "".join(cells) for cells in self._cells):
            return {"."}
        return decimal_marks(cell for cells in self._cells[:50] for cell in cells[:200])


def read_table(path: str | os.PathLike[str], *, sheet: str | None = None) -> Table:
    """Read delimited text, a LabVIEW file or an .xlsx workbook, as the manual describes."""
    file = os.fspath(path)
    with located(file):
        lines, first, from_workbook = read_lines(path, sheet)
        layout = find_layout(lines, first, from_workbook)
        headers, columns, top, ignored = split_columns(lines, first, layout)
    if ignored is not None:
        warn(f"{file}: ignored line {ignored + 1}, which is neither the header nor numbers")
    if layout.passed_over is not None:
        warn(f"{file}: took the rows from line {layout.passed_over + 1} to the header as settings")
    if layout.footer:
        warn(f"{file}: ignored the text after the data, from line {layout.footer[0] + 1}")
    preamble = "\n".join(lines[:top]).strip("\n ")
    return Table(
        file, tuple(headers), preamble, np.array(layout.rows) + 1, columns, layout.separator
    )


@contextmanager
def located(file: str, key: str | None = None) -> Iterator[None]:
    """Gives an error the file, and the column, that it is about."""
    try:
        yield
    except InputError as error:
        error.file, error.key = file, key
        raise


def _bad_cell(cell: str, line: int) -> InputError:
    if is_gap(cell):
        problem, fix = f"'{cell}' is no value" if cell else "the cell is empty", "fill it in"
    else:
        problem, fix = f"cannot read '{cell[:40]}' as a value", "write a plain number or stamp"
    return InputError(problem, line=line, fix=fix + ", or put # before a line that is not data")
