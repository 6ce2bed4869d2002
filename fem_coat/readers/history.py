"""A load or temperature over time, from a file: a history, or a thermometer's log with gaps."""

import os
import re
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Mask
from fem_coat.doubts import Premise, doubt
from fem_coat.errors import InputError, warn
from fem_coat.readers.clock import LogTimes, read_times
from fem_coat.readers.headers import mentions_unit
from fem_coat.readers.readings import dropouts
from fem_coat.readers.table import Table, read_table
from fem_coat.units import is_unit, si_unit

_LOGGED = 20  # rows: a shorter table was typed, and holds no dropouts
_TIME_NAME = re.compile(
    r"t|(?i:(elapsed|test|run|unix)?[ _]?time.*|elapsed|unix|epoch|m?jd|x_value|zeit|temps)"
)


def read_history(
    path: str | os.PathLike[str],
    kind: str,
    *,
    column: str | int | None = None,
    time_column: str | int | None = None,
    unit: str | None = None,
    time_unit: str | None = None,
    starts_at: str = "",
) -> tuple[Floats, Floats]:
    """Times and values in SI. Times never decrease; a repeated time is a jump.

    The arguments are a case's keys, so a column is a header or a number counted from 1.
    `starts_at` names time zero, where that is a moment which a log's own date could contradict.
    """
    table = read_table(path)
    if len(table.headers) < 2 or len(table) < 2:
        raise InputError(
            "a history needs two columns, time and value, and at least two rows",
            file=path,
            fix="add them, or write a constant in place of the file",
        )
    # Columns of remarks are passed over, but an unreadable one with a unit must be reported.
    filled = [i for i, header in enumerate(table.headers) if header.unit or table.holds_values(i)]
    if len(filled) < 2:
        filled = list(range(len(table.headers)))
    value = None if column is None else table.index(str(column))
    if time_column is None:
        time = _time_column(table, [i for i in filled if i != value])
    else:
        time = table.index(str(time_column))
    if value is None:
        value = _value_column(table, [i for i in filled if i != time], kind)
    if value == time:
        raise InputError(
            f"{table.label(time)} is both time and value", file=path, fix="name two columns"
        )
    clock = read_times(table, time, time_unit, "time_unit")
    table, times = clock.table, clock.seconds
    if clock.is_calendar and starts_at:
        warn(
            f"{table.file}: {clock.description}; a history's first row is taken as {starts_at}, "
            "whatever its stamp. To place it otherwise, give the time since then"
        )
    _check_order(table, times)
    written = table.numbers(value)
    if kind == "temperature" and len(table) >= _LOGGED:
        kept = ~_counted(table, value, dropouts(written, prescribed=True))
        table, times, written = table.only(np.flatnonzero(kept)), times[kept], written[kept]
    values = table.in_si(value, written, kind, unit, "unit")
    if not (unit or table.headers[value].unit) and mentions_unit(table.preamble):
        doubt(
            f"{table.file}: {table.label(value)} has no unit and is taken as {si_unit(kind)}, "
            "though the text above the table names another; set 'unit' to be sure",
            Premise.TEMPERATURE,
        )
    return times, values


def _time_column(table: Table, among: list[int]) -> int:
    headers = table.headers
    timed = [i for i in among if table.holds_stamps(i) or is_unit(headers[i].unit, "time")]
    named = [i for i in timed or among if _TIME_NAME.fullmatch(headers[i].name)]
    for found in (named, timed):
        if len(found) == 1:
            return found[0]
    if len(headers) == 2 or len(among) == 1 or not any(header.text for header in headers):
        return among[0]
    raise _choice(table, timed or among, "the time", "time_column")


def _value_column(table: Table, among: list[int], kind: str) -> int:
    found = [i for i in among if is_unit(table.headers[i].unit, kind)] or among
    if len(found) == 1:
        return found[0]
    raise _choice(table, found, "the " + kind.replace("_", " "), "column")


def _choice(table: Table, among: list[int], what: str, key: str) -> InputError:
    names = ", ".join(f"'{table.headers[i].text or i + 1}'" for i in among[:20])
    return InputError(
        f"cannot tell which column holds {what}",
        file=table.file,
        fix=f"set '{key}' to one of {names}",
    )


def _check_forward(table: Table, times: Floats, advice: str = "") -> None:
    if (back := np.diff(times) < 0).any():
        row = int(back.argmax()) + 1
        raise InputError(
            f"time goes back, from {times[row - 1]:.12g} s to {times[row]:.12g} s",
            file=table.file,
            line=int(table.lines[row]),
            fix=f"put the rows in order of time{advice}",
        )


def _check_order(table: Table, times: Floats) -> None:
    _check_forward(table, times, "; repeat a time to make a jump")
    steps = np.diff(times)
    if not steps.any():
        raise InputError("all rows have the same time", file=table.file, fix="check 'time_column'")
    crowded = np.flatnonzero((steps[1:] == 0) & (steps[:-1] == 0))
    if crowded.size:
        doubt(
            f"{table.file}:{table.lines[crowded[0]]}: three or more rows share a time, so those "
            "between the first and the last have no effect; are the times rounded?",
            Premise.TEMPERATURE,
        )


def readings_in(table: Table, index: int, unit: str | None, unit_key: str) -> Floats:
    """A thermometer's column in K, with NaN for each gap and dropout."""
    written = table.numbers(index, gaps=True)
    written[_counted(table, index, dropouts(written))] = np.nan
    return table.in_si(index, written, "temperature", unit, unit_key)


def _counted(table: Table, index: int, faulty: Mask) -> Mask:
    if faulty.all():
        problem = f"{table.label(index)} holds only its sensor's code for no reading"
        raise InputError(problem, file=table.file, fix="choose another column")
    if faulty.any():
        row = int(faulty.argmax())
        warn(
            f"{table.file}: left out {faulty.sum()} dropout(s) in {table.label(index)}, the first "
            f"'{table.cells(index)[row]}' on line {table.lines[row]}"
        )
    return faulty


class LoggedSeries(NamedTuple):
    times: Floats  # s; from the first row if the log tells the date or the hour
    values: Floats  # K
    clock: LogTimes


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
    clock = read_times(table, time, time_unit, "time_unit", gaps=True)
    table, times = clock.table, clock.seconds
    values = readings_in(table, value, unit, "unit")
    kept = np.flatnonzero(np.isfinite(times) & np.isfinite(values))
    if not kept.size:
        raise InputError("no row has a time and a reading", file=path, fix="check 'column'")
    gaps = np.flatnonzero(np.isfinite(times) & np.isnan(table.numbers(value, gaps=True)))
    if gaps.size:
        problem = f"left out {gaps.size} row(s) with a missing reading in {table.label(value)}"
        warn(str(InputError(problem, file=path, line=int(table.lines[gaps[0]]))))
    if (untimed := np.flatnonzero(np.isfinite(values) & ~np.isfinite(times))).size:
        problem = f"readings without a time are left out, {untimed.size} in all"
        warn(str(InputError(problem, file=path, line=int(table.lines[untimed[0]]))))
    _check_forward(table.only(kept), times[kept])
    return LoggedSeries(times[kept], values[kept], clock)
