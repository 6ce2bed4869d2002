"""`limits`: what a design must keep."""

from collections.abc import Callable, Iterator
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, PlainSerializer, WithJsonSchema, model_validator

from fem_coat.document import Invalid, Section, key
from fem_coat.document.quantities import (
    Fraction,
    PositiveLength,
    Quantity,
    Temperature,
    not_negative,
    positive,
)
from fem_coat.document.values import Name, chosen_by, form
from fem_coat.errors import InputError, suggest
from fem_coat.figures import declared, explain_undeclared, is_declared, locate
from fem_coat.readers.yaml_file import KeyPath
from fem_coat.units import KINDS

_BOUNDS = ("min", "max")
_EXAMPLE = "{stress.max_displacement_m: {max: 1 mm}}"
Swing = Annotated[float, positive("temperature_difference", "100 K")]
ArealMass = Annotated[float, positive("areal_mass", "8 kg/m^2")]
Margin = Annotated[float, Quantity("number", "0.25", lambda x: x > -1, "above -1")]
Margins = Annotated[
    Annotated[Margin, form("all")] | Annotated[dict[Name, Margin], form("by layer")],
    chosen_by(lambda value: "by layer" if isinstance(value, dict) else "all"),
]


def _quantity(path: str) -> Quantity:
    kind = declared(path).kind
    return Quantity(kind, "a number" + f" in {KINDS[kind].usual[0]}" * (kind != "number"))


def _stated(data: Any, at: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """Each bound, under its keys. A path may be nested, which is how `--set` writes a new one."""
    if not isinstance(data, dict) or (at and not data):
        if len(at) > 1 and not isinstance(data, dict):
            raise Invalid("unknown key", suggest(str(at[-1]), _BOUNDS), at=at)
        raise Invalid("needs 'min' or 'max'", f"write it like figures: {_EXAMPLE}", at=at)
    for name, value in data.items():
        if not (at and name in _BOUNDS and not isinstance(value, dict)):
            yield from _stated(value, (*at, name))
        elif value is not None:
            yield (*at, name), value


def _check_path(path: str, at: KeyPath) -> None:
    if not is_declared(path):
        raise Invalid(*explain_undeclared(path), at=at)
    found = locate(path)
    if found.scenario:
        fix = f"leave out 'scenarios.{found.scenario}.', and state the limit within that scenario"
        raise Invalid("a limit is judged in each scenario, and so cannot name one", fix, at=at)
    if found.figure.ranks:
        raise Invalid("is a word, and only a number can be limited", "remove this limit", at=at)
    if found.figure.is_list and path.endswith(found.key):
        raise Invalid("is a list", f"name one of its items, as in '{path}.0'", at=at)


def _read(data: Any) -> dict[str, dict[str, float]]:
    found: dict[str, dict[str, float]] = {}
    for at, value in _stated(data):
        path = ".".join(map(str, at[:-1]))
        _check_path(path, at[:-1])
        quantity, bounds = _quantity(path), found.setdefault(path, {})
        try:
            bounds[str(at[-1])] = quantity.read(value)
        except InputError as error:
            raise Invalid(error.problem, error.fix, at=at) from None
        if len(bounds) == 2 and bounds["min"] >= bounds["max"]:
            raise Invalid("'max' must be above 'min'", "swap the two", at=at)
    return found


def _write(figures: dict[str, dict[str, float]]) -> dict[str, Any]:
    return {
        path: {bound: _quantity(path).write(limit) for bound, limit in bounds.items()}
        for path, bounds in figures.items()
    }


FigureLimits = Annotated[
    dict[str, dict[str, float]],
    BeforeValidator(_read),
    PlainSerializer(_write, when_used="json"),
    WithJsonSchema({"type": "object", "additionalProperties": {"type": ["object", "string"]}}),
]


class TemperatureLimits(Section):
    """The temperatures allowed."""

    min: Temperature | None = key("The lowest allowed.", "-60 degC", None)
    max: Temperature | None = key("The highest allowed.", "80 degC", None)

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.min is None and self.max is None:
            raise Invalid("limits nothing", "write {min: -60 degC, max: 80 degC}")
        if self.min is not None and self.max is not None and self.min >= self.max:
            raise Invalid("must be above 'min'", "swap the two", at=("max",))
        return self


class HeaterLimits(Section):
    """The most that a heater may be used, as means over the run."""

    duty_cycle: Fraction | None = key("The greatest share of the time that it is on.", "0.7", None)
    mean_power: Annotated[float, not_negative("power", "3 W")] | None = key(
        "The greatest mean power.", "3 W", None
    )

    @model_validator(mode="after")
    def _check_not_empty(self) -> Self:
        if self.duty_cycle is None and self.mean_power is None:
            raise Invalid("limits nothing", "give 'duty_cycle' or 'mean_power'")
        return self


class Limits(Section):
    """The requirements that a design must meet, at every time and in every scenario.

    Notes
    -----
    Under `figures`, the ending of a key tells its unit, and a list's items are numbered from 0. A
    path that no summary has is refused, and a figure that this run lacks does not pass. A null
    figure does not pass either, unless it means that nothing fails. So a `min` is kept by a null
    `blister_width_m` or `buckling_factor`, and by a null `critical_thickness_m` if no toughness is
    missing.
    """

    temperature: TemperatureLimits | None = key(
        "Limits on the temperature anywhere in the meshed body. Nodes and blankets are not "
        "covered.",
        "{min: -60 degC, max: 80 degC}",
        None,
    )
    probes: dict[Name, TemperatureLimits] = key(
        "Limits on the temperature of each named probe.", "{middle: {max: 60 degC}}", {}
    )
    patches: dict[Name, TemperatureLimits] = key(
        "Limits on the mean temperature of each named patch.", "{radio: {max: 60 degC}}", {}
    )
    nodes: dict[Name, TemperatureLimits] = key(
        "Limits on the temperature of each named node.", "{radio: {max: 50 degC}}", {}
    )
    heaters: dict[Name, HeaterLimits] = key(
        "Limits on each heater, by the name of its face, patch or node.",
        "{back: {duty_cycle: 0.7}}",
        {},
    )
    swing: Swing | None = key(
        "The greatest difference between the hottest and coldest temperatures of one run.",
        "100 K",
        None,
    )
    margin: Margins | None = key(
        "The least margin of safety in every mode that has an allowable. Give one number, or one "
        "for each named layer or interface.",
        "0.25",
        None,
    )
    all_modes: bool = key(
        "Whether a verdict that is open, or any margin below zero, breaks the limits.",
        "true",
        False,
    )
    warp: PositiveLength | None = key("The greatest warp.", "1 mm", None)
    mass_per_area: ArealMass | None = key("The greatest mass per area.", "8 kg/m^2", None)
    figures: FigureLimits = key(
        "A `min` or `max` for any figure of the summary, by its dotted path.",
        "{stress.max_displacement_m: {max: 1 mm}}",
        {},
    )

    @model_validator(mode="after")
    def _check_not_empty(self) -> Self:
        if not self.model_fields_set & {"all_modes"} and all(
            value in (None, {}) for name, value in self if name != "all_modes"
        ):
            raise Invalid("limits nothing", "add, say, 'temperature: {max: 80 degC}'")
        return self

    def on_figures(self, wanted: Callable[[str], bool]) -> Self:
        """With only those of its `figures` whose paths are `wanted`."""
        kept = {path: bounds for path, bounds in self.figures.items() if wanted(path)}
        return self._replaced({"figures": kept})
