"""The least load factor λ of (K + λ G) φ = 0, from solves with K alone.

This is the Lanczos method for the greatest μ = 1 / λ. SciPy's `eigsh` would need K itself, and
takes several times as many solves, because it cannot stop early when nothing buckles.

Lanczos (1950), "An iteration method for the solution of the eigenvalue problem of linear
differential and integral operators", J. Res. Natl. Bur. Stand. 45.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import SolverError
from fem_coat.stress.solid.nonlinear.points import IntegrationPoints

_RESIDUAL = 0.02  # of μ, whose error is about the square of this
_SAFE_FACTOR = 10.0  # the search never stops while a mode below this may be hidden
UNSEEN = 1e-3  # a mode with less than this share of the random start counts as absent
_LEAST_STEPS, _MOST_STEPS = 4, 300
_KEPT = 3  # shapes from each end of the spectrum


class CriticalShapes(NamedTuple):
    """`shapes` (count, vectors, 3) buckle first under the stress, or under its reverse."""

    factor: float  # of the first shape; infinite if none was found
    shapes: Floats


def critical_shapes(
    points: IntegrationPoints, solve: Callable[[Floats], Floats], stress: Floats, ceiling: float
) -> CriticalShapes:
    """`solve` applies K⁻¹ to forces (vectors, 3). Factors above `ceiling` count as none."""
    from scipy.linalg import eigh_tridiagonal

    compression = -points.weighted(stress)
    force = random_force(points)
    shapes: list[Floats] = []  # orthonormal in K
    forces: list[Floats] = []  # K times each
    diagonal: list[float] = []
    lengths: list[float] = []
    shape = solve(force)
    length = np.sqrt(np.vdot(shape, force))
    if not length > 0:
        return CriticalShapes(np.inf, shape[None][:0])
    for step in range(1, _MOST_STEPS):
        shapes.append(shape / length)
        forces.append(force / length)
        force = points.divergence(compression @ points.grad(shapes[-1]))
        diagonal.append(float(np.vdot(shapes[-1], force)))
        for earlier, its_force in zip(shapes[::-1], forces[::-1], strict=True):
            force -= float(np.vdot(earlier, force)) * its_force
        shape = solve(force)
        length = np.sqrt(max(float(np.vdot(shape, force)), 0))
        values, mixes = eigh_tridiagonal(diagonal, lengths)
        lengths.append(length)
        found = values[-1] > 1 / ceiling
        settled = not found or length * abs(mixes[-1, -1]) < _RESIDUAL * values[-1]
        exhausted = length <= 1e-10 * np.abs(values).max()
        bound = max(1.5 * values[-1], 1 / _SAFE_FACTOR)
        if exhausted or (step >= _LEAST_STEPS and settled and _none_above(bound, values, lengths)):
            order = np.arange(step)[::-1]
            ends = order if step <= 2 * _KEPT else np.r_[order[:_KEPT], order[-_KEPT:]]
            factor = float(1 / values[-1]) if found else np.inf
            return CriticalShapes(factor, np.tensordot(mixes[:, ends].T, shapes, 1))
    raise SolverError(
        f"the buckling factor did not settle in {_MOST_STEPS} steps; "
        "stress.buckling: false leaves it out"
    )


def random_force(points: IntegrationPoints) -> Floats:
    """It has a share in every mode, and is the same each time."""
    return np.random.default_rng(0).standard_normal((points.body.unknowns.count, 3))


def _none_above(bound: float, values: Floats, lengths: list[float]) -> bool:
    """The steps have magnified any mode beyond `bound` by their polynomial's value there."""
    return bool(np.log((bound - values) / lengths).sum() > -np.log(UNSEEN))
