"""Sequences in which each term follows from the one before, and the first from the last."""

import numpy as np

from fem_coat.arrays import Floats


def repeating(kept: Floats, added: Floats) -> Floats:
    """The x for which x[n] = kept[n] x[n - 1] + added[n] along the last axis."""
    kept, added = kept.T.copy(), added.T.copy()
    reach = 1
    while reach < len(kept):  # each round doubles how far back a term reaches
        added[reach:] += kept[reach:] * added[:-reach]
        kept[reach:] = kept[reach:] * kept[:-reach]
        reach *= 2
    return (added + kept * (added[-1] / np.maximum(1 - kept[-1], 1e-14))).T.copy()


def periodic_starts(ends: Floats) -> Floats:
    """Each step's start, as a column with a last 1, given its end as an affine map of that.

    `ends` is (bodies, steps, size, size + 1).
    """
    count, steps, size = ends.shape[:3]
    chain = np.empty((count, steps + 1, size + 1, size + 1))
    chain[:, 0] = identity = np.eye(size + 1)
    chain[:, :, size] = identity[size]
    for step in range(steps):
        np.matmul(ends[:, step], chain[:, step], out=chain[:, step + 1, :size])
    unclosed = identity[:size] - chain[:, -1, :size]
    first = np.ones((count, size + 1, 1))
    first[:, :size] = np.linalg.solve(unclosed[..., :size], -unclosed[..., size:])
    return (chain[:, :-1].reshape(count, -1, size + 1) @ first).reshape(count, steps, -1, 1)
