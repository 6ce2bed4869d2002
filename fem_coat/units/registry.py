"""The size and dimension of a unit, from definitions.txt.

That file is in pint's format, but pint is slow to import.
"""

import re
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from fem_coat.errors import InputError
from fem_coat.units.grammar import split_unit

BASE_UNITS = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[temperature]": "K",
    "[angle]": "rad",
}
PATH = Path(__file__).with_name("definitions.txt")

_ABSOLUTE_ZERO = {"celsius": Fraction("-273.15"), "fahrenheit": Fraction("-459.67")}

# Left out are those that would only ever be slips: `Min` as a mega-inch, `Mm`, `Ms`.
_PREFIXED = re.compile(
    r"(pico|nano|micro|milli|centi|deci|kilo)(meter|second)|microinch|kilo(foot|Btu)"
    r"|.+(gram|kelvin|radian|strain|liter|newton|pascal|bar|torr|joule|watt|calorie|gray)"
    r"|.+watt_hour|(kilo|mega)psi"
)


class Definition(NamedTuple):
    name: str  # spelt out
    size: Fraction  # in SI
    dimension: tuple[int, ...] = (0,) * len(BASE_UNITS)


Table = dict[str, Definition]  # by name, symbol and alias


def readings(word: str) -> list[tuple[Definition, Definition]]:
    """Each way to take `word` for a prefix, which may be empty, and a unit, singular or plural."""
    prefixes, units = _tables()
    stems = [word, word[:-1]] if word.endswith("s") else [word]
    return [
        (prefix, units[stem[len(start) :]])
        for stem in stems
        for start, prefix in prefixes.items()
        if stem.startswith(start)
        and stem[len(start) :] in units
        and (stem == word or len(stem) > len(start) + 1)  # `ms` is not several metres
    ]


@cache
def _tables() -> tuple[Table, Table]:
    prefixes: Table = {"": Definition("", Fraction(1))}
    units: Table = {}
    for line in PATH.read_text("utf-8").splitlines():
        if line and not line.startswith("#"):
            name, formula, *aliases = line.split(" = ")
            definition = _evaluate(name.rstrip("-"), formula, units)
            for each in (name, *aliases):
                (prefixes if name.endswith("-") else units)[each.rstrip("-")] = definition
    return prefixes, units


def _evaluate(name: str, formula: str, units: Table) -> Definition:
    """`formula` is a base dimension, or numbers and earlier units joined by *, / and **."""
    dimension = tuple(int(formula == base) for base in BASE_UNITS)
    if any(dimension):
        return Definition(name, Fraction(1, 1000 if formula == "[mass]" else 1), dimension)
    size, words = Fraction(1), ["*", *formula.replace(" ** ", "^").split()]
    for sign, term in zip(words[::2], words[1::2], strict=True):
        base, _, power = term.partition("^")
        exponent = int(power or 1) * (1 if sign == "*" else -1)
        factor = units.get(base) or Definition(base, Fraction(base))
        size *= factor.size**exponent
        dimension = tuple(
            a + exponent * b for a, b in zip(dimension, factor.dimension, strict=True)
        )
    return Definition(name, size, dimension)


class Unit(NamedTuple):
    """Exact fractions, so that 100 um is the float 1e-4 and not its neighbour."""

    size: Fraction  # in SI
    dimension: tuple[float, ...]  # exponents of BASE_UNITS
    absolute_zero: Fraction = Fraction(0)  # as read on this temperature scale


@lru_cache(maxsize=1024)
def _named(name: str) -> Unit | None:
    # Spelt-out names come in any case ("Seconds"); in symbols, case tells milli from mega.
    found = readings(name) or (
        len(name) > 3 and [r for r in readings(name.lower()) if name.lower().startswith(r[0].name)]
    )
    if not found:
        return None
    prefix, stem = min(found, key=lambda reading: bool(reading[0].name))
    if prefix.name and not _PREFIXED.fullmatch(prefix.name + stem.name):
        return None
    return Unit(prefix.size * stem.size, stem.dimension, _ABSOLUTE_ZERO.get(stem.name, Fraction(0)))


@lru_cache(maxsize=1024)
def look_up(unit: str, *, rad_is_dose: bool = False) -> Unit:
    """The unit that the text `unit` stands for."""
    factors = split_unit(unit)
    size = Fraction(1)
    dimension: tuple[float, ...] = (0,) * len(BASE_UNITS)
    for name, exponent in factors:
        if rad_is_dose and (rad := re.fullmatch(r"(\w?)[Rr]ads?", name)):
            name, size = rad[1] + "Gy", size / Fraction(Fraction(100) ** exponent)
        named = _named(name)
        if named is None:
            raise InputError(f"unknown unit '{name}'" + (f" in '{unit}'" if name != unit else ""))
        if len(factors) == 1 and exponent == 1:
            return named._replace(size=size * named.size)
        size *= Fraction(named.size**exponent)
        dimension = tuple(a + exponent * b for a, b in zip(dimension, named.dimension, strict=True))
    return Unit(size, dimension)
