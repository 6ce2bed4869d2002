"""Where to sample a user's function, so that straight lines between the samples follow it."""

from collections.abc import Callable
from itertools import count

import numpy as np

from fem_coat.arrays import Floats, Indices

OnArrays = Callable[[Floats], Floats]

_PLAIN_ROUNDS = 30  # of thinning; after them a missed stretch is halved too, so that it ends soon


class TooManyRows(Exception):
    """The function changes too often to follow."""


def refined(
    function: OnArrays, x: Floats, y: Floats, allowed: OnArrays, *, narrowest: float, most: int
) -> tuple[Floats, Floats]:
    """Halve each interval whose middle is further off the straight line than is `allowed`.

    `allowed` is a function of the value. An interval of `narrowest` or less is left whole, and
    there may be `most` rows.
    """
    doubtful = np.arange(len(x) - 1)
    while len(doubtful):
        middles = (x[doubtful] + x[doubtful + 1]) / 2
        values = function(middles)
        off = np.abs(values - (y[doubtful] + y[doubtful + 1]) / 2) > allowed(values)
        split = doubtful[off]
        x, y = np.insert(x, split + 1, middles[off]), np.insert(y, split + 1, values[off])
        if len(x) > most:
            raise TooManyRows
        first = split + np.arange(len(split))
        halves = np.column_stack([first, first + 1]).ravel()
        doubtful = halves[x[halves + 1] - x[halves] > narrowest]
    return x, y


def thinned(x: Floats, y: Floats, allowed: OnArrays, *, most: int) -> tuple[Floats, Floats]:
    """The few points that keep the rest within what is allowed."""
    kept = bends(x, y, allowed(y))
    if len(kept) > most:
        raise TooManyRows
    return x[kept], y[kept]


def bends(x: Floats, y: Floats, allowed: Floats | float) -> Indices:
    """The samples that shape a curve, by Douglas and Peucker's method. A repeated x is a jump."""
    keep = np.zeros(len(x), dtype=bool)
    repeated = np.flatnonzero(np.diff(x) == 0)
    keep[[0, -1]] = keep[repeated] = keep[repeated + 1] = True
    for done in count():
        kept = np.flatnonzero(keep)
        miss = np.abs(np.interp(x, x[kept], y[kept]) - y)
        miss[keep | (miss <= allowed)] = 0
        worst = np.maximum.reduceat(miss, kept)[np.cumsum(keep) - 1]
        if not worst.any():
            break
        furthest = (miss == worst) & (miss > 0)
        keep |= furthest & ~(np.roll(furthest, 1) & np.roll(furthest, -1))  # a plateau's ends do
        if done >= _PLAIN_ROUNDS:
            middles = (kept[:-1] + kept[1:]) // 2
            keep[middles[worst[middles] > 0]] = True
    return kept
