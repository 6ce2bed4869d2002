"""A log's column of time, in any form, as seconds. Histories, readings and fits all use it."""

import re
from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import InputError
from fem_coat.readers.preamble import stated
from fem_coat.readers.stamps import DAY, NAMED_ZONE, ZONE, read_stamps, zone_of
from fem_coat.readers.table import Table, located
from fem_coat.units import is_unit

_UNIX = datetime(1970, 1, 1, tzinfo=UTC)
_UNIX_RANGE = (9e8, 4.2e9)  # s: from 1998 to 2103. No log has run for that long.
_UNIX_UNITS = {"s": 1.0, "ms": 1e3, "µs": 1e6, "ns": 1e9}
_JULIAN = {"MJD": 40_587.0, "JD": 2_440_587.5}  # the day on which Unix time starts
_ELAPSED = re.compile(r"elapsed|duration|run[ _]?time|up[ _]?time|since|relative|\bmet\b", re.I)
_KEY = r"time[ _]?zone|tz|(?:utc|gmt)[ _]offset"
_REGION = (
    r"(?:Africa|America|Antarctica|Asia|Atlantic|Australia|Canada|Europe|Indian|Pacific|US|Etc)"
    r"(?:/[\w+-]+)+"
)
_IN_HEADER = re.compile(rf"(?<![A-Za-z0-9:])({_REGION}|{ZONE}|local)(?![A-Za-z.])", re.I)
_IN_PROSE = re.compile(rf"(?<![A-Za-z0-9:])({_REGION}|{NAMED_ZONE}|[Ll]ocal)(?![A-Za-z])")
# Words in a header's brackets that tell the form of its stamps. Any others may well be a zone.
_FORM = re.compile(r"(?:[ymdhstfjz]|iso|date|time|stamp|text|string|am|pm|sec|[ /_])+", re.I)


class LogTimes(NamedTuple):
    """A table's times, with NaN for a row that has none."""

    table: Table  # with the oldest row first
    seconds: Floats
    form: str  # how the column was read, in words
    is_calendar: bool = False  # whether they tell the date or the hour, and so count from the first
    origins: tuple[datetime, ...] = ()  # the instant of the first; two if its date reads two ways
    as_written: float = 0.0  # s: what a column of plain numbers had in its first row

    @property
    def description(self) -> str:
        """The `form`, and the instant of the first row if that is certain."""
        certain = self.origins if len(self.origins) == 1 else ()
        return ", ".join([self.form, *(f"from {each:%Y-%m-%d %H:%M:%S} UTC" for each in certain)])


def read_times(
    table: Table, index: int, unit: str | None, unit_key: str, *, gaps: bool = False
) -> LogTimes:
    """The column `index`. `unit_key` is what the user writes to state its `unit`."""
    values = table.numbers(index, gaps=gaps)
    known = values[np.isfinite(values)]
    if len(known) > 2 and known[-1] < known[0] and (np.diff(known) <= 0).all():
        found = read_times(
            table.only(np.arange(len(table))[::-1]), index, unit, unit_key, gaps=gaps
        )
        return found._replace(form=f"{found.form}, with the newest row first")
    with located(table.file, table.label(index)):
        if table.holds_stamps(index):
            return _from_stamps(table, index, values)
    if len(known) and (found_epoch := _from_epoch(table, index, values, unit)):
        return found_epoch
    return LogTimes(table, table.in_si(index, values, "time", unit, unit_key), "elapsed time")


