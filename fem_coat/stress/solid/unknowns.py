"""The unknowns of the displacement field.

A thin cell is some (width / thickness)⁴ times stiffer across its thickness than in bending, so
with nodal unknowns its round-off swamps the bending of a foil. Each column of nodes across thin
cells therefore gets an unknown of its own, and its nodes move relative to it. The displacement
space is the same, but the great stiffness now acts only on the small relative motion.
"""

from typing import Any

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.basis import box_sides, cell_gradients
from fem_coat.geometry.elements import Rule
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.topology import components

_THIN = 100  # width over thickness, from which a mesh file's cells need columns
_COLUMN = 1 / 20  # of a cell's width: its nodes that are closer than this share a column


class NodalUnknowns:
    """A vector for each node."""

    def __init__(self, mesh: CellMesh) -> None:
        self._mesh, self.count = mesh, len(mesh.points)
        self.cells: Indices = mesh.cells  # the vectors that each cell depends on

    def combinations(self, cells: slice | Indices) -> Floats | None:
        """The shape functions that each vector moves, (cells, nodes, vectors); None if its own."""
        return None

    def gradients(self, nodal: Floats, cells: slice | Indices) -> Floats:
        """Gradients (cells, points, 3, vectors of a cell) from those of the shape functions."""
        return nodal

    def gradients_in(self, cells: slice | Indices, rule: Rule) -> tuple[Floats, Floats]:
        """The `gradients` at the points of a rule, and the points' volumes."""
        if self._mesh.grid is None:
            nodal, volumes = cell_gradients(self._mesh, cells, rule)
            return self.gradients(nodal, cells), volumes
        unit = self.gradients(self._mesh.element.derivatives(rule[0])[None], slice(1))
        sides = box_sides(self._mesh, cells)
        return unit * (1 / sides)[:, None, :, None], np.outer(sides.prod(axis=1), rule[1])

    def given(self, nodal: Floats) -> Floats:
        """Prescribed values (count, 3) from those of the nodes; NaN marks a free one."""
        unused = np.bincount(self.cells.ravel(), minlength=self.count) == 0
        return np.where(unused[:, None], 0.0, nodal)

    def displacement(self, values: Floats) -> Floats:
        """Nodal displacements from the values (count, ...) of the unknowns."""
        return values.copy()

    def values(self, displacement: Floats) -> Floats:
        """Values of the unknowns that give these nodal displacements."""
        return displacement

    def spread(self) -> Any:
        """`displacement` as a matrix."""
        return sparse.eye_array(self.count)


class ColumnUnknowns(NodalUnknowns):
    """A vector for each column of nodes, and one for each node relative to it."""

    def __init__(self, mesh: CellMesh, column: Indices) -> None:
        self._order = np.lexsort((mesh.points[:, 2], column))
        self._node = np.argsort(self._order) + column + 1
        starts = np.searchsorted(column[self._order], np.arange(column.max() + 1))
        self._column = starts[column] + column
        self._lowest = self._order[starts]
        self._mesh, self.count = mesh, len(column) + len(starts)

        # Which of its cell's columns each node is in. A cell with fewer than others repeats one.
        own = self._column[mesh.cells]
        first = (own[:, :, None] == own[:, None]).argmax(axis=2)
        rank = np.cumsum(first == np.arange(own.shape[1]), axis=1) - 1
        self._slots = np.take_along_axis(rank, first, axis=1)
        columns = np.tile(own[:, :1], self._slots.max() + 1)
        np.put_along_axis(columns, self._slots, own, axis=1)
        self.cells = np.hstack([self._node[mesh.cells], columns])

    def combinations(self, cells: slice | Indices) -> Floats:
        slots, vectors = self._slots[cells], self.cells.shape[1]
        count, nodes = slots.shape
        unlike = slots[:1] if self._mesh.grid else slots
        found = np.eye(nodes, vectors) + np.eye(vectors)[nodes + unlike]
        return np.broadcast_to(found, (count, nodes, vectors))

    def gradients(self, nodal: Floats, cells: slice | Indices) -> Floats:
        count, points, _, nodes = nodal.shape
        sums = self.combinations(cells)[:, :, nodes:]
        columns = (nodal.reshape(count, -1, nodes) @ sums).reshape(count, points, 3, -1)
        if self._mesh.outline:
            columns[:, :, 2] = 0  # exactly, where the sum leaves round-off
        return np.concatenate([nodal, columns], axis=3)

    def given(self, nodal: Floats) -> Floats:
        """A column moves with one of its held nodes, or else with its lowest."""
        values = np.full((self.count, 3), np.nan)
        nodes, axes = np.nonzero(~np.isnan(nodal))
        values[self._column[nodes], axes] = nodal[nodes, axes]
        values[self._node] = nodal - values[self._column]
        loose, axes = np.nonzero(np.isnan(values[self._column[self._lowest]]))
        values[self._node[self._lowest[loose]], axes] = 0
        return values

    def displacement(self, values: Floats) -> Floats:
        return values[self._node] + values[self._column]

    def values(self, displacement: Floats) -> Floats:
        values = np.empty((self.count, *displacement.shape[1:]))
        values[self._column[self._lowest]] = displacement[self._lowest]
        values[self._node] = displacement - values[self._column]
        return values

    def spread(self) -> Any:
        rows = np.tile(np.arange(len(self._node)), 2)
        places = (rows, np.concatenate([self._node, self._column]))
        return sparse.csr_array((np.ones(len(rows)), places), (len(self._node), self.count))


def unknowns_for(mesh: CellMesh) -> NodalUnknowns:
    column = _panel_columns(mesh) if mesh.outline else _thin_columns(mesh)
    return NodalUnknowns(mesh) if column is None else ColumnUnknowns(mesh, column)


def _panel_columns(mesh: CellMesh) -> Indices:
    x, y = (np.unique(mesh.points[:, axis], return_inverse=True)[1] for axis in (0, 1))
    # Counting along the shorter side first keeps the matrix's band narrow.
    key = x * (y.max() + 1) + y if x.max() >= y.max() else y * (x.max() + 1) + x
    return np.unique(key, return_inverse=True)[1]


def _thin_columns(mesh: CellMesh) -> Indices | None:
    """Each node's column, however the thin cells are turned; None if no cell is thin."""
    ends = mesh.points[mesh.cells[:, mesh.element.edges]]
    lengths = np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=2)
    width, thickness = lengths.max(axis=1), lengths.min(axis=1)
    if (width < _THIN * thickness).all():
        return None
    flat = thickness < _COLUMN * width
    cells, reach = mesh.cells[flat], _COLUMN * width[flat]
    links = []
    for one, other in zip(*np.triu_indices(cells.shape[1], 1), strict=True):
        apart = np.linalg.norm(mesh.points[cells[:, one]] - mesh.points[cells[:, other]], axis=1)
        links.append(cells[apart < reach][:, [one, other]])
    return components(len(mesh.points), *np.vstack(links).T)
