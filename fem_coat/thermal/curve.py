"""A property that changes with temperature."""

import numpy as np
from numpy.typing import ArrayLike

from fem_coat.arrays import Floats


class PropertyTable:
    """Straight lines between rows, and the end values beyond them."""

    def __init__(self, temperatures: ArrayLike, values: ArrayLike) -> None:
        self.temperatures = np.asarray(temperatures, dtype=float)
        self.values = np.asarray(values, dtype=float)
        widths = np.diff(self.temperatures)
        strips = widths * (self.values[1:] + self.values[:-1]) / 2
        integrals = self.values[0] * self.temperatures[0] + np.append(0, np.cumsum(strips))
        # The integral is a parabola from the start of each piece. The first lies below the table.
        starts = np.append(0, np.arange(len(self.values)))
        self._pieces = self.temperatures[starts], integrals[starts], self.values[starts]
        self._half_slopes = np.pad(np.diff(self.values) / (2 * widths), 1)

    def __call__(self, temperature: Floats) -> Floats:
        return np.interp(temperature, self.temperatures, self.values)

    def integral(self, temperature: Floats) -> Floats:
        """From 0 K: a heat capacity's enthalpy, or a conductivity's Kirchhoff potential."""
        piece = np.searchsorted(self.temperatures, temperature)
        start, before, value = (each.take(piece) for each in self._pieces)
        rise = temperature - start
        return before + rise * (value + rise * self._half_slopes.take(piece))

    def extremes(self, temperature: Floats) -> tuple[float, float]:
        """The least and the greatest value within the range of these temperatures."""
        values = self(self.temperatures.clip(temperature.min(), temperature.max()))
        return float(values.min()), float(values.max())
