"""View factors between tiles, by ray tracing."""

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.rays import RayScene


def view_factors(scene: RayScene, tile: Indices, rays: int) -> Floats:
    """F[i, j] from tile i to tile j, given each facet's tile. What a row lacks of 1 is space.

    Area × F is symmetric, and the rows of a closed cavity sum to 1.
    """
    areas = np.bincount(tile, scene.boundary.areas).astype(float)
    size = len(areas)
    # Half the rays go by area, and half keep small tiles from being left with few.
    sent = np.ceil(rays * (areas / areas.sum() + 1 / size) / 2).astype(int)
    hits = np.zeros(size * (size + 1))  # each row starts with the rays that escape
    for source, struck in scene.emit(tile, sent):
        counts = np.bincount((source - source[0]) * (size + 1) + struck + 1)
        hits[source[0] * (size + 1) :][: len(counts)] += counts
    table, density = hits.reshape(size, size + 1), sent.astype(float) / areas
    # Rays in both directions measure the same area × F.
    shared = (table[:, 1:] + table[:, 1:].T) / (density[:, None] + density)
    return _closed(shared, table[:, 0] / density, areas) / areas[:, None]


def _closed(shared: Floats, escaping: Floats, areas: Floats) -> Floats:
    """Scale rows and columns alike until each tile's views add up to its area."""
    scale = np.ones(len(areas))
    for _ in range(200):
        lack = areas / (scale * (shared @ scale + escaping))
        scale *= np.sqrt(lack)
        if np.abs(lack - 1).max() < 1e-6:  # far below the rays' scatter
            break
    shared = shared * scale * scale[:, None]
    seeing = np.flatnonzero(shared.any(axis=1))
    shared[seeing, seeing] += (areas - shared.sum(axis=1) - scale * escaping)[seeing]
    return shared
