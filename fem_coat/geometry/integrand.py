"""A scikit-fem form, reduced to the numbers that multiply each pair of derivatives.

Write D₀ for a field's value, and D₁ to D₃ for its derivatives along the axes. In a uniform material
the integrand of a bilinear form is Σ A[a, b, i, k] Dₐvᵢ D_b uₖ. scikit-fem finds A by assembling
the form at one point, between the fields 1, x, y and z.

For speed, a form is thus evaluated once for each material, and so it must be linear in its property
and independent of position. A user's heat term need be neither, since it is evaluated at every
quadrature point.
"""

from functools import lru_cache
from math import prod
from typing import Any, NamedTuple

import numpy as np
import skfem

from fem_coat.arrays import Floats
from fem_coat.geometry.basis import separate_matrices

_SIMPLEX = {1: (skfem.MeshLine1, skfem.ElementLineP1), 3: (skfem.MeshTet1, skfem.ElementTetP1)}


class Integrand(NamedTuple):
    """A bilinear form in each of several materials."""

    terms: slice  # of D₀ to D₃, those that the form uses
    coefficients: Floats  # (materials, terms of v, terms of u, components of v, components of u)


def integrand(form: Any, dimension: int, *, vector: bool = False, **material: Floats) -> Integrand:
    """Evaluate a form for some materials.

    Parameters
    ----------
    form : skfem.BilinearForm
        It may use values and first derivatives. It must be linear in one material property, and
        must not depend on position.
    dimension : {1, 3}
        Of space.
    vector : bool
        Whether the field has a component along each axis, as displacement does.
    **material : ndarray
        The property in SI, as (materials, ...), under the name by which the form reads it.

    Returns
    -------
    Integrand
    """
    ((name, values),) = material.items()
    terms, units = _for_unit_properties(form, dimension, vector, name, values.shape[1:])
    coefficients = values.reshape(len(values), -1) @ units.reshape(len(units), -1)
    return Integrand(terms, coefficients.reshape(-1, *units.shape[1:]))


@lru_cache(maxsize=32)  # a study asks again for every design
def _for_unit_properties(
    form: Any, dimension: int, vector: bool, name: str, shape: tuple[int, ...]
) -> Integrand:
    """The integrand with each entry of the property at one in turn, and the others at zero."""
    count, width = prod(shape), dimension + 1
    blend = np.arange(2.0, count + 2)  # one more material, to test that the form is linear
    properties = np.column_stack([np.eye(count), blend]).reshape(*shape, count + 1, 1)
    basis = _point_basis(dimension, vector, count + 1)
    local = separate_matrices(form, basis, **{name: properties})
    local = local.reshape(count + 1, width, basis.Nbfun // width, width, -1)
    # The corners' shape functions add up to 1, and those after the first are x, y and z.
    fields = np.vstack([np.ones(width), np.eye(width)[1:]])
    found = np.einsum("am,bn,cmink->cabik", fields, fields, local)
    units = found[:-1]
    if not np.allclose(np.tensordot(blend, units, 1), found[-1]):
        raise ValueError(f"a form must be linear in w.{name}, and the same at every place")
    size = np.abs(units).max(axis=(0, 3, 4))
    used = np.flatnonzero((size + size.T).max(axis=0) > 1e-12 * size.max())
    terms = slice(used[0], used[-1] + 1)
    return Integrand(terms, np.ascontiguousarray(units[:, terms, terms]))


def _point_basis(dimension: int, vector: bool, cells: int) -> Any:
    """Unit simplices side by side, each with one point of unit weight at its first corner."""
    mesh, element = _SIMPLEX[dimension]
    corners = np.hstack([np.eye(dimension, dimension + 1, 1) + 2 * cell for cell in range(cells)])
    return skfem.CellBasis(
        mesh(corners, np.arange(corners.shape[1]).reshape(cells, -1).T.copy()),
        skfem.ElementVector(element()) if vector else element(),
        quadrature=(np.zeros((dimension, 1)), np.ones(1)),
    )
