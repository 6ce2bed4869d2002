"""A log or arrays as temperatures over time, and the keys that every fit file has."""

from collections.abc import Mapping
from numbers import Real
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from fem_coat.arrays import Floats, Indices
from fem_coat.document import Document, Invalid, Section, input_files, key
from fem_coat.document.quantities import Quantity
from fem_coat.document.values import InputFile, Name
from fem_coat.errors import InputError, warn
from fem_coat.readers.clock import read_times
from fem_coat.readers.history import readings_in
from fem_coat.readers.readings import dropouts_in_kelvin, spikes
from fem_coat.readers.table import Table, read_table
from fem_coat.units import convert, magnitude, si_unit, to_si
from fem_coat.units.python_quantities import carries_unit

MIN_ROWS = 20
MAX_ROWS = 10_000  # more are averaged in groups, which keeps their information

Time = Annotated[float, Quantity("time", "30 s")]
_FIX = "give a list or an array with one number for each reading"


class Units(Section):
    """The units of columns whose headers have none."""

    time: str | None = key("The unit of the time column.", "s", None)
    temperature: str | None = key("The unit of the temperature columns.", "degC", None)


class LogSpec(Section):
    """Where the measurements are."""

    parameters: dict[Name, Any] = key("Values that $name stands for.", "{coat: 1 mm}", dict)
    log: InputFile | None = key("The logger's file; Python may give arrays.", "run.csv", None)
    sheet: Name | None = key("The sheet of a workbook.", "Run 2", None)
    units: Units = key(
        "The units of columns whose headers have none.", "{time: s, temperature: degC}", Units
    )
    start: Time | None = key("Rows before this time are left out.", "30 s", None)
    end: Time | None = key("Rows after this time are left out.", "10 min", None)

    @model_validator(mode="after")
    def _check_window(self) -> Self:
        if self.start is not None and self.end is not None and self.end <= self.start:
            raise Invalid("must be later than 'start'", "correct one of the two", at=("end",))
        return self


def fit_document(test: Any, overrides: Any, keys: dict[str, Any]) -> Document:
    """The test that a caller describes with a file or a dict, with keywords, or with both."""
    if test is None:
        test, keys = keys, {}
    document = test if isinstance(test, Document) else Document.of(test, "test")
    return document.with_overrides(keys).with_overrides({} if overrides is None else overrides)


def files_read(document: Document, spec: LogSpec) -> list[Path]:
    return [*filter(None, [document.path]), *document.included, *input_files(spec)]


def log_name(spec: LogSpec) -> str:
    return spec.log.name if spec.log else "arrays given in Python"


def column_key(spec: LogSpec, *name: str) -> tuple[str, ...]:
    """Where a column is named, for errors: under `columns`, or as an argument."""
    return ("columns", *name) if spec.log else name


def measurements(
    document: Document, spec: LogSpec, columns: Section | None, arrays: Mapping[str, Any]
) -> tuple[dict[str, Floats], dict[str, str]]:
    """From the log's `columns`, or else from `arrays`, in which None is one that was not given.

    A log also gives the summary its `placement`.
    """
    if all(array is None for array in arrays.values()):
        if columns is None:
            arguments = ", ".join(arrays)
            reason = f"Python gives no arrays ({arguments})" if document.path is None else ""
            fault = spec.missing("columns") if spec.log else spec.missing("log", reason)
            raise document.error((), fault.problem, fault.fix)
        values, placement = read_log(document, spec, columns)
        return values, {"placement": placement}
    for name in ("log", "sheet", "columns"):
        if getattr(spec, name) is not None:
            fix = f"give either a log or arrays; {name}=None removes this key"
            raise document.error((name,), "cannot go with arrays of readings", fix)
    values = _readings_in_si(arrays, dict(spec.units))
    for name, kelvins in list(values.items())[1:]:
        if (faulty := dropouts_in_kelvin(kelvins)).any():
            first = faulty.argmax()
            warn(f"left out {faulty.sum()} dropout(s) in {name}, the first at index {first}")
            values[name] = np.where(faulty, np.nan, kelvins)
    return _cleaned(values, spec, None, np.arange(len(values["time"]))), {}


def read_log(document: Document, spec: LogSpec, columns: Section) -> tuple[dict[str, Floats], str]:
    """The `columns` in SI, by their keys, and how the times were read and placed, in words.

    Times rise, and every row is complete.
    """
    if spec.log is None:
        fault = spec.missing("log")
        raise document.error((), fault.problem, fault.fix)
    try:
        table = read_table(spec.log, sheet=spec.sheet)
    except InputError as error:
        if error.problem != "no such file":
            raise
        start = document.path.name if document.path else "the working folder"
        fix = f"give the log's path, relative to {start}"
        raise document.error(("log",), f"there is no file '{spec.log}'", fix) from None
    indices = _indices(document, table, dict(columns))
    clock = read_times(table, indices.pop("time"), spec.units.time, "units.time", gaps=True)
    table, unit = clock.table, spec.units.temperature
    # A window may be stated in the log's own Unix time.
    in_unix = max(spec.start or 0, spec.end or 0) > clock.as_written / 2
    values = {"time": clock.seconds + clock.as_written * in_unix}
    for name, index in indices.items():
        values[name] = readings_in(table, index, unit, "units.temperature")
    first = np.fmin.reduce(values["time"])
    placement = f"{log_name(spec)}: {clock.description}; its first row is at {first:.12g} s"
    return _cleaned(values, spec, table.file, table.lines), placement


