"""The condensed band against scikit-fem's own assembly of the same form."""

import numpy as np
import pytest
from scipy.linalg import solveh_banded
from skfem import Basis, ElementQuadP, ElementVector, MeshQuad, condense, solve

from fem_coat.failure.bicubic import plane_strain, stiffness_band


def test_a_corner_gives_as_it_does_with_every_node_kept():
    x, z = np.array([0, 0.1, 0.7, 3]), np.array([0, 1, 1.2])
    moduli = np.array([[9.0, 2, 5, 1], [40, 11, 70, 16]])
    basis = Basis(MeshQuad.init_tensor(x, z), ElementVector(ElementQuadP(3)), intorder=6)
    row = (basis.global_coordinates()[1] > 1).astype(int)
    matrix = plane_strain.assemble(basis, moduli=np.moveaxis(moduli[row], 2, 0))
    corner = basis.nodal_dofs[0, basis.mesh.p.sum(axis=0).argmin()]
    held = basis.get_dofs(lambda at: at[0] == 3).all()
    plain = solve(*condense(matrix, np.eye(basis.N)[corner], D=held))[corner]

    band, layout = stiffness_band(np.diff(x), np.diff(z), moduli)
    band[np.append(layout.far, layout.far + 1), 0] *= 1e20
    found = solveh_banded(band.T, np.eye(len(band))[layout.near[0]], lower=True)[layout.near[0]]
    assert found == pytest.approx(plain, rel=1e-9)
