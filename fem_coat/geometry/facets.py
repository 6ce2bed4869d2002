"""Integration over facets.

scikit-fem's `FacetBasis` inverts the cell's map by Newton's method, which fails on a 1 µm film.
Integrating on the facet's own element needs no inverse.
"""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.mesh import CellMesh

_ENDS = np.array([[0, 0, -1.0], [0, 0, 1.0]])  # the normals of a line's two sides


class FacetSet:
    """Quadrature on a set of facets. In 1-D a facet is a point that stands for 1 m²."""

    def __init__(self, mesh: CellMesh, facets: Indices) -> None:
        self.mesh, self.facets = mesh, facets
        self.nodes = mesh.facet_nodes(facets)
        element = mesh.element.facet
        if element is None:
            self.shapes: Floats = np.ones((1, 1))  # (points, nodes of a facet)
            self.weights: Floats = np.ones((len(facets), 1))  # (facets, points), m²
            self.areas: Floats = self.weights[:, 0]
            self.normals: Floats = _ENDS.take(facets, axis=0, mode="wrap")
        else:
            at, weights = element.quadrature
            self.shapes = element.values(at)
            local = mesh.points[self.nodes] - mesh.points[self.nodes[:, :1]]
            tangents = element.derivatives(at).transpose(1, 0, 2)[:, None] @ local
            vectors = np.cross(tangents[0], tangents[1]) * weights[:, None]
            self.weights = np.linalg.norm(vectors, axis=2)
            self.areas = self.weights.sum(axis=1)
            outward = vectors.sum(axis=1)
            self.normals = outward / np.linalg.norm(outward, axis=1, keepdims=True)

    @cached_property
    def area(self) -> float:
        return float(self.areas.sum())

    @property
    def turns(self) -> Floats:
        """The angle through which each facet's normal turns along its most curved edge."""
        corners, middles = np.split(self.mesh.points[self.nodes], 2, axis=1)
        following = np.roll(corners, -1, axis=1)
        rise = np.einsum("fej,fj->fe", middles - (corners + following) / 2, self.normals)
        chord = np.linalg.norm(following - corners, axis=2)
        return np.asarray(4 * np.arctan2(2 * np.abs(rise), chord).max(axis=1))

    @property
    def distinct_nodes(self) -> Indices:
        return np.unique(self.nodes)

    @cached_property
    def points(self) -> Floats:
        """Where the quadrature points are, as (facets, points, dim)."""
        return self.shapes @ self.mesh.points[self.nodes]

    @cached_property
    def interpolation(self) -> Any:
        """The matrix from nodal values to all quadrature points."""
        return self.integration if self.mesh.is_dense else self.interpolation_from(self.nodes)

    def interpolation_from(self, nodes: Indices) -> Any:
        """The same from other nodes that lie where ours do, as across a contact."""
        shape = (len(self.facets), *self.shapes.shape)
        return self._rows(
            np.broadcast_to(self.shapes, shape), np.broadcast_to(nodes[:, None], shape)
        )

    @cached_property
    def mean(self) -> Floats:
        """The nodes' weights in the mean over the whole surface."""
        return np.ones(len(self.facets)) @ self.integration / self.area

    @cached_property
    def integration(self) -> Any:
        """The matrix from nodal values to their integral over each facet."""
        return self._rows(self.weights @ self.shapes, self.nodes)

    def spread(self, channel: Indices) -> Any:
        """The matrix from a flux on each channel to nodal watts, given each facet's channel."""
        if self.mesh.is_dense:  # each end of a line is a channel of its own
            return self.integration.T @ (channel[:, None] == np.arange(len(channel)))
        ones = np.ones(len(channel))
        return self.integration.T @ sparse.csr_array((ones, (np.arange(len(channel)), channel)))

    def _rows(self, values: Floats, nodes: Indices) -> Any:
        width, size = nodes.shape[-1], len(self.mesh.points)
        if self.mesh.is_dense:
            return (nodes.reshape(-1, 1) == np.arange(size)) * values.reshape(-1, 1)
        # Narrow indices here keep them narrow, and products quick, in every matrix made from these.
        starts = np.arange(0, nodes.size + 1, width, dtype=np.int32)
        layout = (values.flatten(), nodes.astype(np.int32).ravel(), starts)
        return sparse.csr_array(layout, (len(starts) - 1, size))


def flat_normals(corners: Floats) -> Floats:
    """The outward unit normals of triangles or quadrilaterals (..., corners, 3)."""
    first, second, third, last = (corners[..., i, :] for i in (0, 1, 2, -1))
    normals = np.cross(third - first, last - second)
    return normals / (np.linalg.norm(normals, axis=-1, keepdims=True) + 1e-300)
