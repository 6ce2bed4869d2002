"""The valley model of Li (2006), chapter 6, whose equation numbers these are.

With it comes Li's interpolation, which adds to a profile the particles and valleys that were
counted in micrographs.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.errors import InputError
from fem_coat.surfaces.properties import doubt_optics

_RESOLUTION = 0.5e-6  # Li's size classes
_MOST_FEATURES = 1_000_000


class Valleys(NamedTuple):
    """A profile as local valleys, each two straight sides, and the semi-local rest."""

    widths: Floats  # [side, valley], left side first
    depths: Floats
    other_width: float
    other_length: float

    @property
    def sides(self) -> Floats:
        return np.hypot(self.widths, self.depths)

    @property
    def angles(self) -> Floats:
        """From the vertical."""
        return np.arctan2(self.widths, self.depths)

    @property
    def width(self) -> float:
        return float(self.widths.sum()) + self.other_width


def valley_corners(z: Floats) -> tuple[Indices, Indices, Indices, Indices]:
    """For each valley: its left peak, the two ends of its lowest level, and its right peak."""
    sloping = np.flatnonzero(np.diff(z))
    rising = np.diff(z)[sloping] > 0
    turns = np.flatnonzero(np.diff(rising)) + 1
    if not len(turns):
        return turns, turns, turns, turns
    starts, ends = sloping[np.r_[0, turns]], sloping[np.r_[turns - 1, -1]] + 1
    falls = np.flatnonzero(rising[turns])
    return starts[falls], ends[falls], starts[falls + 1], ends[falls + 1]


def find_valleys(x: Floats, z: Floats) -> Valleys:
    """A local valley runs from one peak straight to the lowest point and on to the next peak."""
    left, low, last_low, right = valley_corners(z)
    bottom = (x[low] + x[last_low]) / 2
    widths = np.array([bottom - x[left], x[right] - bottom])
    depths = np.array([z[left] - z[low], z[right] - z[low]])
    path = np.r_[0, np.cumsum(np.hypot(np.diff(x), np.diff(z)))]
    other_length = path[-1] - np.sum(path[right] - path[left])
    return Valleys(widths, depths, float(np.ptp(x) - widths.sum()), float(other_length))


def absorbed_widths(valleys: Valleys, flat: float) -> Floats:
    """Each local valley's α times its width, under a normal beam (6.12 to 6.42)."""
    sides, angles, opening = valleys.sides, valleys.angles, valleys.angles.sum(axis=0)
    absorbed = flat * valleys.widths.sum(axis=0)
    live, strike = np.flatnonzero(valleys.widths.any(axis=0)), 1
    while len(live) and flat * (1 - flat) ** strike > 1e-12:
        grazing = angles[:, live] + strike * opening[live]  # the beam's angle to the side it meets
        met = sides[::-1, live] if strike % 2 else sides[:, live]
        beams = np.minimum(valleys.widths[:, live], met * np.sin(grazing)) * (grazing < np.pi)
        absorbed[live] += flat * (1 - flat) ** strike * beams.sum(axis=0)
        live, strike = live[(grazing < np.pi).any(axis=0)], strike + 1
    return absorbed


def emitting_lengths(valleys: Valleys, strip_width: float) -> Floats:
    """The length of each local valley's sides, less what they see of each other (6.45)."""
    left, right = valleys.sides
    return (
        left + right - 2 * left * view_factor(left, right, valleys.angles.sum(axis=0), strip_width)
    )


def absorptance(valleys: Valleys, flat: float) -> float:
    """Equation 6.59."""
    return float(absorbed_widths(valleys, flat).sum() + flat * valleys.other_width) / valleys.width


def emittance_ratio(valleys: Valleys, strip_width: float) -> float:
    """Equation 6.63, over the flat surface's ε."""
    return (
        float(emitting_lengths(valleys, strip_width).sum() + valleys.other_length) / valleys.width
    )


