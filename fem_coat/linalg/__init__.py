"""Solving symmetric positive definite systems many times over."""

from fem_coat.linalg.conjugate import conjugate_gradients
from fem_coat.linalg.factor import Factor, Factorizer, SingularError, factorize, factorize_on_grid
from fem_coat.linalg.memory import require_memory
from fem_coat.linalg.substructures import Substructures
from fem_coat.linalg.threads import blas_threads, threaded_map
from fem_coat.linalg.triangle import Triangle, rows_of

__all__ = [
    "Factor",
    "Factorizer",
    "SingularError",
    "Substructures",
    "Triangle",
    "blas_threads",
    "conjugate_gradients",
    "factorize",
    "factorize_on_grid",
    "require_memory",
    "rows_of",
    "threaded_map",
]
