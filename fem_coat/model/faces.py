"""`faces` and `patches`: how heat enters and leaves."""

from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import AfterValidator, StrictBool, model_validator

from fem_coat.document import Invalid, Section, key
from fem_coat.document.quantities import Length, PositiveLength, not_negative
from fem_coat.document.values import Name, items
from fem_coat.model.hardware import (
    AnyFlux,
    AnyPower,
    AnyTemperature,
    Cells,
    Heater,
    Insulation,
    Mount,
)
from fem_coat.model.heat_term import AnyHeatTerm
from fem_coat.model.history import History, TimeFunction
from fem_coat.model.loads import LOADS, FaceLoad
from fem_coat.model.surface import AnySurface
from fem_coat.readers.yaml_file import KeyPath

Coefficient = Annotated[float, not_negative("heat_transfer_coefficient", "10 W/m^2/K")]
HeatCapacity = Annotated[float, not_negative("heat_capacity", "150 J/K")]


class Convection(Section):
    """Heat lost in proportion to the excess over a fluid's temperature."""

    coefficient: Coefficient = key("The heat transfer coefficient.", "10 W/m^2/K")
    temperature: AnyTemperature = key("The fluid's temperature.", "20 degC")


class Face(Section):
    """The conditions on one face. They add up, but a held `temperature` excludes the others."""

    surface: AnySurface | None = key(
        "Makes the face radiate, and absorb `incident` and the orbit's fluxes. α may be left "
        "out where nothing shines.",
        "{absorptance: 0.31, emittance: 0.81}",
        None,
    )
    incident: AnyFlux | None = key(
        "Solar-band flux falling on the face, which absorbs α times it.", "1361 W/m^2", None
    )
    power: AnyPower | None = key(
        "Heat put in, spread evenly over the face. Negative takes heat out.", "3 W", None
    )
    temperature: AnyTemperature | None = key("Holds the face at this temperature.", "20 degC", None)
    convection: Convection | None = key(
        "Exchange with a fluid.", "{coefficient: 10 W/m^2/K, temperature: 20 degC}", None
    )
    radiates_to: AnyTemperature | None = key(
        "The surroundings' temperature. Default: `environment.space`.", "77 K", None
    )

    incident_infrared: AnyFlux | None = key(
        "Infrared flux falling on the face, which absorbs ε times it.", "200 W/m^2", None
    )
    absorbed: AnyFlux | None = key("Flux that is absorbed in full.", "400 W/m^2", None)
    orbit_flux: StrictBool | None = key(
        "`false` keeps the orbit's fluxes off; `true` confirms that they are meant.", "false", None
    )
    heat_capacity: HeatCapacity | None = key(
        "The heat capacity of hardware that is fixed to the face, spread evenly over it.",
        "150 J/K",
        None,
    )
    mount: Mount | None = key(
        "A conductive link to a structure.", "{conductance: 0.2 W/K, temperature: 20 degC}", None
    )
    heater: Heater | None = key(
        "A thermostat heater.", "{power: 5 W, on_below: 0 degC, off_above: 5 degC}", None
    )
    insulation: Insulation | None = key(
        "A multilayer blanket, whose outside is the `surface`.", "{effective_emittance: 0.02}", None
    )
    cells: Cells | None = key(
        "Solar cells in the `surface`.", "{efficiency: 0.29, coverage: 0.8}", None
    )
    heat_term: AnyHeatTerm | None = key(
        "From Python only: a `HeatTerm` of your own, in W/m².", "null", None
    )

    @model_validator(mode="after")
    def _check_covering(self) -> Self:
        if self.insulation and self.cells:
            fix = "put the cells on a patch with a 'surface' of its own, which has no blanket"
            raise Invalid("a blanket would cover them", fix, at=("cells",))
        if (self.insulation or self.cells) and self.surface is None:
            covering = "cells" if self.cells else "insulation"
            raise self.missing("surface", f"'{covering}' needs it in the same entry")
        return self

    @property
    def stated(self) -> list[FaceLoad]:
        """The loads that it states. A key that `LOADS` does not declare is an error."""
        return [LOADS[name](getattr(self, name)) for name in self.given]

    @property
    def given(self) -> list[str]:
        """The keys of those loads."""
        values = vars(self)
        return [name for name in _CONDITIONS if values[name] is not None]

    @property
    def insulated(self) -> bool:
        return not self.given

    def loads(self) -> Iterator[tuple[KeyPath, str, Any]]:
        """Each value on this face that may vary with time: its key, its kind, and itself."""
        return ((load.keys, load.kind, load.varying) for load in self.stated if load.kind)

    def histories(self) -> Iterator[tuple[KeyPath, History | TimeFunction]]:
        """Each history or function of time on this face, with its key."""
        for path, _, value in self.loads():
            if isinstance(value, History | TimeFunction):
                yield path, value


_CONDITIONS = tuple(Face.model_fields)


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[1] <= ends[0]:
        raise Invalid("must rise from its first value to its second", "give the lower end first")
    return ends


Span = Annotated[tuple[Length, Length], items(2, "[30 mm, 70 mm]"), AfterValidator(_rising)]


class Patch(Face):
    """A rectangle or a circle on a face. It takes a face's keys, and inherits those it omits.

    Notes
    -----
    Where a patch overlaps its face or another patch, `power`, `heat_capacity`, `mount`, `heater`
    and `heat_term` add up, and each acts on the whole of its own area. For any other key, the later
    patch wins. Overlapping surface groups follow the same rule, with `exterior` beneath all others.

    A panel's mesh has lines on a patch's edges, and follows a round patch on a rectangle in steps
    that give its area within 1 %. On a mesh file, a patch is the facets that lie mostly inside it,
    and a run warns if that is a poor fit.
    """

    face: Name = key("The face that it lies on.", "back")
    x: Span | None = key("Its extent along x. Default: the face's.", "[30 mm, 70 mm]", None)
    y: Span | None = key("Its extent along y. Default: the face's.", "[20 mm, 60 mm]", None)
    z: Span | None = key("Its extent along z. Default: the face's.", "[0 mm, 1 mm]", None)
    diameter: PositiveLength | None = key(
        "Makes it round, on a panel's front or back.", "10 mm", None
    )
    centre: Annotated[tuple[Length, Length], items(2, "[50 mm, 40 mm]")] | None = key(
        "A round patch's x and y. Default: the face's centre.", "[50 mm, 40 mm]", None
    )

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        if self.diameter and self.spans:
            fix = "remove either 'diameter' or the extents"
            raise Invalid("takes the place of 'x', 'y' and 'z'", fix, at=("diameter",))
        if self.centre and not self.diameter:
            raise self.missing("diameter", "'centre' needs it")
        return self

    def bounds(self, size: tuple[float, float]) -> dict[int, tuple[float, float]]:
        """`spans`, or the square round a circle that lies on a panel of this size."""
        if not self.diameter:
            return self.spans
        centre, radius = self.centre or (size[0] / 2, size[1] / 2), self.diameter / 2
        return {axis: (at - radius, at + radius) for axis, at in enumerate(centre)}

    @property
    def spans(self) -> dict[int, tuple[float, float]]:
        """The stated extents, by axis."""
        return {axis: span for axis, span in enumerate((self.x, self.y, self.z)) if span}
