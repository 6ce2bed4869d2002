"""Following many straight lines through a mesh's cells at once.

The cells are taken as flat-sided. A thin curved layer then keeps its thickness, and a point on a
line is given by its reference coordinates, which the true cell maps onto the curved shape.
"""

from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.elements import Element
from fem_coat.geometry.facets import flat_normals
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.topology import neighbours

_MOST_CELLS = 100  # on one line; a layer that is cut short there is as good as endless


class Crossings(NamedTuple):
    """The cells that lines cross, by line and then in order along it."""

    line: Indices
    cell: Indices
    span: Floats  # (crossings, 2), m from the line's origin
    exit: Indices  # the facet through which it leaves the cell


def follow(mesh: CellMesh, cells: Indices, origins: Floats, directions: Floats) -> Crossings:
    """From points on these cells' sides, into them, and on until each line leaves the body."""
    element, pairs = mesh.element, neighbours(mesh).pairs
    assert element.facet
    sides = element.sides[:, : element.facet.corner_count]
    behind = np.full(len(mesh.cells) * len(sides), -1)
    behind[pairs] = mesh.facet_cells(pairs[:, ::-1])
    lines, reached = np.arange(len(cells)), np.zeros(len(cells))
    steps: list[tuple[Indices, Indices, Floats, Indices]] = []
    while len(lines) and len(steps) < _MOST_CELLS:
        corners = mesh.points[mesh.cells[cells][:, sides]] - origins[lines, None, None]
        normals = flat_normals(corners)
        facing = np.einsum("lsj,lj->ls", normals, directions[lines])
        ahead = np.einsum("lsj,lsj->ls", normals, corners.mean(axis=2))
        depths = np.where(facing > 1e-12, ahead / np.maximum(facing, 1e-12), np.inf)
        exits = cells * len(sides) + depths.argmin(axis=1)
        span = np.column_stack([reached, np.maximum(depths.min(axis=1), reached)])
        steps.append((lines, cells, span, exits))
        inside = behind[exits] >= 0
        lines, cells, reached = lines[inside], behind[exits[inside]], span[inside, 1]
    line, cell, span, facet = map(np.concatenate, zip(*steps, strict=True))
    order = line.argsort(kind="stable")
    return Crossings(line[order], cell[order], span[order], facet[order])


def corner_weights(element: Element, at: Floats) -> Floats:
    """The weights (points, corners) of a flat-sided cell's corners at reference points."""
    if element.is_simplex:
        return np.column_stack([1 - at.sum(axis=1), at])
    corners = element.doflocs[: element.corner_count]
    return np.where(corners, at[:, None], 1 - at[:, None]).prod(axis=2)


def shapes_at(mesh: CellMesh, cells: Indices, points: Floats) -> Floats:
    """The weights (points, nodes of a cell) of each point in its cell."""
    element = mesh.element
    corners = mesh.points[mesh.cells[cells, : element.corner_count]] - points[:, None]
    at = np.tile(element.doflocs.mean(axis=0), (len(cells), 1))

    def miss(at: Floats) -> Floats:
        return np.einsum("pc,pcj->pj", corner_weights(element, at), corners)

    for _ in range(1 if element.is_simplex else 5):  # Newton's method
        here = miss(at)
        jacobian = np.stack([miss(at + step) - here for step in np.eye(3)], axis=2)
        jacobian += 1e-13 * np.abs(jacobian).max(axis=(1, 2), keepdims=True) * np.eye(3)
        at = (at - np.linalg.solve(jacobian, here[..., None])[..., 0]).clip(0, 1)
    if element.is_simplex:
        at /= at.sum(axis=1, keepdims=True).clip(1)
    # Not `element.values`, which would keep them in its cache.
    return np.array([element.lbasis(at.T, i)[0] for i in range(len(element.doflocs))]).T
