"""The scalar fields that can be drawn, in the units that people read."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.components import COMPONENTS

Frame = dict[str, Floats]  # the stored arrays at one time

# Values below these are no more than a solver's round-off, in the units that are drawn.
_LEAST = {"MPa": 0.01, "W/m²": 0.1, "mm": 1e-6}
_LEAST_SHARE = 1e-4  # of the greatest stress or displacement, for a component that should be zero


@dataclass(frozen=True)
class FieldQuantity:
    title: str
    unit: str
    array: str  # the stored array that it comes from
    convert: Callable[[Floats], Floats]
    signed: bool = False  # drawn in two colours, about zero

    def of(self, frame: Frame) -> Floats:
        return self.convert(frame[self.array])

    def colour_range(self, low: float, high: float, frame: Frame) -> tuple[float, float]:
        """A range that holds `low` and `high`, and is too wide to show the round-off in `frame`."""
        if self.array == "temperature":
            padding = max(0.01 - (high - low), 0) / 2
            return low - padding, high + padding
        high = max(high, _LEAST.get(self.unit, 1e-6))
        if self.unit == "MPa":
            high = max(high, _LEAST_SHARE * float(np.abs(frame["stress"]).max()) / 1e6)
        elif self.unit == "mm":
            high = max(high, _LEAST_SHARE * float(np.abs(frame["displacement"]).max()) * 1e3)
        return (-max(-low, high), max(-low, high)) if self.signed else (0.0, high)


def _size(vectors: Floats) -> Floats:
    return np.linalg.norm(vectors, axis=1)


def _stress(index: int, axes: str) -> FieldQuantity:
    return FieldQuantity(
        f"Stress {axes}", "MPa", "stress", lambda stress: stress[:, index] / 1e6, True
    )


QUANTITIES = {
    "temperature": FieldQuantity(
        "Temperature", "°C", "temperature", lambda kelvin: kelvin - 273.15
    ),
    "heat_flux": FieldQuantity("Heat flux", "W/m²", "heat_flux", _size),
    "displacement": FieldQuantity("Displacement", "mm", "displacement", lambda u: _size(u) * 1e3),
    "displacement_z": FieldQuantity(
        "Displacement z", "mm", "displacement", lambda u: u[:, 2] * 1e3, True
    ),
    "von_mises": FieldQuantity("Von Mises stress", "MPa", "von_mises", lambda stress: stress / 1e6),
    "max_principal": FieldQuantity(
        "Greatest principal stress", "MPa", "max_principal", lambda stress: stress / 1e6, True
    ),
    "buckling_mode": FieldQuantity("Buckling mode", "", "buckling_mode", _size),
    **{f"stress_{axes}": _stress(index, axes) for index, axes in enumerate(COMPONENTS)},
}
