"""A thermometer's readings, from a log that may have gaps."""

import os
from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import InputError, warn
from fem_coat.readers.history import _time_column, _value_column
from fem_coat.readers.table import read_table


class LoggedSeries(NamedTuple):
    times: Floats  # s; from the first row if the log has time stamps
    values: Floats  # K
    stamped: bool = False
    origin: datetime | None = None  # of time 0, if the stamps are ISO 8601


def read_measured(
    path: str | os.PathLike[str],
    column: str | None,
    time_column: str | None,
    unit: str | None,
    time_unit: str | None,
    sheet: str | None,
) -> LoggedSeries:
    """The rows that have both a time and a temperature."""
    table = read_table(path, sheet=sheet)
    if len(table.headers) < 2:
        raise InputError("a log needs two columns, time and temperature", file=path, fix="add one")
    named = None if column is None else table.index(column)
    others = [index for index in range(len(table.headers)) if index != named]
    time = _time_column(table, others) if time_column is None else table.index(time_column)
    others = [index for index in others if index != time]
    value = _value_column(table, others, "temperature") if named is None else named
    times = table.column(time, "time", time_unit, gaps=True, unit_key="time_unit")
    values = table.column(value, "temperature", unit, gaps=True)
    kept = np.flatnonzero(np.isfinite(times) & np.isfinite(values))
    if not kept.size:
        raise InputError("no row has a time and a reading", file=path, fix="check 'column'")
    if (untimed := np.flatnonzero(np.isfinite(values) & ~np.isfinite(times))).size:
        problem = f"readings without a time are left out, {untimed.size} in all"
        warn(str(InputError(problem, file=path, line=int(table.lines[untimed[0]]))))
    if (back := np.flatnonzero(np.diff(times[kept]) < 0)).size:
        line = int(table.lines[kept[back[0] + 1]])
        raise InputError(
            "time goes back", file=path, line=line, fix="put the rows in order of time"
        )
    stamped, origin = table.holds_stamps(time), None
    if stamped:
        try:
            origin = datetime.fromisoformat(table.cells(time)[int(np.isfinite(times).argmax())])
            origin = origin if origin.tzinfo else origin.replace(tzinfo=UTC)
        except ValueError:
            pass
    return LoggedSeries(times[kept], values[kept], stamped, origin)
