"""Rays over an areal scan, in three dimensions."""

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.errors import InputError

_CLEARANCE = 1e-6  # of the scan's size; several times the ray tracer's single-precision error
_MOST_CROSSINGS = 300  # only a ray within a fraction of a degree of level needs more


class Relief:
    """Two triangles for each cell of the grid, between four walls that mirror the scan."""

    def __init__(self, x: Floats, y: Floats, z: Floats) -> None:
        try:
            from embreex.mesh_construction import TriangleMesh
            from embreex.rtcore_scene import EmbreeScene
        except ImportError:
            raise InputError(
                "tracing an areal scan needs the package embreex, which is missing",
                fix="pip install embreex, which has no build for Linux on ARM; "
                "or give a line profile, or 'method: li'",
            ) from None

        size = max(np.ptp(x), np.ptp(y), np.ptp(z))
        self._x, self._y, self._z = (x - x[0]) / size, (y - y[0]) / size, (z - z.max()) / size
        self._low = np.array([0, 0, self._z.min() - _CLEARANCE])
        self._high = np.array([self._x[-1], self._y[-1], 0])
        points = np.stack([*np.meshgrid(self._x, self._y), self._z], axis=-1, dtype=np.float32)
        row = len(x)
        corner = np.arange(z.size, dtype=np.int32).reshape(z.shape)[:-1, :-1].reshape(-1, 1)
        triangles = corner + np.array([0, 1, row, row + 1, row, 1], np.int32)
        self._scene = EmbreeScene(robust=True)
        TriangleMesh(self._scene, points.reshape(-1, 3), triangles.reshape(-1, 3))

    def launch(self, places: Floats, directions: Floats) -> Floats:
        """Rays at the height of the highest peak. A ray is a point, a direction and a normal."""
        points = np.column_stack([places * self._high[:2], np.zeros(len(places))])
        return np.hstack([self._lifted(points), directions, np.zeros_like(points)])

    def advance(self, rays: Floats) -> Floats:
        """The rays that strike the surface again, where they strike it."""
        struck = np.zeros(len(rays), bool)
        flying = np.arange(len(rays))
        for _ in range(_MOST_CROSSINGS):
            points, directions = rays[flying, :3], rays[flying, 3:6]
            hits = self._scene.run(points.astype("f4"), directions.astype("f4"), output=1)
            normals = hits["Ng"].astype(float)
            normals *= np.sign(normals[:, 2:])
            hit = hits["primID"] >= 0
            to_walls = self._to_walls(points, directions)
            points += directions * np.where(hit, hits["tfar"], to_walls.min(axis=1))[:, None]
            missed, wall = np.flatnonzero(~hit), to_walls[~hit].argmin(axis=1)
            gone = ~hit & (directions[:, 2] > 0) & (to_walls.argmin(axis=1) == 2)
            directions[missed, wall] *= np.where(wall < 2, -1, 1)
            hit &= np.einsum("ij,ij->i", normals, directions) < 0  # else round-off let it under
            rays[flying[~gone], :3] = self._lifted(points[~gone])
            rays[flying, 3:6] = directions
            rays[flying[hit], 6:] = normals[hit] / np.linalg.norm(normals[hit], axis=1)[:, None]
            struck[flying[hit]] = True
            flying = flying[~(hit | gone)]
            if not len(flying):
                break
        sinking = flying[rays[flying, 5] < 0]
        struck[sinking], rays[sinking, 6:] = True, (0, 0, 1)
        return rays[struck]

    def reflect(self, rays: Floats, draws: Floats | None) -> Floats:
        """Reflect as a mirror does, or diffusely by two uniform `draws` a ray."""
        directions, normals = rays[:, 3:6], rays[:, 6:]
        if draws is None:
            directions -= 2 * np.einsum("ij,ij->i", directions, normals)[:, None] * normals
        else:
            # A normal plus a uniform point of the unit sphere follows Lambert's law.
            up, turn = 2 * draws[:, 0] - 1, 2 * np.pi * draws[:, 1]
            out = np.sqrt(1 - up**2)
            directions[:] = normals + np.column_stack([out * np.cos(turn), out * np.sin(turn), up])
            directions /= np.linalg.norm(directions, axis=1)[:, None]
        return rays

    def _to_walls(self, points: Floats, directions: Floats) -> Floats:
        """How far each ray is from leaving the bounding box, along each axis."""
        gaps = np.abs(np.where(directions > 0, self._high, self._low) - points)
        return np.divide(
            gaps, np.abs(directions), np.full_like(gaps, np.inf), where=directions != 0
        )

    def _lifted(self, points: Floats) -> Floats:
        """`points` moved just inside the walls and clear of the surface, where they are not."""
        points[:, :2] = points[:, :2].clip(_CLEARANCE / 4, self._high[:2] - _CLEARANCE / 4)
        (i, u, width), (j, v, depth) = _cell(self._x, points[:, 0]), _cell(self._y, points[:, 1])
        far = (u + v > 1).astype(np.intp)
        corner = self._z[j + far, i + far]
        along_x = self._z[j + far, i + 1 - far] - corner
        along_y = self._z[j + 1 - far, i + far] - corner
        ground = corner + np.abs(u - far) * along_x + np.abs(v - far) * along_y
        steepness = np.sqrt(1 + (along_x / width) ** 2 + (along_y / depth) ** 2)
        points[:, 2] = np.maximum(points[:, 2], ground + _CLEARANCE * steepness)
        return points


def _cell(axis: Floats, values: Floats) -> tuple[Indices, Floats, Floats]:
    """The cell that holds each value, the share of the way through it, and its width."""
    index = (np.searchsorted(axis, values) - 1).clip(0, len(axis) - 2)
    width = axis[index + 1] - axis[index]
    return index, (values - axis[index]) / width, width
