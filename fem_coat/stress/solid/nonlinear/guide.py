"""A plate's path through a history, as the guide to a free panel's.

The plate has a hundred times fewer unknowns, so it can take the many small steps that a curling or
snapping panel needs. The cells then solve only a few times, each from the plate's shape. Every
other time is the blend of those that best fits the plate's own states.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.geometry.elements import QUAD
from fem_coat.geometry.locate import nearest_locations
from fem_coat.stress.laminate.plate.path import follow
from fem_coat.stress.laminate.plate.uneven import UnevenPlate
from fem_coat.stress.materials import IN_PLANE
from fem_coat.stress.section import CrossSection
from fem_coat.stress.solid.nonlinear.linear import LinearResponse

_WATCHED = 300  # about so many of the plan's nodes stand for the panel when times are compared
_SLIGHT = 1e-4  # of a load: the plate's response to so little is linear


class PlateGuide:
    """`report` hears what share of the plate's path is done."""

    def __init__(
        self, linear: LinearResponse, section: CrossSection, report: Callable[[float], None]
    ) -> None:
        self._linear, self._section, mesh = linear, section, linear.body.mesh
        plan, self._site = np.unique(mesh.points[:, :2], axis=0, return_inverse=True)
        self._plan = (plan - section.centre).T
        self._plate = UnevenPlate(section, partial(_free_at, linear, section), linear.amplitudes)
        self._states = follow(self._plate, self._plate.loads, report)[0]
        self._shapes = self._plate.shapes_at(self._plan)

    def responses(self) -> Floats:
        """The times as points, like `LinearResponse.coordinates`, but in large deflection."""
        section, count = self._section, self._plan.shape[1]
        watched = np.random.default_rng(0).permutation(count)[:_WATCHED]
        found = self._plate.shapes_at(self._plan[:, watched])(self._states, self._plate.loads)
        moved = found.displacement - found.displacement.mean(axis=2, keepdims=True)
        moved = moved.swapaxes(0, 1).reshape(len(self._states), -1)
        moved /= np.linalg.norm(moved, axis=1).max() + 1e-300
        shares = section.response / self._linear.typical_stress[section.layer, None, None]
        scaling = np.linalg.qr(shares.reshape(-1, 6), "r") / np.sqrt(len(shares) * len(watched))
        stress = np.tensordot(scaling, found.departure, 1).swapaxes(0, 1).reshape(len(moved), -1)
        return np.hstack([self._linear.coordinates, moved, stress])

    def state(self, time: int) -> tuple[Floats, Floats]:
        """The unknowns' values, and what to add to linear theory's stress (cells, points, 6)."""
        return self._in_cells(self._states[[time]], self._plate.loads[[time]])

    def linear_miss(self, time: int) -> Floats:
        """What the cells' values have in linear theory and the plate's lack, such as expansion."""
        linear, loads = self._linear, _SLIGHT * self._plate.loads[[time]]
        plate = self._in_cells(loads @ self._plate.flat.rates.T, loads)[0] / _SLIGHT
        miss = linear.values @ linear.amplitudes[time] - plate
        moved = linear.body.unknowns.displacement(miss[..., None])
        deformed = moved.copy()
        for motion in linear.system.motions:
            motion.remove(deformed)
        return miss - linear.body.unknowns.values(moved - deformed)[..., 0]

    def _in_cells(self, state: Floats, load: Floats) -> tuple[Floats, Floats]:
        body, section, found = self._linear.body, self._section, self._shapes(state, load)
        moved, normals, departure = (each[:, 0, self._site].T for each in found)
        lever = (body.mesh.points[:, 2:] - section.grid.z[0]) / section.thickness - 0.5
        values = body.unknowns.values(moved + section.thickness * lever * (normals - [0, 0, 1]))
        strain = (departure[:, :3] + lever * departure[:, 3:])[body.mesh.cells]
        shapes = body.mesh.element.values(body.mesh.element.quadrature[0])
        stress = np.zeros((*body.volumes.shape, 6))
        stress[..., IN_PLANE] = shapes @ strain @ section.plane_stiffness[body.mesh.cell_region]
        return values, stress


def _free_at(linear: LinearResponse, section: CrossSection, places: Floats) -> Floats:
    """Each load's free deformation (6, places, loads), at places that are m from the centre."""
    mesh, deep = linear.body.mesh, len(section.heights)
    x, y = QUAD.doflocs.T
    backs = mesh.element.values(np.array([x, y, 0 * x])) @ mesh.points[mesh.cells[::deep], :2]
    column, at = nearest_locations(QUAD, backs, places.T + section.centre)
    cells = linear.heating[deep * column[:, None] + np.arange(deep)]
    shapes = [mesh.element.values(np.vstack([at, np.full(len(column), z)])) for z in (0, 0.5, 1)]
    heating = np.einsum("zpn,pcnl->czpl", shapes, cells).reshape(3 * deep, -1)
    free = section.free_deformation(heating).reshape(6, len(column), -1)
    # Residual stress belongs to the first load.
    free[..., 1:] -= section.free_deformation(0 * heating[:, :1])[..., None]
    return free
