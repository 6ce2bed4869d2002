"""Solving symmetric positive definite systems many times over."""

from fem_coat.linalg.bisection import spans_on_grid
from fem_coat.linalg.factor import Factor, Factorizer, SingularError, factorize
from fem_coat.linalg.memory import require_memory
from fem_coat.linalg.threads import threaded_map
from fem_coat.linalg.triangle import Triangle, rows_of

__all__ = [
    "Factor",
    "Factorizer",
    "SingularError",
    "Triangle",
    "factorize",
    "require_memory",
    "rows_of",
    "spans_on_grid",
    "threaded_map",
]
