"""Choosing and running a factorisation."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats
from fem_coat.errors import SolverError
from fem_coat.linalg.banded import Band
from fem_coat.linalg.dissection import Dissection, dissect
from fem_coat.linalg.memory import fits, require_memory
from fem_coat.linalg.substructures import CellMatrices, Substructures
from fem_coat.linalg.threads import blas_threads
from fem_coat.linalg.triangle import Triangle

# Beyond either, nested dissection repays its planning.
_WIDEST_BAND, _MOST_BAND_BYTES = 400, 40e6
_SHARED_BYTES = 500e6  # in solves with a smaller factor, threads mostly wait for each other
_PARDISO_OPERATIONS = 1e10  # beyond this, PARDISO repays its loading
# A multigrid solve takes about as long as this many of a factorisation's operations, for each
# entry of the matrix. Elasticity needs several times more iterations than conduction.
_SCALAR_ITERATING, _ELASTIC_ITERATING = 1e4, 6e4


class SingularError(SolverError):
    """A matrix that is not positive definite in double precision."""


class Factor(NamedTuple):
    solve: Callable[[Floats], Floats]  # takes one right-hand side, or one in each column
    bytes: int


def factorize(matrix: Any, solves: int = 1, motions: Callable[[], Floats] | None = None) -> Factor:
    """Prepare for about `solves` solves with a symmetric positive definite matrix.

    It may be dense, sparse or a `Triangle`. For elasticity, `motions` gives the rigid-body motions,
    one in each column.
    """
    return Factorizer()(matrix, solves, motions)


def factorize_on_grid(
    plan: Substructures, matrices_of: CellMatrices, solves: int | None = None
) -> Factor | None:
    """The same for elasticity on a structured grid, straight from the cells' matrices.

    It gives None if the matrix had better be assembled for a `Factorizer`, which may iterate
    unless `solves` is None.
    """
    if solves is not None and plan.operations > (solves + 1) * _ELASTIC_ITERATING * plan.entries:
        return None
    if not fits(plan.peak_bytes):
        return None
    with _definite(), blas_threads(shared=False):
        return Factor(partial(_solve, plan.factorize(matrices_of), plan.bytes), plan.bytes)


class Factorizer:
    """`factorize` for a series of matrices: while the pattern stays the same, so does the plan."""

    def __init__(self) -> None:
        self._pattern: tuple[Any, ...] = (None,)
        self._plan: Band | Dissection

    def __call__(
        self, matrix: Any, solves: int = 1, motions: Callable[[], Floats] | None = None
    ) -> Factor:
        if isinstance(matrix, Triangle):
            half = matrix
        elif not matrix.shape[0]:
            return Factor(np.array, 0)
        elif sparse.issparse(matrix):
            half = Triangle.of(matrix)
        else:
            with _definite():
                return _dense(matrix)
        with _definite():
            plan = self._plan_for(half)
            if isinstance(plan, Band):
                with blas_threads(shared=False):
                    return Factor(plan.factorize(half), plan.bytes)
        iterating = (_ELASTIC_ITERATING if motions else _SCALAR_ITERATING) * half.entries
        if plan.operations > (solves + 1) * iterating or not fits(plan.peak_bytes):
            whole = half.whole() if half is matrix else matrix
            del half
            return _iterative(whole, plan, motions() if motions else None)
        return Factor(_direct(half, plan), plan.bytes)

    def direct(self, matrix: Any) -> Factor:
        """Never iterate, so that `SingularError` tells whether the matrix is positive definite."""
        half = matrix if isinstance(matrix, Triangle) else Triangle.of(matrix)
        with _definite():
            plan = self._plan_for(half)
        if isinstance(plan, Band):
            return self(half)
        require_memory(plan.peak_bytes, f"factorising {half.upper.shape[0]:,} unknowns")
        return Factor(_direct(half, plan), plan.bytes)

    def _plan_for(self, half: Triangle) -> Band | Dissection:
        matrix = half.upper
        pattern = (matrix.blocksize, matrix.indptr, matrix.indices)
        if not all(map(np.array_equal, pattern, self._pattern)):
            if not matrix.diagonal().all():
                raise np.linalg.LinAlgError("the matrix has a zero on its diagonal")
            band = Band(half) if 4 * half.entries < _MOST_BAND_BYTES else None
            narrow = band and band.height < _WIDEST_BAND and band.bytes < _MOST_BAND_BYTES
            self._plan = band if band and narrow else dissect(half)
            self._pattern = pattern
        return self._plan


@contextmanager
def _definite() -> Iterator[None]:
    try:
        yield
    except np.linalg.LinAlgError as error:
        raise SingularError(
            "the equations are singular: a part of the model is not held or has nowhere to "
            "lose heat, or its cells are too thin for double precision"
        ) from error


def _solve(solve: Callable[[Floats], Floats], size: int, sides: Floats) -> Floats:
    with blas_threads(shared=size > _SHARED_BYTES):
        return solve(sides)


def _dense(matrix: Floats) -> Factor:
    from scipy.linalg.lapack import dpotrs

    upper = np.linalg.cholesky(matrix).T
    return Factor(lambda sides: dpotrs(upper, sides)[0], upper.nbytes)


def _direct(half: Triangle, plan: Dissection) -> Callable[[Floats], Floats]:
    from fem_coat.linalg import multifrontal, pardiso

    with _definite():
        if plan.operations > _PARDISO_OPERATIONS and pardiso.library():
            return pardiso.Pardiso(half, plan.sparsest).solve
        with blas_threads(shared=False):
            return partial(_solve, multifrontal.Multifrontal(half, plan).solve, plan.bytes)


def _iterative(matrix: Any, plan: Dissection, motions: Floats | None) -> Factor:
    from fem_coat.linalg.multigrid import Multigrid

    multigrid = Multigrid(matrix, motions, partial(_direct_instead, matrix, plan))
    return Factor(multigrid.solve, multigrid.bytes)


def _direct_instead(matrix: Any, plan: Dissection) -> Callable[[Floats], Floats]:
    purpose = f"iteration did not converge, and factorising {matrix.shape[0]:,} unknowns"
    require_memory(plan.peak_bytes, purpose)
    return _direct(Triangle.of(matrix), plan)
