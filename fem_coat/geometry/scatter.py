"""Adding the cells' matrices and vectors into those of the whole mesh."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.mesh import CellMesh
from fem_coat.linalg import Triangle, rows_of, threaded_map

CellBlocks = Callable[[slice | Indices], Floats]  # as (cells, vectors, vectors, 3, 3)

_BATCH_PAIRS = 16_000  # so many 3 x 3 blocks stay in cache


def summed_matrix(mesh: CellMesh, nodes: Indices, entries: Floats) -> Any:
    """From the `entries` (cells, pairs) of cells with these `nodes`; sparse unless `is_dense`."""
    size, width = len(mesh.points), nodes.shape[1]
    if mesh.is_dense:
        places = (nodes[:, :, None] * size + nodes[:, None]).ravel()
        return np.bincount(places, entries.ravel(), size * size).reshape(size, size)
    nodes = nodes.astype(np.int32)
    pairs = (nodes.repeat(width), nodes.repeat(width, axis=0).ravel())
    return sparse.csr_array((entries.ravel(), pairs), shape=(size, size))


def summed_triangle(
    cells: Indices, count: int, chosen: Indices | slice, blocks_of: CellBlocks
) -> Triangle:
    """The symmetric matrix between the `chosen` ones of `count` vectors, in 3 x 3 blocks.

    `cells` lists each cell's vectors. `blocks_of` is asked for a few cells at a time, so that
    those of the whole mesh are never held at once.
    """
    return TriangleSum(cells, count, chosen)(blocks_of)


class TriangleSum:
    """`summed_triangle` on one mesh. If `repeated`, it keeps the place of every block."""

    def __init__(
        self, cells: Indices, count: int, chosen: Indices | slice, *, repeated: bool = False
    ) -> None:
        incidence = _incidence(cells.ravel(), count, cells.shape[1]).tocsr()[chosen]
        self._pattern, self._size = Triangle.of(incidence @ incidence.T).upper, incidence.shape[0]
        self._keys = rows_of(self._pattern) * np.int64(self._size) + self._pattern.indices
        place = np.full(count, -1)
        place[chosen] = np.arange(self._size)
        self._cells = place[cells]
        step = _BATCH_PAIRS // cells.shape[1] ** 2
        self._batches = [slice(start, start + step) for start in range(0, len(cells), step)]
        self._kept = list(map(self._places, self._batches)) if repeated else None

    def __call__(self, blocks_of: CellBlocks) -> Triangle:
        def summed(index: int) -> tuple[Indices, Floats]:
            batch = self._batches[index]
            slots, adding = self._kept[index] if self._kept else self._places(batch)
            return slots, adding @ blocks_of(batch).reshape(-1, 9)

        blocks = np.full((len(self._keys), 9), 0.0)
        for slots, sums in threaded_map(summed, range(len(self._batches))):
            blocks[slots] = blocks.take(slots, axis=0) + sums
        layout = sparse.safely_cast_index_arrays(self._pattern)
        shape = (3 * self._size,) * 2
        return Triangle(sparse.bsr_array((blocks.reshape(-1, 3, 3), *layout), shape))

    def _places(self, batch: slice) -> tuple[Indices, Any]:
        """The blocks that these cells touch, and the matrix that adds their pairs into each."""
        own = self._cells[batch]
        row, column = own[:, :, None], own[:, None, :]
        pairs = (row * self._size + column).ravel()
        wanted = np.flatnonzero((row >= 0) & (column >= row))
        wanted = wanted[np.argsort(pairs[wanted])]
        starts = np.flatnonzero(np.diff(pairs[wanted], prepend=-1))
        layout = (np.ones(len(wanted)), wanted, np.append(starts, len(wanted)))
        adding = sparse.csr_array(layout, (len(starts), len(pairs)))
        return np.searchsorted(self._keys, pairs[wanted[starts]]), adding


def summed_rows(rows: Indices, entries: Floats) -> tuple[Indices, Floats]:
    """The distinct `rows` (cells, width), and each one's sum of `entries` (cells, width, any)."""
    distinct, slots = np.unique(rows.ravel(), return_inverse=True)
    return distinct, _incidence(slots, len(distinct)) @ entries.reshape(rows.size, -1)


def _incidence(rows: Indices, count: int, width: int = 1) -> Any:
    """The matrix with a one in each of `rows`, `width` of them to a column."""
    starts = np.arange(0, len(rows) + 1, width)
    return sparse.csc_array((np.ones(len(rows)), rows, starts), (count, len(starts) - 1))
