"""Where to sample a user's function, so that straight lines between the samples follow it."""

from collections.abc import Callable

import numpy as np

from fem_coat.arrays import Floats

OnArrays = Callable[[Floats], Floats]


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
    """The few points that keep the rest within what is allowed (Douglas and Peucker)."""
    keep, slack = np.zeros(len(x), dtype=bool), allowed(y) + 1e-300
    keep[[0, -1]] = True
    waiting, rows = [(0, len(x) - 1)], 2
    while waiting:
        first, last = waiting.pop()
        inner = slice(first + 1, last)
        miss = np.abs(np.interp(x[inner], x[[first, last]], y[[first, last]]) - y[inner])
        if (miss > slack[inner]).any():
            worst = first + 1 + int(np.where(miss > slack[inner], miss, 0).argmax())
            keep[worst], rows = True, rows + 1
            waiting += [(first, worst), (worst, last)]
            if rows > most:
                raise TooManyRows
    return x[keep], y[keep]
