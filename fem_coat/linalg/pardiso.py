"""Intel MKL's PARDISO, from the `solver` extra."""

import ctypes
import weakref
from functools import cache
from importlib import metadata
from typing import Any

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.errors import SolverError
from fem_coat.linalg.triangle import Triangle

_POSITIVE_DEFINITE = 2
_FACTORISE, _SOLVE, _RELEASE = 12, 33, -1
_NO_MEMORY, _BAD_PIVOT = -2, -4


@cache
def library() -> Any:
    """MKL's entry point, or None if it is not installed."""
    try:
        files = metadata.files("mkl") or []
        found = [file for file in files if file.name.startswith(("libmkl_rt.so", "mkl_rt."))]
        return ctypes.CDLL(str(found[0].locate())).pardiso if found else None
    except (metadata.PackageNotFoundError, OSError):
        return None


class Pardiso:
    """Factorises a matrix, eliminating its rows in the given `order`."""

    def __init__(self, half: Triangle, order: Indices) -> None:
        matrix, side = half.upper, half.upper.blocksize[0]
        order = order[::side] // side
        pattern = (each.astype(np.int32) for each in (matrix.indptr, matrix.indices, order))
        settings = np.zeros(64, dtype=np.int32)
        # No defaults; the order is given; two levels of threading; indices count from zero.
        settings[[0, 4, 23, 34]] = 1
        settings[36] = side if side > 1 else 0
        self._state = (
            np.zeros(64, dtype=np.int64),
            np.ascontiguousarray(matrix.data),
            *pattern,
            settings,
        )
        weakref.finalize(self, _call, self._state, _RELEASE, np.zeros((1, 1))).atexit = False
        _call(self._state, _FACTORISE, np.zeros((1, 1)))

    def solve(self, sides: Floats) -> Floats:
        columns = np.asfortranarray(sides.reshape(len(sides), -1), dtype=float)
        return _call(self._state, _SOLVE, columns).reshape(sides.shape)


def _call(state: tuple[Any, ...], phase: int, sides: Floats) -> Floats:
    handle, values, starts, columns, order, settings = state
    solution, error = np.zeros_like(sides), np.zeros(1, dtype=np.int32)
    one, kind, stage, size, count, quiet = np.array(
        [[1], [_POSITIVE_DEFINITE], [phase], [len(order)], [sides.shape[1]], [0]], dtype=np.int32
    )
    arguments = [handle, one, one, kind, stage, size, values, starts, columns, order, count]
    arguments += [settings, quiet, sides, solution, error]
    library()(*(ctypes.c_void_p(each.ctypes.data) for each in arguments))
    if error[0] == _NO_MEMORY:
        raise MemoryError
    if error[0] == _BAD_PIVOT:
        raise np.linalg.LinAlgError("the matrix is not positive definite")
    if error[0]:
        raise SolverError(f"PARDISO stopped with error {error[0]}; uninstall mkl to do without it")
    return solution