def view_factor(first: Floats, second: Floats, angle: Floats, width: float) -> Floats:
    """From one rectangle to another that shares an edge of `width` with it, at `angle`.

    This is the double contour integral of ln r, in place of equation 6.46. The edges parallel to
    the shared one give a closed form; the others leave one smooth integral.
    """
    a, b, cosine = first / width, second / width, np.cos(angle)

    def squared_gap(s: Floats, t: Floats) -> Floats:
        return np.maximum((s - t) ** 2 + 2 * s * t * (1 - cosine), 1e-200)

    def parallel(gap: Floats) -> Floats:
        return (np.log1p(gap**2) - gap**2 * np.log1p(gap**-2)) / 2 + 2 * gap * np.arctan(1 / gap)

    slanted = np.zeros_like(a)
    for node, weight in zip(*np.polynomial.legendre.leggauss(32), strict=True):
        for square in squared_gap(a, b * (node + 1) / 2), squared_gap(a * (node + 1) / 2, b):
            slanted += weight / 4 * (np.log1p(1 / square) + np.log1p(square) / square)
    edges = parallel(a) + parallel(b) - parallel(np.sqrt(squared_gap(a, b)))
    return (edges + cosine * a * b * slanted) / (2 * np.pi * a)


class Particles(NamedTuple):
    """`number` particles of one `diameter` were seen along a line of length `per`."""

    diameter: float
    number: float
    per: float

    def outline(self) -> Floats:
        """Half an octagon, as rows of x and z from the first point of its stretch to the last."""
        span, radius = _stretch(self.diameter), self.diameter / 2
        side = radius * np.tan(np.pi / 8)
        x = span / 2 + np.array([-span / 2, -radius, -side, side, radius, span / 2])
        return np.array([x, [0, side, radius, radius, side, 0]])


class Crevices(NamedTuple):
    """`number` valleys of one `width` and full `angle` were seen along a line of length `per`."""

    width: float
    angle: float
    number: float
    per: float

    def outline(self) -> Floats:
        """A V, as rows of x and z from the first point of its stretch to the last."""
        depth = self.width / 2 / np.tan(self.angle / 2)
        return np.array([[0, self.width / 2, self.width, _stretch(self.width)], [0, -depth, 0, 0]])


def _stretch(size: float) -> float:
    """The length of profile that a feature replaces: the top of its size class."""
    return (np.floor(size / _RESOLUTION + 1e-9) + 1) * _RESOLUTION


def add_features(
    x: Floats, z: Floats, features: Sequence[Particles | Crevices], random: np.random.Generator
) -> tuple[Floats, Floats]:
    """The profile with the features at random places, none overlapping, in proportion (6.55)."""
    length = np.ptp(x)
    outlines = [feature.outline() for feature in features]
    spans = np.array([outline[0, -1] for outline in outlines])
    expected = np.array([feature.number * length / feature.per for feature in features])
    # Rounding by chance keeps the right mean over an areal scan's many short rows.
    counts = np.floor(expected + random.random(len(features)))
    if (cover := max(expected @ spans, counts @ spans) / length) >= 1:
        raise InputError(
            f"the particles and valleys would cover {cover:.0%} of the profile",
            fix="check 'count' and 'per', or use a longer scan",
        )
    if expected.sum() > _MOST_FEATURES:
        raise InputError(
            f"the profile would get {expected.sum():,.0f} particles and valleys, "
            f"and the limit is {_MOST_FEATURES:,}",
            fix="check the profile's unit, 'count' and 'per'",
        )
    if expected.sum() < 10:
        doubt_optics(
            "the scan has room for under 10 particles and valleys, so the result depends on 'seed'"
        )
    kinds = random.permutation(np.repeat(np.arange(len(features)), counts.astype(int)))
    taken = spans[kinds]
    gaps = np.sort(random.uniform(0, length - taken.sum(), len(kinds)))
    starts = x[0] + gaps + np.cumsum(taken) - taken
    kept = np.searchsorted(np.column_stack([starts, starts + taken]).ravel(), x) % 2 == 0
    xs, zs = [x[kept]], [z[kept]]
    for kind, (along, up) in enumerate(outlines):
        first = starts[kinds == kind, None]
        left, right = np.interp(first, x, z), np.interp(first + along[-1], x, z)
        xs.append((first + along).ravel())
        zs.append((left + (right - left) * along / along[-1] + up).ravel())
    order = np.argsort(np.concatenate(xs), kind="stable")
    return np.concatenate(xs)[order], np.concatenate(zs)[order]
