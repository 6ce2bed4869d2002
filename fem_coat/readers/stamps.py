"""Dates, clock times and durations, as they are written in a table's cells."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.errors import InputError

DAY = 86400.0

# Hours ahead of UTC. GPS time and TAI have led it by these seconds since 2017.
_ZONES = {"Z": 0.0, "UT": 0, "UTC": 0, "GMT": 0, "GPS": 18 / 3600, "TAI": 37 / 3600, "WET": 0}
_ZONES |= {"WEST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3, "JST": 9}
_ZONES |= {"KST": 9, "AEST": 10, "AEDT": 11, "EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6}
_ZONES |= {"PST": -8, "PDT": -7, "HKT": 8, "SGT": 8, "MSK": 3, "NZST": 12, "NZDT": 13}
_AMBIGUOUS = ("CST", "IST", "BST", "AST")  # each names several zones
_OFFSET = r"\d\d?(?::?\d\d|\.[257]\d?)?"
NAMED_ZONE = rf"(?:UTC?|GMT) ?[+\-−] ?{_OFFSET}|{'|'.join([*_ZONES, *_AMBIGUOUS])}"
ZONE = rf"{NAMED_ZONE}|[+\-−]{_OFFSET}"

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = f"(?:{'|'.join(_MONTHS)})[a-z]*"
_DATE = (
    r"\d{1,4}(?P<mark>[-/.])\d\d?(?P=mark)(?:\d{4}|\d\d?)"
    rf"|\d\d?[- /]{_MONTH}[- /]\d\d(?:\d\d)?|{_MONTH} \d\d?,? \d{{4}}"
    r"|(?:19|20)\d\d[-/:][0-3]\d\d(?=[-T_ :/]\d)"  # by the day of the year
)
_CLOCK = (
    r"(?P<h>\d{1,5}):(?P<m>[0-5]\d)(?::(?P<s>[0-5]\d|60))?(?P<part>[.,]\d+|:\d{3})?"
    rf"\s?(?P<half>[ap]m)?\s?(?P<zone>{ZONE})?"
)
_STAMP = re.compile(
    rf"(?=.)(?:(?P<date>{_DATE})(?:,?[-T_\s:/]\s*|$)|(?P<days>\d+) ?d(?:ays?)?,? (?=\d))?"
    rf"(?:{_CLOCK})?",
    re.I,
)
_COMPACT = re.compile(
    r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)[T_ -]?([0-2]\d)([0-5]\d)([0-6]\d)(?!\d)(.*)", re.I
)
_WRITE_ISO = "write time stamps like 2025-03-01 14:30:00, or give elapsed time"


class Stamps(NamedTuple):
    """A column of stamps."""

    seconds: Floats  # since the first, with NaN for a cell that is none
    first: float  # s from its midnight, which is in UTC if it is `zoned`, or from zero
    dated: bool
    days: tuple[int, ...]  # the first one's ordinal; several if day and month can be swapped
    zoned: bool
    is_duration: bool = False  # whether their form shows that they are no times of day


def zone_of(name: str) -> tzinfo | None:
    """The zone of a name such as CET, UTC+1, -05:00 or Europe/Paris; None if that tells none."""
    if offset := re.fullmatch(r"(?:UTC?|GMT)? ?([+\-−]) ?(\d\d?(?:\.\d+)?):?(\d\d)?", name, re.I):
        hours = (float(offset[2]) + int(offset[3] or 0) / 60) * (1 if offset[1] == "+" else -1)
        return timezone(timedelta(hours=hours)) if abs(hours) < 24 else None
    if name.upper() in _ZONES:
        return timezone(timedelta(hours=_ZONES[name.upper()]))
    try:
        return ZoneInfo(name) if "/" in name else None
    except (LookupError, ValueError, OSError):
        return None


def _match(cell: str) -> re.Match[str] | None:
    if compact := _COMPACT.fullmatch(cell):
        cell = compact.expand(r"\1-\2-\3T\4:\5:\6\7")
    return _STAMP.fullmatch(cell)


def is_stamp(cell: str) -> bool:
    return bool(_match(cell))


def is_date_then_clock(first: str, second: str) -> bool:
    """Whether two neighbouring cells are the halves of one stamp."""
    return ":" not in first and ":" in second and is_stamp(f"{first.strip()} {second.strip()}")


def read_stamps(cells: Sequence[str], lines: Indices, heading: str) -> Stamps:
    """`heading` may hold `hh:mm` or `mm:ss`, which tells what 12:30 is."""
    if iso := _all_iso(cells):
        return iso
    rows, found = [], list[re.Match[str]]()
    for row, cell in enumerate(cells):
        if stamp := _match(cell.strip()):
            if found and any(bool(stamp[key]) != bool(found[0][key]) for key in ("date", "zone")):
                raise InputError(
                    f"'{cell}' differs from the stamps above in having a date or a time zone",
                    line=int(lines[row]),
                    fix="write all stamps in one form",
                )
            rows.append(row)
            found.append(stamp)
    heading = heading.lower()
    seconds = np.array(
        [_clock_seconds(x, heading, lines[row]) for x, row in zip(found, rows, strict=True)]
    )
    first, dated, days = float(seconds[0]), bool(found[0]["date"]), tuple[int, ...]()
    in_minutes = not found[0]["s"] and "h:mm" not in heading and not found[0]["half"]
    is_duration = not dated and (
        in_minutes or seconds.max() >= DAY or any(x["days"] for x in found)
    )
    if dated:
        seconds, days = _with_dates([each["date"] for each in found], seconds, lines[rows])
    elif not is_duration:
        # Only a step from evening to morning is midnight; a smaller one is left to be refused.
        steps = np.diff(seconds)
        forward = steps < -0.75 * DAY
        backward = (steps > 0.75 * DAY) & (np.median(steps if len(steps) else 0) < 0)
        seconds[1:] += DAY * (np.cumsum(forward) - np.cumsum(backward))
    result = np.full(len(cells), np.nan)
    result[rows] = seconds - seconds[0]
    zone = found[0]["zone"]
    known = days if not zone or zone_of(zone) else ()
    return Stamps(result, first, dated, known, bool(zone), bool(is_duration))


def _all_iso(cells: Sequence[str]) -> Stamps | None:
    """The usual form, which the standard library reads many times faster."""
    if not re.match(r"\s*\d{4}-\d\d-\d\d", cells[0]):  # it misreads some compact stamps
        return None
    try:
        stamps = [datetime.fromisoformat(cell.strip()) for cell in cells]
        seconds = np.array([(stamp - stamps[0]).total_seconds() for stamp in stamps])
    except (ValueError, TypeError):
        return None
    start = stamps[0].replace(tzinfo=None) - (stamps[0].utcoffset() or timedelta())
    first = (start - datetime.fromordinal(start.toordinal())).total_seconds()
    return Stamps(seconds, first, True, (start.toordinal(),), stamps[0].tzinfo is not None)


def _clock_seconds(stamp: re.Match[str], heading: str, line: int) -> float:
    if not stamp["h"]:
        return 0.0
    hours, minutes, seconds = int(stamp["h"]), int(stamp["m"]), int(stamp["s"] or 0)
    if not (stamp["s"] or stamp["date"] or stamp["days"] or stamp["half"] or "h:mm" in heading):
        if not (stamp["part"] or "m:ss" in heading):
            raise InputError(
                f"'{stamp[0]}' could be hours and minutes, or minutes and seconds",
                line=int(line),
                fix="put [hh:mm] or [mm:ss] in the column's header",
            )
        hours, minutes, seconds = 0, hours, minutes
    if hours > (12 if stamp["half"] else 24 if stamp["date"] else np.inf):
        return np.nan
    if stamp["half"]:
        hours = hours % 12 + 12 * (stamp["half"].lower() == "pm")
    zone = zone_of(stamp["zone"]) if stamp["zone"] else None
    ahead = (zone and zone.utcoffset(None)) or timedelta()
    hours += 24 * int(stamp["days"] or 0)
    part = float("." + stamp["part"][1:]) if stamp["part"] else 0.0
    return 3600 * hours + 60 * minutes + seconds + part - ahead.total_seconds()


def _with_dates(dates: list[str], clocks: Floats, lines: Indices) -> tuple[Floats, tuple[int, ...]]:
    """Seconds from the first midnight, in the one order of day and month that fits the data.

    Also that day's ordinal, or several if a log of one day could be read in several ways.
    """
    readings, misfits = [], []
    for order in ("dmy", "mdy", "ymd"):
        days = {text: _day_number(text, order) for text in dict.fromkeys(dates)}
        numbers = np.array([days[text] for text in dates])
        if numbers.all():
            readings.append(((numbers - numbers[0]) * DAY + clocks, int(numbers[0])))
        else:
            misfits.append(int(numbers.argmin()))
    if not readings:
        row = max(misfits)
        raise InputError(
            f"'{dates[row]}' is not a date, or not in the form of those above",
            line=int(lines[row]),
            fix=_WRITE_ISO,
        )
    # A log that runs through midnight in one reading jumps by a month in the other.
    new_day = np.array(dates[1:]) != np.array(dates[:-1])
    unbroken = [r for r in readings if (np.abs(np.diff(r[0])[new_day]) < DAY / 2).all()]
    ordered = [r for r in readings if (np.diff(r[0]) >= 0).all()]
    ordered = ordered or [r for r in readings if (np.diff(r[0]) <= 0).all()]
    (chosen, day), *others = unbroken or ordered or readings
    if any(not np.array_equal(chosen, other, equal_nan=True) for other, _ in others):
        raise InputError(
            f"cannot tell the day from the month in '{dates[0]}'",
            line=int(lines[0]),
            fix=_WRITE_ISO,
        )
    return chosen, tuple({day, *(other for _, other in others)})


def _day_number(text: str, order: str) -> int:
    """The date's ordinal when its fields are in `order`, or 0 if that is no date."""
    fields = re.findall(r"\d+|[a-z]+", text.lower())
    if len(fields) == 2:
        day_of_year = date(int(fields[0]), 1, 1) + timedelta(int(fields[1]) - 1)
        return day_of_year.toordinal() if day_of_year.year == int(fields[0]) else 0
    if len(fields[0]) == 4 and fields[0].isdigit():
        order = "ymd"
    elif fields[0].isalpha():
        order = "mdy"
    elif fields[1].isalpha() or "." in text:
        order = "dmy"
    year, month, day = (fields[order.index(letter)] for letter in "ymd")
    try:
        number = _MONTHS.index(month[:3]) + 1 if month.isalpha() else int(month)
        return date(int(year) + 2000 * (len(year) == 2), number, int(day)).toordinal()
    except ValueError:
        return 0
