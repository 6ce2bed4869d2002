"""Half of a symmetric matrix, which is all that a factorisation reads."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from fem_coat.arrays import Indices


class Triangle(NamedTuple):
    upper: Any  # BSR with sorted rows: the blocks on the diagonal, whole, and those above it

    @classmethod
    def of(cls, matrix: Any) -> "Triangle":
        """From a whole sparse matrix; in blocks of one, unless it comes with its own."""
        if matrix.format == "bsr":
            matrix.sort_indices()
            side = matrix.blocksize[0]
        else:
            matrix, side = matrix.tocsr(), 1
            matrix.sum_duplicates()
        kept = np.flatnonzero(matrix.indices >= rows_of(matrix))
        starts = kept.searchsorted(matrix.indptr).astype(matrix.indices.dtype)
        blocks = matrix.data[kept].reshape(-1, side, side)
        return cls(sparse.bsr_array((blocks, matrix.indices[kept], starts), matrix.shape))

    @property
    def entries(self) -> int:
        """Of the whole matrix."""
        return int(2 * self.upper.nnz - self.upper.shape[0] * self.upper.blocksize[0])

    def whole(self) -> Any:
        lower = self.upper.transpose(copy=True)
        lower.data[lower.indices == rows_of(lower)] = 0
        return self.upper + lower


def rows_of(matrix: Any) -> Indices:
    """The row of each entry of a CSR matrix, or of each block of a BSR one."""
    counts = np.diff(matrix.indptr)
    return np.arange(len(counts), dtype=matrix.indices.dtype).repeat(counts)
