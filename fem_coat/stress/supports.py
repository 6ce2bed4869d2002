"""Prescribed displacements, and the rigid-body motion that they leave."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.errors import InputError
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.mortar import node_parts

_SAME_DISPLACEMENT = 1e-12  # m
_SHORTEST_LEVER = 1e-9  # of a part's size: supports closer than this do not stop a rotation


class Constraint(NamedTuple):
    """Nodes whose x, y and z displacements are given, in metres; None leaves one free.

    With `weights`, each row of `nodes` is a cell, and what is given is the weighted sum: a point
    between its nodes.
    """

    nodes: Indices
    displacement: tuple[float | None, float | None, float | None] = (0.0, 0.0, 0.0)
    name: str = "a support"
    weights: Floats | None = None


def prescribed(mesh: CellMesh, supports: Sequence[Constraint]) -> Floats:
    """The given displacements as (nodes, 3), NaN where free. Points are left to `Ties`."""
    values = np.full((len(mesh.points), 3), np.nan)
    owner = np.zeros(values.shape, dtype=int)
    for index, support in enumerate(supports):
        if support.weights is not None:
            continue
        nodes = np.ravel(support.nodes)
        for axis, value in enumerate(support.displacement):
            if value is None:
                continue
            clashes = nodes[np.abs(values[nodes, axis] - value) > _SAME_DISPLACEMENT]
            if len(clashes):
                raise InputError(
                    f"{supports[owner[clashes[0], axis]].name} and {support.name} give the points "
                    f"they share different {'xyz'[axis]} displacements, "
                    f"{1e3 * values[clashes[0], axis]:g} mm and {1e3 * value:g} mm",
                    fix=f"leave {'xyz'[axis]} free in one of them, or give both the same value",
                )
            values[nodes, axis], owner[nodes, axis] = value, index
    return values


class Holds(NamedTuple):
    """The axes along which supports act."""

    nodes: Mask  # (nodes, 3): on each node itself, and not on a point between nodes
    regions: Mask  # (regions, 3): anywhere on each region

    @classmethod
    def of(cls, mesh: CellMesh, supports: Sequence[Constraint]) -> "Holds":
        """A support that only reaches the rim of a region's bond does not hold that region."""
        within = np.zeros((len(mesh.points), len(mesh.region_names)), dtype=bool)
        within[mesh.cells, mesh.cell_region[:, None]] = True
        regions = np.zeros((len(mesh.region_names), 3), dtype=bool)
        for support in supports:
            acting = (
                support.nodes if support.weights is None else support.nodes[support.weights != 0]
            )
            touched = within[np.ravel(acting)]
            alone = touched[touched.sum(axis=1) == 1]
            axes = [value is not None for value in support.displacement]
            regions[(alone if len(alone) else touched).any(axis=0)] |= axes
        return cls(~np.isnan(prescribed(mesh, supports)), regions)


class FreeMotion(NamedTuple):
    """The rigid-body motions left to one connected part."""

    nodes: Indices
    shapes: Floats  # (3 * nodes, motions)
    weighted: Floats  # the same, integrated against each shape function

    def pins(self) -> tuple[Indices, Indices]:
        """Nodes and axes, one for each motion, that stop them with the best leverage."""
        from scipy.linalg import qr

        order = qr(self.shapes.T, mode="r", pivoting=True)[1][: self.shapes.shape[1]]
        return self.nodes[order // 3], order % 3

    def remove(self, displacement: Floats) -> None:
        """Take the volume mean of each motion out of `displacement` (nodes, 3, loads)."""
        own = displacement[self.nodes].reshape(len(self.shapes), -1)
        own -= self.shapes @ np.linalg.solve(self.weighted.T @ self.shapes, self.weighted.T @ own)
        displacement[self.nodes] = own.reshape(len(self.nodes), 3, -1)


def free_motions(mesh: CellMesh, given: Floats, ties: Any, volumes: Floats) -> list[FreeMotion]:
    """What `given` and the matrix of `ties` leave of each part's motion.

    `volumes` are the quadrature weights.
    """
    shapes = mesh.element.values(mesh.element.quadrature[0])
    affine = np.column_stack([np.ones(len(mesh.points)), mesh.points])
    moments = np.zeros_like(affine)
    np.add.at(moments, mesh.cells, shapes.T @ (volumes[:, :, None] * (shapes @ affine[mesh.cells])))
    motions = []
    for nodes in _parts(mesh):
        centre, size = mesh.points[nodes].mean(axis=0), np.ptp(mesh.points[nodes], axis=0).max()
        rigid, weighted = (_rigid(values[nodes], centre, size) for values in (affine, moments))
        tied = ties[:, (3 * nodes[:, None] + np.arange(3)).ravel()] @ rigid
        held = np.vstack([rigid[~np.isnan(given[nodes]).ravel()], tied, np.zeros((6, 6))])
        _, levers, directions = np.linalg.svd(held, full_matrices=False)
        left = directions[levers <= _SHORTEST_LEVER * levers[0]].T
        if left.size:
            motions.append(FreeMotion(nodes, rigid @ left, weighted @ left))
    return motions


def resist_expansion(points: Floats, held: Indices) -> bool:
    """Whether holding these axes (points, 3) of these points stops a body from swelling freely."""
    rigid = rigid_motions(points)[held.ravel()]
    swell = ((points - points.mean(axis=0)) / (np.ptp(points, axis=0).max() or 1.0))[held]
    return bool(np.abs(rigid @ np.linalg.lstsq(rigid, swell)[0] - swell).max() > 0.05)


def rigid_motions(points: Floats) -> Floats:
    """Three translations and three rotations of like size, as (3 * points, 6)."""
    centre, size = points.mean(axis=0), np.ptp(points, axis=0).max() or 1.0
    return _rigid(np.column_stack([np.ones(len(points)), points]), centre, size)


def _rigid(affine: Floats, centre: Floats, size: float) -> Floats:
    """The same, from rows that stand for (1, x, y, z)."""
    one = affine[:, :1]
    arm = (affine[:, 1:] - one * centre) / size
    motions = [one * axis for axis in np.eye(3)] + [np.cross(axis, arm) for axis in np.eye(3)]
    return np.stack(motions, axis=2).reshape(-1, 6)


def _parts(mesh: CellMesh) -> list[Indices]:
    if mesh.outline:
        return [np.arange(len(mesh.points))]
    label = node_parts(mesh)
    return [np.flatnonzero(label == part) for part in np.unique(label[mesh.cells[:, 0]])]
