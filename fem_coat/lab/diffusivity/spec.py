"""The file that `fem-coat fit diffusivity` reads."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from fem_coat.document import Invalid, Section, key
from fem_coat.document.quantities import PositiveLength, not_negative, positive
from fem_coat.document.values import Name, at_most, chosen_by, form
from fem_coat.lab.logs import LogSpec

_SD = "The standard deviation of that value, which widens the fit's interval."
_LAYER = "{thickness: 6 mm, diffusivity: fit}"


def _form(value: Any) -> str:
    return "fit" if isinstance(value, str) and value.isalpha() else "known"


Diffusivity = Annotated[
    Annotated[Literal["fit"], form("fit")]
    | Annotated[float, positive("diffusivity", "1.65e-5 m^2/s"), form("known")],
    chosen_by(_form),
]
Unknown = Literal["side_loss", "top_loss", "offset", "sensor_lag", "contact_resistance"]
_Lag = Annotated[float, not_negative("time", "0.2 s")]
_Resistance = Annotated[float, not_negative("contact_resistance", "1e-4 m^2*K/W")]
_Depth = Annotated[float, not_negative("length", "1 mm")]


class HeatingColumns(Section):
    """The log's columns. Name each by its header, or by its number from 1."""

    time: Name = key("Elapsed time or time stamps.", "t")
    boundary: Name = key("The temperature of the heated face, or of the plate against it.", "TC2")
    sensor: Name = key("The temperature of the insulated face, or at `sensor_depth`.", "TC0")


class SampleLayer(Section):
    """One layer of the sample. Uncertainties are one standard deviation."""

    name: Name | None = key("Its name in messages and in `--set`.", "coat", None)
    thickness: PositiveLength = key(
        "Its whole thickness, but only up to the boundary's sensor if that lies within it.", "6 mm"
    )
    conductivity: Annotated[float, positive("conductivity", "1.2 W/m/K")] | None = key(
        "The layer's conductivity, which is needed if there are several layers.", "1.2 W/m/K", None
    )
    diffusivity: Diffusivity = key("A value, or 'fit' in one layer.", "fit")
    thickness_uncertainty: Annotated[float, not_negative("length", "0.01 mm")] = key(
        _SD, "0.01 mm", 0.0
    )
    conductivity_uncertainty: Annotated[float, not_negative("conductivity", "0.1 W/m/K")] = key(
        _SD, "0.1 W/m/K", 0.0
    )
    diffusivity_uncertainty: Annotated[float, not_negative("diffusivity", "2e-7 m^2/s")] = key(
        "The standard deviation of a known layer's diffusivity, which widens the fit's interval.",
        "2e-7 m^2/s",
        0.0,
    )


class DiffusivitySpec(LogSpec):
    """A sample that is heated on one face and insulated on the other."""

    columns: HeatingColumns | None = key(
        "The log's columns.", "{time: t, boundary: TC2, sensor: TC0}", None
    )
    layers: Annotated[tuple[SampleLayer, ...], at_most(100)] = key(
        "The layers, from the insulated face to the heated one. Exactly one has `diffusivity: "
        "fit`.",
        f"[{_LAYER}]",
    )
    also_fit: tuple[Unknown, ...] = key(
        "Further unknowns: `side_loss`, a rate of cooling; `top_loss`, a coefficient on the "
        "insulated face; `offset`, of the sensor; `sensor_lag`; `contact_resistance`. Heat is "
        "lost to the initial temperature.",
        "[side_loss, offset]",
        (),
    )
    sensor_lag: _Lag | None = key(
        "The sensor's time constant, beyond that of the boundary's. Without it none is assumed, "
        "with a warning where that matters.",
        "0.2 s",
        None,
    )
    contact_resistance: _Resistance | None = key(
        "The resistance between the boundary's sensor and the heated face.", "1e-4 m^2*K/W", None
    )
    sensor_depth: _Depth = key(
        "The depth of a buried sensor below the insulated face.", "1 mm", 0.0
    )
    sensor_lag_uncertainty: _Lag = key(_SD, "0.02 s", 0.0)
    contact_resistance_uncertainty: _Resistance = key(_SD, "1e-5 m^2*K/W", 0.0)
    sensor_depth_uncertainty: _Depth = key(_SD, "0.1 mm", 0.0)

    @property
    def unknown(self) -> int:
        """The index of the layer to fit."""
        return [layer.diffusivity for layer in self.layers].index("fit")

    @property
    def assumes_no_lag(self) -> bool:
        """Whether the sensor's lag is neither stated nor fitted."""
        return self.sensor_lag is None and "sensor_lag" not in self.also_fit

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

    @model_validator(mode="after")
    def _check_mounting(self) -> Self:
        for name in set(self.also_fit) & {"sensor_lag", "contact_resistance"}:
            for stated in {name, f"{name}_uncertainty"} & self.model_fields_set:
                fix = f"remove it, or take '{name}' out of 'also_fit'"
                raise Invalid("is what the fit finds", fix, at=(stated,))
        has_contact = self.contact_resistance or self.contact_resistance_uncertainty
        if self.layers[0].conductivity is None and (
            has_contact or "contact_resistance" in self.also_fit
        ):
            reason = "it sets how much a contact resistance delays the heat"
            raise SampleLayer.missing("conductivity", reason, at=("layers", 0))
        if self.sensor_depth >= (whole := sum(layer.thickness for layer in self.layers)):
            problem = f"must be less than the sample's thickness, {1e3 * whole:g} mm"
            raise Invalid(problem, "measure it from the insulated face", at=("sensor_depth",))
        return self
