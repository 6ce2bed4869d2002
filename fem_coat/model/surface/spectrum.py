"""`model: spectrum`."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, model_validator

from fem_coat.document import Invalid, Section, key
from fem_coat.document.faults import shown
from fem_coat.document.quantities import Fraction, PositiveLength, positive
from fem_coat.document.values import InputFile, Name, items
from fem_coat.model.surface.base import SurfaceModel
from fem_coat.surfaces.properties import ROOM_TEMPERATURE


def _known_unit(text: str) -> str:
    from fem_coat.readers.spectrum_sources import axis_unit

    if unit := axis_unit(text):
        return unit
    raise Invalid(f"{shown(text)} is no unit of wavelength", "write nm, um or 1/cm")


def _file_alone(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


_Band = Annotated[tuple[PositiveLength, PositiveLength], items(2, "[300 nm, 2500 nm]")]


class SpectrumFile(Section):
    """A table of reflectance against wavelength or wavenumber."""

    file: InputFile = key("The table, relative to this file.", "reflectance.csv")
    column: Name | None = key("The reflectance: a header, or a number from 1.", "R", None)
    sample: Name | None = key("One of several scans: a name, or a number from 1.", "white", None)
    wavelength_file: InputFile | None = key(
        "The wavelengths, where they have a file of their own, as in the USGS library.",
        "nm.txt",
        None,
    )
    wavelength_range: _Band | None = key(
        "The range of wavelength to use.", "[300 nm, 2500 nm]", None
    )
    wavelength_column: Name | None = key("A header, or a number from 1.", "nm", None)
    wavelength_unit: Annotated[str, AfterValidator(_known_unit)] | None = key(
        "`nm`, `um` or `1/cm`, where the file does not say.", "nm", None
    )
    reflectance_unit: Literal["fraction", "percent"] | None = key(
        "Default: what the file says, or else percent if the median exceeds 1.5, with a warning.",
        "percent",
        None,
    )


SpectrumFileOrPath = Annotated[
    SpectrumFile, BeforeValidator(_file_alone, json_schema_input_type=str | SpectrumFile)
]


class Spectrum(SpectrumFile, SurfaceModel, form="spectrum"):
    """An opaque surface of measured reflectance."""

    absorptance_fix = "the spectrum covers too little sunlight: add, say, 'absorptance: 0.31'"
    emittance_fix = (
        "the spectrum covers too little of the infrared: "
        "add 'infrared: FILE' with a second spectrum, or, say, 'emittance: 0.81'"
    )

    model: Literal["spectrum"] = key("The kind of surface.", "spectrum")
    infrared: SpectrumFileOrPath | None = key(
        "A second table, for longer wavelengths: a path, or `file` and its options.",
        "ftir.csv",
        None,
    )
    temperature: Annotated[float, positive("temperature", "300 K")] = key(
        "Where ε is reported. The solver follows ε(T).", "300 K", ROOM_TEMPERATURE
    )
    fill: Literal["mean", "ends"] = key(
        "The reflectance that is assumed beyond the data: the band's `mean`, or the values at its "
        "`ends`.",
        "ends",
        "mean",
    )
    absorptance: Fraction | None = key("α, if the data do not cover the solar band.", "0.31", None)
    emittance: Fraction | None = key("ε, if the data do not cover the infrared.", "0.81", None)

    @model_validator(mode="after")
    def _check_use(self) -> Self:
        if self.emittance is not None and (self.infrared or self.absorptance is not None):
            other = "infrared" if self.infrared else "absorptance"
            problem = f"with '{other}', it leaves a spectrum unused"
            raise Invalid(problem, f"remove either 'emittance' or '{other}'", at=("emittance",))
        return self
