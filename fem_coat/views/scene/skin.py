"""The surface of each layer as triangles and sharp edges. Needs no VTK."""

from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.elements import BRICK, FLAT_TRIANGLES, TETRAHEDRON
from fem_coat.geometry.facets import flat_normals
from fem_coat.geometry.topology import row_numbers
from fem_coat.views.scene.body import DrawnBody

# Triangles through a facet's corners alone, by their number.
_COARSE = {3: [(0, 1, 2)], 4: [(0, 1, 2), (0, 2, 3)]}
_SHARP = np.cos(np.radians(35))


class LayerSkin(NamedTuple):
    nodes: Indices  # of the drawn body
    triangles: Indices  # (triangles, 3), into `nodes`
    edges: Indices  # (edges, 2), into `nodes`


def layer_skin(body: DrawnBody, cells: Indices, *, coarse: bool = False) -> LayerSkin:
    """That of these `cells` of the body. A `coarse` one leaves out the nodes between corners."""
    element = BRICK if body.cell_type == BRICK.name else TETRAHEDRON
    facets = cells[:, element.sides].reshape(-1, element.sides.shape[1])
    corners = facets.shape[1] // 2
    numbers = row_numbers(np.sort(facets[:, :corners], axis=1))
    facets = facets[np.bincount(numbers)[numbers] == 1]
    pattern = _COARSE[corners] if coarse else FLAT_TRIANGLES[facets.shape[1]]
    triangles = facets[:, pattern].reshape(-1, 3)
    start, middle, end = _sharp_edges(body.points, facets, corners)
    edges = np.transpose([start, end] if coarse else [[*start, *middle], [*middle, *end]])
    nodes = np.unique(triangles)
    return LayerSkin(nodes, np.searchsorted(nodes, triangles), np.searchsorted(nodes, edges))


def _sharp_edges(points: Floats, facets: Indices, corners: int) -> Indices:
    """(3, edges): the nodes along each edge at which two facets meet at an angle."""
    ring = facets[:, :corners]
    normals = flat_normals(points[ring])
    sides = np.array([ring, facets[:, corners:], np.roll(ring, -1, axis=1)]).reshape(3, -1)
    order = np.argsort(sides[1], kind="stable")  # neighbours share their middle node
    first, second = order[:-1], order[1:]
    cosines = (normals[first // corners] * normals[second // corners]).sum(axis=1)
    return sides[:, first[(sides[1, first] == sides[1, second]) & (cosines < _SHARP)]]
