"""The ways to write a material's property: by axis, and a toughness in either unit."""

from dataclasses import dataclass
from typing import Any

from pydantic_core import core_schema

from fem_coat.document import Invalid
from fem_coat.document.python_values import InSI
from fem_coat.document.quantities import Quantity, positive
from fem_coat.units import kind_of


@dataclass(frozen=True)
class ByAxis:
    """Marks one value or `[x, y, z]` in the file, which is always three once validated."""

    quantity: Quantity

    def read(self, value: Any) -> tuple[float, ...]:
        if not isinstance(value, list):
            return (self.quantity.read(value),) * 3
        if len(value) != 3:
            problem = f"needs one value or three, not {len(value)}"
            raise Invalid(problem, f"write {self.quantity.example}, or a list [x, y, z]")
        return tuple(map(self.quantity.read, value))

    def write(self, values: tuple[float, ...]) -> Any:
        texts = [self.quantity.write(value) for value in values]
        return texts[0] if len(set(values)) == 1 else texts

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        writer = core_schema.plain_serializer_function_ser_schema(self.write, when_used="json")
        return core_schema.no_info_plain_validator_function(self.read, serialization=writer)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        one = {"type": ["string", "number"]}
        return {"anyOf": [one, {"type": "array", "items": one, "minItems": 3, "maxItems": 3}]}


@dataclass(frozen=True)
class OneOrByAxis(ByAxis):
    """Marks a strength. One value stays one, since it meets the principal stress."""

    def read(self, value: Any) -> Any:
        return super().read(value) if isinstance(value, list) else self.quantity.read(value)

    def write(self, values: Any) -> Any:
        if isinstance(values, tuple):
            return [self.quantity.write(value) for value in values]
        return self.quantity.write(values)


_INTENSITY = positive("stress_intensity", "2 MPa*m^0.5")
FRACTURE_ENERGY = positive("fracture_energy", "20 J/m^2")


@dataclass(frozen=True)
class StressIntensity:
    """A toughness that was given as a critical stress intensity factor, `value` in Pa √m."""

    value: float

    def written(self) -> str | float:
        return _INTENSITY.write(self.value)


@dataclass(frozen=True)
class EnergyOrIntensity:
    """Marks a toughness, whose unit tells which of the two it is."""

    quantity: Quantity = FRACTURE_ENERGY

    def read(self, value: Any) -> float | StressIntensity:
        kind = kind_of(value) if isinstance(value, str) else None
        if kind == "stress_intensity":
            return StressIntensity(_INTENSITY.read(value))
        bare = isinstance(value, int | float) and not isinstance(value, InSI | bool)
        if bare or kind not in (None, "fracture_energy"):
            fix = "give it in J/m^2 (an energy) or in MPa*m^0.5 (a stress intensity)"
            raise Invalid(f"'{value}' lacks the unit of a toughness", fix)
        return FRACTURE_ENERGY.read(value)

    def write(self, value: float | StressIntensity) -> str | float:
        return (
            value.written() if isinstance(value, StressIntensity) else FRACTURE_ENERGY.write(value)
        )

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        writer = core_schema.plain_serializer_function_ser_schema(self.write, when_used="json")
        return core_schema.no_info_plain_validator_function(self.read, serialization=writer)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return {"type": "string"}
