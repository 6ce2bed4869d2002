"""Finding points in a mesh."""

from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.elements import Element
from fem_coat.geometry.mesh import CellMesh

# A point typed to three or four digits may miss a curved face by this share of a cell.
_SLACK = 0.02
_SAMPLES = 8  # along each side of a cell


class Location(NamedTuple):
    """A field's value at the point is `field[mesh.cells[cell]] @ weights`."""

    cell: int
    weights: Floats


def locate(mesh: CellMesh, point: Floats, cells: Indices | None = None) -> Location | None:
    """The cell that holds `point`, or None. On an interface, the earlier region's cell."""
    cells = np.arange(len(mesh.cells)) if cells is None else cells
    nodes = mesh.points[mesh.cells[cells]] - point
    low, high = nodes.min(axis=1), nodes.max(axis=1)
    pad = 0.1 * (high - low)
    near = np.flatnonzero(((low <= pad) & (high >= -pad)).all(axis=1))
    if not len(near):
        return None
    element, nodes = mesh.element, nodes[near]
    # In a thin, curved cell the first steps land many thicknesses away, and must be let go there.
    for reach in (0.5, 1e4):
        at, outside = _reference_points(element, nodes, reach)
        best = np.lexsort((mesh.cell_region[cells[near]], np.maximum(outside, 1e-7)))[0]
        if outside[best] <= _SLACK:
            return Location(int(cells[near[best]]), element.values(at[:, [best]])[0])
    return None


def nearest_locations(element: Element, nodes: Floats, points: Floats) -> tuple[Indices, Floats]:
    """For each of many points, a cell that holds it or nearly does, and its reference place there.

    `nodes` is (cells, nodes of a cell, dimension), and the cells are squares or cubes.
    """
    from scipy.spatial import KDTree

    dimension = points.shape[1]
    grid = (np.indices((_SAMPLES,) * dimension).reshape(dimension, -1) + 0.5) / _SAMPLES
    samples = (element.values(grid) @ nodes).reshape(-1, dimension)
    cells = KDTree(samples).query(points)[1] // grid.shape[1]
    return cells, _reference_points(element, nodes[cells] - points[:, None], 0.0)[0]


def _reference_points(element: Element, nodes: Floats, reach: float) -> tuple[Floats, Floats]:
    """Where the origin lies in each cell, by Newton's method, and how far outside it that is."""
    at = np.tile(element.doflocs.mean(axis=0)[:, None], len(nodes))
    for _ in range(20):
        miss = np.einsum("cn,cnj->cj", element.values(at), nodes)
        jacobian = (element.derivatives(at) @ nodes).transpose(0, 2, 1)
        step = (np.linalg.pinv(jacobian) @ miss[:, :, None])[:, :, 0].T
        at = np.clip(at - step, -reach, 1 + reach)
        if np.abs(step).max() < 1e-10:
            break
    return at, np.maximum(element.outside(at), np.abs(step).max(axis=0))


def in_millimetres(point: Floats) -> str:
    """A point in metres, as a message gives it."""
    return f"({', '.join(f'{1e3 * value:.5g}' for value in point)}) mm"
