"""An orbit's fluxes on the surfaces of a mesh."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.facets import FacetSet
from fem_coat.radiation.absorption import Absorption, Lighting, SurfaceFlux
from fem_coat.radiation.exchange import RadiativeExchange
from fem_coat.radiation.merging import MergedFacets


class Receivers(NamedTuple):
    """The parts of a boundary that each receive one even flux."""

    normals: Floats  # (directions, 3), for which the orbit's flux is needed
    direction: Indices  # each receiver's row of `normals`
    surface: Indices  # each receiver's surface
    areas: Floats  # m²
    to_nodes: Any  # the matrix from the receivers' W/m² to nodal watts
    of_facet: Indices  # the receiver of each facet, where the surfaces' facets come in turn


def receivers_by_direction(surfaces: Sequence[FacetSet]) -> Receivers:
    """For a convex body: one receiver for all the facets of a surface that face one way."""
    owners: list[int] = []
    normals, areas, spreads, of_facet = [], [], [], []
    for index, surface in enumerate(surfaces):
        distinct, direction = _distinct(surface.normals)
        normals.append(distinct)
        of_facet.append(len(owners) + direction)
        owners += [index] * len(distinct)
        areas.append(np.bincount(direction, surface.areas))
        spreads.append(surface.spread(direction))
    is_sparse = sparse.issparse(spreads[0])
    return Receivers(
        np.concatenate(normals),
        np.arange(len(owners)),
        np.array(owners),
        np.concatenate(areas),
        sparse.hstack(spreads) if is_sparse else np.concatenate(spreads, axis=1),
        np.concatenate(of_facet),
    )


def traced_receivers(boundary: FacetSet, merged: MergedFacets) -> Receivers:
    """For a body that shades itself: one receiver for each facet of `merged.exchange`."""
    exchange, normals, of_facet = merged
    return Receivers(
        *_distinct(normals),
        exchange.surface,
        exchange.views.areas,
        boundary.spread(of_facet),
        of_facet,
    )


class Exposure:
    """The fluxes on `receivers`, and their means over each surface."""

    def __init__(
        self, lighting: Lighting, receivers: Receivers, exchange: RadiativeExchange | None = None
    ) -> None:
        self.receivers = receivers
        self._latest: tuple[bytes, SurfaceFlux] | None = None
        surface, direction = receivers.surface, receivers.direction
        self.absorption = (
            Absorption(lighting, surface, direction, exchange)
            if exchange
            else _unshaded(lighting, tuple(surface.tolist()), tuple(direction.tolist()))
        )

    def at(self, times: Floats | None) -> SurfaceFlux:
        """The fluxes, or without times their mean. Several loads ask for the same times in turn."""
        if times is None:
            return self.absorption.mean
        if self._latest is None or self._latest[0] != times.tobytes():
            self._latest = times.tobytes(), self.absorption.at(times)
        return self._latest[1]

    def absorbed_light(self, times: Floats | None) -> Floats:
        """The sunlight and albedo that are absorbed, W/m², as (receivers, times)."""
        solar, albedo, _ = self.at(times).absorbed
        return (solar + albedo).T

    def receivers_of(self, surface: int, facets: FacetSet) -> tuple[Indices, Indices]:
        """A surface's receivers, and which of those each of its `facets` belongs to."""
        of_facet = self.receivers.of_facet
        first = (self.receivers.surface[of_facet] == surface).argmax()
        return np.unique(of_facet[first : first + len(facets.facets)], return_inverse=True)

    def mean_incident(self) -> Floats:
        """The mean over time of what falls on each surface, W/m², as (surfaces, sources)."""
        return (self.absorption.mean.incident[:, 0] @ self._surface_mean).T

    def absorbed(self, times: Floats | None) -> Floats:
        """What is absorbed, W/m², as (surfaces, sources, times); without times, the mean."""
        absorption = self.absorption
        blocks = (
            [absorption.mean] if times is None else map(absorption.at, absorption.in_blocks(times))
        )
        means = [block.absorbed @ self._surface_mean for block in blocks]
        return np.concatenate(means, axis=1).transpose(2, 0, 1)

    @cached_property
    def _surface_mean(self) -> Floats:
        """The matrix (receivers, surfaces) of each receiver's share of its surface's area."""
        surface, areas = self.receivers.surface, self.receivers.areas
        belongs = surface[:, None] == np.arange(surface.max() + 1)
        return belongs * areas[:, None] / (areas @ belongs)


@lru_cache(maxsize=16)  # the designs of a study mostly share their orbit and their surfaces
def _unshaded(
    lighting: Lighting, surface: tuple[int, ...], direction: tuple[int, ...]
) -> Absorption:
    return Absorption(lighting, np.array(surface), np.array(direction))


def _distinct(normals: Floats) -> tuple[Floats, Indices]:
    """The distinct normals, and each facet's row of them."""
    if len(normals) == 1:
        return normals, np.zeros(1, dtype=int)
    distinct, row = np.unique(normals.round(7) + 0.0, axis=0, return_inverse=True)
    return distinct, row.ravel()
