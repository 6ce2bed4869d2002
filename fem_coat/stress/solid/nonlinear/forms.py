"""What large rotations add to the weak form of `stress.forms`.

With F = I + ∇u and Green's strain E = ½ (FᵀF − I), equilibrium on the undeformed body is
∫ S : Fᵀ∇v dV = 0, where S = C (E − α ΔT) + σ₀. Its derivative has two parts: `elasticity` with
Fᵀ∇u and Fᵀ∇v in place of the gradients, and `geometric_stiffness`.

Arrays named `grad_u` hold ∂uᵢ/∂xₐ as (..., a, i), which is the transpose of ∇u.

See Bonet and Wood (1997), *Nonlinear Continuum Mechanics for Finite Element Analysis*.
"""

from functools import cache
from typing import Any

import numpy as np
from skfem import BilinearForm
from skfem.helpers import dot, grad, mul

from fem_coat.arrays import Floats
from fem_coat.geometry.integrand import integrand
from fem_coat.stress.materials import VOIGT

UNIT_TENSORS = np.eye(6)[:, VOIGT]  # for each component of a six-vector


@BilinearForm
def geometric_stiffness(u: Any, v: Any, w: Any) -> Any:
    """∇v · S ∇u for each component of displacement, where `w.stress` is the tensor S in Pa."""
    return dot(grad(v), mul(w.stress, grad(u)))


def geometric_coefficients(stress: Floats) -> Floats:
    """What multiplies each pair of derivatives in that form, as (..., 3, 3), for (..., 6)."""
    return (stress.reshape(-1, 6) @ _for_unit_stresses()).reshape(*stress.shape[:-1], 3, 3)


def small_strain(grad_u: Floats) -> Floats:
    """The symmetric part of (..., 3, 3), as six-vectors with engineering shears."""
    return (grad_u.reshape(-1, 9) @ UNIT_TENSORS.reshape(6, 9).T).reshape(*grad_u.shape[:-2], 6)


def small_rotation(grad_u: Floats) -> Floats:
    """Its skew part, as vectors (..., 3) in radians."""
    return (grad_u[..., [1, 2, 0], [2, 0, 1]] - grad_u[..., [2, 0, 1], [1, 2, 0]]) / 2


def product_strain(one: Floats, other: Floats) -> Floats:
    """The symmetric part of ∇uᵀ∇v, from the gradients of u and v."""
    return small_strain(one @ np.ascontiguousarray(other.swapaxes(-1, -2)))


def green_strain(grad_u: Floats) -> Floats:
    """E = ε(u) + ½ ∇uᵀ∇u, which no rigid rotation changes."""
    return small_strain(grad_u) + product_strain(grad_u, grad_u) / 2


@cache
def _for_unit_stresses() -> Floats:
    return integrand(geometric_stiffness, 3, stress=UNIT_TENSORS).coefficients.reshape(6, 9)
