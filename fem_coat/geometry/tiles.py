"""Grouping boundary facets into tiles, the units of radiative exchange."""

import heapq
from itertools import count

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.facets import FacetSet


def tiles(surface: FacetSet, kind: Indices, wanted: int) -> Indices:
    """Each facet's tile. Tiles are compact and nearly flat, and never mix two `kind`s."""
    centres = surface.points.mean(axis=1)
    # Facing apart counts as much as lying a body's length apart, so a wall's two sides part first.
    features = np.hstack([centres / np.ptp(centres, axis=0).max(), surface.normals]).round(9)
    order = count()

    def entry(members: Indices) -> tuple[float, int, Indices]:
        scatter = _scatter(features[members], surface.areas[members]) if len(members) > 1 else 0
        return -float(np.sum(scatter)), next(order), members

    heap = sorted(entry(np.flatnonzero(kind == each)) for each in np.unique(kind))
    while len(heap) < wanted and heap[0][0] < 0:
        members = heapq.heappop(heap)[2]
        values = features[members]
        values = values[:, _scatter(values, surface.areas[members]).argmax()]
        upper = values > (values.min() + values.max()) / 2 + 1e-8
        if upper.all() or not upper.any():
            upper = np.arange(len(members)) % 2 == 0
        for half in (members[upper], members[~upper]):
            heapq.heappush(heap, entry(half))
    tile = np.empty(len(kind), dtype=int)
    for index, (_, _, members) in enumerate(heap):
        tile[members] = index
    return tile


def _scatter(values: Floats, weights: Floats) -> Floats:
    """Rounded, so that a symmetric body's ties are not settled by round-off."""
    scatter = weights @ (values - weights @ values / weights.sum()).round(8) ** 2
    return scatter.astype(np.float32)