def _from_stamps(table: Table, index: int, seconds: Floats) -> LogTimes:
    header = table.headers[index]
    heading = f"{header.text} {header.unit}"
    stamps = read_stamps(table.cells(index), table.lines, heading)
    if not stamps.dated:
        # A stopwatch starts near zero, and a clock seldom does.
        near_zero = stamps.first <= min(float(np.nanmax(seconds)), DAY / 24)
        if stamps.is_duration or (_ELAPSED.search(heading) or near_zero) and not stamps.zoned:
            return LogTimes(table, seconds + stamps.first, "durations")
        return LogTimes(table, seconds, "clock times", is_calendar=True)
    zone, name = (UTC, "") if stamps.zoned else stated_zone(table, index)
    form = "time stamps" + f" in {name}" * bool(name)
    if not stamps.days or zone is None:
        return LogTimes(table, seconds, form, is_calendar=True)
    starts = [datetime.fromordinal(day) + timedelta(seconds=stamps.first) for day in stamps.days]
    start, origins = starts[0], tuple(each.replace(tzinfo=zone).astimezone(UTC) for each in starts)
    if zone.utcoffset(None) is None:  # a region's clocks change within a log
        known = np.isfinite(seconds)
        local = (start + timedelta(seconds=each) for each in seconds[known].tolist())
        seconds[known] = [each.replace(tzinfo=zone).timestamp() for each in local]
        seconds -= origins[0].timestamp()
    return LogTimes(table, seconds, form, True, origins)


def _from_epoch(table: Table, index: int, values: Floats, unit: str | None) -> LogTimes | None:
    """Unix time or Julian days, if that is what the numbers are."""
    header = table.headers[index]
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    given = unit or (header.unit if is_unit(header.unit, "time") else None)
    if julian := re.search(r"(?<![A-Za-z])M?JD(?![A-Za-z])", header.text.upper()):
        unix, form = (values - _JULIAN[julian[0]]) * DAY, f"Julian days ({julian[0]})"
    elif given:
        unix, form = table.in_si(index, values, "time", given, "time_unit"), f"Unix time in {given}"
    else:
        fitting = (x for x, size in _UNIX_UNITS.items() if _is_unix(low / size, high / size))
        if (name := next(fitting, None)) is None:
            return None
        unix, form = values / _UNIX_UNITS[name], f"Unix time in {name}"
    if not _is_unix(float(np.nanmin(unix)), float(np.nanmax(unix))):
        if re.search("unix|posix", header.text, re.I) and high > _UNIX_RANGE[1]:
            fix = "check its unit: 13 digits are milliseconds"
            raise InputError(f"{high:.0f} {given} is no Unix time", file=table.file, fix=fix)
        return None
    first = float(unix[np.isfinite(unix)][0])
    return LogTimes(table, unix - first, form, True, (_UNIX + timedelta(seconds=first),), first)


def _is_unix(low: float, high: float) -> bool:
    return bool(_UNIX_RANGE[0] <= low and high <= _UNIX_RANGE[1])


def stated_zone(table: Table, index: int) -> tuple[tzinfo | None, str]:
    """The zone of a column of stamps, or else UTC, and its name. None if it is not known."""
    header = table.headers[index]
    heading = f"{header.text} {header.unit}"
    columns = (
        cell.strip()
        for other, each in enumerate(table.headers)
        if re.fullmatch(f"{_KEY}|zone", each.text, re.I) and other != index
        for cell in set(table.cells(other))
    )
    remarks = re.findall(r"(?im)^.*\b(?:times|time ?stamps)\b.*", table.preamble)
    bracketed = re.findall(r"[\[(]([A-Za-z /_]+)[\])]", heading)
    for names in (
        _IN_HEADER.findall(heading),
        [name for cell in columns for name in _IN_HEADER.findall(cell)],
        [name for x in stated(table.preamble, _KEY) for name in _IN_HEADER.findall(x) or [x]],
        _IN_PROSE.findall("\n".join(remarks)),
        [words for words in bracketed if not _FORM.fullmatch(words)],
    ):
        # "local (UTC+2)" tells the zone, but two different ones do not.
        known = {zone: name for name in names if (zone := zone_of(name))}
        if len(known) == 1:
            return known.popitem()
        if names:
            return None, " or ".join(sorted(set(names)))
    return UTC, "UTC, which is assumed"
