"""Quantities as people write them, to SI."""

import math
import re
from fractions import Fraction
from functools import lru_cache
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fem_coat.errors import InputError
from fem_coat.units.grammar import split_quantity
from fem_coat.units.kinds import KINDS, spoken
from fem_coat.units.registry import BASE_UNITS, Unit, look_up

_DOSE = re.compile(r"[kMG][Rr]ads?$")  # nobody measures an angle in kiloradians


def to_si(value: object, kind: str) -> float:
    """A number, or text such as "2 mm", as an SI value of `kind`."""
    if isinstance(value, str):
        return _text_to_si(value, kind)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(
            f"expected {spoken(kind)}, not {'nothing' if value is None else repr(value)[:40]}",
            fix=f"write a number and its unit, as '<number> {KINDS[kind].usual[0]}'",
        )
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    return _number_to_si(number, "", kind)


def convert(values: ArrayLike, unit: str, kind: str) -> NDArray[np.float64]:
    """`values`, given in `unit`, as SI values of `kind`. A NaN, which marks a gap, stays NaN."""
    if not unit.strip() and KINDS[kind].needs_unit:
        raise InputError(f"{spoken(kind)} needs a unit", fix=_usual(kind))
    size, _, zero = _unit_for(unit, kind)
    with np.errstate(over="ignore"):
        shifted = np.asarray(values, dtype=float) - float(zero)
        # Dividing by 1000 rounds once; multiplying by 0.001 would round twice.
        result = shifted / float(1 / size) if size.numerator == 1 else shifted * float(size)
    if np.isinf(result).any():
        raise InputError("a value is not finite", fix="remove it or write a finite number")
    if kind == "temperature" and (result < 0).any():
        raise _below_absolute_zero(f"{np.nanmin(shifted) + float(zero):g} {unit}")
    return result


def kind_of(text: str) -> str | None:
    """The kind of a unit ("mm") or quantity ("2 mm"); None if it is neither, or of no kind.

    Kelvins are taken for a temperature and pascals for a stress.
    """
    try:
        unit = split_quantity(text)[1]
    except InputError:
        unit = text
    try:
        return _kind_of_unit(unit) if text.strip() else None
    except InputError:
        return None


def is_unit(text: str, kind: str | None = None) -> bool:
    """Whether `text` is a unit, and one of `kind` if that is given."""
    try:
        _unit_for(text, kind) if kind else look_up(text)
    except InputError:
        return False
    return bool(text.strip())


def any_to_si(value: object) -> tuple[float, str]:
    """The SI value and unit of a quantity whose kind is not known. A bare number has unit ""."""
    if not isinstance(value, str):
        return to_si(value, "number"), ""
    number, unit = split_quantity(value)
    if kind := _kind_of_unit(unit):
        return to_si(value, kind), KINDS[kind].si
    found = look_up(unit)
    powers = zip(BASE_UNITS.values(), found.dimension, strict=True)
    si = "*".join(base if power == 1 else f"{base}^{power}" for base, power in powers if power)
    return _scaled(number, found), si


@lru_cache(maxsize=8192)
def _text_to_si(text: str, kind: str) -> float:
    return _number_to_si(*split_quantity(text), kind)


def _number_to_si(number: float, unit: str, kind: str) -> float:
    if unit or not math.isfinite(number):
        result = _scaled(number, _unit_for(unit, kind))
    elif KINDS[kind].needs_unit:
        # No unit is offered with the number: a pasted guess would change what the user meant.
        fix = "add the unit that you meant: " + ", ".join(KINDS[kind].usual)
        raise InputError(f"{number:.15g} has no unit, and {spoken(kind)} needs one", fix=fix)
    else:
        return number
    if kind == "temperature" and result < 0:
        raise _below_absolute_zero(f"{number:g} {unit}")
    return result


def _scaled(number: float, unit: Unit) -> float:
    try:
        return float((Fraction(repr(number)) - unit.absolute_zero) * unit.size)
    except (ValueError, OverflowError):
        raise InputError("the value is not finite", fix="write a finite number") from None


def _unit_for(unit: str, kind: str) -> Unit:
    si = look_up(KINDS[kind].si)
    if not unit.strip():
        return si
    try:
        found = look_up(unit, rad_is_dose=kind.startswith("dose"))
    except InputError as error:
        same = [usual for usual in KINDS[kind].usual if usual.lower() == unit.lower()]
        fix = f"did you mean '{same[0]}'? Case matters in units" if same else _usual(kind)
        raise InputError(error.problem, fix=fix) from None
    if found.dimension != si.dimension or (not kind.startswith("dose") and _DOSE.match(unit)):
        other = _kind_of_unit(unit)
        measures = f"measures {spoken(other)}, not" if other else "does not measure"
        raise InputError(f"'{unit}' {measures} {spoken(kind)}", fix=_usual(kind))
    if not 1e-100 < found.size < 1e100:
        raise InputError(f"the unit '{unit}' is out of range", fix=_usual(kind))
    return found if kind == "temperature" else found._replace(absolute_zero=Fraction(0))


def _kind_of_unit(unit: str) -> str | None:
    dimension = look_up(unit, rad_is_dose=bool(_DOSE.match(unit))).dimension
    return next((name for name, k in KINDS.items() if look_up(k.si).dimension == dimension), None)


def _usual(kind: str) -> str:
    if kind == "number":
        return "write a plain number or a percentage"
    return "use a unit such as " + ", ".join(KINDS[kind].usual)


def _below_absolute_zero(quantity: str) -> InputError:
    return InputError(f"{quantity} is below absolute zero", fix="check the sign and the unit")
