"""A stack of elastic layers, and the stress through it.

Depth runs from the front of the first layer. A *profile* is the in-plane stress through a stack,
as (..., layers, TERMS, 3): the Legendre coefficients of xx, yy and xy in each layer, from its
front to its back. A profile therefore keeps its meaning when a layer's thickness changes.
"""

import math
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple, Self

import numpy as np
from numpy.polynomial import legendre

from fem_coat.arrays import Floats, Indices
from fem_coat.stress.materials import IN_PLANE, abd_matrix, plane_stress_stiffness

TERMS = 12  # enough for a quench that has reached a fiftieth of the way through a layer
_GAUSS, _GAUSS_WEIGHTS = legendre.leggauss(TERMS)
TO_POINTS = legendre.legvander(_GAUSS, TERMS - 1)  # from a layer's coefficients to its stress
_PARABOLA = np.linalg.solve(np.vander([-1.0, 0, 1]).T, np.vander(_GAUSS, 3).T).T
_DIRECTIONS = 24  # of a crack in the plane; the worst is then missed by under 1 % of G
_SAME = 1e-6
SOLVED = np.arange(4) * np.pi / 4  # the directions in which an anisotropic stack is cracked
# As good where x and y are principal, since G is then a parabola in cos 2θ.
_ALIGNED = np.arccos(np.linspace(1, -1, 9)) / 2
_EACH_COMPONENT = np.eye(3)[:, None]
_FIBROUS = 2.0  # a layer that is this much stiffer one way in its plane is a ply


class Hold(IntEnum):
    """What a support does to a whole face of the stack."""

    FREE = 0
    FLAT = 1  # it may slide, but not bow
    BONDED = 2


class Setting(NamedTuple):
    """What a crack meets, beside elastic layers. The default is a flat, free and endless stack."""

    faces: tuple[Hold, Hold] = (Hold.FREE, Hold.FREE)  # the front and the back
    supported: frozenset[int] = frozenset()  # the layers that supports hold elsewhere
    curvatures: tuple[float, float] = (0.0, 0.0)  # 1/m, as in `Site`
    curved_along: float = 0.0
    span: float = math.inf  # m: no crack is longer than the body
    brittle: tuple[tuple[int, float | None], ...] = ()  # layers, and any toughness in J/m²
    ductile: tuple[tuple[int, float], ...] = ()  # layers, and their yield strengths in Pa
    substrate: int | None = None  # the layer that the others coat
    curved_bond: int = 0  # as in `Site`


@dataclass(frozen=True, eq=False)
class Stack:
    """Bonded layers, from front to back. Leading axes of `thickness` make it many stacks."""

    thickness: Floats  # (..., layers), m
    stiffness: Floats  # (layers, 6, 6), Pa
    plane_stiffness: Floats  # (layers, 3, 3), Pa: in plane stress
    sections: Floats  # `section_moduli` in the SOLVED directions, or in one if all are alike
    crack_normals: tuple[float | None, ...]  # of each ply: the angle across its fibres, in rad
    setting: Setting = Setting()

    @classmethod
    def of(cls, thickness: Floats, stiffness: Floats) -> Self:
        plane = plane_stress_stiffness(stiffness)
        moduli = section_moduli(stiffness, np.append(SOLVED, [0.4, 1.1]))
        isotropic = (np.ptp(moduli, axis=0) <= _SAME * np.abs(moduli[0])).all()
        sections = moduli[: 1 if isotropic else len(SOLVED)]
        normals = (None,) * len(plane) if isotropic else _across_fibres(plane)
        return cls(np.asarray(thickness, dtype=float), stiffness, plane, sections, normals)

    def within(self, setting: Setting) -> Self:
        return replace(self, setting=setting)

    @property
    def isotropic(self) -> bool:
        """Whether every layer is the same in all directions of the plane."""
        return len(self.sections) == 1

    def with_thickness(self, layer: int, thickness: Floats | float) -> Self:
        """The same stack with one layer's thickness changed, to one value or to many."""
        own = np.arange(len(self.stiffness)) == layer
        changed = np.where(own, np.asarray(thickness)[..., None], self.thickness)
        return replace(self, thickness=changed)

    def sides(self, bond: int) -> Floats:
        """Marks (2, layers) those in front of a bond, and those behind it."""
        front = np.arange(len(self.stiffness)) <= bond
        return np.array([front, ~front], dtype=float)

    def section_shares(self, angles: Floats) -> Floats:
        """The weights (sections, angles) that interpolate between the solved directions."""
        if self.isotropic:
            return np.ones((1, len(angles)))
        return np.array([np.interp(angles, SOLVED, x, period=np.pi) for x in np.eye(len(SOLVED))])

    def levers(self, datum: int) -> Floats:
        """The depth of each layer's middle below the back of the layer `datum`, in m."""
        backs = self.thickness.cumsum(axis=-1)
        return backs - backs[..., datum, None] - self.thickness / 2

    def laminate_stiffness(self, datum: int, part: Floats) -> Floats:
        """The ABD matrix (..., 6, 6) about the back of `datum`, of the layers marked in `part`."""
        h = self.thickness * part
        return abd_matrix(self.plane_stiffness, h, self.levers(datum), h)

    def resultant_weights(self, datum: int, part: Floats) -> Floats:
        """The matrix (..., terms, 6) to those layers' force (N/m) and moment (N) about that datum.

        It acts on the `linear_terms` of a profile.
        """
        h = self.thickness * part
        weights = np.zeros((*h.shape, 2, 1, 2, 1))
        weights[..., 0, 0, 0, 0] = h
        weights[..., 0, 0, 1, 0] = h * self.levers(datum)
        weights[..., 1, 0, 1, 0] = h * h / 6
        return (weights * _EACH_COMPONENT).reshape(*h.shape[:-1], -1, 6)

    def resultants(self, profile: Floats, datum: int, part: Floats) -> Floats:
        """Force (N/m) and moment (N) of those layers in each sample, (..., samples, 6)."""
        return linear_terms(profile) @ self.resultant_weights(datum, part)

    def relaxed(self, profile: Floats, datum: int, load: Floats | float = 0.0) -> Floats:
        """The profile once the stack has stretched and bowed to carry just `load`."""
        every = np.ones(len(self.stiffness))
        excess = (self.resultants(profile, datum, every) - load).swapaxes(-1, -2)
        motion = np.linalg.solve(self.laminate_stiffness(datum, every), -excess).swapaxes(-1, -2)
        stiffness = self.plane_stiffness.reshape(-1, 3).T
        stretch, bend = (
            (each @ stiffness).reshape(*each.shape[:-1], -1, 3)
            for each in (motion[..., :3], motion[..., 3:])
        )
        found = np.broadcast_to(profile, (*stretch.shape[:-1], TERMS, 3)).copy()
        found[..., 0, :] += stretch + bend * self.levers(datum)[..., None, :, None]
        found[..., 1, :] += bend * self.thickness[..., None, :, None] / 2
        return found

    def directions(self, profile: Floats) -> Floats:
        """The angles from x of the crack normals worth trying; one if all are alike."""
        if self.isotropic:
            uneven = np.abs(profile[..., 0] - profile[..., 1]) + np.abs(profile[..., 2])
            if uneven.max() <= _SAME * np.abs(profile).max():
                return np.zeros(1)
            if np.abs(profile[..., 2]).max() <= _SAME * np.abs(profile).max():
                return _ALIGNED
        return np.arange(_DIRECTIONS) * np.pi / _DIRECTIONS


