"""Preconditioned conjugate gradients.

SciPy's `cg` judges by the plain residual, which is blind to a soft material's error, and it does
not tell when a matrix is indefinite.
"""

from collections.abc import Callable

import numpy as np

from fem_coat.arrays import Floats


def conjugate_gradients(
    product: Callable[[Floats], Floats],
    nearly_solve: Callable[[Floats], Floats],
    side: Floats,
    tolerance: float,
    most: int,
) -> Floats | None:
    """The solution to a `tolerance` in the energy norm, within the `most` iterations.

    It is None if they do not suffice, or if they find that the matrix is not positive definite.
    """
    residual = side.astype(float)
    solution, direction = np.zeros_like(residual), nearly_solve(residual)
    first = energy = np.vdot(residual, direction)
    if not first:
        return solution
    for _ in range(most):
        response = product(direction)
        curvature = np.vdot(direction, response)
        if not (energy > 0 and curvature > 0):
            break
        solution += energy / curvature * direction
        residual -= energy / curvature * response
        smoothed = nearly_solve(residual)
        before, energy = energy, np.vdot(residual, smoothed)
        if abs(energy) <= tolerance**2 * min(first, np.vdot(solution, side)):
            return solution + smoothed  # which mends local errors that have next to no energy
        direction = smoothed + energy / before * direction
    return None
