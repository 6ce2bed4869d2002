"""Ritz polynomials on the unit disc, for a deflection W and an Airy stress function Φ.

Each is rᵐ cos mθ or rᵐ sin mθ times a Jacobi polynomial in r², as Zernike's are. Those of Φ have
the factor (1 − r²)², which leaves the rim free of force.
"""

from functools import lru_cache, partial

import numpy as np
from numpy.polynomial import Chebyshev, legendre

from fem_coat.arrays import Floats
from fem_coat.stress.laminate.plate.basis import PlateFields


class DiscBasis:
    """The even polynomials up to this degree, with the same attributes as `RitzBasis`."""

    def __init__(self, degree: int, twisted: bool) -> None:
        fields = partial(disc_fields, degree=degree, twisted=twisted, even=True)
        # A rule over half the disc, which is exact for the product of three polynomials.
        squares, shares = legendre.leggauss(3 * degree // 4 + 1)
        turns = np.linspace(0, np.pi, 3 * degree // 2 + 1, endpoint=False)
        at = np.outer(np.sqrt((squares + 1) / 2), np.exp(1j * turns)).ravel()
        weights = shares.repeat(len(turns)) * np.pi / (2 * len(turns))
        heights, slopes, curvatures, forces = fields(at)

        def integrals(left: Floats, right: Floats) -> Floats:
            return (left * weights)[:, None] @ right.swapaxes(1, 2)

        self.bending = integrals(curvatures, curvatures)
        self.stretching = integrals(forces, forces)
        self.coupling = integrals(forces, curvatures)
        loads = (curvatures @ weights).T
        self.uniform = np.linalg.solve(np.trace(self.bending), loads)
        x, y = slopes
        self.turning = np.array(
            [
                (x * xx + y * xy) @ x.T + (x * xy + y * yy) @ y.T
                for xx, yy, xy in (forces * weights).swapaxes(0, 1)
            ]
        )
        means = heights @ weights / np.pi

        # Places that crowd toward the rim, where a deep shell has its boundary layer.
        steps = np.linspace(0, np.pi / 2, degree // 2 + 4)[1:]
        turns = np.radians(np.arange(0, 180 if twisted else 91, 3 if twisted else 7.5))
        at = np.append(0, np.outer(np.sin(steps), np.exp(1j * turns)))  # the centre is the first
        self.places = np.array([at.real, at.imag])
        shares = np.append(0, np.abs(np.sin(2 * steps)).repeat(len(turns)))
        self.shares = shares / shares.sum()  # roughly, of the area
        heights, self.slopes, self.curvatures, self.forces = fields(at)
        self.heights = heights - means[:, None]


def disc_fields(at: Floats, degree: int, *, twisted: bool, even: bool) -> PlateFields:
    """At places that are given as x + iy. Those that are `even` are alike at opposite points."""
    orders = range(0, degree + 1, 1 + even)
    w, x, y, xx, yy, xy = _derivatives(at, degree, orders, twisted, 0)[:, 1:]
    airy = _derivatives(at, degree, orders, twisted, 2)
    forces = np.array([airy[4], airy[3], -airy[5]])
    return PlateFields(w, np.array([x, y]), -np.array([xx, yy, 2 * xy]), forces)


def _derivatives(at: Floats, degree: int, orders: range, twisted: bool, power: int) -> Floats:
    """Each polynomial with the factor (1 − r²)^power, and its x, y, xx, yy, xy derivatives."""
    x, y, found = at.real, at.imag, []
    for m in orders:
        harmonic = np.array([at**m, m * at ** max(m - 1, 0), m * (m - 1) * at ** max(m - 2, 0)])
        for k in range((degree - m) // 2 - power + 1):
            radial = Chebyshev.interpolate(_radial, k + power, [0, 1], (k, m, power))
            g, dg, ddg = (radial.deriv(order)(x * x + y * y) for order in range(3))
            for part in (harmonic, -1j * harmonic)[: 1 + bool(m and twisted)]:
                (h, hx, hxx), (_, hy, hxy) = part.real, -part.imag
                found.append(
                    [
                        h * g,
                        hx * g + 2 * x * h * dg,
                        hy * g + 2 * y * h * dg,
                        hxx * g + (4 * x * hx + 2 * h) * dg + 4 * x * x * h * ddg,
                        -hxx * g + (4 * y * hy + 2 * h) * dg + 4 * y * y * h * ddg,
                        hxy * g + 2 * (y * hx + x * hy) * dg + 4 * x * y * h * ddg,
                    ]
                )
    return np.array(found).swapaxes(0, 1)


def _radial(square: Floats, k: int, m: int, power: int) -> Floats:
    from scipy.special import eval_jacobi

    return (1 - square) ** power * eval_jacobi(k, power, m, 2 * square - 1)


disc_basis = lru_cache(maxsize=8)(DiscBasis)  # the designs of a study share a few
