"""Conjugate gradients with algebraic multigrid, for bulky meshes whose factors are too full."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats
from fem_coat.linalg.conjugate import conjugate_gradients
from fem_coat.linalg.memory import require_memory

_TOLERANCE = 1e-9  # of the solution, in the energy norm
_MOST_ITERATIONS = 400
_BYTES_AN_ENTRY = 50  # of the matrix, while the levels are built

Solve = Callable[[Floats], Floats]


class Multigrid:
    """Once it fails to converge, it hands every solve to `fallback()`, which may raise.

    `motions` (rows, count) are the fields that cost almost no energy; by default the constant.
    """

    def __init__(self, matrix: Any, motions: Floats | None, fallback: Callable[[], Solve]) -> None:
        import pyamg

        self.bytes = _BYTES_AN_ENTRY * matrix.nnz // 2
        require_memory(2 * self.bytes, f"solving for {matrix.shape[0]:,} unknowns")
        in_blocks = matrix.format == "bsr" and matrix.blocksize != (1, 1)
        matrix = matrix if in_blocks else matrix.tocsr()
        layout = (matrix.data, *sparse.safely_cast_index_arrays(matrix))
        self._matrix = (sparse.bsr_array if in_blocks else sparse.csr_array)(layout, matrix.shape)
        levels = pyamg.smoothed_aggregation_solver(
            self._matrix,
            B=motions,
            smooth=("jacobi", {"weighting": "local"}),  # the default draws random numbers
            presmoother=("gauss_seidel", {"sweep": "forward"}),
            postsmoother=("gauss_seidel", {"sweep": "backward"}),
            improve_candidates=None,
            max_coarse=500,
            coarse_solver="splu",
        )
        self._cycle = levels.aspreconditioner()
        self._fallback, self._failed = cache(fallback), False

    def solve(self, sides: Floats) -> Floats:
        columns = sides.reshape(len(sides), -1)
        found = np.empty(columns.shape)
        iterate = partial(conjugate_gradients, self._matrix.dot, self._cycle.dot)
        for index, side in enumerate(columns.T):
            solution = None if self._failed else iterate(side, _TOLERANCE, _MOST_ITERATIONS)
            if solution is None:
                self._failed = True
                return self._fallback()(sides)
            found[:, index] = solution
        return found.reshape(sides.shape)