def linear_terms(profile: Floats) -> Floats:
    """The mean and the slope of the stress in every layer, as one row for each sample."""
    return profile[..., :2, :].reshape(*profile.shape[:-3], -1)


def _across_fibres(plane_stiffness: Floats) -> tuple[float | None, ...]:
    """The direction in which each layer is least stiff; None unless it is a ply."""
    xx, yy, xy = (plane_stiffness @ [1.0, 1, 0]).T  # the stress of an even stretch
    radius, centre = np.hypot((xx - yy) / 2, xy), (xx + yy) / 2
    across = (np.arctan2(2 * xy, xx - yy) / 2 + np.pi / 2).round(9) % round(np.pi, 9)
    is_ply = centre + radius > _FIBROUS * (centre - radius)
    return tuple(float(angle) if ply else None for angle, ply in zip(across, is_ply, strict=True))


def normal_to(angles: Floats) -> Floats:
    """The weights (angles, 3) of xx, yy and xy in the stress along each direction."""
    cos, sin = np.cos(angles), np.sin(angles)
    return np.array([cos * cos, sin * sin, 2 * cos * sin]).T


def shear_across(angles: Floats) -> Floats:
    """The weights (angles, 3) of xx, yy and xy in the shear on a plane with each normal."""
    cos, sin = np.cos(angles), np.sin(angles)
    return np.array([-cos * sin, cos * sin, cos * cos - sin * sin]).T


def section_moduli(stiffness: Floats, angles: Floats) -> Floats:
    """(angles, layers, 4): Cnn, Cnz, Czz and the shear modulus, in the plane of n and z."""
    along, shear = normal_to(angles), stiffness[:, [5, 4, 4], [5, 4, 5]]
    plane = stiffness[:, IN_PLANE[:, None], IN_PLANE]
    moduli = np.empty((len(angles), len(stiffness), 4))
    moduli[..., 0] = np.einsum("ai,lij,aj->al", along, plane, along)
    moduli[..., 1] = along @ stiffness[:, IN_PLANE, 2].T
    moduli[..., 2] = stiffness[:, 2, 2]
    moduli[..., 3] = along @ shear.T
    return moduli


def projection(depth: Floats, layer: Indices) -> tuple[Floats, Floats]:
    """Each layer's thickness, and the matrix (layers, TERMS, points) that gives a profile.

    The points come in threes: the ends and middle of cells, in each of which stress is a parabola.
    """
    ends, owner = depth.reshape(-1, 3)[:, [0, 2]], layer[::3]
    heights = np.abs(ends[:, 1] - ends[:, 0])
    thickness = np.bincount(owner, heights).astype(float)
    middles = np.bincount(owner, heights * ends.mean(axis=1)) / thickness
    at = ends @ np.array([1 - _GAUSS, 1 + _GAUSS]) - 2 * middles[owner, None]
    terms = legendre.legvander(at / thickness[owner, None], TERMS - 1) * (np.arange(TERMS) + 0.5)
    cells = terms.transpose(0, 2, 1) @ (_GAUSS_WEIGHTS[:, None] * _PARABOLA)
    matrix = np.zeros((len(thickness), TERMS, len(owner), 3))
    matrix[owner, :, np.arange(len(owner))] = cells * (heights / thickness[owner])[:, None, None]
    return thickness, matrix.reshape(len(thickness), TERMS, -1)
