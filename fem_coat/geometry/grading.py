"""Dividing a length into cells that are small where the solution changes quickly."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats

# Where to sample the wanted cell size along an interval: densely toward both ends.
_HALF = np.concatenate([[0.0], np.geomspace(1e-9, 0.5, 200)])
_SAMPLES = np.concatenate([_HALF, 1 - _HALF[-2::-1]])


class Feature(NamedTuple):
    """Cells are `size` long at `position`, and longer by `growth` times the distance from it."""

    position: float
    size: float
    growth: float


def graded(length: float, features: Sequence[Feature], largest: float = np.inf) -> Floats:
    """Cell boundaries from 0 to `length`, with one on every feature."""
    if min([largest] + [feature.size for feature in features]) >= length:
        largest = length
        if {feature.position for feature in features} <= {0, length}:
            return np.array([0.0, length])
    corners = [0.0]
    for position in sorted(feature.position for feature in features):
        if corners[-1] + 1e-9 * length < position < (1 - 1e-9) * length:
            corners.append(position)
    lines = [np.zeros(1)]
    positions, sizes, growths = np.array([*features, Feature(0, largest, 0)], dtype=float).T
    for start, end in pairwise([*corners, length]):
        at = start + (end - start) * _SAMPLES
        at_ends = sizes + growths * np.abs([start - positions, end - positions])
        near = at_ends.min(axis=0) <= at_ends.max(axis=0).min()  # the others never ask for least
        size = (sizes[near] + growths[near] * np.abs(at[:, None] - positions[near])).min(axis=1)
        cells = np.concatenate([[0.0], np.cumsum(2 * np.diff(at) / (size[1:] + size[:-1]))])
        count = max(1, int(np.ceil(cells[-1] - 0.05)))
        lines += [np.interp(np.arange(1, count) * cells[-1] / count, cells, at), np.array([end])]
    return np.concatenate(lines)


def passing_through(lines: Floats, marks: Sequence[float]) -> Floats:
    """`lines` with one on each mark: the nearest moved if it is close, or else a new one."""
    movable = set(lines[1:-1].tolist())
    for mark in marks:
        nearest = int(np.abs(lines - mark).argmin())
        distance, cell = abs(lines[nearest] - mark), int(np.searchsorted(lines, mark))
        if distance > 1e-9 * lines[-1] and lines[0] < mark < lines[-1]:
            if lines[nearest] in movable and distance < (lines[cell] - lines[cell - 1]) / 4:
                lines = np.delete(lines, nearest)
            lines = np.sort(np.append(lines, mark))
        else:
            movable.discard(lines[nearest])
    return lines
