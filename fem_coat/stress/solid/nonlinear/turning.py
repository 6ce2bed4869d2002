"""A free panel's factor, made to serve for a state that has turned from its own.

A turn changes a thin panel's tangent far more than bending does, but only by changing its axes.
So forces are turned back column by column, and the motion that they cause is turned forward.
"""

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.stress.solid.equilibrium import Solve
from fem_coat.stress.solid.nonlinear.points import IntegrationPoints
from fem_coat.stress.solid.unknowns import ColumnUnknowns
from fem_coat.stress.supports import rigid_motions


def turned(points: IntegrationPoints, solve: Solve, then: Floats, now: Floats) -> Solve:
    """From a `solve` at the unknowns' values `then`, nearly one at the values `now`."""
    mesh, unknowns = points.body.mesh, points.body.unknowns
    assert isinstance(unknowns, ColumnUnknowns)
    to_nodes = np.linalg.pinv(mesh.element.values(mesh.element.quadrature[0]))

    def stretch(values: Floats) -> Floats:
        at_nodes = to_nodes @ points.grad(values).reshape(*points.volumes.shape, 9)
        return unknowns.column_means(at_nodes).reshape(-1, 3, 3) + np.eye(3)

    turn = np.linalg.solve(stretch(now), stretch(then))
    # Rigid motion about the factor's pins would not stay rigid once turned, so it is taken out.
    nodal = rigid_motions(mesh.points + unknowns.displacement(then)).reshape(-1, 3, 6)
    volumes = np.bincount(mesh.cells.ravel(), points.volumes.sum(axis=1).repeat(len(to_nodes)))
    rigid = unknowns.values(nodal).reshape(-1, 6)
    weighted = (unknowns.spread().T @ (volumes[:, None] * nodal.reshape(-1, 18))).reshape(-1, 6)
    weighted = weighted @ np.linalg.inv(rigid.T @ weighted)

    def nearly_solve(force: Floats) -> Floats:
        force = np.einsum("vij,vi->vj", turn, force).ravel()
        motion = solve((force - weighted @ (force @ rigid)).reshape(-1, 3)).ravel()
        motion -= rigid @ (motion @ weighted)
        return np.einsum("vij,vj->vi", turn, motion.reshape(-1, 3))

    return nearly_solve
