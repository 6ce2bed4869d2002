"""Banded Cholesky factorisation, the quickest for small meshes."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats
from fem_coat.linalg.triangle import Triangle


class Band:
    """The narrower of a matrix's own band and its reverse Cuthill-McKee band."""

    def __init__(self, half: Triangle) -> None:
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        size, (row, column) = half.upper.shape[0], half.upper.tocoo().coords
        self._entries = np.flatnonzero(column >= row)  # a diagonal block holds both triangles
        row, column = row[self._entries], column[self._entries]
        links = sparse.csr_array((np.ones(len(row), dtype=bool), (row, column)), (size, size))
        by_levels = reverse_cuthill_mckee(links + links.T, symmetric_mode=True)
        ranks = [np.arange(size), np.argsort(by_levels)]
        self._rank = min(ranks, key=lambda rank: np.abs(rank[row] - rank[column]).max())
        self._order = np.argsort(self._rank)
        row, column = self._rank[row], self._rank[column]
        depth = np.abs(row - column)
        self.height = int(depth.max()) + 1
        self._places = np.minimum(row, column) * self.height + depth
        self.bytes = 8 * size * self.height

    def factorize(self, half: Triangle) -> Callable[[Floats], Floats]:
        from scipy.linalg.lapack import dpbtrf, dpbtrs

        band = np.zeros((len(self._rank), self.height))
        band.reshape(-1)[self._places] = half.upper.data.ravel()[self._entries]
        band, failed = dpbtrf(band.T, lower=1, overwrite_ab=1)
        if failed:
            raise np.linalg.LinAlgError("the matrix is not positive definite")
        rank, order = self._rank, self._order
        return lambda sides: dpbtrs(band, sides[order], lower=1, overwrite_b=1)[0][rank]
