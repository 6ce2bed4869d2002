"""Values as a case writes them, and as numbers that a study can step through."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import Any

from fem_coat.errors import InputError
from fem_coat.model import Case
from fem_coat.model.sweep import Range
from fem_coat.units import any_to_si
from fem_coat.units.grammar import split_quantity

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_NEGATIVE_KELVINS = re.compile(r"-[\d.][\d.e+-]* ?K")


@dataclass(frozen=True)
class WrittenUnit:
    """The unit that an input was written in. A study steps in it, so its values stay readable."""

    written: str
    si: str
    size: float
    zero: float

    @classmethod
    def of(cls, value: Any) -> "WrittenUnit":
        if isinstance(value, str) and _NEGATIVE_KELVINS.fullmatch(value):
            value = value[1:]  # a difference, such as a sensor's offset
        si = any_to_si(value)[1]
        unit = split_quantity(value)[1] if isinstance(value, str) else ""
        zero = any_to_si(f"0 {unit}")[0]
        return cls(unit, si, (any_to_si(f"1e6 {unit}")[0] - zero) / 1e6, zero)

    def number(self, value: Any, *, difference: bool = False) -> float:
        """`value` in this unit."""
        other = WrittenUnit.of(value)
        if other.si != self.si:
            like = f"a unit like '{self.written}'" if self.si else "no unit"
            raise InputError(f"'{value}' is of another kind", fix=f"give all the values {like}")
        number = split_quantity(value)[0] if isinstance(value, str) else float(value)
        shift = 0.0 if difference else other.zero - self.zero
        return number if other == self else (number * other.size + shift) / self.size

    def value(self, number: float, digits: int = 12) -> str | float:
        """`number` as a case would write it."""
        text = f"{number:.{digits}g}"
        if self.written:
            return f"{text} {self.written}"
        return int(text) if text.lstrip("-").isdecimal() else float(text)

    def described(self) -> dict[str, Any]:
        shown = {"unit": self.written, "size": self.size, "zero": self.zero}
        return {"kind": "number", "unit": self.si, "shown": shown}


def in_si(value: Any) -> Any:
    """A value as a row reports it: quantities in SI, and all else as written."""
    if isinstance(value, str):
        return _text_in_si(str(value))
    if isinstance(value, dict):
        return {key: in_si(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [in_si(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value.isoformat() if isinstance(value, date) else value


@lru_cache(maxsize=4096)
def _text_in_si(text: str) -> float | str:
    try:
        return -any_to_si(text[1:])[0] if _NEGATIVE_KELVINS.fullmatch(text) else any_to_si(text)[0]
    except InputError:
        return text


def described(values: Sequence[Any]) -> dict[str, Any]:
    """What kind of input takes these values, for tables and plots."""
    reported = [in_si(value) for value in values]
    if all(type(value) in (int, float) for value in reported):
        units = [WrittenUnit.of(value) for value in values]
        if len({unit.si for unit in units}) == 1:
            return units[0].described()
    return {"kind": "date" if all(moment_of(value) for value in reported) else "text"}


def range_values(span: Range) -> list[Any]:
    """The values of a range."""
    shares = [index / (span.count - 1) for index in range(span.count)]
    if _DATE.match(str(span.from_)) or _DATE.match(str(span.to)):
        return _dates(span, shares)
    unit = WrittenUnit.of(span.from_)
    first, last = unit.number(span.from_), unit.number(span.to)
    if span.spacing == "linear":
        # Rounded against the ends, so that the middle of -0.1 to 0.2 has a true zero.
        places = 13 - math.floor(math.log10(max(abs(first), abs(last)) or 1))
        return [unit.value(round(first + (last - first) * s, places) + 0.0) for s in shares]
    if min(first, last) <= 0:
        raise InputError("equal ratios need both ends above zero", fix="use 'spacing: linear'")
    return [unit.value(first * (last / first) ** share) for share in shares]


def _dates(span: Range, shares: list[float]) -> list[str]:
    first, last = moment_of(span.from_), moment_of(span.to)
    if first is None or last is None or span.spacing != "linear":
        fix = "write it like {from: 2027-01-01, to: 2027-12-31, count: 53}"
        raise InputError("needs two dates, evenly spaced", fix=fix)
    length = last - first
    if all(_DATE.fullmatch(end) for end in (span.from_, span.to)) and abs(length.days) >= (
        span.count - 1
    ):
        return [(first + timedelta(round(length.days * s))).date().isoformat() for s in shares]
    seconds = length.total_seconds()
    return [f"{first + timedelta(seconds=round(seconds * s)):%Y-%m-%dT%H:%M:%SZ}" for s in shares]


def moment_of(value: Any) -> datetime | None:
    """In UTC; None for what is no date."""
    if not isinstance(value, str) or not _DATE.match(value):
        return None
    try:
        moment = datetime.fromisoformat(value)
    except ValueError:
        return None
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


@contextmanager
def errors_at(case: Case, *key_path: str) -> Iterator[None]:
    """Give an error about a value the file and line of its key."""
    try:
        yield
    except InputError as error:
        raise case.error(key_path, error.problem, error.fix) from None
