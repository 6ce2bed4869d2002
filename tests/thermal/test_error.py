"""The estimate of the error, on a circuit board whose thickness is one tetrahedron."""

import numpy as np
import pytest
import skfem

from fem_coat.geometry.elements import TETRAHEDRON
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.mesh import CellMesh
from fem_coat.thermal.body import Medium, ThermalBody
from fem_coat.thermal.conditions import Load, Prescribed
from fem_coat.thermal.error import MeshError
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.signals import constant
from fem_coat.thermal.steady import solve_steady

LENGTH, THICKNESS, ALONG, ACROSS, FLUX = 0.01, 0.0016, 20.0, 0.35, 1e4


def board(cells):
    lines = np.linspace(0, LENGTH, cells + 1)
    linear = skfem.MeshTet.init_tensor(lines, lines[:3], np.array([0, THICKNESS]))
    corners = linear.p.T[linear.t.T]
    places = np.hstack([corners, corners[:, TETRAHEDRON.edges].mean(axis=2)])
    points, nodes = np.unique(places.reshape(-1, 3), axis=0, return_inverse=True)
    return CellMesh(TETRAHEDRON, points, nodes.reshape(-1, 10), np.zeros(len(places), int), "b", {})


@pytest.mark.parametrize("cells", [4, 20])
def test_cells_that_shrink_only_along_a_wall_keep_the_error_across_it(cells):
    """The front gains q cos βx and the back is held, so T rises as cos βx sinh γz."""
    mesh, beta = board(cells), np.pi / LENGTH
    x, _, z = mesh.points.T
    every = np.arange(4 * len(mesh.cells))
    front = FacetSet(mesh, every[(z[mesh.facet_nodes(every)] == THICKNESS).all(axis=1)])
    watts = front.weights * FLUX * np.cos(beta * front.points[..., 0])
    problem = Problem(
        ThermalBody(mesh, [Medium((ALONG, ALONG, ACROSS))]),
        [
            Load(front.interpolation.T @ watts.reshape(-1, 1), constant(1.0)),
            Prescribed(np.flatnonzero(z == 0), constant(300.0)),
        ],
    )
    found, gamma = solve_steady(problem), beta * np.sqrt(ALONG / ACROSS)
    rise = FLUX / (ACROSS * gamma) * np.sinh(gamma * z) / np.cosh(gamma * THICKNESS)
    error = np.abs(found.temperatures[0] - 300 - rise * np.cos(beta * x)).max()
    assert error / 3 < MeshError(problem, found).by_edge().max() < 10 * error
