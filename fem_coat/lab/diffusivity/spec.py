"""The file that `fem-coat fit diffusivity` reads."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from fem_coat.document import Invalid, Section, key
from fem_coat.document.quantities import PositiveLength, not_negative, positive
from fem_coat.document.values import Name, at_most, chosen_by, form
from fem_coat.lab.logs import LogSpec

_LAYER = "{thickness: 6 mm, diffusivity: fit}"


def _form(value: Any) -> str:
    return "fit" if isinstance(value, str) and value.isalpha() else "known"


Diffusivity = Annotated[
    Annotated[Literal["fit"], form("fit")]
    | Annotated[float, positive("diffusivity", "1.65e-5 m^2/s"), form("known")],
    chosen_by(_form),
]


class HeatingColumns(Section):
    """Each is a header, or a number from 1."""

    time: Name = key("Elapsed time or time stamps.", "t")
    boundary: Name = key("The temperature of the heated face.", "TC2")
    sensor: Name = key("The temperature of the insulated face.", "TC0")


class SampleLayer(Section):
    """One layer of the sample. Uncertainties are one standard deviation."""

    name: Name | None = key("For messages and --set.", "coat", None)
    thickness: PositiveLength = key(
        "The part between the two sensors. If one sits in a hole, measure to it.", "6 mm"
    )
    conductivity: Annotated[float, positive("conductivity", "1.2 W/m/K")] | None = key(
        "Needed with more than one layer.", "1.2 W/m/K", None
    )
    diffusivity: Diffusivity = key("A value, or 'fit' in one layer.", "fit")
    thickness_uncertainty: Annotated[float, not_negative("length", "0.01 mm")] = key(
        "Widens the interval.", "0.01 mm", 0.0
    )
    conductivity_uncertainty: Annotated[float, not_negative("conductivity", "0.1 W/m/K")] = key(
        "Widens the interval.", "0.1 W/m/K", 0.0
    )
    diffusivity_uncertainty: Annotated[float, not_negative("diffusivity", "2e-7 m^2/s")] = key(
        "Of a known layer; widens the interval.", "2e-7 m^2/s", 0.0
    )


class DiffusivitySpec(LogSpec):
    """A sample that is heated on one face and insulated on the other."""

    columns: HeatingColumns | None = key(
        "The log's columns.", "{time: t, boundary: TC2, sensor: TC0}", None
    )
    layers: Annotated[tuple[SampleLayer, ...], at_most(100)] = key(
        "From the sensor's face to the heated one. Exactly one has `diffusivity: fit`.",
        f"[{_LAYER}]",
    )
    also_fit: tuple[Literal["side_loss", "top_loss", "offset"], ...] = key(
        "Further unknowns: `side_loss`, a rate of cooling; `top_loss`, a coefficient on the "
        "insulated face; `offset`, of the sensor. Heat is lost to the initial temperature.",
        "[side_loss, offset]",
        (),
    )

    @property
    def unknown(self) -> int:
        """The index of the layer to fit."""
        return [layer.diffusivity for layer in self.layers].index("fit")

    @model_validator(mode="after")
    def _check_layers(self) -> Self:
        count = sum(layer.diffusivity == "fit" for layer in self.layers)
        if count != 1:
            problem = f"exactly one layer needs 'diffusivity: fit', not {count}"
            raise Invalid(problem, f"write one like {_LAYER}, and give the rest", at=("layers",))
        for index, layer in enumerate(self.layers):
            if layer.conductivity is None and (len(self.layers) > 1):
                reason = "it sets how heat crosses between layers"
                raise SampleLayer.missing("conductivity", reason, at=("layers", index))
        if self.layers[self.unknown].diffusivity_uncertainty:
            at = ("layers", self.unknown, "diffusivity_uncertainty")
            raise Invalid("is what the fit finds", "remove it from this layer", at=at)
        return self
