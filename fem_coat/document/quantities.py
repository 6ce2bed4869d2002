"""Types for quantities: text with a unit in the file, and a float in SI once validated."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic_core import core_schema

from fem_coat.document.examples import BLANK, blanked
from fem_coat.document.faults import Invalid, shown
from fem_coat.document.python_values import InSI, SIInteger, with_units
from fem_coat.document.undecided import UNDECIDED
from fem_coat.errors import InputError, warn
from fem_coat.units import si_unit, to_si

# Unit, size and zero in SI, for writing values back as engineers do.
_CUSTOMARY = {
    "length": [("km", 1e3, 0.0), ("mm", 1e-3, 0.0)],
    "stress": [("GPa", 1e9, 0.0), ("MPa", 1e6, 0.0)],
    "angle": [("deg", math.pi / 180, 0.0)],
    "temperature": [("K", 1.0, 0.0), ("degC", 1.0, 273.15)],
}
ZERO_LENGTH, RELEASED_ZERO_LENGTH = "0 mm", "0 km"  # versions 0.1 and 0.2 wrote the second
_IN_DEGREES = {"angle": "deg", "temperature": "degC"}
# Whole numbers from Python that are more likely degrees than radians or kelvins.
_SELDOM_MEANT = {"angle": {*range(-360, 361)} - {0}, "temperature": {*range(5, 61)}}


@dataclass(frozen=True)
class Quantity:
    """Marks a float as a kind of `fem_coat.units`, and optionally limits its range."""

    kind: str
    sample: str  # for the schema; fixes show `example`
    allowed: Callable[[float], bool] | None = None
    rule: str = ""  # completes "must be ..."

    @property
    def example(self) -> str:
        """How a value is written, with a blank for its number."""
        return blanked(self.sample) if self.kind != "number" else BLANK

    def read(self, value: Any) -> float:
        if value is UNDECIDED:
            return value  # type: ignore[no-any-return]
        if value is None:
            raise Invalid("has no value", f"write it as {self.example}")
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            problem = f"needs a single number, not {shown(value)}"
            raise Invalid(problem, f"write it as {self.example}")
        if isinstance(value, str) and "$" in value:
            fix = "write $name alone, and give the parameter its unit"
            raise Invalid(f"{shown(value)}: a parameter can only be the whole value", fix)
        given = value
        if isinstance(given, InSI):
            given.kind = self.kind
            value = with_units(given)
        number = to_si(value, self.kind)
        if self.allowed and not self.allowed(number):
            raise Invalid(f"must be {self.rule}, not {shown(value)}", self._fix(given, number))
        if isinstance(given, SIInteger) and number in _SELDOM_MEANT.get(self.kind, ()):
            warn(f"{number:g} is taken as {value}: {self._fix(given, number)}")
        return number

    def _fix(self, given: Any, number: float) -> str:
        if isinstance(given, InSI) and self.kind in _IN_DEGREES:
            return (
                "a plain number is SI, so give the unit as text; for degrees, write "
                f"'{number:g} {_IN_DEGREES[self.kind]}'"
            )
        if self.kind != "number":
            return f"check the sign, the value and its unit, as in {self.example}"
        if self.allowed and number > 1 and self.allowed(number / 100):
            return f"check the value; if it is a percentage, write '{number:g} %'"
        return "check the sign and the value"

    def write(self, number: float) -> str | float:
        """A short text that `read` turns into exactly `number`."""
        if self.kind == "number":
            return number
        if self.kind == "length" and not number:  # every unit is exact, and the first is km
            return ZERO_LENGTH
        texts = [
            f"{(number - zero) / size:.12g} {unit}"
            for unit, size, zero in _CUSTOMARY.get(self.kind, ())
        ]
        exact = [text for text in texts if "e-" not in text and self._means(text, number)]
        in_si = f"{number!r}".removesuffix(".0") + f" {si_unit(self.kind)}"
        return min([*exact, in_si], key=lambda text: len(text.split()[0]))

    def _dump(self, number: float, info: core_schema.SerializationInfo) -> str | float:
        """A dump's context may give other spellings, by the text that each replaces."""
        text = self.write(number)
        return info.context.get(text, text) if isinstance(info.context, dict) else text

    def _means(self, text: str, number: float) -> bool:
        try:
            return to_si(text, self.kind) == number
        except ValueError:  # rounding has pushed it out of range
            return False

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        writer = core_schema.plain_serializer_function_ser_schema(
            self._dump, info_arg=True, when_used="json"
        )
        return core_schema.no_info_plain_validator_function(self.read, serialization=writer)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return {"type": ["string", "number"]}


def warn_if_mixed(column: Any, kind: str, unit: str | None = None) -> None:
    """Warn of a table's column that has bare numbers, in `unit` or SI, beside other units."""
    if not isinstance(column, list | tuple) or not (unit := unit or si_unit(kind)):
        return
    bare = [x for x in column if x and (isinstance(x, InSI) or type(x) in (int, float))]
    for text in (each for each in column if bare and isinstance(each, str)):
        with suppress(InputError):  # validation names a faulty item
            number = re.split(r"[^\d.eE+-]", text.strip())[0]
            if not math.isclose(to_si(text, kind), to_si(f"{number} {unit}", kind)):
                warn(
                    f"a table mixes the bare number {bare[0]:g}, which is taken in {unit}, with "
                    f"'{text}'; give every number its unit"
                )
                return


def positive(kind: str, example: str) -> Quantity:
    return Quantity(kind, example, lambda number: number > 0, "greater than zero")


def not_negative(kind: str, example: str) -> Quantity:
    return Quantity(kind, example, lambda number: number >= 0, "zero or more")


Length = Annotated[float, Quantity("length", "10 mm")]
PositiveLength = Annotated[float, positive("length", "2 mm")]
Duration = Annotated[float, positive("time", "90 min")]
Temperature = Annotated[
    float, Quantity("temperature", "20 degC", lambda kelvin: kelvin >= 0, "0 K or more")
]
TemperatureStep = Annotated[float, positive("temperature_difference", "0.05 K")]
Fraction = Annotated[float, Quantity("number", "0.8", lambda x: 0 <= x <= 1, "from 0 to 1")]
Flux = Annotated[float, not_negative("flux", "1361 W/m^2")]
Power = Annotated[float, Quantity("power", "3 W")]
