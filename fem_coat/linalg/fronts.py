"""The dense step of a sparse Cholesky factorisation.

A front is the matrix [A Bᵀ; B C] between some unknowns of its own and their border. With A = L Lᵀ
and W = B L⁻ᵀ, its own unknowns drop out and leave the update C − W Wᵀ on the border.
"""

from contextlib import nullcontext
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.linalg.threads import blas_threads

_SHARED_OPERATIONS = 3e9  # in smaller fronts, threads mostly wait for each other


class DenseFront(NamedTuple):
    """Its blocks are in Fortran order, and only the lower triangles of the square ones count."""

    pivot: Floats  # A, and then L
    coupling: Floats  # B, and then W
    update: Floats

    def eliminated(self) -> "DenseFront":
        """L, W and the update, which overwrite these blocks where they are contiguous."""
        from scipy.linalg import blas, lapack

        pivot, coupling, update = self
        is_large = operations(len(pivot), len(update)) > _SHARED_OPERATIONS
        with blas_threads(shared=True) if is_large else nullcontext():
            if pivot.size:
                pivot, failed = lapack.dpotrf(pivot, lower=1, clean=0, overwrite_a=1)
                if failed:
                    raise np.linalg.LinAlgError("the matrix is not positive definite")
            if coupling.size:
                coupling = blas.dtrsm(1, pivot, coupling, side=1, lower=1, trans_a=1, overwrite_b=1)
                update = blas.dsyrk(-1, coupling, 1, update, lower=1, overwrite_c=1)
        return DenseFront(pivot, coupling, update)


def operations(own: Floats | int, border: Floats | int) -> float:
    """The arithmetic of eliminating fronts of these sizes."""
    return float(np.sum(own**3 / 3 + own * border * (own + border)))


def runs(places: Indices, split: int = 0) -> list[tuple[slice, slice]]:
    """Each run of consecutive places: where it stands in `places`, and what it covers.

    A new run always starts at the place `split`.
    """
    breaks = (places[1:] - places[:-1] != 1) | (places[1:] == split)
    starts = [0, *(np.flatnonzero(breaks) + 1).tolist()]
    found = zip(starts, [*starts[1:], len(places)], places[starts].tolist(), strict=True)
    return [(slice(start, stop), slice(at, at + stop - start)) for start, stop, at in found]
