"""Averages of a spectrum over sunlight and over a black body. Wavelengths are in m, rising.

A spectrum is straight between its points, and keeps its end values beyond them.
"""

from functools import cache
from pathlib import Path

import numpy as np

from fem_coat.arrays import Floats

Band = tuple[float, float]
SECOND_RADIATION_CONSTANT = 1.438776877e-2  # m K

# Wavelength times temperature, m K. Less than 1e-9 of a black body's power lies outside.
_PLANCK_GRID = np.geomspace(4e-4, 10.0, 4000)


def solar_weights(wavelength: Floats, band: Band | None = None) -> Floats:
    """Weights that sum to 1: `weights @ values` is the mean over ASTM E490, or a `band` of it."""
    return _weights(wavelength, *solar_spectrum(), band)


def planck_weights(wavelength: Floats, temperature: float, band: Band | None = None) -> Floats:
    """As `solar_weights`, for a black body at `temperature`, K."""
    return _weights(wavelength, *black_body(temperature), band)


def solar_share(band: Band) -> float:
    """The share of sunlight between two wavelengths."""
    return _share(*solar_spectrum(), band)


def planck_share(band: Band, temperature: float) -> float:
    """The share of a black body's power between two wavelengths."""
    return _share(*black_body(temperature), band)


def black_body(temperature: float) -> tuple[Floats, Floats]:
    """Wavelengths, and Planck's spectral power at them on an arbitrary scale."""
    x = SECOND_RADIATION_CONSTANT / _PLANCK_GRID
    return _PLANCK_GRID / temperature, x**5 / np.expm1(x)


def _share(grid: Floats, power: Floats, band: Band) -> float:
    _, inside = _pieces(np.array(band), grid, power, band)
    return float(inside.sum() / np.trapezoid(power, grid))


def _pieces(cuts: Floats, grid: Floats, power: Floats, band: Band | None) -> tuple[Floats, Floats]:
    """The centroid and the power of each piece of the source, cut also at `cuts`."""
    low, high = np.clip(band or (0.0, np.inf), grid[0], grid[-1])
    edges = np.unique(np.clip(np.concatenate([grid, cuts]), low, high))
    level, width = np.interp(edges, grid, power), np.diff(edges)
    both = level[:-1] + level[1:]
    return edges[:-1] + width * (both + level[1:]) / (3 * both), width * both / 2


def _weights(wavelength: Floats, grid: Floats, power: Floats, band: Band | None) -> Floats:
    count = len(wavelength)
    centre, piece = _pieces(np.asarray(wavelength), grid, power, band)
    if not len(piece):
        raise ValueError("the source has no power in this band")
    place = np.interp(centre, wavelength, np.arange(count))
    below = place.astype(int)
    upper = piece * (place - below)
    weights = np.bincount(below, piece - upper, count + 1)
    weights += np.bincount(below + 1, upper, count + 1)
    return weights[:count] / piece.sum()


@cache
def solar_spectrum() -> tuple[Floats, Floats]:
    """ASTM E490: wavelength in m, and irradiance in W/m² for each metre of wavelength."""
    table = np.loadtxt(Path(__file__).parents[1] / "library/data/e490.csv", delimiter=",")
    return table[:, 0] * 1e-6, table[:, 1] * 1e6