def _cleaned(
    values: dict[str, Floats], spec: LogSpec, file: str | Path | None, lines: Indices
) -> dict[str, Floats]:
    """Time comes first in `values`. With no `file`, `lines` are indices into the arrays."""
    source, place = (f"{file}: ", "on line") if file else ("", "at index")
    rows = np.column_stack(list(values.values()))
    time = values["time"]
    start = -np.inf if spec.start is None else spec.start
    outside = (time < start) | (time > (np.inf if spec.end is None else spec.end))
    failed = np.isnan(rows).any(axis=1) & ~outside
    if failed.any():
        warn(
            f"{source}left out {failed.sum()} row(s) with a missing reading, "
            f"the first {place} {lines[failed][0]}"
        )
    kept = ~(failed | outside)
    rows, time, lines = rows[kept], time[kept], lines[kept]
    if (back := np.flatnonzero(np.diff(time) < 0)).size:
        problem = f"time goes back, from {time[back[0]]:.12g} s to {time[back[0] + 1]:.12g} s"
        fix, line = "keep one run, with its rows in order of time", int(lines[back[0] + 1])
        if file is None:
            raise InputError(problem, key=f"time[{line}]", fix=fix)
        raise InputError(problem, file=file, line=line, fix=fix)
    firsts = np.unique(time, return_index=True)[1]
    if len(firsts) < MIN_ROWS:
        problem = f"a fit needs at least {MIN_ROWS} readings, and there are {len(firsts)}"
        fix = "log for longer or more often, and check 'start' and 'end'"
        raise InputError(problem, file=file, fix=fix)
    if len(firsts) < len(time):
        warn(f"{source}rows that share a time were averaged; are the times rounded?")
        rows = _averaged(rows, firsts)
    wild = np.any([spikes(rows[:, 0], channel) for channel in rows.T[1:]], axis=0)
    if wild.any():
        warn(f"{source}left out {wild.sum()} spike(s), the first at {rows[wild][0, 0]:g} s")
    return dict(zip(values, _thinned(rows[~wild]).T, strict=True))


def _indices(document: Document, table: Table, names: Mapping[str, str | None]) -> dict[str, int]:
    indices: dict[str, int] = {}
    for name, column in names.items():
        if column is None:
            continue
        try:
            index = table.index(column)
        except InputError as error:
            problem = f"{error.problem} in {table.file}"
            raise document.error(("columns", name), problem, error.fix) from None
        if index in indices.values():
            problem = f"{table.label(index)} is named twice"
            raise document.error(("columns", name), problem, "give each key its own column")
        indices[name] = index
    return indices


def _thinned(rows: Floats) -> Floats:
    """About `MAX_ROWS` rows at most. No group reaches across a gap in the first column, time."""
    size = -(-len(rows) // MAX_ROWS)
    if size == 1:
        return rows
    steps = np.diff(rows[:, 0])
    after_gaps = np.flatnonzero(steps > 4 * np.quantile(steps, 0.99)) + 1
    return _averaged(rows, np.union1d(np.arange(0, len(rows), size), after_gaps))


def _averaged(rows: Floats, firsts: Indices) -> Floats:
    return np.add.reduceat(rows, firsts) / np.diff(firsts, append=len(rows))[:, None]


def _readings_in_si(
    arrays: Mapping[str, Any], units: Mapping[str, str | None]
) -> dict[str, Floats]:
    """`units` holds the unit of plain numbers of each kind, if it is not SI. NaN is a gap."""
    values: dict[str, Floats] = {}
    for name, given in arrays.items():
        kind = "time" if name == "time" else "temperature"
        try:
            values[name] = _column(given, kind, units[kind] or si_unit(kind))
        except InputError as error:
            raise InputError(error.problem, key=name, fix=error.fix) from None
        if len(values[name]) != len(values["time"]):
            problem = f"has {len(values[name])} readings, and time has {len(values['time'])}"
            raise InputError(problem, key=name, fix="give one reading for each time")
    return values


def _column(given: Any, kind: str, unit: str) -> Floats:
    if given is None:
        raise InputError("is missing", fix=_FIX)
    if carries_unit(given):
        given, unit = magnitude(given, kind), si_unit(kind)
    # As objects, the items of a list keep their own units.
    items = np.asarray(given, dtype=object if isinstance(given, list | tuple) else None)
    if items.ndim != 1 or not items.size:
        found = f"an array of shape {items.shape}" if items.ndim else "a single value"
        raise InputError(f"needs a row of readings, not {found}", fix=_FIX)
    if kind == "time" and items.dtype.kind == "M":
        return (items - np.fmin.reduce(items)) / np.timedelta64(1, "s")
    if items.dtype.kind in "iuf":
        numbers = np.ma.filled(np.ma.asarray(given).astype(float), np.nan)
        values = convert(numbers, unit, kind)
    else:
        values = np.array([_reading(item, kind, unit) for item in items.tolist()], dtype=float)
    if np.isinf(values).any():
        raise InputError("holds an infinite reading", fix="mark a missing one with NaN")
    return values


def _reading(item: Any, kind: str, unit: str) -> float:
    if item is None:
        return np.nan
    if carries_unit(item):
        item, unit = magnitude(item, kind), si_unit(kind)
    if isinstance(item, str):
        return to_si(item, kind)
    if isinstance(item, bool) or not isinstance(item, Real):
        raise InputError(f"needs numbers, not a {type(item).__name__}", fix=_FIX)
    return float(convert(np.array(float(item)), unit, kind))
