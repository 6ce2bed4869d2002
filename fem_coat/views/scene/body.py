"""The shape that is drawn, with a panel's layers thickened until each can be seen. Needs no VTK."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.elements import BRICK, FLAT_TRIANGLES, TETRAHEDRON
from fem_coat.geometry.facets import flat_normals
from fem_coat.geometry.topology import row_numbers
from fem_coat.records import Fields
from fem_coat.views.plots.style import thin_layer_factors
from fem_coat.views.text.wording import label, length, round_down

_THICKNESS_TO_WIDTH = 0.3  # at most, once stretched
_THICKNESS_TO_LENGTH = 0.06  # or this, if it is more, so that a strip's layers show too

# A twenty-node brick about a three-node line: each node's x and y, and its node on the line.
_CORNERS = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
_SIDES = [(0, -1), (1, 0), (0, 1), (-1, 0)]
_BRICK_XY = np.array(_CORNERS * 2 + _SIDES * 2 + _CORNERS)
_BRICK_NODE = np.repeat([0, 1, 0, 1, 2], 4)

# Triangles through a facet's corners alone, by their number.
_COARSE = {3: [(0, 1, 2)], 4: [(0, 1, 2), (0, 2, 3)]}
_SHARP = np.cos(np.radians(35))


@dataclass(frozen=True, eq=False)
class DrawnBody:
    """A solid mesh. Each of its points shows the values of the stored point `source`."""

    points: Floats
    source: Indices
    cell_type: str
    cells: Indices
    stored_points: Floats  # where each stored point is drawn; in 1-D only its z counts
    thickness: Floats | None = None  # of each layer; None for a mesh that is not a panel
    stretch: Floats | None = None  # the factor on each layer's thickness
    note: str = "True proportions"


def drawn_body(fields: Fields, is_panel: bool) -> DrawnBody:
    source: Indices = np.arange(len(fields.points))
    if not is_panel:
        return DrawnBody(fields.points, source, fields.cell_type, fields.cells, fields.points)

    points, is_stack = np.array(fields.points), fields.cell_type == "line3"
    nodes = [
        np.unique(fields.cells[fields.cell_layer == layer])
        for layer in range(len(fields.layer_names))
    ]
    bottom = np.array([points[each, 2].min() for each in nodes])
    thickness = np.array([points[each, 2].max() for each in nodes]) - bottom
    width, longer = np.sort(np.ptp(points[:, :2], axis=0))
    room = max(_THICKNESS_TO_WIDTH * width, _THICKNESS_TO_LENGTH * longer) / thickness.sum()
    overall = round_down(max(room, 1))
    stretch = overall * thin_layer_factors(thickness)
    height = 0.0
    for layer in np.argsort(bottom):
        each = nodes[layer]
        points[each, 2] = height + stretch[layer] * (points[each, 2] - bottom[layer])
        height += stretch[layer] * thickness[layer]

    note = _note(overall, stretch, is_stack)
    if not is_stack:
        kind, cells = fields.cell_type, fields.cells
        return DrawnBody(points, source, kind, cells, points, thickness, stretch, note)
    upwards = np.take_along_axis(fields.cells, np.argsort(points[fields.cells, 2]), axis=1)
    source = upwards[:, [0, 2, 1]][:, _BRICK_NODE].ravel()
    across = np.tile(_BRICK_XY * 0.55 * height, (len(fields.cells), 1))
    bricks, first, cells = _shared(np.column_stack([across, points[source, 2]]), source)
    return DrawnBody(bricks, source[first], "hexahedron20", cells, points, thickness, stretch, note)


def layer_labels(fields: Fields, body: DrawnBody) -> list[str]:
    names = [label(name, 20) for name in fields.layer_names]
    if body.thickness is None or body.stretch is None:
        return names
    return [
        f"{name}, {length(thickness)}" + (f" ×{factor:g}" if factor > 1 else "")
        for name, thickness, factor in zip(names, body.thickness, body.stretch, strict=True)
    ]


def _shared(points: Floats, source: Indices) -> tuple[Floats, Indices, Indices]:
    """Join the bricks' nodes wherever the lines shared theirs, which layers do not."""
    keys = np.column_stack([source, points[:, :2]])
    _, first, cells = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    return points[first], first, cells.reshape(-1, 20)


def _note(overall: float, stretch: Floats, is_stack: bool) -> str:
    parts = ["1-D result as a stack of arbitrary width"] if is_stack else []
    if overall > 1:
        parts.append(f"Thickness stretched ×{overall:g}")
    if (most := stretch.max()) > overall:
        parts.append(f"{'thin' if parts else 'Thin'} layers stretched up to ×{most:g}")
    return "; ".join(parts) or "True proportions"


class LayerSkin(NamedTuple):
    nodes: Indices  # of the drawn body
    triangles: Indices  # (triangles, 3), into `nodes`
    edges: Indices  # (edges, 2), into `nodes`


def layer_skin(body: DrawnBody, cells: Indices, *, coarse: bool = False) -> LayerSkin:
    """The surface of these `cells` as triangles and sharp edges; if `coarse`, by corners alone."""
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
