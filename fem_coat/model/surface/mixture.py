"""`model: mixture`."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fem_coat.document import Invalid, Section, key
from fem_coat.document.quantities import Fraction
from fem_coat.document.values import at_most
from fem_coat.model.surface.base import SurfaceModel
from fem_coat.model.surface.forms import AnySurface


class Part(Section):
    """One of the surfaces in a mixture."""

    surface: AnySurface = key("Any surface.", "z93")
    fraction: Fraction | None = key("Its share of the area. Default: the rest.", "0.3", None)


class Mixture(SurfaceModel, form="mixture"):
    """Surfaces side by side at one temperature, such as stripes, or cells on a panel.

    Notes
    -----
    The fractions add up to 1. Use patches for a pattern that is too coarse to share one
    temperature.
    """

    absorptance_fix = "give each part an absorptance"
    emittance_fix = "give each part an emittance"

    model: Literal["mixture"] = key("The kind of surface.", "mixture")
    parts: Annotated[tuple[Part, ...], at_most(100)] = key(
        "The surfaces. One may omit its fraction.",
        "[{surface: solar-cells, fraction: 0.7}, {surface: z93}]",
    )

    @model_validator(mode="after")
    def _check_fractions(self) -> Self:
        if not self.parts:
            raise Invalid("is empty", f"write, say, {self.example('parts')}", at=("parts",))
        open_ended = [index for index, part in enumerate(self.parts) if part.fraction is None]
        if len(open_ended) > 1:
            reason = "only one part can take the rest"
            raise Part.missing("fraction", reason, at=("parts", open_ended[0]))
        total = sum(self.fractions())
        if abs(total - 1) > 1e-6:
            fix = "make them add up to 1; one part may omit its fraction, and take the rest"
            raise Invalid(f"the fractions add up to {total:.7g}", fix, at=("parts",))
        return self

    def fractions(self) -> list[float]:
        """Each part's share of the area, with the rest given to the part that omits it."""
        rest = max(1 - sum(part.fraction or 0 for part in self.parts), 0)
        return [rest if part.fraction is None else part.fraction for part in self.parts]
