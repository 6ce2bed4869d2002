"""Finding the nearest of some points."""

import numpy as np

from fem_coat.arrays import Floats, Indices

_FEW_PAIRS = 1_000_000  # these are all measured in less time than SciPy's tree takes to load


def nearest_of(points: Floats, places: Floats) -> Indices:
    """For each of `places`, the index of the nearest of `points`."""
    if len(points) * len(places) > _FEW_PAIRS:
        from scipy.spatial import KDTree

        return KDTree(points).query(places)[1]
    squares = np.zeros((len(places), len(points)))
    for theirs, ours in zip(places.T, points.T, strict=True):
        squares += (theirs[:, None] - ours) ** 2
    return squares.argmin(axis=1)
