"""Local coordinates, in which Abaqus and Nastran files may give their nodes and their axes."""

from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats


def from_cylindrical(points: Floats) -> Floats:
    """From radius, angle in degrees and height."""
    radius, angle, height = points.T
    angle = np.radians(angle)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), height])


def from_spherical(radius: Floats, azimuth: Floats, elevation: Floats) -> Floats:
    """Angles are in degrees."""
    level, height, _ = from_cylindrical(np.column_stack([radius, elevation, radius])).T
    return from_cylindrical(np.column_stack([level, azimuth, height]))


def axes(first: Floats, in_plane: Floats) -> Floats:
    """Right-handed unit axes as rows: along `first`, towards `in_plane`, and normal to both."""
    return axes_about(first, in_plane)[[2, 0, 1]]


def axes_about(z: Floats, towards_x: Floats) -> Floats:
    """Unit axes (..., 3, 3) as rows, with x as near to `towards_x` as it can be."""
    y = np.cross(z, towards_x)
    if not (np.linalg.norm(y, axis=-1) > 0).all():
        raise ValueError("the points that define its axes lie on one line")
    rows = np.stack(np.broadcast_arrays(np.cross(y, z), y, z), axis=-2)
    return rows / np.linalg.norm(rows, axis=-1, keepdims=True)


def any_normal(direction: Floats) -> Floats:
    """A vector at right angles to each of these (..., 3)."""
    return np.cross(direction, np.eye(3)[np.abs(direction).argmin(axis=-1)])


class Frame(NamedTuple):
    """Rectangular (R), cylindrical (C: r, θ, z) or spherical (S: r, θ from z, φ) coordinates."""

    kind: str
    origin: Floats
    axes: Floats  # x, y and z as rows
    turn: Floats = np.eye(3)  # the rows of a material's axes, in the frame's local directions

    def placed(self, points: Floats) -> Floats:
        """Where points lie that are given in this frame, with angles in degrees."""
        if self.kind == "C":
            points = from_cylindrical(points)
        elif self.kind == "S":
            points = from_spherical(points[:, 0], points[:, 2], 90 - points[:, 1])
        return self.origin + points @ self.axes

    def directions(self, points: Floats) -> Floats:
        """A material's axes at these places, as (points, 3, 3)."""
        x, y, z = ((points - self.origin) @ self.axes.T).T
        azimuth = np.arctan2(y, x)
        local: Floats = np.tile(np.eye(3), (len(points), 1, 1))
        outward = np.column_stack([np.cos(azimuth), np.sin(azimuth), 0 * z])
        if self.kind == "C":
            local = axes_about(local[:, 2], outward)
        elif self.kind == "S":
            polar = np.arctan2(np.hypot(x, y), z)[:, None]
            radial = np.sin(polar) * outward + np.cos(polar) * local[:, 2]
            local = axes_about(np.cross(local[:, 2], outward), radial)
        return self.turn @ local @ self.axes
