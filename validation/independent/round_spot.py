"""A coated disc with a heated spot at its centre, as an axisymmetric problem on a fine mesh.

The back is held at the stress-free temperature, and the disc is free.
"""

from typing import NamedTuple

import numpy as np
import skfem
from skfem.helpers import dot


class DiscLayer(NamedTuple):
    thickness: float
    conductivity: float
    modulus: float
    poisson: float
    expansion: float


def bond_peaks(
    coat: DiscLayer, base: DiscLayer, radius: float, spot: float, flux: float
) -> tuple[float, float]:
    """The greatest peel and shear on the bond, Pa, within twice the radius `spot` of the centre."""
    steps, towards = np.linspace(0, 1, 61), np.linspace(0, 1, 13) ** 2
    r = np.unique([*spot * (1 - steps**2), *spot + (radius - spot) * steps**2.5])
    z = np.unique([*-base.thickness * towards**1.5, *coat.thickness * np.linspace(0, 1, 9)])
    mesh = skfem.MeshQuad.init_tensor(r, z)
    scalar = skfem.Basis(mesh, skfem.ElementQuad2())
    vector = scalar.with_element(skfem.ElementVector(skfem.ElementQuad2()))

    def of(name, w):
        return np.where(w.x[1] > 0, getattr(coat, name), getattr(base, name))

    conduction = skfem.BilinearForm(
        lambda u, v, w: of("conductivity", w) * dot(u.grad, v.grad) * w.x[0]
    )
    heated = scalar.boundary(lambda x: (x[1] == z[-1]) & (x[0] < spot))
    heat = skfem.LinearForm(lambda v, w: flux * v * w.x[0]).assemble(heated)
    back = scalar.get_dofs(lambda x: x[1] == z[0])
    rise = skfem.solve(*skfem.condense(conduction.assemble(scalar), heat, D=back))

    def strain(u, w):  # rr, zz, hoop, and the engineering shear
        return np.array([u.grad[0, 0], u.grad[1, 1], u[0] / w.x[0], u.grad[0, 1] + u.grad[1, 0]])

    def stress(e, w):
        shear = of("modulus", w) / (2 + 2 * of("poisson", w))
        lame = 2 * shear * of("poisson", w) / (1 - 2 * of("poisson", w))
        return np.array([*(2 * shear * e[:3] + lame * e[:3].sum(axis=0)), shear * e[3]])

    def thermal(w):
        return np.multiply.outer([1, 1, 1, 0], of("expansion", w) * w.rise)

    stiffness = skfem.BilinearForm(
        lambda u, v, w: dot(stress(strain(u, w), w), strain(v, w)) * w.x[0]
    )
    load = skfem.LinearForm(lambda v, w: dot(stress(thermal(w), w), strain(v, w)) * w.x[0])
    held = [*vector.get_dofs(lambda x: x[0] == 0).all("u^1"), vector.nodal_dofs[1, 0]]
    forces = load.assemble(vector, rise=scalar.interpolate(rise))
    moved = skfem.solve(*skfem.condense(stiffness.assemble(vector), forces, D=np.array(held)))

    w = skfem.assembly.form.form.FormExtraParams(
        x=vector.global_coordinates().value, rise=scalar.interpolate(rise)
    )
    found = stress(strain(vector.interpolate(moved), w) - thermal(w), w)
    middle = w.x.mean(axis=2)
    beneath = (middle[1] < 0) & (middle[1] > z[z < 0].max()) & (middle[0] < 2 * spot)
    _, peel, _, shear = np.average(found, axis=2, weights=np.broadcast_to(vector.dx, found.shape))
    return float(peel[beneath].max()), float(np.abs(shear[beneath]).max())
