"""`optimize`: what may change, and what is to be best."""

from typing import Annotated, Any, Self

from pydantic import model_validator

from fem_coat.document import Invalid, Section, key
from fem_coat.document.values import chosen_by, form
from fem_coat.model.sweep import Bounds, list_or

Freedom = Annotated[
    Annotated[tuple[Any, ...], form("list")] | Annotated[Bounds, form("bounds")],
    chosen_by(lambda value: "bounds" if isinstance(value, dict | Bounds) else "list"),
    list_or("{from: 1 mm, to: 2 mm}"),
]


class Optimize(Section):
    """The search for the best design that keeps the limits in every scenario.

    Notes
    -----
    The aim is `mass_per_area`, `temperature.min`, `temperature.max`, `swing`, `margin`, `warp`, any
    figure's column in the CSV file, or an input under `vary`. Write a parameter without its `$`.
    """

    vary: dict[str, Freedom] = key(
        "Bounds, or a list of choices, by parameter or dotted path.",
        "{coat: {from: 0.05 mm, to: 0.5 mm}}",
    )
    minimize: str | None = key(
        "The figure or varied input to make least. Default: `mass_per_area`.", "swing", None
    )
    maximize: str | None = key("The figure or varied input to make greatest.", "margin", None)

    @model_validator(mode="after")
    def _check_aim(self) -> Self:
        if not self.vary:
            raise Invalid("varies nothing", f"write '{self.example('vary')}'", at=("vary",))
        if self.minimize and self.maximize:
            fix = "keep one, and state the other under 'limits'"
            raise Invalid("has both 'minimize' and 'maximize'", fix)
        return self
