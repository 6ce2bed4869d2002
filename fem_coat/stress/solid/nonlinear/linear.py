"""The small-deflection solution, from which buckling and large deflection start."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import qr

from fem_coat.arrays import Floats
from fem_coat.stress.materials import IN_PLANE
from fem_coat.stress.solid.elasticity import ElasticBody
from fem_coat.stress.solid.equilibrium import ConstrainedSystem, LinearSolver
from fem_coat.stress.solid.nonlinear.forms import small_rotation
from fem_coat.stress.solid.nonlinear.points import IntegrationPoints

_LEAST_STRAIN = 1e-6  # elastic strain and rotation below this are of no account
_LEAST_ACROSS = 0.02  # of a region's greatest stress: the least scale of those across its plane


@dataclass(frozen=True, eq=False)
class LinearResponse:
    """A body's response to each load. Each time sums the loads by its `amplitudes`."""

    body: ElasticBody
    system: ConstrainedSystem
    solve: LinearSolver
    amplitudes: Floats  # (times, loads)
    heating: Floats  # (cells, nodes of a cell, loads), K
    values: Floats  # (vectors, 3, loads), m
    points: IntegrationPoints  # the sampling points, where stress is most accurate
    stress: Floats  # there, as (cells, points, 6, loads), Pa

    def rotation(self, values: Floats) -> Floats:
        """The rotation at each point, weighted so that its norm is the root mean square."""
        grad_u, volumes = self.points.grad(values), self.points.volumes
        return (small_rotation(grad_u) * np.sqrt(volumes / volumes.sum())[..., None]).ravel()

    def stress_products(self, stress: Floats) -> Floats:
        """Each region's mean product of stresses (cells, points, 6, n), as (regions, n, n)."""
        volumes, region = self.points.volumes, self.body.mesh.cell_region
        rows = (stress * np.sqrt(volumes)[..., None, None]).reshape(
            len(stress), -1, stress.shape[3]
        )
        products = np.zeros((len(self.body.moduli), stress.shape[3], stress.shape[3]))
        np.add.at(products, region, rows.swapaxes(1, 2) @ rows)
        sizes = np.bincount(region, volumes.sum(axis=1), len(products))
        return products / np.maximum(sizes, 1e-300)[:, None, None]

    @cached_property
    def rotations(self) -> Floats:
        """The root mean square rotation at each time, in radians."""
        return self._over_time(self._rotation_products) + _LEAST_STRAIN

    @cached_property
    def typical_stress(self) -> Floats:
        """Each region's root mean square stress at its greatest, in Pa."""
        greatest = np.array([self._over_time(each).max() for each in self._stress_products])
        return greatest + _LEAST_STRAIN * self.body.moduli[:, 3, 3]

    @cached_property
    def coordinates(self) -> Floats:
        """The times as points (times, loads), which are close where their responses are.

        Rotation counts as much as the stress of all regions together, and none lies far above one.
        """
        stress = self._stress_products / self.typical_stress[:, None, None] ** 2
        products = stress.mean(axis=0) + self._rotation_products / self.rotations.max() ** 2
        sizes, axes = np.linalg.eigh(products)
        return self.amplitudes @ axes * np.sqrt(np.maximum(sizes, 0))

    def local_stresses(self) -> Floats:
        """Histories (times, any) of stress at the few points that tell the loads apart best.

        A mean over a region hides a small hot spot, and these do not. Each is a share of the
        greatest of its kind in its region: in a panel's plane, or across it, as in a bond.
        """
        weights, found = np.linalg.qr(self.amplitudes, "r"), []
        in_plane = np.isin(np.arange(6), IN_PLANE)
        for region in np.unique(self.body.mesh.cell_region):
            own = self.stress[self.body.mesh.cell_region == region]
            least = _LEAST_STRAIN * self.body.moduli[region, 3, 3]
            for kind in (in_plane, ~in_plane):
                rows = own[:, :, kind].reshape(-1, own.shape[3])
                chosen = qr(weights @ rows.T, mode="r", pivoting=True)[1][: len(weights)]
                histories = self.amplitudes @ rows[chosen].T
                scale = max(np.abs(histories).max(), least)
                found.append(histories / scale)
                least = _LEAST_ACROSS * scale
        return np.hstack(found)

    @cached_property
    def _stress_products(self) -> Floats:
        return self.stress_products(self.stress)

    @cached_property
    def _rotation_products(self) -> Floats:
        turns = np.array([self.rotation(values) for values in np.moveaxis(self.values, 2, 0)])
        return turns @ turns.T

    def _over_time(self, products: Floats) -> Floats:
        return np.sqrt(np.maximum((self.amplitudes @ products * self.amplitudes).sum(axis=1), 0))
