"""Ritz polynomials on the square from −1 to 1, for a deflection W and an Airy stress function Φ.

Along each axis they are 1, ξ and the Legendre polynomials integrated twice. From degree four these
vanish with their slope at both ends, so those give a Φ that leaves the edges free of force.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from fem_coat.arrays import Floats, Indices

_CURVATURES = ((2, 0, -1), (0, 2, -1), (1, 1, -2))  # xx, yy, xy: derivatives of W, and a factor
_FORCES = ((0, 2, 1), (2, 0, 1), (1, 1, -1))  # likewise of Φ


class PlateFields(NamedTuple):
    """Each polynomial's values at some places."""

    heights: Floats  # (W, places)
    slopes: Floats  # (2, W, places)
    curvatures: Floats  # (3, W, places)
    forces: Floats  # (3, Φ, places)


class RitzBasis:
    """The polynomials up to these degrees in ξ and η, and their integrals over the square.

    A uniform laminate bends alike at opposite points. Unless it is `twisted` it also mirrors about
    both axes. Only polynomials with that symmetry are kept.
    """

    def __init__(self, degrees: tuple[int, int], twisted: bool) -> None:
        pairs = np.indices((degrees[0] + 1, degrees[1] + 1)).reshape(2, -1)
        pairs = pairs[:, pairs.sum(axis=0) % 2 == 0 if twisted else (pairs % 2 == 0).all(axis=0)]
        self._of_w, self._of_phi = pairs[:, 1:], pairs[:, pairs.min(axis=0) >= 4]
        # From uniform curvatures xx, yy and xy to the coefficients of W.
        self.uniform = np.column_stack(
            [np.equal(self._of_w.T, (i, j)).all(axis=1) / factor for i, j, factor in _CURVATURES]
        )
        at, weights = legendre.leggauss(3 * max(degrees) // 2 + 1)
        line = _line(at, max(degrees))
        products = np.einsum("aip,bjp,p->abij", line, line, weights)

        def integrals(rows: Indices, left: tuple, columns: Indices, right: tuple) -> Floats:
            (i, j), (k, m) = rows[:, :, None], columns
            return np.array(
                [
                    [f * g * products[a, c, i, k] * products[b, d, j, m] for c, d, g in right]
                    for a, b, f in left
                ]
            )

        # Each is (3, 3, rows, columns), for the pairs of components.
        self.bending = integrals(self._of_w, _CURVATURES, self._of_w, _CURVATURES)
        self.stretching = integrals(self._of_phi, _FORCES, self._of_phi, _FORCES)
        self.coupling = integrals(self._of_phi, _FORCES, self._of_w, _CURVATURES)

        def triple(axis: int, *orders: int) -> Floats:
            airy, w = self._of_phi[axis], self._of_w[axis]
            return np.einsum("kp,ip,jp,p->kij", *line[list(orders)], weights)[np.ix_(airy, w, w)]

        # ∫ ∇W · N(Φ) ∇W, as (Φ, W, W).
        shear = triple(0, 1, 1, 0) * triple(1, 1, 0, 1)
        self.turning = triple(0, 0, 1, 1) * triple(1, 2, 0, 0) - shear - shear.swapaxes(1, 2)
        self.turning += triple(0, 2, 0, 0) * triple(1, 0, 1, 1)

        # Places that crowd toward the edges, where a deep shell has its boundary layers.
        x, y = (np.sin(np.linspace(0, np.pi / 2, degree // 2 + 4)) for degree in degrees)
        y = np.concatenate([y, -y[1:]]) if twisted else y
        self.places = np.array([x.repeat(len(y)), np.tile(y, len(x))])  # the centre is the first
        shares = np.outer(*(np.sqrt(1 - each**2) / (1 + (each == 0)) for each in (x, y))).ravel()
        self.shares = shares / shares.sum()  # roughly, of the area
        heights, self.slopes, self.curvatures, self.forces = _fields(
            self._of_w, self._of_phi, self.places
        )
        self.heights = heights - (line[0] @ weights / 2)[self._of_w].prod(axis=0)[:, None]


def rectangle_fields(degrees: tuple[int, int], places: Floats) -> PlateFields:
    """All the polynomials up to these degrees, with no symmetry, at `places` (2, places)."""
    pairs = np.indices((degrees[0] + 1, degrees[1] + 1)).reshape(2, -1)
    return _fields(pairs[:, 1:], pairs[:, pairs.min(axis=0) >= 4], places)


def _fields(of_w: Indices, of_phi: Indices, places: Floats) -> PlateFields:
    along_x, along_y = (_line(at, of_w.max()) for at in places)

    def at_places(pairs: Indices, terms: tuple) -> Floats:
        return np.array([f * along_x[a, pairs[0]] * along_y[b, pairs[1]] for a, b, f in terms])

    return PlateFields(
        at_places(of_w, ((0, 0, 1),))[0],
        at_places(of_w, ((1, 0, 1), (0, 1, 1))),
        at_places(of_w, _CURVATURES),
        at_places(of_phi, _FORCES),
    )


def _line(at: Floats, highest: int) -> Floats:
    """Each polynomial and its first two derivatives, as (3, degrees, points)."""
    series = np.zeros((highest + 1,) * 2)
    series[0, 0] = series[1, 1] = 1
    for n in range(highest - 1):
        series[: n + 3, n + 2] = legendre.legint(np.eye(n + 1)[n], 2, lbnd=-(n > 1))
    return np.array([legendre.legval(at, legendre.legder(series, m)) for m in range(3)])


ritz_basis = lru_cache(maxsize=8)(RitzBasis)  # the designs of a study share a few
