"""The times at which a solved window is reported."""

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.thermal.reduced.exponential import evenly_cut
from fem_coat.thermal.reduced.window import Window
from fem_coat.thermal.solution import sample_counts

_MOST_PASSES = 6
_HALVINGS = 0.5 ** np.arange(24)  # where samples may go in the step after a jump
_ALONG = 0.4  # where a sag is taken: off the middle, at which a wave would cross its chord


def sample_times(window: Window, cycle: float) -> Floats:
    """Times after the start, so close that straight lines between them meet the tolerance.

    There are also at least a hundred in each `cycle`, s.
    """
    edges = np.union1d(window.grid.edges, _after_jumps(window))
    sags = _sags(window, edges[:-1], edges[1:])
    counts = sample_counts(sags, np.diff(edges) / cycle, window.tolerance)
    for _ in range(_MOST_PASSES):  # an interval's bend may lie in a small part of it
        cut = (counts > 1).repeat(counts)
        edges, counts = evenly_cut(edges, counts), np.ones(len(cut), dtype=int)
        if not cut.any():
            break
        sags = _sags(window, edges[:-1][cut], edges[1:][cut])
        counts[cut] = sample_counts(sags / 2, np.zeros(1), window.tolerance).clip(1)
    return np.unique(edges)[1:]


def _after_jumps(window: Window) -> Floats:
    """The step after each jump is halved, again and again, while its first part bends."""
    grid = window.grid
    if not grid.after_jump.any():
        return np.empty(0)
    jumps = grid.edges[:-1][grid.after_jump, None]
    times = np.hstack([jumps, jumps + grid.lengths[grid.after_jump, None] * _HALVINGS])
    states = window.at(times.ravel()).reshape(*times.shape, -1)
    bends = window.basis.size_of(states[:, 2:] - (states[:, 1:-1] + states[:, :1]) / 2)
    needed = np.logical_or.accumulate(bends[:, ::-1] > window.tolerance / 4, axis=1)[:, ::-1]
    return times[:, 2:][needed]


def _sags(window: Window, starts: Floats, ends: Floats) -> Floats:
    """How far the temperatures leave their chords, K."""
    times = np.concatenate([starts, starts + _ALONG * (ends - starts), ends])
    first, inner, last = np.split(window.at(times), 3)
    off_chord = window.basis.size_of(inner - first - _ALONG * (last - first))
    return off_chord / (4 * _ALONG * (1 - _ALONG))
